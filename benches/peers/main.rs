//! Every benchmark, each beside its peer in one process. `cargo bench -- <topic>...` runs some of them.

#![allow(unsafe_code)]

#[path = "../../tests/common/mod.rs"]
#[macro_use]
mod common;
mod peer;
mod timing;

mod arcs;
mod clothoids;
mod conversion;
mod cubics;
mod division;
mod files;
mod fits;
mod from_points;
mod ifcopenshell;
mod intersections;
mod large_files;
mod points;
mod projection;
mod quintics;
mod roads;
mod scaling;
mod transitions;

const TOPICS: &[(&str, fn())] = &[
    ("points", points::run),
    ("roads", roads::run),
    ("cubics", cubics::run),
    ("conversion", conversion::run),
    ("arcs", arcs::run),
    ("files", files::run),
    ("scaling", scaling::run),
    ("quintics", quintics::run),
    ("division", division::run),
    ("transitions", transitions::run),
    ("fits", fits::run),
    ("from-points", from_points::run),
    ("projection", projection::run),
    ("intersections", intersections::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for name in &wanted {
        assert!(TOPICS.iter().any(|topic| topic.0 == name), "no topic {name}: see TOPICS in benches/peers/main.rs");
    }
    for (name, run) in TOPICS.iter().filter(|topic| wanted.is_empty() || wanted.iter().any(|name| name == topic.0)) {
        println!("\n## {name}");
        run();
    }
}

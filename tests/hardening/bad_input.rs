//! Every bad value in every argument of every function, and the findings of the fuzzer.

use std::collections::BTreeSet;

use spiral::*;

use crate::calls::{
    ABSURD_COUNTS, BAD_INTEGERS, BAD_NUMBERS, Finding, Record, Slot, Stop, TEXTS, run_sequence, subjects, table,
};
use crate::common::c_build::{exported_functions, project_path};
use crate::{Runner, watched};

/// The pointers that the header allows to be NULL, whatever the counts.
const OPTIONAL: [(&str, &[&str]); 12] = [
    ("spiral_curve_free", &["curve"]),
    ("spiral_nurbs_new", &["data.weights"]),
    ("spiral_curve_to_nurbs", &["options", "report"]),
    ("spiral_curve_divide", &["points", "parameters"]),
    ("spiral_curve_divide_by_spacing", &["points", "parameters"]),
    ("spiral_curve_to_polyline", &["points", "parameters"]),
    ("spiral_bezier_divide", &["points", "parameters"]),
    ("spiral_bezier_optimal_parameterization", &["alpha"]),
    ("spiral_cubic_guided_spline", &["radii", "radii_used"]),
    ("spiral_circle_profile", &["m"]),
    ("spiral_curves_to_svg", &["options", "options.title"]),
    ("spiral_curves_to_dxf", &["options", "options.layer", "options.nurbs", "report"]),
];

fn values(slot: Slot) -> Vec<String> {
    match slot {
        Slot::Number(usual) => BAD_NUMBERS.iter().chain(&[-usual]).map(|number| format!("{number:?}")).collect(),
        Slot::Unit => ["1e-300", "1e-49", "1e-20", "1e20", "1e47", "1e300", "-1"].map(String::from).into(),
        Slot::Integer => BAD_INTEGERS.iter().map(i32::to_string).collect(),
        Slot::Count => [0, 1, 2, 3].iter().chain(&ABSURD_COUNTS).map(usize::to_string).collect(),
        Slot::Text => (0..TEXTS.len()).map(|index| index.to_string()).collect(),
        Slot::Pointer => vec!["NULL".to_owned()],
        Slot::Curve => subjects().map(|(name, _)| name).chain(["NULL"]).map(String::from).collect(),
    }
}

/// Whether the header rules this value out in any call.
fn is_forbidden(function: &str, name: &str, slot: Slot, value: &str) -> bool {
    match slot {
        Slot::Number(_) => !(value.parse::<f64>().unwrap().abs() <= SPIRAL_MAX_MAGNITUDE),
        Slot::Unit => false,
        Slot::Text => TEXTS[value.parse::<usize>().unwrap()].to_str().is_err(),
        Slot::Integer => name != "chained" && !(0..=1000).contains(&value.parse::<i32>().unwrap()),
        Slot::Count => value.parse::<usize>().unwrap() > SPIRAL_MAX_COUNT,
        Slot::Pointer | Slot::Curve => {
            value == "NULL" && !OPTIONAL.iter().any(|(known, names)| *known == function && names.contains(&name))
        }
    }
}

/// Puts every value into every slot of a call, one at a time.
fn sweep(runner: &mut Runner, base: &str) {
    let (function, usual) = (base.split(' ').next().unwrap(), runner.run(base));
    // The middle items of an array add nothing to its ends.
    let is_middle = |name: &str| (2..8).any(|i| name == format!("stations[{i}]") || name == format!("parameters[{i}]"));
    for (name, slot) in usual.slots.iter().filter(|(name, _)| !base.contains(&format!(" {name}=")) && !is_middle(name))
    {
        for value in values(*slot) {
            let line = format!("{base} {name}={value}");
            let stop = runner.run(&line).stop;
            if usual.stop.is_none() && is_forbidden(function, name, *slot, &value) {
                let short = name
                    .trim_start_matches("data.")
                    .trim_start_matches("options.")
                    .trim_start_matches("nurbs.")
                    .trim_end_matches("[]");
                let word = if *slot == Slot::Count && short.ends_with("count") { "count" } else { short };
                match stop {
                    Some(Stop::Refused(_, message)) if message.contains(word) => {}
                    Some(Stop::Fault(_)) => {}
                    stop => runner.fault(&line, format_args!("should be refused naming {word}: {stop:?}")),
                }
            }
        }
    }
}

#[test]
fn the_table_has_every_function_and_argument_of_the_header() {
    let listed: BTreeSet<_> = table().map(|entry| entry.name.to_owned()).collect();
    let exported = BTreeSet::from_iter(exported_functions());
    assert!(listed == exported, "tests/hardening/calls differs in {:?}", Vec::from_iter(&listed ^ &exported));
    watched(|runner| {
        let header = include_str!(concat!(env!("OUT_DIR"), "/spiral.h"));
        for entry in table() {
            let record = runner.run(entry.name);
            assert_eq!(record.stop, None, "the usual call of {} must succeed", entry.name);
            let start = header
                .lines()
                .find(|line| line.starts_with(char::is_alphabetic) && line.contains(&format!("{}(", entry.name)));
            let declaration = header[header.find(start.unwrap()).unwrap()..].split(['(', ')']).nth(1).unwrap();
            for parameter in declaration.split(',').filter(|parameter| *parameter != "void") {
                let name = parameter.trim_end_matches("[4]").rsplit([' ', '*']).next().unwrap();
                let drawn = record.slots.iter().any(|(slot, _)| slot.split(['.', '[']).next() == Some(name));
                assert!(drawn, "the entry of {} does not draw {name}", entry.name);
            }
        }
    });
}

#[test]
fn bad_values_are_refused_or_handled() {
    watched(|runner| table().for_each(|entry| sweep(runner, entry.name)));
}

#[test]
fn bad_values_are_refused_or_handled_with_every_kind_of_curve() {
    watched(|runner| {
        for entry in table() {
            if let Some((name, _)) = runner.run(entry.name).slots.iter().find(|(_, slot)| *slot == Slot::Curve) {
                subjects().for_each(|(subject, _)| sweep(runner, &format!("{} {name}={subject}", entry.name)));
            }
        }
    });
}

#[test]
fn bad_values_are_refused_or_handled_with_every_method_and_law() {
    watched(|runner| {
        for entry in table() {
            let slots = runner.run(entry.name).slots;
            let choices =
                slots.iter().filter(|(name, _)| ["method", "law", "closed"].iter().any(|end| name.ends_with(end)));
            for (name, _) in choices {
                let bases = (0..).map(|choice| format!("{} {name}={choice}", entry.name));
                for base in bases {
                    if matches!(runner.run(&base).stop, Some(Stop::Refused(SPIRAL_ERROR_INVALID_ARGUMENT, _))) {
                        break;
                    }
                    sweep(runner, &base);
                }
            }
        }
    });
}

#[test]
fn every_subject_can_be_made() {
    watched(|runner| subjects().for_each(|(name, line)| assert_eq!(runner.run(line).stop, None, "{name}")));
}

#[test]
fn kept_findings_stay_mended() {
    watched(|runner| {
        let file = std::env::var_os("SPIRAL_FINDINGS").map_or(project_path("tests/hardening/findings.txt"), Into::into);
        for script in std::fs::read_to_string(file).unwrap().lines().filter(|line| line.starts_with("spiral_")) {
            let start = std::time::Instant::now();
            let Record { stop, peak, .. } = runner.run(script);
            println!("{script}\n    {:.1?}, {peak} bytes, {stop:?}", start.elapsed());
        }
    });
}

/// Bytes for a sequence that makes a curve, often from its numbers, and then calls entries that take one: the `users`.
fn random_bytes(seed: u64, users: &[u8]) -> Vec<u8> {
    let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), Vec::new());
    let makers =
        ["spiral_nurbs_new", "spiral_nurbs_new", "spiral_gcs_new", "spiral_transition_new", "spiral_c_bezier_new"];
    let maker = table().position(|entry| Some(&entry.name) == makers.get(seed as usize % 10));
    let mut function = maker.map_or(random.u8(..), |index| index as u8);
    for most_changes in [4, 1, 1, 2, 2, 3] {
        // The function, the count of changes, a style and its seed, and then the changes.
        let changes = random.u8(..=most_changes);
        bytes.extend([function, changes]);
        bytes.extend((0..2 + 4 * changes).map(|_| random.u8(..)));
        function = users[random.usize(..users.len())];
    }
    bytes
}

#[test]
fn random_sequences_keep_their_promises() {
    watched(|runner| {
        let takes_curve = |name: &str| runner.run(name).slots.iter().any(|(_, slot)| *slot == Slot::Curve);
        let users = Vec::from_iter(
            (0..).zip(table().map(|entry| entry.name).map(takes_curve)).filter_map(|(i, takes)| takes.then_some(i)),
        );
        let seeds = std::env::var("SPIRAL_FUZZ_SEEDS").unwrap_or("0..2000".to_owned());
        let (first, end) = seeds.split_once("..").expect("SPIRAL_FUZZ_SEEDS is a range");
        for seed in first.parse().unwrap()..end.parse().unwrap() {
            if let Err(Finding { script, fault }) = run_sequence(&random_bytes(seed, &users), runner.announce) {
                runner.fault(&script, fault);
            }
        }
    });
}

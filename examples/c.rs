//! Builds and runs a program from `examples_c` against the shared library: `cargo run --release --example c road`.

#[allow(dead_code)]
#[path = "../tests/common/c_build.rs"]
mod c_build;

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let name = arguments.next().unwrap_or_default();
    let sources = c_build::files("examples_c", "c");
    let Some(source) = sources.iter().find(|source| source.file_stem().is_some_and(|stem| *stem == *name)) else {
        let names: Vec<_> = sources.iter().filter_map(|source| source.file_stem()?.to_str()).collect();
        eprintln!("name one of the examples: {}", names.join(", "));
        return ExitCode::FAILURE;
    };
    let program = c_build::build(&name, "c99", std::slice::from_ref(source));
    let status = Command::new(program).args(arguments).env_remove("LD_LIBRARY_PATH").status();
    if status.is_ok_and(|status| status.success()) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

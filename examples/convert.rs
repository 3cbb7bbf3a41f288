//! Builds and runs `spiral-convert` without CMake: `cargo run --release --example convert -- --help`.

#[allow(dead_code)]
#[path = "../tests/common/c_build.rs"]
mod c_build;

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    // Built under a name of its own, so that runs at the same time do not write to each other's program.
    let built = c_build::build(&format!("spiral-convert-{}", std::process::id()), "c99", &c_build::files("cli", "c"));
    let program = built.with_file_name("spiral-convert");
    let status = std::fs::rename(built, &program)
        .and_then(|()| Command::new(program).args(std::env::args_os().skip(1)).env_remove("LD_LIBRARY_PATH").status());
    match status.map(|status| (status.code().and_then(|code| u8::try_from(code).ok()), status)) {
        Ok((Some(code), _)) => return ExitCode::from(code),
        Ok((None, status)) => eprintln!("spiral-convert ended with {status}"),
        Err(error) => eprintln!("cannot run spiral-convert: {error}"),
    }
    ExitCode::FAILURE
}

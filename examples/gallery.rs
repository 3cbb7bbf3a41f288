//! Draws the pictures in `docs/images` by running every C example: `cargo run --release --example gallery`.

#[allow(dead_code)]
#[path = "../tests/common/c_build.rs"]
mod c_build;

use std::fs;
use std::process::Command;

fn main() -> std::io::Result<()> {
    let drawn = c_build::scratch_dir("gallery");
    for source in c_build::files("examples_c", "c") {
        let name = source.file_stem().unwrap_or_default().to_string_lossy();
        let program = c_build::build(&name, "c99", std::slice::from_ref(&source));
        let printed = c_build::run(Command::new(program).current_dir(&drawn));
        if printed.starts_with("<svg") {
            fs::write(drawn.join(format!("{name}.svg")), printed)?;
        }
    }
    for picture in c_build::files(&drawn.to_string_lossy(), "svg") {
        let target = c_build::project_path("docs/images").join(picture.file_name().unwrap_or_default());
        fs::rename(&picture, &target).or_else(|_| fs::copy(&picture, &target).map(drop))?;
        println!("{}", target.display());
    }
    Ok(())
}

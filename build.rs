//! Generates `spiral.h` into `OUT_DIR` and gives the shared library its versioned name.

use std::env;
use std::path::{Path, PathBuf};

const SONAME: &str = "libspiral.so.0";

fn main() {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    generate_header(&out_dir);
    name_shared_library(&out_dir);
    // The tests and examples ask `cc` for a compiler for this target.
    println!("cargo::rustc-env=SPIRAL_TARGET={}", env::var("TARGET").expect("cargo sets TARGET"));
}

fn generate_header(out_dir: &Path) {
    for input in ["cbindgen.toml", "src/ffi", "src/limits.rs"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    let builder = cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").with_src("src/limits.rs");
    match builder.generate() {
        Ok(header) => drop(header.write_to_file(out_dir.join("spiral.h"))),
        // rustc explains a syntax error better, and it runs next.
        Err(cbindgen::Error::ParseSyntaxError { .. }) => {}
        Err(error) => panic!("cbindgen failed: {error}"),
    }
}

fn name_shared_library(out_dir: &Path) {
    match env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux" | "freebsd") => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}");
            link_soname(out_dir);
        }
        Ok("macos") => println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libspiral.dylib"),
        _ => {}
    }
}

/// A program linked against the build folder looks there for the SONAME, which cargo does not create.
#[cfg(unix)]
fn link_soname(out_dir: &Path) {
    if let Some(profile_dir) = out_dir.ancestors().nth(3) {
        for dir in [profile_dir.to_owned(), profile_dir.join("deps")] {
            // The link is a convenience, and is usually there already.
            let _ = std::os::unix::fs::symlink("libspiral.so", dir.join(SONAME));
        }
    }
}

#[cfg(not(unix))]
fn link_soname(_: &Path) {}

//! IfcOpenShell, the peer for IFC. It has no source package, so its wheel is installed once and run through Python.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::c_build::{project_path, run, scratch_dir};

const PACKAGE: &str = "ifcopenshell==0.9.0.post1";

pub struct IfcOpenShell {
    python: PathBuf,
}

impl IfcOpenShell {
    /// `None`, with the reason printed, where it cannot be had.
    pub fn load() -> Option<Self> {
        let folder = scratch_dir("ifcopenshell");
        let python = folder.join("bin/python");
        let succeeds = |command: &mut Command| command.status().is_ok_and(|status| status.success());
        let is_ready = (python.exists() || succeeds(Command::new("python3").args(["-m", "venv"]).arg(&folder)))
            && succeeds(Command::new(&python).args([
                "-m",
                "pip",
                "install",
                "-q",
                "--disable-pip-version-check",
                PACKAGE,
            ]));
        if !is_ready {
            println!("NOT MEASURED: {PACKAGE} could not be installed.");
        }
        is_ready.then_some(Self { python })
    }

    fn measure(&self, job: &str, files: &[&Path]) -> Vec<f64> {
        let script = project_path("benches/peers/time_ifcopenshell.py");
        let printed = run(Command::new(&self.python).arg(script).arg(job).args(files));
        printed.split_whitespace().map(|number| number.parse().unwrap()).collect()
    }

    pub fn seconds_to_open(&self, file: &Path) -> f64 {
        self.measure("open", &[file])[0]
    }

    /// With the number of its vertices. It leaves the file with drawn geometry added at `drawn`.
    pub fn seconds_for_shape(&self, file: &Path, drawn: &Path) -> (f64, f64) {
        let numbers = self.measure("shape", &[file, drawn]);
        (numbers[0], numbers[1])
    }
}

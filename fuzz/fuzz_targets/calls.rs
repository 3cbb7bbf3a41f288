//! Sequences of calls from the table in `tests/hardening/calls`. `docs/limits.md` says how to run this.

#![no_main]

// The tests use more of these than the fuzzer does.
#[allow(dead_code)]
#[path = "../../tests/common/allocations.rs"]
mod allocations;
#[allow(dead_code, unused_imports)]
#[path = "../../tests/hardening/calls/mod.rs"]
mod calls;

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{LazyLock, Mutex};

use calls::Finding;

/// How many findings of one kind go into the log.
const LOGGED: usize = 2;

static TRACE: LazyLock<bool> = LazyLock::new(|| std::env::var_os("SPIRAL_FUZZ_TRACE").is_some());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| calls::run_sequence(bytes, &trace).unwrap_or_else(report));

fn trace(line: &str) {
    if *TRACE {
        eprintln!("{line}");
    }
}

/// Stops the fuzzer, unless `SPIRAL_FUZZ_LOG` names a file to collect findings in.
fn report(Finding { script, fault }: Finding) {
    static SEEN: Mutex<BTreeMap<String, usize>> = Mutex::new(BTreeMap::new());
    let finding = format!("// {fault}\n{script}\n");
    let Some(log) = std::env::var_os("SPIRAL_FUZZ_LOG") else { panic!("{finding}") };
    let kind = fault.chars().take_while(|character| !character.is_ascii_digit()).collect();
    if *SEEN.lock().unwrap().entry(kind).and_modify(|count| *count += 1).or_insert(1) <= LOGGED {
        let mut log = std::fs::File::options().create(true).append(true).open(log).unwrap();
        log.write_all(finding.as_bytes()).unwrap();
    }
}

//! Sequences of calls from the table in `tests/hardening/calls`. `docs/limits.md` says how to run this.

#![no_main]

// The tests use more of these than the fuzzer does.
#[allow(dead_code)]
#[path = "../../tests/common/allocations.rs"]
mod allocations;
#[allow(dead_code, unused_imports)]
#[path = "../../tests/hardening/calls/mod.rs"]
mod calls;
mod choices;

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::Write;
use std::sync::{LazyLock, Mutex};

use calls::{Entry, Session, Stop};
use choices::Choices;

/// Low, so that large results end early and running out of memory is fuzzed too.
const MEMORY_CAP: isize = 4 << 20;
const MAX_CALLS: usize = 6;
/// How many findings of one kind go into the log.
const LOGGED: usize = 2;

/// Each entry, and how many slots it usually has.
static TABLE: LazyLock<Vec<(&Entry, usize)>> = LazyLock::new(|| {
    let mut session = Session::new(isize::MAX, &|_| ());
    let table = calls::table().map(|entry| (entry, session.perform_line(entry.name).slots.len())).collect();
    assert_eq!(session.leaked(), 0);
    table
});
static TRACE: LazyLock<bool> = LazyLock::new(|| std::env::var_os("SPIRAL_FUZZ_TRACE").is_some());

libfuzzer_sys::fuzz_target!(init: { LazyLock::force(&TABLE); }, |bytes: &[u8]| run(bytes));

fn run(mut bytes: &[u8]) {
    let trace = |line: &str| {
        if *TRACE {
            eprintln!("{line};");
        }
    };
    let (mut session, mut lines, mut made) = (Session::new(MEMORY_CAP, &trace), Vec::new(), Vec::new());
    let mut faulty = false;
    while let (Some(function), true) = (bytes.split_off_first(), lines.len() < MAX_CALLS && !faulty) {
        let (entry, slots) = TABLE[usize::from(*function) % TABLE.len()];
        let record = session.perform(entry, &RefCell::new(Choices::read(&mut bytes, slots, &made)));
        lines.push(record.line);
        made.push(format!("#{}", lines.len()));
        made.retain(|label| session.curve(label).is_some());
        if let Some(Stop::Fault(fault)) = record.stop {
            report(entry.name, &fault, &lines);
            faulty = true;
        }
    }
    let leaked = session.leaked();
    if leaked != 0 {
        report("the sequence", &format!("leaks: {leaked} bytes"), &lines);
    }
}

/// Stops the fuzzer, unless `SPIRAL_FUZZ_LOG` names a file to collect findings in.
fn report(function: &str, fault: &str, lines: &[String]) {
    static SEEN: LazyLock<Mutex<HashMap<String, usize>>> = LazyLock::new(Mutex::default);
    let finding = format!("// {function}: {fault}\n{}\n", lines.join("; "));
    let Some(log) = std::env::var_os("SPIRAL_FUZZ_LOG") else { panic!("{finding}") };
    let kind = fault.chars().filter(char::is_ascii_alphabetic).take(16).chain(function.chars()).collect();
    if *SEEN.lock().unwrap().entry(kind).and_modify(|count| *count += 1).or_insert(1) <= LOGGED {
        let mut log = std::fs::File::options().create(true).append(true).open(log).unwrap();
        log.write_all(finding.as_bytes()).unwrap();
    }
}

//! The library as a guest in another's process: bad input, little memory, small stacks, threads and locales.

#[path = "../common/mod.rs"]
mod common;

mod bad_input;
mod calls;
mod host;
mod hostile_files;
mod limits;
mod memory;
mod mutations;

use std::ops::Range;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use calls::{Record, Session, Stop};
use common::allocations;

const MEMORY_CAP: isize = if isize::BITS > 32 { (4i64 << 30) as isize } else { 1 << 30 };
const STACK_SIZE: usize = 256 << 10;
/// A call that takes this long has hung, however busy the machine is.
const PATIENCE: Duration = Duration::from_secs(120);

fn small_stack() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_SIZE)
}

/// Those of `SPIRAL_FUZZ_SEEDS`, if it is set.
fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(seeds) = std::env::var("SPIRAL_FUZZ_SEEDS") else { return usual };
    let (first, end) = seeds.split_once("..").expect("SPIRAL_FUZZ_SEEDS is a range");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Runs scripts, and prints and counts their faults.
struct Runner<'a> {
    announce: &'a dyn Fn(&str),
    faults: usize,
}

impl Runner<'_> {
    /// Runs the calls of a script, which `;` parts, in a session of their own. Gives the record of the last.
    fn run(&mut self, script: &str) -> Record {
        self.run_rationed(script, |_| usize::MAX).pop().unwrap()
    }

    /// The same, where call i gets `grants(i)` large allocations. Gives every record.
    fn run_rationed(&mut self, script: &str, grants: impl Fn(usize) -> usize) -> Vec<Record> {
        let (mut session, mut records) = (Session::new(MEMORY_CAP, self.announce), Vec::new());
        for (i, line) in script.split(';').enumerate() {
            session.grants = grants(i);
            records.push(session.perform_line(line));
            if let Some(Stop::Fault(fault)) = &records[i].stop {
                self.fault(script, fault);
            }
        }
        match session.leaked() {
            0 => {}
            bytes => self.fault(script, format_args!("leaks {bytes} bytes")),
        }
        records
    }

    fn fault(&mut self, script: &str, fault: impl std::fmt::Display) {
        eprintln!("{script}\n    {fault}");
        self.faults += 1;
    }
}

/// Runs `test` on a small stack under a watchdog, and fails if it finds any fault.
fn watched(test: impl FnOnce(&mut Runner) + Send + 'static) {
    let (sender, lines) = mpsc::channel();
    let work = move || {
        let mut runner = Runner { announce: &|line| sender.send(line.to_owned()).unwrap(), faults: 0 };
        test(&mut runner);
        runner.faults
    };
    let (worker, mut latest) = (small_stack().spawn(work).unwrap(), String::new());
    loop {
        match lines.recv_timeout(PATIENCE) {
            Ok(line) => latest = line,
            Err(RecvTimeoutError::Timeout) => panic!("this call hangs: {latest}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
        // An abort takes the whole program with it, and this names the call.
        if std::env::var_os("SPIRAL_FUZZ_TRACE").is_some() {
            eprintln!("{latest}");
        }
    }
    assert_eq!(worker.join().unwrap(), 0, "faults were found");
}

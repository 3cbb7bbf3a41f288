//! The library as a guest in another's process: bad input, little memory, small stacks, threads and locales.

#[path = "../common/mod.rs"]
mod common;

mod bad_input;
mod calls;
mod host;
mod limits;
mod memory;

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

/// Runs scripts, and collects their faults.
struct Runner<'a> {
    announce: &'a dyn Fn(&str),
    faults: Vec<String>,
}

impl Runner<'_> {
    /// Runs the calls of a script, which `;` parts, in a session of their own. Gives the record of the last.
    fn run(&mut self, script: &str) -> Record {
        self.run_capped(script, MEMORY_CAP)
    }

    /// The same, where the last call may allocate only `cap` bytes.
    fn run_capped(&mut self, script: &str, cap: isize) -> Record {
        let mut session = Session::new(MEMORY_CAP, self.announce);
        let mut lines = script.split(';').peekable();
        let last = loop {
            let line = lines.next().unwrap();
            session.call_cap = if lines.peek().is_some() { MEMORY_CAP } else { cap };
            let record = session.perform_line(line);
            if let Some(Stop::Fault(fault)) = &record.stop {
                self.fault(script, fault);
            }
            if lines.peek().is_none() {
                break record;
            }
        };
        match session.leaked() {
            0 => {}
            bytes => self.fault(script, format_args!("leaks {bytes} bytes")),
        }
        last
    }

    fn fault(&mut self, script: &str, fault: impl std::fmt::Display) {
        self.faults.push(format!("{script}\n    {fault}"));
    }
}

/// Runs `test` on a small stack under a watchdog, and fails if it finds any fault.
fn watched(test: impl FnOnce(&mut Runner) + Send + 'static) {
    let (sender, lines) = mpsc::channel();
    let work = move || {
        let mut runner = Runner { announce: &|line| sender.send(line.to_owned()).unwrap(), faults: Vec::new() };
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
    let faults = worker.join().unwrap();
    assert!(faults.is_empty(), "{}\n{} faults", faults.join("\n"), faults.len());
}

//! Threads that share a handle, other floating-point states, and a locale with a decimal comma.

#![allow(unsafe_code)]

use std::sync::Barrier;

use spiral::*;

use crate::calls::{Handle, Kind, Record, Session, Slot, float_state, table};
use crate::common::check;
use crate::{MEMORY_CAP, Runner, small_stack, watched};

const THREADS: usize = 8;

/// Runs the lines on one handle, from the line `first` round, and gives their records in the order of the lines.
fn records(lines: &[String], handle: Handle, first: usize) -> Vec<Record> {
    let order = (0..lines.len()).map(|i| (first + i) % lines.len());
    let mut records = Vec::from_iter(order.map(|i| {
        let mut session = Session::new(MEMORY_CAP, &|_| ());
        session.name("shared", handle);
        let record = session.perform_line(&lines[i]);
        // A table that the call added to the shared handle is no leak, and only the first caller pays for it.
        session.leaked();
        Record { peak: 0, ..record }
    }));
    records.rotate_right(first % lines.len());
    records
}

fn on_threads<T: Send>(work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let work = &work;
    std::thread::scope(|scope| {
        let threads = Vec::from_iter((0..THREADS).map(|i| small_stack().spawn_scoped(scope, move || work(i)).unwrap()));
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

#[test]
fn threads_that_share_a_new_handle_get_the_results_of_one() {
    watched(|runner| Kind::ALL.into_iter().for_each(|kind| share(runner, kind)));
}

fn share(runner: &mut Runner, kind: Kind) {
    let lines = Vec::from_iter(table().filter_map(|entry| {
        let (name, _) = runner.run(entry.name).first_handle().filter(|(_, taken)| *taken == kind)?;
        Some(format!("{} {name}=shared", entry.name))
    }));
    for (subject, _) in kind.subjects() {
        (runner.announce)(subject);
        let [own, shared] = [(); 2].map(|()| Session::new(MEMORY_CAP, &|_| ()));
        let expected = records(&lines, own.handle(subject).unwrap(), 0);
        let (handle, start) = (shared.handle(subject).unwrap(), Barrier::new(THREADS));
        let results = on_threads(|i| {
            start.wait();
            // Pairs of threads race for the same table, while other pairs come to it by other calls.
            records(&lines, handle, i / 2 * lines.len() / (THREADS / 2))
        });
        for records in results {
            records.iter().zip(&expected).for_each(|(record, expected)| assert_eq!(record, expected, "{subject}"));
        }
        own.leaked();
        shared.leaked();
    }
}

#[test]
fn every_function_gives_the_same_bits_in_any_floating_point_state() {
    watched(|runner| {
        for entry in table() {
            let mut lines = vec![entry.name.to_owned()];
            for (name, slot) in runner.run(entry.name).slots {
                let values = match slot {
                    Slot::Setting => vec!["railway.ifc", "road.xodr", "varied.xml", "varied.ifc", "varied.xodr"],
                    Slot::Handle(kind) => Vec::from_iter(kind.subjects().map(|(subject, _)| subject)),
                    Slot::Number(_) => vec!["0", "1e-310", "NaN"],
                    _ => Vec::new(),
                };
                lines.extend(values.iter().map(|value| format!("{} {name}={value}", entry.name)));
            }
            for line in lines {
                let record = |state: &u64| {
                    let mut session = Session::new(MEMORY_CAP, runner.announce);
                    session.float_state = *state;
                    (session.perform_line(&line), session.leaked())
                };
                let expected = record(&float_state::STATES[0]);
                assert!(float_state::STATES[1..].iter().all(|state| record(state) == expected), "{line}");
            }
        }
    });
}

#[test]
fn each_thread_has_its_own_last_error() {
    let all_failed = Barrier::new(THREADS);
    let messages = on_threads(|i| {
        let before = check(SPIRAL_ERROR_LIMIT).unwrap_err().message;
        let _ = crate::make!(spiral_gcs_new(SpiralPose::default(), 0.0, 0.0, -1.0 - i as f64, 0.0));
        all_failed.wait();
        (before, check(SPIRAL_ERROR_LIMIT).unwrap_err().message)
    });
    for (i, (before, after)) in messages.iter().enumerate() {
        assert!(before.is_empty() && after.starts_with(&format!("length is -{}.0", i + 1)), "{before:?}, {after:?}");
    }
}

/// A locale belongs to the whole process, so the test runs itself again in one that has it.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
#[ignore = "needs localedef and the source of de_DE"]
fn a_decimal_comma_changes_no_result_or_message() {
    use std::process::Command;

    use crate::common::c_build::{run, scratch_dir};

    let folder = scratch_dir("locales");
    if std::env::var_os("LOCPATH").is_none_or(|path| path != folder) {
        run(Command::new("localedef").args(["-i", "de_DE", "-f", "ISO-8859-1"]).arg(folder.join("de_DE")));
        let mut again = Command::new(std::env::current_exe().unwrap());
        assert!(run(again.args(["a_decimal_comma", "--ignored"]).env("LOCPATH", folder)).contains(" 1 passed"));
        return;
    }
    watched(|runner| {
        let mut lines = Vec::from_iter(table().map(|entry| entry.name.to_owned()));
        lines.extend(["spiral_gcs_new length=-1.5", "spiral_curve_trim from=20.5"].map(String::from));
        let expected = Vec::from_iter(lines.iter().map(|line| runner.run(line)));
        // SAFETY: this process runs no other test, and the locale's fields are C strings.
        let point = unsafe {
            assert!(!libc::setlocale(libc::LC_ALL, c"de_DE".as_ptr()).is_null());
            std::ffi::CStr::from_ptr((*libc::localeconv()).decimal_point)
        };
        assert_eq!(point, c",");
        lines.iter().zip(expected).for_each(|(line, expected)| assert_eq!(runner.run(line), expected));
    });
}

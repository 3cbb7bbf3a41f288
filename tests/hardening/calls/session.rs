//! A sequence of calls: the curves that they have made, and the memory that the library holds for them.

use std::cell::{Cell, RefCell};
use std::ffi::CStr;
use std::ptr;

use spiral::*;

use super::arguments::Call;
use super::{Entry, Line, Slot, Source, Step, Stop, float_state, table};
use crate::allocations;

/// The name of each curve that calls can be given, and the line that makes it.
pub fn subjects() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("subjects.txt").lines().filter_map(|line| line.split_once(": "))
}

/// What became of one call.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub line: String,
    /// Everything that the entry asked its source for.
    pub slots: Vec<(String, Slot)>,
    pub stop: Option<Stop>,
    /// A hash of every number that the library gave.
    pub digest: u64,
    /// The most that the function itself allocated.
    pub peak: isize,
}

pub struct Session<'a> {
    /// The most bytes that the library may hold.
    cap: isize,
    /// How many large allocations the function of an entry gets. What prepares and checks its call gets any number.
    pub grants: usize,
    /// The floating-point state that the host is in during each call.
    pub float_state: u64,
    /// Told each line just before its call, so that a hang or a crash has a name.
    pub(super) announce: &'a dyn Fn(&str),
    held: Cell<isize>,
    calls: usize,
    names: RefCell<Vec<(String, *const SpiralCurve)>>,
    owned: RefCell<Vec<*mut SpiralCurve>>,
}

impl<'a> Session<'a> {
    pub fn new(cap: isize, announce: &'a dyn Fn(&str)) -> Self {
        let (held, names, owned) = Default::default();
        Self { cap, grants: usize::MAX, float_state: float_state::STATES[0], announce, held, calls: 0, names, owned }
    }

    pub fn perform(&mut self, entry: &Entry, source: &dyn Source) -> Record {
        self.calls += 1;
        Call::new(self, entry.name, source, format!("#{}", self.calls), true).perform(entry)
    }

    pub fn perform_line(&mut self, line: &str) -> Record {
        let record = self.perform(entry_of(line), &Line(line));
        // A misspelt name would test nothing. Whether an item is asked for depends on its count.
        for (name, _) in Line(line).arguments().filter(|(name, _)| !name.contains('[')) {
            assert!(
                record.stop.is_some() || record.slots.iter().any(|slot| slot.0 == name),
                "{line}: {name} was not asked for: {record:?}"
            );
        }
        record
    }

    /// The curve of this name. A subject is made when it is first named, and nothing is asked of it.
    pub fn curve(&self, name: &str) -> Option<*const SpiralCurve> {
        let find = || self.names.borrow().iter().find(|(known, _)| known == name).map(|(_, curve)| *curve);
        find().or_else(|| {
            let (_, line) = subjects().find(|(known, _)| *known == name)?;
            let entry = entry_of(line);
            Call::new(self, entry.name, &Line(line), name.to_owned(), false).perform(entry);
            find()
        })
    }

    /// Gives a name to a curve that outlives the session.
    pub fn name(&self, name: &str, curve: *const SpiralCurve) {
        self.names.borrow_mut().push((name.to_owned(), curve));
    }

    pub(super) fn own(&self, curve: *mut SpiralCurve) {
        self.owned.borrow_mut().push(curve);
    }

    /// Frees a curve now, if it is the session's. Curves that were made from it must stay valid.
    pub(super) fn free(&self, curve: *const SpiralCurve) {
        let index = self.owned.borrow().iter().rposition(|owned| owned.cast_const() == curve);
        let curve = index.map_or(ptr::null_mut(), |index| self.owned.borrow_mut().remove(index));
        self.names.borrow_mut().retain(|(_, named)| *named != curve.cast_const());
        // SAFETY: the curve is NULL, or was owned and is now forgotten.
        self.counted(0, || unsafe { spiral_curve_free(curve) });
    }

    /// Frees every curve, and gives the bytes that the library still holds.
    pub fn leaked(self) -> isize {
        for curve in self.owned.take() {
            // SAFETY: each curve is owned, and released once.
            self.counted(0, || unsafe { spiral_curve_free(curve) });
        }
        self.held.get()
    }

    fn counted<T>(&self, grants: usize, work: impl FnOnce() -> T) -> (T, isize) {
        let (result, usage) = allocations::rationed(self.cap - self.held.get(), grants, work);
        self.held.set(self.held.get() + usage.live);
        (result, usage.peak)
    }

    /// Makes a call that gets `grants` large allocations, and gives its outcome and the most that it did allocate.
    pub(super) fn rationed(&self, grants: usize, work: impl FnOnce() -> SpiralStatus) -> (Step<()>, isize) {
        let ((status, kept), peak) = self.counted(grants, || float_state::within(self.float_state, work));
        let outcome = match status {
            _ if !kept => Err(Stop::Fault("the floating-point state has changed".to_owned())),
            SPIRAL_OK => Ok(()),
            SPIRAL_ERROR_NULL_POINTER..SPIRAL_ERROR_INTERNAL => Err(Stop::Refused(status, last_error())),
            _ => Err(Stop::Fault(format!("status {status}: {}", last_error()))),
        };
        (outcome, peak)
    }

    /// Makes a call that prepares or checks another.
    pub(super) fn run(&self, function: &str, work: impl FnOnce() -> SpiralStatus) -> Step<()> {
        self.rationed(usize::MAX, work).0.map_err(|stop| match stop {
            Stop::Refused(SPIRAL_ERROR_OUT_OF_MEMORY, _) => Stop::Unchecked,
            stop => Stop::Fault(format!("then {function} fails: {stop:?}")),
        })
    }
}

fn entry_of(line: &str) -> &'static Entry {
    let function = Line(line).function();
    table().find(|entry| entry.name == function).unwrap_or_else(|| panic!("{function} is not in the table"))
}

pub(super) fn last_error() -> String {
    // SAFETY: the last error is always a C string.
    unsafe { CStr::from_ptr(spiral_last_error()) }.to_string_lossy().into_owned()
}

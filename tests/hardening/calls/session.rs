//! A sequence of calls: the handles that they have made, and the memory that the library holds for them.

use std::cell::{Cell, RefCell};
use std::ffi::CStr;
use std::ptr;

use spiral::*;

use super::arguments::Call;
use super::handles::{Handle, Kind, Opaque, subjects};
use super::{Entry, Line, Slot, Source, Step, Stop, float_state, table};
use crate::allocations;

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

impl Record {
    /// The name and the kind of the first handle that the call takes.
    pub fn first_handle(self) -> Option<(String, Kind)> {
        self.slots
            .into_iter()
            .find_map(|(name, slot)| if let Slot::Handle(kind) = slot { Some((name, kind)) } else { None })
    }
}

pub struct Session<'a> {
    /// The most bytes that the library may hold.
    cap: isize,
    /// How many large allocations the function of an entry gets. What prepares and checks its call gets any number.
    pub grants: usize,
    /// The floating-point state that the host is in during each call.
    pub float_state: u64,
    /// The bytes that `file=given` stands for.
    pub file: &'a [u8],
    /// Told each line just before its call, so that a hang or a crash has a name.
    pub(super) announce: &'a dyn Fn(&str),
    held: Cell<isize>,
    calls: usize,
    names: RefCell<Vec<(String, Handle)>>,
    owned: RefCell<Vec<Handle>>,
}

impl<'a> Session<'a> {
    pub fn new(cap: isize, announce: &'a dyn Fn(&str)) -> Self {
        let (held, names, owned) = Default::default();
        Self {
            cap,
            grants: usize::MAX,
            float_state: float_state::STATES[0],
            file: &[],
            announce,
            held,
            calls: 0,
            names,
            owned,
        }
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

    /// The handle of this name. A subject is made when it is first named, and nothing is asked of it.
    pub fn handle(&self, name: &str) -> Option<Handle> {
        let find = || self.names.borrow().iter().find(|(known, _)| known == name).map(|(_, handle)| *handle);
        find().or_else(|| {
            let (_, line) = subjects().find(|(known, _)| *known == name)?;
            let entry = entry_of(line);
            Call::new(self, entry.name, &Line(line), name.to_owned(), false).perform(entry);
            find()
        })
    }

    /// Gives a name to a handle, which may outlive the session.
    pub fn name(&self, name: &str, handle: Handle) {
        self.names.borrow_mut().push((name.to_owned(), handle));
    }

    pub(super) fn own<H: Opaque>(&self, pointer: *mut H) {
        self.owned.borrow_mut().push(Handle::of(pointer));
    }

    /// Frees a handle now, if it is the session's. Those that were made from it must stay valid.
    pub(super) fn free<H: Opaque>(&self, pointer: *const H) {
        let index = self.owned.borrow().iter().rposition(|owned| *owned == Handle::of(pointer));
        let handle = index.map_or(Handle::of(ptr::null::<H>()), |index| self.owned.borrow_mut().remove(index));
        self.names.borrow_mut().retain(|(_, named)| *named != handle);
        // SAFETY: the handle is NULL, or was owned and is now forgotten.
        self.counted(0, || unsafe { handle.free() });
    }

    /// Frees every handle, and gives the bytes that the library still holds.
    pub fn leaked(self) -> isize {
        for handle in self.owned.take() {
            // SAFETY: each handle is owned, and released once.
            self.counted(0, || unsafe { handle.free() });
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
            SPIRAL_ERROR_NULL_POINTER..=SPIRAL_ERROR_FORMAT if status != SPIRAL_ERROR_INTERNAL => {
                Err(Stop::Refused(status, last_error()))
            }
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

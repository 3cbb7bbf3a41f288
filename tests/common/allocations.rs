//! The allocator of every test and benchmark: the system's, counted and capped for the current thread on request.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub allocations: usize,
    /// Bytes allocated and not yet freed.
    pub live: isize,
    pub peak: isize,
    cap: isize,
    grants: usize,
}

thread_local! {
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

/// What `work` allocates on this thread.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    capped(isize::MAX, work)
}

/// The same, but an allocation of more than a page fails if it would take the total past `cap` bytes.
pub fn capped<T>(cap: isize, work: impl FnOnce() -> T) -> (T, Usage) {
    rationed(cap, usize::MAX, work)
}

/// The same, and only the first `grants` allocations of more than a page succeed.
pub fn rationed<T>(cap: isize, grants: usize, work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(Some(Usage { cap, grants, ..Usage::default() }));
    (work(), USAGE.take().unwrap())
}

/// Returns whether the change is allowed.
fn record(change: isize) -> bool {
    let Some(mut usage) = USAGE.get() else { return true };
    if change > 4096 {
        if usage.grants == 0 || change > usage.cap - usage.live.max(0) {
            return false;
        }
        usage.grants -= 1;
    }
    usage.allocations += usize::from(change > 0);
    usage.live += change;
    USAGE.set(Some(Usage { peak: usage.peak.max(usage.live), ..usage }));
    true
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each call goes to the system's allocator unchanged, or fails with NULL.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is the system's.
        if record(layout.size() as isize) { unsafe { System.alloc(layout) } } else { std::ptr::null_mut() }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let allowed = record(size as isize - layout.size() as isize);
        // SAFETY: as above.
        if allowed { unsafe { System.realloc(block, layout, size) } } else { std::ptr::null_mut() }
    }
}

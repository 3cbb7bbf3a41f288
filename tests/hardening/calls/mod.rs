//! One table of calls, with an entry for each exported function. The tests and the fuzzer both run it.
//!
//! An entry asks a [`Source`] for each argument, and takes a usual, valid value where that has none. It then makes the
//! call and checks the simplest promise of the result. Any call can be written as a line of text, the function and the
//! arguments that are not usual, which is how faults are reported and kept:
//!
//! ```text
//! spiral_gcs_new k1=1e49 length=1e-49; spiral_curve_reverse curve=#1
//! ```
//!
//! A handle is `#n`, the result of call n, or a name from `subjects.txt`.

#![allow(unsafe_code)]

/// Calls an exported function under the session's cap on memory. The arguments are evaluated outside the cap.
macro_rules! invoke {
    ($caller:expr, $function:ident($($argument:expr),* $(,)?)) => {
        invoke!(@bind $caller, $function [] $($argument,)*)
    };
    (@bind $caller:expr, $function:ident [$($bound:ident)*] $first:expr, $($rest:expr,)*) => {{
        let value = $first;
        invoke!(@bind $caller, $function [$($bound)* value] $($rest,)*)
    }};
    (@bind $caller:expr, $function:ident [$($bound:ident)*]) => {
        // SAFETY: each pointer is NULL or valid for its count, unless that count is past every limit.
        $caller.run(stringify!($function), || unsafe { spiral::$function($($bound),*) })
    };
}

/// The same for a function whose last argument, left out here, is one value called `out`. Gives that value.
macro_rules! value {
    ($call:expr, $function:ident($($argument:expr),*)) => {{
        let out = $call.output("out", 1);
        invoke!($call, $function($($argument,)* out.pointer())).and_then(|()| out.first())
    }};
}

/// The same for a new curve. Gives a `Probe` of it.
macro_rules! curve {
    ($call:expr, $function:ident($($argument:expr),*)) => {{
        let out = $call.new_handle();
        out.adopt(invoke!($call, $function($($argument,)* out.pointer())))
    }};
}

/// The same for any other new handle. Gives its pointer.
macro_rules! made {
    ($call:expr, $function:ident($($argument:expr),*)) => {{
        let out = $call.new_handle();
        out.keep(invoke!($call, $function($($argument,)* out.pointer())))
    }};
}

/// Ends an entry with a fault unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($text:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::calls::Stop::Fault(format!($($text)+)));
        }
    };
}

/// A module's part of the table.
macro_rules! entries {
    ($($function:ident($call:ident) $body:block)*) => {
        pub(super) const ENTRIES: &[super::Entry] = &[$(super::Entry {
            name: stringify!($function),
            body: |$call| {
                $body;
                Ok(())
            },
        }),*];
    };
}

mod alignment;
mod arguments;
mod ask;
mod choices;
mod contacts;
mod convert;
mod curve3;
mod document;
mod export;
pub mod files;
pub mod float_state;
mod handles;
mod join;
mod make;
mod measure;
mod outputs;
mod points;
mod probe;
mod probe3;
mod reading;
mod sequence;
mod session;
mod source;

use spiral::SpiralStatus;

pub use handles::{Handle, Kind, subjects};
pub use reading::{Reading, run_reading};
pub use sequence::{Finding, run_sequence};
pub use session::{Record, Session};
pub use source::{ABSURD_COUNTS, BAD_INTEGERS, BAD_NUMBERS, Line, Slot, Source, TEXTS};

pub struct Entry {
    pub name: &'static str,
    body: fn(&arguments::Call) -> Step<()>,
}

pub fn table() -> impl Iterator<Item = &'static Entry> {
    let planar = [make::ENTRIES, ask::ENTRIES, measure::ENTRIES, convert::ENTRIES, join::ENTRIES, export::ENTRIES];
    planar
        .into_iter()
        .chain([points::ENTRIES, contacts::ENTRIES, document::ENTRIES, alignment::ENTRIES, curve3::ENTRIES])
        .flatten()
}

/// Why an entry ended early.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// The library gave an error.
    Refused(SpiralStatus, String),
    /// The library broke a promise.
    Fault(String),
    /// The call succeeded, and its result is not to be checked, or cannot be within the cap on memory.
    Unchecked,
}

type Step<T> = Result<T, Stop>;

//! Where arguments come from, and the values that callers pass by accident.

use std::ffi::CStr;

use spiral::SPIRAL_MAX_COUNT;

use super::Kind;

pub const BAD_NUMBERS: [f64; 18] = [
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    0.0,
    -0.0,
    -1.0,
    5e-324,
    -1e-310,
    1e-300,
    -1e-300,
    1e300,
    -1e300,
    1e-49,
    -1e-49,
    1e49,
    -1e49,
    1e-16,
    1e16,
];

/// Every enumeration and flag is in this list, with its neighbours.
pub const BAD_INTEGERS: [i32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 25, 26, 1000, -1, i32::MAX, i32::MIN];

/// Past every limit, so that no array of this size is owed. Some wrap to a small number when they are multiplied.
pub const ABSURD_COUNTS: [usize; 6] =
    [SPIRAL_MAX_COUNT + 1, u32::MAX as usize, usize::MAX / 16 + 2, usize::MAX / 4 + 2, usize::MAX / 2 + 1, usize::MAX];

pub const TEXTS: [&CStr; 8] = [
    c"road",
    c"",
    c" ",
    c"<a & \"b\">]]>",
    c"two\nlines\r",
    c"\x01\x7f",
    c"\xff\xfe",
    c"Stra\u{df}e \u{1f6e3}\u{ffff}",
];

/// The type of an argument, a field or an item.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slot {
    /// With its usual value.
    Number(f64),
    /// No argument, but a factor on every usual length of the call.
    Unit,
    Integer,
    Count,
    Pointer,
    /// The index of one of `TEXTS`.
    Text,
    Handle(Kind),
    /// No argument, but a word that only a line can change, such as the name of a file.
    Setting,
}

pub trait Source {
    /// The value of a slot as text, or `None` for the usual one.
    fn pick(&self, name: &str, slot: Slot) -> Option<String>;
}

/// A call as text: `function name=value name=value`.
pub struct Line<'a>(pub &'a str);

impl<'a> Line<'a> {
    pub fn function(&self) -> &'a str {
        self.0.split_whitespace().next().expect("a line starts with a function")
    }

    pub fn arguments(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.split_whitespace().filter_map(|word| word.split_once('='))
    }
}

impl Source for Line<'_> {
    fn pick(&self, name: &str, _: Slot) -> Option<String> {
        self.arguments().filter(|(given, _)| *given == name).last().map(|(_, value)| value.to_owned())
    }
}

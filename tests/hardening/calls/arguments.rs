//! One call of the table, and the inputs that it draws from its source.

use std::cell::{Cell, OnceCell, RefCell};
use std::ffi::c_char;
use std::fmt::{Debug, Display, Write};
use std::ptr;
use std::str::FromStr;

use spiral::*;

use super::handles::Opaque;
use super::probe::Probe;
use super::probe3::Track;
use super::{Entry, Record, Session, Slot, Source, Step, Stop, TEXTS};

/// Later items of an array are always the usual ones.
const DRAWN_ITEMS: usize = 64;
/// The size of an array whose count is past every limit.
const TOKEN_ITEMS: usize = 4;

pub struct Call<'a> {
    pub session: &'a Session<'a>,
    /// The name that a new handle gets.
    pub label: String,
    /// False while a subject is made.
    pub checked: bool,
    source: &'a dyn Source,
    record: RefCell<Record>,
    unit: OnceCell<f64>,
    drawing: Cell<bool>,
}

/// How many items an array needs for this count.
pub fn items(count: usize) -> usize {
    if count > SPIRAL_MAX_COUNT { TOKEN_ITEMS } else { count }
}

impl<'a> Call<'a> {
    pub fn new(session: &'a Session, function: &str, source: &'a dyn Source, label: String, checked: bool) -> Self {
        let record = Record { line: function.to_owned(), slots: Vec::new(), stop: None, digest: 0, peak: 0 };
        Self { session, label, checked, source, record: record.into(), unit: OnceCell::new(), drawing: true.into() }
    }

    pub fn perform(self, entry: &Entry) -> Record {
        let stop = (entry.body)(&self).err().filter(|stop| *stop != Stop::Unchecked);
        Record { stop, ..self.record.into_inner() }
    }

    /// Makes the call that the entry is for.
    pub fn run(&self, function: &str, work: impl FnOnce() -> SpiralStatus) -> Step<()> {
        let mut record = self.record.borrow_mut();
        assert_eq!(record.line.split(' ').next(), Some(function), "an entry calls the function of its name");
        if self.checked {
            (self.session.announce)(&record.line);
        }
        let outcome;
        (outcome, record.peak) =
            self.session.rationed(if self.checked { self.session.grants } else { usize::MAX }, work);
        if let Err(Stop::Refused(status, message)) = &outcome {
            ensure!((8..500).contains(&message.len()), "the message is empty or cut: {message}");
            // What a message quotes from a file is the file's.
            let quoted = message.find('"').zip(message.rfind('"')).map_or("", |(first, last)| &message[first..last]);
            let has_own_nan = message.matches("NaN").count() > quoted.matches("NaN").count();
            ensure!(!has_own_nan || record.line.contains("NaN"), "the message has a NaN: {message}");
            let line = message.strip_prefix("line ").and_then(|rest| rest.split_once(": ")?.0.parse::<usize>().ok());
            ensure!(*status != SPIRAL_ERROR_FORMAT || line > Some(0), "the message gives no line: {message}");
        }
        outcome
    }

    pub fn digest(&self, bits: u64) {
        let digest = &mut self.record.borrow_mut().digest;
        *digest = (digest.rotate_left(23) ^ bits).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn pick<T: FromStr<Err: Debug>>(&self, name: impl Display, slot: Slot) -> Option<T> {
        let name = self.drawing.get().then(|| name.to_string())?;
        let (text, mut record) = (self.source.pick(&name, slot), self.record.borrow_mut());
        let value = text.map(|text| {
            write!(record.line, " {name}={text}").unwrap();
            text.parse().unwrap()
        });
        record.slots.push((name, slot));
        value
    }

    pub fn number(&self, name: impl Display, usual: f64) -> f64 {
        self.pick(name, Slot::Number(usual)).unwrap_or(usual)
    }

    pub fn unit(&self) -> f64 {
        *self.unit.get_or_init(|| self.pick("unit", Slot::Unit).unwrap_or(1.0))
    }

    pub fn length(&self, name: impl Display, usual: f64) -> f64 {
        self.number(name, usual * self.unit())
    }

    pub fn curvature(&self, name: impl Display, usual: f64) -> f64 {
        self.number(name, usual / self.unit())
    }

    pub fn integer(&self, name: impl Display, usual: i32) -> i32 {
        self.pick(name, Slot::Integer).unwrap_or(usual)
    }

    pub fn count(&self, name: &str, usual: usize) -> usize {
        self.pick(name, Slot::Count).unwrap_or(usual)
    }

    pub fn point(&self, name: impl Display, x: f64, y: f64) -> SpiralPoint {
        SpiralPoint { x: self.length(format_args!("{name}.x"), x), y: self.length(format_args!("{name}.y"), y) }
    }

    pub fn pose(&self, name: &str, x: f64, y: f64, heading: f64) -> SpiralPose {
        let SpiralPoint { x, y } = self.point(name, x, y);
        SpiralPose { x, y, heading: self.number(format_args!("{name}.heading"), heading) }
    }

    pub fn circle(&self, name: impl Display, x: f64, y: f64, radius: f64) -> SpiralCircle {
        let SpiralPoint { x, y } = self.point(&name, x, y);
        SpiralCircle { x, y, radius: self.length(format_args!("{name}.radius"), radius) }
    }

    /// The items for `count`, each made from its name and its index.
    pub fn array<T>(&self, name: &str, count: usize, mut item: impl FnMut(&dyn Display, usize) -> T) -> Vec<T> {
        let array = (0..items(count)).map(|i| {
            self.drawing.set(i < DRAWN_ITEMS);
            item(&format_args!("{name}[{i}]"), i)
        });
        let array = array.collect();
        self.drawing.set(true);
        array
    }

    /// Numbers that usually run from the first of `range` to the last.
    pub fn spaced(&self, name: &str, count: usize, (first, last): (f64, f64)) -> Vec<f64> {
        let steps = items(count).max(2) - 1;
        let usual = |i: usize| if i == steps { last } else { first + (last - first) * (i as f64 / steps as f64) };
        self.array(name, count, |name, i| self.number(name, usual(i)))
    }

    pub fn is_null(&self, name: &str) -> bool {
        self.pick::<String>(name, Slot::Pointer).is_some()
    }

    pub fn input<T>(&self, name: &str, items: &[T]) -> *const T {
        if self.is_null(name) { ptr::null() } else { items.as_ptr() }
    }

    pub fn text(&self, name: &str) -> *const c_char {
        let text = TEXTS[self.pick(format_args!("{name}[]"), Slot::Text).unwrap_or(0)];
        if self.is_null(name) { ptr::null() } else { text.as_ptr() }
    }

    pub fn setting(&self, name: &str, usual: &str) -> String {
        self.pick(name, Slot::Setting).unwrap_or_else(|| usual.to_owned())
    }

    /// NULL if that is asked for, or if the handle that is named was freed or never made.
    pub fn handle<H: Opaque>(&self, name: impl Display, usual: &str) -> *const H {
        let label = self.pick::<String>(name, Slot::Handle(H::KIND));
        self.session.handle(label.as_deref().unwrap_or(usual)).map_or(ptr::null(), |handle| handle.pointer())
    }

    pub fn alignment(&self, usual: &str) -> Track<'_> {
        Track::new(self, self.handle("alignment", usual))
    }

    pub fn curve(&self, name: &str, usual: &str) -> Probe<'_> {
        Probe::new(self, self.handle(name, usual))
    }
}

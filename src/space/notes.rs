//! What the user should know about an alignment: where its data contradict themselves, or a choice had to be made.

use std::ffi::CString;
use std::fmt::Arguments;
use std::panic::Location;

/// Each sort of note is spelt out this many times, and then only counted.
const SPELT_OUT: usize = 3;

#[derive(Clone, Default)]
pub(crate) struct Notes(Vec<Sort>);

/// The notes from one place in the code. There are few such places, so notes take little memory.
#[derive(Clone)]
struct Sort {
    source: &'static Location<'static>,
    texts: Vec<String>,
    count: usize,
}

impl Notes {
    #[track_caller]
    pub fn add(&mut self, text: Arguments) {
        let source = Location::caller();
        let index = self.0.iter().position(|sort| sort.source == source).unwrap_or(self.0.len());
        if index == self.0.len() {
            self.0.push(Sort { source, texts: Vec::new(), count: 0 });
        }
        let sort = &mut self.0[index];
        sort.count += 1;
        if sort.count <= SPELT_OUT {
            sort.texts.push(text.to_string());
        }
    }

    pub fn append(&mut self, other: &Self) {
        self.0.extend(other.0.iter().cloned());
    }

    /// A line for each note.
    pub fn text(&self) -> CString {
        let mut text = String::new();
        for Sort { texts, count, .. } in &self.0 {
            for (i, note) in texts.iter().enumerate() {
                text.extend(note.chars().map(|character| if character.is_control() { ' ' } else { character }));
                if i + 1 == SPELT_OUT && *count > SPELT_OUT {
                    text += &format!(" (and {} more like it)", count - SPELT_OUT);
                }
                text.push('\n');
            }
        }
        CString::new(text).unwrap_or_default()
    }
}

macro_rules! note {
    ($notes:expr, $($text:tt)+) => {
        $notes.add(format_args!($($text)+))
    };
}
pub(crate) use note;

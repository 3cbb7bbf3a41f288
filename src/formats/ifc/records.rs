//! The records of a STEP text (ISO 10303-21). One pass finds where each stands, and only those that are reached are read.

use std::cell::Cell;

use encoding_rs::Encoding;
use memchr::{memchr, memchr3, memmem};

use super::values::{Record, Value, id, skip_blanks};
use crate::error::Result;
use crate::formats::source::{count_lines, malformed};
use crate::memory::{self, Grow};

/// IFC nests lists three deep.
const MAX_DEPTH: usize = 64;
/// Records may be read this many times over, and a little more. Past that, references are multiplying the file.
const READINGS: [usize; 2] = [8, 1 << 16];

#[derive(Clone, Copy)]
struct Place {
    id: u64,
    /// Of its type's name, and of the semicolon.
    start: usize,
    end: usize,
    line: usize,
}

pub(super) struct Records<'a> {
    text: &'a [u8],
    encoding: &'static Encoding,
    /// By id.
    places: Vec<Place>,
    /// Those of the types that were asked for, in the order of the file.
    listed: Vec<Place>,
    /// How many more bytes may be read.
    budget: Cell<usize>,
}

impl<'a> Records<'a> {
    /// Lists the records of these `types`, which nothing may refer to.
    pub fn new(text: &'a [u8], encoding: &'static Encoding, types: &[&str]) -> Result<Self> {
        let (mut places, mut listed, mut rest, mut line) = (Vec::new(), Vec::new(), text, 1);
        loop {
            let statement = skip_blanks(rest);
            line += rest[..rest.len() - statement.len()].iter().filter(|&&byte| byte == b'\n').count();
            if statement.starts_with(b"END-ISO-10303-21") {
                break;
            }
            let length = statement_length(statement, line)?;
            if let Some(after) = statement[..length].strip_prefix(b"#") {
                let (digits, after) = after.split_at(after.iter().take_while(|byte| byte.is_ascii_digit()).count());
                let (Some(id), Some(body)) = (id(digits), skip_blanks(after).strip_prefix(b"=").map(skip_blanks))
                else {
                    malformed!(line, "a record must start with #, a number of up to 19 digits and =");
                };
                let end = text.len() - statement.len() + length;
                let (place, name) = (Place { id, start: end - body.len(), end, line }, Value::keyword(body));
                places.try_push(place)?;
                if types.iter().any(|listed| name.eq_ignore_ascii_case(listed.as_bytes())) {
                    listed.try_push(place)?;
                }
            }
            (line, rest) = (line + count_lines(&statement[..length]), &statement[length + 1..]);
        }
        places.sort_unstable_by_key(|place| place.id);
        Ok(Self {
            text,
            encoding,
            places,
            listed,
            budget: Cell::new(text.len().saturating_mul(READINGS[0]).saturating_add(READINGS[1])),
        })
    }

    fn record(&self, place: &Place) -> Record<'a> {
        Record { id: place.id, line: place.line, text: &self.text[place.start..place.end], encoding: self.encoding }
    }

    /// Those of one of the listed types.
    pub fn all(&self, name: &'static str) -> impl Iterator<Item = Record<'a>> {
        self.listed.iter().map(|place| self.record(place)).filter(move |record| record.is(name))
    }

    /// The record of this id, which one on `line` refers to.
    pub fn get(&self, id: u64, line: usize) -> Result<Record<'a>> {
        let Some(record) = self.find(id, line)? else {
            malformed!(line, "the record refers to #{id}, which the file does not have");
        };
        Ok(record)
    }

    /// The same, if the file has it.
    pub fn find(&self, id: u64, line: usize) -> Result<Option<Record<'a>>> {
        let places = &self.places[self.places.partition_point(|place| place.id < id)..];
        let place = places.first().filter(|place| place.id == id);
        let Some(left) = self.budget.get().checked_sub(place.map_or(0, |place| place.end - place.start) + 16) else {
            malformed!(
                line,
                "the records refer to each other so often that they would be read over {} times",
                READINGS[0]
            );
        };
        self.budget.set(left);
        match places {
            [first, second, ..] if second.id == id => {
                malformed!(first.line.max(second.line), "there are two records #{id}")
            }
            _ => Ok(place.map(|place| self.record(place))),
        }
    }

    /// The record that an argument refers to, unless that is missing.
    pub fn optional(&self, from: Record, index: usize) -> Result<Option<Record<'a>>> {
        let value = from.argument(index);
        if value.is_missing() { Ok(None) } else { self.follow(from, index).map(Some) }
    }

    pub fn follow(&self, from: Record, index: usize) -> Result<Record<'a>> {
        self.get(from.expect(index, "a reference", Value::reference)?, from.line)
    }

    /// The records that an argument lists.
    pub fn list(&self, from: Record, index: usize) -> Result<Vec<Record<'a>>> {
        memory::try_collect(from.references(index)?.into_iter().map(|id| self.get(id, from.line)))
    }
}

/// Up to the semicolon that is in no string or comment.
#[inline]
fn statement_length(statement: &[u8], line: usize) -> Result<usize> {
    let mut at = 0;
    while let Some(found) = memchr3(b';', b'\'', b'/', &statement[at..]) {
        if found > MAX_DEPTH {
            check_depth(&statement[at..at + found], line)?;
        }
        let rest = &statement[at + found + 1..];
        let skipped = match statement[at + found] {
            b';' => return Ok(at + found),
            b'\'' => memchr(b'\'', rest).map(|end| end + 1),
            _ if rest.starts_with(b"*") => memmem::find(&rest[1..], b"*/").map(|end| end + 3),
            _ => Some(0),
        };
        let Some(skipped) = skipped else { break };
        at += found + 1 + skipped;
    }
    malformed!(line, "the file is cut short here, or a string or a comment never ends: END-ISO-10303-21 is missing");
}

/// Nothing here recurses, but such a file is not IFC.
fn check_depth(code: &[u8], line: usize) -> Result<()> {
    let mut depth = 0;
    for block in code.chunks(MAX_DEPTH) {
        let change = |byte: &u8| i8::from(*byte == b'(') - i8::from(*byte == b')');
        depth += isize::from(block.iter().map(change).fold(0, i8::wrapping_add));
        if depth > MAX_DEPTH as isize {
            malformed!(line, "lists are nested over {MAX_DEPTH} deep");
        }
    }
    Ok(())
}

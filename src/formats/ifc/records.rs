//! The records of a STEP text (ISO 10303-21). Only those that are reached are read.

use std::cell::Cell;

use encoding_rs::Encoding;

use super::index::{Index, Place};
use super::values::{Record, Value};
use crate::error::Result;
use crate::formats::source::malformed;
use crate::memory;

/// Records may be read this many times over, and a little more. Past that, references are multiplying the file.
const READINGS: [usize; 2] = [8, 1 << 16];

pub(super) struct Records<'a> {
    text: &'a [u8],
    encoding: &'static Encoding,
    types: &'a [&'a str],
    index: Index,
    /// How many more bytes may be read.
    budget: Cell<usize>,
}

impl<'a> Records<'a> {
    /// Lists the records of these `types`, which nothing may refer to.
    pub fn new(text: &'a [u8], encoding: &'static Encoding, types: &'a [&'a str]) -> Result<Self> {
        let budget = Cell::new(text.len().saturating_mul(READINGS[0]).saturating_add(READINGS[1]));
        Ok(Self { text, encoding, types, index: Index::new(text, types)?, budget })
    }

    fn record(&self, Place { id, line, start, end }: Place) -> Record<'a> {
        Record { id, line: line as usize, text: &self.text[start as usize..end as usize], encoding: self.encoding }
    }

    /// Those of one of the listed types.
    pub fn all(&self, name: &'static str) -> impl Iterator<Item = Record<'a>> {
        let wanted = self.types.iter().position(|listed| *listed == name);
        let listed = self.index.listed.iter().filter(move |(kind, _)| Some(*kind) == wanted);
        listed.map(|&(_, place)| self.record(place))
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
        let record = self.index.find(self.text, id)?.map(|place| self.record(place));
        let Some(left) = self.budget.get().checked_sub(record.map_or(0, |record| record.text.len()) + 16) else {
            malformed!(
                line,
                "the records refer to each other so often that they would be read over {} times",
                READINGS[0]
            );
        };
        self.budget.set(left);
        Ok(record)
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

//! Where each record of a STEP text (ISO 10303-21) stands. This one pass is nearly all the time that a large file takes.

use fearless_simd::u8x64;
use memchr::{memchr, memmem};

use super::values::{Value, id, skip_blanks};
use crate::error::Result;
use crate::formats::source::{count_lines, malformed};
use crate::math::simd::*;
use crate::memory::Grow;

/// IFC nests lists three deep. Nothing here recurses, but a file that passes this is not IFC.
const MAX_DEPTH: i64 = 64;
/// The bytes that are searched at once.
const BLOCK: usize = 64;
/// A record is found by reading on from a mark, for at most this many bytes.
const STRIDE: u32 = 512;

/// Where a record stands.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub id: u64,
    pub line: u32,
    /// Of its type's name, and of its semicolon.
    pub start: u32,
    pub end: u32,
}

/// A record, and those that are reached from it.
#[derive(Clone, Copy)]
struct Mark {
    place: Place,
    /// The line of its semicolon.
    last_line: u32,
    followers: u32,
}

#[derive(Default)]
pub(super) struct Index {
    /// Ids mostly rise through a file. Of the records whose id passes all before it, one in each stride is kept.
    marks: Vec<Mark>,
    /// All other records, by id.
    strays: Vec<Place>,
    /// The records of the types that were asked for, in the order of the file, each with the index of its type.
    pub listed: Vec<(usize, Place)>,
}

impl Index {
    /// Each of the `types` has eight letters or more.
    pub fn new(text: &[u8], types: &[&str]) -> Result<Self> {
        if u32::try_from(text.len() + 1).is_err() {
            malformed!(1, "the text takes over 4 GB once it is decoded");
        }
        let mut index = Self::default();
        vectorised!(simd => index.scan(simd, text, types))?;
        index.strays.sort_unstable_by_key(|place| place.id);
        Ok(index)
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, text: &[u8], types: &[&str]) -> Result<()> {
        // Eight bytes, without their case, rule out nearly every record.
        let prefix = |name: &[u8]| name.first_chunk().map(|bytes| u64::from_ne_bytes(*bytes) & 0xdfdf_dfdf_dfdf_dfdf);
        let prefixes = Vec::from_iter(types.iter().filter_map(|name| prefix(name.as_bytes())));
        let (mut cursor, mut highest, mut since_mark) = (Cursor { text, at: 0, line: 1 }, None, 0);
        while let Some(place) = cursor.next_record(simd)? {
            since_mark += 1;
            match self.marks.last_mut() {
                _ if Some(place.id) <= highest => self.strays.try_push(place)?,
                Some(mark) if place.end - mark.place.end <= STRIDE => mark.followers = since_mark,
                _ => {
                    self.marks.try_push(Mark { place, last_line: cursor.line as u32, followers: 0 })?;
                    since_mark = 0;
                }
            }
            highest = highest.max(Some(place.id));
            let body = &text[place.start as usize..place.end as usize];
            if prefix(body).is_some_and(|own| prefixes.contains(&own)) {
                let name = Value::keyword(body);
                let kind = types.iter().position(|listed| name.eq_ignore_ascii_case(listed.as_bytes()));
                self.listed.try_extend(kind.map(|kind| (kind, place)))?;
            }
        }
        Ok(())
    }

    /// The place of this id, if the `text` has it.
    pub fn find(&self, text: &[u8], id: u64) -> Result<Option<Place>> {
        let mark = self.marks[..self.marks.partition_point(|mark| mark.place.id <= id)].last();
        let rising = mark.map(|mark| vectorised!(simd => mark.read_on(simd, text, id))).transpose()?;
        let strays = self.strays[self.strays.partition_point(|place| place.id < id)..].iter().take(2);
        let mut found = rising.iter().chain(strays).filter(|place| place.id == id);
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => malformed!(first.line.max(second.line), "there are two records #{id}"),
            (first, _) => Ok(first.copied()),
        }
    }
}

impl Mark {
    /// The first of its records whose id reaches this one, or else the last. That is never a stray.
    #[inline(always)]
    fn read_on<S: Simd>(&self, simd: S, text: &[u8], id: u64) -> Result<Place> {
        let mut cursor = Cursor { text, at: self.place.end as usize + 1, line: self.last_line as usize };
        let (mut place, mut left) = (self.place, self.followers);
        while place.id < id && left > 0 {
            (place, left) = (cursor.next_record(simd)?.unwrap_or(place), left - 1);
        }
        Ok(place)
    }
}

struct Cursor<'a> {
    text: &'a [u8],
    /// Between two statements.
    at: usize,
    line: usize,
}

impl Cursor<'_> {
    /// It passes over other statements, such as those of the header.
    #[inline(always)]
    fn next_record<S: Simd>(&mut self, simd: S) -> Result<Option<Place>> {
        loop {
            let statement = skip_blanks(&self.text[self.at..]);
            let start = self.text.len() - statement.len();
            let line = match &self.text[self.at..start] {
                b"\n" | b"\r\n" => self.line + 1,
                blanks => self.line + count_lines(blanks),
            };
            if statement.starts_with(b"END-ISO-10303-21") {
                return Ok(None);
            }
            let (length, lines) = measure(simd, statement, line)?;
            let end = start + length;
            (self.at, self.line) = (end + 1, line + lines);
            if let Some(after) = statement[..length].strip_prefix(b"#") {
                let (digits, after) = after.split_at(after.iter().take_while(|byte| byte.is_ascii_digit()).count());
                let (Some(id), Some(body)) = (id(digits), skip_blanks(after).strip_prefix(b"=").map(skip_blanks))
                else {
                    malformed!(line, "a record must start with #, a number of up to 19 digits and =");
                };
                let [line, start, end] = [line, end - body.len(), end].map(|number| number as u32);
                return Ok(Some(Place { id, line, start, end }));
            }
        }
    }
}

/// The bytes and the line breaks before the first semicolon that is in no string or comment.
#[inline(always)]
fn measure<S: Simd>(simd: S, statement: &[u8], line: usize) -> Result<(usize, usize)> {
    let (mut at, mut lines, mut depth) = (0, 0, 0);
    while at < statement.len() {
        let block = match statement[at..].first_chunk::<BLOCK>() {
            Some(bytes) => u8x64::from_slice(simd, bytes),
            None => u8x64::from_slice(simd, &padded(&statement[at..])),
        };
        let (stops, open, close, breaks) = (
            (block.simd_eq(b';') | block.simd_eq(b'\'') | block.simd_eq(b'/')).to_bitmask(),
            block.simd_eq(b'(').to_bitmask(),
            block.simd_eq(b')').to_bitmask(),
            block.simd_eq(b'\n').to_bitmask(),
        );
        let before = stops.wrapping_sub(1) & !stops;
        lines += (breaks & before).count_ones() as usize;
        depth += i64::from((open & before).count_ones()) - i64::from((close & before).count_ones());
        at += stops.trailing_zeros() as usize;
        if depth > MAX_DEPTH {
            malformed!(line, "lists are nested over {MAX_DEPTH} deep");
        } else if stops == 0 {
            continue;
        }
        let rest = &statement[at + 1..];
        let skipped = match statement[at] {
            b';' => return Ok((at, lines)),
            b'\'' => memchr(b'\'', rest).map(|end| end + 1),
            _ if rest.starts_with(b"*") => memmem::find(&rest[1..], b"*/").map(|end| end + 3),
            _ => Some(0),
        };
        let Some(skipped) = skipped else { break };
        (at, lines) = (at + 1 + skipped, lines + count_lines(&rest[..skipped]));
    }
    malformed!(line, "the file is cut short here, or a string or a comment never ends: END-ISO-10303-21 is missing");
}

#[cold]
fn padded(end: &[u8]) -> [u8; BLOCK] {
    std::array::from_fn(|i| end.get(i).copied().unwrap_or(b' '))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_record_is_found_in_any_order_and_spacing() {
        for seed in 0..200 {
            let (mut random, mut text) = (fastrand::Rng::with_seed(seed), "ISO-10303-21;\nDATA;".to_owned());
            let mut ids = Vec::from_iter((0..150).filter(|_| random.u8(..8) > 0));
            for _ in 0..seed % 40 {
                let [from, to] = [(); 2].map(|()| random.usize(..ids.len()));
                if seed % 4 == 0 { ids[to] = ids[from] } else { ids.swap(from, to) }
            }
            let mut expected = Vec::new();
            for id in ids {
                text += random.choice(["", "\n", "\r\n", " /* ;'\n#1=A(); */\n", "\nENDSEC;\nDATA;"]).unwrap();
                let filling = random.choice(["1.,", "'a;\n',", "\n(#1),", "/*;*/"]).unwrap();
                let body = format!("A({})", filling.repeat(random.usize(..20).pow(2) / 2));
                expected.push((id, 1 + text.matches('\n').count(), body.clone()));
                text += &format!("#{id} = {body};");
            }
            text += "END-ISO-10303-21;";
            let index = Index::new(text.as_bytes(), &[]).unwrap();
            for id in 0..152 {
                let read =
                    |own: Place| (own.id, own.line as usize, text[own.start as usize..own.end as usize].to_owned());
                let found = index.find(text.as_bytes(), id).map(|place| place.map(read));
                match Vec::from_iter(expected.iter().filter(|record| record.0 == id))[..] {
                    [_, _, ..] => assert!(found.unwrap_err().to_string().contains("two records")),
                    ref own => assert_eq!(found.unwrap().as_ref(), own.first().copied()),
                }
            }
        }
    }
}

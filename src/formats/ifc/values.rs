//! The arguments of one record, read where they stand. Their positions count from 0.

use encoding_rs::Encoding;
use memchr::{memchr, memmem};

use super::strings;
use crate::error::{Error, Result};
use crate::formats::source::{Quoted, number};
use crate::memory;

/// After any white space and comments.
#[inline]
pub(super) fn skip_blanks(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii_start();
        let Some(comment) = text.strip_prefix(b"/*") else { return text };
        text = memmem::find(comment, b"*/").map_or(&[], |end| &comment[end + 2..]);
    }
}

#[inline]
pub(super) fn id(digits: &[u8]) -> Option<u64> {
    let is_number = (1..20).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
    is_number.then(|| digits.iter().fold(0, |id, digit| 10 * id + u64::from(digit - b'0')))
}

/// The text of one argument or item, with no blanks around it. One past the last is empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Value<'a>(&'a [u8]);

impl<'a> Value<'a> {
    /// The name that the text starts with.
    #[inline]
    pub fn keyword(text: &[u8]) -> &[u8] {
        &text[..text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count()]
    }

    pub fn is_missing(self) -> bool {
        matches!(self.0, b"" | b"$" | b"*")
    }

    /// What stands in the brackets of a list, a record or a typed value.
    pub fn items(self) -> Option<impl Iterator<Item = Self>> {
        let mut rest = Some(skip_blanks(&self.0[Self::keyword(self.0).len()..]).strip_prefix(b"(")?);
        Some(std::iter::from_fn(move || {
            let text = skip_blanks(rest.take()?);
            let (mut at, mut end, mut depth) = (0, 0, 0_usize);
            while let Some(&byte) = text.get(at) {
                match byte {
                    b',' | b')' if depth == 0 => {
                        rest = (byte == b',').then(|| &text[at + 1..]);
                        return (end > 0 || byte == b',').then(|| Self(&text[..end]));
                    }
                    b'(' => depth += 1,
                    b')' => depth -= 1,
                    b'\'' => at += 1 + memchr(b'\'', &text[at + 1..])?,
                    _ => {}
                }
                end = at + 1;
                at = text.len() - skip_blanks(&text[end..]).len();
            }
            None
        }))
    }

    /// Without a type around it, as in `IFCLENGTHMEASURE(1.)`.
    fn plain(self) -> Self {
        let is_typed = self.0.first().is_some_and(u8::is_ascii_alphabetic);
        is_typed.then(|| self.items()?.next()).flatten().unwrap_or(self)
    }

    pub fn number(self) -> Option<f64> {
        number(str::from_utf8(self.plain().0).ok()?)
    }

    pub fn reference(self) -> Option<u64> {
        id(self.0.strip_prefix(b"#")?)
    }

    /// The name of an enumeration's value, in capitals, or "".
    pub fn word(self) -> String {
        let name = self.plain().0.strip_prefix(b".").and_then(|rest| rest.strip_suffix(b".")).unwrap_or_default();
        shown(name).to_ascii_uppercase()
    }

    /// Whether it is this string, which needs no escapes.
    pub fn says(self, text: &str) -> bool {
        self.quoted() == Some(text.as_bytes())
    }

    fn quoted(self) -> Option<&'a [u8]> {
        self.plain().0.strip_prefix(b"'")?.strip_suffix(b"'")
    }
}

/// Enough of a text for a message.
fn shown(text: &[u8]) -> String {
    String::from_utf8_lossy(&text[..text.len().min(64)]).into_owned()
}

#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub id: u64,
    pub line: usize,
    /// From its type's name on.
    pub text: &'a [u8],
    pub encoding: &'static Encoding,
}

impl<'a> Record<'a> {
    pub fn is(self, name: &str) -> bool {
        Value::keyword(self.text).eq_ignore_ascii_case(name.as_bytes())
    }

    /// Of its type, in capitals.
    pub fn name(self) -> String {
        shown(Value::keyword(self.text)).to_ascii_uppercase()
    }

    pub fn argument(self, index: usize) -> Value<'a> {
        Value(self.text).items().and_then(|mut items| items.nth(index)).unwrap_or_default()
    }

    /// An argument as `read` gives it, or an error that says what it must be.
    pub fn expect<T>(self, index: usize, what: &str, read: impl FnOnce(Value<'a>) -> Option<T>) -> Result<T> {
        let value = self.argument(index);
        read(value).ok_or_else(|| {
            let (line, name, text) = (self.line, self.name(), shown(value.0));
            Error::Format(format!(
                "line {line}: argument {} of {name} is {}, but must be {what}",
                index + 1,
                Quoted(&text)
            ))
        })
    }

    pub fn number(self, index: usize) -> Result<f64> {
        self.expect(index, "a finite number", Value::number)
    }

    pub fn number_or(self, index: usize, default: f64) -> Result<f64> {
        if self.argument(index).is_missing() { Ok(default) } else { self.number(index) }
    }

    /// The two or three numbers that a point or a direction lists. A missing third is 0.
    pub fn coordinates(self) -> Result<[f64; 3]> {
        self.expect(0, "a list of two or three finite numbers", |list| {
            let mut numbers = list.items()?.map(Value::number);
            Some([numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0.0))?])
        })
    }

    pub fn references(self, index: usize) -> Result<Vec<u64>> {
        let what = "a list of references";
        memory::try_collect(
            self.expect(index, what, Value::items)?
                .map(|item| item.reference().map_or_else(|| self.expect(index, what, |_| None), Ok)),
        )
    }

    /// A string, or "" for anything else.
    pub fn string(self, index: usize) -> Result<String> {
        strings::unescaped(self.argument(index).quoted().unwrap_or_default(), self.encoding)
    }
}

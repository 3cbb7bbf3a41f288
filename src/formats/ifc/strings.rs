//! The escapes of a STEP string.

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::error::Result;
use crate::formats::encoding::decoded;
use crate::memory;

/// What stands between the quotes, as text. Bytes past ASCII are against the standard, but common, and are in
/// `encoding`. A backslash that starts no escape stays.
pub(super) fn unescaped(bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    let (source, mut text, mut page) = (decoded(encoding, bytes)?, String::new(), WINDOWS_1252);
    // No escape is shorter than its character.
    memory::reserve_text(&mut text, source.len())?;
    let mut rest = &source[..];
    while let Some(first) = rest.chars().next() {
        let hex = |from: usize, count: usize| {
            rest.get(from..from + count)
                .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
                .and_then(|digits| u32::from_str_radix(digits, 16).ok())
        };
        let used = match *rest.as_bytes() {
            [b'\\', b'X', b'\\', ..] if hex(3, 2).is_some() => {
                text.extend(hex(3, 2).and_then(char::from_u32));
                5
            }
            [b'\\', b'X', size @ (b'2' | b'4'), b'\\', ..] => {
                let width = if size == b'2' { 4 } else { 8 };
                let units = (0..).map_while(|i| hex(4 + width * i, width));
                match size {
                    b'2' => text.extend(
                        char::decode_utf16(units.clone().map(|unit| unit as u16))
                            .map(|found| found.unwrap_or(char::REPLACEMENT_CHARACTER)),
                    ),
                    _ => text
                        .extend(units.clone().map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER))),
                }
                let end = 4 + width * units.count();
                end + if rest[end..].starts_with("\\X0\\") { 4 } else { 0 }
            }
            [b'\\', b'S', b'\\', low @ 0x20..0x7f, ..] => {
                text.push_str(&page.decode_without_bom_handling(&[low + 0x80]).0);
                4 + usize::from(rest[3..].starts_with("''"))
            }
            [b'\\', b'P', part @ b'A'..=b'I', b'\\', ..] => {
                page = Encoding::for_label(format!("iso-8859-{}", part - b'A' + 1).as_bytes()).unwrap_or(page);
                4
            }
            [b'\\', b'\\', ..] | [b'\'', b'\'', ..] => {
                text.push(first);
                2
            }
            // A string may be broken over lines, which are no part of it.
            [b'\r' | b'\n', ..] => 1,
            _ => {
                text.push(first);
                first.len_utf8()
            }
        };
        rest = &rest[used..];
    }
    Ok(text)
}

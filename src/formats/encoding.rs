//! Which encoding a file has, and its text.

use encoding_rs::{CoderResult, Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::source::{Quoted, malformed};
use crate::error::Result;
use crate::memory;
use crate::space::notes::{Notes, note};

/// An XML declaration ends within this many bytes.
const DECLARATION: usize = 256;

/// The encoding, and the bytes after any byte-order mark. Editors that save a file anew leave its declaration alone, so
/// the bytes overrule that where they contradict it.
pub(super) fn detect<'a>(bytes: &'a [u8], notes: &mut Notes) -> Result<(&'static Encoding, &'a [u8])> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => malformed!(1, "the file is in UTF-32; save it as UTF-8"),
        [b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, ..] => malformed!(1, "the file is a compressed archive; unpack it first"),
        [1..0x80, 0, ..] => return Ok((UTF_16LE, bytes)),
        [0, 1..0x80, ..] => return Ok((UTF_16BE, bytes)),
        _ => {}
    }
    if let Some((encoding, length)) = Encoding::for_bom(bytes) {
        return Ok((encoding, &bytes[length..]));
    }
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION)]);
    let label = declared(&start).unwrap_or("utf-8");
    let stated =
        Encoding::for_label_no_replacement(label.replace("latin-", "latin").as_bytes()).map(Encoding::output_encoding);
    let ascii = Encoding::ascii_valid_up_to(bytes);
    let is_utf8 = Encoding::utf8_valid_up_to(&bytes[ascii..]) == bytes.len() - ascii;
    let encoding = match stated {
        Some(stated) if ascii == bytes.len() && !stated.is_ascii_compatible() => stated,
        _ if ascii == bytes.len() => UTF_8,
        Some(stated) if is_utf8 == (stated == UTF_8) => stated,
        Some(stated) if is_utf8 && is_utf8_by_chance(stated, &bytes[ascii..]) => {
            note!(notes, "the file's names were read as {}, as it declares, though they could be UTF-8", Quoted(label));
            stated
        }
        None if !is_utf8 => malformed!(1, "the encoding {} is unknown; save the file as UTF-8", Quoted(label)),
        _ => {
            let found = if is_utf8 { UTF_8 } else { WINDOWS_1252 };
            note!(notes, "the file's text is not {}, so its names were read as {}", Quoted(label), found.name());
            found
        }
    };
    Ok((encoding, bytes))
}

/// A few letters in the `stated` encoding can be valid UTF-8 too. They then spell what no name in that file would.
fn is_utf8_by_chance(stated: &'static Encoding, bytes: &[u8]) -> bool {
    let mut before = ' ';
    let is_likely = |character: char| {
        let is_in_word = !std::mem::replace(&mut before, character).is_ascii() && !character.is_ascii();
        match u32::from(character) {
            // The encodings with several bytes are for Chinese, Japanese and Korean.
            code if !stated.is_single_byte() => matches!(code, 0x3000..=0x9fff | 0xac00..=0xd7af | 0xff00..),
            // Common Latin, Greek and Cyrillic, and what takes three bytes, which seldom meet by chance.
            0xa0..=0x17f | 0x218..=0x21b | 0x391..=0x3c9 | 0x410..=0x44f | 0x800.. => true,
            _ => is_in_word,
        }
    };
    !str::from_utf8(bytes).unwrap_or_default().chars().any(is_likely) && is_valid(stated, bytes)
}

fn is_valid(encoding: &'static Encoding, mut bytes: &[u8]) -> bool {
    let (mut decoder, mut dropped) = (encoding.new_decoder_without_bom_handling(), [0; 1024]);
    loop {
        match decoder.decode_to_utf8_without_replacement(bytes, &mut dropped, true) {
            (DecoderResult::OutputFull, read, _) => bytes = &bytes[read..],
            (result, ..) => return result == DecoderResult::InputEmpty,
        }
    }
}

fn declared(start: &str) -> Option<&str> {
    let declaration = start.trim_start().strip_prefix("<?xml")?.split('>').next()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

/// Decodes about `count` more bytes of text from the start of `bytes`, and adds them to `text`.
pub(super) fn decode_more(decoder: &mut Decoder, bytes: &mut &[u8], count: usize, text: &mut String) -> Result<()> {
    let (taken, is_last) = (count.min(bytes.len()), count >= bytes.len());
    let mut chunk = &bytes[..taken];
    *bytes = &bytes[taken..];
    loop {
        // Room for one character at least.
        memory::reserve_text(text, chunk.len() + 4)?;
        let (result, read, _) = decoder.decode_to_string(chunk, text, is_last);
        if result == CoderResult::InputEmpty {
            return Ok(());
        }
        chunk = &chunk[read..];
    }
}

pub(super) fn decoded(encoding: &'static Encoding, mut bytes: &[u8]) -> Result<String> {
    let mut text = String::new();
    decode_more(&mut encoding.new_decoder_without_bom_handling(), &mut bytes, usize::MAX, &mut text).map(|()| text)
}

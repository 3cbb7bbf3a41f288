//! The message of each thread's last failure.

use std::cell::Cell;
use std::fmt::{Display, Write};

use libc::c_char;

/// Longer messages are cut. The last byte is always the terminator.
const MESSAGE_SIZE: usize = 512;

// Constant and without a destructor, or it would pin the library in memory after `dlclose`.
thread_local! {
    static LAST_ERROR: Cell<[u8; MESSAGE_SIZE]> = const { Cell::new([0; MESSAGE_SIZE]) };
}

/// One line of ASCII, formatted without allocating.
struct Message {
    bytes: [u8; MESSAGE_SIZE],
    length: usize,
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        for character in text.chars().take(MESSAGE_SIZE - 1 - self.length) {
            self.bytes[self.length] = if character.is_ascii_graphic() { character as u8 } else { b' ' };
            self.length += 1;
        }
        Ok(())
    }
}

pub(super) fn set_last_error(text: impl Display) {
    let mut message = Message { bytes: [0; MESSAGE_SIZE], length: 0 };
    // Writing to a `Message` cannot fail.
    let _ = write!(message, "{text}");
    LAST_ERROR.set(message.bytes);
}

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with(|message| message.as_ptr().cast_const().cast())
}

//! A frame on its way out. Unlike the protocol crate's, it may hold any bytes, as `raw` needs.

use std::fmt;

use segctl_protocol::Command;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub write: Vec<u8>,
    /// How many bytes to read after writing.
    pub read: usize,
}

impl Frame {
    /// Keeps the bits read in one frame within the smallest reply FIFO.
    pub const MAX_BYTES: usize = 48;

    pub fn all_of(command: &Command) -> Vec<Self> {
        command
            .frames()
            .iter()
            .map(|frame| Self { write: frame.bytes().to_vec(), read: frame.reply_len() })
            .collect()
    }

    /// The bytes as the chip would see them, with zeros for the reply.
    pub fn padded(&self) -> Vec<u8> {
        let mut bytes = self.write.clone();
        bytes.resize(self.write.len() + self.read, 0);
        bytes
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Hex(&self.write).fmt(f)?;
        (0..self.read).try_for_each(|_| f.write_str(" ??"))
    }
}

/// Bytes as upper-case hex, a space apart.
pub struct Hex<'a>(pub &'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DIGITS: &[u8; 16] = b"0123456789ABCDEF";
        let mut text = String::with_capacity(3 * self.0.len());
        for byte in self.0 {
            text.extend(
                [b' ', DIGITS[usize::from(byte >> 4)], DIGITS[usize::from(byte & 15)]].map(char::from),
            );
        }
        f.write_str(text.trim_start())
    }
}

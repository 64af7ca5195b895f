//! Streaming readers for everything that `decode` takes, told apart by content.

mod annotations;
mod channels;
mod csv;
mod detect;
mod hex;
mod resolution;
mod sampler;
mod sigrok;
mod table;
mod vcd;

use std::io::{self, Read, Seek};

pub use channels::ChannelNames;
pub use hex::Run;
use segctl_protocol::Chip;

use crate::bus::{Lines, Picos, Received};
use crate::text::{Lexer, LineReader};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether the bus has STB; `None` to go by the channels found.
    pub strobe: Option<bool>,
    pub channels: ChannelNames,
    /// Overrides what the file says, in hertz.
    pub sample_rate: Option<u64>,
    /// Which analyser's rows to take from a table.
    pub analyser: Option<String>,
}

/// What is known about a capture's signals before their first change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signals {
    /// The sample period; `None` if the times are mere row numbers.
    pub resolution: Option<Picos>,
    pub has_strobe: bool,
}

/// Takes a capture at whichever level its format gives it.
pub trait Sink {
    fn signals(&mut self, signals: Signals);
    fn lines(&mut self, time: Picos, lines: Lines) -> anyhow::Result<()>;
    /// A frame from another decoder. An I2C decoder has taken its bits MSB first, whatever the chip meant.
    fn frame(&mut self, frame: &Received, from_i2c: bool) -> anyhow::Result<()>;
    fn run(&mut self, run: &Run) -> anyhow::Result<()>;
}

/// Reads a file. On an error, `sink` has had everything before it.
pub fn read_file(mut file: impl Read + Seek, options: &Options, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let mut start = Vec::new();
    file.by_ref().take(ZIP_MAGIC.len() as u64).read_to_end(&mut start)?;
    file.rewind()?;
    if start == ZIP_MAGIC {
        sigrok::read(file, options, sink)
    } else {
        detect::read(&mut LineReader::new(file), options, sink)
    }
}

/// Reads text that was given as arguments, all of which is checked before any is passed on.
pub fn read_text(text: &str, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let lines = &mut LineReader::new(text.as_bytes());
    if annotations::starts(text) {
        return annotations::read(lines, sink);
    }
    Lexer::default().text(text, |_| Ok(()))?;
    hex::read(lines, sink)
}

/// Reads a pipe, passing each line on as it comes.
pub fn read_stream(stream: impl Read, options: &Options, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let mut stream = io::BufReader::with_capacity(1 << 16, stream);
    if io::BufRead::fill_buf(&mut stream)?.starts_with(ZIP_MAGIC) {
        // A zip's index is at its end.
        let mut spool = tempfile::tempfile()?;
        io::copy(&mut stream, &mut spool)?;
        return sigrok::read(spool, options, sink);
    }
    detect::read(&mut LineReader::new(stream), options, sink)
}

/// The first byte of an I2C frame. Analysers show its address with 7 bits or with all 8.
fn i2c_first_byte(address: u8, read: bool) -> u8 {
    let is_whole =
        Chip::all().iter().any(|chip| chip.i2c_address(address).is_some()) && (address & 1 == 1) == read;
    if is_whole || address > 0x7F { address } else { address << 1 | u8::from(read) }
}

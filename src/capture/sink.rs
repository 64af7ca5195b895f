//! What a reader hands on, and to whom.

use std::collections::BTreeSet;

use super::text::{Form, Radix};
use crate::bus::{Lines, Picos, Received};
use crate::text::Lookalike;

/// What is known about a capture's signals before their first change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signals {
    /// The sample period; `None` if the times are mere row numbers.
    pub resolution: Option<Picos>,
    /// The file gives the rate, or the user has; otherwise `resolution` is inferred.
    pub is_stated: bool,
    pub has_strobe: bool,
}

/// Takes a capture at whichever level its format gives it.
pub trait Sink {
    fn signals(&mut self, signals: Signals);
    /// The lines as they stand from each time on.
    fn changes(&mut self, changes: &[(Picos, Lines)]) -> anyhow::Result<()>;
    /// A frame from another decoder. An I2C decoder has taken its bits MSB first, whatever the chip meant.
    fn frame(&mut self, frame: &Received, from_i2c: bool) -> anyhow::Result<()>;
    fn run(&mut self, run: &Run) -> anyhow::Result<()>;
    fn aside(&mut self, aside: Aside);
    /// What `runs` would come to by themselves, so that one way to read some text can be weighed against another.
    fn score(&self, runs: &[Run]) -> Score;
}

/// Bytes up to a frame end that the text marks. They may still be several frames.
#[derive(Clone, Debug, Default)]
pub struct Run {
    /// `None` is `??`.
    pub bytes: Vec<Option<u8>>,
    /// In place of the bytes: one whole frame, in wire order.
    pub bits: Vec<bool>,
    /// When each byte was logged; empty if the text does not say.
    pub times: Vec<Option<Picos>>,
    /// The bytes that the text says had no ACK.
    pub nacks: BTreeSet<usize>,
    /// Where an array went on to a new line.
    pub wraps: Vec<usize>,
    /// The text marks other frame ends too, so its author probably marked them all.
    pub marked: bool,
    /// Its lines break anywhere, so no reading of it is the usual one.
    pub is_stream: bool,
    /// No end has been reached; the next run goes on from this one.
    pub is_open: bool,
    /// It starts with a 7-bit I2C address.
    pub has_short_address: bool,
    /// The text says that it is a read.
    pub is_read: bool,
    pub has_start_mark: bool,
    /// It was overheard on a bus, which other devices may share.
    pub is_overheard: bool,
}

/// How much sense some frames make.
#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    pub frames: u64,
    pub bad: u64,
    /// Good frames that hold data, which hardly happens by chance.
    pub telling: u64,
    /// Frames that read the keys or the SW inputs.
    pub reads: u64,
}

impl Score {
    /// In thousandths; no frames at all count as all bad.
    pub fn bad_share(self) -> u64 {
        (1000 * self.bad).checked_div(self.frames).unwrap_or(1000)
    }
}

/// Something about how the input was read, which goes with the next frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aside {
    Lookalike(Lookalike),
    LooksDecimal,
    /// It was read as plain hex, which has no errors, but every line has this form too.
    MayBe(Form),
    ReadAs(Form, Radix),
    /// This line of a log held numbers, but is unlike the lines that hold the bytes.
    PassedOver(u64),
    /// Each transfer was printed for MISO and for MOSI.
    BothLines,
    /// Worth saying only if the traffic then makes no sense.
    Guessed(Guess),
}

/// A choice that a reader made, and that an option can make otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    Channels,
    Threshold,
}

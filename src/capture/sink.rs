//! What a reader hands on, and to whom.

use crate::bus::{Lines, Picos, Received};
use crate::text::Lookalike;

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

/// Bytes up to a frame end that the text marks. They may still be several frames.
#[derive(Clone, Debug, Default)]
pub struct Run {
    /// `None` is `??`.
    pub bytes: Vec<Option<u8>>,
    /// Where an array went on to a new line.
    pub wraps: Vec<usize>,
    /// The text marks other frame ends too, so its author probably marked them all.
    pub marked: bool,
    pub lookalikes: Vec<Lookalike>,
}

impl Run {
    pub(super) fn flush(&mut self, sink: &mut dyn Sink) -> anyhow::Result<()> {
        if !self.bytes.is_empty() {
            sink.run(self)?;
            self.marked = true;
            self.lookalikes.clear();
        }
        self.bytes.clear();
        self.wraps.clear();
        Ok(())
    }
}

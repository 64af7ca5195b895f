//! Frames from any source through the chip model, with everything that is wrong with them.
//! Uses `capture`, `session` and below.

mod changes;
mod fit;
mod model;
mod remark;
mod split;

pub use changes::{Change, Changes};
pub use fit::{Fit, Fitting};
pub use model::{Decoded, Model};
pub use remark::{Entry, Place, Remark, Tally};
use segctl_protocol::Chip;

use crate::bus::{Lines, Picos, Received, Receiver};
use crate::capture::{Run, Signals, Sink};

/// The mirror model only has to show which bit order makes sense, so it stops after this many frames.
const MIRRORED_FRAMES: u64 = 1000;

/// Decodes for one chip, and tries the other bit order on the side.
pub struct Decoder<F> {
    pub model: Model,
    mirror: Model,
    receiver: Receiver,
    pub signals: Option<Signals>,
    output: F,
}

impl<F: FnMut(&Decoded<'_>) -> anyhow::Result<()>> Decoder<F> {
    pub fn new(chip: &'static Chip, reverse_bits: bool, output: F) -> Self {
        let (model, mirror) = (Model::new(chip, reverse_bits), Model::new(chip, !reverse_bits));
        Self { model, mirror, receiver: Receiver::new(chip, 0), signals: None, output }
    }

    /// Takes a frame that the capture ended in, and returns what can be said only of the capture as a whole.
    pub fn finish(&mut self) -> anyhow::Result<Vec<Entry>> {
        let mut last = None;
        self.receiver.finish(&mut |frame| last = Some(frame.clone()));
        last.map_or(Ok(()), |frame| self.off_the_wire(frame))?;
        let known = self.model.tally.entries().len();
        let remarks = [
            (self.mirror_fits_better(), Remark::BitReversed),
            (self.receiver.missed_most_clocks(), Remark::StrayClocks),
        ];
        for (_, remark) in remarks.into_iter().filter(|(applies, _)| *applies) {
            self.model.tally.count(remark, Place { frame: 1, time: None });
        }
        Ok(self.model.tally.entries()[known..].to_vec())
    }

    fn mirror_fits_better(&self) -> bool {
        let share = |model: &Model| model.bad_frames as f64 / model.frames.max(1) as f64;
        self.model.bad_frames > 0
            && self.mirror.telling_frames > 0
            && 5.0 * share(&self.mirror) < share(&self.model)
    }

    fn off_the_wire(&mut self, mut frame: Received) -> anyhow::Result<()> {
        frame.start =
            frame.start.filter(|_| self.signals.is_some_and(|signals| signals.resolution.is_some()));
        self.frame(&frame, false)
    }
}

impl<F: FnMut(&Decoded<'_>) -> anyhow::Result<()>> Sink for Decoder<F> {
    fn signals(&mut self, signals: Signals) {
        self.receiver = Receiver::new(self.model.state.chip(), signals.resolution.unwrap_or(Picos::MAX));
        self.signals = Some(signals);
    }

    fn lines(&mut self, time: Picos, lines: Lines) -> anyhow::Result<()> {
        let mut ended = None;
        self.receiver.feed(time, lines, &mut |frame| ended = Some(frame.clone()));
        ended.map_or(Ok(()), |frame| self.off_the_wire(frame))
    }

    fn frame(&mut self, frame: &Received, from_i2c: bool) -> anyhow::Result<()> {
        if self.mirror.frames < MIRRORED_FRAMES {
            self.mirror.frame(frame, from_i2c, &mut |_| Ok(()))?;
        }
        self.model.frame(frame, from_i2c, &mut self.output)
    }

    fn run(&mut self, run: &Run) -> anyhow::Result<()> {
        if self.mirror.frames < MIRRORED_FRAMES {
            self.mirror.run(run, &mut |_| Ok(()))?;
        }
        self.model.run(run, &mut self.output)
    }
}

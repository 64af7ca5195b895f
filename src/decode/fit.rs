//! Which chips the traffic could be meant for.

use segctl_protocol::{Chip, Level};

use super::{Decoded, Decoder, Remark};
use crate::bus::{Lines, Picos, Received};
use crate::capture::{Run, Signals, Sink};

type Silent = Decoder<fn(&Decoded<'_>) -> anyhow::Result<()>>;

pub struct Fit {
    pub chip: &'static Chip,
    pub frames: u64,
    pub bad_frames: u64,
    /// The first thing that this chip would not accept.
    pub objection: Option<Remark>,
    pub fits_reversed: bool,
    /// The frames are too little of the traffic to go by.
    pub has_stray_clocks: bool,
}

impl Fit {
    pub fn fits(&self) -> bool {
        self.frames > 0 && self.bad_frames == 0 && !self.has_stray_clocks
    }
}

/// Decodes for every chip at once.
pub struct Fitting(Vec<Silent>);

impl Fitting {
    pub fn new(reverse_bits: bool) -> Self {
        Self(Chip::all().iter().map(|chip| Silent::new(chip, reverse_bits, |_| Ok(()))).collect())
    }

    /// The best first.
    pub fn finish(self) -> anyhow::Result<Vec<Fit>> {
        let mut fits = Vec::new();
        for mut decoder in self.0 {
            let overall = decoder.finish()?;
            let says = |remark: Remark| overall.iter().any(|entry| entry.remark == remark);
            let model = decoder.model;
            let mut remarks = model.tally.entries().iter().map(|entry| entry.remark);
            let objection =
                remarks.find(|remark| remark.level() == Level::Error && !matches!(remark, Remark::Timing(_)));
            let fit = Fit {
                chip: model.state.chip(),
                frames: model.frames,
                bad_frames: model.bad_frames,
                objection,
                fits_reversed: says(Remark::BitReversed),
                has_stray_clocks: says(Remark::StrayClocks),
            };
            fits.push((
                (
                    fit.frames == 0,
                    1000 * fit.bad_frames / fit.frames.max(1),
                    model.tally.total(Level::Warning),
                ),
                fit,
            ));
        }
        fits.sort_by_key(|(rank, _)| *rank);
        Ok(fits.into_iter().map(|(_, fit)| fit).collect())
    }
}

impl Sink for Fitting {
    /// A three-wire chip needs STB. A two-wire one stays in, since a capture may have an idle channel of that name.
    fn signals(&mut self, signals: Signals) {
        self.0.retain(|decoder| signals.has_strobe || !decoder.model.state.chip().bus().strobe);
        self.0.iter_mut().for_each(|decoder| decoder.signals(signals));
    }

    fn lines(&mut self, time: Picos, lines: Lines) -> anyhow::Result<()> {
        // STB falling shows that the bus is a three-wire one after all.
        if !lines.strobe && self.0.iter().any(|decoder| decoder.model.state.chip().bus().strobe) {
            self.0.retain(|decoder| decoder.model.state.chip().bus().strobe);
        }
        self.0.iter_mut().try_for_each(|decoder| decoder.lines(time, lines))
    }

    fn frame(&mut self, frame: &Received, from_i2c: bool) -> anyhow::Result<()> {
        self.0.retain(|decoder| !from_i2c || decoder.model.state.chip().bus().acks);
        self.0.iter_mut().try_for_each(|decoder| decoder.frame(frame, from_i2c))
    }

    fn run(&mut self, run: &Run) -> anyhow::Result<()> {
        self.0.iter_mut().try_for_each(|decoder| decoder.run(run))
    }
}

//! Frames from any source through the chip model, with everything that is wrong with them.

mod changes;
mod fit;
mod remark;
mod split;

pub use changes::{Change, Changes};
pub use fit::{Fit, Fitting};
pub use remark::{Entry, Place, Remark, Tally};
use segctl_protocol::{Chip, Finding, Level, Meaning, Opcode, State};

use crate::bus::{Cut, Lines, Picos, Received, Receiver};
use crate::capture::{Run, Signals, Sink};

/// One frame, once the model has taken it.
pub struct Decoded<'a> {
    pub place: Place,
    pub bytes: &'a [u8],
    /// How many `??` follow the bytes.
    pub unread: usize,
    pub meaning: Meaning<'a>,
    /// An end of the capture fell inside it.
    pub cut: Option<Cut>,
    pub state: &'a State,
    /// What has not been said before.
    pub news: &'a [Entry],
}

pub type Output<'a> = &'a mut dyn FnMut(&Decoded<'_>) -> anyhow::Result<()>;

/// The chip model with its findings.
pub struct Model {
    pub state: State,
    pub tally: Tally,
    pub frames: u64,
    /// Frames whose bytes break the datasheet, whatever their timing.
    pub bad_frames: u64,
    /// Frames that wrote data or read a reply, which hardly happens by chance.
    pub telling_frames: u64,
    reverse_bits: bool,
}

impl Model {
    fn new(chip: &'static Chip, reverse_bits: bool) -> Self {
        Self {
            state: State::new(chip),
            tally: Tally::default(),
            frames: 0,
            bad_frames: 0,
            telling_frames: 0,
            reverse_bits,
        }
    }

    fn frame(&mut self, frame: &Received, from_i2c: bool, output: Output<'_>) -> anyhow::Result<()> {
        let reverse = self.reverse_bits != (from_i2c && self.state.chip().bus().lsb_first);
        let reversed =
            reverse.then(|| frame.bytes.iter().map(|byte| byte.reverse_bits()).collect::<Vec<u8>>());
        let bytes = reversed.as_ref().unwrap_or(&frame.bytes);
        let mut remarks: Vec<Remark> = frame.violations.iter().copied().map(Remark::Timing).collect();
        match frame.cut {
            Some(cut) => remarks.push(Remark::Cut(cut)),
            None => remarks.extend((frame.stray_bits > 0).then_some(Remark::PartialByte(frame.stray_bits))),
        }
        // After a command of some other chip, nobody knows which side should acknowledge.
        let is_ours = bytes.first().is_some_and(|first| self.state.chip().opcode(*first) != Opcode::Unknown);
        remarks.extend(
            frame
                .nacked
                .filter(|index| is_ours || *index == 0)
                .and_then(|index| Some(Remark::Nack { index, byte: *bytes.get(index)? })),
        );
        self.take(frame.start, bytes, 0, frame.cut, remarks, output)
    }

    fn run(&mut self, run: &Run, output: Output<'_>) -> anyhow::Result<()> {
        let turn = |byte: u8| if self.reverse_bits { byte.reverse_bits() } else { byte };
        let all: Vec<Option<u8>> = run.bytes.iter().map(|byte| byte.map(turn)).collect();
        let mut start = 0;
        while start < all.len() {
            let (end, doubt) = split::frame_end(&self.state, &all, start, run);
            let bytes: Vec<u8> = all[start..end].iter().flatten().copied().collect();
            self.take(None, &bytes, end - start - bytes.len(), None, doubt.into_iter().collect(), output)?;
            start = end;
        }
        Ok(())
    }

    fn take(
        &mut self,
        time: Option<Picos>,
        bytes: &[u8],
        unread: usize,
        cut: Option<Cut>,
        mut remarks: Vec<Remark>,
        output: Output<'_>,
    ) -> anyhow::Result<()> {
        let chip = self.state.chip();
        // Zeros stand in for an unseen reply, so that its length is still checked.
        let is_blind_read = unread > 0 && bytes.first().is_some_and(|first| chip.reply_len(*first) > 0);
        let padded = is_blind_read.then(|| [bytes, &vec![0; unread]].concat());
        // Without its start, a frame's first byte is not its command.
        let heard = if cut == Some(Cut::Start) { &[] } else { padded.as_deref().unwrap_or(bytes) };
        let meaning = self.state.receive(heard, |finding| match finding {
            Finding::ImpossibleReply(_) if is_blind_read => {}
            Finding::ShortFrame(_) if cut.is_some() => {}
            finding => remarks.push(Remark::Chip(finding)),
        });
        let meaning = match meaning {
            Meaning::ReadKeys(_) => Meaning::ReadKeys(&bytes[1..]),
            Meaning::ReadSwitches(_) => Meaning::ReadSwitches(&bytes[1..]),
            other => other,
        };
        self.frames += 1;
        let is_bad = remarks
            .iter()
            .any(|remark| remark.level() == Level::Error && !matches!(remark, Remark::Timing(_)));
        self.bad_frames += u64::from(is_bad);
        self.telling_frames += u64::from(!is_bad && heard.len() > 1);
        let place = Place { frame: self.frames, time };
        let known = self.tally.entries().len();
        remarks.into_iter().for_each(|remark| self.tally.count(remark, place));
        output(&Decoded {
            place,
            bytes,
            unread,
            meaning,
            cut,
            state: &self.state,
            news: &self.tally.entries()[known..],
        })
    }
}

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

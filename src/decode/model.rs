//! The chip model, fed with frames from any source.

use segctl_protocol::{Chip, Finding, Level, Meaning, Opcode, State};

use super::{Entry, Place, Remark, Tally, split};
use crate::bus::{Cut, Picos, Received};
use crate::capture::Run;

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

type Output<'a> = &'a mut dyn FnMut(&Decoded<'_>) -> anyhow::Result<()>;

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
    pub(super) fn new(chip: &'static Chip, reverse_bits: bool) -> Self {
        Self {
            state: State::new(chip),
            tally: Tally::default(),
            frames: 0,
            bad_frames: 0,
            telling_frames: 0,
            reverse_bits,
        }
    }

    pub(super) fn frame(
        &mut self,
        frame: &Received,
        from_i2c: bool,
        output: Output<'_>,
    ) -> anyhow::Result<()> {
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

    pub(super) fn run(&mut self, run: &Run, output: Output<'_>) -> anyhow::Result<()> {
        let turn = |byte: u8| if self.reverse_bits { byte.reverse_bits() } else { byte };
        let all: Vec<Option<u8>> = run.bytes.iter().map(|byte| byte.map(turn)).collect();
        let mut start = 0;
        while start < all.len() {
            let (end, doubt) = split::frame_end(&self.state, &all, start, run);
            let bytes: Vec<u8> = all[start..end].iter().flatten().copied().collect();
            let mut remarks: Vec<Remark> = doubt.into_iter().collect();
            if start == 0 {
                remarks.extend(run.lookalikes.iter().copied().map(Remark::Lookalike));
            }
            self.take(None, &bytes, end - start - bytes.len(), None, remarks, output)?;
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

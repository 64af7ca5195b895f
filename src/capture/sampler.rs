//! What the readers of raw signals share: picking the channels and settling the sample period.

use anyhow::{bail, ensure};

use super::channels::Survey;
use super::{Options, Signals, Sink, resolution};
use crate::bus::{Line, Lines, Picos};

pub const MOST_CHANNELS: usize = 4096;
const PICOS_PER_SECOND: u64 = 1_000_000_000_000;
/// How many changes are held back to find the sample period.
const LOOKAHEAD: usize = 4096;
const SURVEYED_CHANGES: u64 = 200_000;

/// What a file says about its time axis.
#[derive(Clone, Copy, Debug)]
pub enum Timebase {
    Rate(u64),
    /// Real times, at a rate that is not given.
    Stamped,
    /// Only the order of the rows.
    Unknown,
}

/// Turns sample numbers into times. Without a rate they are only an order.
#[derive(Clone, Copy)]
pub struct SampleClock {
    /// The period's whole picoseconds, and its fraction in 2^-64ths: no division is needed for each edge.
    period: (u64, u64),
}

impl SampleClock {
    pub fn new(rate: Option<u64>) -> Self {
        let period = (u128::from(PICOS_PER_SECOND) << 64) / u128::from(rate.unwrap_or(PICOS_PER_SECOND));
        Self { period: ((period >> 64) as u64, period as u64) }
    }

    pub fn time(self, index: u64) -> Picos {
        let fraction = (u128::from(index) * u128::from(self.period.1)) >> 64;
        index.saturating_mul(self.period.0).saturating_add(fraction as u64).try_into().unwrap_or(Picos::MAX)
    }
}

pub struct Sampler<'a> {
    sink: &'a mut dyn Sink,
    /// Bit n of the levels given to `push` is channel `wanted[n]`.
    pub wanted: Vec<usize>,
    /// Set when lines have no channel: the capture is then read only for advice.
    survey: Option<(Survey, Vec<Line>, Option<bool>)>,
    held_back: Option<Vec<(Picos, Lines)>>,
    last: Option<(Picos, u64)>,
}

impl<'a> Sampler<'a> {
    /// Runs `read`, and then passes on what is held back, even after an error.
    pub fn drive(
        names: &[String],
        timebase: Timebase,
        options: &Options,
        sink: &'a mut dyn Sink,
        read: impl FnOnce(&mut Self) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        ensure!(!names.is_empty(), "the capture has no logic channels");
        ensure!(
            names.len() <= MOST_CHANNELS,
            "the capture has more than {MOST_CHANNELS} channels; export only the bus"
        );
        let mut sampler = Self { sink, wanted: Vec::new(), survey: None, held_back: None, last: None };
        sampler.choose(names, options)?;
        let has_strobe = sampler.wanted.len() == 3;
        match timebase {
            Timebase::Stamped => sampler.held_back = Some(Vec::new()),
            Timebase::Unknown => sampler.sink.signals(Signals { resolution: None, has_strobe }),
            Timebase::Rate(rate) => {
                sampler.sink.signals(Signals {
                    resolution: Some(PICOS_PER_SECOND.div_ceil(rate) as Picos),
                    has_strobe,
                });
            }
        }
        let outcome = read(&mut sampler);
        if let Some((survey, missing, strobe)) = &sampler.survey {
            bail!("{}", survey.advice(missing, *strobe));
        }
        sampler.release()?;
        outcome
    }

    fn choose(&mut self, names: &[String], options: &Options) -> anyhow::Result<()> {
        let mut missing = Vec::new();
        for line in
            Line::ALL.into_iter().filter(|line| *line != Line::Strobe || options.strobe != Some(false))
        {
            match options.channels.find(line, names)? {
                Some(channel) if self.wanted.contains(&channel) => {
                    bail!(
                        "channel {:?} cannot be two lines at once; name each with --channels",
                        names[channel]
                    );
                }
                Some(channel) => self.wanted.push(channel),
                None if line == Line::Strobe && options.strobe.is_none() => {}
                None => missing.push(line),
            }
        }
        if !missing.is_empty() {
            self.wanted = (0..names.len().min(Survey::MOST_CHANNELS)).collect();
            self.survey = Some((Survey::new(names), missing, options.strobe));
        }
        Ok(())
    }

    /// Whether the channels are being read only to advise on them, in which case odd values do not matter.
    pub fn is_surveying(&self) -> bool {
        self.survey.is_some()
    }

    #[inline]
    pub fn push(&mut self, time: Picos, levels: u64) -> anyhow::Result<()> {
        if let Some((before, last)) = self.last.replace((time, levels)) {
            ensure!(time >= before, "time runs backwards here; the file is cut short or corrupt");
            if last == levels {
                return Ok(());
            }
        }
        let lines = Lines { clock: levels & 1 != 0, data: levels & 2 != 0, strobe: levels & 4 != 0 };
        if self.survey.is_none() && self.held_back.is_none() {
            self.sink.lines(time, lines)
        } else {
            self.study(time, levels, lines)
        }
    }

    #[cold]
    fn study(&mut self, time: Picos, levels: u64, lines: Lines) -> anyhow::Result<()> {
        if let Some((survey, ..)) = &mut self.survey {
            survey.push(levels);
            ensure!(survey.samples < SURVEYED_CHANGES, "enough was read for advice");
        }
        if let Some(held) = &mut self.held_back {
            held.extend(self.survey.is_none().then_some((time, lines)));
            if held.len() == LOOKAHEAD {
                self.release()?;
            }
        }
        Ok(())
    }

    fn release(&mut self) -> anyhow::Result<()> {
        let Some(held) = self.held_back.take() else { return Ok(()) };
        // The first row is the start of the capture, which need not lie on the grid.
        let times: Vec<Picos> = held.iter().skip(1).map(|(time, _)| *time).collect();
        self.sink.signals(Signals {
            resolution: Some(resolution::infer(&times)),
            has_strobe: self.wanted.len() == 3,
        });
        held.into_iter().try_for_each(|(time, lines)| self.sink.lines(time, lines))
    }
}

//! Which of a capture's channels are CLK, DIO and STB.

use std::str::FromStr;

use anyhow::{Context, ensure};

use crate::bus::Line;
use crate::text::{columns, excerpt, suggest};

/// By [`Line`], the likeliest first: a board with both STB and CS has its display on STB.
const USUAL_NAMES: [&[&str]; 3] = [
    &["clk", "scl", "sck", "sclk", "clock"],
    &["dio", "din", "sda", "data", "dat", "mosi", "sdi", "sdio"],
    &["stb", "strobe", "cs", "ss", "enable"],
];

/// What `--channels` gave, by [`Line`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ChannelNames([Option<String>; 3]);

impl FromStr for ChannelNames {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let mut names = Self::default();
        for pair in text.split(',') {
            let (line, name) =
                pair.split_once('=').context("write LINE=CHANNEL, as in clk=D0,dio=D1,stb=D2")?;
            let index =
                USUAL_NAMES.iter().position(|usual| usual.contains(&line.trim().to_lowercase().as_str()));
            let index = index.with_context(|| {
                format!("no line is called {line:?}{}", suggest(line, ["clk", "dio", "stb"]))
            })?;
            ensure!(names.0[index].replace(name.trim().to_owned()).is_none(), "{line} is given twice");
        }
        Ok(names)
    }
}

impl ChannelNames {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn get(&self, line: Line) -> Option<&str> {
        self.0[line as usize].as_deref()
    }

    /// The channel for `line`: the one asked for by name or number, or else one with a usual name.
    pub fn find(&self, line: Line, channels: &[String]) -> anyhow::Result<Option<usize>> {
        let Some(asked) = self.get(line) else { return Ok(by_usual_name(line, channels)) };
        let named = |name: &str| channels.iter().position(|channel| squash(channel) == squash(name));
        let exact = channels.iter().position(|channel| channel == asked);
        let numbered = || named(&format!("D{asked}")).or_else(|| named(&format!("Channel {asked}")));
        let counted = || asked.parse().ok().filter(|index| *index < channels.len());
        let found = exact.or_else(|| named(asked)).or_else(numbered).or_else(counted);
        found.map(Some).with_context(|| {
            format!("no channel is called {asked:?}{}", suggest(asked, channels.iter().take(64)))
        })
    }
}

fn squash(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// A whole name wins, such as `CS#`; then a word of one, such as `nCS` or `LCD_CLK`, if only one channel has it.
fn by_usual_name(line: Line, channels: &[String]) -> Option<usize> {
    let usual = USUAL_NAMES[line as usize];
    let whole = usual.iter().find_map(|name| channels.iter().position(|channel| squash(channel) == *name));
    let has_word = |channel: &String| {
        let lower = channel.to_lowercase();
        lower
            .split(|c: char| !c.is_alphanumeric())
            .any(|word| usual.contains(&word) || usual.contains(&word.trim_matches('n')))
    };
    let mut partial =
        channels.iter().enumerate().filter(|(_, channel)| has_word(channel)).map(|(index, _)| index);
    whole.or_else(|| partial.next().filter(|_| partial.next().is_none()))
}

pub fn names_a_bus(cells: &[String]) -> bool {
    [Line::Clock, Line::Data].into_iter().all(|line| by_usual_name(line, cells).is_some())
}

/// How busy each channel is, for a guess when their names say nothing.
pub struct Survey {
    names: Vec<String>,
    last: Option<u64>,
    changes: Vec<u64>,
    /// `low_at_rise[a][b]`: how often channel b was low when channel a rose.
    low_at_rise: Vec<Vec<u64>>,
    pub samples: u64,
}

impl Survey {
    pub const MOST_CHANNELS: usize = u64::BITS as usize;

    pub fn new(names: &[String]) -> Self {
        let count = names.len().min(Self::MOST_CHANNELS);
        Self {
            names: names[..count].to_vec(),
            last: None,
            changes: vec![0; count],
            low_at_rise: vec![vec![0; count]; count],
            samples: 0,
        }
    }

    pub fn push(&mut self, levels: u64) {
        let changed = self.last.replace(levels).map_or(0, |last| last ^ levels);
        self.samples += 1;
        for channel in (0..self.names.len()).filter(|channel| changed >> channel & 1 == 1) {
            self.changes[channel] += 1;
            if levels >> channel & 1 == 1 {
                self.low_at_rise[channel]
                    .iter_mut()
                    .enumerate()
                    .for_each(|(other, count)| *count += !levels >> other & 1);
            }
        }
    }

    /// The clock is the busiest; the strobe is low whenever it ticks; the data is the busiest of the rest.
    fn guess(&self, strobe: Option<bool>) -> Option<String> {
        let mut busy: Vec<usize> =
            (0..self.names.len()).filter(|channel| self.changes[*channel] > 0).collect();
        busy.sort_by_key(|channel| std::cmp::Reverse(self.changes[*channel]));
        let (&clock, others) = busy.split_first()?;
        let framing = others.iter().copied().max_by_key(|other| self.low_at_rise[clock][*other]);
        let framing = framing.filter(|_| strobe.unwrap_or(others.len() > 1));
        let data = others.iter().find(|other| Some(**other) != framing)?;
        let framing = framing.map(|channel| format!(",stb={}", self.names[channel])).unwrap_or_default();
        Some(format!("clk={},dio={}{framing}", self.names[clock], self.names[*data]))
    }

    pub fn advice(&self, missing: &[Line], strobe: Option<bool>) -> String {
        let missing: Vec<String> = missing.iter().map(Line::to_string).collect();
        let row = |(name, count): (&String, &u64)| {
            vec![format!("  {}", excerpt(name)), crate::text::counted(*count, "edge")]
        };
        let next = match self.guess(strobe) {
            Some(guess) => format!("Going by their activity, try: --channels {}", shlex::try_quote(&guess).unwrap_or_default()),
            None => "Too few of them change for this chip's bus; check the probes and --chip, then name them with --channels".to_owned(),
        };
        let rows: Vec<Vec<String>> = self.names.iter().zip(&self.changes).map(row).collect();
        format!(
            "no channel is named like {}. The channels are:\n{}\n{next}",
            missing.join(" or "),
            columns(&rows)
        )
    }
}

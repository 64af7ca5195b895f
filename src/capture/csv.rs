//! Raw signals as CSV, from sigrok, Saleae Logic, DSView and Kingst: a row for each sample or each change.

use anyhow::{Context, bail, ensure};
use jiff::Timestamp;

use super::detect::Preamble;
use super::sampler::{SampleClock, Sampler, Timebase};
use super::{Options, Sink};
use crate::bus::Picos;
use crate::text::{LineReader, excerpt, fold_all};

const UNITS: [(&str, &str, f64); 5] = [
    ("picoseconds", "ps", 1.0),
    ("nanoseconds", "ns", 1e3),
    ("microseconds", "us", 1e6),
    ("milliseconds", "ms", 1e9),
    ("seconds", "s", 1e12),
];

pub fn delimiter(line: &str) -> u8 {
    b"\t;|".iter().copied().find(|candidate| line.as_bytes().contains(candidate)).unwrap_or(b',')
}

pub fn header_cells(line: &str) -> Vec<String> {
    let line = fold_all(line);
    let cells = line.trim_end_matches([',', ';', '\t']).split(char::from(delimiter(&line)));
    cells.map(|cell| cell.trim().trim_matches('"').trim().to_owned()).collect()
}

pub fn is_time(heading: &str) -> bool {
    let lower = heading.to_lowercase();
    lower.starts_with("time") || lower.starts_with("sample") || UNITS.iter().any(|(unit, ..)| lower == *unit)
}

/// Decimal or ISO 8601 times; the latter count from the first one.
pub struct Clock {
    picos_per_unit: f64,
    origin: Option<Timestamp>,
}

impl Clock {
    pub fn seconds() -> Self {
        Self { picos_per_unit: 1e12, origin: None }
    }

    pub fn parse(&mut self, cell: &[u8]) -> anyhow::Result<Picos> {
        let text = str::from_utf8(cell).unwrap_or_default();
        let picos = match text.parse::<f64>().or_else(|_| text.replace(',', ".").parse()) {
            Ok(units) => Some((units * self.picos_per_unit).round())
                .filter(|picos| picos.abs() < 4e18)
                .map(|picos| picos as Picos),
            Err(_) => text.parse::<Timestamp>().ok().and_then(|stamp| {
                (1000 * (stamp.as_nanosecond() - self.origin.get_or_insert(stamp).as_nanosecond()))
                    .try_into()
                    .ok()
            }),
        };
        picos.with_context(|| {
            format!("{:?} is not a time in a capture", excerpt(&String::from_utf8_lossy(cell)))
        })
    }
}

/// How to read the time column under `heading`, and what that makes of the time axis.
fn time_axis(heading: &str, preamble: &Preamble, rate: Option<u64>) -> (Clock, Timebase) {
    let lower = heading.to_lowercase().replace(['µ', 'μ'], "u");
    let word = lower.split(|c: char| !c.is_alphabetic()).rfind(|word| !word.is_empty()).unwrap_or_default();
    let stated =
        UNITS.iter().find(|(long, short, _)| word == *long || word == *short).map(|(.., picos)| *picos);
    let clock = |picos_per_unit: f64| Clock { picos_per_unit, origin: None };
    match (rate, preamble.sample_rate) {
        _ if preamble.old_sigrok && preamble.rate_was_late => (clock(0.0), Timebase::Unknown),
        (Some(rate), _) if lower.starts_with("sample") => (clock(1e12 / rate as f64), Timebase::Rate(rate)),
        (None, _) if lower.starts_with("sample") => (clock(1.0), Timebase::Unknown),
        (Some(rate), Some(own))
            if preamble.old_sigrok || (stated.is_none() && !preamble.channels.is_empty()) =>
        {
            // sigrok counts in the first power of 1000 that is fine enough for the rate.
            let per_second =
                (0..=4).map(|power| 1000_u64.pow(power)).find(|count| *count >= own).unwrap_or(own);
            let counted_rate =
                if preamble.old_sigrok { (per_second / own * own) as f64 } else { per_second as f64 };
            (clock(1e12 / counted_rate), Timebase::Rate(rate))
        }
        _ => (clock(stated.unwrap_or(1e12)), rate.map_or(Timebase::Stamped, Timebase::Rate)),
    }
}

/// `header` is `None` if only the comments name the channels.
pub fn read(
    lines: &mut LineReader<'_>,
    header: Option<&str>,
    delimiter: u8,
    preamble: &Preamble,
    options: &Options,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    let rate = options.sample_rate.or(preamble.sample_rate);
    let mut names = header.map(header_cells).unwrap_or_default();
    let time = names
        .first()
        .is_some_and(|first| is_time(first))
        .then(|| time_axis(&names.remove(0), preamble, rate));
    if names.is_empty()
        || (names.iter().any(|name| name == "logic") && names.len() == preamble.channels.len())
    {
        names.clone_from(&preamble.channels);
    }
    let timebase =
        time.as_ref().map_or(rate.map_or(Timebase::Unknown, Timebase::Rate), |(_, timebase)| *timebase);
    Sampler::drive(&names, timebase, options, sink, |sampler| {
        let mut masks = vec![0_u64; names.len()];
        sampler.wanted.iter().enumerate().for_each(|(bit, channel)| masks[*channel] = 1 << bit);
        let mut rows = Rows {
            clock: time.map(|(clock, _)| clock),
            samples: SampleClock::new(rate),
            delimiter,
            masks,
            index: 0,
            previous: Vec::new(),
        };
        let mut read_lines = || {
            while let Some(line) = lines.next_bytes()? {
                rows.take(line, sampler)?;
            }
            anyhow::Ok(())
        };
        read_lines().with_context(|| format!("line {}", lines.number()))
    })
}

struct Rows {
    clock: Option<Clock>,
    samples: SampleClock,
    delimiter: u8,
    /// For each channel's column, its bit in the levels, or zero.
    masks: Vec<u64>,
    index: u64,
    previous: Vec<u8>,
}

impl Rows {
    fn take(&mut self, line: &[u8], sampler: &mut Sampler<'_>) -> anyhow::Result<()> {
        // With a row for every sample, nearly all rows repeat the one before.
        if line == self.previous && !line.is_empty() {
            self.index += 1;
            return Ok(());
        }
        let is_filler = |byte: &u8| *byte == self.delimiter || byte.is_ascii_whitespace();
        let end = line.iter().rposition(|byte| !is_filler(byte)).map_or(0, |last| last + 1);
        if end == 0 || line.starts_with(b";") || line.starts_with(b"#") || line.starts_with(b"META ") {
            return Ok(());
        }
        // Cells are taken from the right, so that a decimal comma in the time does not shift them.
        let mut cells =
            line[..end].rsplitn(self.masks.len() + 1, |byte| *byte == self.delimiter).map(unquote);
        let mut levels = 0;
        for mask in self.masks.iter().rev() {
            match cells.next() {
                Some(b"1") => levels |= mask,
                Some(b"0") => {}
                Some(_) if *mask == 0 || sampler.is_surveying() => {}
                Some(other) => bail!(
                    "{:?} is no logic level, so the row is cut short or corrupt; export digital channels as 0 and 1",
                    excerpt(&String::from_utf8_lossy(other))
                ),
                None => bail!("this row has too few columns; the file is cut short or corrupt"),
            }
        }
        let time = match (&mut self.clock, cells.next()) {
            (Some(clock), Some(cell)) => clock.parse(cell)?,
            (None, None) => self.samples.time(self.index),
            (clock, _) => {
                ensure!(clock.is_none(), "this row has too few columns; the file is cut short or corrupt");
                bail!("this row has more columns than the header");
            }
        };
        self.index += 1;
        line.clone_into(&mut self.previous);
        sampler.push(time, levels)
    }
}

fn unquote(cell: &[u8]) -> &[u8] {
    match cell.trim_ascii() {
        [b'"', inner @ .., b'"'] => inner.trim_ascii(),
        plain => plain,
    }
}

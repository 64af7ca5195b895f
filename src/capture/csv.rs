//! Raw signals as CSV, from sigrok, Saleae Logic, DSView and Kingst: a row for each sample or each change.

use anyhow::{Context, bail, ensure};
use jiff::Timestamp;

use super::preamble::Preamble;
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

/// By its first word, so that a channel called `TIMER` stays a channel.
pub fn is_time(heading: &str) -> bool {
    let lower = heading.to_lowercase();
    let word = lower.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    ["time", "timestamp", "sample", "samples"].contains(&word) || UNITS.iter().any(|(unit, ..)| word == *unit)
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
    let mut names = header.map_or_else(|| preamble.channels.clone(), header_cells);
    let time_column = names.iter().position(|name| is_time(name));
    let time = time_column.map(|column| time_axis(&names.remove(column), preamble, rate));
    // sigrok's default header says only what kind each column is.
    for (column, name) in names.iter_mut().enumerate().filter(|(_, name)| name.eq_ignore_ascii_case("logic"))
    {
        *name = preamble.channels.get(column).cloned().unwrap_or_else(|| column.to_string());
    }
    let timebase =
        time.as_ref().map_or(rate.map_or(Timebase::Unknown, Timebase::Rate), |(_, timebase)| *timebase);
    Sampler::drive(&names, timebase, options, sink, |sampler| {
        let mut columns = vec![Column::Level(0); names.len()];
        sampler
            .wanted
            .iter()
            .enumerate()
            .for_each(|(bit, channel)| columns[*channel] = Column::Level(1 << bit));
        time_column.into_iter().for_each(|column| columns.insert(column, Column::Time));
        let clock = time.map_or_else(Clock::seconds, |(clock, _)| clock);
        let mut rows = Rows {
            columns,
            clock,
            samples: SampleClock::new(rate),
            delimiter,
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Time,
    /// The channel's bit in the levels; zero if it is not wanted.
    Level(u64),
}

struct Rows {
    columns: Vec<Column>,
    clock: Clock,
    /// For a file without a time column.
    samples: SampleClock,
    delimiter: u8,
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
        let delimiter = self.delimiter;
        let Some(last) =
            line.iter().rposition(|byte| *byte != delimiter && !matches!(byte, b' ' | b'\t' | b'"'))
        else {
            return Ok(());
        };
        if [b";".as_slice(), b"# ", b"META "].iter().any(|comment| line.starts_with(comment)) {
            return Ok(());
        }
        let filled = 1 + memchr::memchr_iter(delimiter, &line[..last]).count();
        let has_decimal_comma =
            delimiter == b',' && filled == self.columns.len() + 1 && self.columns.contains(&Column::Time);
        ensure!(
            filled <= self.columns.len() || has_decimal_comma,
            "this row has more columns than the header"
        );

        let mut ends = memchr::memchr_iter(delimiter, line).chain([line.len()]);
        let (mut time, mut levels, mut start) = (self.samples.time(self.index), 0, 0);
        for column in &self.columns {
            let end = ends.nth(usize::from(has_decimal_comma && *column == Column::Time));
            let end = end.context("this row has too few columns; the file is cut short or corrupt")?;
            match (column, unquote(&line[start..end])) {
                (Column::Time, cell) => time = self.clock.parse(cell)?,
                (Column::Level(mask), b"1" | b"1.0") => levels |= mask,
                (Column::Level(0), _) | (_, b"0" | b"0.0") => {}
                _ if sampler.is_surveying() => {}
                (_, other) => bail!(
                    "{:?} is no logic level, so the row is cut short or corrupt; export digital channels as 0 and 1",
                    excerpt(&String::from_utf8_lossy(other))
                ),
            }
            start = end + 1;
        }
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

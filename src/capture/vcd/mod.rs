//! Value change dumps.
//!
//! The vcd crate is not used for reading: it refuses the channel names with spaces that analysers write, and
//! holds a `$comment` in memory however long it is.

use std::collections::HashMap;

use anyhow::{Context, bail, ensure};

use super::channels::Channel;
use super::digits::{MOST_DIGITS, leading_number};
use super::sampler::{MOST_CHANNELS, Sampler, Timebase, backwards};
use super::{Options, Sink};
use crate::bus::Picos;
use crate::text::{LineReader, excerpt, parse_frequency};

const KEYWORDS: [&str; 6] = ["$date", "$version", "$comment", "$timescale", "$scope", "$var"];
/// Of a longer declaration or comment, the rest is skipped.
const KEPT_WORDS: usize = 32;
const DEEPEST_SCOPE: usize = 64;
const LONGEST_WORD: usize = 256;

pub fn starts(line: &str) -> bool {
    KEYWORDS.iter().any(|keyword| line.starts_with(keyword))
}

struct Header {
    /// Femtoseconds in one tick.
    tick: u128,
    sample_rate: Option<u64>,
    /// The one-bit signals: identifier and name.
    wires: Vec<(String, Channel)>,
    /// The modules that are open.
    scopes: Vec<String>,
    /// The identifiers of wider ones.
    others: Vec<String>,
}

pub fn read(
    lines: &mut LineReader<'_>,
    rate: Option<u64>,
    options: &Options,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    let header = Header::read(lines).with_context(|| format!("line {}", lines.number()))?;
    let channels: Vec<Channel> = header.wires.iter().map(|(_, channel)| channel.clone()).collect();
    let timebase =
        options.sample_rate.or(header.sample_rate).or(rate).map_or(Timebase::Stamped, Timebase::Rate);
    Sampler::drive(&channels, timebase, options, sink, |sampler| {
        let mut body = Body::new(&header, &sampler.wanted);
        let mut read_lines = || {
            while let Some(line) = lines.next_bytes()? {
                let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
                words.try_for_each(|word| body.take(word, sampler))?;
                let (length, count) = body.take_usual_lines(lines.waiting(), sampler)?;
                lines.pass(length, count);
                if lines.waiting().is_empty() {
                    sampler.pause()?;
                }
            }
            ensure!(body.vector.is_none() && !body.in_comment, "the file is cut short");
            Ok(())
        };
        let outcome = read_lines();
        body.flush(sampler)?;
        outcome.with_context(|| format!("line {}", lines.number()))
    })
}

impl Header {
    /// Leaves the line with `$enddefinitions` to be read again, as changes may follow on it.
    fn read(lines: &mut LineReader<'_>) -> anyhow::Result<Self> {
        let mut header = Self {
            tick: 1_000_000,
            sample_rate: None,
            wires: Vec::new(),
            scopes: Vec::new(),
            others: Vec::new(),
        };
        let mut words: Vec<String> = Vec::new();
        while let Some(line) = lines.next_line()? {
            for word in line.split_whitespace() {
                match word {
                    "$enddefinitions" => {
                        drop(line);
                        lines.put_back();
                        return Ok(header);
                    }
                    "$end" => header.declare(&std::mem::take(&mut words))?,
                    _ if words.is_empty() && !word.starts_with('$') => {
                        bail!("{:?} is no VCD declaration", excerpt(word))
                    }
                    _ if words.len() < KEPT_WORDS => words.push(word.chars().take(LONGEST_WORD).collect()),
                    _ => {}
                }
            }
        }
        bail!("the file is cut short before $enddefinitions")
    }

    fn declare(&mut self, words: &[String]) -> anyhow::Result<()> {
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["$timescale", ref scale @ ..] => self.tick = parse_timescale(&scale.concat())?,
            ["$scope", .., name] => {
                ensure!(
                    self.scopes.len() < DEEPEST_SCOPE,
                    "modules are nested over {DEEPEST_SCOPE} deep; dump only the bus"
                );
                self.scopes.push(name.to_owned());
            }
            ["$upscope"] => drop(self.scopes.pop()),
            ["$var", _, "1", id, ref name @ ..] if !name.is_empty() => {
                let net = self.wires.iter().position(|(known, _)| known == id).unwrap_or(self.wires.len());
                self.wires.push((
                    id.to_owned(),
                    Channel { scope: self.scopes.join("."), name: name.join(" "), net },
                ));
            }
            ["$var", _, _, id, _, ..] => self.others.push(id.to_owned()),
            ["$var", ..] => bail!("this $var is incomplete"),
            ["$comment", "Acquisition", .., "at", number, unit] => {
                self.sample_rate = parse_frequency(&format!("{number}{unit}")).ok()
            }
            _ => {}
        }
        ensure!(
            self.wires.len() + self.others.len() <= MOST_CHANNELS,
            "over {MOST_CHANNELS} channels; export only the bus"
        );
        Ok(())
    }
}

fn parse_timescale(text: &str) -> anyhow::Result<u128> {
    let units = [("fs", 1e0), ("ps", 1e3), ("ns", 1e6), ("us", 1e9), ("ms", 1e12), ("s", 1e15)];
    let tick =
        units.into_iter().find_map(|(unit, size)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * size));
    Ok(tick
        .filter(|tick| (1.0..=1e17).contains(tick))
        .with_context(|| format!("{text:?} is no timescale"))?
        .round() as u128)
}

struct Body {
    tick: u128,
    /// For each identifier, the bits of `levels` that it drives. Those of one character have a table, for speed.
    short: [Option<u64>; 256],
    long: HashMap<Vec<u8>, u64>,
    now: Picos,
    levels: u64,
    /// Whether any value has been given since the last flush.
    dirty: bool,
    /// The value of a vector change, whose identifier is the next word.
    vector: Option<bool>,
    started: bool,
    in_comment: bool,
}

impl Body {
    fn new(header: &Header, wanted: &[usize]) -> Self {
        let all = header.wires.iter().map(|(id, _)| id).chain(&header.others);
        let mut long: HashMap<Vec<u8>, u64> = all.map(|id| (id.clone().into_bytes(), 0)).collect();
        for (bit, channel) in wanted.iter().enumerate() {
            *long.entry(header.wires[*channel].0.clone().into_bytes()).or_default() |= 1 << bit;
        }
        let short = std::array::from_fn(|byte| long.get(&[byte as u8][..]).copied());
        Self {
            tick: header.tick,
            short,
            long,
            now: 0,
            levels: u64::MAX,
            dirty: false,
            vector: None,
            started: false,
            in_comment: false,
        }
    }

    fn take(&mut self, word: &[u8], sampler: &mut Sampler<'_>) -> anyhow::Result<()> {
        if !self.started || self.in_comment {
            self.started |= word == b"$enddefinitions";
            self.in_comment &= word != b"$end";
            return Ok(());
        }
        if let Some(high) = self.vector.take() {
            return self.change(word, high);
        }
        match word {
            [b'#', digits @ ..] => {
                let time = self.time(digits).with_context(|| corrupt(word))?;
                ensure!(time >= self.now, backwards());
                if time > self.now {
                    self.flush(sampler)?;
                }
                self.now = time;
            }
            [value, id @ ..] if b"01xzuwlh-".contains(&value.to_ascii_lowercase()) => {
                self.change(id, is_high(*value)).with_context(|| corrupt(word))?
            }
            [b'b' | b'B' | b'r' | b'R' | b's', .., last] => self.vector = Some(is_high(*last)),
            b"$comment" => self.in_comment = true,
            b"$end" | b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$dumpoff" => {}
            _ => bail!(corrupt(word)),
        }
        Ok(())
    }

    /// Takes lines from the start of `text` for as long as they hold only times and one-character changes, as nearly
    /// all do. Returns how many bytes and lines that was; `take` has the last word on whatever comes next.
    fn take_usual_lines(&mut self, text: &[u8], sampler: &mut Sampler<'_>) -> anyhow::Result<(usize, u64)> {
        if !self.started || self.in_comment || self.vector.is_some() || !self.tick.is_multiple_of(1000) {
            return Ok((0, 0));
        }
        let (tick, mut taken, mut count) = ((self.tick / 1000) as i64, 0, 0);
        while taken < text.len() {
            // Over half of all lines are one change alone.
            if let [value, id, b'\n', ..] = text[taken..]
                && value & !1 == b'0'
                && let Some(mask) = self.short[usize::from(id)]
            {
                (self.levels, self.dirty) = (self.levels & !mask | (mask * u64::from(value & 1)), true);
                (taken, count) = (taken + 3, count + 1);
                continue;
            }
            let (mut rest, mut now, mut levels, mut has_changes) =
                (&text[taken..], self.now, self.levels, false);
            if let [b'#', after @ ..] = rest {
                let (ticks, length) = leading_number(after);
                match (ticks as i64).checked_mul(tick) {
                    Some(time) if time >= now && (1..=MOST_DIGITS).contains(&length) => {
                        (now, rest) = (time, &after[length..])
                    }
                    _ => break,
                }
                // A space parts a time from the changes on its line.
                if let [b' ', after @ ..] = rest {
                    rest = after;
                } else if !matches!(rest, [b'\n' | b'\r', ..]) {
                    break;
                }
            }
            while let [value @ (b'0' | b'1'), id, gap @ (b' ' | b'\n' | b'\r'), ..] = rest
                && let Some(mask) = self.short[usize::from(*id)]
            {
                (levels, has_changes) = (levels & !mask | (mask * u64::from(value & 1)), true);
                rest = &rest[2 + usize::from(*gap == b' ')..];
            }
            let ([b'\n', after @ ..] | [b'\r', b'\n', after @ ..]) = rest else { break };
            if now > self.now {
                self.flush(sampler)?;
            }
            (self.now, self.levels, self.dirty) = (now, levels, self.dirty | has_changes);
            (taken, count) = (text.len() - after.len(), count + 1);
        }
        Ok((taken, count))
    }

    fn time(&self, digits: &[u8]) -> Option<Picos> {
        let ticks: u64 = str::from_utf8(digits).ok()?.parse().ok()?;
        (u128::from(ticks) * self.tick / 1000).try_into().ok()
    }

    fn change(&mut self, id: &[u8], high: bool) -> anyhow::Result<()> {
        let mask = if let [byte] = id { self.short[usize::from(*byte)] } else { self.long.get(id).copied() };
        let mask = mask.context("no such signal is declared")?;
        self.levels = if high { self.levels | mask } else { self.levels & !mask };
        self.dirty = true;
        Ok(())
    }

    #[inline(always)]
    fn flush(&mut self, sampler: &mut Sampler<'_>) -> anyhow::Result<()> {
        if std::mem::take(&mut self.dirty) { sampler.push(self.now, self.levels) } else { Ok(()) }
    }
}

/// Of Verilog's values or VHDL's. An undriven or unknown line sits at its pull-up.
fn is_high(value: u8) -> bool {
    !matches!(value, b'0' | b'l' | b'L')
}

fn corrupt(word: &[u8]) -> String {
    format!("the file is cut short or corrupt at {:?}", excerpt(&String::from_utf8_lossy(word)))
}

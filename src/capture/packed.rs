//! CSV with all the pins in one column, as a number whose bit n is channel n.

use anyhow::{Context, bail};

use super::channels::Channel;
use super::preamble::Preamble;
use super::sampler::Sampler;
use super::{Options, Radix, Sink, csv};
use crate::text::{LineReader, excerpt};

const CHANNELS: usize = 32;

pub fn is_header(cells: &[String]) -> bool {
    matches!(cells, [time, _] if csv::is_time(time))
}

pub fn read(
    lines: &mut LineReader<'_>,
    header: &str,
    preamble: &Preamble,
    options: &Options,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    let (cells, delimiter) = (csv::header_cells(header), csv::delimiter(header));
    let (mut clock, timebase) =
        csv::time_axis(&cells[0], preamble, options.sample_rate.or(preamble.sample_rate));
    let stated = [("hex", Radix::Hex), ("bin", Radix::Binary), ("dec", Radix::Decimal)]
        .into_iter()
        .find(|(word, _)| cells[1].to_lowercase().contains(word));
    let radix = options.radix.or(stated.map(|(_, radix)| radix));
    let names: Vec<String> = (0..CHANNELS).map(|number| number.to_string()).collect();
    Sampler::drive(&Channel::unscoped(&names), timebase, options, sink, |sampler| {
        let mut read_lines = || {
            while let Some(line) = lines.next_bytes()? {
                let Some(split) = memchr::memrchr(delimiter, line.strip_suffix(&[delimiter]).unwrap_or(line))
                else {
                    if line.trim_ascii().is_empty() {
                        continue;
                    } else {
                        bail!("this row has too few columns; the file is cut short or corrupt")
                    }
                };
                let pins = value(
                    csv::unquote(line[split + 1..].strip_suffix(&[delimiter]).unwrap_or(&line[split + 1..])),
                    radix,
                )?;
                let levels =
                    sampler.wanted.iter().rev().fold(0, |levels, channel| levels << 1 | pins >> channel & 1);
                sampler.push(clock.parse(csv::unquote(&line[..split]))?, levels)?;
            }
            anyhow::Ok(())
        };
        read_lines().with_context(|| format!("line {}", lines.number()))
    })
}

/// Without a radix to go by, only what reads alike in hex and in decimal is taken.
fn value(cell: &[u8], radix: Option<Radix>) -> anyhow::Result<u64> {
    let text = String::from_utf8_lossy(cell);
    let (digits, base) = match (text.strip_prefix("0x"), text.strip_prefix("0b"), radix) {
        (Some(digits), ..) => (digits, 16),
        (_, Some(digits), None | Some(Radix::Binary)) => (digits, 2),
        (.., Some(radix)) => (&*text, radix.base()),
        _ if text.len() == 1 => (&*text, 16),
        _ if text.contains('.') => {
            bail!("the file has one analogue channel; export CLK, DIO and any STB together")
        }
        _ => {
            bail!("the header does not say how {:?} is written; add --radix hex, dec or bin", excerpt(&text))
        }
    };
    u64::from_str_radix(digits, base)
        .ok()
        .with_context(|| format!("{:?} is no number in base {base}; check --radix", excerpt(&text)))
}

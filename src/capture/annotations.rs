//! What sigrok-cli prints for its SPI and I2C decoders.

use anyhow::{Context, bail};

use super::{Run, Sink, i2c};
use crate::bus::Received;
use crate::text::{LineReader, excerpt, parse_byte, parse_bytes};

/// So many one-byte lines in a row cannot all be whole frames.
const MOST_SINGLES: usize = 1 << 16;

/// The decoder's kind and the annotation, from `[1-2 ]spi-1: text`.
fn split(line: &str) -> Option<(&str, &str)> {
    let (head, text) = line.split_once(':')?;
    let (kind, instance) = head.rsplit(' ').next()?.split_once('-')?;
    (matches!(kind, "spi" | "i2c") && instance.parse::<u8>().is_ok())
        .then(|| (kind, text.trim().trim_matches('"')))
}

pub fn starts(line: &str) -> bool {
    split(line).is_some()
}

pub fn read(lines: &mut LineReader<'_>, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let (mut spi, mut i2c) = (Spi::default(), I2c::default());
    let mut read_lines = || {
        while let Some(line) = lines.next_line()? {
            let outcome = match split(line.trim()) {
                Some(("spi", text)) => spi.take(text, sink),
                Some((_, text)) => i2c.take(text, sink),
                None if line.trim().is_empty() || line.starts_with('#') => Ok(()),
                None => Err(anyhow::anyhow!(
                    "{:?} is not a line from sigrok-cli's spi or i2c decoder",
                    excerpt(&line)
                )),
            };
            outcome.with_context(|| format!("line {}", lines.number()))?;
        }
        Ok(())
    };
    let outcome = read_lines();
    spi.flush(sink)?;
    i2c.flush(sink)?;
    outcome
}

/// The lines do not say which annotation they are, so it is told from their shape: bits have one digit, a
/// word follows its bits, and a transfer of several bytes shows that transfers are being printed.
#[derive(Default)]
struct Spi {
    /// One-byte lines that may be words or whole transfers.
    singles: Vec<u8>,
    has_transfers: bool,
    /// Every transfer is preceded by its own words.
    has_words_too: Option<bool>,
    bits: usize,
    /// With both data lines decoded, each annotation comes for MISO and then for MOSI.
    both_lines: bool,
    skipped_miso: bool,
}

impl Spi {
    fn take(&mut self, text: &str, sink: &mut dyn Sink) -> anyhow::Result<()> {
        if text.len() == 1 {
            self.bits += 1;
            self.both_lines |= self.bits > 8;
            return Ok(());
        }
        let bytes = parse_bytes(text)?;
        self.bits = 0;
        self.skipped_miso = self.both_lines && !self.skipped_miso;
        match bytes[..] {
            _ if self.skipped_miso => {}
            [] => {}
            [single] if self.has_words_too != Some(false) => {
                self.singles.push(single);
                if self.singles.len() >= MOST_SINGLES {
                    self.flush(sink)?;
                }
            }
            _ => {
                let repeats_words = self.singles.ends_with(&bytes);
                if *self.has_words_too.get_or_insert(repeats_words) && repeats_words {
                    self.singles.truncate(self.singles.len() - bytes.len());
                }
                self.has_transfers = true;
                self.flush(sink)?;
                sink.frame(&Received { bytes, ..Received::default() }, false)?;
            }
        }
        Ok(())
    }

    fn flush(&mut self, sink: &mut dyn Sink) -> anyhow::Result<()> {
        let singles = std::mem::take(&mut self.singles);
        if !self.has_transfers {
            let run = Run { bytes: singles.into_iter().map(Some).collect(), ..Run::default() };
            return if run.bytes.is_empty() { Ok(()) } else { sink.run(&run) };
        }
        let mut frames = singles.into_iter().step_by(if self.has_words_too == Some(true) { 2 } else { 1 });
        frames.try_for_each(|byte| sink.frame(&Received { bytes: vec![byte], ..Received::default() }, false))
    }
}

#[derive(Default)]
struct I2c {
    frame: Received,
    /// The last byte was one that the chip should acknowledge.
    written: bool,
}

impl I2c {
    fn take(&mut self, text: &str, sink: &mut dyn Sink) -> anyhow::Result<()> {
        let (label, value) = text.split_once(':').unwrap_or((text, ""));
        match label {
            "Start" | "Start repeat" | "Stop" => self.flush(sink)?,
            "Address write" | "Address read" => {
                self.flush(sink)?;
                self.frame.push(i2c::first_byte(parse_byte(value)?, label.ends_with("read")));
                self.written = true;
            }
            "Data write" | "Data read" if self.frame.bytes.is_empty() => {
                bail!(
                    "data comes without its address, which is the command; run sigrok-cli with -A i2c=addr-data"
                );
            }
            "Data write" | "Data read" => {
                self.frame.push(parse_byte(value)?);
                self.written = label.ends_with("write");
            }
            "NACK" if self.written && self.frame.nacked.is_none() => {
                self.frame.nacked = self.frame.bytes.len().checked_sub(1)
            }
            "ACK" | "NACK" | "Read" | "Write" | "0" | "1" => {}
            _ => bail!("{:?} is not an annotation of sigrok's i2c decoder", excerpt(text)),
        }
        Ok(())
    }

    fn flush(&mut self, sink: &mut dyn Sink) -> anyhow::Result<()> {
        let frame = std::mem::take(&mut self.frame);
        if frame.bytes.is_empty() { Ok(()) } else { sink.frame(&frame, true) }
    }
}

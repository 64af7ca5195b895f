//! sigrok session files: a zip of metadata and raw samples. Samples are inflated a buffer at a time, so a
//! file takes the same memory whatever it expands to.

use std::io::{BufReader, Read, Seek};

use anyhow::{Context, anyhow, bail, ensure};
use zip::ZipArchive;
use zip::read::read_zipfile_from_stream;

use super::channels::Channel;
use super::sampler::{SampleClock, Sampler, Timebase};
use super::{Options, Sink};
use crate::text::{self, parse_frequency};

const BUFFER: usize = 1 << 17;
const MAX_METADATA: u64 = 1 << 20;
const WORD: usize = size_of::<u64>();

struct Metadata {
    /// The samples are in the entry of this name, or in `NAME-1`, `NAME-2` and so on.
    capture: String,
    sample_rate: Option<u64>,
    unit_size: usize,
    names: Vec<String>,
    /// Each named channel's bit in a sample.
    bits: Vec<usize>,
}

impl Metadata {
    fn read(entry: impl Read, options: &Options) -> anyhow::Result<Self> {
        let text = text::read_all(entry, MAX_METADATA).context("metadata")?;
        let mut metadata = Self {
            capture: "logic-1".to_owned(),
            sample_rate: None,
            unit_size: 1,
            names: Vec::new(),
            bits: Vec::new(),
        };
        for (key, value) in text.lines().filter_map(|line| line.split_once('=')) {
            match (key.trim(), value.trim()) {
                ("capturefile", name) => name.clone_into(&mut metadata.capture),
                ("samplerate", rate) => metadata.sample_rate = parse_frequency(rate).ok(),
                ("unitsize", size) => metadata.unit_size = size.parse().unwrap_or(0),
                (key, name) => {
                    if let Some(number @ 1..) =
                        key.strip_prefix("probe").and_then(|number| number.parse::<usize>().ok())
                    {
                        metadata.names.push(name.to_owned());
                        metadata.bits.push(number - 1);
                    }
                }
            }
        }
        ensure!(
            (1..=WORD).contains(&metadata.unit_size),
            "metadata: the unit size must be 1 to 8 bytes (64 channels)"
        );
        ensure!(
            metadata.bits.iter().all(|bit| *bit < 8 * metadata.unit_size),
            "metadata: a probe lies outside the samples"
        );
        metadata.sample_rate = options.sample_rate.or(metadata.sample_rate);
        Ok(metadata)
    }

    /// The place of an entry among the sample chunks, from 1.
    fn chunk_number(&self, entry: &str) -> Option<usize> {
        match entry.strip_prefix(&self.capture)? {
            "" => Some(1),
            suffix => suffix.strip_prefix('-')?.parse().ok(),
        }
    }

    fn drive(
        &self,
        options: &Options,
        sink: &mut dyn Sink,
        read: impl FnOnce(&mut Scanner<'_, '_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        Sampler::drive(
            &Channel::unscoped(&self.names),
            self.sample_rate.map_or(Timebase::Unknown, Timebase::Rate),
            options,
            sink,
            |sampler| {
                let bits: Vec<usize> = sampler.wanted.iter().map(|channel| self.bits[*channel]).collect();
                let mask = bits.iter().fold(0, |mask, bit| mask | 1 << bit);
                let mut scanner = Scanner {
                    metadata: self,
                    sampler,
                    bits,
                    mask,
                    last: None,
                    index: 0,
                    buffer: vec![0; BUFFER],
                    kept: 0,
                };
                let outcome = read(&mut scanner)
                    .and_then(|()| if scanner.kept == 0 { Ok(()) } else { Err(anyhow!("it is cut short")) });
                outcome.with_context(|| format!("sample {}", scanner.index))
            },
        )
    }
}

pub fn read(mut file: impl Read + Seek, options: &Options, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let mut archive = match ZipArchive::new(BufReader::new(&mut file)) {
        Ok(archive) => archive,
        Err(_) => return salvage(file, options, sink),
    };
    let Ok(entry) = archive.by_name("metadata") else {
        bail!(
            "this zip is no sigrok session; from a Saleae .sal or DSView .dsl file, export the raw data as CSV"
        );
    };
    let metadata = Metadata::read(entry, options)?;
    let number = |index: usize| Some((metadata.chunk_number(&archive.name_for_index(index)?.ok()?)?, index));
    let mut chunks: Vec<(usize, usize)> = (0..archive.len()).filter_map(number).collect();
    chunks.sort_unstable();
    ensure!(!chunks.is_empty(), "this sigrok session holds no logic samples");
    metadata.drive(options, sink, |scanner| {
        for (expected, (number, index)) in (1..).zip(chunks) {
            ensure!(number == expected, "chunk {expected} of the samples is missing");
            scanner.scan(archive.by_index(index).context("the file is corrupt")?)?;
        }
        Ok(())
    })
}

/// A zip without its index can still be read from the front, up to the damage.
fn salvage(mut file: impl Read + Seek, options: &Options, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let damage = format!(
        "the zip is cut short or corrupt: it ends at byte {} with no index",
        file.seek(std::io::SeekFrom::End(0))?
    );
    file.rewind()?;
    let mut file = BufReader::new(file);
    let metadata = loop {
        let Ok(Some(entry)) = read_zipfile_from_stream(&mut file) else { bail!(damage) };
        if entry.name_raw() == b"metadata" {
            break Metadata::read(entry, options).context(damage.clone())?;
        }
    };
    metadata.drive(options, sink, |scanner| {
        let mut expected = 1;
        while let Ok(Some(entry)) = read_zipfile_from_stream(&mut file) {
            if metadata.chunk_number(&String::from_utf8_lossy(entry.name_raw())) == Some(expected) {
                scanner.scan(entry).context(damage.clone())?;
                expected += 1;
            }
        }
        bail!(damage)
    })
}

struct Scanner<'a, 'sink> {
    metadata: &'a Metadata,
    sampler: &'a mut Sampler<'sink>,
    bits: Vec<usize>,
    mask: u64,
    last: Option<u64>,
    index: u64,
    buffer: Vec<u8>,
    /// Bytes of a sample that was split between two reads.
    kept: usize,
}

impl Scanner<'_, '_> {
    fn scan(&mut self, mut chunk: impl Read) -> anyhow::Result<()> {
        loop {
            let count = chunk.read(&mut self.buffer[self.kept..]).context("the samples are corrupt")?;
            if count == 0 {
                return Ok(());
            }
            let filled = self.kept + count;
            self.kept = filled % self.metadata.unit_size;
            self.scan_buffer(filled - self.kept)?;
            self.buffer.copy_within(filled - self.kept..filled, 0);
        }
    }

    /// The usual sample sizes get code of their own, which is twice as fast.
    fn scan_buffer(&mut self, end: usize) -> anyhow::Result<()> {
        match self.metadata.unit_size {
            1 => self.scan_samples(end, 1),
            2 => self.scan_samples(end, 2),
            size => self.scan_samples(end, size),
        }
    }

    /// Nearly all samples repeat the one before, so they are skipped a machine word at a time.
    #[inline(always)]
    fn scan_samples(&mut self, end: usize, size: usize) -> anyhow::Result<()> {
        let (buffer, first, clock) =
            (&self.buffer[..end], self.index, SampleClock::new(self.metadata.sample_rate));
        let per_word = WORD / size;
        let spread: u64 = (0..per_word).map(|place| 1 << (8 * size * place)).sum();
        let mut at = 0;
        loop {
            if let Some(last) = self.last {
                let (mask, same) = (self.mask * spread, last * spread);
                while let Some(word) = buffer[at..].first_chunk::<WORD>() {
                    let differences = (u64::from_le_bytes(*word) & mask) ^ same;
                    if differences != 0 {
                        at += differences.trailing_zeros() as usize / (8 * size) * size;
                        break;
                    }
                    at += per_word * size;
                }
            }
            self.index = first + (at / size) as u64;
            let Some(bytes) = buffer.get(at..at + size) else { return Ok(()) };
            let sample =
                bytes.iter().rev().fold(0, |sample, byte| sample << 8 | u64::from(*byte)) & self.mask;
            if self.last.replace(sample) != Some(sample) {
                let levels = match self.bits[..] {
                    [clock, data, strobe] => {
                        sample >> clock & 1 | (sample >> data & 1) << 1 | (sample >> strobe & 1) << 2
                    }
                    _ => self.bits.iter().rev().fold(0, |levels, bit| levels << 1 | sample >> bit & 1),
                };
                self.sampler.push(clock.time(self.index), levels)?;
            }
            at += size;
        }
    }
}

mod print;

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use print::{Printer, Style};
use segctl_protocol::{Chip, Level};

use crate::capture::{self, ChannelNames, Options, Sink};
use crate::console::Console;
use crate::decode::{Decoder, Fitting};
use crate::os::interrupt;
use crate::session::{Action, Failed, Planner, Setup};
use crate::text::{counted, parse_frequency};

/// Smaller files are done before a bar could be read, even as sigrok compresses them.
const LONG_FILE: u64 = 1 << 18;

/// Explain command bytes or a logic-analyser capture, and say what is wrong
#[derive(Clone, clap::Args)]
#[command(after_help = "\
Takes hex text, C arrays, sigrok-cli's spi and i2c lines, VCD, sigrok .sr, and CSV from sigrok, Saleae
Logic, DSView and Kingst. Without --chip it says which chips fit.

Examples:
  segctl -c tm1723 decode '3F / 40 / C2 3F 06 / 97'
  segctl -c gs6932 decode --file bus.sr --strict
  segctl -c tm1637 decode --file scale.csv --channels clk=0,dio=1 --changes")]
pub struct Decode {
    /// Hex bytes, with / between frames [default: standard input]
    #[arg(conflicts_with = "file")]
    bytes: Vec<String>,

    /// A text file or a capture; - is standard input
    #[arg(short, long)]
    pub file: Option<PathBuf>,

    /// Print only frame text, which `raw` can replay
    #[arg(long, conflicts_with = "changes")]
    frames: bool,

    /// Print only the moments when the text, a setting or a key changed
    #[arg(long)]
    changes: bool,

    /// Exit with status 1 on any error finding, or if there are no frames
    #[arg(long)]
    strict: bool,

    /// Name the capture's channels, as in clk=D0,dio=D1,stb=D2
    #[arg(long, value_name = "LINE=CHANNEL,...")]
    channels: Option<ChannelNames>,

    /// The capture's sample rate, if the file does not give it
    #[arg(long, value_name = "HZ", value_parser = parse_frequency)]
    sample_rate: Option<u64>,

    /// Which analyser's rows to take from a Logic 2 table that has several
    #[arg(long, value_name = "NAME", alias = "analyzer")]
    analyser: Option<String>,

    /// Reverse the bits of each byte, for an analyser set to the wrong order
    #[arg(long)]
    reverse_bits: bool,
}

impl Decode {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        match self.path() {
            Some(path) => drop(open(path)?),
            None if self.bytes.is_empty() => {
                planner.require_input("`decode`")?;
                let waits_unasked = planner.setup.console.in_terminal && self.file.is_none();
                ensure!(
                    !waits_unasked,
                    "there is nothing to decode: give hex bytes, a capture with --file, or a pipe"
                );
            }
            None if self.bytes.len() == 1
                && Path::new(&self.bytes[0]).is_file()
                && self.bytes[0].contains('.') =>
            {
                bail!("{0} is a file, not hex bytes; use --file {0}", self.bytes[0]);
            }
            None => {}
        }
        Ok(Action::task(move |session| match session.target.chip {
            Some(chip) => self.explain(&session.setup, chip),
            None => self.identify(&session.console),
        }))
    }

    fn path(&self) -> Option<&Path> {
        self.file.as_deref().filter(|path| *path != Path::new("-"))
    }

    fn explain(&self, setup: &Setup, chip: &'static Chip) -> anyhow::Result<()> {
        let style = if self.frames {
            Style::Frames
        } else if self.changes {
            Style::Changes
        } else {
            Style::Explained
        };
        let mut printer = Printer::new(&setup.console, chip, &setup.target.board.panel, style);
        let mut decoder = Decoder::new(chip, self.reverse_bits, |frame| printer.frame(frame));
        let read = self.read(&setup.console, Some(chip.bus().strobe), &mut decoder);
        let overall = decoder.finish()?;
        let (model, signals) = (decoder.model, decoder.signals);
        if read.is_ok() || model.frames > 0 {
            printer.finish(&model, &overall, signals)?;
        }
        read?;
        let errors = model.tally.total(Level::Error);
        ensure!(!self.strict || errors == 0, Failed(format!("the traffic has {}", counted(errors, "error"))));
        ensure!(!self.strict || model.frames > 0, Failed("there are no frames to check".to_owned()));
        Ok(())
    }

    fn identify(&self, console: &Console) -> anyhow::Result<()> {
        let mut fitting = Fitting::new(self.reverse_bits);
        self.read(console, None, &mut fitting)?;
        let fits = fitting.finish()?;
        ensure!(
            !self.frames && !self.changes,
            "--frames and --changes need --chip; {}",
            print::verdict(&fits)
        );
        print::fits(console, &fits)?;
        ensure!(
            !self.strict || fits.iter().any(|fit| fit.fits()),
            Failed("no chip fits this traffic".to_owned())
        );
        Ok(())
    }

    fn read(&self, console: &Console, strobe: Option<bool>, sink: &mut dyn Sink) -> anyhow::Result<()> {
        let channels = self.channels.clone().unwrap_or_default();
        let options =
            Options { strobe, channels, sample_rate: self.sample_rate, analyser: self.analyser.clone() };
        if !self.bytes.is_empty() {
            return capture::read_text(&self.bytes.join(" "), sink);
        }
        // Nothing here needs tidying, and a read may block, so a signal just ends the program.
        interrupt::fatal_during(|| {
            let Some(path) = self.path() else {
                return capture::read_stream(
                    Flushing { source: console.take_input(), console },
                    &options,
                    sink,
                );
            };
            let file = open(path)?;
            let outcome = match file.metadata()? {
                about if !about.is_file() => {
                    capture::read_stream(Flushing { source: file, console }, &options, sink)
                }
                about if about.len() < LONG_FILE => capture::read_file(file, &options, sink),
                about => read_long(file, about.len(), console, &options, sink),
            };
            outcome.with_context(|| path.display().to_string())
        })
    }
}

fn read_long(
    file: impl Read + Seek,
    size: u64,
    console: &Console,
    options: &Options,
    sink: &mut dyn Sink,
) -> anyhow::Result<()> {
    capture::read_file(
        console.progress(size, "{wide_bar} {bytes}/{total_bytes}, {eta} left").wrap_read(file),
        options,
        sink,
    )
}

fn open(path: &Path) -> anyhow::Result<File> {
    ensure!(!path.is_dir(), "{} is a folder; name a file in it", path.display());
    File::open(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Shows what has been decoded before waiting for more, so that a live pipe is explained as it comes.
struct Flushing<'a, R> {
    source: R,
    console: &'a Console,
}

impl<R: Read> Read for Flushing<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A failure shows again at the next line printed.
        let _ = self.console.flush();
        self.source.read(buffer)
    }
}

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use segctl_protocol::{Bit, Chip, Command, Picture, PinName};
use serde_json::json;

use crate::os::interrupt;
use crate::session::{Action, Planner, Session, Unanswered};
use crate::text::parse_duration;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum By {
    /// One bit at a time
    Segment,
    /// One whole digit at a time
    Digit,
    /// All that hangs on one COM, GRID or DIG pin
    Com,
}

/// Light each segment, digit or COM in turn, to find opens and shorts
#[derive(clap::Args)]
#[command(after_help = "\
Run `init` first; the display is left blank.

Examples:
  segctl -c gm1650 walk
  segctl -c tm1723 walk --by com --interval 2s
  segctl --board led-and-key walk --step")]
pub struct Walk {
    /// What to light at each step
    #[arg(long, default_value = "segment", ignore_case = true)]
    by: By,

    /// How long each step lasts
    #[arg(long, value_name = "DURATION", default_value = "500ms", value_parser = parse_duration)]
    interval: Duration,

    /// Wait for Enter after each step instead
    #[arg(long, conflicts_with = "interval")]
    step: bool,

    /// Walk every bit that has pins, not only those in the board file
    #[arg(long)]
    all: bool,
}

struct Stop {
    bits: Vec<Bit>,
    pins: String,
    label: String,
}

impl Stop {
    fn new(chip: &'static Chip, bits: Vec<Bit>, label: String) -> Self {
        let wires: Vec<_> = bits.iter().filter_map(|bit| chip.wire(*bit)).collect();
        let pins = match wires[..] {
            [wire] => wire.to_string(),
            [first, ..] if wires.iter().all(|wire| wire.common == first.common) => first.common.to_string(),
            _ => {
                let mut segments: Vec<PinName> = wires.iter().map(|wire| wire.segment).collect();
                segments.sort();
                segments.dedup();
                segments.iter().map(PinName::to_string).collect::<Vec<_>>().join(" ")
            }
        };
        Self { bits, pins, label }
    }

    fn places(&self) -> String {
        let mut addresses: Vec<String> =
            self.bits.iter().map(|bit| format!("{:02X}", bit.address())).collect();
        addresses.sort();
        addresses.dedup();
        if let [bit] = self.bits[..] { bit.to_string() } else { addresses.join(",") }
    }
}

impl Walk {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        if self.step {
            planner.require_input("--step")?;
        }
        let stops = self.stops(planner)?;
        let clear = planner.frames(&Command::show(planner.chip()?, &Picture::default()));
        Ok(Action::task(move |session| {
            self.visit(session, &stops)?;
            session.send(&clear).map(drop)
        }))
    }

    fn stops(&self, planner: &Planner) -> anyhow::Result<Vec<Stop>> {
        let (chip, panel) = (planner.chip()?, planner.panel());
        let settings = planner.known().or(chip.defaults());
        let digits = panel.digits(chip, &settings);
        let mut bits = panel.labels(&digits);
        if self.all || panel.listed_digits.is_none() {
            let label = |bit: Bit| {
                bits.iter()
                    .find(|(known, _)| *known == bit)
                    .map(|(_, label)| label.clone())
                    .unwrap_or_default()
            };
            bits =
                chip.bits().filter(|bit| chip.drives(*bit, &settings)).map(|bit| (bit, label(bit))).collect();
        }
        let stops: Vec<Stop> = match self.by {
            By::Segment => bits.into_iter().map(|(bit, label)| Stop::new(chip, vec![bit], label)).collect(),
            By::Digit => (digits.iter().zip(1..))
                .map(|(digit, number)| {
                    Stop::new(chip, digit.segments().map(|(_, bit)| bit).collect(), format!("digit {number}"))
                })
                .collect(),
            By::Com => {
                let mut commons: BTreeMap<PinName, Vec<Bit>> = BTreeMap::new();
                for (bit, _) in bits {
                    commons
                        .entry(chip.wire(bit).context("a segment has no pins")?.common)
                        .or_default()
                        .push(bit);
                }
                commons.into_values().map(|bits| Stop::new(chip, bits, String::new())).collect()
            }
        };
        ensure!(
            !stops.is_empty(),
            "this panel's digits are not known; run `segctl map`, or walk --all --by segment"
        );
        Ok(stops)
    }

    fn visit(&self, session: &mut Session, stops: &[Stop]) -> anyhow::Result<()> {
        let console = session.console.clone();
        let bar = console.progress(stops.len() as u64, "{msg}{wide_bar} {pos}/{len}");
        for stop in stops {
            let line = format!("{}  {:12}  {}", stop.places(), stop.pins, stop.label).trim_end().to_owned();
            session.command(&Command::show(session.target.chip()?, &stop.bits.iter().copied().collect()))?;
            // A dry run's output is frame text and nothing else.
            if session.setup.dry_run {
                console.note(line);
                continue;
            }
            let bits = || stop.bits.iter().map(Bit::to_string).collect::<Vec<_>>();
            console.result(
                || &line,
                || json!({ "type": "lit", "bits": bits(), "pins": stop.pins, "label": stop.label }),
            )?;
            console.flush_and_check()?;
            let prompt = if self.step { "Enter for the next " } else { "" };
            bar.set_message(
                session.take_drawing().map(|drawing| drawing + "\n").unwrap_or_default() + prompt,
            );
            bar.inc(1);
            if !self.step {
                interrupt::sleep_until(Instant::now() + self.interval)?;
            } else if console.wait_for_enter()?.is_none() {
                return Err(Unanswered("standard input ended before the walk did".to_owned()).into());
            }
        }
        Ok(())
    }
}

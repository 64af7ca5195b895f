//! `--trace`: the waveform as planned, with the bits that were read, as a VCD file.

use std::io;
use std::path::Path;

use vcd::{IdCode, SimulationCommand, TimescaleUnit, Writer};

use crate::bus::{Drive, Edge, Line, Step};
use crate::os::files::Replacement;

const VERSION: &str = "segctl trace 1";
const TICK_NS: u32 = 10;
/// Stands for the host's time between batches, which would only make viewers slow.
const GAP_TICKS: u64 = 1000;

pub struct Trace {
    file: Replacement,
    /// By [`Line`].
    wires: [IdCode; 3],
    high: [bool; 3],
    now: u64,
    stamped: u64,
    /// Kept for [`Trace::finish`], so that a full disk does not stop a frame half way.
    failure: Option<io::Error>,
}

impl Trace {
    pub fn create(path: &Path) -> io::Result<Self> {
        let mut file = Replacement::of(path)?;
        let mut vcd = Writer::new(&mut file);
        vcd.version(VERSION)?;
        vcd.comment(&format!("Acquisition with 3/3 channels at {} MHz", 1000 / TICK_NS))?;
        vcd.timescale(TICK_NS, TimescaleUnit::NS)?;
        vcd.add_module("segctl")?;
        let mut wires = [IdCode::FIRST; 3];
        for line in Line::ALL {
            wires[line as usize] = vcd.add_wire(1, &line.to_string())?;
        }
        vcd.upscope()?;
        vcd.enddefinitions()?;
        vcd.timestamp(0)?;
        vcd.begin(SimulationCommand::Dumpvars)?;
        wires.iter().try_for_each(|wire| vcd.change_scalar(*wire, true))?;
        vcd.end()?;
        Ok(Self { file, wires, high: [true; 3], now: 0, stamped: 0, failure: None })
    }

    pub fn record(&mut self, steps: &[Step], bits: impl Iterator<Item = bool>) {
        self.now += GAP_TICKS;
        let mut bits = bits.peekable();
        for step in steps {
            step.expand(&mut |edge| match edge {
                // A bit that is about to be read shows from the moment DIO is handed over.
                Edge::Set(Line::Data, Drive::Released) if step.samples() > 0 => {
                    self.set(Line::Data, bits.peek().copied().unwrap_or(true));
                }
                Edge::Set(line, drive) => self.set(line, drive != Drive::Low),
                Edge::Wait(ns) => self.now += u64::from(ns.div_ceil(TICK_NS)),
                Edge::Sample => drop(bits.next()),
            });
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        Writer::new(&mut self.file).timestamp(self.now + GAP_TICKS)?;
        self.failure.map_or_else(|| self.file.commit(), Err)
    }

    fn set(&mut self, line: Line, high: bool) {
        if std::mem::replace(&mut self.high[line as usize], high) == high || self.failure.is_some() {
            return;
        }
        let mut vcd = Writer::new(&mut self.file);
        let stamp = if self.stamped == self.now { Ok(()) } else { vcd.timestamp(self.now) };
        self.stamped = self.now;
        self.failure = stamp.and_then(|()| vcd.change_scalar(self.wires[line as usize], high)).err();
    }
}

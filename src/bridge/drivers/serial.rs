//! Any USB-UART as a slow bridge: one request for each change of a modem line.

use std::io;
use std::time::{Duration, Instant};

use super::{Bridge, Wiring};
use crate::bridge::error::Error;
use crate::bridge::parts::{UsbId, WCH};
use crate::bridge::pins::{Header, Role};
use crate::bridge::transports::{Input, Modem, Output};
use crate::bus::{Drive, Edge, Fault, Levels, Line, Readback, Step};

/// An adapter that caches its inputs is given this many further looks, this far apart, to catch up.
const MOST_LOOKS: u32 = 20;
const LOOK_PAUSE: Duration = Duration::from_millis(1);
/// A cache is refreshed by polling, so one change can be lucky. The lag is the worst of this many rises and falls.
const LAG_TRIALS: usize = 6;
/// WCH's adapters are known to cache, so they get this many looks even if every trial was lucky.
const WCH_STALE_LOOKS: u32 = 3;
const MOST_INTERRUPTIONS: usize = 10;

pub struct Serial {
    modem: Box<dyn Modem>,
    header: Header,
    edge_delay: Duration,
    /// On a three-wire bus TXD can clock with characters, for adapters that cannot hold a break.
    clock_by_character: bool,
    /// By [`Line`]; `None` until set, since opening the port moves the lines.
    high: [Option<bool>; 3],
    quiet_until: Instant,
    /// How many looks at the input are thrown away, because this adapter was seen to lag.
    stale_looks: u32,
    /// DIO has been seen to go low. If it cannot, the chip gets FF for every byte.
    pulls_low: bool,
    remarks: Vec<String>,
}

impl Serial {
    pub fn start(
        modem: Box<dyn Modem>,
        id: Option<UsbId>,
        header: Header,
        wiring: &Wiring<'_>,
    ) -> Result<(Self, Levels), Error> {
        let rest = wiring.rest;
        let mut bridge = Self {
            modem,
            header,
            edge_delay: wiring.edge_delay.unwrap_or_default(),
            clock_by_character: rest.strobe.is_some() && output(header, Line::Clock) == Output::Txd,
            high: [None; 3],
            quiet_until: Instant::now(),
            stale_looks: if id.is_some_and(|id| id.vendor == WCH) { WCH_STALE_LOOKS } else { 0 },
            pulls_low: true,
            remarks: Vec::new(),
        };
        if rest.clock == Drive::Released {
            let remark =
                "a UART cannot release its lines: --open-drain needs a Schottky diode in CLK and STB";
            bridge.remarks.push(remark.to_owned());
        }
        // Opening has pulled DTR and RTS low. With STB high, or CLK low, DIO can move without any chip noticing,
        // which shows how far the input lags: a stale low would pass for an ACK.
        let settle = Step::Wait(rest.settle_ns);
        let shield =
            rest.strobe.map_or(Step::Set(Line::Clock, Drive::Low), |_| Step::Set(Line::Strobe, Drive::High));
        for _ in 0..LAG_TRIALS {
            let mut follow = |drive: Drive| {
                bridge.perform(&[shield, settle, Step::Set(Line::Data, drive), settle])?;
                bridge.read_back().map(|levels| levels.data)
            };
            let (when_low, when_high) = (follow(Drive::Low)?, follow(Drive::High)?);
            bridge.pulls_low = !when_low;
            if when_low || !when_high {
                break;
            }
        }
        let levels = bridge.run(&[Step::Set(Line::Clock, Drive::High), settle])?.levels;
        Ok((bridge, levels))
    }

    fn wait(&self) {
        std::thread::sleep(self.quiet_until.saturating_duration_since(Instant::now()));
    }

    fn set(&mut self, line: Line, high: bool) -> Result<(), Error> {
        let before = self.high[line as usize].replace(high);
        if before == Some(high) {
            return Ok(());
        }
        self.wait();
        if line != Line::Clock || !self.clock_by_character {
            let output = output(self.header, line);
            through_signals(|| self.modem.set(output, high))
                .map_err(|error| failure(&error, output == Output::Txd))?;
            // Windows' own USB serial driver passes a change of RTS on only with the next write of DTR.
            let on_dtr = Line::ALL.into_iter().find(|line| self::output(self.header, *line) == Output::Dtr);
            if let Some(dtr) = on_dtr
                .and_then(|line| self.high[line as usize])
                .filter(|_| cfg!(windows) && output == Output::Rts)
            {
                self.modem.set(Output::Dtr, dtr).map_err(|error| failure(&error, false))?;
            }
        } else if before == Some(false) {
            self.modem.pulse().map_err(|error| failure(&error, false))?;
        }
        self.quiet_until = Instant::now() + self.edge_delay;
        Ok(())
    }

    fn look(&mut self) -> Result<bool, Error> {
        self.wait();
        let input =
            [Input::Cts, Input::Dsr, Input::Dcd, Input::Ri][usize::from(self.header.pin(Role::DataIn)) - 3];
        through_signals(|| self.modem.get(input)).map_err(|error| failure(&error, false))
    }

    fn sample(&mut self) -> Result<bool, Error> {
        for _ in 0..self.stale_looks {
            self.look()?;
            std::thread::sleep(LOOK_PAUSE);
        }
        self.look()
    }

    /// Waits for DIO to read as it is driven, and allows twice that lag from then on.
    fn read_back(&mut self) -> Result<Levels, Error> {
        let driven = self.high[Line::Data as usize].unwrap_or(true);
        for looks in 0..MOST_LOOKS {
            if self.look()? == driven {
                self.stale_looks = self.stale_looks.max(2 * looks);
                return Ok(Levels { clock: None, data: driven, strobe: None });
            }
            std::thread::sleep(LOOK_PAUSE);
        }
        Ok(Levels { clock: None, data: !driven, strobe: None })
    }

    fn perform(&mut self, steps: &[Step]) -> Result<Vec<bool>, Error> {
        let (mut edges, mut bits) = (Vec::new(), Vec::new());
        steps.iter().for_each(|step| step.expand(&mut |edge| edges.push(edge)));
        for edge in edges {
            match edge {
                // The diode in DIO leaves a high output to the pull-up.
                Edge::Set(line, drive) => self.set(line, drive != Drive::Low)?,
                Edge::Wait(ns) => self.quiet_until += Duration::from_nanos(ns.into()),
                Edge::Sample => bits.push(self.sample()?),
            }
        }
        Ok(bits)
    }
}

fn output(header: Header, line: Line) -> Output {
    [Output::Dtr, Output::Rts, Output::Txd][usize::from(header.output(line))]
}

/// Linux refuses a break while a signal is pending. The signal has been noted by then, and ends the command once
/// this frame is whole.
fn through_signals<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for _ in 0..MOST_INTERRUPTIONS {
        match call() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
    call()
}

/// The serialport crate keeps the error's text but not its number.
fn failure(error: &io::Error, on_break: bool) -> Error {
    let text = error.to_string();
    let says = |words: &[&str]| words.iter().any(|word| text.to_lowercase().contains(word));
    if error.kind() == io::ErrorKind::TimedOut {
        Error::Silent
    } else if error.kind() == io::ErrorKind::NotFound
        || says(&["i/o error", "input/output", "no such device", "not configured", "not connected"])
    {
        Error::Unplugged
    } else if on_break {
        Error::NoBreak
    } else {
        Error::Transfer(format!("the port refused to use its modem lines: {text}"))
    }
}

impl Bridge for Serial {
    fn run(&mut self, steps: &[Step]) -> Result<Readback, Error> {
        Ok(Readback { bits: self.perform(steps)?, levels: self.read_back()?, lost_a_one: false })
    }

    /// Batching gains nothing here, and a frame alone can take half a second.
    fn batch_ns(&self) -> u64 {
        0
    }

    fn remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.remarks)
    }

    fn fault(&self) -> Option<Fault> {
        if self.pulls_low { None } else { Some(Fault::StuckHigh(self.header.name(Role::Data))) }
    }

    fn only_pulls_data(&self) -> bool {
        true
    }
}

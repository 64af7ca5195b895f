//! Any USB-UART as a slow bridge: one request for each change of a modem line.

use std::io;
use std::time::{Duration, Instant};

use super::{Bridge, Error, Header, Input, Modem, Output, Role, Wiring};
use crate::bus::{Drive, Edge, Levels, Line, Readback, Step};

/// How long an adapter that caches its inputs is given to catch up before a read-back is believed.
const CACHE_LAG: Duration = Duration::from_millis(40);

pub struct Serial {
    modem: Box<dyn Modem>,
    header: Header,
    edge_delay: Duration,
    /// On a three-wire bus TXD can clock with characters, for adapters that cannot hold a break.
    clock_by_character: bool,
    /// By [`Line`]; `None` until set, since opening the port moves the lines.
    high: [Option<bool>; 3],
    quiet_until: Instant,
    remarks: Vec<String>,
}

impl Serial {
    pub fn start(
        modem: Box<dyn Modem>,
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
            remarks: Vec::new(),
        };
        if rest.clock == Drive::Released {
            let remark =
                "a UART cannot release its lines: --open-drain needs a Schottky diode in CLK and STB";
            bridge.remarks.push(remark.to_owned());
        }
        // Opening has pulled DTR and RTS low. In this order, raising them makes no bit, START or STOP.
        let lines = [rest.strobe.map(|_| Line::Strobe), Some(Line::Data), Some(Line::Clock)];
        let raise = |line: Line| [Step::Set(line, Drive::High), Step::Wait(rest.settle_ns)];
        let levels = bridge.run(&lines.into_iter().flatten().flat_map(raise).collect::<Vec<_>>())?.levels;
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
            self.modem.set(output, high).map_err(|error| failure(&error, output == Output::Txd))?;
        } else if before == Some(false) {
            self.modem.pulse().map_err(|error| failure(&error, false))?;
        }
        self.quiet_until = Instant::now() + self.edge_delay;
        Ok(())
    }

    fn sample(&mut self) -> Result<bool, Error> {
        self.wait();
        let input =
            [Input::Cts, Input::Dsr, Input::Dcd, Input::Ri][usize::from(self.header.pin(Role::DataIn)) - 3];
        self.modem.get(input).map_err(|error| failure(&error, false))
    }

    fn read_back(&mut self) -> Result<Levels, Error> {
        let mut data = self.sample()?;
        let deadline = Instant::now() + CACHE_LAG;
        while Some(data) != self.high[Line::Data as usize] && Instant::now() < deadline {
            std::thread::sleep(CACHE_LAG / 8);
            data = self.sample()?;
        }
        Ok(Levels { clock: None, data, strobe: None })
    }
}

fn output(header: Header, line: Line) -> Output {
    [Output::Dtr, Output::Rts, Output::Txd][usize::from(header.output(line))]
}

/// The serialport crate keeps the error's text but not its number.
fn failure(error: &io::Error, on_break: bool) -> Error {
    let text = error.to_string();
    let says = |words: &[&str]| words.iter().any(|word| text.to_lowercase().contains(word));
    if error.kind() == io::ErrorKind::TimedOut {
        Error::Silent
    } else if says(&["i/o error", "input/output", "no such device", "not configured", "not connected"]) {
        Error::Unplugged
    } else if on_break {
        Error::NoBreak
    } else {
        Error::Transfer(format!("the port refused to use its modem lines: {text}"))
    }
}

impl Bridge for Serial {
    fn run(&mut self, steps: &[Step]) -> Result<Readback, Error> {
        let (mut edges, mut bits) = (Vec::new(), Vec::new());
        steps.iter().for_each(|step| step.expand(&mut |edge| edges.push(edge)));
        for edge in edges {
            match edge {
                // The resistor in DIO makes a high output a pull-up.
                Edge::Set(line, drive) => self.set(line, drive != Drive::Low)?,
                Edge::Wait(ns) => self.quiet_until += Duration::from_nanos(ns.into()),
                Edge::Sample => bits.push(self.sample()?),
            }
        }
        Ok(Readback { bits, levels: self.read_back()? })
    }

    /// Batching gains nothing here, and a frame alone can take half a second.
    fn batch_ns(&self) -> u64 {
        0
    }

    fn remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.remarks)
    }
}

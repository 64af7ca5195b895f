//! Any USB-UART as a slow bridge: one request for each change of a modem line.

use std::io;
use std::time::{Duration, Instant};

use super::{Bridge, Error, Header, Input, Modem, Output, Role, Wiring};
use crate::bus::{Drive, Edge, Levels, Line, Readback, Step};

/// An adapter that caches its inputs is given this many further looks, this far apart, to catch up.
const MOST_LOOKS: u32 = 20;
const LOOK_PAUSE: Duration = Duration::from_millis(1);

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
            stale_looks: 0,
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
        for drive in [Drive::Low, Drive::High] {
            bridge.perform(&[shield, settle, Step::Set(Line::Data, drive), settle])?;
            bridge.read_back()?;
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
            self.modem.set(output, high).map_err(|error| failure(&error, output == Output::Txd))?;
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
        self.modem.get(input).map_err(|error| failure(&error, false))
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
                // The resistor in DIO makes a high output a pull-up.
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
}

//! The simulator as a bridge. It gets the same steps as hardware, and checks their timing.

use segctl_protocol::{Chip, Finding, Level};

use super::{Bridge, Opened};
use crate::bridge::error::Error;
use crate::bus::{Drive, Edge, Levels, Line, Readback, Rest, Step};
use crate::sim::{Circuit, Store};

pub struct Simulator {
    chip: &'static Chip,
    store: Store,
    /// By [`Line`]; a batch may leave a line low for the next one.
    drives: [Drive; 3],
    /// Each is said once, however many polls repeat it.
    findings: Vec<Finding>,
    said: usize,
}

impl Simulator {
    pub fn open(chip: &'static Chip, store: Store, rest: Rest) -> Result<Opened, Error> {
        let name = format!("sim:{}", store.path().display());
        let drives = [rest.clock, rest.data, rest.strobe.unwrap_or(Drive::Released)];
        let mut bridge = Self { chip, store, drives, findings: Vec::new(), said: 0 };
        let levels = bridge.run(&[])?.levels;
        Ok(Opened { bridge: Box::new(bridge), name, levels, notice: None })
    }
}

impl Bridge for Simulator {
    fn run(&mut self, steps: &[Step]) -> Result<Readback, Error> {
        let (drives, findings) = (&mut self.drives, &mut self.findings);
        self.store.update(self.chip, |device| {
            let (mut circuit, mut bits) = (Circuit::new(device.clone()), Vec::new());
            Line::ALL.into_iter().for_each(|line| circuit.drive(line, drives[line as usize]));
            for step in steps {
                step.expand(&mut |edge| match edge {
                    Edge::Set(line, drive) => {
                        drives[line as usize] = drive;
                        circuit.drive(line, drive);
                    }
                    Edge::Wait(ns) => circuit.wait(ns.into()),
                    Edge::Sample => bits.push(circuit.lines().data),
                });
            }
            if let Some(problem) = circuit.problems.first() {
                return Err(Error::Transfer(format!("the simulated chip saw bad signals: {problem}")));
            }
            for finding in circuit.findings.iter().filter(|finding| finding.level() > Level::Note) {
                findings.extend((!findings.contains(finding)).then_some(*finding));
            }
            let lines = circuit.lines();
            *device = circuit.device;
            Ok(Readback {
                bits,
                lost_a_one: false,
                levels: Levels { clock: Some(lines.clock), data: lines.data, strobe: Some(lines.strobe) },
            })
        })?
    }

    fn remarks(&mut self) -> Vec<String> {
        let unsaid = &self.findings[std::mem::replace(&mut self.said, self.findings.len())..];
        unsaid
            .iter()
            .map(|finding| format!("the simulated chip objects: {finding} [{}]", finding.code()))
            .collect()
    }
}

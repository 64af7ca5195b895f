//! CH341A, through UIO streams. Its SPI engine has a fixed rate that is too fast for these chips.

use std::time::Duration;

use super::{Bridge, Error, GRACE, Header, Usb};
use crate::bus::{Drive, Edge, Levels, Line, Readback, Rest, Step};

const BULK_OUT: u8 = 0x02;
const BULK_IN: u8 = 0x82;
const PACKET: usize = 32;
/// Small enough to go out well within the deadline.
const LONGEST_WRITE: usize = 512 * PACKET;

const UIO_STREAM: u8 = 0xAB;
const IN: u8 = 0x00;
const END: u8 = 0x20;
const DIR: u8 = 0x40;
const OUT: u8 = 0x80;

/// Published step times start at 580 ns; counting on less keeps every minimum. The stream's own delay
/// operation has no published measurement, so a wait repeats OUT.
const STEP_NS: u32 = 500;
/// Long enough for a waiting reply to cross a full-speed bus.
const DRAIN_TIME: Duration = Duration::from_millis(4);
const MOST_STALE_REPLIES: usize = 8;

pub struct Ch341 {
    usb: Box<dyn Usb>,
    encoder: Encoder,
}

impl Ch341 {
    pub fn start(mut usb: Box<dyn Usb>, header: Header, rest: Rest) -> Result<(Self, Levels), Error> {
        // A killed process may have left a reply, and the chip takes nothing until that is read.
        for _ in 0..MOST_STALE_REPLIES {
            match usb.read(BULK_IN, &mut [0; PACKET], DRAIN_TIME) {
                Err(rusb::Error::Timeout) => break,
                outcome => outcome?,
            };
        }
        let mut bridge = Self { usb, encoder: Encoder::new(header) };
        let steps: Vec<Step> = rest.lines().map(|(line, drive)| Step::Set(line, drive)).collect();
        let levels = bridge.run(&[&steps[..], &[Step::Wait(rest.settle_ns)]].concat())?.levels;
        Ok((bridge, levels))
    }

    /// Reads each reply before sending more, since the chip stalls while one is waiting.
    fn transfer(&mut self, operations: &[u8]) -> Result<Vec<u8>, Error> {
        let (mut samples, mut packets) = (Vec::new(), Vec::new());
        for chunk in operations.chunks(PACKET - 2) {
            // Only the last chunk can be short, and it always reads, so no packet needs padding.
            packets.push(UIO_STREAM);
            packets.extend(chunk);
            packets.push(END);
            let expected = chunk.iter().filter(|operation| **operation == IN).count();
            if expected > 0 || packets.len() >= LONGEST_WRITE {
                self.usb.write_all(BULK_OUT, &packets, GRACE)?;
                packets.clear();
            }
            if expected > 0 {
                let mut reply = [0; PACKET];
                if self.usb.read(BULK_IN, &mut reply, GRACE)? != expected {
                    return Err(Error::Garbled("the wrong length"));
                }
                samples.extend(&reply[..expected]);
            }
        }
        Ok(samples)
    }
}

impl Bridge for Ch341 {
    fn run(&mut self, steps: &[Step]) -> Result<Readback, Error> {
        let operations = self.encoder.encode(steps);
        let mut samples = self.transfer(&operations)?;
        let header = self.encoder.header;
        let levels = header.levels(samples.pop().ok_or(Error::Silent)?);
        Ok(Readback {
            bits: samples.into_iter().map(|port| header.levels(port).data).collect(),
            levels,
            lost_a_one: false,
        })
    }
}

/// Steps to UIO operations. Changes with no wait between them share an operation, which halves a bit's cost.
struct Encoder {
    header: Header,
    wanted: Port,
    /// `None` until the first operation, since the last program may have left anything.
    sent: Option<Port>,
    owed_ns: u32,
    operations: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
struct Port {
    levels: u8,
    outputs: u8,
}

impl Encoder {
    fn new(header: Header) -> Self {
        Self { header, wanted: Port::default(), sent: None, owed_ns: 0, operations: Vec::new() }
    }

    /// Ends with the read-back.
    fn encode(&mut self, steps: &[Step]) -> Vec<u8> {
        steps.iter().for_each(|step| step.expand(&mut |edge| self.push_edge(edge)));
        self.push_edge(Edge::Sample);
        std::mem::take(&mut self.operations)
    }

    fn push_edge(&mut self, edge: Edge) {
        match edge {
            Edge::Set(line, drive) => self.note(line, drive),
            Edge::Wait(ns) => {
                self.flush();
                self.owed_ns += ns;
            }
            Edge::Sample => {
                self.flush();
                self.push(IN);
            }
        }
    }

    /// An open-drain line is never set high, so its level bit stays 0 and only its direction moves.
    fn note(&mut self, line: Line, drive: Drive) {
        let (mask, Port { levels, outputs }) = (1 << self.header.output(line), self.wanted);
        self.wanted = match drive {
            Drive::Low => Port { levels: levels & !mask, outputs: outputs | mask },
            Drive::High => Port { levels: levels | mask, outputs: outputs | mask },
            Drive::Released => Port { levels, outputs: outputs & !mask },
        };
    }

    /// Levels go first, so that a pin starts to drive at the right one.
    fn flush(&mut self) {
        let Some(sent) = self.sent else {
            // Releasing everything first is the one order that lowers no line, whatever the pins were doing.
            self.operations.extend([DIR, OUT | self.wanted.levels, DIR | self.wanted.outputs]);
            self.sent = Some(self.wanted);
            return;
        };
        if sent.levels != self.wanted.levels {
            self.push(OUT | self.wanted.levels);
        }
        if sent.outputs != self.wanted.outputs {
            self.push(DIR | self.wanted.outputs);
        }
        self.sent = Some(self.wanted);
    }

    /// The operation itself takes one step of the time that is owed.
    fn push(&mut self, operation: u8) {
        let fillers = std::mem::take(&mut self.owed_ns).div_ceil(STEP_NS).saturating_sub(1);
        let idle = OUT | self.sent.unwrap_or_default().levels;
        self.operations.extend(std::iter::repeat_n(idle, fillers as usize));
        self.operations.push(operation);
    }
}

//! CH341A, through UIO streams. Its SPI engine has a fixed rate that is too fast for these chips.

mod uio;

use uio::{Encoder, IN};

use super::Bridge;
use crate::bridge::error::Error;
use crate::bridge::pins::{Header, Role};
use crate::bridge::transports::{CH341_PACKET, CH341_REPLIES, Ch341Stream};
use crate::bus::{Levels, Readback, Rest, Step};

const UIO_STREAM: u8 = 0xAB;
const END: u8 = 0x20;
const OPERATIONS_PER_PACKET: usize = CH341_PACKET - 2;
/// D0 to D5.
const OUTPUT_PINS: u8 = 0x3F;

/// No other packet reads this often, so a stale reply cannot pass for the first one's.
const FIRST_LOOKS: usize = 9;
const MOST_STALE_REPLIES: usize = 8;

/// Which of D0 to D5 read as their lines are. WCH says all, but nobody is known to have measured it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sight {
    All,
    Undriven,
    None,
}

pub struct Ch341 {
    stream: Box<dyn Ch341Stream>,
    header: Header,
    encoder: Encoder,
    sight: Sight,
}

impl Ch341 {
    pub fn start(stream: Box<dyn Ch341Stream>, header: Header, rest: Rest) -> Result<(Self, Levels), Error> {
        let mut bridge = Self { stream, header, encoder: Encoder::new(header), sight: Sight::All };
        let mut steps: Vec<Step> = rest.lines().map(|(line, drive)| Step::Set(line, drive)).collect();
        steps.push(Step::Wait(rest.settle_ns));
        let mut opening = bridge.encoder.encode(&steps);
        // The looks get a packet to themselves.
        opening.pop();
        let idle = bridge.encoder.idle();
        opening.resize(opening.len().next_multiple_of(OPERATIONS_PER_PACKET), idle);
        opening.extend([IN; FIRST_LOOKS]);
        let port = match bridge.look(&opening) {
            // A killed process may have left a reply.
            Err(Error::Garbled(_) | Error::Silent) => bridge.drain().and_then(|()| bridge.look(&opening)),
            outcome => outcome,
        }?;
        let levels = bridge.learn_sight(port)?;
        Ok((bridge, levels))
    }

    fn drain(&mut self) -> Result<(), Error> {
        for _ in 0..MOST_STALE_REPLIES {
            if !self.stream.discard_reply()? {
                break;
            }
        }
        Ok(())
    }

    /// A line that reads low at rest is grounded, or its pin cannot be read. A look with every pin let go tells
    /// which, by comparing DIO's two pins. Returns the lines, as far as they can be known.
    fn learn_sight(&mut self, port: u8) -> Result<Levels, Error> {
        if self.header.roles().all(|role| port & self.header.mask(role) != 0) {
            return Ok(self.header.levels(port));
        }
        let undriven = self.look(&self.encoder.look_undriven())?;
        let is_high = |role: Role| undriven & self.header.mask(role) != 0;
        if !is_high(Role::Data) && is_high(Role::DataIn) || undriven & OUTPUT_PINS == 0 {
            self.sight = Sight::None;
            return Ok(self.levels(port));
        }
        if undriven & !port & self.encoder.outputs() != 0 {
            self.sight = Sight::Undriven;
        }
        Ok(self.header.levels(undriven))
    }

    /// Leaves out what cannot be read.
    fn levels(&self, port: u8) -> Levels {
        let unreadable = match self.sight {
            Sight::All => 0,
            Sight::Undriven => self.encoder.outputs(),
            Sight::None => OUTPUT_PINS,
        };
        let is_readable = |role: Role| unreadable & self.header.mask(role) == 0;
        // Where one pin both drives and reads DIO, it is taken at its word.
        let levels = self.header.levels(port & !unreadable | self.encoder.driven_high() & unreadable);
        Levels {
            clock: levels.clock.filter(|_| is_readable(Role::Clock)),
            strobe: levels.strobe.filter(|_| is_readable(Role::Strobe)),
            ..levels
        }
    }

    /// The last sample that `operations` take.
    fn look(&mut self, operations: &[u8]) -> Result<u8, Error> {
        self.transfer(operations)?.pop().ok_or(Error::Silent)
    }

    /// Returns the samples. `operations` must end with one, which shows that all were carried out.
    fn transfer(&mut self, operations: &[u8]) -> Result<Vec<u8>, Error> {
        let (mut samples, mut chunks) = (Vec::new(), operations.chunks(OPERATIONS_PER_PACKET).peekable());
        while chunks.peek().is_some() {
            let (mut packets, mut replies, mut expected) = (Vec::new(), 0, 0);
            for chunk in chunks.by_ref().take(self.stream.most_packets()) {
                // Only the last chunk can be short, so no packet needs padding.
                packets.push(UIO_STREAM);
                packets.extend(chunk);
                packets.push(END);
                let looks = chunk.iter().filter(|operation| **operation == IN).count();
                expected += looks;
                replies += usize::from(looks > 0);
                if replies == CH341_REPLIES {
                    break;
                }
            }
            let reply = self.stream.exchange(&packets, replies)?;
            if reply.len() != expected {
                return Err(Error::Garbled("the wrong length"));
            }
            samples.extend(reply);
        }
        Ok(samples)
    }
}

impl Bridge for Ch341 {
    fn run(&mut self, steps: &[Step]) -> Result<Readback, Error> {
        let operations = self.encoder.encode(steps);
        let mut samples = self.transfer(&operations)?;
        let levels = self.levels(samples.pop().ok_or(Error::Silent)?);
        let bits = samples.into_iter().map(|port| self.header.levels(port).data).collect();
        Ok(Readback { bits, levels, lost_a_one: false })
    }
}

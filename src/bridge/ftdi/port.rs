//! One FTDI port as a backend for ftdi-embedded-hal.
//!
//! The HAL's libftdi backend ignores time-outs (a silent bridge takes 5 s to notice), gives up on slow
//! replies, and reports every failed write alike. This one keeps deadlines and causes.

use std::io;
use std::time::{Duration, Instant};

use ftdi_embedded_hal::ftdi_mpsse::{MpsseCmdExecutor, MpsseSettings};

use super::mpsse::Batch;
use crate::bridge::{Error, GRACE, Usb};

const RESET: u8 = 0x00;
const RESET_PORT: u16 = 0;
const DISCARD_COMMANDS: u16 = 1;
const DISCARD_REPLIES: u16 = 2;
const SET_FLOW_CONTROL: u8 = 0x02;
const RTS_CTS: u16 = 0x0100;
const SET_EVENT_CHARACTER: u8 = 0x06;
const SET_ERROR_CHARACTER: u8 = 0x07;
const SET_LATENCY: u8 = 0x09;
const SET_BIT_MODE: u8 = 0x0B;
const MPSSE: u16 = 0x0200;

/// Every IN packet starts with the modem status, and one that holds nothing else means "not yet".
const STATUS_BYTES: usize = 2;

pub struct Port {
    usb: Box<dyn Usb>,
    interface: u8,
    packet: usize,
}

impl Port {
    pub fn new(usb: Box<dyn Usb>, interface: u8, high_speed: bool) -> Self {
        Self { usb, interface, packet: if high_speed { 512 } else { 64 } }
    }

    /// One bulk write, then reads until the whole reply has come.
    pub(super) fn exchange(&mut self, batch: &Batch, timeout: Duration) -> Result<Vec<u8>, Error> {
        self.write(&batch.commands, timeout)?;
        self.read(batch.preamble, batch.reply_len(), timeout)
    }

    fn control(&mut self, request: u8, value: u16, index: u16) -> Result<(), Error> {
        Ok(self.usb.control(request, value, index | (u16::from(self.interface) + 1), GRACE)?)
    }

    fn write(&mut self, commands: &[u8], timeout: Duration) -> Result<(), Error> {
        Ok(self.usb.write_all(0x02 + 2 * self.interface, commands, timeout)?)
    }

    /// At least `wanted` bytes from after `preamble`. Anything before that is stale, and dropped.
    fn read(&mut self, mut preamble: &[u8], wanted: usize, timeout: Duration) -> Result<Vec<u8>, Error> {
        let deadline = Instant::now() + timeout;
        let (mut reply, mut buffer) = (Vec::with_capacity(wanted), [0; 1024]);
        while reply.len() < wanted || !preamble.is_empty() {
            // To libusb a time-out of zero means none at all.
            let left = deadline.saturating_duration_since(Instant::now());
            if left.as_millis() == 0 {
                return Err(if reply.is_empty() { Error::Silent } else { Error::Garbled("cut short") });
            }
            let count = self.usb.read(0x81 + 2 * self.interface, &mut buffer, left)?;
            reply.extend(
                buffer[..count].chunks(self.packet).flat_map(|packet| packet.iter().skip(STATUS_BYTES)),
            );
            if let Some(start) = memchr::memmem::find(&reply, preamble) {
                reply.drain(..start + std::mem::take(&mut preamble).len());
            }
        }
        Ok(reply)
    }
}

/// The HAL takes only `io::Error` from a backend of ours, so the cause travels inside one.
pub(super) fn bridge_error(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|other| Error::Transfer(other.to_string()))
}

impl MpsseCmdExecutor for Port {
    type Error = io::Error;

    /// Leaving MPSSE and entering it again clears a command that a killed process left half sent.
    fn init(&mut self, settings: &MpsseSettings) -> io::Result<()> {
        let requests = [
            (RESET, RESET_PORT, 0),
            (SET_LATENCY, settings.latency_timer.as_millis().clamp(1, 255) as u16, 0),
            (SET_EVENT_CHARACTER, 0, 0),
            (SET_ERROR_CHARACTER, 0, 0),
            (SET_FLOW_CONTROL, 0, RTS_CTS),
            (SET_BIT_MODE, 0, 0),
            (SET_BIT_MODE, MPSSE | u16::from(settings.mask), 0),
            (RESET, DISCARD_COMMANDS, 0),
            (RESET, DISCARD_REPLIES, 0),
        ];
        let mut requests = requests.into_iter();
        requests
            .try_for_each(|(request, value, index)| self.control(request, value, index))
            .map_err(io::Error::other)
    }

    /// Discards old replies first, as the HAL's own backends do.
    fn send(&mut self, data: &[u8]) -> io::Result<()> {
        self.control(RESET, DISCARD_REPLIES, 0)
            .and_then(|()| self.write(data, GRACE))
            .map_err(io::Error::other)
    }

    fn recv(&mut self, data: &mut [u8]) -> io::Result<()> {
        let reply = self.read(&[], data.len(), GRACE).map_err(io::Error::other)?;
        data.copy_from_slice(&reply[..data.len()]);
        Ok(())
    }
}

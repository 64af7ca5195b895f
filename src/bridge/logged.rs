//! The seam with each call reported, for `-v`.

use std::io;
use std::rc::Rc;
use std::time::Duration;

use super::{Input, Log, Modem, Output, Usb};
use crate::bus::Hex;

const SHOWN_BYTES: usize = 24;

struct Logged<T> {
    inner: T,
    log: Rc<dyn Fn(&str)>,
}

pub fn usb(inner: Box<dyn Usb>, log: &Log) -> Box<dyn Usb> {
    match log.clone() {
        Some(log) => Box::new(Logged { inner, log }),
        None => inner,
    }
}

pub fn modem(inner: Box<dyn Modem>, log: &Log) -> Box<dyn Modem> {
    match log.clone() {
        Some(log) => Box::new(Logged { inner, log }),
        None => inner,
    }
}

fn transfer(outcome: rusb::Result<usize>, data: &[u8]) -> String {
    match outcome {
        Ok(count) if count > SHOWN_BYTES => format!("{count} bytes: {} ...", Hex(&data[..SHOWN_BYTES])),
        Ok(count) => format!("{count} bytes: {}", Hex(&data[..count])),
        Err(error) => error.to_string(),
    }
}

impl Usb for Logged<Box<dyn Usb>> {
    fn control(&mut self, request: u8, value: u16, index: u16, timeout: Duration) -> rusb::Result<()> {
        (self.log)(&format!("usb control {request:02X} value {value:04X} index {index}"));
        self.inner.control(request, value, index, timeout)
    }

    fn write(&mut self, endpoint: u8, data: &[u8], timeout: Duration) -> rusb::Result<usize> {
        let outcome = self.inner.write(endpoint, data, timeout);
        (self.log)(&format!("usb write {}", transfer(outcome, data)));
        outcome
    }

    fn read(&mut self, endpoint: u8, buffer: &mut [u8], timeout: Duration) -> rusb::Result<usize> {
        let outcome = self.inner.read(endpoint, buffer, timeout);
        (self.log)(&format!("usb read {}", transfer(outcome, buffer)));
        outcome
    }
}

fn level(high: bool) -> &'static str {
    if high { "high" } else { "low" }
}

impl Modem for Logged<Box<dyn Modem>> {
    fn set(&mut self, output: Output, high: bool) -> io::Result<()> {
        (self.log)(&format!("serial set {} {}", format!("{output:?}").to_uppercase(), level(high)));
        self.inner.set(output, high)
    }

    fn get(&mut self, input: Input) -> io::Result<bool> {
        let high = self.inner.get(input)?;
        (self.log)(&format!("serial read {} {}", format!("{input:?}").to_uppercase(), level(high)));
        Ok(high)
    }

    fn pulse(&mut self) -> io::Result<()> {
        (self.log)("serial pulse TXD");
        self.inner.pulse()
    }
}

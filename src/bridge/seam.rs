//! The few calls through which the drivers reach hardware. Tests put emulators here.

use std::io;
use std::time::Duration;

use super::Error;

/// What the descriptors say about a USB device.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UsbDevice {
    pub vendor: u16,
    pub product: u16,
    pub release: u16,
    /// Where it is plugged in, such as `1-2.3`.
    pub port: String,
    pub serial: Option<String>,
    pub high_speed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SerialPort {
    pub path: String,
    pub description: String,
}

pub trait Host {
    /// Lists the devices that `wanted` accepts by vendor and product id, and claims none.
    fn usb_devices(&self, wanted: &dyn Fn(u16, u16) -> bool) -> rusb::Result<Vec<UsbDevice>>;
    fn claim(&self, device: &UsbDevice, interface: u8) -> rusb::Result<Box<dyn Usb>>;
    fn serial_ports(&self) -> Vec<SerialPort>;
    fn open_serial(&self, path: &str) -> Result<Box<dyn Modem>, Error>;
}

/// A claimed USB interface.
pub trait Usb {
    /// A vendor request to the device, without data.
    fn control(&mut self, request: u8, value: u16, index: u16, timeout: Duration) -> rusb::Result<()>;
    fn write(&mut self, endpoint: u8, data: &[u8], timeout: Duration) -> rusb::Result<usize>;
    fn read(&mut self, endpoint: u8, buffer: &mut [u8], timeout: Duration) -> rusb::Result<usize>;

    /// A bulk write comes back short only when it timed out part of the way through.
    fn write_all(&mut self, endpoint: u8, data: &[u8], timeout: Duration) -> rusb::Result<()> {
        if self.write(endpoint, data, timeout)? == data.len() { Ok(()) } else { Err(rusb::Error::Timeout) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Dtr,
    Rts,
    Txd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Cts,
    Dsr,
    Dcd,
    Ri,
}

/// A logic-level UART's lines, by voltage: `true` is high, which the UART calls "not asserted".
pub trait Modem {
    fn set(&mut self, output: Output, high: bool) -> io::Result<()>;
    fn get(&mut self, input: Input) -> io::Result<bool>;
    /// Sends one character that makes a single low pulse on TXD, and returns once TXD is high again.
    fn pulse(&mut self) -> io::Result<()>;
}

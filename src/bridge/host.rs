//! The calls through which segctl finds and opens hardware. Tests put emulators here.

use segctl_native::LoadError;
use segctl_native::d2xx::D2xx;
use segctl_native::wch::Wch;

use super::error::Error;
use super::parts::UsbId;
use super::transports::Modem;
use super::transports::libusb::Usb;
use super::tty::TtyUser;

/// Why libusb could not look inside a device, on systems where that shows before it is claimed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hold {
    #[default]
    None,
    InUse,
    /// It has a vendor's driver, or none.
    OtherDriver,
}

/// What the descriptors say about a USB device.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UsbDevice {
    pub id: UsbId,
    pub release: u16,
    /// Where it is plugged in, such as `1-2.3`; empty if the driver does not say.
    pub port: String,
    /// The bus number and the address on it, which changes with every plugging in.
    pub address: [u8; 2],
    pub serial: Option<String>,
    pub hold: Hold,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SerialPort {
    pub path: String,
    pub id: UsbId,
    pub product: String,
}

pub trait Host {
    /// Lists the devices that `wanted` accepts, and claims none.
    fn usb_devices(&self, wanted: &dyn Fn(UsbId) -> bool) -> rusb::Result<Vec<UsbDevice>>;
    fn claim(&self, device: &UsbDevice, interface: u8) -> rusb::Result<Box<dyn Usb>>;
    /// A program that would lose its serial port if this interface were claimed.
    fn tty_user(&self, device: &UsbDevice, interface: u8) -> Option<TtyUser>;
    /// Whether a device belongs to one driver, as on Windows, so that each driver has a list of its own.
    fn has_exclusive_drivers(&self) -> bool;
    fn d2xx(&self) -> Result<D2xx, LoadError>;
    fn wch(&self) -> Result<Wch, LoadError>;
    fn serial_ports(&self) -> Vec<SerialPort>;
    fn open_serial(&self, path: &str) -> Result<Box<dyn Modem>, Error>;
}

//! The seam on a real machine: libusb and the operating system's serial ports.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use rusb::{Context, Device, DeviceHandle, UsbContext};
use serialport::SerialPortType;

use super::{Error, GRACE, Host, Input, Modem, Output, SerialPort, Usb, UsbDevice};

const VENDOR_OUT: u8 = 0x40;
const START_TRIES: u64 = 5;
const BAUD: u32 = 9600;
/// One character at that rate, with room for the adapter to start it late.
const CHARACTER_TIME: Duration = Duration::from_millis(3);

pub struct RealHost;

/// The global context panics on a machine without USB, so each call makes its own.
fn devices() -> rusb::Result<Vec<Device<Context>>> {
    let mut tries = 1;
    loop {
        match Context::new() {
            Ok(context) => return Ok(context.devices()?.iter().collect()),
            Err(_) if cfg!(target_os = "linux") && !Path::new("/dev/bus/usb").exists() => {
                return Ok(Vec::new());
            }
            // Starting libusb takes a socket and a thread, which can be refused while other stations start too.
            Err(_) if tries < START_TRIES => std::thread::sleep(Duration::from_millis(tries)),
            Err(error) => return Err(error),
        }
        tries += 1;
    }
}

fn port_of(device: &Device<Context>) -> String {
    let hops: Vec<String> = device.port_numbers().unwrap_or_default().iter().map(u8::to_string).collect();
    format!("{}-{}", device.bus_number(), hops.join("."))
}

/// Linux publishes the serial number, so listing needs no permission and disturbs no other user.
fn serial_of(device: &Device<Context>, descriptor: &rusb::DeviceDescriptor) -> Option<String> {
    descriptor.serial_number_string_index()?;
    let published =
        cfg!(target_os = "linux").then(|| format!("/sys/bus/usb/devices/{}/serial", port_of(device)));
    let serial = published
        .and_then(|path| std::fs::read_to_string(path).ok())
        .or_else(|| device.open().ok()?.read_serial_number_string_ascii(descriptor).ok())?;
    Some(serial.trim().to_owned())
}

impl Host for RealHost {
    fn usb_devices(&self, wanted: &dyn Fn(u16, u16) -> bool) -> rusb::Result<Vec<UsbDevice>> {
        let describe = |device: &Device<Context>| {
            let descriptor = device.device_descriptor().ok()?;
            let rusb::Version(major, minor, patch) = descriptor.device_version();
            wanted(descriptor.vendor_id(), descriptor.product_id()).then(|| UsbDevice {
                vendor: descriptor.vendor_id(),
                product: descriptor.product_id(),
                release: u16::from_be_bytes([((major / 10) << 4) | (major % 10), (minor << 4) | patch]),
                port: port_of(device),
                serial: serial_of(device, &descriptor),
                high_speed: !matches!(device.speed(), rusb::Speed::Low | rusb::Speed::Full),
            })
        };
        Ok(devices()?.iter().filter_map(describe).collect())
    }

    fn claim(&self, wanted: &UsbDevice, interface: u8) -> rusb::Result<Box<dyn Usb>> {
        let is_wanted = |device: &Device<Context>| {
            let ids = device
                .device_descriptor()
                .map(|descriptor| (descriptor.vendor_id(), descriptor.product_id()));
            port_of(device) == wanted.port && ids == Ok((wanted.vendor, wanted.product))
        };
        let handle = devices()?.into_iter().find(is_wanted).ok_or(rusb::Error::NoDevice)?.open()?;
        // macOS lets us claim beside its tty driver, and would let only root detach it.
        if handle.claim_interface(interface).is_err() {
            // Whether this worked shows in the second claim. The driver is not bound again on close, since
            // whatever probed the new tty would wiggle the bus.
            let _ = handle.detach_kernel_driver(interface);
            handle.claim_interface(interface)?;
        }
        Ok(Box::new(handle))
    }

    fn serial_ports(&self) -> Vec<SerialPort> {
        // Listing panics where this folder is missing, as in some containers.
        if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
            return Vec::new();
        }
        let describe = |port: serialport::SerialPortInfo| match port.port_type {
            SerialPortType::UsbPort(usb) => Some(SerialPort {
                path: port.port_name,
                description: format!("{:04x}:{:04x} {}", usb.vid, usb.pid, usb.product.unwrap_or_default()),
            }),
            _ => None,
        };
        serialport::available_ports().unwrap_or_default().into_iter().filter_map(describe).collect()
    }

    fn open_serial(&self, path: &str) -> Result<Box<dyn Modem>, Error> {
        use serialport::ErrorKind::{Io, NoDevice};
        let name = format!("serial:{path}");
        match serialport::new(path, BAUD).timeout(GRACE).open() {
            Ok(port) => Ok(Box::new(port)),
            Err(error) => Err(match error.kind {
                Io(io::ErrorKind::PermissionDenied) => Error::Denied(name),
                // The crate reports a locked port as no device.
                NoDevice if self.serial_exists(path) => Error::Busy(name),
                NoDevice | Io(io::ErrorKind::NotFound) => {
                    let others = self.serial_ports().into_iter().map(|port| format!("serial:{}", port.path));
                    Error::NotAttached { wanted: name, others: others.collect() }
                }
                _ => Error::NotSerial { path: path.to_owned(), reason: error.to_string() },
            }),
        }
    }
}

impl RealHost {
    fn serial_exists(&self, path: &str) -> bool {
        Path::new(path).exists() || self.serial_ports().iter().any(|port| port.path == path)
    }
}

impl Usb for DeviceHandle<Context> {
    fn control(&mut self, request: u8, value: u16, index: u16, timeout: Duration) -> rusb::Result<()> {
        self.write_control(VENDOR_OUT, request, value, index, &[], timeout).map(drop)
    }

    fn write(&mut self, endpoint: u8, data: &[u8], timeout: Duration) -> rusb::Result<usize> {
        self.write_bulk(endpoint, data, timeout)
    }

    fn read(&mut self, endpoint: u8, buffer: &mut [u8], timeout: Duration) -> rusb::Result<usize> {
        self.read_bulk(endpoint, buffer, timeout)
    }
}

impl Modem for Box<dyn serialport::SerialPort> {
    fn set(&mut self, output: Output, high: bool) -> io::Result<()> {
        Ok(match output {
            Output::Dtr => self.write_data_terminal_ready(!high),
            Output::Rts => self.write_request_to_send(!high),
            Output::Txd if high => self.clear_break(),
            Output::Txd => self.set_break(),
        }?)
    }

    fn get(&mut self, input: Input) -> io::Result<bool> {
        let asserted = match input {
            Input::Cts => self.read_clear_to_send(),
            Input::Dsr => self.read_data_set_ready(),
            Input::Dcd => self.read_carrier_detect(),
            Input::Ri => self.read_ring_indicator(),
        };
        Ok(!asserted?)
    }

    /// FF is a start bit and nothing else. Waiting beats draining, which has no deadline.
    fn pulse(&mut self) -> io::Result<()> {
        self.write_all(&[0xFF])?;
        std::thread::sleep(CHARACTER_TIME);
        Ok(())
    }
}

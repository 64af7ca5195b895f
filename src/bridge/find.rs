//! Finding USB bridges from their descriptors alone.

use std::path::Path;

use super::selector::Place;
use super::{Error, Host, Kind, Selector, SerialPort, UsbDevice};
use crate::os::files;

const FTDI: u16 = 0x0403;
const WCH: u16 = 0x1A86;
const CH341_UART: (u16, u16) = (WCH, 0x5523);

/// Vendor, product, lowest device release, kind. The release tells the FT2232H from the older C and D.
const IDS: [(u16, u16, u16, Kind); 5] = [
    (FTDI, 0x6014, 0, Kind::Ft232h),
    (FTDI, 0x6010, 0x0700, Kind::Ft2232h),
    (FTDI, 0x6011, 0, Kind::Ft4232h),
    (FTDI, 0x6048, 0, Kind::Ft4232h),
    (WCH, 0x5512, 0, Kind::Ch341),
];

/// One port of an attached bridge.
#[derive(Clone, Debug)]
pub struct Found {
    pub kind: Kind,
    pub device: UsbDevice,
    pub interface: u8,
    /// Names this port and no other.
    pub selector: Selector,
}

pub struct Attached {
    pub bridges: Vec<Found>,
    /// The USB ports of CH341s whose jumper selects UART mode.
    pub in_uart_mode: Vec<String>,
}

pub fn attached(host: &dyn Host) -> Result<Attached, Error> {
    let known = |vendor: u16, product: u16| {
        (vendor, product) == CH341_UART || IDS.iter().any(|id| (id.0, id.1) == (vendor, product))
    };
    let mut devices = host.usb_devices(&known).map_err(Error::NoUsb)?;
    devices.sort_by(|a, b| a.port.cmp(&b.port));
    let mut bridges = Vec::new();
    for device in &devices {
        let id =
            IDS.iter().find(|id| (id.0, id.1) == (device.vendor, device.product) && device.release >= id.2);
        let Some(&(.., kind)) = id else { continue };
        // Cloned boards share serial numbers, and some hold characters that a shell would trip over.
        let usable = |serial: &&String| {
            let plain =
                !serial.is_empty() && serial.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c));
            plain && devices.iter().filter(|other| has_serial(other, serial)).count() == 1
        };
        let place = match device.serial.as_ref().filter(usable) {
            Some(serial) => Place::SerialNumber(serial.clone()),
            None => Place::UsbPort(device.port.clone()),
        };
        bridges.extend((0..kind.interfaces()).map(|interface| Found {
            kind,
            device: device.clone(),
            interface,
            selector: Selector::Usb { kind, place: place.clone(), interface },
        }));
    }
    let uarts = devices.into_iter().filter(|device| (device.vendor, device.product) == CH341_UART);
    Ok(Attached { bridges, in_uart_mode: uarts.map(|device| device.port).collect() })
}

fn has_serial(device: &UsbDevice, wanted: &str) -> bool {
    device.serial.as_ref().is_some_and(|serial| serial.eq_ignore_ascii_case(wanted))
}

/// The one bridge that `selector` names; with none, port A of the only bridge attached.
pub fn select(host: &dyn Host, selector: Option<&Selector>) -> Result<Found, Error> {
    let Attached { bridges, in_uart_mode } = attached(host)?;
    let (kind, place, interface) = match selector {
        Some(Selector::Usb { kind, place, interface }) => (Some(*kind), place, *interface),
        _ => (None, &Place::Anywhere, 0),
    };
    let fits = |found: &&Found| {
        let here = match place {
            Place::Anywhere => true,
            Place::SerialNumber(serial) => has_serial(&found.device, serial),
            Place::UsbPort(port) => found.device.port == *port,
        };
        here && found.interface == interface && kind.is_none_or(|kind| kind == found.kind)
    };
    let name = |found: &Found| found.selector.to_string();
    let uart = in_uart_mode.into_iter().find(|port| {
        kind.is_none_or(|kind| kind == Kind::Ch341)
            && [Place::Anywhere, Place::UsbPort(port.clone())].contains(place)
    });
    match (bridges.iter().filter(fits).collect::<Vec<_>>().as_slice(), uart, selector) {
        ([only], ..) => Ok((*only).clone()),
        ([], Some(port), _) => Err(Error::UartMode(port)),
        ([], None, None) => Err(Error::NoneAttached),
        ([], None, Some(wanted)) => {
            Err(Error::NotAttached { wanted: wanted.to_string(), others: bridges.iter().map(name).collect() })
        }
        (several, ..) => Err(Error::Ambiguous(several.iter().copied().map(name).collect())),
    }
}

/// The USB-UART at `path`, which may be a link such as those in `/dev/serial/by-id`.
pub fn select_serial(host: &dyn Host, path: &str) -> Result<SerialPort, Error> {
    let ports = host.serial_ports();
    let at = |place: &Path| {
        ports
            .iter()
            .find(|port| Path::new(&port.path) == place || place.as_os_str().eq_ignore_ascii_case(&port.path))
    };
    let found = at(Path::new(path)).or_else(|| at(&files::resolve(Path::new(path))));
    found.cloned().ok_or_else(|| Error::NotAttached {
        wanted: format!("serial:{path}"),
        others: ports.iter().map(|port| format!("serial:{}", port.path)).collect(),
    })
}

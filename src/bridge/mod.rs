//! The bridges. A batch of steps goes in and the sampled bits come out.

mod ch341;
mod find;
mod ftdi;
mod host;
mod logged;
mod pins;
mod seam;
mod selector;
mod serial;
mod sim;

use std::rc::Rc;
use std::time::{Duration, Instant};

pub use find::{Attached, Found, attached, select, select_serial};
pub use ftdi::Port as FtdiPort;
pub use host::RealHost;
pub use pins::{Header, Pins, Role};
pub use seam::{Host, Input, Modem, Output, SerialPort, Usb, UsbDevice};
pub use selector::{Kind, Selector};
pub use sim::Simulator;

use crate::bus::{Levels, Readback, Rest, Step};

/// How long a bridge may take beyond the planned time before it counts as silent.
const GRACE: Duration = Duration::from_millis(1000);
/// How long to wait for another program to let go of a bridge.
const BUSY_WAIT: Duration = Duration::from_millis(1500);

pub trait Bridge {
    /// Carries out `steps` and then reads the lines back.
    fn run(&mut self, steps: &[Step]) -> Result<Readback, Error>;

    /// A batch takes no further frame once it is this long, which keeps deadlines short and Ctrl-C prompt.
    fn batch_ns(&self) -> u64 {
        50_000_000
    }

    /// What the user should hear about the batches so far.
    fn remarks(&mut self) -> Vec<String> {
        Vec::new()
    }
}

/// A bridge that has put the bus at rest.
pub struct Opened {
    pub bridge: Box<dyn Bridge>,
    /// The selector that names exactly this bridge.
    pub name: String,
    pub levels: Levels,
}

/// Where `-v` lines go.
pub type Log = Option<Rc<dyn Fn(&str)>>;

/// How a bridge is wired to the chip.
#[derive(Clone)]
pub struct Wiring<'a> {
    pub pins: &'a Pins,
    pub rest: Rest,
    pub edge_delay: Option<Duration>,
    pub log: Log,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("no USB bridge is attached")]
    NoneAttached,
    #[error("the USB devices cannot be listed: {0}")]
    NoUsb(rusb::Error),
    #[error("{wanted} is not attached{}", listed("; attached are", .others))]
    NotAttached { wanted: String, others: Vec<String> },
    #[error("several bridges are attached{}", listed("", .0))]
    Ambiguous(Vec<String>),
    #[error("the CH341 on USB port {0} is in UART mode (1a86:5523)")]
    UartMode(String),
    #[error("no permission to open {0}")]
    Denied(String),
    #[error("{0} is in use by another program")]
    Busy(String),
    #[error("{path} did not open as a serial port: {reason}")]
    NotSerial { path: String, reason: String },
    #[error("the bridge does not answer")]
    Silent,
    #[error("the bridge was unplugged or lost power")]
    Unplugged,
    #[error("the bridge's reply was {0}")]
    Garbled(&'static str),
    #[error("the adapter refused to hold a break on TXD")]
    NoBreak,
    #[error("talking to the bridge failed: {0}")]
    Transfer(String),
    #[error(transparent)]
    Simulator(#[from] crate::sim::Error),
}

fn listed(lead: &str, selectors: &[String]) -> String {
    if selectors.is_empty() { String::new() } else { format!("{lead}: {}", selectors.join(", ")) }
}

impl From<rusb::Error> for Error {
    fn from(error: rusb::Error) -> Self {
        match error {
            rusb::Error::Timeout => Self::Silent,
            rusb::Error::NoDevice => Self::Unplugged,
            rusb::Error::Overflow => Self::Garbled("too long"),
            // Pulling the plug in mid-transfer often shows as a plain I/O error.
            other => Self::Transfer(format!("{other} (a loose or unplugged cable does this)")),
        }
    }
}

/// The pins that `wiring` comes to on this kind of bridge, if it suits that kind.
pub fn header(kind: Kind, wiring: &Wiring<'_>) -> anyhow::Result<Header> {
    anyhow::ensure!(
        kind == Kind::Serial || wiring.edge_delay.is_none(),
        "--edge-delay is for serial bridges; slow this one with --clock"
    );
    wiring.pins.on(kind, wiring.rest.strobe.is_some())
}

/// Opens a real bridge; with no selector, the only USB bridge attached.
pub fn open(host: &dyn Host, selector: Option<&Selector>, wiring: &Wiring<'_>) -> anyhow::Result<Opened> {
    if let Some(Selector::Serial(path)) = selector {
        let (name, header) = (format!("serial:{path}"), header(Kind::Serial, wiring)?);
        let modem = when_free(|| host.open_serial(path))?;
        let (bridge, levels) = serial::Serial::start(logged::modem(modem, &wiring.log), header, wiring)?;
        return Ok(Opened { bridge: Box::new(bridge), name, levels });
    }
    let found = find::select(host, selector)?;
    let header = header(found.kind, wiring)?;
    let name = found.selector.to_string();
    let usb = when_free(|| {
        host.claim(&found.device, found.interface).map_err(|error| match error {
            rusb::Error::Busy => Error::Busy(name.clone()),
            // Only Linux has permissions here; elsewhere this is how exclusive use shows.
            rusb::Error::Access if !cfg!(target_os = "linux") => Error::Busy(name.clone()),
            rusb::Error::Access | rusb::Error::NotSupported => Error::Denied(name.clone()),
            other => other.into(),
        })
    })?;
    let usb = logged::usb(usb, &wiring.log);
    let (bridge, levels): (Box<dyn Bridge>, Levels) = if found.kind == Kind::Ch341 {
        let (bridge, levels) = ch341::Ch341::start(usb, header, wiring.rest)?;
        (Box::new(bridge), levels)
    } else {
        let port = FtdiPort::new(usb, found.interface, found.device.high_speed);
        let (bridge, levels) = ftdi::Ftdi::start(port, found.kind == Kind::Ft232h, header, wiring.rest)?;
        (Box::new(bridge), levels)
    };
    Ok(Opened { bridge, name, levels })
}

fn when_free<T>(mut open: impl FnMut() -> Result<T, Error>) -> Result<T, Error> {
    let deadline = Instant::now() + BUSY_WAIT;
    loop {
        match open() {
            Err(Error::Busy(_)) if Instant::now() < deadline => std::thread::sleep(Duration::from_millis(25)),
            outcome => return outcome,
        }
    }
}

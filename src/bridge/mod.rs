//! The bridges: finding and opening them. A batch of steps goes in and the sampled bits come out.
//! Uses `sim`, `bus`, `os` and `text`.

mod drivers;
mod error;
mod find;
mod harness;
mod host;
mod open;
mod parts;
mod pins;
mod selector;
mod system;
pub mod transports;
mod tty;

pub use drivers::{Bridge, FtdiPort, Opened, Wiring};
pub use error::Error;
pub use find::{Attached, Found, Search, attached, select, select_serial};
pub use harness::{Harness, Spare};
pub use host::{Hold, Host, SerialPort, UsbDevice};
pub use open::open;
pub use parts::{Kind, Maker, UsbId};
pub use pins::{Header, Pins, Role, parse_spare_pin};
pub use selector::{Selector, UsbDriver};
pub use system::RealHost;
pub use transports::Log;
pub use tty::TtyUser;

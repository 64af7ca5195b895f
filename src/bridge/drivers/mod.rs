//! A driver for each kind of bridge: steps to its own commands, and its replies back to bits.
//! Reaches the hardware only through `transports`.

mod bridge;
pub mod ch341;
pub mod ftdi;
pub mod serial;
mod sim;

pub use bridge::{Bridge, Opened, Wiring, headers};
pub use ftdi::Port as FtdiPort;
pub use sim::Simulator;

//! The simulated chip: its keys, its wires and the file that stands in for its power supply.
//! Uses `bus`, `os` and `text`.

mod circuit;
mod device;
mod store;

pub use circuit::{Circuit, Defects};
pub use device::Device;
pub use store::{Error, Store};

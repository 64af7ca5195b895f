//! The wires: frames to timed line steps, and edges back to frames. Uses only the protocol crate.

mod clocking;
mod frame;
mod received;
mod receiver;
mod step;

pub use clocking::{Clocking, Fault, Rest};
pub use frame::{Frame, Frames, Hex};
pub use received::{Cut, Lines, Picos, Received, Violation};
pub use receiver::Receiver;
pub use step::{Drive, Edge, Levels, Line, Readback, Shift, Step};

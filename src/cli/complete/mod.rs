//! Completion, for the user's shell and for our own. It reads the board file, and opens no bridge.

mod names;
mod shells;

pub use names::Names;
pub use shells::{VARIABLE, answer, script};

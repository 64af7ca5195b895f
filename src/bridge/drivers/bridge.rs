//! What every driver offers.

use std::time::Duration;

use crate::bridge::error::Error;
use crate::bridge::pins::Pins;
use crate::bridge::transports::Log;
use crate::bus::{Fault, Levels, Readback, Rest, Step};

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

    /// A fault of the wiring that showed on opening, and that the resting levels would hide.
    fn fault(&self) -> Option<Fault> {
        None
    }

    /// Whether it can only pull DIO low, so that even a chip that never answers needs a pull-up.
    fn only_pulls_data(&self) -> bool {
        false
    }
}

/// A bridge that has put the bus at rest.
pub struct Opened {
    pub bridge: Box<dyn Bridge>,
    /// The selector that names exactly this bridge.
    pub name: String,
    pub levels: Levels,
    /// Said once, if segctl chose something that the user may not expect.
    pub notice: Option<String>,
}

/// How a bridge is wired to the chip.
#[derive(Clone)]
pub struct Wiring<'a> {
    pub pins: &'a Pins,
    pub rest: Rest,
    pub edge_delay: Option<Duration>,
    pub log: Log,
}

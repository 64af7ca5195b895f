//! How a chip is reached: what the options and the board file can both say.

use std::time::Duration;

use crate::bridge::{Pins, Selector};

#[derive(Clone, Debug, Default)]
pub struct Connection {
    pub bridge: Option<Selector>,
    pub pins: Pins,
    pub clock: Option<u64>,
    pub open_drain: Option<bool>,
    pub edge_delay: Option<Duration>,
}

impl Connection {
    /// This, with the gaps filled from `fallback`.
    pub fn or(self, fallback: &Self) -> Self {
        Self {
            bridge: self.bridge.or_else(|| fallback.bridge.clone()),
            pins: self.pins.or(&fallback.pins),
            clock: self.clock.or(fallback.clock),
            open_drain: self.open_drain.or(fallback.open_drain),
            edge_delay: self.edge_delay.or(fallback.edge_delay),
        }
    }
}

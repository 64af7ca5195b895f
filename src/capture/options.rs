//! What the user can say about a capture that the file does not.

use super::channels::ChannelNames;
use super::text::{Form, Radix};
use crate::bus::Picos;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether the bus has STB; `None` to go by the channels found.
    pub strobe: Option<bool>,
    pub channels: ChannelNames,
    /// Overrides what the file says, in hertz.
    pub sample_rate: Option<u64>,
    /// Which analyser's rows to take from a table.
    pub analyser: Option<String>,
    /// In volts; `None` to go by each channel's own levels.
    pub threshold: Option<f64>,
    /// A pulse that is no longer than this is dropped.
    pub glitch: Option<Picos>,
    /// Each is `None` to go by what makes sense.
    pub radix: Option<Radix>,
    pub form: Option<Form>,
}

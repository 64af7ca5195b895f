//! What the user can say about a capture that the file does not.

use super::ChannelNames;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Whether the bus has STB; `None` to go by the channels found.
    pub strobe: Option<bool>,
    pub channels: ChannelNames,
    /// Overrides what the file says, in hertz.
    pub sample_rate: Option<u64>,
    /// Which analyser's rows to take from a table.
    pub analyser: Option<String>,
}

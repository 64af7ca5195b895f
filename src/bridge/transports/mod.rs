//! The ways to a bridge, each at the level of its byte stream, so that libusb and a vendor's library are equals.
//! Uses the native crate, and no driver.

pub mod d2xx;
pub mod libusb;
pub mod logged;
pub mod serial;
pub mod wch;

use std::io;
use std::rc::Rc;
use std::time::Duration;

use super::error::Error;

/// How long a bridge may take beyond the planned time before it counts as silent.
pub const GRACE: Duration = Duration::from_millis(1000);

/// Where `-v` lines go.
pub type Log = Option<Rc<dyn Fn(&str)>>;

/// One step of setting an FTDI port up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FtdiRequest {
    Reset,
    Latency { ms: u8 },
    NoSpecialCharacters,
    FlowControl(u16),
    BitMode { mode: u8, outputs: u8 },
    DiscardCommands,
    DiscardReplies,
}

/// One port of an FTDI part.
pub trait FtdiStream {
    fn request(&mut self, request: FtdiRequest) -> Result<(), Error>;
    fn write(&mut self, commands: &[u8], timeout: Duration) -> Result<(), Error>;
    /// Waits for `wanted` bytes, but may return early with fewer, none included, or with more.
    fn read(&mut self, wanted: usize, timeout: Duration) -> Result<Vec<u8>, Error>;
}

/// A CH341A takes one command in each packet, and answers each one that reads with a packet of its own.
pub const CH341_PACKET: usize = 32;
/// The most replies that one exchange may ask for.
pub const CH341_REPLIES: usize = 128;
/// Long enough for a waiting reply to cross a full-speed bus.
const CH341_DRAIN_TIME: Duration = Duration::from_millis(4);

pub trait Ch341Stream {
    /// The most packets that one exchange may write.
    fn most_packets(&self) -> usize;
    /// Writes `packets` while it reads `replies` replies, since the chip stalls while one waits. Joins the replies.
    fn exchange(&mut self, packets: &[u8], replies: usize) -> Result<Vec<u8>, Error>;
    /// Drops one waiting reply, and says whether there was one.
    fn discard_reply(&mut self) -> Result<bool, Error>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Dtr,
    Rts,
    Txd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Cts,
    Dsr,
    Dcd,
    Ri,
}

/// A logic-level UART's lines, by voltage: `true` is high, which the UART calls "not asserted".
pub trait Modem {
    fn set(&mut self, output: Output, high: bool) -> io::Result<()>;
    fn get(&mut self, input: Input) -> io::Result<bool>;
    /// Sends one character that makes a single low pulse on TXD, and returns once TXD is high again.
    fn pulse(&mut self) -> io::Result<()>;
}

//! What can be wrong, or worth a remark, in the frames that a chip receives.

use core::fmt;

use crate::bit_codes::FACTORY_TEST;
use crate::{PinName, Target};

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// Harmless.
    Note,
    /// Allowed, but probably not what was meant.
    Warning,
    /// Against the datasheet.
    Error,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// One observation about a frame. Its `Display` form explains it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's own line describes its fields")]
pub enum Finding {
    /// This command enters the factory test mode.
    TestMode(u8),
    /// `byte` has the `bits` set that must be zero.
    #[non_exhaustive]
    ReservedBits { byte: u8, bits: u8 },
    /// The chip has no command `byte`; `as_i2c` is the command whose 7-bit address it is.
    #[non_exhaustive]
    UnknownCommand { byte: u8, as_i2c: Option<u8> },
    /// The working mode, which is set once, went `from` one value `to` another.
    #[non_exhaustive]
    ModeChanged { from: u8, to: u8 },
    /// The display went on before any RAM was written.
    OnBeforeRam,
    /// Data was written while this read command was in force.
    WriteInReadMode(u8),
    /// Data went beyond the `last` address of `target`.
    #[non_exhaustive]
    AddressRange { target: Target, last: u8 },
    /// A frame carried more data than the datasheet's `limit`.
    #[non_exhaustive]
    LongBurst { limit: u8 },
    /// More than `limit` bytes were read, though within what another sheet of the family allows.
    #[non_exhaustive]
    LongRead { limit: u8 },
    /// More than `limit` bytes were read.
    #[non_exhaustive]
    OverRead { limit: u8 },
    /// Bytes followed this command that it does not take.
    ExtraData(u8),
    /// This command's data byte is missing.
    ShortFrame(u8),
    /// The control byte went to this neighbour of its command.
    ControlAlias(u8),
    /// This control byte would light an LED chip, and leaves an LCD chip dark.
    LedStyleOn(u8),
    /// The mode byte left every pin of this function as a segment.
    PinsAreSegments(Target),
    /// No working chip could have sent this read's reply.
    ImpossibleReply(Target),
    /// Keys were read while the display was off, on a chip that then does not scan them.
    KeysNotScanned,
    /// Data ran from the `last` RAM address on to 00, on a chip that does that.
    #[non_exhaustive]
    AddressWrap { last: u8 },
    /// A key was reported on this input, which the mode byte leaves as a segment pin.
    KeyOnSegmentPin(PinName),
    /// This input was down on two scan lines, which the datasheet forbids.
    KeysShareInput(PinName),
    /// This control byte lifts the limit on the segments' current.
    NoCurrentLimit(u8),
    /// An address came alone, and its data after the next data command.
    LateData,
}

impl Finding {
    /// A stable name for scripts to match.
    pub fn code(&self) -> &'static str {
        self.class().1
    }

    /// How much it matters.
    pub fn level(&self) -> Level {
        self.class().0
    }

    fn class(&self) -> (Level, &'static str) {
        match self {
            Self::TestMode(_) => (Level::Error, "test-mode"),
            Self::ReservedBits { .. } => (Level::Error, "reserved-bits"),
            Self::UnknownCommand { .. } => (Level::Error, "unknown-command"),
            Self::ModeChanged { .. } => (Level::Error, "mode-changed"),
            Self::WriteInReadMode(_) => (Level::Error, "write-in-read-mode"),
            Self::AddressRange { .. } => (Level::Error, "address-range"),
            Self::OverRead { .. } => (Level::Error, "over-read"),
            Self::ExtraData(_) => (Level::Error, "extra-data"),
            Self::OnBeforeRam => (Level::Warning, "on-before-ram"),
            Self::ShortFrame(_) => (Level::Warning, "short-frame"),
            Self::PinsAreSegments(_) => (Level::Warning, "pins-are-segments"),
            Self::ImpossibleReply(_) => (Level::Warning, "impossible-reply"),
            Self::KeysNotScanned => (Level::Warning, "keys-not-scanned"),
            Self::KeyOnSegmentPin(_) => (Level::Warning, "key-on-segment-pin"),
            Self::KeysShareInput(_) => (Level::Warning, "keys-share-input"),
            Self::NoCurrentLimit(_) => (Level::Warning, "no-current-limit"),
            Self::LateData => (Level::Note, "late-data"),
            Self::AddressWrap { .. } => (Level::Note, "address-wrap"),
            Self::LongBurst { .. } => (Level::Note, "long-burst"),
            Self::LongRead { .. } => (Level::Note, "long-read"),
            Self::ControlAlias(_) => (Level::Note, "control-alias"),
            Self::LedStyleOn(_) => (Level::Note, "led-style-on"),
        }
    }
}

fn name(target: Target) -> &'static str {
    match target {
        Target::Ram => "RAM",
        Target::Pwm => "PWM",
        Target::Keys => "key",
        Target::Switches => "SW",
        Target::Leds => "LED",
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TestMode(FACTORY_TEST) => write!(f, "{FACTORY_TEST:02X} enters the factory test mode"),
            Self::NoCurrentLimit(byte) => write!(
                f,
                "{byte:02X} lifts the current limit, which can burn out LEDs that have no resistors"
            ),
            Self::TestMode(byte) => write!(f, "{byte:02X} enters the factory test mode; clear bit 3"),
            Self::ReservedBits { byte, bits } => {
                write!(f, "{byte:02X} sets bits that must be 0 (mask {bits:02X})")
            }
            Self::UnknownCommand { byte, as_i2c } => {
                write!(f, "{byte:02X} is no command of this chip")?;
                as_i2c.map_or(Ok(()), |full| {
                    write!(f, "; as a 7-bit I2C address it would be sent as {full:02X}")
                })
            }
            Self::ModeChanged { from, to } => {
                write!(f, "the working mode went from {from:02X} to {to:02X}; set it once after power-up")
            }
            Self::OnBeforeRam => {
                f.write_str("the display went on before any RAM was written; after power-up it shows noise")
            }
            Self::WriteInReadMode(select) => {
                write!(f, "data was written while the read command {select:02X} was in force; send 40 first")
            }
            Self::AddressRange { target, last } => {
                write!(f, "data went past the last {} address, {last:02X}", name(target))
            }
            Self::LongBurst { limit } => {
                write!(
                    f,
                    "over {limit} data bytes in one frame; the datasheet stops there, real drivers do not"
                )
            }
            Self::LongRead { limit } => {
                write!(f, "over {limit} bytes were read; the extra one holds no keys")
            }
            Self::OverRead { limit } => write!(f, "the read went on past its {limit}-byte reply"),
            Self::ExtraData(byte) => {
                write!(f, "more bytes follow {byte:02X} than it takes; end the frame before the next command")
            }
            Self::ShortFrame(byte) => {
                write!(f, "{byte:02X} came without its data byte, so it changed nothing")
            }
            Self::ControlAlias(byte) => {
                write!(f, "control was sent to {byte:02X}; there is one control byte, at 48, for all digits")
            }
            Self::LedStyleOn(byte) => write!(
                f,
                "{byte:02X} means \"display on\" to LED chips, but here it is off at 1/2 bias; on is bit 4, as in {:02X}",
                byte | 0x10
            ),
            Self::PinsAreSegments(target) => {
                write!(
                    f,
                    "the mode byte leaves every {} pin as a segment, so this has no effect",
                    name(target)
                )
            }
            Self::ImpossibleReply(target) => {
                write!(f, "no chip sends this {} reply; check its power, DIO and the pull-up", name(target))
            }
            Self::LateData => f.write_str("the data follows a data command, with its address in the frame before; no sheet has that, but one firmware does"),
            Self::KeysNotScanned => f.write_str("keys are scanned only while the display is on"),
            Self::AddressWrap { last } => {
                write!(
                    f,
                    "data went on from address {last:02X} to 00; the chip does that, though its sheet is silent"
                )
            }
            Self::KeyOnSegmentPin(input) => write!(
                f,
                "a key is reported on {input}, which the mode byte leaves as a segment pin; check the mode and the chip"
            ),
            Self::KeysShareInput(input) => write!(
                f,
                "{input} is down on two scan lines, which shorts them; the datasheet allows keys together on one line only"
            ),
        }
    }
}

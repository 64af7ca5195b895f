//! The chips, a row each and a file for each family.

mod lcd;
mod names;
mod pairs;
mod three_wire;
mod two_wire;
mod vfd;

use crate::bus::Timing;
use crate::chip::Dialect;
use crate::keys::Coding;
use crate::ram::{Geometry, Ram};
use crate::{Basis, Bus, Chip, Family, KeyMatrix, Pinout};

const TITAN_TIMING: Timing = Timing {
    pulse: 400,
    period: 1000,
    read_period: 0,
    setup: 100,
    hold: 100,
    strobe_high: 1000,
    clock_to_strobe: 1000,
    read_wait: 1000,
    condition: 0,
    fall_to_data: 0,
};

const THREE_WIRE: Bus = Bus {
    strobe: true,
    lsb_first: true,
    acks: false,
    acks_reply: false,
    ack_is_sure: true,
    counts_bits: false,
    default_hz: 500_000,
    reset_ms: 0,
    timing: TITAN_TIMING,
};

const TWO_WIRE: Bus = Bus {
    strobe: false,
    default_hz: 100_000,
    timing: Timing { strobe_high: 0, clock_to_strobe: 0, read_wait: 0, ..TITAN_TIMING },
    ..THREE_WIRE
};

/// For chips whose pin numbers were not checked against a datasheet.
const UNNUMBERED: Pinout = Pinout {
    data_name: "DIO",
    data: &[],
    clock: &[],
    strobe: &[],
    supply: &[],
    ground: &[],
    high_mv_at_5v: 3500,
    has_pull_up: false,
};

/// What the rows leave out.
const PLAIN: Chip = Chip {
    name: "",
    aliases: &[],
    summary: "",
    family: Family::ThreeWireLed,
    basis: Basis::Datasheet,
    bus: THREE_WIRE,
    dialect: Dialect::Led,
    ram: grids(16, 1, 0xFF),
    modes: None,
    fixes_address: true,
    takes_late_data: false,
    keys: None,
    switches: 0..0,
    leds: 0,
    pinout: UNNUMBERED,
};

/// `count` grids of `bytes` each, with a SEG line for each bit of `pins`.
const fn grids(count: u8, bytes: u8, pins: u32) -> Ram {
    let size = count * bytes;
    Ram {
        size,
        burst: size,
        first: 0,
        wraps: false,
        width: 8,
        geometry: Geometry::Grids { bytes, count, pins, renamed: None },
    }
}

/// A key for each line and input, in the bit that is the sum of their two offsets.
const fn bitmap(
    bytes: u8,
    lines: &'static [u8],
    first_input: u8,
    inputs: &'static [u8],
    always_zero: u8,
) -> KeyMatrix {
    KeyMatrix {
        line: "KS",
        first_line: 1,
        lines: lines.len() as u8,
        input: "K",
        first_input: Some(first_input),
        inputs: inputs.len() as u8,
        bytes,
        tolerated_bytes: bytes,
        response_ms: 0,
        one_line_per_input: false,
        starts_with_display: false,
        coding: Coding::Bitmap { lines, inputs, always_zero },
    }
}

/// The offsets of `count` scan lines that have half a byte each.
const fn nibbles(count: usize) -> &'static [u8] {
    [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44].split_at(count).0
}

/// Later parts come last, so that each keeps its place.
static CHIPS: [Chip; 34] = [
    lcd::TM1723,
    lcd::GS1723,
    lcd::AIP1723,
    three_wire::GS6932,
    pairs::GM1650,
    pairs::TM1650,
    two_wire::TM1637,
    three_wire::TM1638,
    two_wire::TM1640,
    three_wire::TM1628,
    lcd::TM1721,
    lcd::TM1722,
    three_wire::TM1616,
    three_wire::TM1618,
    three_wire::TM1620,
    three_wire::TM1620B,
    three_wire::TM1623,
    three_wire::TM1624,
    three_wire::TM1629,
    three_wire::TM1629A,
    three_wire::TM1630,
    three_wire::TM1639,
    three_wire::FD620,
    three_wire::PT6961,
    two_wire::TM1651,
    two_wire::TM1636,
    two_wire::HBS588,
    pairs::CH455,
    pairs::FD6551,
    pairs::FD655,
    vfd::PT6311,
    vfd::PT6312,
    vfd::PT6315,
    lcd::HT1621,
];

impl Chip {
    /// Every supported chip.
    pub fn all() -> &'static [Chip] {
        &CHIPS
    }
}

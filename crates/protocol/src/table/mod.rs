//! The chips, a row each and a file for each family.

mod common;
mod lcd;
mod names;
mod pairs;
mod three_wire;
mod two_wire;
mod vfd;

use crate::Chip;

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

//! The chips, a row each.

use crate::bus::Timing;
use crate::chip::Dialect;
use crate::keys::Coding;
use crate::ram::{Geometry, Ram};
use crate::{Bus, Chip, KeyMatrix, Pinout};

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

const TM1723: Chip = Chip {
    name: "tm1723",
    aliases: &[],
    summary: "LCD, 20 SEG x 4 COM",
    bus: THREE_WIRE,
    dialect: Dialect::Lcd { frame_rate: false },
    // Addresses 00 and 01 reach no pin, so one 14-byte burst covers the picture.
    ram: Ram { size: 16, burst: 14, first: 2, wraps: false, geometry: Geometry::Lcd },
    keys: Some(&KeyMatrix {
        line: "KS",
        lines: 3,
        input: "KI",
        first_input: 0,
        inputs: 4,
        bytes: 2,
        // The GS1723 sheet allows a third byte, and drivers written for the TM1721 read one.
        tolerated_bytes: 3,
        // Twice the typical scan, since the sheets give no maximum.
        response_ms: 16,
        one_line_per_input: true,
        coding: Coding::Bitmap { place: |line, input| 4 * line + input, always_zero: 0 },
    }),
    pinout: Pinout { data: &[2], clock: &[3], strobe: &[4], supply: &[1], ground: &[5], ..UNNUMBERED },
};

const GS6932: Chip = Chip {
    name: "gs6932",
    aliases: &[],
    summary: "LED, 8 SEG x 16 GRID",
    bus: THREE_WIRE,
    dialect: Dialect::Led { grid_modes: false },
    ram: Ram { size: 16, burst: 16, first: 0, wraps: false, geometry: Geometry::Grids },
    keys: None,
    pinout: Pinout {
        data_name: "DIN",
        data: &[6],
        clock: &[7],
        strobe: &[8],
        supply: &[18],
        ground: &[5, 19, 28],
        ..UNNUMBERED
    },
};

const GM1650: Chip = Chip {
    name: "gm1650",
    aliases: &[],
    summary: "LED, 8 SEG x 4 DIG",
    bus: Bus {
        lsb_first: false,
        acks: true,
        reset_ms: 60,
        timing: Timing {
            pulse: 100,
            period: 250,
            setup: 30,
            hold: 10,
            condition: 100,
            // The sheet forbids a change on the edge itself and gives no figure.
            fall_to_data: 1,
            ..TWO_WIRE.timing
        },
        ..TWO_WIRE
    },
    dialect: Dialect::Pairs,
    ram: Ram { size: 4, burst: 1, first: 0, wraps: false, geometry: Geometry::Digits },
    keys: Some(&KeyMatrix {
        line: "DIG",
        lines: 4,
        input: "KI",
        first_input: 1,
        inputs: 7,
        bytes: 1,
        tolerated_bytes: 1,
        // The TM1650 sheet's maximum; the GM1650's gives only a typical 13.
        response_ms: 80,
        one_line_per_input: false,
        coding: Coding::Latched,
    }),
    pinout: Pinout {
        data: &[3],
        clock: &[2],
        supply: &[10],
        ground: &[4],
        high_mv_at_5v: 2000,
        has_pull_up: true,
        ..UNNUMBERED
    },
};

static CHIPS: [Chip; 10] = [
    TM1723,
    Chip { name: "gs1723", ..TM1723 },
    Chip { name: "aip1723", dialect: Dialect::Lcd { frame_rate: true }, ..TM1723 },
    GS6932,
    GM1650,
    Chip {
        name: "tm1650",
        aliases: &["aip650", "fd650"],
        pinout: Pinout { high_mv_at_5v: 2000, ..UNNUMBERED },
        ..GM1650
    },
    Chip {
        name: "tm1637",
        aliases: &[],
        summary: "LED, 8 SEG x 6 GRID",
        bus: Bus {
            acks: true,
            acks_reply: true,
            // Filter capacitors on common modules stretch a rising edge to 80 µs.
            default_hz: 3_000,
            timing: Timing { period: 2000, read_period: 4000, ..TWO_WIRE.timing },
            ..TWO_WIRE
        },
        dialect: Dialect::Led { grid_modes: false },
        ram: Ram { size: 6, burst: 6, first: 0, wraps: true, geometry: Geometry::Grids },
        keys: Some(&KeyMatrix {
            line: "SG",
            lines: 8,
            input: "K",
            first_input: 1,
            inputs: 2,
            bytes: 1,
            tolerated_bytes: 1,
            response_ms: 0,
            one_line_per_input: false,
            coding: Coding::ActiveLow,
        }),
        pinout: UNNUMBERED,
    },
    Chip {
        name: "tm1638",
        aliases: &[],
        summary: "LED, 10 SEG x 8 GRID",
        bus: Bus { timing: Timing { read_wait: 2000, ..TITAN_TIMING }, ..THREE_WIRE },
        dialect: Dialect::Led { grid_modes: false },
        ram: Ram {
            size: 16,
            burst: 16,
            first: 0,
            wraps: false,
            geometry: Geometry::WideGrids { upper: 0b0000_0011 },
        },
        keys: Some(&KeyMatrix {
            line: "KS",
            lines: 8,
            input: "K",
            first_input: 1,
            inputs: 3,
            bytes: 4,
            tolerated_bytes: 4,
            response_ms: 0,
            one_line_per_input: false,
            coding: Coding::Bitmap { place: |line, input| 4 * (line - 1) + 3 - input, always_zero: 0 },
        }),
        pinout: UNNUMBERED,
    },
    Chip { name: "tm1640", bus: TWO_WIRE, pinout: Pinout { data_name: "DIN", ..UNNUMBERED }, ..GS6932 },
    Chip {
        name: "tm1628",
        aliases: &["tm1668", "pt6964", "aip1628", "fd628"],
        summary: "LED, 10 SEG x 7 GRID to 13 x 4",
        bus: Bus { timing: Timing { pulse: 500, read_wait: 2000, ..TITAN_TIMING }, ..THREE_WIRE },
        dialect: Dialect::Led { grid_modes: true },
        ram: Ram {
            size: 14,
            burst: 14,
            first: 0,
            wraps: false,
            geometry: Geometry::WideGrids { upper: 0b0011_1011 },
        },
        keys: Some(&KeyMatrix {
            line: "KS",
            lines: 10,
            input: "K",
            first_input: 1,
            inputs: 2,
            bytes: 5,
            tolerated_bytes: 5,
            response_ms: 0,
            one_line_per_input: false,
            coding: Coding::Bitmap {
                place: |line, input| 8 * ((line - 1) / 2) + 3 * ((line - 1) % 2) + input - 1,
                always_zero: 0xC0,
            },
        }),
        pinout: UNNUMBERED,
    },
];

/// Aliases whose inputs need more than their base chip's, in millivolts with a 5 V supply.
const HIGHER_THRESHOLDS: [(&str, u16); 1] = [("pt6964", 4000)];

impl Chip {
    /// Every supported chip.
    pub fn all() -> &'static [Chip] {
        &CHIPS
    }

    /// The chip with this name or alias, in any case.
    pub fn find(name: &str) -> Option<&'static Chip> {
        Self::all().iter().find(|chip| chip.names().any(|known| known.eq_ignore_ascii_case(name)))
    }

    /// The package pins of the part called `name`, which may be an alias with other input levels.
    pub fn pinout_as(&self, name: &str) -> Pinout {
        let is_own = self.names().any(|known| known.eq_ignore_ascii_case(name));
        match HIGHER_THRESHOLDS.iter().find(|(part, _)| is_own && part.eq_ignore_ascii_case(name)) {
            Some(&(_, high_mv_at_5v)) => Pinout { high_mv_at_5v, ..self.pinout },
            None => self.pinout,
        }
    }
}

//! The seven-segment font.

use core::fmt;

/// One element of a digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Segment {
    /// Top.
    A,
    /// Upper right.
    B,
    /// Lower right.
    C,
    /// Bottom.
    D,
    /// Lower left.
    E,
    /// Upper left.
    F,
    /// Middle.
    G,
    /// The decimal point after the digit.
    Dot,
    /// A colon after the digit.
    Colon,
}

impl Segment {
    pub(crate) const COUNT: usize = 9;

    /// Every segment; the first eight are in the conventional order of bits 0 to 7.
    pub fn all() -> &'static [Self] {
        &[Self::A, Self::B, Self::C, Self::D, Self::E, Self::F, Self::G, Self::Dot, Self::Colon]
    }

    /// `a` to `g`, `dp` or `colon`.
    pub fn name(self) -> &'static str {
        ["a", "b", "c", "d", "e", "f", "g", "dp", "colon"][self as usize]
    }

    /// The segment with this name, in any case.
    pub fn find(name: &str) -> Option<Self> {
        Self::all().iter().copied().find(|segment| segment.name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Segment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Characters and their segments, a in bit 0. Where two look alike, the first is the one read back.
#[rustfmt::skip]
const FONT: &[(char, u8)] = &[
    (' ', 0x00), ('0', 0x3F), ('1', 0x06), ('2', 0x5B), ('3', 0x4F), ('4', 0x66), ('5', 0x6D), ('6', 0x7D),
    ('7', 0x07), ('8', 0x7F), ('9', 0x6F), ('A', 0x77), ('b', 0x7C), ('C', 0x39), ('c', 0x58), ('d', 0x5E),
    ('E', 0x79), ('F', 0x71), ('G', 0x3D), ('H', 0x76), ('h', 0x74), ('I', 0x30), ('i', 0x10), ('J', 0x1E),
    ('L', 0x38), ('n', 0x54), ('o', 0x5C), ('O', 0x3F), ('P', 0x73), ('r', 0x50), ('S', 0x6D), ('t', 0x78),
    ('U', 0x3E), ('u', 0x1C), ('y', 0x6E), ('Z', 0x5B), ('-', 0x40), ('_', 0x08), ('=', 0x48), ('°', 0x63),
    ('"', 0x22), ('\'', 0x02), ('[', 0x39), (']', 0x0F),
    // Forms of 7 and 9 that other firmware uses, so that captures read properly.
    ('7', 0x27), ('9', 0x67), ('q', 0x67),
    // What keyboards offer for minus and degree.
    ('−', 0x40), ('–', 0x40), ('º', 0x63), ('˚', 0x63),
];

/// The state of segments a to g.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Glyph(pub(crate) u8);

impl Glyph {
    /// The shape of `character`, falling back on its other case; `None` if seven segments cannot show it.
    pub fn of(character: char) -> Option<Self> {
        let exact = FONT.iter().find(|(known, _)| *known == character);
        let entry = exact.or_else(|| FONT.iter().find(|(known, _)| known.eq_ignore_ascii_case(&character)));
        entry.map(|(_, bits)| Self(*bits))
    }

    /// The character that this shape reads as, digits before letters.
    pub fn character(self) -> Option<char> {
        FONT.iter().find(|(_, bits)| *bits == self.0).map(|(character, _)| *character)
    }

    /// Segments a to g in bits 0 to 6.
    pub fn bits(self) -> u8 {
        self.0
    }
}

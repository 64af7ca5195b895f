//! Display RAM: its size, and the pins that each bit drives.

use core::fmt;
use core::ops::Range;

use crate::{Chip, Error, Opcode, PwmChannel, Segment, Settings};

pub(crate) const MAX_RAM: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ram {
    pub size: u8,
    /// The most data bytes that one frame may carry.
    pub burst: u8,
    /// The lowest address that reaches a pin.
    pub first: u8,
    /// The address after the last is 00.
    pub wraps: bool,
    pub geometry: Geometry,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Geometry {
    /// A byte holds two SEG lines of four COM lines each.
    Lcd,
    /// A byte is a GRID line.
    Grids,
    /// Two bytes are a GRID line; `upper` marks the bits of the second that have a SEG line.
    WideGrids { upper: u8 },
    /// A byte is a DIG line, and the segment pins have letters.
    Digits,
}

/// One bit of display RAM, written `address.bit` with the address in hex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit {
    address: u8,
    bit: u8,
}

impl Bit {
    /// The RAM address.
    pub fn address(self) -> u8 {
        self.address
    }

    /// The bit's number, 0 to 7.
    pub fn number(self) -> u8 {
        self.bit
    }
}

impl fmt::Display for Bit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02X}.{}", self.address, self.bit)
    }
}

/// A pin's name on the datasheet, such as `SEG4`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PinName(pub(crate) &'static str, pub(crate) Option<u8>);

impl fmt::Display for PinName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)?;
        self.1.map_or(Ok(()), |number| write!(f, "{number}"))
    }
}

/// The two pins between which a bit lights a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wire {
    /// The segment pin.
    pub segment: PinName,
    /// The COM, GRID or DIG pin.
    pub common: PinName,
}

impl fmt::Display for Wire {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.segment, self.common)
    }
}

/// A whole image of display RAM.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Picture(pub(crate) [u8; MAX_RAM]);

impl Picture {
    /// Every bit set.
    pub const FULL: Self = Self([0xFF; MAX_RAM]);

    /// The byte at `address`; zero outside RAM.
    pub fn byte(&self, address: u8) -> u8 {
        self.0.get(usize::from(address)).copied().unwrap_or(0)
    }

    /// Whether `bit` is set.
    pub fn get(&self, bit: Bit) -> bool {
        self.byte(bit.address) >> bit.bit & 1 == 1
    }

    /// Sets or clears `bit`.
    pub fn set(&mut self, bit: Bit, lit: bool) {
        let byte = &mut self.0[usize::from(bit.address)];
        *byte = *byte & !(1 << bit.bit) | u8::from(lit) << bit.bit;
    }
}

impl FromIterator<Bit> for Picture {
    fn from_iter<I: IntoIterator<Item = Bit>>(bits: I) -> Self {
        let mut picture = Self::default();
        bits.into_iter().for_each(|bit| picture.set(bit, true));
        picture
    }
}

fn numbered(name: &'static str, number: u8) -> PinName {
    PinName(name, Some(number))
}

impl Chip {
    /// Every RAM address.
    pub fn addresses(&self) -> Range<u8> {
        0..self.ram.size
    }

    /// The RAM address that `typed` stands for. On chips whose command bytes carry the digit, the command
    /// byte and its 7-bit I2C form are taken too.
    pub fn address(&self, typed: u8) -> Result<u8, Error> {
        if typed < self.ram.size {
            return Ok(typed);
        }
        let forms = [Some(typed), typed.checked_mul(2)];
        let digit = forms.into_iter().flatten().find_map(|byte| match self.opcode(byte) {
            Opcode::Address(address) => self.i2c_address(byte).map(|_| address),
            _ => None,
        });
        digit.ok_or(Error::Address { address: typed, size: self.ram.size })
    }

    /// Bit `number` of `address`, which is read as by [`Chip::address`].
    pub fn bit(&self, address: u8, number: u8) -> Result<Bit, Error> {
        if number > 7 {
            return Err(Error::OutOfRange { what: "a bit number", value: number.into(), allowed: "0 to 7" });
        }
        Ok(Bit { address: self.address(address)?, bit: number })
    }

    /// Every bit of RAM in order, whether or not it has pins.
    pub fn bits(&self) -> impl Iterator<Item = Bit> + use<> {
        self.addresses().flat_map(|address| (0..8).map(move |bit| Bit { address, bit }))
    }

    /// The pins of `bit`, or `None` if the package has none for it.
    pub fn wire(&self, Bit { address, bit }: Bit) -> Option<Wire> {
        let (segment, common) = match self.ram.geometry {
            _ if address >= self.ram.size => return None,
            Geometry::Lcd => match 2 * address + bit / 4 {
                line @ (4..=11 | 18..=25 | 28..=31) => (numbered("SEG", line), numbered("COM", bit % 4)),
                _ => return None,
            },
            Geometry::Grids => (numbered("SEG", bit + 1), numbered("GRID", address + 1)),
            Geometry::WideGrids { upper } if address % 2 == 1 && upper >> bit & 1 == 0 => return None,
            Geometry::WideGrids { .. } => {
                (numbered("SEG", 8 * (address % 2) + bit + 1), numbered("GRID", address / 2 + 1))
            }
            Geometry::Digits => {
                let letter = ["A", "B", "C", "D", "E", "F", "G", "DP"][usize::from(bit)];
                (PinName(letter, None), numbered("DIG", address + 1))
            }
        };
        Some(Wire { segment, common })
    }

    /// If `settings` give one of the pins of `bit` another job: that pin, and the name it then has.
    pub fn reassigned(&self, bit: Bit, settings: &Settings) -> Option<(PinName, PinName)> {
        let Wire { segment, common } = self.wire(bit)?;
        let role = match (self.ram.geometry, segment.1, common.1) {
            (Geometry::Lcd, Some(line @ 20..=23), _) => {
                settings.pwm_pins?.includes(PwmChannel(line - 20)).then(|| numbered("PWM", line - 20))
            }
            (Geometry::Lcd, Some(line @ 24..=25), _) => {
                (settings.sw_pins?.0 > 0).then(|| numbered("SW", line - 24))
            }
            (Geometry::Lcd, Some(line @ 28..=31), _) => {
                settings.key_pins?.includes(line - 28).then(|| numbered("KI", line - 28))
            }
            (Geometry::WideGrids { .. }, Some(line), Some(grid)) => {
                // SEG12, SEG13 and SEG14 are the pins of GRID7, GRID6 and GRID5.
                const SHARED_SUM: u8 = 19;
                let grids = settings.grids?.0;
                if grid > grids {
                    return Some((common, numbered("SEG", SHARED_SUM - grid)));
                }
                (SHARED_SUM - line <= grids).then(|| numbered("GRID", SHARED_SUM - line))
            }
            (Geometry::Digits, ..) if bit.bit == Segment::Dot as u8 => {
                settings.seven_segment?.then_some(PinName("KP", None))
            }
            _ => None,
        };
        role.map(|role| (segment, role))
    }

    /// Whether `bit` can light a segment under `settings`.
    pub fn drives(&self, bit: Bit, settings: &Settings) -> bool {
        self.wire(bit).is_some() && self.reassigned(bit, settings).is_none()
    }

    /// The address of each digit on a conventionally wired LED panel. An LCD has no convention, so none.
    pub(crate) fn digit_addresses(&self) -> impl Iterator<Item = u8> + use<> {
        let (end, stride) = match self.ram.geometry {
            Geometry::Lcd => (0, 1),
            Geometry::WideGrids { .. } => (self.ram.size, 2),
            Geometry::Grids | Geometry::Digits => (self.ram.size, 1),
        };
        (0..end).step_by(stride)
    }
}

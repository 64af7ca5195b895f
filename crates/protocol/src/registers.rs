//! What a chip remembers, and the bit layout of its mode and control bytes.

use crate::chip::Dialect;
use crate::ram::MAX_RAM;
use crate::{
    Bias, Brightness, Chip, Contrast, FrameRate, Grids, KeyPins, Power, PwmChannel, PwmPins, Settings,
    SwitchPins,
};

/// The bytes last written to a chip; `None` where nothing was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Registers {
    /// The mode byte.
    pub mode: Option<u8>,
    /// The data command, which stays in force until the next one.
    pub select: Option<u8>,
    /// The display control byte.
    pub control: Option<u8>,
    /// Display RAM. Chips with less use the start.
    pub ram: [Option<u8>; MAX_RAM],
    /// The PWM registers.
    pub pwm: [Option<u8>; PwmChannel::COUNT as usize],
}

/// Pin counts, indexed by their two-bit field in the 1723's mode byte.
const PIN_COUNTS: [u8; 4] = [0, 1, 2, 4];
const SW_BONDED: u8 = 0b11;
const FEWEST_GRIDS: u8 = 4;

const CONTROL: u8 = 0x80;
const LEVEL: u8 = 0x07;
const LED_ON: u8 = 0x08;
const LCD_HALF_BIAS: u8 = 0x08;
/// One place higher than on the LED chips, where 88 means "on".
const LCD_ON: u8 = 0x10;
const LCD_FAST: u8 = 0x20;
const PAIR_ON: u8 = 0x01;
const PAIR_SLEEP: u8 = 0x04;
const PAIR_SEVEN_SEGMENT: u8 = 0x08;
const PAIR_LEVEL_SHIFT: u8 = 4;

fn flag(set: bool, mask: u8) -> u8 {
    if set { mask } else { 0 }
}

fn pin_field(count: Option<u8>) -> u8 {
    PIN_COUNTS.iter().position(|known| Some(*known) == count).unwrap_or(0) as u8
}

impl Chip {
    /// The bits of a mode byte that mean something, or `None` if the chip has no mode command.
    pub(crate) fn mode_mask(&self) -> Option<u8> {
        match self.dialect {
            Dialect::Lcd { .. } => Some(0x3F),
            Dialect::Led { grid_modes: true } => Some(0x03),
            _ => None,
        }
    }

    /// `settings` must be complete, as [`Chip::defaults`] makes them.
    pub(crate) fn encode_mode(&self, settings: &Settings) -> Option<u8> {
        self.mode_mask()?;
        Some(match settings.grids {
            Some(grids) => grids.0 - FEWEST_GRIDS,
            None => {
                pin_field(settings.pwm_pins.map(PwmPins::get)) << 4
                    | pin_field(settings.key_pins.map(KeyPins::get)) << 2
                    | flag(settings.sw_pins.is_some_and(|pins| pins.0 > 0), SW_BONDED)
            }
        })
    }

    pub(crate) fn decode_mode(&self, byte: u8) -> Settings {
        let count = |shift: u8| PIN_COUNTS[usize::from(byte >> shift & 3)];
        match self.dialect {
            Dialect::Lcd { .. } => Settings {
                pwm_pins: Some(PwmPins(count(4))),
                key_pins: Some(KeyPins(count(2))),
                // 01 and 10 select SW2 and SW3, which have no pins.
                sw_pins: Some(SwitchPins(flag(byte & SW_BONDED == SW_BONDED, 2))),
                ..Settings::default()
            },
            Dialect::Led { grid_modes: true } => {
                Settings { grids: Some(Grids(FEWEST_GRIDS + (byte & 3))), ..Settings::default() }
            }
            _ => Settings::default(),
        }
    }

    /// The bits of a control byte that must be zero.
    pub(crate) fn control_reserved(&self) -> u8 {
        match self.dialect {
            Dialect::Lcd { frame_rate } => flag(!frame_rate, LCD_FAST),
            Dialect::Led { .. } => 0x30,
            // Bits 7 and 1 are marked as don't-care.
            Dialect::Pairs => 0,
        }
    }

    /// `settings` must be complete, as [`Chip::defaults`] makes them.
    pub(crate) fn encode_control(&self, settings: &Settings) -> u8 {
        let on = settings.power == Some(Power::On);
        let brightness = settings.brightness.map_or(1, Brightness::get);
        match self.dialect {
            Dialect::Lcd { .. } => {
                CONTROL
                    | flag(settings.frame_rate == Some(FrameRate(200)), LCD_FAST)
                    | flag(on, LCD_ON)
                    | flag(settings.bias == Some(Bias::Half), LCD_HALF_BIAS)
                    | settings.contrast.map_or(0, Contrast::get)
            }
            Dialect::Led { .. } => CONTROL | flag(on, LED_ON) | (brightness - 1),
            // Level 8 wraps to 0.
            Dialect::Pairs => {
                (brightness & LEVEL) << PAIR_LEVEL_SHIFT
                    | flag(settings.seven_segment == Some(true), PAIR_SEVEN_SEGMENT)
                    | flag(settings.power == Some(Power::Sleep), PAIR_SLEEP)
                    | flag(on, PAIR_ON)
            }
        }
    }

    pub(crate) fn decode_control(&self, byte: u8) -> Settings {
        let set = |mask: u8| byte & mask != 0;
        let power = |mask: u8| Some(if set(mask) { Power::On } else { Power::Off });
        match self.dialect {
            Dialect::Lcd { frame_rate } => Settings {
                power: power(LCD_ON),
                bias: Some(if set(LCD_HALF_BIAS) { Bias::Half } else { Bias::Third }),
                contrast: Some(Contrast(byte & LEVEL)),
                frame_rate: frame_rate.then_some(FrameRate(if set(LCD_FAST) { 200 } else { 60 })),
                ..Settings::default()
            },
            Dialect::Led { .. } => Settings {
                power: power(LED_ON),
                brightness: Some(Brightness((byte & LEVEL) + 1)),
                ..Settings::default()
            },
            Dialect::Pairs => Settings {
                power: if set(PAIR_SLEEP) { Some(Power::Sleep) } else { power(PAIR_ON) },
                brightness: Some(Brightness(match byte >> PAIR_LEVEL_SHIFT & LEVEL {
                    0 => 8,
                    level => level,
                })),
                seven_segment: Some(set(PAIR_SEVEN_SEGMENT)),
                ..Settings::default()
            },
        }
    }

    /// Whether `byte` leaves this chip dark although it would light an LED chip.
    pub(crate) fn is_led_style_on(&self, byte: u8) -> bool {
        matches!(self.dialect, Dialect::Lcd { .. }) && byte & (LCD_FAST | LCD_ON | LED_ON) == LED_ON
    }
}

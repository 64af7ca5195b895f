//! The HT1621's frames: three bits, and then commands of nine bits, or an address of six and data of four.

pub(crate) const COMMANDS: u8 = 0b100;
pub(crate) const WRITE: u8 = 0b101;
pub(crate) const READ: u8 = 0b110;

pub(crate) const OSCILLATOR_OFF: u8 = 0x00;
pub(crate) const OSCILLATOR_ON: u8 = 0x01;
pub(crate) const DISPLAY_OFF: u8 = 0x02;
pub(crate) const DISPLAY_ON: u8 = 0x03;
pub(crate) const BUZZER_OFF: u8 = 0x08;
pub(crate) const BUZZER_ON: u8 = 0x09;
pub(crate) const INTERNAL_CLOCK: u8 = 0x18;
pub(crate) const FACTORY_TEST: u8 = 0xE0;

pub(crate) fn field(before: &[u8]) -> &'static [u8] {
    match before {
        [] => &[4, 2, 1],
        [COMMANDS, ..] => &[0x80, 0x40, 0x20, 0x10, 8, 4, 2, 1, 0],
        [_] => &[0x20, 0x10, 8, 4, 2, 1],
        _ => &[1, 2, 4, 8],
    }
}

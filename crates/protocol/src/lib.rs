#![doc = include_str!("../README.md")]
#![no_std]
#![deny(missing_docs)]

mod bus;
mod chip;
mod command;
mod error;
mod finding;
mod font;
mod keys;
mod layout;
mod opcode;
mod ram;
mod registers;
mod settings;
mod state;
mod table;

pub use bus::{Bus, Rule};
pub use chip::{Chip, Feature, Pinout};
pub use command::{Addressing, Command, Frame};
pub use error::Error;
pub use finding::{Finding, Level};
pub use font::{Glyph, Segment};
pub use keys::{Key, KeyMatrix, KeyReply, KeySet, Switches};
pub use layout::{Align, Cell, Digit, Text};
pub use opcode::{Opcode, Target};
pub use ram::{Bit, Picture, PinName, Wire};
pub use registers::Registers;
pub use settings::{
    Bias, Brightness, Contrast, FrameRate, Grids, KeyPins, Power, PwmChannel, PwmLevel, PwmPins, Settings,
    SwitchPins,
};
pub use state::{Meaning, State};

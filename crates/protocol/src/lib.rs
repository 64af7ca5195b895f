#![doc = include_str!("../README.md")]
#![no_std]
#![deny(missing_docs)]

mod alphanumeric;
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
mod row;
mod segment;
mod settings;
mod state;
mod table;
mod typeface;

pub use bus::{Bus, Rule};
pub use chip::{Chip, Feature, Pinout};
pub use command::{Addressing, Command, Frame};
pub use error::Error;
pub use finding::{Finding, Level};
pub use font::Glyph;
pub use keys::{Key, KeyMatrix, KeyPlace, KeyReply, KeySet, Switches};
pub use layout::{Cell, Digit};
pub use opcode::{Opcode, Target};
pub use ram::{Bit, Picture, PinName, Wire};
pub use registers::Registers;
pub use row::{Align, Row, Sign, Text};
pub use segment::{Segment, Strokes};
pub use settings::{
    Bias, Brightness, Contrast, FrameRate, Grids, KeyPins, Power, PwmChannel, PwmLevel, PwmPins, Settings,
    SwitchPins,
};
pub use state::{Meaning, State};
pub use typeface::Font;

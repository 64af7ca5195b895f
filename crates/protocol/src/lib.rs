#![doc = include_str!("../README.md")]
#![no_std]
#![deny(missing_docs)]

mod alphanumeric;
mod bit_frames;
mod bus;
mod chip;
mod command;
mod error;
mod family;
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
mod switches;
mod table;
mod typeface;

pub use bit_frames::Tone;
pub use bus::{Bus, Rule};
pub use chip::{Chip, Feature, Pinout};
pub use command::{Addressing, Command, Frame};
pub use error::Error;
pub use family::{Basis, Family};
pub use finding::{Finding, Level};
pub use font::Glyph;
pub use keys::{Key, KeyMatrix, KeyPlace, KeyReply, KeySet};
pub use layout::{Cell, Digit};
pub use opcode::{Opcode, Target};
pub use ram::{Bit, Picture, PinName, Wire};
pub use registers::Registers;
pub use row::{Align, Row, Sign, Text};
pub use segment::{Segment, Strokes};
pub use settings::{
    Bias, Brightness, Coms, Contrast, FrameRate, Grids, KeyPins, Power, PwmChannel, PwmLevel, PwmPins,
    Settings, SwitchPins,
};
pub use state::{Meaning, State};
pub use switches::Switches;
pub use typeface::Font;

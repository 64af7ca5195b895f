//! Commands, and the frames that they become.

use core::fmt;

use heapless::Vec;

use crate::chip::Dialect;
use crate::opcode::{ADDRESS, PAIR_CONTROL, PAIR_DIGIT, PAIR_READ, SELECT, SELECT_FIXED};
use crate::ram::MAX_RAM;
use crate::{Chip, Error, Feature, Picture, PwmChannel, PwmLevel, Settings, State, Target};

/// A command byte and a whole RAM; also a data command and one frame for each address.
const CAPACITY: usize = 1 + MAX_RAM;

/// Whether the chip moves to the next address after each data byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addressing {
    /// It does, so one frame carries many bytes.
    Increment,
    /// It does not, so each byte has a frame of its own.
    Fixed,
}

/// What passes between one STB fall and rise, or one START and STOP.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    bytes: Vec<u8, CAPACITY>,
    reply_len: usize,
}

impl Frame {
    /// The bytes to write.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many bytes to read after them.
    pub fn reply_len(&self) -> usize {
        self.reply_len
    }
}

impl fmt::Display for Frame {
    /// Upper-case hex, with `??` for each byte to read.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (n, byte) in self.bytes.iter().enumerate() {
            write!(f, "{}{byte:02X}", if n == 0 { "" } else { " " })?;
        }
        (0..self.reply_len).try_for_each(|_| f.write_str(" ??"))
    }
}

/// Something that a chip can be told to do. Every constructor checks it against the chip, so a `Command`
/// holds only frames that the datasheet allows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Command {
    chip: &'static Chip,
    frames: Vec<Frame, CAPACITY>,
}

impl Command {
    /// Brings a chip from power-up to a blank display: mode, cleared RAM, PWM low, then the control byte.
    pub fn init(chip: &'static Chip, settings: &Settings) -> Result<Self, Error> {
        Self::init_with_pwm(chip, settings, |_| PwmLevel::LOW)
    }

    /// As [`Command::init`], with the level at which each PWM output starts.
    pub fn init_with_pwm(
        chip: &'static Chip,
        settings: &Settings,
        level: impl Fn(PwmChannel) -> PwmLevel,
    ) -> Result<Self, Error> {
        settings.check(chip)?;
        let settings = settings.or(chip.defaults());
        let mut command = Self::empty(chip);
        if let Some(mode) = chip.encode_mode(&settings) {
            command.push(mode, &[]);
        }
        command.push_picture(&Picture::default());
        if settings.pwm_pins.is_some_and(|pins| pins.get() > 0) {
            command.push_pwm(core::array::from_fn(|channel| Some(level(PwmChannel(channel as u8)))));
        }
        command.push_control(&settings);
        Ok(command)
    }

    /// Sends the control byte. It holds several settings at once; those not given take their defaults.
    pub fn control(chip: &'static Chip, settings: &Settings) -> Result<Self, Error> {
        settings.check(chip)?;
        let mut command = Self::empty(chip);
        command.push_control(&settings.or(chip.defaults()));
        Ok(command)
    }

    /// Writes `data` from `address` on, split where the chip's burst ends.
    pub fn write_ram(
        chip: &'static Chip,
        address: u8,
        data: &[u8],
        addressing: Addressing,
    ) -> Result<Self, Error> {
        let (address, size) = (chip.address(address)?, chip.ram.size);
        if addressing == Addressing::Fixed {
            chip.require(Feature::FixedAddress)?;
        }
        if data.is_empty() {
            return Err(Error::Empty);
        }
        if data.len() > usize::from(size - address) {
            return Err(Error::Overrun { address, count: data.len(), size });
        }
        let mut command = Self::empty(chip);
        command.push_ram(address, data, addressing);
        Ok(command)
    }

    /// Writes all the RAM that reaches a pin.
    pub fn show(chip: &'static Chip, picture: &Picture) -> Self {
        let mut command = Self::empty(chip);
        command.push_picture(picture);
        command
    }

    /// Sets PWM levels. Where a channel is given twice, the later level counts.
    pub fn pwm(chip: &'static Chip, levels: &[(PwmChannel, PwmLevel)]) -> Result<Self, Error> {
        chip.require(Feature::Pwm)?;
        if levels.is_empty() {
            return Err(Error::Empty);
        }
        let mut by_channel = [None; PwmChannel::COUNT as usize];
        for (channel, level) in levels {
            by_channel[usize::from(channel.0)] = Some(*level);
        }
        let mut command = Self::empty(chip);
        command.push_pwm(by_channel);
        Ok(command)
    }

    /// Reads the keys; [`KeyMatrix::decode`](crate::KeyMatrix::decode) takes the reply.
    pub fn read_keys(chip: &'static Chip) -> Result<Self, Error> {
        chip.require(Feature::Keys)?;
        let mut command = Self::empty(chip);
        command
            .push(if chip.dialect == Dialect::Pairs { PAIR_READ } else { SELECT | Target::Keys as u8 }, &[]);
        Ok(command)
    }

    /// Reads the SW inputs; [`Switches::decode`](crate::Switches::decode) takes the reply.
    pub fn read_switches(chip: &'static Chip) -> Result<Self, Error> {
        chip.require(Feature::Switches)?;
        let mut command = Self::empty(chip);
        command.push(SELECT | Target::Switches as u8, &[]);
        Ok(command)
    }

    /// Repeats the frame without which the chip's keys and SW inputs read as idle: a 1723's mode byte or a
    /// 1650's control byte. `None` if the chip has no such frame, or `state` has not received it.
    pub fn repeat_input_setup(state: &State) -> Option<Self> {
        let (mut command, registers) = (Self::empty(state.chip()), state.registers());
        match state.chip().dialect {
            Dialect::Lcd { .. } => command.push(registers.mode?, &[]),
            Dialect::Pairs => command.push(PAIR_CONTROL, &[registers.control?]),
            Dialect::Led { .. } => return None,
        }
        Some(command)
    }

    /// The frames to send, in order.
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    fn empty(chip: &'static Chip) -> Self {
        Self { chip, frames: Vec::new() }
    }

    /// `CAPACITY` is enough for both vectors, because the constructors keep `data` inside RAM.
    fn push(&mut self, first: u8, data: &[u8]) {
        let bytes = core::iter::once(first).chain(data.iter().copied()).collect();
        self.frames.extend([Frame { bytes, reply_len: self.chip.reply_len(first) }]);
    }

    fn push_control(&mut self, settings: &Settings) {
        let control = self.chip.encode_control(settings);
        match self.chip.dialect {
            Dialect::Pairs => self.push(PAIR_CONTROL, &[control]),
            _ => self.push(control, &[]),
        }
    }

    fn push_picture(&mut self, picture: &Picture) {
        let ram = self.chip.ram;
        self.push_ram(ram.first, &picture.0[ram.first.into()..ram.size.into()], Addressing::Increment);
    }

    fn push_ram(&mut self, address: u8, data: &[u8], addressing: Addressing) {
        let pairs = self.chip.dialect == Dialect::Pairs;
        let fixed = addressing == Addressing::Fixed;
        if !pairs {
            self.push(if fixed { SELECT | SELECT_FIXED } else { SELECT }, &[]);
        }
        let burst = if fixed { 1 } else { usize::from(self.chip.ram.burst) };
        for (start, chunk) in (address..).step_by(burst).zip(data.chunks(burst)) {
            self.push(if pairs { PAIR_DIGIT | start << 1 } else { ADDRESS | start }, chunk);
        }
    }

    /// One frame for each run of neighbouring channels.
    fn push_pwm(&mut self, levels: [Option<PwmLevel>; PwmChannel::COUNT as usize]) {
        self.push(SELECT | Target::Pwm as u8, &[]);
        let mut channel = 0;
        for run in levels.split(Option::is_none) {
            let data: Vec<u8, CAPACITY> = run.iter().flatten().map(|level| level.0).collect();
            if !data.is_empty() {
                self.push(ADDRESS | channel, &data);
            }
            channel += run.len() as u8 + 1;
        }
    }
}

//! What a data command chooses.

/// What a data command points the following frames at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// Write display RAM.
    Ram = 0,
    /// Write the PWM registers.
    Pwm = 1,
    /// Read the keys.
    Keys = 2,
    /// Read the SW inputs.
    Switches = 3,
    /// Set the LED port, with a byte in the same frame.
    Leds = 4,
}

/// Whether the chip moves to the next address after each data byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addressing {
    /// It does, so one frame carries many bytes.
    Increment,
    /// It does not, so each byte has a frame of its own.
    Fixed,
}

//! The everyday jobs: setting a chip up, putting things on its panel and watching its keys.
//! Uses `session` and below.

mod bytes;
pub mod control;
pub mod init;
pub mod leds;
pub mod live;
pub mod pwm;
pub mod ram;
pub mod raw;
mod saving;
pub mod show;
pub mod simulator;
pub mod text;
pub mod walk;
pub mod watch;

pub use bytes::Bytes;

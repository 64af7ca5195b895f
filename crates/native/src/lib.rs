//! All of segctl's `unsafe` code, behind safe interfaces. It makes calls and decides nothing.
//! It is no stable interface; programs should use `segctl-protocol`.

#[cfg(windows)]
pub mod console;
pub mod d2xx;
#[cfg(windows)]
pub mod job;
mod library;
pub mod queue;
pub mod wch;

pub use library::LoadError;

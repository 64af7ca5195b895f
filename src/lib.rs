//! The inside of the `segctl` command, public only so that its tests and benchmarks can reach it.
//! It is no stable interface; programs should use `segctl-protocol`.
#![doc(hidden)]

pub mod board;
pub mod bridge;
pub mod bus;
pub mod capture;
pub mod cli;
pub mod console;
pub mod decode;
pub mod doctor;
pub mod drive;
pub mod export;
pub mod jig;
pub mod mapping;
pub mod os;
pub mod poke;
pub mod session;
pub mod sim;
pub mod text;
pub mod view;

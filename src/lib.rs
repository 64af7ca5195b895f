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
pub mod jig;
pub mod keypad;
pub mod link;
pub mod os;
pub mod sim;
pub mod text;
pub mod trace;
pub mod view;

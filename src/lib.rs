//! The inside of the `segctl` command, public only so that its tests and benchmarks can reach it.
//! It is no stable interface; programs should use `segctl-protocol`.
#![doc(hidden)]

pub mod bridge;
pub mod bus;
pub mod link;
pub mod os;
pub mod sim;
pub mod text;
pub mod trace;

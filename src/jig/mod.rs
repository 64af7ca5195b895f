//! Production testing: scripts, expectations, the station and their records. Uses `session` and below.

mod attempts;
mod cells;
mod checker;
pub mod command;
pub mod expect;
mod junit;
pub mod log;
pub mod pins;
mod presses;
pub mod records;
pub mod report;
mod run;
mod runner;
pub mod script;
pub mod station;
mod steps;
pub mod yields;

pub use run::Run;

//! Production testing: scripts, expectations and reports. Uses `session` and below.

pub mod expect;
mod junit;
mod presses;
pub mod records;
pub mod report;
mod run;
mod runner;
pub mod script;

pub use run::Run;

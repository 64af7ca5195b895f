//! Learning how a panel is wired, and writing its board file. Uses `session` and below.

mod facts;
mod interview;
mod pattern;
mod progress;
mod survey;

pub use survey::Survey;

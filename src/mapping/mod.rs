//! Learning how a panel is wired, at the panel or from a capture, and writing its board file.
//! Uses `decode`, `session` and below.

mod counting;
mod facts;
mod interview;
mod outcome;
mod overheard;
mod pattern;
mod progress;
mod readings;
mod survey;

pub use overheard::Overheard;
pub use readings::Shown;
pub use survey::Survey;

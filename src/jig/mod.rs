//! Production testing: scripts, expectations and reports.

pub mod expect;
mod junit;
pub mod records;
pub mod report;
pub mod script;

/// The unit, or a capture, is not as expected. It is kept apart from the test itself breaking.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Failed(pub String);

/// The operator did not answer. That is no pass, but it says nothing about the unit.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unanswered(pub String);

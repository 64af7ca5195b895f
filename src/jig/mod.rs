//! Production testing: scripts, expectations and reports.

pub mod expect;
mod junit;
pub mod records;
pub mod report;
pub mod script;

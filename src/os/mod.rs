//! What segctl needs of the operating system, apart from USB.

pub mod files;
pub mod interrupt;
pub mod ledger;
pub mod stdio;

//! What segctl needs of the operating system, apart from USB. Uses nothing else of segctl.

pub mod child;
pub mod files;
pub mod interrupt;
pub mod ledger;
pub mod outlet;
pub mod stdio;

//! A board file as source code for firmware. Uses `session` and below.

mod digits;
mod header;
mod syntax;

pub use header::c_header;

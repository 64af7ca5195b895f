//! Standard output and error that give way to a signal when their reader has stalled, so that the fixture is still
//! switched off.

mod patience;
#[cfg(unix)]
mod polled;
#[cfg(not(unix))]
mod threaded;

#[cfg(unix)]
pub use polled::Outlet;
#[cfg(not(unix))]
pub use threaded::Outlet;

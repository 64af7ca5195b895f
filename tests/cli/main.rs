//! The binary as users run it.

mod boards;
mod captures;
mod decode;
#[cfg(unix)]
mod docs;
mod dry_run;
#[cfg(unix)]
mod export;
mod families;
mod files;
mod formats;
mod glass;
mod help;
mod home;
mod jig;
#[cfg(unix)]
mod jig_scripts;
mod layout;
mod logs;
mod map;
mod overheard;
mod pictures;
#[cfg(unix)]
mod poke;
mod scripts;
#[cfg(unix)]
mod signals;
mod simulator;
mod station;
#[cfg(unix)]
mod terminal;
#[cfg(windows)]
mod windows;

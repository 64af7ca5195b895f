//! Standard output and error that give way to a signal when their reader has stalled, so that the fixture is still
//! switched off.

use std::io::{self, Write};
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use super::interrupt;

/// How long after a signal a slow reader is still waited for.
const PATIENCE: Duration = Duration::from_millis(500);
/// A pipe that has any room takes this much without blocking.
const SURE_BYTES: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

pub struct Outlet<S> {
    stream: S,
    give_up_at: Option<Instant>,
}

impl<S: AsFd> Outlet<S> {
    pub fn new(stream: S) -> Self {
        Self { stream, give_up_at: None }
    }

    fn wait_for_room(&mut self) -> io::Result<()> {
        let moment = Timespec::try_from(interrupt::SLICE).unwrap_or_default();
        while let Ok(0) | Err(Errno::INTR) =
            poll(&mut [PollFd::new(&self.stream, PollFlags::OUT)], Some(&moment))
        {
            match interrupt::check() {
                Ok(()) => self.give_up_at = None,
                Err(signal)
                    if Instant::now() >= *self.give_up_at.get_or_insert(Instant::now() + PATIENCE) =>
                {
                    return Err(io::Error::other(signal));
                }
                Err(_) => {}
            }
        }
        Ok(())
    }
}

impl<S: AsFd> Write for Outlet<S> {
    fn write(&mut self, mut bytes: &[u8]) -> io::Result<usize> {
        // Until then a signal ends the process by itself.
        if interrupt::is_watched() {
            self.wait_for_room()?;
            bytes = &bytes[..bytes.len().min(SURE_BYTES)];
        }
        Ok(rustix::io::write(&self.stream, bytes)?)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

//! Standard input that gives way to signals and deadlines, and a look at standard output's far end.

use std::cell::Cell;
use std::io::{self, Read};
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Instant;

use super::interrupt;

/// When the read in progress must give up; shared with whoever wraps the reader.
pub type Deadline = Rc<Cell<Option<Instant>>>;

/// A thread does the blocking read, and only when asked, so that nothing is taken from a line editor.
pub struct Stdin {
    requests: Sender<usize>,
    chunks: Receiver<io::Result<Vec<u8>>>,
    asked: bool,
    unread: io::Cursor<Vec<u8>>,
    deadline: Deadline,
}

impl Stdin {
    pub fn new(deadline: Deadline) -> Self {
        let ((requests, sizes), (results, chunks)) = (mpsc::channel::<usize>(), mpsc::channel());
        std::thread::spawn(move || {
            for size in sizes {
                let mut chunk = vec![0; size];
                let outcome = io::stdin().read(&mut chunk).map(|count| chunk[..count].to_vec());
                if results.send(outcome).is_err() {
                    break;
                }
            }
        });
        Self { requests, chunks, asked: false, unread: io::Cursor::default(), deadline }
    }
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let count @ 1.. = self.unread.read(buffer)? {
            return Ok(count);
        }
        if !std::mem::replace(&mut self.asked, true) {
            self.requests.send(buffer.len()).map_err(io::Error::other)?;
        }
        loop {
            interrupt::check().map_err(io::Error::other)?;
            match self.chunks.recv_timeout(interrupt::SLICE) {
                Ok(chunk) => {
                    (self.asked, self.unread) = (false, io::Cursor::new(chunk?));
                    return self.unread.read(buffer);
                }
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
                Err(RecvTimeoutError::Timeout)
                    if self.deadline.get().is_some_and(|end| Instant::now() >= end) =>
                {
                    return Err(io::ErrorKind::TimedOut.into());
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }
}

/// Whether the reader of standard output has gone. Without this, `scan-loop | head -1` would wait for another key.
#[cfg(unix)]
pub fn stdout_is_closed() -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let stdout = io::stdout();
    let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
    poll(&mut watched, Some(&Timespec::default())).is_ok()
        && watched[0].revents().intersects(PollFlags::ERR | PollFlags::HUP)
}

/// Elsewhere a closed pipe shows at the next write.
#[cfg(not(unix))]
pub fn stdout_is_closed() -> bool {
    false
}

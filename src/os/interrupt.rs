//! Ctrl-C and SIGTERM, turned into an error that is raised only between frames.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Once};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

/// How often a wait looks for a signal.
pub const SLICE: Duration = Duration::from_millis(20);

#[cfg(unix)]
const SIGNALS: &[i32] = &[SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: &[i32] = &[SIGINT, SIGTERM];

static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted(i32);

impl Interrupted {
    pub fn status(self) -> u8 {
        128 + self.0 as u8
    }

    pub fn is_ctrl_c(self) -> bool {
        self.0 == SIGINT
    }
}

/// From here on a signal is noted instead of ending the process.
pub fn watch() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        for &signal in SIGNALS {
            // If this fails the signal keeps its default action, which is still a failing status.
            let _ = signal_hook::flag::register_conditional_shutdown(signal, 128 + signal, FATAL.clone());
            let _ = signal_hook::flag::register_usize(signal, RECEIVED.clone(), signal as usize);
        }
    });
}

/// Makes a file-size limit fail the write, as a full disk does, where it would otherwise end the process.
pub fn survive_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// Runs a call that cannot be interrupted and leaves nothing to tidy; a signal meanwhile ends the process.
pub fn fatal_during<T>(call: impl FnOnce() -> T) -> T {
    FATAL.store(true, Ordering::SeqCst);
    let outcome = call();
    FATAL.store(false, Ordering::SeqCst);
    outcome
}

pub fn check() -> Result<(), Interrupted> {
    match RECEIVED.load(Ordering::SeqCst) {
        0 => Ok(()),
        signal => Err(Interrupted(signal as i32)),
    }
}

/// Forgets a signal that has been dealt with.
pub fn clear() {
    RECEIVED.store(0, Ordering::SeqCst);
}

pub fn sleep_until(deadline: Instant) -> Result<(), Interrupted> {
    loop {
        check()?;
        match deadline.saturating_duration_since(Instant::now()) {
            Duration::ZERO => return Ok(()),
            left => std::thread::sleep(left.min(SLICE)),
        }
    }
}

//! Reading the keys and SW inputs, once or on a schedule.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use segctl_protocol::{Command, KeyMatrix, KeyReply, Switches};

use super::{Planner, Session};
use crate::bus::{Fault, Frame, Hex};
use crate::os::interrupt;

pub const KEY_INTERVAL: Duration = Duration::from_millis(10);
/// A turning encoder changes several times between two key scans.
pub const ENCODER_INTERVAL: Duration = Duration::from_millis(1);
/// A long interval is slept in pieces, between which a closed pipe is noticed.
const LONGEST_SLEEP: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Inputs {
    pub keys: KeyReply,
    pub key_bytes: Vec<u8>,
    pub switches: Switches,
    pub switch_bytes: Vec<u8>,
}

/// The frames of one poll, which go out as one batch.
#[derive(Clone, Default)]
pub struct Poll {
    frames: Vec<Frame>,
    matrix: Option<&'static KeyMatrix>,
}

impl Poll {
    pub fn keys(planner: &mut Planner) -> anyhow::Result<Self> {
        planner.usable_keys()?;
        let chip = planner.chip()?;
        Ok(Self { frames: planner.frames(&Command::read_keys(chip)?), matrix: chip.keys() })
    }

    pub fn and_switches(mut self, planner: &mut Planner) -> anyhow::Result<Self> {
        planner.require_switches()?;
        self.frames.extend(planner.frames(&Command::read_switches(planner.chip()?)?));
        Ok(self)
    }

    /// `None` in a dry run. A reply that no chip could have sent is an error, never "no keys".
    pub fn read(&self, session: &mut Session) -> anyhow::Result<Option<Inputs>> {
        let mut replies = session.send(&self.frames)?.into_iter();
        if session.setup.dry_run {
            return Ok(None);
        }
        let impossible = |reply: &[u8]| Fault::ImpossibleReply(Hex(reply).to_string());
        let mut inputs = Inputs::default();
        if let Some(matrix) = self.matrix {
            inputs.key_bytes = replies.next().unwrap_or_default();
            inputs.keys = matrix.decode(&inputs.key_bytes).ok_or_else(|| impossible(&inputs.key_bytes))?;
        }
        if let Some(reply) = replies.next() {
            inputs.switches =
                reply.first().copied().and_then(Switches::decode).ok_or_else(|| impossible(&reply))?;
            inputs.switch_bytes = reply;
        }
        Ok(Some(inputs))
    }

    /// Polls until `each` breaks or `timeout` passes, and says whether it timed out. A dry run prints one poll.
    pub fn watch(
        &self,
        session: &mut Session,
        interval: Duration,
        timeout: Option<Duration>,
        mut each: impl FnMut(Duration, &Inputs) -> anyhow::Result<ControlFlow<()>>,
    ) -> anyhow::Result<bool> {
        // Opening the bridge must not eat into the time-out.
        let Some(mut inputs) = self.read(session)? else { return Ok(false) };
        let start = Instant::now();
        loop {
            let elapsed = start.elapsed();
            if each(elapsed, &inputs)?.is_break() {
                return Ok(false);
            }
            if timeout.is_some_and(|timeout| elapsed >= timeout) {
                return Ok(true);
            }
            let due = start + next_tick(start.elapsed(), interval).min(timeout.unwrap_or(Duration::MAX));
            loop {
                session.console.flush_and_check()?;
                interrupt::sleep_until(due.min(Instant::now() + LONGEST_SLEEP))?;
                if Instant::now() >= due {
                    break;
                }
            }
            inputs = self.read(session)?.unwrap_or_default();
        }
    }
}

/// Ticks are whole intervals from the start, so the schedule cannot drift; those already missed are skipped.
fn next_tick(elapsed: Duration, interval: Duration) -> Duration {
    match elapsed.as_nanos().checked_rem(interval.as_nanos()) {
        Some(late) => elapsed + interval - Duration::from_nanos(late as u64),
        None => elapsed,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_poll_does_not_move_the_schedule() {
        let next = |elapsed_us| next_tick(Duration::from_micros(elapsed_us), KEY_INTERVAL).as_micros();
        assert_eq!([next(0), next(10_400), next(47_000)], [10_000, 20_000, 50_000]);
    }
}

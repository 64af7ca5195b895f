//! An open bridge with a chip on it: frames go out in batches, and every batch is checked.

use segctl_protocol::Chip;

use crate::bridge::{Bridge, Log, Opened};
use crate::bus::{Clocking, Fault, Frame, Hex, Levels, Readback, Step};
use crate::os::interrupt;
use crate::trace::Trace;

/// With one more frame, this keeps a batch's reply inside the smallest FIFO, so the engine never stalls.
const MOST_REPLY_BYTES: usize = 400;
/// Enough to finish a byte, its ACK and a reply.
const CLEARING_PULSES: usize = 18;

/// A failure, and the first frame that is not known to have arrived.
#[derive(Debug)]
pub struct SendError {
    pub frame: usize,
    pub cause: anyhow::Error,
}

pub struct Link {
    bridge: Box<dyn Bridge>,
    clocking: Clocking,
    has_acks: bool,
    /// The lines as last read.
    levels: Levels,
    log: Log,
}

impl Link {
    pub fn new(opened: Opened, chip: &Chip, clocking: Clocking, log: Log) -> Self {
        Self { bridge: opened.bridge, clocking, has_acks: chip.bus().acks, levels: opened.levels, log }
    }

    pub fn levels(&self) -> Levels {
        self.levels
    }

    pub fn only_pulls_data(&self) -> bool {
        self.bridge.only_pulls_data()
    }

    pub fn remarks(&mut self) -> Vec<String> {
        self.bridge.remarks()
    }

    /// Runs bare steps, unchecked.
    pub fn run(&mut self, steps: &[Step], trace: &mut Option<Trace>) -> anyhow::Result<Readback> {
        let readback = self.bridge.run(steps)?;
        self.levels = readback.levels;
        if let Some(trace) = trace {
            trace.record(steps, readback.bits.iter().copied());
        }
        Ok(readback)
    }

    /// A process killed in mid-frame can leave a two-wire chip holding DIO low; clocks make it let go.
    pub fn clear_bus(&mut self, trace: &mut Option<Trace>) -> anyhow::Result<()> {
        for _ in 0..CLEARING_PULSES {
            if self.levels.data || !self.has_acks {
                break;
            }
            self.run(&self.clocking.pulse(), trace)?;
        }
        Ok(())
    }

    /// Sends `frames` and returns the replies of those that read.
    pub fn send(&mut self, frames: &[Frame], trace: &mut Option<Trace>) -> Result<Vec<Vec<u8>>, SendError> {
        let (mut replies, mut steps, mut first) = (Vec::new(), Vec::new(), 0);
        while first < frames.len() {
            steps.clear();
            let batch = &frames[first..][..self.fill(&frames[first..], &mut steps)];
            let readback =
                self.run_checked(&steps, trace).map_err(|cause| SendError { frame: first, cause })?;
            let mut bits = readback.bits.into_iter();
            for (index, frame) in (first..).zip(batch) {
                let reply = self.clocking.reply(frame, &mut bits);
                if let Some(log) = &self.log {
                    let read = reply.as_deref().ok().filter(|reply| !reply.is_empty());
                    log(&format!(
                        "frame {frame}{}",
                        read.map(|reply| format!(" -> {}", Hex(reply))).unwrap_or_default()
                    ));
                }
                let reply = reply.map_err(|fault: Fault| SendError { frame: index, cause: fault.into() })?;
                replies.extend((frame.read > 0).then_some(reply));
            }
            first += batch.len();
        }
        Ok(replies)
    }

    /// Plans as many frames as one batch holds, at least one, and says how many that was.
    fn fill(&self, frames: &[Frame], steps: &mut Vec<Step>) -> usize {
        let (mut duration_ns, mut reply_bytes) = (0, 0);
        for (index, frame) in frames.iter().enumerate() {
            let start = steps.len();
            self.clocking.push(frame, steps);
            duration_ns += steps[start..].iter().map(|step| step.duration_ns()).sum::<u64>();
            reply_bytes += steps[start..].iter().map(|step| step.reply_cost()).sum::<usize>();
            if duration_ns >= self.bridge.batch_ns() || reply_bytes >= MOST_REPLY_BYTES {
                return index + 1;
            }
        }
        frames.len()
    }

    /// A grounded DIO would pass for every ACK, so the bus must be at rest both before and after.
    fn run_checked(&mut self, steps: &[Step], trace: &mut Option<Trace>) -> anyhow::Result<Readback> {
        interrupt::check()?;
        self.clear_bus(trace)?;
        self.clocking.check_rest(self.levels)?;
        if let Some(fault) = self.bridge.fault() {
            return Err(fault.into());
        }
        let readback = self.run(steps, trace)?;
        self.clocking.check_rest(readback.levels)?;
        anyhow::ensure!(!readback.lost_a_one, Fault::SlowRise);
        Ok(readback)
    }
}

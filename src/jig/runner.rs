//! A script is planned twice: once to check all of it, and again a line at a time as it runs. No plan is kept in
//! between, so memory does not depend on what the lines do.

use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::ensure;

use super::report::{Report, Steps};
use super::script::Language;
use crate::bus::{Frame, Frames};
use crate::os::interrupt;
use crate::session::{Action, Failure, Planner, Session, Writes};

/// Notes the failure in its step, and adds `FILE:LINE`.
fn blame(report: &mut Report, index: usize, error: anyhow::Error) -> anyhow::Error {
    let failure = Failure::of(&error);
    report.steps.blame(index, failure.outcome, failure.message);
    error.context(format!("{}:{}", report.script, report.steps.line(index)))
}

/// Plans every line, and lists the steps in `report`.
pub fn check(
    script: &Rc<str>,
    language: &mut dyn Language,
    planner: &mut Planner,
    report: &mut Report,
) -> anyhow::Result<()> {
    report.steps = Steps::of(script.clone());
    for (line, number) in script.lines().zip(1..) {
        interrupt::check()?;
        let planned =
            planner.plan(&format!("{}:{number}: ", report.script), |planner| language.plan(line, planner));
        if let Some(planned) = planned.transpose() {
            report.steps.add(number);
            planned.map_err(|error| blame(report, report.steps.count() - 1, error))?;
        }
    }
    ensure!(report.steps.count() > 0, "{} has no steps, so it would pass any unit; add some", report.script);
    Ok(())
}

/// Runs a script that has passed [`check`], up to its first failure.
pub fn run(
    script: &str,
    language: &mut dyn Language,
    planner: &mut Planner,
    session: &mut Session,
    report: &mut Report,
) -> anyhow::Result<()> {
    let mut runner = Runner { session, report, frames: Vec::new(), lines: Vec::new(), spent: Duration::ZERO };
    for line in script.lines() {
        match planner.plan("", |planner| language.plan(line, planner)) {
            Ok(None) => {}
            Ok(Some(Action::Write(writes))) => runner.queue(writes)?,
            Ok(Some(task)) => runner.perform(Ok(task))?,
            Err(error) => runner.perform(Err(error))?,
        }
    }
    runner.flush()
}

/// A line whose frames are waiting to go out.
struct Queued {
    /// How many of the waiting frames are its own or come before them.
    end: usize,
    confirmation: Option<String>,
}

/// Neighbouring writes wait here, so that they can share batches.
struct Runner<'a> {
    session: &'a mut Session,
    report: &'a mut Report,
    frames: Vec<Frame>,
    lines: Vec<Queued>,
    /// Time spent on a line that is longer than one chunk.
    spent: Duration,
}

impl Runner<'_> {
    fn queue(&mut self, writes: Writes) -> anyhow::Result<()> {
        for frame in writes.frames.iter() {
            if self.frames.len() == Frames::CHUNK {
                self.flush()?;
            }
            self.frames.push(frame);
        }
        self.lines.push(Queued { end: self.frames.len(), confirmation: writes.confirmation });
        Ok(())
    }

    fn perform(&mut self, action: anyhow::Result<Action>) -> anyhow::Result<()> {
        self.flush()?;
        let (index, start) = (self.report.steps.next_index(), Instant::now());
        let outcome = action.and_then(|action| {
            interrupt::check()?;
            action.perform(self.session)
        });
        self.report.steps.ran(start.elapsed(), outcome.is_ok() && !self.report.dry_run);
        outcome.map_err(|error| blame(self.report, index, error))
    }

    fn flush(&mut self) -> anyhow::Result<()> {
        if self.frames.is_empty() {
            return Ok(());
        }
        let start = Instant::now();
        let failure = self.session.send_located(&self.frames).err();
        let sent = failure.as_ref().map_or(self.frames.len(), |failure| failure.frame);
        self.frames.clear();
        self.spent += start.elapsed();
        if !self.lines.is_empty() {
            let share = std::mem::take(&mut self.spent) / self.lines.len() as u32;
            for line in self.lines.drain(..).take_while(|line| line.end <= sent) {
                self.report.steps.ran(share, !self.report.dry_run);
                if let Some(confirmation) = line.confirmation {
                    self.session.console.note(confirmation);
                }
            }
        }
        match failure {
            Some(failure) => Err(blame(self.report, self.report.steps.next_index(), failure.cause)),
            None => Ok(()),
        }
    }
}

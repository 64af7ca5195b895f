//! The record of one run of a script, and its JSON form.

use std::rc::Rc;
use std::time::{Duration, Instant};

use jiff::Timestamp;
use serde::{Serialize, Serializer};

use crate::session::Outcome;

pub const FORMAT: &str = "segctl-report";
const VERSION: u32 = 1;

#[derive(Clone, Debug, Serialize)]
pub struct Step<'a> {
    pub line: usize,
    pub command: &'a str,
    pub outcome: Outcome,
    pub seconds: f64,
    pub message: Option<&'a str>,
}

#[derive(Debug)]
struct Blame {
    index: usize,
    outcome: Outcome,
    message: String,
}

/// A script's steps and how far it got. A step is spelt out only when it is written, as there can be millions.
#[derive(Debug, Default)]
pub struct Steps {
    script: Rc<str>,
    /// The line number of each step that has been checked.
    lines: Vec<u32>,
    /// How long each step took that has been run.
    seconds: Vec<f64>,
    passed: usize,
    blame: Option<Blame>,
}

impl Steps {
    pub fn of(script: Rc<str>) -> Self {
        Self { script, ..Self::default() }
    }

    pub fn count(&self) -> usize {
        self.lines.len()
    }

    pub fn add(&mut self, line: u32) {
        self.lines.push(line);
    }

    pub fn line(&self, index: usize) -> u32 {
        self.lines[index]
    }

    /// The index of the first step that has not been run.
    pub fn next_index(&self) -> usize {
        self.seconds.len()
    }

    /// Notes that the next step has been run. In a dry run it does not count as `passed`.
    pub fn ran(&mut self, time: Duration, passed: bool) {
        self.seconds.push(seconds(time));
        self.passed += usize::from(passed);
    }

    pub fn blame(&mut self, index: usize, outcome: Outcome, message: String) {
        self.blame = Some(Blame { index, outcome, message });
    }

    pub fn iter(&self) -> impl Iterator<Item = Step<'_>> {
        let (mut text, mut previous) = (self.script.lines(), 0);
        self.lines.iter().enumerate().map(move |(index, &line)| {
            let command = text.nth((line - previous - 1) as usize).unwrap_or_default().trim();
            previous = line;
            let blame = self.blame.as_ref().filter(|blame| blame.index == index);
            let outcome = match blame {
                Some(blame) => blame.outcome,
                None if index < self.passed => Outcome::Pass,
                None => Outcome::NotRun,
            };
            let seconds = self.seconds.get(index).copied().unwrap_or(0.0);
            Step {
                line: line as usize,
                command,
                outcome,
                seconds,
                message: blame.map(|blame| &*blame.message),
            }
        })
    }
}

impl Serialize for Steps {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

#[derive(Debug, Serialize)]
pub struct Report {
    format: &'static str,
    pub version: u32,
    pub tool_version: &'static str,
    pub outcome: Outcome,
    /// The exit status; `None` until the run ends.
    pub status: Option<u8>,
    pub message: Option<String>,
    pub unit: Option<String>,
    pub station: Option<String>,
    pub script: String,
    pub chip: Option<&'static str>,
    pub bridge: Option<String>,
    pub board: Option<String>,
    pub dry_run: bool,
    pub simulated: bool,
    pub started: String,
    pub finished: Option<String>,
    pub seconds: f64,
    pub steps: Steps,
    #[serde(skip)]
    clock: Instant,
}

pub fn seconds(duration: Duration) -> f64 {
    duration.as_micros() as f64 / 1e6
}

fn now() -> String {
    format!("{:.3}", Timestamp::now())
}

impl Report {
    /// It reads as aborted until it is finished, so that it is true even if the process is killed.
    pub fn begin(script: &str, unit: Option<String>, station: Option<String>) -> Self {
        Self {
            format: FORMAT,
            version: VERSION,
            tool_version: env!("CARGO_PKG_VERSION"),
            outcome: Outcome::Aborted,
            status: None,
            message: Some("the run has not finished, or segctl was killed".to_owned()),
            unit,
            station,
            script: script.to_owned(),
            chip: None,
            bridge: None,
            board: None,
            dry_run: false,
            simulated: false,
            started: now(),
            finished: None,
            seconds: 0.0,
            steps: Steps::default(),
            clock: Instant::now(),
        }
    }

    pub fn finish(&mut self, outcome: Outcome, status: u8, message: Option<String>) {
        (self.outcome, self.status, self.message) = (outcome, Some(status), message);
        (self.finished, self.seconds) = (Some(now()), seconds(self.clock.elapsed()));
    }
}

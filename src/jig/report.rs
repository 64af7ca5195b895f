//! The record of one run of a script, and its JSON form.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use serde::{Serialize, Serializer};

use super::junit;
use crate::os::files::Replacement;

pub const FORMAT: &str = "segctl-report";
const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Pass,
    /// The unit did not do what was expected.
    Fail,
    /// The test could not be carried out.
    Error,
    Aborted,
    NotRun,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        ["pass", "fail", "error", "aborted", "not-run"][self as usize]
    }
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Step {
    pub line: usize,
    pub command: String,
    pub outcome: Outcome,
    pub seconds: f64,
    pub message: Option<String>,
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
    pub started: String,
    pub finished: Option<String>,
    pub seconds: f64,
    pub steps: Vec<Step>,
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
            started: now(),
            finished: None,
            seconds: 0.0,
            steps: Vec::new(),
            clock: Instant::now(),
        }
    }

    pub fn finish(&mut self, outcome: Outcome, status: u8, message: Option<String>) {
        (self.outcome, self.status, self.message) = (outcome, Some(status), message);
        (self.finished, self.seconds) = (Some(now()), seconds(self.clock.elapsed()));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    Junit,
}

/// A file that a report goes to.
#[derive(Clone, Debug)]
pub struct Destination {
    pub path: PathBuf,
    pub format: Format,
}

impl Destination {
    pub fn write(&self, report: &Report) -> io::Result<()> {
        let mut file = Replacement::of(&self.path)?;
        // A pipe or a device cannot be written over, so it gets only the finished report.
        if report.finished.is_none() && !file.replaces() {
            return Ok(());
        }
        match self.format {
            Format::Json => serde_json::to_writer_pretty(&mut file, report)?,
            Format::Junit => junit::write(&mut file, report)?,
        }
        file.write_all(b"\n")?;
        file.commit()
    }
}

/// Whether `path` holds one of our reports, in either format.
pub fn is_report(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = path.is_file()
        && std::fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start)).is_ok();
    read && String::from_utf8_lossy(&start).contains(&format!("\"{FORMAT}\""))
}

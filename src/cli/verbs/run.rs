use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Instant;

use anyhow::{Context, bail, ensure};
use serde_json::json;

use crate::bus::Frame;
use crate::cli::failure::Failure;
use crate::cli::line::{Line, LineParser};
use crate::cli::planner::{Action, Mode, Writes};
use crate::cli::{Planner, Session, Setup};
use crate::jig::report::{Destination, Format, Outcome, Report, Step, is_report, seconds};
use crate::jig::script;
use crate::os::files::{WriteError, same_file, unwritable};
use crate::os::interrupt;
use crate::text::{self, counted};
use crate::view::Console;

/// Enough lines to fill many batches, and few enough to unpack at once.
const WRITES_AT_ONCE: usize = 4096;

/// Check a whole script, then run it with the bridge held open
#[derive(clap::Args)]
#[command(after_help = "\
A line is a subcommand as typed after `segctl`, and # starts a comment. The first failure ends the run.

Examples:
  segctl -c tm1723 run panel.seg
  segctl -c tm1723 run panel.seg --unit SN0042 --station 3 --report SN0042.json --junit SN0042.xml")]
pub struct Run {
    /// The script; - is standard input
    file: PathBuf,

    /// Record the outcome as JSON
    #[arg(long, value_name = "FILE.json")]
    report: Option<PathBuf>,

    /// Record the outcome as JUnit XML
    #[arg(long, value_name = "FILE.xml")]
    junit: Option<PathBuf>,

    /// The unit's id, for the reports
    #[arg(long, value_name = "ID")]
    unit: Option<String>,

    /// The station's id, for the reports
    #[arg(long, value_name = "ID")]
    station: Option<String>,
}

/// When the arguments do not even parse, an earlier unit's report must still not stand for this one. Only files
/// that are reports already are touched, since the arguments cannot be trusted.
pub fn void_reports(arguments: &[OsString], error: &anyhow::Error) {
    let failure = Failure::of(error);
    let mut report = Report::begin("", None, None);
    report.finish(failure.outcome(), failure.status, Some(failure.message));
    for (option, format) in [("--report", Format::Json), ("--junit", Format::Junit)] {
        let separate =
            arguments.windows(2).filter(|pair| pair[0] == option).map(|pair| PathBuf::from(&pair[1]));
        let joined = arguments
            .iter()
            .filter_map(|argument| Some(argument.to_str()?.strip_prefix(option)?.strip_prefix('=')?.into()));
        for path in separate.chain(joined).filter(|path| is_report(path)) {
            // The usage error is the one to tell of.
            let _ = Destination { path, format }.write(&report);
        }
    }
}

impl Run {
    pub fn execute(
        self,
        setup: impl FnOnce() -> anyhow::Result<Rc<Setup>>,
        console: &Console,
    ) -> anyhow::Result<()> {
        let name = if self.reads_stdin() { "stdin".to_owned() } else { self.file.display().to_string() };
        let mut report = Report::begin(&name, self.unit.clone(), self.station.clone());
        let setup = setup();
        let (destinations, claimed) = self.claim(&report, setup.as_deref().ok());
        let outcome = claimed.and(setup).and_then(|setup| self.check_and_run(&setup, &mut report));

        match outcome.as_ref().map_err(Failure::of) {
            Ok(()) => report.finish(if report.dry_run { Outcome::NotRun } else { Outcome::Pass }, 0, None),
            Err(failure) => report.finish(failure.outcome(), failure.status, Some(failure.message)),
        }
        let write =
            |destination: &Destination| destination.write(&report).map_err(WriteError::at(&destination.path));
        let mut unwritten = destinations
            .iter()
            .filter_map(|destination| write(destination).err())
            .collect::<Vec<_>>()
            .into_iter();
        let outcome = outcome.and_then(|()| unwritten.next().map_or(Ok(()), |error| Err(error.into())));
        unwritten.for_each(|error| console.warn(error));
        outcome?;
        if !report.dry_run {
            console.note(format!("pass: {}", counted(report.steps.len(), "step")));
        }
        console.json_only(|| json!({ "type": "run", "outcome": report.outcome, "steps": report.steps.len(), "seconds": report.seconds }))
    }

    fn reads_stdin(&self) -> bool {
        self.file == Path::new("-")
    }

    /// Replaces earlier reports at once, which also shows that the paths can be written. Returns those that can.
    fn claim(&self, report: &Report, setup: Option<&Setup>) -> (Vec<Destination>, anyhow::Result<()>) {
        let mut taken: Vec<PathBuf> = vec![self.file.clone()];
        taken.extend(
            setup
                .into_iter()
                .flat_map(|setup| setup.trace.clone().into_iter().chain(setup.board_path().ok())),
        );
        let (mut destinations, mut outcome) = (Vec::new(), Ok(()));
        for (path, format) in [(&self.report, Format::Json), (&self.junit, Format::Junit)] {
            let Some(path) = path else { continue };
            let destination = Destination { path: path.clone(), format };
            let claimed = match taken.iter().any(|other| same_file(other, path)) {
                true => Err(anyhow::anyhow!(
                    "{} is already used by this run; give each report a file of its own",
                    path.display()
                )),
                false => destination.write(report).map_err(unwritable(path)),
            };
            destinations.extend(claimed.is_ok().then_some(destination));
            outcome = outcome.and(claimed);
            taken.push(path.clone());
        }
        (destinations, outcome)
    }

    fn check_and_run(&self, setup: &Rc<Setup>, report: &mut Report) -> anyhow::Result<()> {
        (report.chip, report.board, report.dry_run) =
            (setup.chip.map(|chip| chip.name()), setup.board_name(), setup.dry_run);
        report.bridge = setup.bridge.as_ref().map(ToString::to_string);
        ensure!(
            !setup.trace.as_ref().is_some_and(|trace| same_file(trace, &self.file)),
            "--trace would overwrite the script"
        );
        let text = match self.reads_stdin() {
            true => text::read_all(setup.console.take_input(), script::MAX_BYTES),
            false => text::read_file(&self.file, script::MAX_BYTES),
        };
        let text = text.with_context(|| format!("cannot read the script {}", report.script))?;
        interrupt::watch();
        let actions =
            check(text, Planner::new(setup, Mode::Script { owns_input: self.reads_stdin() }), report)?;
        let mut session = Session::new(setup)?;
        let outcome = Runner { session: &mut session, report }.run(actions);
        report.bridge = session.bridge_name.take().or(report.bridge.take());
        session.finish(outcome)
    }
}

/// Notes the failure in its step, and adds `FILE:LINE`.
fn blame(report: &mut Report, index: usize, error: anyhow::Error) -> anyhow::Error {
    let (failure, step) = (Failure::of(&error), &mut report.steps[index]);
    (step.outcome, step.message) = (failure.outcome(), Some(failure.message));
    error.context(format!("{}:{}", report.script, step.line))
}

/// One action for each of the report's steps.
fn check(text: String, mut planner: Planner, report: &mut Report) -> anyhow::Result<Vec<Action>> {
    let (mut parser, console, mut actions) = (LineParser::new(), planner.setup.console.clone(), Vec::new());
    for (line, number) in text.lines().zip(1..) {
        interrupt::check()?;
        let action = match parser.parse(line, &console) {
            Ok(Line::Blank) => continue,
            Ok(Line::Verb(verb)) => planner.plan(*verb, &format!("{}:{number}: ", report.script)),
            Ok(Line::Help(_)) => Err(anyhow::anyhow!("help is no step of a test; remove this line")),
            Err(error) => Err(error),
        };
        report.steps.push(Step {
            line: number,
            command: line.trim().to_owned(),
            outcome: Outcome::NotRun,
            seconds: 0.0,
            message: None,
        });
        actions.push(action.map_err(|error| blame(report, actions.len(), error))?);
    }
    if actions.is_empty() {
        bail!("{} has no steps, so it would pass any unit; add some", report.script);
    }
    Ok(actions)
}

struct Runner<'a> {
    session: &'a mut Session,
    report: &'a mut Report,
}

impl Runner<'_> {
    fn run(&mut self, actions: Vec<Action>) -> anyhow::Result<()> {
        let (mut actions, mut index) = (actions.into_iter().peekable(), 0);
        while actions.peek().is_some() {
            let is_write = |action: &Action| matches!(action, Action::Write(_));
            let mut writes = Vec::new();
            while writes.len() < WRITES_AT_ONCE
                && let Some(Action::Write(next)) = actions.next_if(is_write)
            {
                writes.push(next);
            }
            index = self.write(index, writes)?;
            if let Some(task) = actions.next_if(|action| !is_write(action)) {
                let start = Instant::now();
                let outcome =
                    interrupt::check().map_err(anyhow::Error::from).and_then(|()| self.session.perform(task));
                self.report.steps[index].seconds = seconds(start.elapsed());
                outcome.map_err(|error| blame(self.report, index, error))?;
                self.pass(index);
                index += 1;
            }
        }
        Ok(())
    }

    fn pass(&mut self, index: usize) {
        if !self.report.dry_run {
            self.report.steps[index].outcome = Outcome::Pass;
        }
    }

    /// Sends neighbouring writes together, and returns the index of the step after them.
    fn write(&mut self, first: usize, writes: Vec<Writes>) -> anyhow::Result<usize> {
        let (mut frames, mut ends) = (Vec::<Frame>::new(), Vec::new());
        for line in writes {
            frames.extend(line.frames());
            ends.push((frames.len(), line.confirmation));
        }
        if frames.is_empty() {
            return Ok(first);
        }
        let start = Instant::now();
        let failure = self.session.send_located(&frames).err();
        let (share, next) = (seconds(start.elapsed().div_f64(ends.len() as f64)), first + ends.len());
        let sent = failure.as_ref().map_or(frames.len(), |failure| failure.frame);
        let mut index = first;
        for (_, confirmation) in ends.into_iter().take_while(|(end, _)| *end <= sent) {
            self.report.steps[index].seconds = share;
            self.pass(index);
            self.session.confirm(confirmation);
            index += 1;
        }
        failure.map_or(Ok(next), |failure| Err(blame(self.report, index, failure.cause)))
    }
}

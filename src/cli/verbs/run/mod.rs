mod runner;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Context;
use serde_json::json;

use crate::cli::line::{Line, LineParser, spare_files};
use crate::console::Console;
use crate::jig::records::{Destination, Format, Records, is_report};
use crate::jig::report::Report;
use crate::jig::script;
use crate::os::interrupt;
use crate::os::ledger::Ledger;
use crate::session::{Failure, Mode, Outcome, Planner, Session, Setup};
use crate::text::{self, counted};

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
    report.finish(failure.outcome, failure.status, Some(failure.message));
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
        files: &Ledger,
    ) -> anyhow::Result<()> {
        let name = if self.reads_stdin() { "stdin".to_owned() } else { self.file.display().to_string() };
        let mut report =
            Report::begin(&name, self.unit.as_deref().map(tidy), self.station.as_deref().map(tidy));
        if report.unit.as_deref() == Some("") {
            console.warn("the unit's id is empty, so the reports cannot say which unit this was");
        }
        let wanted = [(&self.report, Format::Json), (&self.junit, Format::Junit)];
        let destinations =
            wanted.into_iter().filter_map(|(path, format)| Some(Destination { path: path.clone()?, format }));
        let mut records = Records::new(destinations.collect(), files);

        // Each of these is done even if one before it fails, so that the reports can record the failure.
        let script_entered = if self.reads_stdin() { Ok(()) } else { files.reads(&self.file, "the script") };
        let setup = setup();
        let mut ready = script_entered.and(records.enter()).and(records.claim_early(&report));
        let script = self.read_script(console, ready.is_ok() && setup.is_ok());
        // Without a script the arguments may be swapped, and the script be where the report was to go.
        if let (Ok(script), false) = (&script, records.all_claimed()) {
            enter_inputs(script, console, files);
            ready = ready.and(records.claim_the_rest(&report));
        }

        let outcome = ready.and_then(|()| self.check_and_run(&setup?, script?, &mut report));
        conclude(outcome, &mut report, &mut records, console)
    }

    fn reads_stdin(&self) -> bool {
        self.file == Path::new("-")
    }

    /// Standard input is not waited for unless the script `will_run`.
    fn read_script(&self, console: &Console, will_run: bool) -> anyhow::Result<Rc<str>> {
        let text = match self.reads_stdin() {
            true if will_run => text::read_all(console.take_input(), script::MAX_BYTES),
            true => Ok(String::new()),
            false => text::read_file(&self.file, script::MAX_BYTES),
        };
        let name = if self.reads_stdin() { Path::new("stdin") } else { &self.file };
        Ok(text.with_context(|| format!("cannot read the script {}", name.display()))?.into())
    }

    fn check_and_run(&self, setup: &Rc<Setup>, script: Rc<str>, report: &mut Report) -> anyhow::Result<()> {
        (report.chip, report.board) = (setup.target.chip.map(|chip| chip.name()), setup.target.board_name());
        (report.dry_run, report.simulated) = (setup.dry_run, setup.is_simulated());
        report.bridge = setup.target.connection.bridge.as_ref().map(ToString::to_string);
        interrupt::watch();
        let mut planner = Planner::for_two_passes(setup, Mode::Script { owns_input: self.reads_stdin() });
        runner::check(&script, &mut planner, report)?;
        let mut session = Session::new(setup)?;
        let outcome = runner::run(&script, &mut planner.second_pass(), &mut session, report);
        report.bridge = session.bridge_name.take().or(report.bridge.take());
        session.finish(outcome)
    }
}

/// A scanner ends an id with CR, and labels are padded with spaces.
fn tidy(id: &str) -> String {
    id.trim_matches(|character: char| character.is_whitespace() || character == '\u{FEFF}').to_owned()
}

/// Enters the files that the lines read, even those after a bad line. A clash is reported when its line is checked.
fn enter_inputs(script: &str, console: &Console, files: &Ledger) {
    let mut parser = LineParser::new();
    for line in script.lines() {
        match parser.parse(line, console) {
            Ok(Line::Verb(verb)) if verb.input().is_some_and(Path::exists) => drop(verb.enter_input(files)),
            Ok(_) => {}
            Err(_) => spare_files(line, files),
        }
    }
}

/// A pass stands only once it has been stored and printed; if either fails, the reports are written again.
fn conclude(
    outcome: anyhow::Result<()>,
    report: &mut Report,
    records: &mut Records<'_>,
    console: &Console,
) -> anyhow::Result<()> {
    let outcome = outcome.and_then(|()| {
        report.finish(if report.dry_run { Outcome::NotRun } else { Outcome::Pass }, 0, None);
        records.write(report)?;
        console.json_only(|| {
            json!({
                "type": "run",
                "outcome": report.outcome,
                "steps": report.steps.count(),
                "seconds": report.seconds,
                "simulated": report.simulated,
            })
        })?;
        console.flush()
    });
    let Err(error) = outcome else {
        if !report.dry_run {
            let remark = if report.simulated { " (simulated)" } else { "" };
            console.note(format!("pass: {}{remark}", counted(report.steps.count(), "step")));
        }
        return Ok(());
    };
    let failure = Failure::of(&error);
    report.finish(failure.outcome, failure.status, Some(failure.message));
    while let Err(unwritten) = records.write(report) {
        console.warn(unwritten);
    }
    if report.simulated && failure.outcome == Outcome::Fail {
        console.note("fail (simulated)");
    }
    Err(error)
}

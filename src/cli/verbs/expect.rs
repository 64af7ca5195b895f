use std::io;
use std::ops::ControlFlow::{Break, Continue};
use std::time::{Duration, Instant};

use anyhow::{Context, bail, ensure};
use humantime::format_duration;
use segctl_protocol::{KeySet, Switches};
use serde_json::json;

use super::arguments::{Detent, Direction, parse_count};
use crate::jig::expect::{PressTest, Presses};
use crate::session::keypad::{Encoder, Keypad, Turn};
use crate::session::poll::{ENCODER_INTERVAL, KEY_INTERVAL, Poll};
use crate::session::{Action, Failed, Outcome, Planner, Session, Unanswered};
use crate::text::{counted, flow, fold_all, parse_duration, printable};

type Check = Box<dyn FnOnce(&mut Session) -> anyhow::Result<()>>;

/// Check the unit; status 1 if it is not as expected
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  segctl -c gm1650 expect no-keys
  segctl -c tm1723 expect press KS1:KI0 KS2:KI3 --timeout 20s
  segctl -c tm1723 expect switches SW0=1")]
pub struct Expect {
    #[command(subcommand)]
    expectation: Expectation,
}

#[derive(clap::Subcommand)]
enum Expectation {
    Press(Press),
    NoKeys(NoKeys),
    Switches(SwitchLevels),
    Encoder(Steps),
    Confirm(Confirm),
}

impl Expect {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        let (name, check) = match self.expectation {
            Expectation::Press(expectation) => ("press", expectation.plan(planner)?),
            Expectation::NoKeys(expectation) => ("no-keys", expectation.plan(planner)?),
            Expectation::Switches(expectation) => ("switches", expectation.plan(planner)?),
            Expectation::Encoder(expectation) => ("encoder", expectation.plan(planner)?),
            Expectation::Confirm(expectation) => ("confirm", expectation.plan(planner)?),
        };
        Ok(Action::task(move |session| {
            session.draw();
            check(session)?;
            let outcome = if session.setup.dry_run { Outcome::NotRun } else { Outcome::Pass };
            if session.setup.dry_run {
                session.console.note(format!("expect {name}: not checked in a dry run"));
            }
            session.console.json_only(|| json!({ "type": "expect", "expect": name, "outcome": outcome }))
        }))
    }
}

/// Each key goes down and comes up, in any order, and no other key moves
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  segctl --board led-and-key expect press all --one-at-a-time")]
struct Press {
    /// Positions or names; `all` is the board's named keys, or without any, every key that has pins
    #[arg(required = true, value_name = "KEY")]
    keys: Vec<String>,

    /// Fail after this long
    #[arg(long, value_name = "DURATION", default_value = "30s", value_parser = parse_duration)]
    timeout: Duration,

    /// Also fail if two keys are down together, as keys shorted to each other are
    #[arg(long)]
    one_at_a_time: bool,

    /// Count a key only once it has been steady this long [default: none]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    debounce: Option<Duration>,
}

impl Press {
    fn plan(self, planner: &mut Planner) -> anyhow::Result<Check> {
        let (chip, poll, panel) = (planner.chip()?, Poll::keys(planner)?, planner.panel());
        let (matrix, mut wanted) = (chip.require_keys()?, KeySet::default());
        for name in &self.keys {
            wanted = wanted.union(match name.eq_ignore_ascii_case("all") {
                true if panel.keys.is_empty() => planner.usable_keys()?,
                true => panel.keys.iter().map(|(_, key)| *key).collect(),
                false => panel.key(chip, name)?.into(),
            });
        }
        matrix.keys_in(wanted).try_for_each(|key| planner.require_key(key))?;
        let asked = Presses {
            matrix,
            wanted,
            one_at_a_time: self.one_at_a_time,
            debounce: self.debounce.unwrap_or_default(),
        };
        let (last_look, timeout) = (poll.clone().wary(planner)?, self.timeout);
        Ok(Box::new(move |session| {
            let (setup, target) = (session.setup.clone(), session.target.clone());
            let mut test = PressTest::new(chip, &target.board.panel, asked);
            let bar = setup.console.progress(wanted.len() as u64, "{bar:20} {pos}/{len}\n{msg}");
            // On a terminal the keys stand under the bar.
            let (listed, width) = (
                if bar.is_hidden() { test.names(wanted) } else { counted(wanted.len(), "key") },
                setup.console.width(),
            );
            let mut prompt = Some(format!("press and release: {listed}"));
            let mut spent = Duration::ZERO;
            loop {
                let before = spent;
                let timed_out = poll.watch(
                    session,
                    KEY_INTERVAL,
                    Some(timeout.saturating_sub(before)),
                    |time, inputs| {
                        // Only now is a press certain to be seen.
                        if let Some(prompt) = prompt.take() {
                            setup.console.note(prompt);
                        }
                        spent = before + time;
                        test.poll(spent, inputs.keys)?;
                        bar.set_position((wanted.len() - test.missing().len()) as u64);
                        bar.set_message(
                            printable(&flow(target.board.panel.key_names(chip, test.missing()), width))
                                .into_owned(),
                        );
                        Ok(if test.missing().is_empty() { Break(()) } else { Continue(()) })
                    },
                )?;
                ensure!(
                    !timed_out,
                    Failed(format!("after {}, {}", format_duration(timeout), test.shortfall()))
                );
                // A stuck key seems to come up when the chip restarts.
                if last_look.has_reminder()
                    && let Some(inputs) = last_look.read(session)?
                {
                    test.found_down(inputs.keys.down);
                }
                if test.missing().is_empty() || setup.dry_run {
                    return Ok(());
                }
            }
        }))
    }
}

fn warn_of_silence(planner: &mut Planner, symptom: &str) {
    planner.warn(format!(
        "until `init` has run, this chip {symptom}, so this check may be unable to fail; \
         put both in one script, or keep the settings with `init --save`"
    ));
}

/// No key is down
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  segctl -c gm1650 expect no-keys --for 200ms")]
struct NoKeys {
    /// Keep watching this long [default: one read]
    #[arg(long = "for", value_name = "DURATION", value_parser = parse_duration)]
    duration: Option<Duration>,
}

impl NoKeys {
    fn plan(self, planner: &mut Planner) -> anyhow::Result<Check> {
        let (chip, poll) = (planner.chip()?, Poll::keys(planner)?.wary(planner)?);
        let (matrix, at_power_on) = (chip.require_keys()?, chip.power_on_settings());
        let works_unasked =
            matrix.is_scanned(&at_power_on) && matrix.keys().any(|key| key.has_pin(&at_power_on));
        if !works_unasked && !poll.has_reminder() {
            warn_of_silence(planner, "reports no keys whatever is pressed");
        }
        let mut keypad = Keypad::new(matrix, Duration::ZERO);
        Ok(Box::new(move |session| {
            let (_setup, target) = (session.setup.clone(), session.target.clone());
            let watched =
                poll.watch(session, KEY_INTERVAL, Some(self.duration.unwrap_or_default()), |time, inputs| {
                    let moved: KeySet =
                        keypad.poll(time, inputs.keys).iter().map(|event| event.key).collect();
                    let names = target.board.panel.key_names(chip, moved).join(", ");
                    ensure!(
                        moved.is_empty(),
                        Failed(format!("expected no keys, but found {names} down: stuck or shorted"))
                    );
                    Ok(Continue(()))
                });
            watched.map(drop)
        }))
    }
}

/// The SW inputs have these levels
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  segctl -c tm1723 expect switches SW0=1 SW1=0 --timeout 5s")]
struct SwitchLevels {
    /// SW0=0, SW0=1, SW1=0 or SW1=1
    #[arg(required = true, value_name = "INPUT=LEVEL", value_parser = parse_switch)]
    levels: Vec<(u8, bool)>,

    /// Wait up to this long for them [default: one read]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    timeout: Option<Duration>,
}

fn spell_switch((number, high): (u8, bool)) -> String {
    format!("SW{number}={}", u8::from(high))
}

fn parse_switch(text: &str) -> anyhow::Result<(u8, bool)> {
    let mut all = (0..Switches::COUNT).flat_map(|number| [(number, false), (number, true)]);
    all.find(|level| spell_switch(*level).eq_ignore_ascii_case(&fold_all(text)))
        .context("write SW0=0, SW0=1, SW1=0 or SW1=1")
}

impl SwitchLevels {
    fn plan(self, planner: &mut Planner) -> anyhow::Result<Check> {
        let poll = Poll::default().and_switches(planner)?.wary(planner)?;
        if !poll.has_reminder() {
            warn_of_silence(planner, "reads SW0 and SW1 as low whatever their levels");
        }
        let contradicts = self.levels.iter().any(|(number, high)| self.levels.contains(&(*number, !high)));
        ensure!(!contradicts, "an input cannot be both 0 and 1; give each once");
        Ok(Box::new(move |session| {
            let mut last: Option<Switches> = None;
            let timed_out =
                poll.watch(session, KEY_INTERVAL, Some(self.timeout.unwrap_or_default()), |_, inputs| {
                    let now = inputs.switches;
                    // Both falling low is also how a restart looks, so that must be seen twice.
                    let is_sure = last.replace(now).is_none_or(|before| before == now) || now.mask() != 0;
                    let is_wanted = self.levels.iter().all(|(number, high)| now.is_high(*number) == *high);
                    Ok(if is_wanted && is_sure { Break(()) } else { Continue(()) })
                })?;
            let last = last.unwrap_or_default();
            let wanted: Vec<String> = self.levels.iter().copied().map(spell_switch).collect();
            ensure!(!timed_out, Failed(format!("expected {}, but read {last}", wanted.join(" "))));
            Ok(())
        }))
    }
}

/// The encoder on SW0 and SW1 is turned this way, and not the other
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  segctl -c tm1723 expect encoder cw 3")]
struct Steps {
    #[arg(ignore_case = true)]
    direction: Direction,

    /// How many clicks
    #[arg(default_value = "1", value_parser = parse_count)]
    steps: u64,

    /// Fail after this long
    #[arg(long, value_name = "DURATION", default_value = "30s", value_parser = parse_duration)]
    timeout: Duration,

    #[command(flatten)]
    detent: Detent,
}

impl Steps {
    fn plan(self, planner: &mut Planner) -> anyhow::Result<Check> {
        let poll = Poll::default().and_switches(planner)?;
        let Self { direction, steps, timeout, detent } = self;
        let direction = Turn::from(direction);
        Ok(Box::new(move |session| {
            let (console, mut encoder, mut seen) =
                (session.console.clone(), Encoder::new(detent.transitions), 0);
            let bar = console.progress(steps, "{bar:20} {pos}/{len}");
            let mut prompt = Some(format!("turn the encoder {} {direction}", counted(steps, "step")));
            let timed_out = poll.watch(session, ENCODER_INTERVAL, Some(timeout), |_, inputs| {
                prompt.take().into_iter().for_each(|prompt| console.note(prompt));
                if let Some(turn) = encoder.poll(inputs.switches) {
                    ensure!(
                        turn == direction,
                        Failed(format!(
                            "the encoder went {turn}, not {direction}: SW0 and SW1 may be swapped"
                        ))
                    );
                    seen += 1;
                    bar.inc(1);
                }
                Ok(if seen == steps { Break(()) } else { Continue(()) })
            })?;
            ensure!(
                !timed_out,
                Failed(format!(
                    "after {}, the encoder had gone {seen} of {steps} steps {direction}",
                    format_duration(timeout)
                ))
            );
            Ok(())
        }))
    }
}

/// The operator answers yes; an error without a terminal
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  segctl expect confirm 'All segments lit?'")]
struct Confirm {
    /// What to ask
    question: String,

    /// Fail after this long
    #[arg(long, value_name = "DURATION", default_value = "2m", value_parser = parse_duration)]
    timeout: Duration,
}

impl Confirm {
    fn plan(self, planner: &mut Planner) -> anyhow::Result<Check> {
        if planner.setup.dry_run {
            return Ok(Box::new(|_| Ok(())));
        }
        // An answer from a pipe would be nobody's.
        ensure!(
            planner.setup.console.in_terminal,
            "nobody can answer {:?}: standard input is not a terminal; run this at one",
            self.question
        );
        planner.require_input("`expect confirm`")?;
        Ok(Box::new(move |session| {
            // A double tap on the last question must not answer this one.
            session.console.discard_typed_ahead()?;
            let deadline = Instant::now() + self.timeout;
            loop {
                let answer = match session.console.ask(&format!("{} [y/n]", self.question), Some(deadline)) {
                    Err(error)
                        if error
                            .downcast_ref()
                            .is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::TimedOut) =>
                    {
                        None
                    }
                    answer => answer?,
                };
                match answer.map(|answer| fold_all(&answer).to_lowercase()).as_deref() {
                    Some("y" | "yes") => return Ok(()),
                    Some("n" | "no") => {
                        bail!(Failed(format!("the operator answered no to {:?}", self.question)))
                    }
                    Some(_) => {}
                    None => bail!(Unanswered(format!("nobody answered {:?}", self.question))),
                }
            }
        }))
    }
}

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::time::Duration;

use segctl_protocol::{Key, KeyMatrix, Switches};
use serde_json::json;

use super::arguments::{Detent, parse_count};
use crate::console::Progress;
use crate::jig::report::seconds;
use crate::session::keypad::{Encoder, KeyEvent, Keypad, Turn};
use crate::session::poll::{ENCODER_INTERVAL, Inputs, KEY_INTERVAL, Poll};
use crate::session::{Action, Failed, Planner, Setup};
use crate::text::{counted, parse_duration};
use crate::view::picture;
use crate::view::state::switch_levels;

/// Poll the keys, and print each press and release
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  segctl -c gm1650 scan-loop
  segctl -c tm1723 scan-loop --count 2 --timeout 10s
  segctl -c tm1723 scan-loop --encoder --json")]
pub struct ScanLoop {
    /// Time between polls [default: 10ms; 1ms with --encoder]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    interval: Option<Duration>,

    /// Stop after this many events
    #[arg(long, value_name = "N", value_parser = parse_count)]
    count: Option<u64>,

    /// Stop after this long; status 1 if --count has not been met
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    timeout: Option<Duration>,

    /// Report a key only once it has been steady this long [default: none]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    debounce: Option<Duration>,

    /// Also report changes of SW0 and SW1
    #[arg(long)]
    switches: bool,

    /// Also report cw and ccw steps of a rotary encoder on SW0 and SW1
    #[arg(long)]
    encoder: bool,

    #[command(flatten)]
    detent: Detent,
}

enum Event {
    Key(KeyEvent),
    Switches(Switches),
    Turn(Turn),
}

impl Event {
    fn print(&self, setup: &Setup, time: Duration) -> anyhow::Result<()> {
        let (stamp, panel) = (time.as_secs_f64(), &setup.target.board.panel);
        let text = || match self {
            Self::Key(event) => format!("{stamp:.3} {} {}", event.action(), panel.key_name(event.key)),
            Self::Switches(switches) => format!("{stamp:.3} switches {switches}"),
            Self::Turn(turn) => format!("{stamp:.3} {turn}"),
        };
        setup.console.result(text, || match self {
            Self::Key(event) => json!({
                "type": "key",
                "time": seconds(time),
                "event": event.action(),
                "key": panel.key_name(event.key),
                "position": event.key.to_string(),
            }),
            Self::Switches(switches) => {
                json!({ "type": "switches", "time": seconds(time), "switches": switch_levels(*switches) })
            }
            Self::Turn(turn) => {
                json!({ "type": "encoder", "time": seconds(time), "event": turn.to_string() })
            }
        })
    }
}

/// What has been seen so far.
struct Watcher {
    keypad: Option<(&'static KeyMatrix, Keypad)>,
    report_switches: bool,
    switches: Option<Switches>,
    encoder: Option<Encoder>,
    position: i64,
    presses: BTreeMap<Key, u64>,
}

impl Watcher {
    fn poll(&mut self, time: Duration, inputs: &Inputs) -> Vec<Event> {
        let keys = self.keypad.as_mut().map(|(_, keypad)| keypad.poll(time, inputs.keys)).unwrap_or_default();
        keys.iter()
            .filter(|event| event.down)
            .for_each(|event| *self.presses.entry(event.key).or_default() += 1);
        let mut events: Vec<Event> = keys.into_iter().map(Event::Key).collect();
        // The levels at the start are no event, so that --count waits for a real change.
        if self.switches.replace(inputs.switches).is_some_and(|before| before != inputs.switches)
            && self.report_switches
        {
            events.push(Event::Switches(inputs.switches));
        }
        if let Some(turn) = self.encoder.as_mut().and_then(|encoder| encoder.poll(inputs.switches)) {
            self.position += if turn == Turn::Cw { 1 } else { -1 };
            events.push(Event::Turn(turn));
        }
        events
    }

    fn draw(&self, setup: &Setup) -> String {
        let mut parts = Vec::new();
        if let Some((matrix, keypad)) = &self.keypad {
            parts.push(picture::matrix(matrix, |key| {
                let name = setup
                    .target
                    .board
                    .panel
                    .keys
                    .iter()
                    .find(|(_, named)| *named == key)
                    .map(|(name, _)| format!(" {name}"));
                let mark = if keypad.down().contains(key) { '#' } else { ' ' };
                format!("[{mark}] {}{}", self.presses.get(&key).unwrap_or(&0), name.unwrap_or_default())
            }));
        }
        parts.extend(self.switches.filter(|_| self.report_switches).map(|switches| switches.to_string()));
        parts.extend(self.encoder.as_ref().map(|_| format!("encoder at {}", self.position)));
        parts.join("\n")
    }
}

impl ScanLoop {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        let wants_switches = self.switches || self.encoder;
        let matrix = planner.chip()?.keys().filter(|_| planner.usable_keys().is_ok());
        let mut poll =
            if matrix.is_none() && wants_switches { Poll::default() } else { Poll::keys(planner)? };
        if wants_switches {
            poll = poll.and_switches(planner)?;
        }
        let interval = self.interval.unwrap_or(if self.encoder { ENCODER_INTERVAL } else { KEY_INTERVAL });
        let mut watcher = Watcher {
            keypad: matrix.map(|matrix| (matrix, Keypad::new(matrix, self.debounce.unwrap_or_default()))),
            report_switches: self.switches,
            switches: None,
            encoder: self.encoder.then(|| Encoder::new(self.detent.transitions)),
            position: 0,
            presses: BTreeMap::new(),
        };
        Ok(Action::task(move |session| {
            let setup = session.setup.clone();
            let is_live = setup.console.out_terminal && !setup.console.json && !setup.dry_run;
            let live = if is_live {
                setup.console.progress(0, "{msg}\n{spinner} watching; Ctrl-C stops")
            } else {
                Progress::hidden()
            };
            let mut seen = 0;
            let timed_out = poll.watch(session, interval, self.timeout, |time, inputs| {
                for event in watcher.poll(time, inputs) {
                    event.print(&setup, time)?;
                    seen += 1;
                    if Some(seen) == self.count {
                        return Ok(ControlFlow::Break(()));
                    }
                }
                if is_live {
                    live.set_message(watcher.draw(&setup));
                }
                Ok(ControlFlow::Continue(()))
            });
            // The press counts are worth keeping on the screen.
            drop(live);
            if is_live && watcher.switches.is_some() {
                session.console.note(watcher.draw(&setup));
            }
            match self.count.filter(|_| matches!(timed_out, Ok(true))) {
                Some(count) => {
                    Err(Failed(format!("timed out after {seen} of {}", counted(count, "event"))).into())
                }
                None => timed_out.map(drop),
            }
        }))
    }
}

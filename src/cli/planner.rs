//! Checking a subcommand and working out its frames, with what earlier lines of a script have set.

use std::rc::Rc;

use anyhow::{bail, ensure};
use segctl_protocol::{Chip, Command, Feature, Key, KeySet, Level, PwmChannel, Settings, State};

use super::{Session, Setup, Verb};
use crate::board::Panel;
use crate::bus::Frame;

const MOST_WARNINGS: usize = 10;

type Task = Box<dyn FnOnce(&mut Session) -> anyhow::Result<()>>;

/// Frames that read nothing, so those of neighbouring lines can share a batch.
pub struct Writes {
    /// Each frame's length and then its bytes, since a long script holds all its frames at once.
    packed: Box<[u8]>,
    /// Said once they have been sent.
    pub confirmation: Option<String>,
}

impl Writes {
    pub fn frames(&self) -> impl Iterator<Item = Frame> + '_ {
        let mut rest = &*self.packed;
        std::iter::from_fn(move || {
            let (length, tail) = rest.split_first()?;
            let write;
            (write, rest) = tail.split_at((*length).into());
            Some(Frame { write: write.to_vec(), read: 0 })
        })
    }
}

pub enum Action {
    Write(Writes),
    Task(Task),
}

impl Action {
    pub fn write(frames: &[Frame], confirmation: Option<String>) -> Self {
        let packed = frames
            .iter()
            .flat_map(|frame| [frame.write.len() as u8].into_iter().chain(frame.write.iter().copied()));
        Self::Write(Writes { packed: packed.collect(), confirmation })
    }

    pub fn task(task: impl FnOnce(&mut Session) -> anyhow::Result<()> + 'static) -> Self {
        Self::Task(Box::new(task))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Single,
    /// `run` or `shell`. Standard input may be the script itself.
    Script {
        owns_input: bool,
    },
}

#[derive(Clone)]
pub struct Planner {
    pub setup: Rc<Setup>,
    pub mode: Mode,
    /// The chip as the frames planned so far leave it.
    state: Option<State>,
    warnings: Vec<String>,
}

impl Planner {
    pub fn new(setup: &Rc<Setup>, mode: Mode) -> Self {
        Self { setup: setup.clone(), mode, state: setup.chip.map(State::new), warnings: Vec::new() }
    }

    /// `place` goes before any warning.
    pub fn plan(&mut self, verb: Verb, place: &str) -> anyhow::Result<Action> {
        let action = verb.plan(self);
        for warning in self.warnings.drain(..).filter(|_| action.is_ok()) {
            self.setup.console.warn(format!("{place}{warning}"));
        }
        action
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    pub fn chip(&self) -> anyhow::Result<&'static Chip> {
        self.setup.chip()
    }

    pub fn panel(&self) -> &Panel {
        &self.setup.board.panel
    }

    pub fn state(&self) -> anyhow::Result<State> {
        Ok(self.state.unwrap_or(State::new(self.chip()?)))
    }

    /// What is known of the chip's settings. The board's `off` is an option of `init`, so it tells nothing here.
    pub fn known(&self) -> Settings {
        let mut board = self.setup.board.settings;
        board.power = None;
        self.state.map(|state| state.settings()).unwrap_or_default().or(board)
    }

    /// The chip has lost power.
    pub fn forget(&mut self) {
        self.state = self.setup.chip.map(State::new);
    }

    /// Notes what `frames` do to the chip, and warns where its datasheet forbids it.
    pub fn record(&mut self, frames: &[Frame]) {
        let Some(state) = &mut self.state else { return };
        for frame in frames {
            state.receive(&frame.padded(), |finding| {
                if finding.level() == Level::Error
                    && self.warnings.len() < MOST_WARNINGS
                    && !self.warnings.contains(&finding.to_string())
                {
                    self.warnings.push(finding.to_string());
                }
            });
        }
    }

    pub fn frames(&mut self, command: &Command) -> Vec<Frame> {
        let frames = Frame::all_of(command);
        self.record(&frames);
        frames
    }

    pub fn write(&mut self, command: &Command) -> Action {
        Action::write(&self.frames(command), None)
    }

    /// Standard input, for a subcommand that wants to read it.
    pub fn require_input(&self, what: &str) -> anyhow::Result<()> {
        ensure!(
            self.mode != Mode::Script { owns_input: true },
            "{what} needs standard input, which is busy with the script"
        );
        Ok(())
    }

    /// The keys that can work under the known settings; an error if there are none.
    pub fn usable_keys(&self) -> anyhow::Result<KeySet> {
        let (matrix, known) = (self.chip()?.require_keys()?, self.known());
        ensure!(
            matrix.is_scanned(&known),
            "this chip scans its keys only while the display is on; add `display on` first"
        );
        let keys: KeySet = matrix.keys().filter(|key| key.has_pin(&known)).collect();
        ensure!(
            !keys.is_empty(),
            "no pins are given to keys: use `init --key-pins 1, 2 or 4`, or key-pins in the board file"
        );
        Ok(keys)
    }

    pub fn require_key(&self, key: Key) -> anyhow::Result<()> {
        ensure!(
            self.usable_keys()?.contains(key),
            "{key} cannot work while {} is a segment pin: raise --key-pins",
            key.input()
        );
        Ok(())
    }

    pub fn require_switches(&self) -> anyhow::Result<()> {
        self.chip()?.require(Feature::Switches)?;
        if self.known().sw_pins.is_some_and(|pins| pins.get() == 0) {
            bail!("no pins are given to SW: use `init --sw-pins 2`, or sw-pins in the board file");
        }
        Ok(())
    }

    pub fn has_pwm_pin(&self, channel: PwmChannel) -> bool {
        self.known().pwm_pins.is_none_or(|pins| pins.includes(channel))
    }
}

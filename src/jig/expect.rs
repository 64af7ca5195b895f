//! The verdict on a key test, from its events.

use std::time::Duration;

use segctl_protocol::{Chip, KeyMatrix, KeyReply, KeySet};

use crate::board::Panel;
use crate::session::Failed;
use crate::session::keypad::{KeyEvent, Keypad};

/// What `expect press` asks for.
#[derive(Clone, Copy)]
pub struct Presses {
    pub matrix: &'static KeyMatrix,
    pub wanted: KeySet,
    pub one_at_a_time: bool,
    pub debounce: Duration,
}

/// Each wanted key must go down and come up, and no other may move.
pub struct PressTest<'a> {
    chip: &'static Chip,
    panel: &'a Panel,
    asked: Presses,
    keypad: Keypad,
    last_reply: KeyReply,
    down: KeySet,
    released: KeySet,
}

impl<'a> PressTest<'a> {
    pub fn new(chip: &'static Chip, panel: &'a Panel, asked: Presses) -> Self {
        let (keypad, none) = (Keypad::new(asked.matrix, asked.debounce), KeySet::default());
        Self { chip, panel, asked, keypad, last_reply: KeyReply::default(), down: none, released: none }
    }

    pub fn poll(&mut self, time: Duration, reply: KeyReply) -> Result<(), Failed> {
        for event in self.keypad.poll(time, reply) {
            self.take(event)?;
        }
        let earlier = std::mem::replace(&mut self.last_reply, reply);
        // Raw replies count only where the chip cannot report both keys, so that --debounce still holds elsewhere.
        if reply.down.len() <= 1 {
            self.refuse_together(self.asked.matrix.overlap(&earlier, &reply))?;
        }
        Ok(())
    }

    fn take(&mut self, KeyEvent { key, down }: KeyEvent) -> Result<(), Failed> {
        if !self.asked.wanted.contains(key) {
            let name = self.panel.key_name(key);
            return Err(Failed(format!(
                "{name} went down but was not asked for: a wrong key, a stuck one, or a short"
            )));
        }
        if down {
            self.down = self.down.union(key.into());
        } else {
            (self.down, self.released) = (self.down.without(key.into()), self.released.union(key.into()));
        }
        self.refuse_together(self.down)
    }

    fn refuse_together(&self, keys: KeySet) -> Result<(), Failed> {
        if self.asked.one_at_a_time && keys.len() > 1 {
            return Err(Failed(format!(
                "{} were down together: look for a short or a stuck key",
                self.names(keys)
            )));
        }
        Ok(())
    }

    /// Takes back the release of each of `keys`.
    pub fn found_down(&mut self, keys: KeySet) {
        self.released = self.released.without(keys);
    }

    /// A key that sticks on its second press is missing again.
    pub fn missing(&self) -> KeySet {
        self.asked.wanted.without(self.released).union(self.down)
    }

    pub fn names(&self, keys: KeySet) -> String {
        self.panel.key_names(self.chip, keys).join(", ")
    }

    /// What is still wrong, for when time runs out.
    pub fn shortfall(&self) -> String {
        let groups = [
            ("never pressed", self.missing().without(self.down)),
            ("still down, so perhaps stuck", self.down),
        ];
        let groups = groups.into_iter().filter(|(_, keys)| !keys.is_empty());
        groups.map(|(what, keys)| format!("{what}: {}", self.names(keys))).collect::<Vec<_>>().join("; ")
    }
}

//! The verdict on a key test, from its events.

use segctl_protocol::{Chip, KeySet};

use super::Failed;
use crate::board::Panel;
use crate::keypad::KeyEvent;

/// Each wanted key must go down and come up, and no other may move.
pub struct PressTest<'a> {
    chip: &'static Chip,
    panel: &'a Panel,
    wanted: KeySet,
    one_at_a_time: bool,
    down: KeySet,
    released: KeySet,
}

impl<'a> PressTest<'a> {
    pub fn new(chip: &'static Chip, panel: &'a Panel, wanted: KeySet, one_at_a_time: bool) -> Self {
        Self { chip, panel, wanted, one_at_a_time, down: KeySet::default(), released: KeySet::default() }
    }

    pub fn take(&mut self, KeyEvent { key, down }: KeyEvent) -> Result<(), Failed> {
        if !self.wanted.contains(key) {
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
        if self.one_at_a_time && self.down.len() > 1 {
            return Err(Failed(format!(
                "{} were down together: look for a short or a stuck key",
                self.names(self.down)
            )));
        }
        Ok(())
    }

    /// A key that sticks on its second press is missing again.
    pub fn missing(&self) -> KeySet {
        self.wanted.without(self.released).union(self.down)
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

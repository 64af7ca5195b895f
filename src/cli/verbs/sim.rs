use anyhow::ensure;
use segctl_protocol::{Chip, Feature, KeySet, Switches};

use super::arguments::{Detent, Direction, parse_count};
use crate::board::settings::bounded;
use crate::bridge::Selector;
use crate::session::keypad::Turn;
use crate::session::{Action, Mode, Planner};
use crate::sim::{self, Device, Store};

const MOST_QUEUED_READS: usize = 10_000;

/// Look at the simulated chip, or work its keys
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  segctl -c gm1650 -b sim init
  segctl -c gm1650 sim press DIG1:KI1
  segctl -c gm1650 sim show")]
pub struct Sim {
    #[command(subcommand)]
    verb: SimVerb,
}

#[derive(clap::Subcommand)]
enum SimVerb {
    /// Draw the panel, with the settings, RAM, PWM levels and keys
    #[command(after_help = "Examples:\n  segctl -c gm1650 sim show --json")]
    Show,
    /// Hold keys down
    #[command(after_help = "Examples:\n  segctl -c tm1723 sim press KS1:KI0")]
    Press(Keys),
    /// Let keys go
    #[command(after_help = "Examples:\n  segctl -c tm1723 sim release all")]
    Release(Keys),
    /// Press and release keys one after another, in step with the next key reads
    #[command(after_help = "Examples:\n  segctl -c gm1650 sim tap all")]
    Tap(Keys),
    /// Set the SW inputs
    #[command(after_help = "Examples:\n  segctl -c tm1723 sim switches 1")]
    Switches {
        /// 0 to 3: SW0 is bit 0 and SW1 is bit 1
        #[arg(value_parser = bounded(Switches::new))]
        mask: Switches,
    },
    /// Turn an encoder on the SW inputs, in step with the next reads
    #[command(after_help = "Examples:\n  segctl -c tm1723 sim turn cw 3")]
    Turn {
        #[arg(ignore_case = true)]
        direction: Direction,
        /// How many clicks
        #[arg(default_value = "1", value_parser = parse_count)]
        steps: u64,
        #[command(flatten)]
        detent: Detent,
    },
    /// Switch the chip's power off and on, which also repairs a damaged file
    #[command(after_help = "Examples:\n  segctl -c gs6932 -b sim:panel.json sim reset")]
    Reset,
}

#[derive(clap::Args)]
struct Keys {
    /// A position such as KS1:KI0, a name from the board file, or all
    #[arg(required = true, value_name = "KEY")]
    keys: Vec<String>,
}

impl Keys {
    /// `all` is the named keys if the board has any.
    fn resolve(&self, planner: &Planner, chip: &Chip) -> anyhow::Result<Vec<KeySet>> {
        let (panel, mut keys) = (planner.panel(), Vec::new());
        for name in &self.keys {
            match name.eq_ignore_ascii_case("all") {
                true if panel.keys.is_empty() => keys.extend(chip.require_keys()?.keys()),
                true => keys.extend(panel.keys.iter().map(|(_, key)| *key)),
                false => keys.push(panel.key(chip, name)?),
            }
        }
        Ok(keys.into_iter().map(KeySet::from).collect())
    }

    fn together(&self, planner: &Planner, chip: &Chip) -> anyhow::Result<KeySet> {
        Ok(self.resolve(planner, chip)?.into_iter().fold(KeySet::default(), KeySet::union))
    }
}

fn locate(planner: &Planner) -> anyhow::Result<Store> {
    let (setup, target) = (&planner.setup, &planner.target);
    if let Some(Selector::Sim(Some(path))) = &target.connection.bridge {
        return Ok(Store::at(path));
    }
    // A script for real hardware must not pass by pressing simulated keys.
    let allowed = matches!(target.connection.bridge, Some(Selector::Sim(_)))
        || (target.connection.bridge.is_none() && planner.mode == Mode::Single);
    ensure!(
        allowed || setup.dry_run,
        "`sim` works on the simulator, which is not the bridge here; add --bridge sim"
    );
    match Store::most_recent().filter(|_| target.chip.is_none()) {
        Some(store) => Ok(store),
        None => Ok(Store::default_for(target.chip()?)),
    }
}

impl Sim {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        let (store, named) = (locate(planner)?, planner.target.chip);
        store.enter(&planner.setup.files)?;
        if matches!(self.verb, SimVerb::Reset) {
            planner.forget();
            return Ok(unless_dry(move || store.reset(named)));
        }
        let chip = match named {
            Some(chip) => chip,
            None => store.peek()?.map_or_else(|| planner.chip(), |device| Ok(device.state.chip()))?,
        };
        Ok(match self.verb.change(planner, chip)? {
            Some(change) => unless_dry(move || store.update(chip, change)),
            None => Action::task(move |session| {
                let device = store.load(chip)?;
                session.undrawn = false;
                let view = session.view(&device);
                session.console.result(|| view.text(session.console.width()), || view.json())
            }),
        })
    }
}

fn unless_dry(write: impl FnOnce() -> Result<(), sim::Error> + 'static) -> Action {
    Action::task(move |session| if session.setup.dry_run { Ok(()) } else { Ok(write()?) })
}

type Change = Box<dyn FnOnce(&mut Device)>;

impl SimVerb {
    /// What this does to the keys or the SW inputs, if anything.
    fn change(self, planner: &Planner, chip: &Chip) -> anyhow::Result<Option<Change>> {
        Ok(Some(match self {
            Self::Show | Self::Reset => return Ok(None),
            Self::Press(keys) => {
                let keys = keys.together(planner, chip)?;
                Box::new(move |device| device.hold(device.held.union(keys)))
            }
            Self::Release(keys) => {
                let all = keys.keys.iter().any(|name| name.eq_ignore_ascii_case("all"));
                let keys = keys.together(planner, chip)?;
                Box::new(move |device| {
                    device.hold(if all { KeySet::default() } else { device.held.without(keys) })
                })
            }
            Self::Tap(keys) => {
                let keys = keys.resolve(planner, chip)?;
                // The last read leaves room for `expect press` to look once more.
                let reads = keys.into_iter().flat_map(|key| [KeySet::default(), key, key, KeySet::default()]);
                Box::new(move |device| {
                    device.queued_keys.extend(reads);
                    device.queued_keys.truncate(MOST_QUEUED_READS);
                })
            }
            Self::Switches { mask } => {
                chip.require(Feature::Switches)?;
                Box::new(move |device| (device.switches, device.queued_switches) = (mask, [].into()))
            }
            Self::Turn { direction, steps, detent } => {
                chip.require(Feature::Switches)?;
                ensure!(steps <= 1000, "turn 1000 steps at most");
                Box::new(move |device| {
                    let start = device.queued_switches.back().copied().unwrap_or(device.switches);
                    let path = std::iter::successors(Some(start), |switches| {
                        Some(Turn::from(direction).next(*switches))
                    });
                    device
                        .queued_switches
                        .extend(path.take(1 + steps as usize * usize::from(detent.transitions)));
                    device.queued_switches.truncate(MOST_QUEUED_READS);
                })
            }
        }))
    }
}

use super::init::InitOptions;
use crate::mapping::Survey;
use crate::session::{Action, Planner};

/// Learn a panel's wiring by asking what lights, and write the board file
#[derive(Clone, clap::Args)]
#[command(after_help = "\
It runs `init` with the options given. Answers are kept as you go, so an interrupted run resumes.

Examples:
  segctl -c gs6932 map
  segctl -c tm1723 --board thermostat.toml map --bias 1/2 --key-pins 4")]
pub struct Map {
    #[command(flatten)]
    options: InitOptions,

    /// Replace the wiring in an existing board file without asking
    #[arg(long)]
    force: bool,

    /// Drop the answers of an interrupted run
    #[arg(long)]
    restart: bool,
}

impl Map {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        Survey { settings: self.options.settings(), force: self.force, restart: self.restart }.plan(planner)
    }
}

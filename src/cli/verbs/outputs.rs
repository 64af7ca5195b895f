//! `leds` and `buzzer`: what some chips drive beside their display.

use segctl_protocol::{Command, Tone};

use crate::drive::leds;
use crate::session::{Action, Planner};

/// Light these pins of a VFD driver's LED port, and darken the others
#[derive(Clone, clap::Args)]
#[command(after_help = "Examples:\n  segctl -c pt6312 leds 1 4\n  segctl -c pt6311 leds none")]
pub struct Leds {
    /// Their numbers, from 1; or all, or none
    #[arg(required = true, value_name = "LED")]
    lit: Vec<String>,
}

impl Leds {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        leds::plan(planner, &self.lit)
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Pitch {
    #[value(name = "2k", alias = "2khz")]
    Low,
    #[value(name = "4k", alias = "4khz")]
    High,
    Off,
}

/// Start or stop an HT1621's buzzer
#[derive(Clone, clap::Args)]
#[command(after_help = "Examples:\n  segctl -c ht1621 buzzer 2k\n  segctl -c ht1621 buzzer off")]
pub struct Buzzer {
    /// In hertz; it sounds until it is switched off
    #[arg(ignore_case = true)]
    pitch: Pitch,
}

impl Buzzer {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        let tone = match self.pitch {
            Pitch::Low => Tone::Low,
            Pitch::High => Tone::High,
            Pitch::Off => Tone::Off,
        };
        Ok(planner.write(&Command::buzzer(planner.chip()?, tone)?))
    }
}

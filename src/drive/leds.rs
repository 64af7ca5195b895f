//! The LED port of a VFD driver.

use anyhow::Context;
use segctl_protocol::{Chip, Command};

use crate::session::{Action, Planner};
use crate::text::parse_number;

/// Lights the pins that `words` name, and darkens the others.
pub fn plan(planner: &mut Planner, words: &[String]) -> anyhow::Result<Action> {
    let (chip, mut lit) = (planner.chip()?, 0);
    for word in words {
        lit |= mask(chip, word)
            .with_context(|| format!("{word:?} is no LED; give its number from 1, all or none"))?;
    }
    Ok(planner.write(&Command::leds(chip, lit)?))
}

fn mask(chip: &Chip, word: &str) -> Option<u8> {
    match word.to_lowercase().trim_start_matches("led") {
        "none" => Some(0),
        "all" => Some(!(u8::MAX << chip.led_count())),
        number => match parse_number(number) {
            Ok(number @ 1..=8) => Some(1 << (number - 1)),
            _ => None,
        },
    }
}

//! The one control byte, which holds on and off, brightness, bias and contrast.

use segctl_protocol::{Command, Power, Settings, State};

use crate::board::settings;
use crate::session::{Action, Planner};

/// One byte holds several settings, so the confirmation names them all.
pub fn plan(planner: &mut Planner, given: Settings, power: Power) -> anyhow::Result<Action> {
    let (chip, mut settings) = (planner.chip()?, given.or(planner.known()));
    settings.power = Some(power);
    let command = Command::control(chip, &settings)?;
    planner.panel().check_pins(chip, &settings)?;
    let mut state = State::new(chip);
    for frame in command.frames() {
        state.receive(frame.bytes(), |_| {});
    }
    let confirmation = Some(settings::describe(&state.settings()));
    Ok(Action::write(&planner.frames(&command), confirmation))
}

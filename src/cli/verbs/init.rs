use segctl_protocol::{Grids, KeyPins, PwmPins, Settings, SwitchPins};

use super::control::{Look, Save};
use crate::board::settings::{bounded, power_from_off};
use crate::drive::init;
use crate::session::{Action, Planner};
use crate::text::parse_flag;

/// The mode byte's options, and the control byte's.
#[derive(Clone, clap::Args)]
pub struct InitOptions {
    #[command(flatten)]
    look: Look,

    /// Shared pins to give to keys, from KI3 down: 0, 1, 2 or 4 (1723) [default: 0]
    #[arg(long, value_name = "N", value_parser = bounded(KeyPins::new))]
    key_pins: Option<KeyPins>,

    /// Shared pins to give to PWM, from PWM3 down: 0, 1, 2 or 4 (1723) [default: 0]
    #[arg(long, value_name = "N", value_parser = bounded(PwmPins::new))]
    pwm_pins: Option<PwmPins>,

    /// Shared pins to give to SW inputs: 0 or 2 (1723), or up to 4 (TM1721) [default: 0]
    #[arg(long, value_name = "N", value_parser = bounded(SwitchPins::for_any_chip))]
    sw_pins: Option<SwitchPins>,

    /// Grids to scan; fewer free more segments (TM1628 and kin, VFDs) [default: the most]
    #[arg(long, value_name = "N", value_parser = bounded(Grids::for_any_chip))]
    grids: Option<Grids>,
}

impl InitOptions {
    pub fn settings(&self) -> Settings {
        let mut settings = self.look.settings();
        (settings.key_pins, settings.pwm_pins, settings.sw_pins) =
            (self.key_pins, self.pwm_pins, self.sw_pins);
        settings.grids = self.grids;
        settings
    }
}

/// Set the chip up after power-on: pin modes, cleared RAM, display on
#[derive(Clone, clap::Args)]
#[command(after_help = "\
Examples:
  segctl -c gs6932 init --brightness 6
  segctl -c tm1723 init --key-pins 4 --pwm-pins 1 --bias 1/2 --contrast 3 --save")]
pub struct Init {
    #[command(flatten)]
    options: InitOptions,

    /// Leave the display off
    #[arg(long, value_name = "BOOL", value_parser = parse_flag)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    off: Option<bool>,

    #[command(flatten)]
    pub save: Save,
}

impl Init {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        let mut given = self.options.settings();
        given.power = self.off.map(power_from_off);
        init::plan(planner, given, self.save.wanted)
    }
}

use serde_json::json;

use crate::console::Console;
use crate::doctor::{self, Verdict};
use crate::session::{Action, Planner};

/// Find out why a display is blank; it changes nothing on the display
#[derive(Clone, clap::Args)]
#[command(
    after_help = "Examples:\n  segctl -c tm1723 doctor\n  segctl -c gm1650 -b serial:/dev/ttyUSB0 doctor"
)]
pub struct Doctor;

impl Doctor {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        doctor::plan(planner, print)
    }
}

fn print(console: &Console, check: &str, verdict: &Verdict) -> anyhow::Result<()> {
    let (outcome, detail) = match verdict {
        Verdict::Passed(detail) => ("passed", detail),
        Verdict::Failed(detail) => ("failed", detail),
        Verdict::Skipped(detail) => ("skipped", detail),
    };
    let id = check.to_lowercase().replace(' ', "-");
    console.result(
        || format!("{outcome:8} {check:13} {detail}"),
        || json!({ "type": "check", "check": id, "outcome": outcome, "detail": detail }),
    )
}

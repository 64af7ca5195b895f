//! `expect command`: another program's verdict on the unit, such as a meter's or a camera's.

use std::process::Command;
use std::time::Duration;

use anyhow::{Context, bail};
use humantime::format_duration;

use crate::os::{child, interrupt};
use crate::session::{Action, Failed, Planner};
use crate::text::{decode_line, excerpt};

pub fn expect(
    planner: &Planner,
    program: String,
    arguments: Vec<String>,
    timeout: Duration,
) -> anyhow::Result<Action> {
    if planner.setup.dry_run {
        return Ok(Action::task(|_| Ok(())));
    }
    let path = which::which(&program).ok().with_context(|| {
        format!("there is no program {program:?} that can be run; check PATH, or give its path as in ./check")
    })?;
    Ok(Action::task(move |session| {
        interrupt::watch();
        let mut command = Command::new(path);
        command.args(arguments).env("SEGCTL_UNIT", session.unit.as_deref().unwrap_or_default());
        let ended = child::run(command, timeout).with_context(|| format!("cannot run {program}"))?;
        let lines: Vec<_> = ended
            .output
            .trim_ascii_end()
            .split(|byte| *byte == b'\n')
            .map(|line| decode_line(line.trim_ascii_end()))
            .collect();
        session.output = Some(lines.join("\n"));
        let last_words = match lines.last() {
            Some(line) if !line.is_empty() => format!(": {}", excerpt(line)),
            _ => String::new(),
        };
        interrupt::check()?;
        match ended.status {
            Some(status) if status.success() => Ok(()),
            Some(status) => {
                let how = status.code().map_or(status.to_string(), |code| format!("status {code}"));
                bail!(Failed(format!("{program} ended with {how}{last_words}")))
            }
            None => {
                bail!(Failed(format!("{program} was stopped after {}{last_words}", format_duration(timeout))))
            }
        }
    }))
}

//! A line of a script or the shell, parsed by the same definitions as the command line.

use std::path::Path;

use anyhow::anyhow;
use clap::{Args, FromArgMatches, Subcommand};

use super::{Options, Verb};
use crate::console::Console;
use crate::jig::script;
use crate::os::ledger::Ledger;

pub enum Line {
    Blank,
    Help(String),
    Verb(Box<Verb>),
}

/// Building the definitions costs more than parsing a line, so they are kept.
pub struct LineParser(clap::Command);

impl LineParser {
    pub fn new() -> Self {
        let command =
            clap::Command::new("segctl").no_binary_name(true).subcommand_required(true).max_term_width(110);
        let command = Verb::augment_subcommands(command).about(None).long_about(None);
        // These still parse, so that they can be refused with a reason.
        Self(
            ["run", "shell", "map"]
                .into_iter()
                .fold(command, |command, name| command.mut_subcommand(name, |verb| verb.hide(true))),
        )
    }

    pub fn definition(&self) -> &clap::Command {
        &self.0
    }

    pub fn parse(&mut self, line: &str, console: &Console) -> anyhow::Result<Line> {
        let words = script::words(line)?;
        if words.is_empty() {
            return Ok(Line::Blank);
        }
        match self
            .0
            .try_get_matches_from_mut(&words)
            .and_then(|mut matches| Verb::from_arg_matches_mut(&mut matches))
        {
            Ok(verb) => Ok(Line::Verb(Box::new(verb))),
            Err(help) if !help.use_stderr() => Ok(Line::Help(render_help(&help, console))),
            Err(error) => Err(match words.iter().find(|word| is_global(word)) {
                Some(option) => anyhow!(
                    "{option} holds for every line, so give it to `segctl run` or `segctl shell` itself"
                ),
                None => usage_error(&error),
            }),
        }
    }
}

/// Takes each word of a line that does not parse for an input if it names a file, so that a typo costs no file.
pub fn spare_files(line: &str, files: &Ledger) {
    for word in script::words(line).unwrap_or_else(|_| line.split_whitespace().map(String::from).collect()) {
        let path = Path::new(word.strip_prefix("--file=").unwrap_or(&word));
        if path.is_file() {
            let _ = files.reads(path, "an input");
        }
    }
}

fn is_global(word: &str) -> bool {
    let name = word.split('=').next().unwrap_or(word);
    Options::augment_args(clap::Command::new("")).get_arguments().any(|option| {
        let spellings = [
            option.get_long().map(|long| format!("--{long}")),
            option.get_short().map(|short| format!("-{short}")),
        ];
        spellings.into_iter().flatten().any(|spelling| spelling == name)
    })
}

pub fn render_help(help: &clap::Error, console: &Console) -> String {
    if console.out_terminal && console::colors_enabled() {
        help.render().ansi().to_string()
    } else {
        help.render().to_string()
    }
}

pub fn usage_error(error: &clap::Error) -> anyhow::Error {
    let text = error.render().to_string();
    let text = text.trim().trim_start_matches("error: ");
    // Our own parsers' messages already end with the next step.
    let text = if error.kind() == clap::error::ErrorKind::ValueValidation {
        text.split("\n\n").next().unwrap_or(text)
    } else {
        text
    };
    anyhow!("{text}")
}

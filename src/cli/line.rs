//! A line of a script or the shell, parsed by the same definitions as the command line.

use std::path::Path;

use anyhow::{anyhow, bail};
use clap::{Args, FromArgMatches, Subcommand};

use super::errors::usage_error;
use super::options::Options;
use super::verbs::Verb;
use crate::jig::script::{self, Language};
use crate::os::ledger::Ledger;
use crate::session::{Action, Planner};

pub enum Line {
    Blank,
    Help(clap::Error),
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

    pub fn parse(&mut self, line: &str) -> anyhow::Result<Line> {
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
            Err(help) if !help.use_stderr() => Ok(Line::Help(help)),
            Err(error) => Err(match words.iter().find(|word| is_global(word)) {
                Some(option) => anyhow!(
                    "{option} holds for every line, so give it to `segctl run` or `segctl shell` itself"
                ),
                None => usage_error(&error),
            }),
        }
    }
}

impl Language for LineParser {
    fn plan(&mut self, line: &str, planner: &mut Planner) -> anyhow::Result<Option<Action>> {
        match self.parse(line)? {
            Line::Blank => Ok(None),
            Line::Verb(verb) => verb.plan(planner).map(Some),
            Line::Help(_) => bail!("help is no step of a test; remove this line"),
        }
    }

    fn enter_inputs(&mut self, line: &str, files: &Ledger) {
        match self.parse(line) {
            Ok(Line::Verb(verb)) if verb.input().is_some_and(Path::exists) => drop(verb.enter_input(files)),
            Ok(_) => {}
            Err(_) => spare_files(line, files),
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

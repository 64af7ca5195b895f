//! The shell's prompt: line editing, history and completion.

use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use crate::os::{files, interrupt};
use crate::session::Setup;

pub struct Prompt {
    editor: Editor<Words, FileHistory>,
    history: PathBuf,
    text: String,
}

impl Prompt {
    pub fn new(definition: &clap::Command, setup: &Setup) -> anyhow::Result<Self> {
        let config = Config::builder()
            .auto_add_history(true)
            .completion_type(CompletionType::List)
            .max_history_size(1000)?;
        let mut editor = Editor::with_config(config.build())?;
        let panel = &setup.target.board.panel;
        let keys =
            setup.target.chip.and_then(|chip| chip.keys()).into_iter().flat_map(|matrix| matrix.keys());
        editor.set_helper(Some(Words {
            definition: definition.clone(),
            keys: keys.map(|key| panel.key_name(key)).chain(["all".to_owned()]).collect(),
            icons: panel.icons.iter().map(|(name, _)| name.clone()).collect(),
        }));
        // History is a convenience, so the shell works where it cannot be kept.
        let history = files::state_folder().join("history");
        let _ = std::fs::create_dir_all(files::state_folder());
        let _ = editor.load_history(&history);
        setup.console.note("Tab completes, `help` lists the commands and `exit` leaves.");
        Ok(Self {
            editor,
            history,
            text: format!("{}> ", setup.target.chip.map_or("segctl", |chip| chip.name())),
        })
    }

    /// `None` at the end of input. Ctrl-C only drops the line.
    pub fn read(&mut self) -> anyhow::Result<Option<String>> {
        interrupt::check()?;
        match interrupt::fatal_during(|| self.editor.readline(&self.text)) {
            Ok(line) => {
                let _ = self.editor.append_history(&self.history);
                Ok(Some(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }
}

struct Words {
    definition: clap::Command,
    keys: Vec<String>,
    icons: Vec<String>,
}

impl Words {
    fn after(&self, before: &str) -> Vec<String> {
        let command = before
            .split_whitespace()
            .fold(&self.definition, |command, word| command.find_subcommand(word).unwrap_or(command));
        let last = before.split_whitespace().next_back().unwrap_or_default();
        if matches!(last, "icon" | "--icon") {
            return self.icons.clone();
        }
        let values = |argument: &clap::Arg| {
            argument.get_possible_values().iter().map(|value| value.get_name().to_owned()).collect::<Vec<_>>()
        };
        let long = |argument: &clap::Arg| Some(format!("--{}", argument.get_long()?));
        let option = command.get_arguments().find(|argument| long(argument).as_deref() == Some(last));
        if let Some(option) =
            option.filter(|option| option.get_action().takes_values() && !option.is_require_equals_set())
        {
            return values(option);
        }
        let mut words: Vec<String> = command
            .get_subcommands()
            .filter(|subcommand| !subcommand.is_hide_set())
            .map(|subcommand| subcommand.get_name().to_owned())
            .collect();
        words.extend(command.get_arguments().filter_map(long));
        words.extend(command.get_positionals().flat_map(|argument| {
            if argument.get_id() == "keys" { self.keys.clone() } else { values(argument) }
        }));
        words.extend(["help", "exit"].map(String::from).into_iter().filter(|_| last.is_empty()));
        words
    }
}

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor].rfind(' ').map_or(0, |space| space + 1);
        let typed = line[start..cursor].to_lowercase();
        let fitting =
            self.after(&line[..start]).into_iter().filter(|word| word.to_lowercase().starts_with(&typed));
        Ok((start, fitting.map(|word| word + " ").collect()))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}

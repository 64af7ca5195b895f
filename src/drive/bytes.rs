//! Hex text that a subcommand is given.

use std::path::PathBuf;

use anyhow::Context;

use crate::session::Planner;

pub enum Bytes {
    Typed(String),
    /// `-` is standard input.
    File(PathBuf),
}

impl Bytes {
    pub fn new(words: &[String], file: Option<PathBuf>) -> Self {
        file.map_or_else(|| Self::Typed(words.join(" ")), Self::File)
    }

    /// An error names the file.
    pub fn parse<T>(
        &self,
        planner: &Planner,
        limit: u64,
        parse: impl FnOnce(&str) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        match self {
            Self::Typed(text) => parse(text),
            Self::File(path) => {
                let (text, name) = planner.read_text(path, limit)?;
                parse(&text).context(name)
            }
        }
    }
}

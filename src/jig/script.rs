//! A script's lines as words.

use anyhow::Context;

use crate::text::fold_syntax;

pub const MAX_BYTES: u64 = 32 << 20;

/// Splits a line as a POSIX shell would, expanding nothing. A blank line or a comment has no words.
pub fn words(line: &str) -> anyhow::Result<Vec<String>> {
    let mut words =
        shlex::split(&fold_syntax(line)).context("a quote is left open, or the line ends in a backslash")?;
    // So that a line pasted from a terminal works.
    if words.first().is_some_and(|first| first.eq_ignore_ascii_case("segctl")) {
        words.remove(0);
    }
    if let Some(verb) = words.first_mut().filter(|verb| !verb.starts_with('-')) {
        verb.make_ascii_lowercase();
    }
    Ok(words)
}

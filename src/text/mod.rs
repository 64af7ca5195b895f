//! Text as people type it and as their editors save it.

mod bytes;
mod c_array;
mod dump;
mod encoding;
mod values;

use std::borrow::Cow;

pub use bytes::{Lexer, Lookalike, Token, parse_byte, parse_bytes, parse_data};
pub use encoding::{LineReader, read_all, read_file};
pub use values::{parse_duration, parse_frequency, parse_number, spell_frequency};

/// The ASCII form of a full-width or typographic character; any other is returned as it is.
pub fn fold(character: char) -> char {
    match character {
        '\u{FF01}'..='\u{FF5E}' => char::from((character as u32 - 0xFEE0) as u8),
        '\u{3000}' | '\u{A0}' | '\u{202F}' | '\u{200B}' | '\u{FEFF}' => ' ',
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        '、' => ',',
        '。' => '.',
        '【' => '[',
        '】' => ']',
        other => other,
    }
}

pub fn fold_all(text: &str) -> String {
    text.chars().map(fold).collect()
}

/// Folds one line of a script or board file, except inside quotes and comments, which are the user's own words.
pub fn fold_syntax(line: &str) -> Cow<'_, str> {
    if line.is_ascii() {
        return line.into();
    }
    let mut folded = String::with_capacity(line.len());
    // The quote that will close the string, and whether it was opened with a typographic one.
    let mut open: Option<(char, bool)> = None;
    for (at, character) in line.char_indices() {
        let plain = fold(character);
        match open {
            Some((quote, loose)) if character == quote || (loose && plain == quote) => open = None,
            Some(_) => {
                folded.push(character);
                continue;
            }
            None if plain == '#' => return (folded + "#" + &line[at + character.len_utf8()..]).into(),
            None if matches!(plain, '"' | '\'') => open = Some((plain, plain != character)),
            None => {}
        }
        folded.push(plain);
    }
    folded.into()
}

/// The end of a message about an unknown name: the nearest one if any is near, otherwise all of them.
pub fn suggest<S: AsRef<str>>(typed: &str, names: impl IntoIterator<Item = S>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
    let typed: String = typed.to_lowercase().chars().take(64).collect();
    let distance = |name: &&String| strsim::damerau_levenshtein(&typed, &name.to_lowercase());
    let nearest =
        names.iter().min_by_key(distance).filter(|name| distance(name) <= typed.len().div_ceil(3).min(2));
    match nearest {
        Some(name) if names.iter().filter(|other| distance(other) == distance(&name)).count() == 1 => {
            format!("; did you mean `{name}`?")
        }
        _ if names.is_empty() => String::new(),
        _ => format!("; the choices are {}", names.join(", ")),
    }
}

/// `word` as the user's shell would take it.
pub fn quoted(word: &str) -> Cow<'_, str> {
    match shlex::try_quote(word) {
        // cmd.exe knows only double quotes.
        Ok(Cow::Owned(_)) if cfg!(windows) => format!("\"{word}\"").into(),
        quoted => quoted.unwrap_or_default(),
    }
}

/// Shortens `text` for quoting in a message.
pub fn excerpt(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}...", &text[..end]).into(),
        None => text.into(),
    }
}

/// Spells out control characters, so that text from a file cannot steer the terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let unsafe_here = |c: char| {
        (c.is_control() && !matches!(c, '\n' | '\t'))
            || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
    };
    // Without an early exit this check is vectorised, and nearly every line passes it.
    let is_plain = text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~' | b'\n'));
    if is_plain || !text.contains(unsafe_here) {
        return text.into();
    }
    text.chars()
        .map(|c| if unsafe_here(c) { c.escape_unicode().to_string() } else { c.to_string() })
        .collect()
}

/// `1 frame`, `2 frames`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count: u64 = count.try_into().unwrap_or(u64::MAX);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

//! Hex bytes in all their spellings: frame text, log lines and C arrays.

use anyhow::{bail, ensure};

use super::{dump, excerpt, fold_all};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Byte(u8),
    /// `??`, a byte to be read.
    Unknown,
    /// `/`, a closing brace, or the end of a line.
    FrameEnd,
    /// The end of a line inside braces, which may be mere wrapping.
    Wrap,
}

impl Token {
    pub fn byte(self) -> Option<u8> {
        if let Self::Byte(byte) = self { Some(byte) } else { None }
    }
}

/// Takes text a line at a time, since comments and braces span lines.
#[derive(Debug, Default)]
pub struct Lexer {
    in_comment: bool,
    depth: usize,
    /// In the output of `xxd`, `hexdump -C` or `od`: how many bytes it has held so far.
    dumped: Option<u64>,
}

impl Lexer {
    /// Passes each token of a whole text to `take`. If the text has lines, an error says which.
    pub fn text(
        &mut self,
        text: &str,
        mut take: impl FnMut(Token) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut tokens = Vec::new();
        for (line, number) in text.lines().zip(1_u64..) {
            let outcome =
                self.line(line, &mut tokens).and_then(|()| tokens.drain(..).try_for_each(&mut take));
            outcome.map_err(|error| {
                if text.contains('\n') { error.context(format!("line {number}")) } else { error }
            })?;
        }
        self.finish()
    }

    pub fn line(&mut self, line: &str, tokens: &mut Vec<Token>) -> anyhow::Result<()> {
        if self.dumped.is_some() || dump::starts(line) {
            return dump::line(line, self.dumped.get_or_insert(0), tokens);
        }
        let code = self.without_comments(&fold_all(line));
        let code = without_declaration(&code);
        let has_escapes = code.contains("\\x");
        for piece in code.split_inclusive(is_separator) {
            let word = piece.trim_end_matches(is_separator);
            ensure!(piece != "-", "{:?} has a stray `-`: bytes have no sign", excerpt(code.trim()));
            // The `b` of Python's b'\x3f' is no byte.
            if !matches!(piece, "b'" | "b\"") || !has_escapes {
                push_word(word, tokens)?;
            }
            match piece.chars().next_back() {
                Some('/') => tokens.push(Token::FrameEnd),
                Some('{' | '[') => self.depth += 1,
                Some('}' | ']') => {
                    self.depth = self.depth.saturating_sub(1);
                    tokens.push(Token::FrameEnd);
                }
                _ => {}
            }
        }
        tokens.push(if self.depth > 0 { Token::Wrap } else { Token::FrameEnd });
        Ok(())
    }

    /// Fails if the text stopped inside a comment, which would have swallowed bytes.
    pub fn finish(&self) -> anyhow::Result<()> {
        ensure!(!self.in_comment, "a /* comment is never closed; end it with */");
        Ok(())
    }

    fn without_comments(&mut self, line: &str) -> String {
        let (mut code, mut rest) = (String::new(), line);
        loop {
            if self.in_comment {
                let Some((_, after)) = rest.split_once("*/") else { return code };
                (self.in_comment, rest) = (false, after);
            }
            let mut marks = rest.match_indices(['/', '#']).map(|(at, _)| at);
            let start = marks.find(|at| ["/*", "//", "#"].iter().any(|mark| rest[*at..].starts_with(mark)));
            code = code + " " + &rest[..start.unwrap_or(rest.len())];
            match start.and_then(|start| rest[start..].strip_prefix("/*")) {
                Some(after) => (self.in_comment, rest) = (true, after),
                None => return code,
            }
        }
    }
}

/// Not `:`, since the offset or time in `0010: 3F` would pass for data.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;-/{}[]()\"'\\".contains(character)
}

/// Drops the `uint8_t name[] =` before an array.
fn without_declaration(code: &str) -> &str {
    match code.split_once('=') {
        Some((_, value))
            if value.trim_start().is_empty() || value.trim_start().starts_with(['{', '[', '"']) =>
        {
            value
        }
        _ => code,
    }
}

fn push_word(word: &str, tokens: &mut Vec<Token>) -> anyhow::Result<()> {
    ensure!(
        !word.contains(char::is_control),
        "this is not text; for a file of raw bytes, give its dump from `xxd`"
    );
    let lower = word.to_ascii_lowercase();
    if lower == "??" {
        tokens.push(Token::Unknown);
        return Ok(());
    }
    if let Some(bits) =
        lower.strip_prefix("0b").filter(|bits| bits.len() == 8 && bits.bytes().all(|b| b"01".contains(&b)))
    {
        tokens.push(Token::Byte(u8::from_str_radix(bits, 2)?));
        return Ok(());
    }
    // A shell turns an unquoted `\x3F\x06` into `x3Fx06`.
    if let Some(escapes) = lower.strip_prefix('x') {
        return escapes.split('x').try_for_each(|digits| push_word(&format!("0x{digits}"), tokens));
    }
    // A C literal may end in `u`.
    let prefixed = ["0x", "$"].into_iter().find_map(|prefix| lower.strip_prefix(prefix));
    let digits = match (prefixed, lower.strip_suffix('h')) {
        (Some(digits), _) => digits.strip_suffix('u').unwrap_or(digits),
        // Assemblers write 0C0H, since a number must start with a digit.
        (None, Some(digits)) => digits.strip_prefix('0').filter(|_| digits.len() == 3).unwrap_or(digits),
        (None, None) => &lower,
    };
    if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) || (digits.is_empty() && !word.is_empty()) {
        bail!(
            "{:?} is not a hex byte: write bytes as 3F, 0x3F or 3FH, and comments after # or //",
            excerpt(word)
        );
    }
    ensure!(
        digits.len() == 1 || digits.len() % 2 == 0,
        "{:?} is not a whole number of bytes: bytes are hex, 00 to FF",
        excerpt(word)
    );
    for pair in digits.as_bytes().chunks(2) {
        tokens.push(Token::Byte(u8::from_str_radix(str::from_utf8(pair)?, 16)?));
    }
    Ok(())
}

/// Plain data: line ends and braces only separate the bytes.
pub fn parse_bytes(text: &str) -> anyhow::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    Lexer::default().text(text, |token| {
        ensure!(token != Token::Unknown, "`??` stands for a byte to read, which only `raw` can do");
        bytes.extend(token.byte());
        Ok(())
    })?;
    Ok(bytes)
}

pub fn parse_byte(text: &str) -> anyhow::Result<u8> {
    match parse_bytes(text)?[..] {
        [byte] => Ok(byte),
        _ => bail!("{:?} is not one hex byte, such as 0A", excerpt(text)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_hex() {
        let c_array = "static const uint8_t glyphs[2] = { // \"0b\"\n 0x3Fu, /* one\n two */ 0x0B,\n};";
        for text in [
            "3f b",
            "3FH 0BH",
            "\\x3f\\x0b",
            "0b00111111 0b",
            "3F0B",
            "0x3F0B",
            "3F，0B",
            "３Ｆ　0B",
            "3F-0B",
            "x3fx0b",
            "b'\\x3f\\x0b'",
            c_array,
        ] {
            assert_eq!(parse_bytes(text).unwrap(), [0x3F, 0x0B], "{text}");
        }
        assert_eq!(parse_bytes("10 0C0H 0b01").unwrap(), [0x10, 0xC0, 0x0B, 0x01]);
    }

    #[test]
    fn nothing_is_guessed() {
        for text in ["1FF", "0x", "ZZ", "-1", "3F /* 06", "??", "a=5", "3F.5", "h", "+5", "0010: 3F"] {
            assert!(parse_bytes(text).is_err(), "{text}");
        }
    }
}

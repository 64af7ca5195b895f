//! One line of a log: what is stripped from it, and the numbers that are left.

use super::form::{Form, Radix};
use super::stamp::{self, Stamp};
use crate::text::{fold_all, python};

const STARTS: [&str; 5] = ["s", "sr", "start", "restart", "begin"];
const ENDS: [&str; 3] = ["p", "stop", "end"];
/// Words that say what the bytes are, and may stand between them.
const LABELS: [&str; 21] = [
    "cmd", "command", "addr", "address", "data", "reg", "val", "value", "byte", "bytes", "frame", "tx", "rx",
    "send", "sent", "write", "read", "w", "r", "wr", "rd",
];
const NACKS: [&str; 4] = ["nack", "nak", "na", "n"];
/// Words that a count follows.
const COUNTS: [&str; 6] = ["len", "length", "size", "count", "cnt", "n"];
const PUNCTUATION: &str = "[](){}<>\"':=|*+-!.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// `None` is `??`.
    Byte(Option<u8>),
    /// The byte before had no ACK.
    Nack,
    Start,
    End,
    /// `/`, which parts frames without saying that all are marked.
    Break,
}

#[derive(Debug, Default)]
pub struct Line {
    pub stamp: Option<Stamp>,
    /// The words of its prefix, which tell one kind of line from another.
    pub words: Vec<String>,
    /// One of them says that bytes follow.
    pub has_label: bool,
    pub items: Vec<Item>,
    /// A word among the bytes that is none.
    pub junk: Option<String>,
    /// What was left out as the counter, and whether the count agreed.
    pub counter: Option<u64>,
    pub count_agrees: bool,
    /// Each byte has an ACK or NACK after it.
    pub has_acks: bool,
}

impl Line {
    pub fn byte_count(&self) -> usize {
        self.items.iter().filter(|item| matches!(item, Item::Byte(_))).count()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Word {
    Items(Vec<Item>),
    Label,
    /// An ACK, a count or mere punctuation.
    Quiet,
    /// It ends a prefix, as `tag:` does.
    Closing,
    Other,
}

/// Bytes in `radix`, joined by dots, colons or dashes; in hex they may also run together.
fn bytes(word: &str, radix: Radix) -> Option<Vec<Item>> {
    let mut items = Vec::new();
    for piece in word.split(['.', ':', '-']) {
        let (digits, base) = match (piece.strip_prefix("0x"), piece.strip_prefix("0b")) {
            (Some(digits), _) => (digits, 16),
            (_, Some(digits)) if digits.len() == 8 || radix != Radix::Hex => (digits, 2),
            _ if radix == Radix::Hex => {
                (piece.strip_suffix('h').filter(|digits| digits.len() == 2).unwrap_or(piece), 16)
            }
            _ => (piece, radix.base()),
        };
        let runs_together = base == 16 && digits.len() > 2 && digits == word;
        if piece == "??" {
            items.push(Item::Byte(None));
        } else if runs_together
            && digits.is_ascii()
            && digits.len().is_multiple_of(2)
            && digits.contains(|c: char| c.is_ascii_digit())
        {
            for at in (0..digits.len()).step_by(2) {
                items.push(Item::Byte(Some(u8::from_str_radix(&digits[at..at + 2], 16).ok()?)));
            }
        } else if (base != 16 || digits.len() <= 2) && !digits.starts_with('+') {
            items.push(Item::Byte(Some(u8::from_str_radix(digits, base).ok()?)));
        } else {
            return None;
        }
    }
    Some(items)
}

fn bare(word: &str) -> &str {
    word.trim_matches(|c| PUNCTUATION.contains(c))
}

fn is_decimal(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// In lower case, without colour, comments or a dump's ASCII column, and with a label parted from its value.
fn split(text: &str, radix: Radix) -> Vec<String> {
    let mut text =
        [" #", "//", "<-"].iter().fold(text, |text, mark| text.split(mark).next().unwrap_or(text)).trim();
    if let Some((before, _)) = text.strip_suffix('|').and_then(|text| text.split_once("  |")) {
        text = before;
    }
    if let Some((before, remark)) = text.strip_suffix(')').and_then(|text| text.rsplit_once(" ("))
        && remark.contains(|c: char| c.is_alphabetic() && !c.is_ascii_hexdigit() && c != 'x')
    {
        text = before;
    }
    let mut words = Vec::new();
    for word in text.to_lowercase().replace('/', " / ").split(|c: char| c.is_whitespace() || ",;".contains(c))
    {
        if bytes(bare(word), radix).is_some() {
            words.push(word.to_owned());
        } else {
            words.extend(word.split_inclusive([':', '=', ']', '>']).map(String::from));
        }
    }
    words
}

fn classify(words: &[String], index: usize, radix: Radix) -> Word {
    let (word, plain) = (words[index].as_str(), bare(&words[index]));
    let (previous, next) = (
        index.checked_sub(1).map_or("", |index| &words[index]),
        words.get(index + 1).map_or("", |word| word),
    );
    let is_bracketed = |word: &str| word.starts_with(['[', '(']) && word.ends_with([']', ')', ':']);
    let is_count = ["byte", "bytes"].contains(&bare(next))
        || (COUNTS.contains(&bare(previous)) && previous != "n")
        || (is_bracketed(word)
            && words.iter().any(|other| !is_bracketed(other) && bytes(bare(other), radix).is_some()));
    // "Frame 12:" numbers a frame, where "68:" by itself is a command.
    let numbers_frame = word.ends_with(':') && !previous.is_empty() && bytes(bare(previous), radix).is_none();
    match word {
        "/" => Word::Items(vec![Item::Break]),
        "[e]" | "<e>" if !next.starts_with('[') || next == "[s]" => Word::Items(vec![Item::End]),
        _ if STARTS.contains(&plain) => Word::Items(vec![Item::Start]),
        _ if ENDS.contains(&plain) || word.starts_with("---") => Word::Items(vec![Item::End]),
        _ if LABELS.contains(&plain) => Word::Label,
        _ if NACKS.contains(&plain) && !word.ends_with(['=', ':']) => Word::Items(vec![Item::Nack]),
        _ if plain == "ack" || COUNTS.contains(&plain) || (is_decimal(plain) && is_count) => Word::Quiet,
        _ if is_decimal(plain)
            && (numbers_frame || word.starts_with('#') || plain.len() > 2 && word.ends_with([':', ')']))
            && radix == Radix::Hex =>
        {
            Word::Closing
        }
        _ => match bytes(plain, radix) {
            // Some sniffers put + after a byte that had its ACK, and - after one that had none.
            Some(items)
                if word.trim_end_matches(']').strip_suffix('-').is_some_and(|rest| rest.ends_with(plain)) =>
            {
                Word::Items([&items[..], &[Item::Nack]].concat())
            }
            Some(items) if !(is_bracketed(word) && plain.len() == 1) => Word::Items(items),
            _ if word.ends_with([':', '=', ']', '>', '|']) => Word::Closing,
            _ if plain.is_empty() => Word::Quiet,
            _ => Word::Other,
        },
    }
}

/// A short word with a digit in it is a mistyped byte, and no label. So is hex that runs together unpadded.
fn is_typo(word: &str) -> bool {
    let plain = bare(word);
    let is_short = plain.len() <= 3 && plain.contains(|c: char| c.is_ascii_digit()) && plain != "i2c";
    let is_unpadded = plain.bytes().all(|digit| digit.is_ascii_hexdigit())
        && plain.contains(|c: char| c.is_ascii_digit())
        && !is_decimal(plain);
    is_short
        || is_unpadded
        || plain
            .strip_prefix("0x")
            .is_some_and(|digits| !digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
}

fn has_bytes(kind: &Word) -> bool {
    matches!(kind, Word::Items(items) if matches!(items[..], [Item::Byte(_), ..]))
}

/// Makes each A that follows a byte quiet, and says whether every byte was answered.
fn silence_acks(words: &[String], kinds: &mut [Word]) -> bool {
    let mut are_answered = true;
    for index in 0..words.len() {
        if has_bytes(&kinds[index]) {
            match words.get(index + 1).map(|next| bare(next)) {
                Some("a" | "ack") => kinds[index + 1] = Word::Quiet,
                Some(next) if NACKS.contains(&next) => {}
                _ => are_answered = false,
            }
        }
    }
    are_answered
}

pub fn read(text: &str, form: Form, radix: Radix) -> Line {
    let text = fold_all(&console::strip_ansi_codes(text));
    let (stamp, text) = stamp::take(python::respell(&text).as_deref().unwrap_or(&text).trim());
    let (mut line, mut words) = (Line { stamp, ..Line::default() }, split(&text, radix));
    if form.counter
        && let Some(counter) = words.first().and_then(|word| bare(word).parse().ok())
    {
        line.counter = Some(counter);
        words.remove(0);
    }
    let count = if form.count {
        words.pop_if(|word| bare(word).bytes().all(|byte| byte.is_ascii_hexdigit()))
    } else {
        None
    };
    let mut kinds: Vec<Word> = (0..words.len()).map(|index| classify(&words, index, radix)).collect();
    if form.acks {
        line.has_acks = silence_acks(&words, &mut kinds);
    }

    // Where bytes are written with 0x, those are all of them, whatever stands between.
    let is_prefixed = |index: usize| has_bytes(&kinds[index]) && bare(&words[index]).starts_with("0x");
    let first_prefixed = (0..words.len()).find(|index| is_prefixed(*index));
    let has_marks = kinds.contains(&Word::Items(vec![Item::Start]));
    // But in `addr=0x34 data=3F` the label vouches for what follows it.
    let last_prefixed = (0..words.len()).rfind(|index| is_prefixed(*index));
    let vouched = (last_prefixed.unwrap_or(0)..words.len())
        .find(|index| ["data", "val", "value"].contains(&bare(&words[*index])))
        .unwrap_or(words.len());
    for (index, (word, kind)) in words.iter().zip(&mut kinds).enumerate() {
        let is_unprefixed = index < vouched
            && first_prefixed.is_some()
            && has_bytes(kind)
            && !bare(word).starts_with("0x")
            && word != "??";
        if is_unprefixed
            || (word == "a" && has_marks && words.iter().all(|other| other.len() > 1 || !is_decimal(other)))
        {
            *kind = Word::Quiet;
        }
    }
    let after_prefix = kinds[..first_prefixed.unwrap_or(kinds.len())]
        .iter()
        .rposition(|kind| *kind == Word::Closing)
        .map_or(0, |index| index + 1);
    // What follows the bytes after an arrow is a remark, as in `8F -> display on`.
    let arrow = words.iter().position(|word| word == "->" || word == "=" || word == "=>");
    let data = match arrow {
        Some(arrow)
            if kinds.first().is_some_and(has_bytes)
                && !kinds[arrow..].iter().all(|kind| *kind != Word::Other) =>
        {
            0..arrow
        }
        _ => after_prefix..kinds.len(),
    };
    for index in 0..data.end {
        let (word, has_begun) = (&words[index], line.byte_count() > 0);
        match &kinds[index] {
            Word::Items(items) if index >= data.start => line.items.extend(items),
            Word::Other
                if index >= data.start && (is_typo(word) || has_begun && first_prefixed.is_none()) =>
            {
                line.junk.get_or_insert_with(|| word.clone());
            }
            Word::Label | Word::Other | Word::Closing if !has_begun => {
                line.has_label |= kinds[index] == Word::Label;
                let letters: String = word.chars().filter(|c| c.is_alphabetic()).collect();
                if letters.len() > 1 && !word.starts_with("0x") {
                    line.words.push(letters.trim_end_matches('s').to_owned());
                }
            }
            _ => {}
        }
    }
    let agrees = |count: &String| {
        [10, 16].iter().any(|base| usize::from_str_radix(bare(count), *base) == Ok(line.byte_count()))
    };
    line.count_agrees = count.as_ref().is_some_and(agrees);
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bytes_of(text: &str) -> (Vec<u8>, Option<Stamp>) {
        let line = read(text, Form::default(), Radix::Hex);
        assert_eq!(line.junk, None, "{text}");
        let byte = |item: &Item| if let Item::Byte(byte) = item { *byte } else { None };
        (line.items.iter().filter_map(byte).collect(), line.stamp)
    }

    #[test]
    fn only_the_bytes_are_left() {
        for text in [
            "C0.6.5B",
            "c0:06:5b",
            "C0 06 5B (3)",
            "[17] C0 06 5B  len=3",
            "Frame 12: C0 06 5B (3 bytes)",
            "CMD: C0 DATA: 06 5B",
            "cmd=0xC0 n=2 data=0x06,0x5B",
            "cmd=0xC0 data=06 5B",
            "S C0 A 06 A 5B N P",
            "[D][tm1637:41]: 3 bytes: C0.06.5B",
            "0x3ffb4280   c0 06 5b    |..[|",
            "tx bytearray(b'\\xc0\\x06[')",
            "C0 06 5B -> two digits",
            "TX> C0065B",
        ] {
            assert_eq!(bytes_of(text), (vec![0xC0, 0x06, 0x5B], None), "{text}");
        }
    }

    #[test]
    fn stamps_are_kept() {
        for (text, stamp) in [
            ("00:01:02.500 -> 40", Stamp::OfDay(62.5)),
            ("[2026-03-01 00:01:02.500] RX 40", Stamp::OfDay(62.5)),
            ("12:01:02 AM 40", Stamp::OfDay(62.0)),
            ("1:00:00 PM 40", Stamp::OfDay(46_800.0)),
            ("[00:01:02][E][tap:12]: 40", Stamp::OfDay(62.0)),
            ("\x1B[0;32mE (1500) tap: 40\x1B[0m", Stamp::SinceStart(1.5)),
            ("[   1.500000] 40", Stamp::SinceStart(1.5)),
            ("1500 ms: 40", Stamp::SinceStart(1.5)),
            ("1.5,40", Stamp::SinceStart(1.5)),
        ] {
            assert_eq!(bytes_of(text), (vec![0x40], Some(stamp)), "{text}");
        }
        assert_eq!(bytes_of("03:40:15"), (vec![0x03, 0x40, 0x15], None));
    }

    #[test]
    fn a_typo_is_not_stripped() {
        for text in ["tx: 40 ZZ 06", "4O 06", "0x68 0xZ6", "192,6", "got: C03F65B"] {
            assert!(read(text, Form::default(), Radix::Hex).junk.is_some(), "{text}");
        }
    }
}

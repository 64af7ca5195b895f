//! What is on the front of a board: digits, icons, named keys and backlights.

use anyhow::{Context, bail, ensure};
use segctl_protocol::{Bit, Cell, Chip, Digit, Key, KeySet, Picture, PwmChannel, Segment, Settings};

use crate::text::{fold_all, parse_byte, suggest};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backlight {
    pub name: String,
    pub channel: PwmChannel,
    pub active_low: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Panel {
    /// Left to right; `None` if the board file does not list them.
    pub listed_digits: Option<Vec<Digit>>,
    pub icons: Vec<(String, Bit)>,
    pub keys: Vec<(String, Key)>,
    pub backlights: Vec<Backlight>,
}

impl Panel {
    /// The listed digits, or else the chip's conventional ones, less any bits that are icons.
    pub fn digits(&self, chip: &Chip, settings: &Settings) -> Vec<Digit> {
        let without_icons = |standard: Digit| {
            let mut digit = Digit::default();
            let free = standard.segments().filter(|(_, bit)| self.icons.iter().all(|(_, icon)| icon != bit));
            free.for_each(|(segment, bit)| digit.connect(segment, bit));
            digit
        };
        let mut digits = self.listed_digits.clone().unwrap_or_else(|| {
            chip.standard_digits(settings)
                .map(without_icons)
                .filter(|digit| *digit != Digit::default())
                .collect()
        });
        // An icon called `colon` sits in the middle, as on a clock.
        let middle = (digits.len() / 2).saturating_sub(1);
        if let (Ok(bit), Some(digit)) = (self.icon(Segment::Colon.name()), digits.get_mut(middle))
            && digit.bit(Segment::Colon).is_none()
        {
            digit.connect(Segment::Colon, bit);
        }
        digits
    }

    /// Each bit that lights something, with a label such as `2a` or `wifi`.
    pub fn labels(&self, digits: &[Digit]) -> Vec<(Bit, String)> {
        let segments = digits.iter().zip(1..).flat_map(|(digit, number)| {
            digit.segments().map(move |(segment, bit)| (bit, format!("{number}{segment}")))
        });
        let not_icons = segments.filter(|(bit, _)| self.icons.iter().all(|(_, icon)| icon != bit));
        not_icons.chain(self.icons.iter().map(|(name, bit)| (*bit, name.clone()))).collect()
    }

    /// Fails if `settings` take away a pin that the board file uses for a segment.
    pub fn check_pins(&self, chip: &Chip, settings: &Settings) -> anyhow::Result<()> {
        for (bit, label) in self.labels(self.listed_digits.as_deref().unwrap_or_default()) {
            if let Some((pin, role)) = chip.reassigned(bit, settings) {
                bail!(
                    "these settings turn {pin} into {role}, but the board uses it for `{label}` ({bit}); change one of them"
                );
            }
        }
        Ok(())
    }

    pub fn icon(&self, name: &str) -> anyhow::Result<Bit> {
        ensure!(
            !self.icons.is_empty(),
            "this board has no icons; name them under [icons], or run `segctl map`"
        );
        let names = self.icons.iter().map(|(name, _)| name);
        named(&self.icons, name)
            .with_context(|| format!("no icon is called `{name}`{}", suggest(name, names)))
    }

    pub fn lit_icons(&self, picture: &Picture) -> Vec<&str> {
        self.icons.iter().filter(|(_, bit)| picture.get(*bit)).map(|(name, _)| name.as_str()).collect()
    }

    /// The key with this name or position.
    pub fn key(&self, chip: &Chip, name: &str) -> anyhow::Result<Key> {
        match named(&self.keys, name) {
            Some(key) => Ok(key),
            None if self.keys.is_empty() || fold_all(name).contains(':') => parse_key(chip, name),
            None => {
                bail!("no key is called `{name}`{}", suggest(name, self.keys.iter().map(|(name, _)| name)))
            }
        }
    }

    /// The key's name, or its position if it has none.
    pub fn key_name(&self, key: Key) -> String {
        self.keys
            .iter()
            .find(|(_, named)| *named == key)
            .map_or_else(|| key.to_string(), |(name, _)| name.clone())
    }

    pub fn key_names(&self, chip: &Chip, keys: KeySet) -> Vec<String> {
        chip.keys()
            .into_iter()
            .flat_map(|matrix| matrix.keys_in(keys))
            .map(|key| self.key_name(key))
            .collect()
    }

    pub fn is_active_low(&self, channel: PwmChannel) -> bool {
        self.backlights.iter().any(|light| light.channel == channel && light.active_low)
    }

    /// What `digits` read as, without the blanks at either end.
    pub fn text(digits: &[Digit], picture: &Picture) -> String {
        let cells = digits.iter().map(|digit| digit.read(picture));
        cells.map(|cell: Cell| cell.to_string()).collect::<String>().trim().to_owned()
    }
}

fn named<T: Copy>(entries: &[(String, T)], name: &str) -> Option<T> {
    entries.iter().find(|(known, _)| known.to_lowercase() == name.to_lowercase()).map(|(_, value)| *value)
}

/// Names are typed as arguments and printed a line each, so they are single words.
pub fn check_name<'a>(name: &str, taken: impl IntoIterator<Item = &'a String>) -> anyhow::Result<()> {
    let awkward = |c: char| c.is_whitespace() || c.is_control() || ":=".contains(c);
    ensure!(
        !name.is_empty() && !name.contains(awkward) && name.chars().count() <= 40,
        "{name:?} cannot be a name: use one word of up to 40 characters, without `:` or `=`"
    );
    ensure!(!name.eq_ignore_ascii_case("all"), "`all` cannot be a name, since commands use it for every one");
    ensure!(
        taken.into_iter().all(|other| other.to_lowercase() != name.to_lowercase()),
        "the name `{name}` is already taken"
    );
    Ok(())
}

pub fn parse_key(chip: &Chip, text: &str) -> anyhow::Result<Key> {
    let matrix = chip.require_keys()?;
    matrix.find(&fold_all(text)).with_context(|| {
        let ends =
            [matrix.keys().next(), matrix.keys().last()].into_iter().flatten().map(|key| key.to_string());
        format!("the {chip} has no key `{text}`; its keys run from {}", ends.collect::<Vec<_>>().join(" to "))
    })
}

/// `09.1`: a hex address and a bit number.
pub fn parse_bit(chip: &Chip, text: &str) -> anyhow::Result<Bit> {
    let plain = fold_all(text);
    let parts = plain
        .split_once('.')
        .and_then(|(address, bit)| Some((parse_byte(address).ok()?, bit.trim().parse().ok()?)));
    let (address, number) =
        parts.with_context(|| format!("{text:?} is not an \"address.bit\" such as \"09.1\""))?;
    Ok(chip.bit(address, number)?)
}

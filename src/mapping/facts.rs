//! What `map` has learnt about a panel, and what follows from it.

use std::fmt;

use anyhow::{bail, ensure};
use segctl_protocol::{Bit, Digit, Key, Segment};

use crate::board::{Panel, check_name};
use crate::text::fold_all;

pub const MOST_DIGITS: u8 = 32;

/// What one bit lights.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lit {
    /// Digits count from 1 on the left.
    Segment(u8, Segment),
    Icon(String),
    Nothing,
}

impl Lit {
    /// `2a`, `2dp`, `2.`, `2:`, `nothing`, an icon's name, or `icon NAME` for a name that looks like one of those.
    pub fn parse(answer: &str) -> anyhow::Result<Self> {
        if let Some(name) = answer.strip_prefix("icon ") {
            return Ok(Self::Icon(name.trim().to_owned()));
        }
        let plain = fold_all(answer).to_lowercase();
        let (number, rest) = plain.split_at(plain.find(|c: char| !c.is_ascii_digit()).unwrap_or(plain.len()));
        let segment = match rest.trim() {
            "." => Some(Segment::Dot),
            ":" => Some(Segment::Colon),
            name => Segment::find(name),
        };
        match (number.parse::<u8>(), segment) {
            (Ok(digit @ 1..=MOST_DIGITS), Some(segment)) => Ok(Self::Segment(digit, segment)),
            _ if !number.is_empty() => {
                bail!("give a digit, counted from 1 on the left, and a segment a to g or dp, as in 2a")
            }
            (_, Some(Segment::Colon)) => Ok(Self::Icon(Segment::Colon.name().to_owned())),
            (_, Some(_)) => bail!("say which digit too, as in 1{rest}"),
            _ if ["nothing", "none", "no", "n", "-"].contains(&plain.as_str()) => Ok(Self::Nothing),
            _ if ["", "y", "yes"].contains(&plain.as_str()) => {
                bail!("say what is lit: 2a, colon, an icon's name, or nothing")
            }
            _ => Ok(Self::Icon(answer.to_owned())),
        }
    }
}

impl fmt::Display for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Segment(digit, segment) => write!(f, "{digit}{segment}"),
            Self::Icon(name) => write!(f, "icon {name}"),
            Self::Nothing => f.write_str("nothing"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub bit: Bit,
    pub lit: Lit,
    /// Taken from a pattern, and not yet checked against the panel.
    pub guessed: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mapping {
    /// In the order they were learnt.
    pub facts: Vec<Fact>,
    pub keys: Vec<(String, Key)>,
}

impl Mapping {
    pub fn knows(&self, bit: Bit) -> bool {
        self.facts.iter().any(|fact| fact.bit == bit)
    }

    /// Fails if another bit is already said to light the same thing.
    pub fn learn(&mut self, bit: Bit, lit: Lit, guessed: bool) -> anyhow::Result<()> {
        ensure!(!self.knows(bit), "{bit} has an answer already");
        if let Lit::Icon(name) = &lit {
            check_name(name, self.panel().icons.iter().map(|(name, _)| name))?;
        }
        if let Some(other) = self.facts.iter().find(|fact| fact.lit == lit && lit != Lit::Nothing) {
            bail!("{lit} is already on {}; answer again, or `back` to correct that one", other.bit);
        }
        self.facts.push(Fact { bit, lit, guessed });
        Ok(())
    }

    pub fn learn_key(&mut self, name: &str, key: Key) -> anyhow::Result<()> {
        check_name(name, self.keys.iter().map(|(name, _)| name))?;
        if let Some((other, _)) = self.keys.iter().find(|(_, other)| *other == key) {
            bail!("that was {key}, which is already `{other}`");
        }
        self.keys.push((name.to_owned(), key));
        Ok(())
    }

    /// The segments known so far: digit, segment and bit.
    pub fn segments(&self) -> impl Iterator<Item = (u8, Segment, Bit)> + '_ {
        self.facts.iter().filter_map(|fact| match fact.lit {
            Lit::Segment(digit, segment) => Some((digit, segment, fact.bit)),
            _ => None,
        })
    }

    /// A digit of which nothing is known keeps its place, with no segments.
    pub fn digits(&self) -> Vec<Digit> {
        let mut digits =
            vec![Digit::default(); self.segments().map(|(digit, ..)| digit.into()).max().unwrap_or(0)];
        self.segments()
            .for_each(|(digit, segment, bit)| digits[usize::from(digit) - 1].connect(segment, bit));
        digits
    }

    pub fn panel(&self) -> Panel {
        let icon =
            |fact: &Fact| if let Lit::Icon(name) = &fact.lit { Some((name.clone(), fact.bit)) } else { None };
        Panel {
            listed_digits: Some(self.digits()),
            icons: self.facts.iter().filter_map(icon).collect(),
            keys: self.keys.clone(),
            backlights: Vec::new(),
        }
    }
}

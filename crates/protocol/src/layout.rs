//! Where a panel's segments are in RAM, and how text is placed on them.

use core::fmt;

use crate::{Bit, Chip, Error, Glyph, Picture, Segment, Settings};

/// What one digit shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// Segments a to g.
    pub glyph: Glyph,
    /// The decimal point.
    pub dot: bool,
    /// The colon.
    pub colon: bool,
}

impl Cell {
    /// Whether `segment` is lit.
    pub fn has(&self, segment: Segment) -> bool {
        match segment {
            Segment::Dot => self.dot,
            Segment::Colon => self.colon,
            stroke => self.glyph.0 >> stroke as u8 & 1 == 1,
        }
    }
}

impl fmt::Display for Cell {
    /// The character, or `?` for a shape that is none, then any dot and colon.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (dot, colon) = (if self.dot { "." } else { "" }, if self.colon { ":" } else { "" });
        write!(f, "{}{dot}{colon}", self.glyph.character().unwrap_or('?'))
    }
}

/// The RAM bit behind each segment of one digit. The default has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digit([Option<Bit>; Segment::COUNT]);

impl Digit {
    /// The bit that lights `segment`.
    pub fn bit(&self, segment: Segment) -> Option<Bit> {
        self.0[segment as usize]
    }

    /// Says that `bit` lights `segment`.
    pub fn connect(&mut self, segment: Segment, bit: Bit) {
        self.0[segment as usize] = Some(bit);
    }

    /// The segments that are wired, with their bits.
    pub fn segments(&self) -> impl Iterator<Item = (Segment, Bit)> + '_ {
        Segment::all().iter().filter_map(|segment| Some((*segment, self.bit(*segment)?)))
    }

    /// What this digit shows in `picture`.
    pub fn read(&self, picture: &Picture) -> Cell {
        let lit = self.segments().filter(|(_, bit)| picture.get(*bit));
        let bits: u16 = lit.map(|(segment, _)| 1 << segment as u8).sum();
        let has = |segment: Segment| bits >> segment as u8 & 1 == 1;
        Cell { glyph: Glyph((bits & 0x7F) as u8), dot: has(Segment::Dot), colon: has(Segment::Colon) }
    }

    /// Lights the segments of `cell`. Returns false if one of them is not wired; the others are still lit.
    /// A digit without a colon uses its dot, which is where clock panels wire theirs.
    pub fn draw(&self, cell: Cell, picture: &mut Picture) -> bool {
        let mut complete = true;
        for &segment in Segment::all().iter().filter(|segment| cell.has(**segment)) {
            let stand_in = self.bit(Segment::Dot).filter(|_| segment == Segment::Colon);
            match self.bit(segment).or(stand_in) {
                Some(bit) => picture.set(bit, true),
                None => complete = false,
            }
        }
        complete
    }
}

impl Chip {
    /// The digits of a conventionally wired LED panel: one to a grid, a to g and the dot in bits 0 to 7.
    /// LCD glass follows no convention, so an LCD chip gives none.
    pub fn standard_digits(&self, settings: &Settings) -> impl Iterator<Item = Digit> + '_ {
        let settings = settings.or(self.defaults());
        let digits = self.digit_addresses().map(move |address| {
            let bit = |number: usize| self.bit(address, number as u8).ok();
            Digit(core::array::from_fn(|number| bit(number).filter(|bit| self.drives(*bit, &settings))))
        });
        digits.filter(|digit| *digit != Digit::default())
    }
}

/// Where text that is shorter than the panel goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Align {
    /// From the first digit.
    Left,
    /// Up to the last digit.
    Right,
    /// In the middle, or one to the left of it.
    Centre,
}

/// A string that seven segments can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<'a>(&'a str);

impl<'a> Text<'a> {
    /// Fails on the first character that has no shape.
    pub fn new(text: &'a str) -> Result<Self, Error> {
        match text.chars().find(|character| !is_mark(*character) && Glyph::of(*character).is_none()) {
            Some(character) => Err(Error::Unshowable(character)),
            None => Ok(Self(text)),
        }
    }

    /// One cell for each digit needed. A dot or colon joins the character before it.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<'a> {
        let mut rest = self.0.chars().peekable();
        core::iter::from_fn(move || {
            rest.peek()?;
            let glyph = rest.next_if(|next| !is_mark(*next)).and_then(Glyph::of).unwrap_or_default();
            let mark = rest.next_if(|next| is_mark(*next));
            Some(Cell { glyph, dot: matches!(mark, Some('.' | ',')), colon: mark == Some(':') })
        })
    }

    /// Right for a number or a time, left for anything else.
    pub fn natural_align(&self) -> Align {
        let unsigned = self.0.trim().trim_start_matches(['-', '−']);
        let numeric = unsigned.chars().all(|character| character.is_ascii_digit() || is_mark(character));
        if numeric && unsigned.contains(|character: char| character.is_ascii_digit()) {
            Align::Right
        } else {
            Align::Left
        }
    }

    /// The picture that shows this text on `digits`, which run from left to right.
    pub fn render(&self, digits: &[Digit], align: Align) -> Result<Picture, Error> {
        let (needed, available) = (self.cells().count(), digits.len());
        let spare = available.checked_sub(needed).ok_or(Error::TooLong { needed, available })?;
        let start = match align {
            Align::Left => 0,
            Align::Right => spare,
            Align::Centre => spare / 2,
        };
        let mut picture = Picture::default();
        for (digit, cell) in (start..).zip(self.cells()) {
            if !digits[digit].draw(cell, &mut picture) {
                let strokes_fit =
                    digits[digit].draw(Cell { glyph: cell.glyph, ..Cell::default() }, &mut picture);
                let mark = if cell.dot { '.' } else { ':' };
                let character = if strokes_fit { mark } else { cell.glyph.character().unwrap_or('?') };
                return Err(Error::MissingSegment { digit, character });
            }
        }
        Ok(picture)
    }
}

fn is_mark(character: char) -> bool {
    matches!(character, '.' | ',' | ':')
}

//! The `[display]` and `[icons]` tables: which bit lights what, each bit at most once.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Context, bail, ensure};
use segctl_protocol::{Bit, Chip, Digit, Segment, Settings};
use toml_edit::{TableLike, Value};

use super::source::{Entry, Source, entries, scalar};
use super::{check_name, parse_bit};
use crate::text::{fold_all, parse_byte, parse_flag, suggest};

type Span = Option<Range<usize>>;

/// Which segment each bit lights, or each address if the panel is transposed.
struct Order {
    segments: Vec<Option<Segment>>,
    transposed: bool,
    /// The file does not give it, so a dot whose pin has another job is left out and not refused.
    assumed: bool,
}

/// The bits that have been given to something.
pub struct Claims<'a> {
    source: Source<'a>,
    chip: &'static Chip,
    settings: Settings,
    owners: BTreeMap<Bit, (String, Span)>,
}

impl<'a> Claims<'a> {
    pub fn new(source: Source<'a>, chip: &'static Chip, settings: Settings) -> Self {
        Self { source, chip, settings, owners: BTreeMap::new() }
    }

    pub fn display(&mut self, entry: &Entry<'_>) -> anyhow::Result<Vec<Digit>> {
        let source = self.source;
        let [segments, digits, transposed] =
            source.fields(source.table(entry)?, ["segments", "digits", "transposed"])?;
        let transposed =
            transposed.map(|entry| source.value(&entry, parse_flag)).transpose()?.unwrap_or(false);
        let places = if transposed { self.chip.addresses().len() } else { 8 };
        let order = Order {
            assumed: segments.is_none(),
            segments: match segments {
                Some(entry) => source.at(&entry.span, parse_order(&entry, places))?,
                None => Segment::all().iter().copied().take(places.min(8)).map(Some).collect(),
            },
            transposed,
        };
        let Some(digits) = digits else {
            return Err(source.error(&entry.span, "[display] needs `digits`, as in digits = [0x00, 0x01]"));
        };
        if let Some(tables) = digits.item.as_array_of_tables() {
            return tables.iter().zip(1..).map(|(table, number)| self.spelt_digit(table, number)).collect();
        }
        let list = digits.item.as_array().filter(|list| list.len() <= self.chip.bits().count());
        let list = list
            .ok_or_else(|| source.error(&digits.span, "`digits` must list the digits, as in [0x00, 0x01]"))?;
        let digit = |(value, number): (&Value, usize)| match value {
            Value::InlineTable(table) => self.spelt_digit(table, number),
            value => source.at(&value.span(), self.regular_digit(value, number, &order)),
        };
        list.iter().zip(1..).map(digit).collect()
    }

    pub fn icons(&mut self, entry: &Entry<'_>) -> anyhow::Result<Vec<(String, Bit)>> {
        let (source, mut icons) = (self.source, Vec::<(String, Bit)>::new());
        for entry in entries(source.table(entry)?) {
            let bit = source.value(&entry, |place| {
                check_name(entry.name, icons.iter().map(|(name, _)| name))?;
                self.claim(
                    parse_bit(self.chip, place)?,
                    format!("the icon `{}`", entry.name),
                    entry.span.clone(),
                )
            })?;
            icons.push((entry.name.to_owned(), bit));
        }
        Ok(icons)
    }

    fn regular_digit(&mut self, value: &Value, number: usize, order: &Order) -> anyhow::Result<Digit> {
        let place = match value.as_integer() {
            Some(place) => {
                u8::try_from(place).ok().with_context(|| format!("{place} is no address or bit number"))?
            }
            None => parse_byte(&scalar(value)?)?,
        };
        let mut digit = Digit::default();
        for (index, segment) in (0..).zip(&order.segments) {
            let Some(segment) = *segment else { continue };
            let bit =
                if order.transposed { self.chip.bit(index, place) } else { self.chip.bit(place, index) }?;
            if !(order.assumed
                && segment == Segment::Dot
                && self.chip.reassigned(bit, &self.settings).is_some())
            {
                digit.connect(segment, self.claim(bit, owner(number, segment), value.span())?);
            }
        }
        Ok(digit)
    }

    fn spelt_digit(&mut self, table: &dyn TableLike, number: usize) -> anyhow::Result<Digit> {
        let (source, mut digit) = (self.source, Digit::default());
        for entry in entries(table) {
            source.value(&entry, |place| {
                let segment = parse_segment(entry.name)?;
                ensure!(digit.bit(segment).is_none(), "segment {segment} is given twice");
                digit.connect(
                    segment,
                    self.claim(parse_bit(self.chip, place)?, owner(number, segment), entry.span.clone())?,
                );
                Ok(())
            })?;
        }
        Ok(digit)
    }

    fn claim(&mut self, bit: Bit, owner: String, span: Span) -> anyhow::Result<Bit> {
        let chip = self.chip;
        ensure!(
            chip.wire(bit).is_some(),
            "{owner} is on {bit}, which has no pin; `segctl chips {chip}` shows those that do"
        );
        if let Some((pin, role)) = chip.reassigned(bit, &self.settings) {
            bail!(
                "{owner} is on {bit}, but the settings turn its pin {pin} into {role}; move it or change [settings]"
            );
        }
        if let Some((other, span)) = self.owners.get(&bit) {
            bail!(
                "{owner} is on {bit}, and so is {other} on line {}; give each its own bit",
                self.source.line_of(span)
            );
        }
        self.owners.insert(bit, (owner, span));
        Ok(bit)
    }
}

fn owner(digit: usize, segment: Segment) -> String {
    format!("segment {segment} of digit {digit}")
}

fn parse_segment(name: &str) -> anyhow::Result<Segment> {
    Segment::find(name).with_context(|| {
        format!("no segment is called `{name}`{}", suggest(name, Segment::all().iter().map(|s| s.name())))
    })
}

fn parse_order(entry: &Entry<'_>, places: usize) -> anyhow::Result<Vec<Option<Segment>>> {
    let text = match entry.item.as_value().context("`segments` takes a value, not a table")? {
        Value::Array(names) => names.iter().map(scalar).collect::<anyhow::Result<Vec<_>>>()?.join(" "),
        value => scalar(value)?,
    };
    let mut order = Vec::new();
    for name in
        fold_all(&text).split(|c: char| c.is_whitespace() || ",;".contains(c)).filter(|name| !name.is_empty())
    {
        let segment = (name != "-").then(|| parse_segment(name)).transpose()?;
        ensure!(segment.is_none() || !order.contains(&segment), "segment {name} is given twice");
        order.push(segment);
    }
    ensure!(
        (1..=places).contains(&order.len()),
        "`segments` lists {} places; give 1 to {places}, with `-` for an unused one",
        order.len()
    );
    Ok(order)
}

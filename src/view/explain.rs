//! One frame in words, for `--explain` and `decode`.

use std::collections::BTreeSet;
use std::fmt::Write;

use segctl_protocol::{
    Addressing, Bit, Digit, Meaning, Picture, PinName, PwmChannel, Row, Settings, State, Switches, Target,
};

use crate::board::{Panel, settings};
use crate::text::counted;

/// More groups of pins than this would bury the line.
const MOST_GROUPS: usize = 10;

pub struct Explainer {
    panel: Panel,
    /// The digits under the settings last seen, which seldom change.
    digits: Option<(Settings, Vec<Digit>)>,
}

impl Explainer {
    pub fn new(panel: &Panel) -> Self {
        Self { panel: panel.clone(), digits: None }
    }

    /// `state` has already received the frame, which starts with `first`. An empty reply is one that was not seen.
    pub fn explain(&mut self, first: u8, meaning: Meaning<'_>, state: &State) -> String {
        let chip = state.chip();
        let mut text = match meaning {
            Meaning::Mode(settings) => mode(state, &settings),
            Meaning::Control(settings) => settings::describe(&settings),
            Meaning::Select(target, addressing) => {
                let stepping =
                    if addressing == Addressing::Fixed { "fixed address" } else { "address increments" };
                format!("write {} next, {stepping}", if target == Target::Pwm { "PWM" } else { "RAM" })
            }
            Meaning::Write { target, addressing, address, data, .. } => {
                self.write(state, target, addressing, address, data)
            }
            Meaning::ReadKeys([]) => "read keys".to_owned(),
            Meaning::ReadKeys(reply) => format!("read keys: {}", self.keys(state, reply)),
            Meaning::ReadSwitches([]) => "read SW inputs".to_owned(),
            Meaning::ReadSwitches([reply, ..]) => {
                format!(
                    "read SW inputs: {}",
                    Switches::decode(*reply).map_or("no valid reply".to_owned(), |read| read.to_string())
                )
            }
            _ => "no effect".to_owned(),
        };
        if let Some(address) = chip.i2c_address(first) {
            let _ = write!(text, " (I2C address {address:02X})");
        }
        text
    }

    fn keys(&self, state: &State, reply: &[u8]) -> String {
        let names = |keys| self.panel.key_names(state.chip(), keys).join(", ");
        match state.chip().keys().and_then(|matrix| matrix.decode(reply)) {
            None => "no valid reply".to_owned(),
            Some(read) if !read.down.is_empty() => format!("{} down", names(read.down)),
            Some(read) if read.latched.is_empty() || read.power_on_code => "none down".to_owned(),
            Some(read) => format!("none down, {} was last", names(read.latched)),
        }
    }

    fn write(
        &mut self,
        state: &State,
        target: Target,
        addressing: Addressing,
        address: u8,
        data: &[u8],
    ) -> String {
        let chip = state.chip();
        let count = if addressing == Addressing::Fixed { data.len().min(1) } else { data.len() };
        let places: Vec<u8> =
            chip.places(target, addressing, address).take(count.min(chip.addresses().len())).collect();
        match target {
            _ if data.is_empty() => format!("address {address:02X}, with no data"),
            Target::Pwm => {
                let level = |channel: &u8| {
                    let level = state.pwm(PwmChannel::new((*channel).into()).ok()?)?;
                    Some(format!("PWM{channel} = {level} ({}% high)", level.percent()))
                };
                places.iter().filter_map(level).collect::<Vec<String>>().join(", ")
            }
            Target::Ram if places.is_empty() => format!("RAM {address:02X}, which does not exist"),
            Target::Ram => {
                let span = |run: &[u8]| match run {
                    [first, .., last] => format!("{first:02X}-{last:02X}"),
                    _ => format!("{:02X}", run[0]),
                };
                let spans: Vec<String> = places.chunk_by(|a, b| a < b).map(span).collect();
                format!("RAM {}: {}", spans.join(","), self.lights(state, &places))
            }
            _ => format!("address {address:02X} and data, which is lost because a read command is in force"),
        }
    }

    /// What the bits just written light: digits and icons by name, anything else by its pins.
    fn lights(&mut self, state: &State, addresses: &[u8]) -> String {
        let written = |bit: Bit| addresses.contains(&bit.address());
        let (chip, settings, picture) = (state.chip(), state.settings(), state.picture());
        self.digits.take_if(|(known, _)| *known != settings);
        let (_, digits) = self.digits.get_or_insert_with(|| (settings, self.panel.digits(chip, &settings)));

        let (mut parts, mut explained) = (Vec::new(), Picture::default());
        let touched = |digit: &Digit| digit.segments().any(|(_, bit)| written(bit));
        let panel = &self.panel;
        for digit in
            digits.iter().filter(|digit| touched(digit) && panel.font().read(digit, &picture).0.is_some())
        {
            for (_, bit) in digit.segments() {
                explained.set(bit, true);
            }
        }
        for field in &panel.fields {
            if field.pick(digits).iter().any(touched) || field.signs.iter().any(|(_, bit)| written(*bit)) {
                parts.push(format!("{}=\"{}\"", field.name, panel.value(field, digits, &picture)));
                for (_, bit) in &field.signs {
                    explained.set(*bit, true);
                }
            }
        }
        let is_loose = |index: &usize| {
            touched(&digits[*index]) && panel.fields.iter().all(|field| !field.digits.contains(index))
        };
        if let (Some(first), Some(last)) =
            ((0..digits.len()).find(is_loose), (0..digits.len()).rfind(is_loose))
        {
            let shown = Row::new(&digits[first..=last], panel.font()).read(&picture).to_string();
            let place = if first == last {
                format!("digit {}", first + 1)
            } else {
                format!("digits {}-{}", first + 1, last + 1)
            };
            parts.push(if shown.trim().is_empty() {
                format!("{place} blank")
            } else {
                format!("{place} \"{shown}\"")
            });
        }
        for gauge in panel.gauges.iter().filter(|gauge| gauge.bars.iter().copied().any(written)) {
            parts.push(format!("{}={}", gauge.name, gauge.read(&picture)));
            for bar in &gauge.bars {
                explained.set(*bar, true);
            }
        }
        let is_sign =
            |bit: Bit| panel.fields.iter().any(|field| field.signs.iter().any(|(_, sign)| *sign == bit));
        for (name, bit) in
            panel.icons.iter().filter(|(_, bit)| written(*bit) && picture.get(*bit) && !is_sign(*bit))
        {
            explained.set(*bit, true);
            parts.push(format!("icon {name}"));
        }
        let others = chip.bits().filter(|bit| picture.get(*bit) && !explained.get(*bit) && written(*bit));
        let (driven, lost): (Vec<Bit>, Vec<Bit>) = others.partition(|bit| chip.drives(*bit, &settings));
        if !driven.is_empty() {
            parts.push(format!("lights {}", pins(state, &driven)));
        }
        if !lost.is_empty() {
            parts.push(format!("{} set with no segment pin", counted(lost.len(), "bit")));
        }
        if parts.is_empty() { "all dark".to_owned() } else { parts.join("; ") }
    }
}

fn mode(state: &State, settings: &Settings) -> String {
    let chip = state.chip();
    let moved: BTreeSet<(PinName, PinName)> =
        chip.bits().filter_map(|bit| chip.reassigned(bit, settings)).collect();
    let moved: Vec<String> = moved.iter().map(|(pin, role)| format!("{pin}={role}")).collect();
    let pins = if moved.is_empty() { "every shared pin is a segment".to_owned() } else { moved.join(" ") };
    let remark = if state.selects_unbonded_switches() { "; its SW bits select no bonded SW pin" } else { "" };
    format!("mode: {}; {pins}{remark}", settings::describe(settings))
}

/// Such as `SEG4 x COM0,COM1; SEG5 x COM3`: neighbouring bits that share a pin make one group.
fn pins(state: &State, bits: &[Bit]) -> String {
    let chip = state.chip();
    let wires: Vec<_> = bits.iter().filter_map(|bit| chip.wire(*bit)).collect();
    let mut first_two = chip.bits().filter_map(|bit| chip.wire(bit));
    let by_segment = first_two.next().map(|wire| wire.segment) == first_two.next().map(|wire| wire.segment);
    let split = |wire: &segctl_protocol::Wire| {
        if by_segment { (wire.segment, wire.common) } else { (wire.common, wire.segment) }
    };
    let groups: Vec<_> = wires.chunk_by(|a, b| split(a).0 == split(b).0).collect();
    let mut text = String::new();
    for group in groups.iter().take(MOST_GROUPS) {
        let _ = write!(text, "{}{} x ", if text.is_empty() { "" } else { "; " }, split(&group[0]).0);
        for (n, wire) in group.iter().enumerate() {
            let _ = write!(text, "{}{}", if n == 0 { "" } else { "," }, split(wire).1);
        }
    }
    if groups.len() > MOST_GROUPS {
        let _ = write!(text, "; and {} more pins", groups.len() - MOST_GROUPS);
    }
    text
}

//! One frame in words, for `--explain` and `decode`.

use std::collections::BTreeSet;
use std::fmt::Write;

use segctl_protocol::{
    Addressing, Bit, Chip, Digit, Meaning, Picture, PinName, PwmChannel, Row, Settings, State, Target,
};

use crate::board::{Panel, settings};
use crate::text::counted;

/// More groups of pins than this would bury the line.
const MOST_GROUPS: usize = 10;

pub struct Explainer {
    panel: Panel,
    wiring: Option<Wiring>,
}

/// What the bits light under the settings last seen, which seldom change. A long capture looks here for every frame.
struct Wiring {
    settings: Settings,
    digits: Vec<Digit>,
    /// For each digit, its addresses as a bit each.
    addresses: Vec<u64>,
    /// By [`index`], the pin that a bit shares with its neighbours and its other pin, if it drives a segment.
    pins: Vec<Option<(String, String)>>,
}

fn index(bit: Bit) -> usize {
    8 * usize::from(bit.address()) + usize::from(bit.number())
}

impl Wiring {
    fn new(chip: &Chip, panel: &Panel, settings: Settings) -> Self {
        let digits = panel.digits(chip, &settings);
        let addresses = |digit: &Digit| digit.segments().fold(0, |all, (_, bit)| all | 1 << bit.address());
        let mut first_two = chip.bits().filter_map(|bit| Some(chip.wire(bit)?.segment));
        let by_segment = first_two.next() == first_two.next();
        let mut pins = vec![None; 8 * chip.addresses().len()];
        for bit in chip.bits().filter(|bit| chip.drives(*bit, &settings)) {
            pins[index(bit)] = chip.wire(bit).map(|wire| {
                let (segment, common) = (wire.segment.to_string(), wire.common.to_string());
                if by_segment { (segment, common) } else { (common, segment) }
            });
        }
        Self { settings, addresses: digits.iter().map(addresses).collect(), digits, pins }
    }
}

impl Explainer {
    pub fn new(panel: &Panel) -> Self {
        Self { panel: panel.clone(), wiring: None }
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
                    chip.switches()
                        .as_in(*reply)
                        .map_or("no valid reply".to_owned(), |read| read.to_string())
                )
            }
            Meaning::Leds(lit) => format!("LED port: {} lit", super::state::lit_leds(lit)),
            Meaning::Commands(codes) => {
                let name =
                    |code: &u8| format!("{} ({code:02X})", chip.command_name(*code).unwrap_or("no effect"));
                codes.iter().map(name).collect::<Vec<_>>().join("; ")
            }
            Meaning::ReadRam(address) => format!("read RAM from {address:02X}, on the RD line"),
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
        let places = addresses.iter().fold(0_u64, |all, address| all | 1 << address);
        let written = |bit: Bit| places >> bit.address() & 1 == 1;
        let (chip, settings, picture, panel) = (state.chip(), state.settings(), state.picture(), &self.panel);
        self.wiring.take_if(|wiring| wiring.settings != settings);
        let wiring = &*self.wiring.get_or_insert_with(|| Wiring::new(chip, panel, settings));
        let digits = &wiring.digits;

        let (mut parts, mut explained) = (Vec::new(), Picture::default());
        let touched = |index: &usize| wiring.addresses.get(*index).is_some_and(|own| own & places != 0);
        for digit in (0..digits.len()).filter(touched).map(|index| &digits[index]) {
            if panel.font().read(digit, &picture).0.is_some() {
                digit.segments().for_each(|(_, bit)| explained.set(bit, true));
            }
        }
        for field in &panel.fields {
            if field.digits.iter().any(touched) || field.signs.iter().any(|(_, bit)| written(*bit)) {
                parts.push(format!("{}=\"{}\"", field.name, panel.value(field, digits, &picture)));
                for (_, bit) in &field.signs {
                    explained.set(*bit, true);
                }
            }
        }
        let is_loose =
            |index: &usize| touched(index) && panel.fields.iter().all(|field| !field.digits.contains(index));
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
        for (name, bit) in
            panel.icons.iter().filter(|(_, bit)| written(*bit) && picture.get(*bit) && !panel.is_sign(*bit))
        {
            explained.set(*bit, true);
            parts.push(format!("icon {name}"));
        }
        let (mut driven, mut lost) = (Vec::with_capacity(8 * addresses.len()), 0);
        for address in chip.addresses().filter(|address| places >> address & 1 == 1) {
            let mut others = picture.byte(address) & !explained.byte(address);
            while others != 0 {
                match &wiring.pins[8 * usize::from(address) + others.trailing_zeros() as usize] {
                    Some(pins) => driven.push(pins),
                    None => lost += 1,
                }
                others &= others - 1;
            }
        }
        if !driven.is_empty() {
            parts.push(lit_pins(&driven));
        }
        if lost > 0 {
            parts.push(format!("{} set with no segment pin", counted(lost, "bit")));
        }
        if parts.is_empty() { "all dark".to_owned() } else { parts.join("; ") }
    }
}

fn mode(state: &State, settings: &Settings) -> String {
    let chip = state.chip();
    let moved: BTreeSet<(PinName, PinName)> =
        chip.bits().filter_map(|bit| chip.reassigned(bit, settings)).collect();
    if *settings == Settings::default() {
        return "mode: what its bits mean on this chip is not known".to_owned();
    }
    let moved: Vec<String> = moved.iter().map(|(pin, role)| format!("{pin}={role}")).collect();
    let pins = if moved.is_empty() { "every shared pin is a segment".to_owned() } else { moved.join(" ") };
    let remark = if state.selects_unbonded_switches() { "; its SW bits select no bonded SW pin" } else { "" };
    format!("mode: {}; {pins}{remark}", settings::describe(settings))
}

/// Such as `lights SEG4 x COM0,COM1; SEG5 x COM3`: neighbouring bits that share a pin make one group.
fn lit_pins(pins: &[&(String, String)]) -> String {
    let (mut text, mut groups) = (String::with_capacity(512), pins.chunk_by(|a, b| a.0 == b.0));
    for (nth, group) in groups.by_ref().take(MOST_GROUPS).enumerate() {
        text.extend([if nth == 0 { "lights " } else { "; " }, &group[0].0, " x ", &group[0].1]);
        for (_, other) in &group[1..] {
            text.push(',');
            text.push_str(other);
        }
    }
    if let more @ 1.. = groups.count() {
        let _ = write!(text, "; and {more} more pins");
    }
    text
}

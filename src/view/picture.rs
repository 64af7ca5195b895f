//! Drawings of a panel, in plain ASCII so that they survive any terminal or log.

use std::collections::BTreeSet;

use segctl_protocol::{Cell, Chip, Digit, Key, KeyMatrix, Picture, PinName, Segment, Settings, Wire};

use crate::board::Panel;
use crate::text::{columns, flow};

const CELL_WIDTH: usize = 4;

/// The panel as it would look: its digits and icons, or a grid of pins where it has no digits.
pub fn panel(chip: &Chip, panel: &Panel, settings: &Settings, picture: &Picture, width: usize) -> String {
    let digits = panel.digits(chip, settings);
    let labelled: BTreeSet<_> = panel.labels(&digits).into_iter().map(|(bit, _)| bit).collect();
    let mut parts = vec![if digits.is_empty() {
        grid(chip, settings, picture, width)
    } else {
        self::digits(&digits, picture, width)
    }];
    if !panel.icons.is_empty() {
        let icon =
            |(name, bit): &(String, _)| format!("[{}] {name}", if picture.get(*bit) { '#' } else { ' ' });
        parts.push(flow(panel.icons.iter().map(icon), width));
    }
    let strays =
        chip.bits().filter(|bit| picture.get(*bit) && chip.drives(*bit, settings) && !labelled.contains(bit));
    let strays: Vec<String> = strays.map(|bit| bit.to_string()).collect();
    if !digits.is_empty() && panel.listed_digits.is_none() && !strays.is_empty() {
        parts.push(flow(["also lit:".to_owned()].into_iter().chain(strays), width));
    }
    parts.join("\n")
}

/// Seven-segment digits in a box, on several rows if `width` is too small for one.
pub fn digits(digits: &[Digit], picture: &Picture, width: usize) -> String {
    let per_row = (width.saturating_sub(3) / CELL_WIDTH).clamp(1, digits.len().max(1));
    // Even rows look more like the panel than one long and one short.
    let per_row = digits.len().div_ceil(digits.len().div_ceil(per_row).max(1)).max(1);
    let inner = per_row * CELL_WIDTH;
    let edge = format!("+{}+", "-".repeat(inner + 1));
    let mut lines = vec![edge.clone()];
    for row in digits.chunks(per_row) {
        for line in 0..3 {
            let strokes: String = row.iter().flat_map(|digit| cell_line(digit.read(picture), line)).collect();
            lines.push(format!("| {strokes:inner$}|"));
        }
    }
    lines.push(edge);
    lines.join("\n")
}

fn cell_line(cell: Cell, line: usize) -> [char; CELL_WIDTH] {
    let mark = |segment: Segment, stroke: char| if cell.has(segment) { stroke } else { ' ' };
    match line {
        0 => [' ', mark(Segment::A, '_'), ' ', ' '],
        1 => [mark(Segment::F, '|'), mark(Segment::G, '_'), mark(Segment::B, '|'), mark(Segment::Colon, ':')],
        _ => [mark(Segment::E, '|'), mark(Segment::D, '_'), mark(Segment::C, '|'), mark(Segment::Dot, '.')],
    }
}

/// Segment pins across, common pins down: `#` is lit, `.` is dark and `-` is a pin with another job.
fn grid(chip: &Chip, settings: &Settings, picture: &Picture, width: usize) -> String {
    let wires: Vec<_> = chip.bits().filter_map(|bit| Some((chip.wire(bit)?, bit))).collect();
    let pins = |pin: fn(&Wire) -> PinName| wires.iter().map(|(wire, _)| pin(wire)).collect::<BTreeSet<_>>();
    let (segments, commons): (Vec<PinName>, _) =
        (pins(|wire| wire.segment).into_iter().collect(), pins(|wire| wire.common));
    let mark = |segment: PinName, common: PinName| match wires
        .iter()
        .find(|(wire, _)| (wire.segment, wire.common) == (segment, common))
    {
        Some((_, bit)) if chip.drives(*bit, settings) => {
            if picture.get(*bit) {
                "#"
            } else {
                "."
            }
        }
        _ => "-",
    };
    let mut lines = Vec::new();
    for part in segments.chunks((width.saturating_sub(6) / 3).max(1)) {
        let number = |pin: &PinName| format!("{:>3}", pin.to_string().trim_start_matches("SEG"));
        lines.push(format!("{:6}{}", "SEG", part.iter().map(number).collect::<String>()));
        for common in &commons {
            let marks: String =
                part.iter().map(|segment| format!("{:>3}", mark(*segment, *common))).collect();
            lines.push(format!("{:6}{marks}", common.to_string()));
        }
    }
    lines.join("\n")
}

/// A key matrix with scan lines down and inputs across.
pub fn matrix(matrix: &KeyMatrix, cell: impl Fn(Key) -> String) -> String {
    let keys: Vec<Key> = matrix.keys().collect();
    let lines: Vec<&[Key]> = keys.chunk_by(|a, b| a.line() == b.line()).collect();
    let heading = lines.iter().take(1).map(|line| {
        [String::new()].into_iter().chain(line.iter().map(|key| key.input().to_string())).collect()
    });
    let rows = lines.iter().map(|line| {
        [line[0].line().to_string()].into_iter().chain(line.iter().map(|key| cell(*key))).collect()
    });
    columns(&heading.chain(rows).collect::<Vec<Vec<String>>>())
}

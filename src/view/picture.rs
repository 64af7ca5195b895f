//! Drawings of a panel, in plain ASCII so that they survive any terminal or log.

use std::collections::BTreeSet;

use segctl_protocol::Segment::*;
use segctl_protocol::{Chip, Digit, Key, KeyMatrix, Picture, PinName, Segment, Settings, Strokes, Wire};

use crate::board::Panel;
use crate::text::{columns, flow};

/// One character of a drawn digit: a segment, and what is there while it is lit.
type Spot = (Segment, char);

const GAP: Spot = (A, ' ');
#[rustfmt::skip]
const SEVEN: [&[Spot]; 3] = [
    &[GAP,      (A, '_'), GAP,      GAP],
    &[(F, '|'), (G, '_'), (B, '|'), (Colon, ':')],
    &[(E, '|'), (D, '_'), (C, '|'), (Dot, '.')],
];
#[rustfmt::skip]
const SIXTEEN: [&[Spot]; 5] = [
    &[GAP,      (A1, '-'), GAP,      (A2, '-'), GAP,      GAP,          GAP],
    &[(F, '|'), (H, '\\'), (J, '|'), (K, '/'),  (B, '|'), GAP,          GAP],
    &[GAP,      (G1, '-'), GAP,      (G2, '-'), GAP,      (Colon, ':'), GAP],
    &[(E, '|'), (L, '/'),  (M, '|'), (N, '\\'), (C, '|'), GAP,          GAP],
    &[GAP,      (D1, '-'), GAP,      (D2, '-'), GAP,      (Dot, '.'),   GAP],
];

/// The panel as it would look: its digits and icons, or a grid of pins where it has no digits.
pub fn panel(chip: &Chip, panel: &Panel, settings: &Settings, picture: &Picture, width: usize) -> String {
    let digits = panel.digits(chip, settings);
    let labelled: BTreeSet<_> = panel.labels(&digits).into_iter().map(|(bit, _)| bit).collect();
    let mut parts = Vec::new();
    for field in &panel.fields {
        let value = panel.value(field, &digits, picture);
        parts.push(format!(
            "{} \"{value}\"\n{}",
            field.name,
            self::digits(&field.pick(&digits), picture, width)
        ));
    }
    let is_loose = |index: &usize| panel.fields.iter().all(|field| !field.digits.contains(index));
    let loose: Vec<Digit> = (0..digits.len()).filter(is_loose).map(|index| digits[index]).collect();
    if digits.is_empty() {
        parts.push(grid(chip, settings, picture, width));
    } else if !loose.is_empty() {
        parts.push(self::digits(&loose, picture, width));
    }
    if !panel.gauges.is_empty() {
        let gauges =
            panel.gauges.iter().map(|gauge| format!("[{}] {}", gauge.read(picture).pattern(), gauge.name));
        parts.push(flow(gauges, width));
    }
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

/// Digits in a box, on several rows if `width` is too small for one.
pub fn digits(digits: &[Digit], picture: &Picture, width: usize) -> String {
    let face: &[&[Spot]] = if digits.iter().any(Digit::is_alphanumeric) { &SIXTEEN } else { &SEVEN };
    let cell_width = face[0].len();
    let per_row = (width.saturating_sub(3) / cell_width).clamp(1, digits.len().max(1));
    // Even rows look more like the panel than one long and one short.
    let per_row = digits.len().div_ceil(digits.len().div_ceil(per_row).max(1)).max(1);
    let inner = per_row * cell_width;
    let edge = format!("+{}+", "-".repeat(inner + 1));
    let mut lines = vec![edge.clone()];
    for row in digits.chunks(per_row) {
        for spots in face {
            let mut strokes = String::new();
            for lit in row.iter().map(|digit| digit.lit(picture)) {
                strokes.extend(
                    spots
                        .iter()
                        .map(|&(segment, mark)| if lit.overlaps(Strokes::of(segment)) { mark } else { ' ' }),
                );
            }
            lines.push(format!("| {strokes:inner$}|"));
        }
    }
    lines.push(edge);
    lines.join("\n")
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

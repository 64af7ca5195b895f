//! Telling the text formats apart by their first lines.

use anyhow::{Context, bail};

use super::preamble::Preamble;
use super::{Options, Sink, annotations, channels, csv, hex, table, vcd};
use crate::text::{Lexer, LineReader};

/// How many lines of title may stand above a table's header.
const MOST_TITLE_LINES: usize = 5;

pub fn read(lines: &mut LineReader<'_>, options: &Options, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let mut preamble = Preamble::default();
    // The first line that made no sense, and the last, which may turn out to have been a header.
    let mut doubtful: Option<(anyhow::Error, String, usize)> = None;
    while let Some(line) = lines.next_line()? {
        let line = line.trim().to_owned();
        if preamble.take(&line) {
            continue;
        }
        if vcd::starts(&line) {
            lines.put_back();
            return vcd::read(lines, preamble.sample_rate, options, sink);
        }
        if annotations::starts(&line) {
            lines.put_back();
            return annotations::read(lines, sink);
        }
        let (cells, delimiter) = (csv::header_cells(&line), csv::delimiter(&line));
        let is_row = cells.len() > 1 && cells[1..].iter().all(|cell| matches!(cell.as_str(), "0" | "1"));
        let above = doubtful.as_ref().map(|(_, above, _)| above.as_str());
        let above = above.filter(|above| csv::header_cells(above).len() == cells.len());
        if is_row && (above.is_some() || preamble.channels.len() == cells.len()) && !csv::is_time(&cells[0]) {
            lines.put_back();
            return csv::read(lines, above, delimiter, &preamble, options, sink);
        }
        let as_hex = Lexer::default().line(&line, &mut Vec::new());
        if as_hex.is_err() && table::is_decoded(&cells) {
            return table::read(lines, &line, options, sink);
        }
        let expects_table =
            preamble.sample_rate.is_some() || !preamble.channels.is_empty() || !options.channels.is_empty();
        if cells.len() > 1 && (is_header(&cells, as_hex.is_ok()) || expects_table) {
            return csv::read(lines, Some(&line), delimiter, &preamble, options, sink);
        }
        doubtful = match (doubtful, as_hex) {
            (None, Ok(())) => {
                lines.put_back();
                return hex::read(lines, sink);
            }
            (None, Err(error)) => Some((error.context(format!("line {}", lines.number())), line, 1)),
            (Some((error, _, MOST_TITLE_LINES)), _) => return Err(error).context(NEITHER),
            (Some((error, _, count)), _) => Some((error, line, count + 1)),
        };
    }
    match doubtful {
        Some((error, _, 1)) => Err(error),
        Some((error, ..)) => Err(error).context(NEITHER),
        None => bail!("there is nothing to decode: give hex bytes, or a capture with --file"),
    }
}

const NEITHER: &str = "this is neither hex text nor a VCD, CSV or sigrok capture";

fn is_header(cells: &[String], passes_for_bytes: bool) -> bool {
    if passes_for_bytes {
        return cells.iter().zip(0..).all(|(cell, number)| cell.eq_ignore_ascii_case(&format!("D{number}")));
    }
    let is_code = cells.iter().any(|cell| cell.contains(['{', '=']));
    !is_code
        && (cells.iter().any(|cell| csv::is_time(cell))
            || cells.iter().all(|cell| cell == "logic")
            || channels::names_a_bus(cells))
}

//! Writing bytes to display RAM.

use anyhow::bail;
use segctl_protocol::{Addressing, Command};

use super::Bytes;
use crate::session::{Action, Planner};
use crate::text::parse_data;

const MAX_FILE_BYTES: u64 = 1 << 20;

pub fn write(
    planner: &mut Planner,
    bytes: &Bytes,
    first: u8,
    addressing: Addressing,
) -> anyhow::Result<Action> {
    let chip = planner.chip()?;
    let (data, lookalikes) = bytes.parse(planner, MAX_FILE_BYTES, parse_data)?;
    let command = match (Command::write_ram(chip, first, &data, addressing), lookalikes.first()) {
        (Err(error), Some(lookalike)) => bail!("{error}; {lookalike}"),
        (command, _) => command?,
    };
    for lookalike in lookalikes {
        planner.warn(lookalike.to_string());
    }

    let (known, mut lost) = (planner.known(), Vec::new());
    for (address, byte) in (chip.address(first)?..).zip(&data) {
        let is_lost = |number: u8| chip.bit(address, number).is_ok_and(|bit| !chip.drives(bit, &known));
        if (0..8).any(|number| byte >> number & 1 == 1 && is_lost(number)) {
            lost.push(format!("{address:02X}"));
        }
    }
    if !lost.is_empty() {
        planner.warn(format!(
            "set bits reach no segment pin at address {}; `segctl chips {chip}` has the map",
            lost.join(", ")
        ));
    }
    Ok(planner.write(&command))
}

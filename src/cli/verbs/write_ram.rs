use std::path::PathBuf;

use anyhow::{Context, bail};
use segctl_protocol::{Addressing, Command};

use crate::session::{Action, Planner};
use crate::text::{parse_byte, parse_data};

const MAX_FILE_BYTES: u64 = 1 << 20;

/// Write bytes to display RAM
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  segctl -c tm1723 write-ram --addr 2 3F 06
  segctl -c gs6932 write-ram '{0x3F, 0x06, 0x5B};'
  segctl -c gm1650 write-ram --file picture.txt")]
pub struct WriteRam {
    /// Hex: 3F, 0x3F, 3FH, 3F065B or 3F,06; also 0b00111111, or a C declaration
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    bytes: Vec<String>,

    /// The first address, in hex
    #[arg(short, long, value_name = "HEX", default_value = "0", value_parser = parse_byte)]
    addr: u8,

    /// Send each byte in a frame of its own, in fixed-address mode
    #[arg(long)]
    fixed: bool,

    /// Take the bytes from a text file; - is standard input
    #[arg(short, long)]
    pub file: Option<PathBuf>,
}

impl WriteRam {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        let chip = planner.chip()?;
        let (data, lookalikes) = match &self.file {
            Some(path) => planner
                .read_text(path, MAX_FILE_BYTES)
                .and_then(|(text, name)| parse_data(&text).context(name))?,
            None => parse_data(&self.bytes.join(" "))?,
        };
        let addressing = if self.fixed { Addressing::Fixed } else { Addressing::Increment };
        let command = match (Command::write_ram(chip, self.addr, &data, addressing), lookalikes.first()) {
            (Err(error), Some(lookalike)) => bail!("{error}; {lookalike}"),
            (command, _) => command?,
        };
        for lookalike in lookalikes {
            planner.warn(lookalike.to_string());
        }

        let (start, known) = (chip.address(self.addr)?, planner.known());
        let lost = (start..).zip(&data).filter_map(|(address, byte)| {
            let is_lost = |number: &u8| {
                byte >> number & 1 == 1
                    && chip.bit(address, *number).is_ok_and(|bit| !chip.drives(bit, &known))
            };
            (0..8).any(|number| is_lost(&number)).then(|| format!("{address:02X}"))
        });
        let lost: Vec<String> = lost.collect();
        if !lost.is_empty() {
            planner.warn(format!(
                "set bits reach no segment pin at address {}; `segctl chips {chip}` has the map",
                lost.join(", ")
            ));
        }
        Ok(planner.write(&command))
    }
}

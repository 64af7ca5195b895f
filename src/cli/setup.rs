//! The options as they finally stand: flag, then variable, then board file, then default.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;
use std::{env, io};

use anyhow::{Context, bail, ensure};
use segctl_protocol::{Chip, Settings};

use super::Options;
use crate::board::save::Editor;
use crate::board::{self, Board, Connection, DEFAULT_PATH, Panel, parse_chip, presets};
use crate::bridge::{self, Host, Log, Selector, Wiring};
use crate::bus::Clocking;
use crate::console::Console;
use crate::os::files::{Replacement, unwritable};
use crate::os::ledger::Ledger;
use crate::sim::Store;
use crate::text::{self, suggest};
use crate::view::chips::hertz;

const SLOWEST_HZ: u64 = 1000;
const LONGEST_EDGE_DELAY: Duration = Duration::from_millis(50);
pub const BOARD_ROLE: &str = "the board file";
pub const TRACE_ROLE: &str = "the trace";

/// What a subcommand wants of the board file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    /// A broken file or variable must not get in its way.
    Nothing,
    /// Only how to look for bridges, so a broken file is passed over.
    Search,
    Board,
    /// It writes the file, which therefore need not exist.
    BoardToWrite,
}

#[derive(Clone, Debug)]
pub enum Origin {
    File(PathBuf),
    Preset(&'static str),
    /// Turned off, or there is no `./segctl.toml`.
    Absent,
}

pub struct Setup {
    pub host: Rc<dyn Host>,
    pub console: Rc<Console>,
    pub files: Rc<Ledger>,
    pub log: Log,
    pub chip: Option<&'static Chip>,
    pub connection: Connection,
    /// The part of `connection` that did not come from the board file.
    given: Connection,
    pub board: Board,
    pub origin: Origin,
    pub dry_run: bool,
    pub explain: bool,
    pub trace: Option<PathBuf>,
}

/// The flag's value, or else the variable's. An empty variable counts as unset.
fn or_variable<T>(
    flag: Option<T>,
    name: &str,
    parse: impl FnOnce(&str) -> anyhow::Result<T>,
) -> anyhow::Result<Option<T>> {
    match env::var_os(name) {
        Some(value) if flag.is_none() && !value.is_empty() => {
            parse(&value.to_string_lossy()).map(Some).with_context(|| name.to_owned())
        }
        _ => Ok(flag),
    }
}

/// The file that `--board` stands for, unless it names a preset or none.
fn board_file(named: Option<&Path>) -> Option<&Path> {
    let path = named.unwrap_or(Path::new(DEFAULT_PATH));
    let name = path.to_string_lossy();
    (presets::find(&name).is_none() && !name.eq_ignore_ascii_case("none")).then_some(path)
}

impl Setup {
    pub fn resolve(
        options: Options,
        needs: Needs,
        host: Rc<dyn Host>,
        console: Rc<Console>,
        files: Rc<Ledger>,
    ) -> anyhow::Result<Self> {
        let (mut chip, mut bridge) =
            (options.chip.as_deref().map(parse_chip).transpose(), Ok(options.bridge));
        let (mut named, mut entered) = (None, Ok(()));
        let mut driver = Ok(options.driver);
        if matches!(needs, Needs::Board | Needs::BoardToWrite) {
            chip = chip.and_then(|flag| or_variable(flag, "SEGCTL_CHIP", parse_chip));
            bridge = bridge.and_then(|flag| or_variable(flag, "SEGCTL_BRIDGE", str::parse));
        }
        if needs != Needs::Nothing {
            driver = or_variable(options.driver, "SEGCTL_DRIVER", str::parse);
            named = options
                .board
                .or_else(|| env::var_os("SEGCTL_BOARD").filter(|name| !name.is_empty()).map(PathBuf::from));
            // Before anything can fail, since `run` writes its reports even then.
            if let Some(path) = board_file(named.as_deref()) {
                entered = files.reads(path, BOARD_ROLE);
            }
            if let Ok(Some(Selector::Sim(Some(path)))) = &bridge {
                entered = entered.and(Store::at(path).enter(&files));
            }
        }
        if let Some(path) = &options.trace {
            entered = entered.and(files.writes(path, TRACE_ROLE));
        }
        let (chip, bridge, ()) = (chip?, bridge?, entered?);
        let (board, origin) = match needs {
            Needs::Nothing => (Board::default(), Origin::Absent),
            Needs::Search => {
                let loaded = load_board(named.as_deref(), None, needs, &console);
                let own = loaded.map(|(board, _)| board.connection).unwrap_or_default();
                let connection =
                    Connection { driver: own.driver, usb_id: own.usb_id, ..Connection::default() };
                (Board { connection, ..Board::default() }, Origin::Absent)
            }
            _ => load_board(named.as_deref(), chip, needs, &console)?,
        };
        let log = options.verbose.then(|| {
            let console = console.clone();
            Rc::new(move |line: &str| console.note(line)) as Rc<dyn Fn(&str)>
        });
        let given = Connection {
            bridge,
            driver: driver?,
            usb_id: options.usb_id,
            pins: options.pins.unwrap_or_default(),
            clock: options.clock,
            open_drain: options.open_drain,
            edge_delay: options.edge_delay,
        };
        let setup = Self {
            host,
            console,
            files,
            log,
            chip: chip.or(board.chip),
            connection: given.clone().or(&board.connection),
            given,
            dry_run: options.dry_run,
            explain: options.explain,
            trace: options.trace,
            board,
            origin,
        };
        setup.log(|| format!("board: {}", setup.board_name().as_deref().unwrap_or("none")));
        if let Some(store) = setup.chip.and_then(|chip| setup.store(chip)) {
            store.enter(&setup.files)?;
        }
        setup.check_bus()?;
        Ok(setup)
    }

    fn check_bus(&self) -> anyhow::Result<()> {
        ensure!(
            self.connection.edge_delay.is_none_or(|delay| delay <= LONGEST_EDGE_DELAY),
            "--edge-delay can be 50ms at most"
        );
        let Some(chip) = self.chip else { return Ok(()) };
        let fastest = chip.bus().max_hz().into();
        if let Some(hz) = self.connection.clock.filter(|hz| !(SLOWEST_HZ..=fastest).contains(hz)) {
            bail!(
                "the clock cannot be {}: the {chip} takes {} to {}",
                hertz(hz),
                hertz(SLOWEST_HZ),
                hertz(fastest)
            );
        }
        if let Some(kind) = self.connection.bridge.as_ref().and_then(Selector::kind) {
            bridge::header(kind, &self.wiring(chip))?;
        }
        Ok(())
    }

    pub fn log(&self, line: impl FnOnce() -> String) {
        if let Some(log) = &self.log {
            log(&line());
        }
    }

    pub fn chip(&self) -> anyhow::Result<&'static Chip> {
        self.chip.context("no chip is chosen: give --chip NAME, set SEGCTL_CHIP or use a board file; `segctl chips` lists them")
    }

    pub fn clocking(&self, chip: &Chip) -> Clocking {
        let hz = self.connection.clock.and_then(|hz| hz.try_into().ok()).unwrap_or(chip.bus().default_hz);
        Clocking::new(chip.bus(), hz, self.connection.open_drain.unwrap_or(false))
    }

    pub fn wiring(&self, chip: &Chip) -> Wiring<'_> {
        Wiring {
            pins: &self.connection.pins,
            rest: self.clocking(chip).rest(),
            edge_delay: self.connection.edge_delay,
            log: self.log.clone(),
        }
    }

    /// The simulator's file, if the simulator is the bridge.
    pub fn store(&self, chip: &Chip) -> Option<Store> {
        match &self.connection.bridge {
            Some(Selector::Sim(Some(path))) => Some(Store::at(path)),
            Some(Selector::Sim(None)) => Some(Store::default_for(chip)),
            _ => None,
        }
    }

    pub fn is_simulated(&self) -> bool {
        matches!(self.connection.bridge, Some(Selector::Sim(_))) && !self.dry_run
    }

    pub fn board_name(&self) -> Option<String> {
        match &self.origin {
            Origin::File(path) => Some(path.display().to_string()),
            Origin::Preset(name) => Some((*name).to_owned()),
            Origin::Absent => None,
        }
    }

    /// The board file at `path` with the chip, `settings` and the options that say how it is reached.
    pub fn edited_board(&self, path: &Path, settings: &Settings) -> anyhow::Result<Editor> {
        let mut editor = Editor::open(path, self.chip()?, settings)?;
        editor.set_connection(&self.given)?;
        Ok(editor)
    }

    /// Where `init --save` and `map` write, once it is known that they can.
    pub fn board_path(&self) -> anyhow::Result<PathBuf> {
        let path = match &self.origin {
            Origin::File(path) => path.clone(),
            Origin::Absent if Path::new(DEFAULT_PATH).exists() => {
                bail!("name the file to write with --board FILE")
            }
            Origin::Absent => DEFAULT_PATH.into(),
            Origin::Preset(name) => bail!(
                "a preset cannot be changed; make it a file with `segctl presets {name} > {DEFAULT_PATH}`"
            ),
        };
        self.files.writes(&path, BOARD_ROLE)?;
        Replacement::of(&path).map_err(unwritable(&path))?;
        Ok(path)
    }
}

fn load_board(
    named: Option<&Path>,
    chip: Option<&'static Chip>,
    needs: Needs,
    console: &Console,
) -> anyhow::Result<(Board, Origin)> {
    let path = named.unwrap_or(Path::new(DEFAULT_PATH));
    let name = path.display().to_string();
    let (text, origin) = match presets::find(&name) {
        _ if name.eq_ignore_ascii_case("none") => return Ok((Board::default(), Origin::Absent)),
        Some(preset) => (preset.text.to_owned(), Origin::Preset(preset.name)),
        None => match text::read_file(path, board::MAX_BYTES) {
            Ok(text) => (text, Origin::File(path.to_owned())),
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                bail!("cannot read the board file {name}: {error}")
            }
            Err(_) if named.is_none() => return Ok((Board::default(), Origin::Absent)),
            Err(_) if needs == Needs::BoardToWrite => {
                return Ok((Board::default(), Origin::File(path.to_owned())));
            }
            Err(_) => bail!(
                "{name} is neither a board file nor a preset{}",
                suggest(&name, presets::ALL.iter().map(|preset| preset.name))
            ),
        },
    };
    let board = Board::parse(&name, &text, chip);
    let own = || Board::parse(&name, &text, None).ok().filter(|own| own.chip != chip);
    match (board, chip) {
        (Ok(board), Some(chip)) if board.chip.is_some_and(|own| own != chip) => {
            console.warn(format!("{name} describes another chip, and is used for the {chip} as asked"));
            Ok((board, origin))
        }
        (Err(error), Some(chip)) => match own() {
            // A file that merely lies in this folder must not stop work on another chip.
            Some(own) if named.is_none() && needs == Needs::Board => {
                console.warn(format!(
                    "{name} does not fit the {chip}, so its settings, digits and names are not used"
                ));
                Ok((Board { settings: Settings::default(), panel: Panel::default(), ..own }, origin))
            }
            Some(_) => Err(error.context(format!(
                "this board is not for the {chip}; leave out --chip or choose another board"
            ))),
            None => Err(error),
        },
        (board, _) => Ok((board?, origin)),
    }
}

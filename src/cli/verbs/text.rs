//! `text` and `icon`, which write the whole picture because RAM cannot be read back.

use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, bail, ensure};
use segctl_protocol::{self as protocol, Cell, Chip, Command, Digit, Error, Picture};

use crate::board::presets;
use crate::os::interrupt;
use crate::session::{Action, Mode, Planner, Session};
use crate::text::{fold_all, parse_number, parse_on_off};

const MOST_CHARACTERS: usize = 1000;
/// Most modules have this many digits, whatever their chip could drive.
const COMMON_DIGITS: usize = 4;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Align {
    Left,
    Right,
    #[value(alias = "center")]
    Centre,
}

/// Show text on the panel's digits
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  segctl -c gm1650 text 12.34
  segctl -c gm1650 text -1.5
  segctl --board tm1637-clock text 12:30
  segctl --board led-and-key text 21°C --icon LED1
  segctl -c gm1650 text 'HELLO 123' --scroll --speed 6")]
pub struct Text {
    /// Digits, most letters, minus and degree; a dot or colon joins the character before it
    #[arg(allow_hyphen_values = true)]
    text: String,

    /// Also light this icon of the board file; may be repeated
    #[arg(long = "icon", value_name = "NAME")]
    icons: Vec<String>,

    /// Where short text goes [default: right for numbers, otherwise left]
    #[arg(long, ignore_case = true, conflicts_with = "scroll")]
    align: Option<Align>,

    /// Move the text across the panel from the right
    #[arg(long)]
    scroll: bool,

    /// Scrolling speed in digits a second
    #[arg(long, value_name = "N", default_value = "4", requires = "scroll", value_parser = parse_speed)]
    speed: f64,

    /// How many times to scroll; 0 is until Ctrl-C
    #[arg(long, value_name = "N", default_value = "1", requires = "scroll", value_parser = parse_number)]
    repeat: u64,
}

fn parse_speed(text: &str) -> anyhow::Result<f64> {
    text.parse()
        .ok()
        .filter(|speed| (0.1..=1000.0).contains(speed))
        .context("use 0.1 to 1000 digits a second")
}

fn assumed_digits(chip: &Chip, count: usize) -> String {
    let modules: Vec<&str> = presets::for_chip(chip).map(|preset| preset.name).collect();
    let presets =
        if modules.is_empty() { String::new() } else { format!("use --board {}, or ", modules.join(" or ")) };
    format!(
        "{count} digits in address order were assumed; if the panel has fewer or differs, {presets}run `segctl map`"
    )
}

/// Adds the way out.
fn advise(error: Error) -> anyhow::Error {
    let advice = match error {
        Error::TooLong { .. } => "shorten it, or add --scroll",
        Error::Unshowable(_) => "use digits, letters other than K, M, V, W and X, and - _ = ° . :",
        _ => "leave it out, move the text with --align, or check the board file and --seven-segment",
    };
    anyhow!("{error}; {advice}")
}

impl Text {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        let chip = planner.chip()?;
        let digits = planner.panel().digits(chip, &planner.known());
        if digits.is_empty() && !self.text.is_empty() {
            bail!(
                "the {chip}'s digits are not known, since every panel is wired its own way; run `segctl -c {chip} map` \
                 to make a board file, or list them under [display] in one"
            );
        }
        if planner.panel().listed_digits.is_none() && digits.len() > COMMON_DIGITS {
            planner.assume(assumed_digits(chip, digits.len()));
        }
        let is_option = self
            .text
            .strip_prefix("--")
            .is_some_and(|rest| rest.len() > 2 && rest.starts_with(char::is_lowercase));
        ensure!(!is_option, "`text` has no option {}; see `segctl text --help`", self.text);
        ensure!(
            self.text.chars().count() <= MOST_CHARACTERS,
            "the text is longer than {MOST_CHARACTERS} characters; shorten it"
        );

        let plain = fold_all(&self.text).replace('℃', "°C").replace('℉', "°F");
        let text = protocol::Text::new(&plain).map_err(advise)?;
        let icons =
            self.icons.iter().map(|name| planner.panel().icon(name)).collect::<anyhow::Result<Vec<_>>>()?;
        let with_icons = |mut picture: Picture| {
            icons.iter().for_each(|bit| picture.set(*bit, true));
            picture
        };
        if !self.scroll {
            let align = match self.align {
                Some(Align::Left) => protocol::Align::Left,
                Some(Align::Right) => protocol::Align::Right,
                Some(Align::Centre) => protocol::Align::Centre,
                None => text.natural_align(),
            };
            return planner.show(&with_icons(text.render(&digits, align).map_err(advise)?));
        }
        let pictures: Vec<Picture> = scrolled(&text, &digits)?.into_iter().map(with_icons).collect();
        planner.frames(&Command::show(chip, &with_icons(Picture::default())));
        Ok(Action::task(move |session| self.play(session, &pictures)))
    }

    fn play(&self, session: &mut Session, pictures: &[Picture]) -> anyhow::Result<()> {
        let dry_run = session.setup.dry_run;
        let passes = if self.repeat > 0 {
            self.repeat
        } else if dry_run {
            1
        } else {
            u64::MAX
        };
        let (live, mut due) = (session.console.progress(0, "{msg}"), None);
        for picture in (0..passes).flat_map(|_| pictures) {
            if let Some(due) = due.filter(|_| !dry_run) {
                interrupt::sleep_until(due)?;
            }
            session.command(&Command::show(session.target.chip()?, picture))?;
            *due.get_or_insert_with(Instant::now) += Duration::from_secs_f64(1.0 / self.speed);
            live.set_message(session.take_drawing().unwrap_or_default());
        }
        Ok(())
    }
}

/// From the first character entering on the right to the last one having left.
fn scrolled(text: &protocol::Text<'_>, digits: &[Digit]) -> anyhow::Result<Vec<Picture>> {
    ensure!(text.cells().next().is_some(), "there is no text to scroll");
    let blanks = |count: usize| std::iter::repeat_n(Cell::default(), count);
    let cells: Vec<Cell> = blanks(digits.len() - 1).chain(text.cells()).chain(blanks(digits.len())).collect();
    let draw = |window: &[Cell]| {
        let mut picture = Picture::default();
        match digits.iter().zip(window).position(|(digit, cell)| !digit.draw(*cell, &mut picture)) {
            Some(index) => bail!(
                "digit {} cannot show \"{}\" as it passes; leave that out of scrolling text",
                index + 1,
                window[index]
            ),
            None => Ok(picture),
        }
    };
    cells.windows(digits.len()).map(draw).collect()
}

/// Switch one icon and keep the rest of the picture, in `run` and `shell`
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  icon wifi on")]
pub struct Icon {
    /// As under [icons] in the board file
    name: String,

    /// on or off
    #[arg(value_parser = parse_on_off, action = clap::ArgAction::Set)]
    state: bool,
}

impl Icon {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        ensure!(
            planner.mode != Mode::Single,
            "RAM cannot be read back, so `icon` works only in `run` and `shell`; here, use `text TEXT --icon {}`",
            self.name
        );
        let mut picture = planner.state()?.picture();
        picture.set(planner.panel().icon(&self.name)?, self.state);
        planner.show(&picture)
    }
}

//! Text and icons, which write the whole picture because RAM cannot be read back.

use std::time::{Duration, Instant};

use anyhow::{anyhow, bail, ensure};
use segctl_protocol::{self as protocol, Align, Cell, Chip, Command, Digit, Error, Picture};

use crate::board::presets;
use crate::os::interrupt;
use crate::session::{Action, Mode, Planner, Session};
use crate::text::fold_all;

const MOST_CHARACTERS: usize = 1000;
/// Most modules have this many digits, whatever their chip could drive.
const COMMON_DIGITS: usize = 4;

pub struct Text {
    pub text: String,
    /// The names of icons to light with it.
    pub icons: Vec<String>,
    pub placing: Placing,
}

pub enum Placing {
    /// `None` for the text's natural side.
    Still(Option<Align>),
    Scrolled(Scroll),
}

#[derive(Clone, Copy)]
pub struct Scroll {
    /// In digits a second.
    pub speed: f64,
    /// Zero is for ever.
    pub repeat: u64,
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
        let scroll = match self.placing {
            Placing::Scrolled(scroll) => scroll,
            Placing::Still(align) => {
                let align = align.unwrap_or(text.natural_align());
                return planner.show(&with_icons(text.render(&digits, align).map_err(advise)?));
            }
        };
        let pictures: Vec<Picture> = scrolled(&text, &digits)?.into_iter().map(with_icons).collect();
        planner.frames(&Command::show(chip, &with_icons(Picture::default())));
        Ok(Action::task(move |session| scroll.play(session, &pictures)))
    }
}

impl Scroll {
    fn play(&self, session: &mut Session, pictures: &[Picture]) -> anyhow::Result<()> {
        let dry_run = session.setup.dry_run;
        let passes = match self.repeat {
            0 if dry_run => 1,
            0 => u64::MAX,
            count => count,
        };
        let (live, mut due) = (session.console.progress(0, "{msg}"), None);
        for picture in (0..passes).flat_map(|_| pictures) {
            if let Some(due) = due
                && !dry_run
            {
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

/// Switches one icon and keeps the rest of the picture.
pub fn icon(planner: &mut Planner, name: &str, lit: bool) -> anyhow::Result<Action> {
    ensure!(
        planner.mode != Mode::Single,
        "RAM cannot be read back, so `icon` works only in `run` and `shell`; here, use `text TEXT --icon {name}`"
    );
    let mut picture = planner.state()?.picture();
    picture.set(planner.panel().icon(name)?, lit);
    planner.show(&picture)
}

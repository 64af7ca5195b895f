use std::path::PathBuf;

use anyhow::{Context, bail, ensure};
use segctl_protocol::{Chip, Finding, State};
use serde_json::json;

use super::arguments::read_text;
use crate::bus::{Fault, Frame, Hex};
use crate::cli::Planner;
use crate::cli::planner::Action;
use crate::text::{Lexer, Token};

const MAX_FILE_BYTES: u64 = 16 << 20;

/// Send frames exactly as given, and print what was read
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  segctl -c gs6932 raw '40 / C0 3F'
  segctl -c tm1723 raw '42 ?? ??'
  segctl -c tm1723 decode --frames --file bus.sr | segctl -c tm1723 raw --file -")]
pub struct Raw {
    /// Hex bytes. / or a new line ends a frame; ?? or any byte after a read command is read
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    frames: Vec<String>,

    /// Take the frames from a text file; - is standard input
    #[arg(short, long)]
    file: Option<PathBuf>,

    /// Allow a byte that enters the factory test mode
    #[arg(long)]
    force: bool,
}

impl Raw {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        let chip = planner.chip()?;
        let frames = match &self.file {
            Some(path) => read_text(planner, path, MAX_FILE_BYTES)
                .and_then(|(text, name)| self.parse(chip, &text).context(name))?,
            None => self.parse(chip, &self.frames.join(" "))?,
        };
        planner.record(&frames);
        if frames.iter().all(|frame| frame.read == 0) {
            return Ok(Action::write(&frames, None));
        }
        Ok(Action::task(move |session| {
            let replies = session.send(&frames)?;
            frames.iter().filter(|frame| frame.read > 0).zip(replies).try_for_each(|(frame, reply)| {
                let object = || json!({ "type": "reply", "frame": frame.to_string(), "bytes": reply });
                session.console.result(|| Hex(&reply), object)?;
                let mut possible = true;
                let whole = [&frame.write[..], &reply].concat();
                State::new(chip)
                    .receive(&whole, |finding| possible &= !matches!(finding, Finding::ImpossibleReply(_)));
                ensure!(possible, Fault::ImpossibleReply(Hex(&reply).to_string()));
                Ok(())
            })
        }))
    }

    fn parse(&self, chip: &Chip, text: &str) -> anyhow::Result<Vec<Frame>> {
        let (mut lexer, mut tokens) = (Lexer::default(), Vec::new());
        lexer.text(text, &mut tokens)?;
        tokens.retain(|token| *token != Token::Wrap);
        let frames = tokens.split(|token| *token == Token::FrameEnd).filter(|tokens| !tokens.is_empty());
        let frames: Vec<Frame> =
            frames.map(|tokens| self.frame(chip, tokens)).collect::<anyhow::Result<_>>()?;
        ensure!(!frames.is_empty(), "there are no frames to send: give bytes such as '40 / C0 3F'");
        Ok(frames)
    }

    fn frame(&self, chip: &Chip, tokens: &[Token]) -> anyhow::Result<Frame> {
        ensure!(
            tokens.len() <= Frame::MAX_BYTES,
            "a frame can hold {} bytes at most; split it with /",
            Frame::MAX_BYTES
        );
        let mut write: Vec<u8> = tokens.iter().map_while(|token| token.byte()).collect();
        let Some(&first) = write.first() else { bail!("a frame starts with a command, not with ??") };
        ensure!(
            self.force || !chip.is_factory_test(first),
            "{first:02X} enters the factory test mode; add --force if you mean it"
        );
        if chip.reply_len(first) > 0 {
            // The chip drives DIO from here on, so writing would fight it.
            write.truncate(1);
            ensure!(
                tokens.len() > 1 || chip.bus().strobe,
                "the chip holds DIO after {first:02X} until it is read; add ??"
            );
        } else {
            ensure!(
                write.len() == tokens.len(),
                "the {chip} sends nothing after {first:02X}, so ?? has nothing to read"
            );
        }
        Ok(Frame { read: tokens.len() - write.len(), write })
    }
}

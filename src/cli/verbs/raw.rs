use std::path::PathBuf;

use anyhow::{Context, bail, ensure};
use segctl_protocol::{Chip, Finding, State};
use serde_json::json;

use crate::bus::{Fault, Frame, Frames, Hex};
use crate::session::{Action, Planner, Session, Writes};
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
    pub file: Option<PathBuf>,

    /// Allow a byte that enters the factory test mode
    #[arg(long)]
    force: bool,
}

impl Raw {
    pub fn plan(self, planner: &mut Planner) -> anyhow::Result<Action> {
        let chip = planner.chip()?;
        let mut lexer = Lexer::default();
        let frames = match &self.file {
            Some(path) => {
                let (text, name) = planner.read_text(path, MAX_FILE_BYTES)?;
                self.parse(chip, &mut lexer, &text).context(name)?
            }
            None => self.parse(chip, &mut lexer, &self.frames.join(" "))?,
        };
        for lookalike in lexer.take_lookalikes() {
            planner.warn(lookalike.to_string());
        }
        let mut reads = false;
        for frame in frames.iter() {
            planner.record(&frame);
            reads |= frame.read > 0;
        }
        if !reads {
            return Ok(Action::Write(Writes { frames, confirmation: None }));
        }
        Ok(Action::task(move |session| {
            frames.in_chunks().try_for_each(|chunk| exchange(session, chip, &chunk))
        }))
    }

    fn parse(&self, chip: &Chip, lexer: &mut Lexer, text: &str) -> anyhow::Result<Frames> {
        let (mut frames, mut tokens) = (Frames::default(), Vec::new());
        lexer.text(text, |token| {
            match token {
                Token::Byte(_) | Token::Unknown => tokens.push(token),
                Token::FrameEnd if !tokens.is_empty() => {
                    frames.push(&self.frame(chip, &std::mem::take(&mut tokens))?)
                }
                Token::FrameEnd | Token::Wrap => {}
            }
            ensure!(
                tokens.len() <= Frame::MAX_BYTES,
                "a frame can hold {} bytes at most; split it with /",
                Frame::MAX_BYTES
            );
            Ok(())
        })?;
        if !tokens.is_empty() {
            frames.push(&self.frame(chip, &tokens)?);
        }
        ensure!(!frames.is_empty(), "there are no frames to send: give bytes such as '40 / C0 3F'");
        Ok(frames)
    }

    fn frame(&self, chip: &Chip, tokens: &[Token]) -> anyhow::Result<Frame> {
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

/// Sends `frames`, and prints each reply before judging it.
fn exchange(session: &mut Session, chip: &'static Chip, frames: &[Frame]) -> anyhow::Result<()> {
    let replies = session.send(frames)?;
    for (frame, reply) in frames.iter().filter(|frame| frame.read > 0).zip(replies) {
        let object = || json!({ "type": "reply", "frame": frame.to_string(), "bytes": reply });
        session.console.result(|| Hex(&reply), object)?;
        let mut possible = true;
        let whole = [&frame.write[..], &reply].concat();
        State::new(chip)
            .receive(&whole, |finding| possible &= !matches!(finding, Finding::ImpossibleReply(_)));
        ensure!(possible, Fault::ImpossibleReply(Hex(&reply).to_string()));
    }
    Ok(())
}

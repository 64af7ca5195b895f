//! Frame text, log lines and C arrays.

use anyhow::Context;

use super::{Run, Sink};
use crate::text::{Lexer, LineReader, Token};

/// An array or a dump this long is passed on at its next line end, which bounds memory.
const LONGEST_RUN: usize = 1 << 16;

pub fn read(lines: &mut LineReader<'_>, sink: &mut dyn Sink) -> anyhow::Result<()> {
    let (mut lexer, mut run, mut tokens) = (Lexer::default(), Run::default(), Vec::new());
    while let Some(line) = lines.next_line()? {
        tokens.clear();
        if !line.trim_start().starts_with(';')
            && let Err(error) = lexer.line(&line, &mut tokens)
        {
            run.flush(sink)?;
            return Err(error.context(format!("line {}", lines.number())));
        }
        run.lookalikes.extend(lexer.take_lookalikes());
        let last_byte = tokens.iter().rposition(|token| token.byte().is_some());
        for (index, token) in tokens.iter().enumerate() {
            match token {
                Token::Byte(byte) => run.bytes.push(Some(*byte)),
                Token::Unknown => run.bytes.push(None),
                Token::Wrap => {
                    if run.wraps.last() != Some(&run.bytes.len()) {
                        run.wraps.push(run.bytes.len());
                    }
                }
                Token::FrameEnd => {
                    run.marked |= last_byte > Some(index);
                    run.flush(sink)?;
                }
            }
        }
        if run.bytes.len() >= LONGEST_RUN {
            run.flush(sink)?;
        }
    }
    run.flush(sink)?;
    lexer.finish().with_context(|| format!("line {}", lines.number()))
}

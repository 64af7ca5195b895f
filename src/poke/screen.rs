//! The terminal in full-screen mode, which is undone on every way out.

use std::io::{self, Stdout};
use std::time::Duration;

use ratatui::backend::CrosstermBackend;
use ratatui::crossterm::event::{self, DisableMouseCapture, EnableMouseCapture, Event, MouseEventKind};
use ratatui::crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::crossterm::{cursor, execute};
use ratatui::{Frame, Terminal};

use crate::os::interrupt;

pub struct Screen(Option<Terminal<CrosstermBackend<Stdout>>>);

impl Screen {
    pub fn open() -> io::Result<Self> {
        let mut screen = Self(None);
        screen.enter()?;
        Ok(screen)
    }

    fn enter(&mut self) -> io::Result<()> {
        terminal::enable_raw_mode()?;
        execute!(
            io::stdout(),
            EnterAlternateScreen,
            terminal::Clear(terminal::ClearType::All),
            EnableMouseCapture
        )?;
        self.0 = Some(Terminal::new(CrosstermBackend::new(io::stdout()))?);
        Ok(())
    }

    /// Each step is tried, since the terminal may be gone.
    fn leave(&mut self) {
        let _ = execute!(io::stdout(), DisableMouseCapture);
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
        // Dropping it would show the cursor again, and panic where even its complaint cannot be printed.
        std::mem::forget(self.0.take());
    }

    /// Runs `work` on the ordinary screen, where it can ask questions and Ctrl-C stops it.
    pub fn aside<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        self.leave();
        let outcome = work();
        self.enter()?;
        Ok(outcome)
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> anyhow::Result<()> {
        let drawn = self.0.as_mut().map(|terminal| terminal.draw(draw).map(drop)).transpose();
        // A terminal that has hung up sends a signal too, which says it better.
        interrupt::check()?;
        Ok(drawn.map(drop)?)
    }

    pub fn next_event(&self, wait: Duration) -> anyhow::Result<Option<Event>> {
        let read = move || if event::poll(wait)? { event::read().map(Some) } else { Ok(None) };
        // On a terminal that has been closed the read never returns, so it is left behind.
        let event = interrupt::abandonable(read)?;
        interrupt::check()?;
        Ok(event?
            .filter(|event| !matches!(event, Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved)))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.leave();
    }
}

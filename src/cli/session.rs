//! Carrying out planned actions: on a bridge, which is opened on first use, or in a dry run.

use std::rc::Rc;

use segctl_protocol::{Command, Feature, Finding, Meaning, State};
use serde_json::json;

use super::Setup;
use super::planner::Action;
use super::setup::TRACE_ROLE;
use crate::bridge::{self, Simulator};
use crate::bus::Frame;
use crate::console::Console;
use crate::link::{Link, SendError};
use crate::os::files::{self, WriteError, unwritable};
use crate::os::interrupt;
use crate::sim::Device;
use crate::trace::Trace;
use crate::view::Explainer;
use crate::view::state::StateView;

pub struct Session {
    pub setup: Rc<Setup>,
    pub console: Rc<Console>,
    /// The selector of the bridge that was opened.
    pub bridge_name: Option<String>,
    link: Option<Link>,
    trace: Option<Trace>,
    /// Something was sent, or at least tried, so there is a trace to save.
    used_bus: bool,
    warned: Vec<Finding>,
    /// Follows the frames for `--explain`.
    explainer: Option<(State, Explainer)>,
    /// The simulator has been written to since it was last drawn.
    pub undrawn: bool,
}

impl Session {
    pub fn new(setup: &Rc<Setup>) -> anyhow::Result<Self> {
        if setup.trace.is_some() {
            // The trace has a temporary file to clear away.
            interrupt::watch();
        }
        let trace =
            setup.trace.as_ref().map(|path| Trace::create(path).map_err(unwritable(path))).transpose()?;
        let explainer = setup
            .chip
            .filter(|_| setup.explain)
            .map(|chip| (State::new(chip), Explainer::new(&setup.board.panel)));
        Ok(Self {
            setup: setup.clone(),
            console: setup.console.clone(),
            bridge_name: None,
            link: None,
            trace,
            used_bus: false,
            warned: Vec::new(),
            explainer,
            undrawn: false,
        })
    }

    pub fn perform(&mut self, action: Action) -> anyhow::Result<()> {
        match action {
            Action::Task(task) => task(self),
            Action::Write(writes) => {
                for frames in writes.frames.in_chunks() {
                    self.send(&frames)?;
                }
                self.confirm(writes.confirmation);
                Ok(())
            }
        }
    }

    pub fn confirm(&self, confirmation: Option<String>) {
        if let Some(confirmation) = confirmation {
            self.console.note(confirmation);
        }
    }

    /// The replies of the frames that read. A dry run has none.
    pub fn send(&mut self, frames: &[Frame]) -> anyhow::Result<Vec<Vec<u8>>> {
        self.send_located(frames).map_err(|error| error.cause)
    }

    /// For frames that change nothing on the panel, so that a simulated one is not drawn again.
    pub fn send_unseen(&mut self, frames: &[Frame]) -> anyhow::Result<Vec<Vec<u8>>> {
        let undrawn = self.undrawn;
        let replies = self.send(frames);
        self.undrawn = undrawn;
        replies
    }

    pub fn warn_once(&mut self, finding: Finding) {
        if !self.warned.contains(&finding) {
            self.warned.push(finding);
            self.console.warn(finding);
        }
    }

    pub fn command(&mut self, command: &Command) -> anyhow::Result<()> {
        self.send(&Frame::all_of(command)).map(drop)
    }

    pub fn send_located(&mut self, frames: &[Frame]) -> Result<Vec<Vec<u8>>, SendError> {
        let at_start = |cause: anyhow::Error| SendError { frame: 0, cause };
        if self.setup.dry_run {
            return frames
                .iter()
                .try_for_each(|frame| self.print(frame))
                .map(|()| Vec::new())
                .map_err(at_start);
        }
        for frame in frames {
            if let Some(meaning) = self.meaning(frame) {
                self.console.note(format!("{frame}  # {meaning}"));
            }
        }
        let (link, trace) = self.link().map_err(at_start)?;
        let (replies, remarks) = (link.send(frames, trace), link.remarks());
        remarks.into_iter().for_each(|remark| self.console.warn(remark));
        self.undrawn |= frames.iter().any(|frame| frame.read == 0);
        replies
    }

    fn print(&mut self, frame: &Frame) -> anyhow::Result<()> {
        interrupt::check()?;
        self.used_bus = true;
        if let Some(trace) = &mut self.trace {
            let (clocking, mut steps) = (self.setup.clocking(self.setup.chip()?), Vec::new());
            clocking.push(frame, &mut steps);
            trace.record(&steps, clocking.assumed_bits(frame));
        }
        let meaning = self.meaning(frame);
        self.console.result(
            || meaning.as_ref().map_or_else(|| frame.to_string(), |meaning| format!("{frame}  # {meaning}")),
            || json!({ "type": "frame", "frame": frame.to_string(), "bytes": frame.write, "unread": frame.read, "meaning": meaning }),
        )
    }

    fn meaning(&mut self, frame: &Frame) -> Option<String> {
        let (state, explainer) = self.explainer.as_mut()?;
        let meaning: Meaning<'_> = state.receive(&frame.write, |_| {});
        Some(explainer.explain(*frame.write.first()?, meaning, state))
    }

    /// The open bridge, and the trace that goes with it.
    pub fn link(&mut self) -> anyhow::Result<(&mut Link, &mut Option<Trace>)> {
        let link = self.link.take().map_or_else(|| self.open(), Ok)?;
        Ok((self.link.insert(link), &mut self.trace))
    }

    fn open(&mut self) -> anyhow::Result<Link> {
        interrupt::watch();
        self.used_bus = true;
        let (setup, chip) = (&self.setup, self.setup.chip()?);
        let clocking = setup.clocking(chip);
        let opened = match self.setup.store(chip) {
            Some(store) => Simulator::open(chip, store, clocking.rest())?,
            None => bridge::open(
                &*setup.host,
                setup.connection.search(),
                setup.connection.bridge.as_ref(),
                &setup.wiring(chip),
            )?,
        };
        setup.log(|| format!("bridge: {}", opened.name));
        self.confirm(opened.notice.clone());
        self.bridge_name = Some(opened.name.clone());
        Ok(Link::new(opened, chip, clocking, setup.log.clone()))
    }

    /// The next frame will open the bridge afresh.
    pub fn close(&mut self) {
        self.link = None;
    }

    pub fn view<'a>(&'a self, device: &'a Device) -> StateView<'a> {
        let chip = device.state.chip();
        StateView {
            state: &device.state,
            panel: &self.setup.board.panel,
            settings: device.settings(),
            keys: chip.has(Feature::Keys).then_some(device.held),
            switches: chip.has(Feature::Switches).then_some(device.switches),
        }
    }

    /// The simulated panel, if it has changed and there is a terminal to draw it on.
    pub fn take_drawing(&mut self) -> Option<String> {
        let chip =
            self.setup.chip.filter(|_| std::mem::take(&mut self.undrawn) && self.console.err_terminal)?;
        let device = self.setup.store(chip)?.load(chip).ok()?;
        Some(self.view(&device).drawing(self.console.width()))
    }

    pub fn draw(&mut self) {
        let drawing = self.take_drawing();
        self.confirm(drawing);
    }

    /// Saves the trace, which is most useful when something went wrong.
    pub fn finish(mut self, outcome: anyhow::Result<()>) -> anyhow::Result<()> {
        self.draw();
        let saved = self.save_trace();
        outcome?;
        saved?;
        self.console.flush()
    }

    fn save_trace(&mut self) -> Result<(), WriteError> {
        let (Some(trace), Some(path)) = (self.trace.take(), &self.setup.trace) else { return Ok(()) };
        let name = path.display();
        if !self.used_bus {
            self.console.warn(format!(
                "nothing was sent, so --trace did not write {name}; to read a capture, use `decode --file`"
            ));
        } else if !self.setup.files.may_write(path, TRACE_ROLE) {
            self.console.warn(format!("{name} was also named as an input, so --trace did not replace it"));
        } else if let Err(error) = trace.finish() {
            files::discard(path);
            return Err(WriteError::at(path)(error));
        }
        Ok(())
    }
}

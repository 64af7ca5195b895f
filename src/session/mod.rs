//! The options as they stand, planning, and the open bridge with the chips on it. Every job goes through here.
//! Uses `view`, `console`, `board` and below.

mod action;
mod advice;
mod board_file;
mod failure;
mod inputs;
pub mod keypad;
mod link;
mod performer;
mod planner;
pub mod poll;
mod setup;
mod target;
mod trace;

pub use action::{Action, Writes};
pub use board_file::Needs;
pub use failure::{BAD_INPUT, Failed, Failure, Outcome, Unanswered};
pub use link::Link;
pub use performer::Session;
pub use planner::{Mode, Planner};
pub use setup::{Request, Setup};
pub use target::Target;

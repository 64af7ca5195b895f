//! The options as they stand, planning, and the open bridge with the chips on it. Every job goes through here.
//! Uses `view`, `console`, `board` and below.

mod action;
mod advice;
mod board_file;
mod failure;
mod holder;
mod inputs;
pub mod keypad;
mod link;
mod mode;
mod performer;
mod planner;
pub mod poll;
mod seating;
mod setup;
mod target;
mod trace;

pub use action::{Action, Writes};
pub use board_file::{Needs, ROLE as BOARD_ROLE};
pub use failure::{BAD_INPUT, Failed, Failure, Outcome, Unanswered};
pub use link::Link;
pub use mode::Mode;
pub use performer::Session;
pub use planner::Planner;
pub use seating::Aim;
pub use setup::{Request, Setup};
pub use target::Target;
pub use trace::is_trace;

//! Chips, frames and panels as words, JSON and pictures. Uses `board`, `bridge` and below.

pub mod banner;
pub mod chips;
mod explain;
mod lights;
pub mod picture;
pub mod state;
pub mod svg;

pub use explain::Explainer;

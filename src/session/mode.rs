//! What kind of command a step is part of.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Single,
    /// `run` or `shell`. Standard input may be the script itself.
    Script {
        owns_input: bool,
    },
    /// Standard input is the scanner's, and no check may be unable to fail.
    Station,
}

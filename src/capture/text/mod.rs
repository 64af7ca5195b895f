//! Frame text, C arrays, logs and dumps, in three steps: `line` strips a line and reads its numbers, `reader` finds
//! the ends that the text marks, and `choice` settles which way of doing so makes sense. Uses the sink and the options.

mod choice;
mod form;
mod line;
mod reader;
mod stamp;
mod stream;
mod word;

pub use form::{Form, Radix};
pub use stream::read;

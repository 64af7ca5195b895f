//! Frames from any source through the chip model, with everything that is wrong with them.
//! Uses `capture`, `session` and below.

mod changes;
mod decoder;
mod fit;
mod model;
mod refresh;
mod remark;
mod source;
mod split;
mod twist;

pub use changes::{Change, Changes};
pub use decoder::Decoder;
pub use fit::{Fit, Fitting};
pub use model::{Decoded, Model};
pub use refresh::Refreshes;
pub use remark::{Entry, Place, Remark};
pub use source::Source;
pub use twist::{Inversion, Twist};

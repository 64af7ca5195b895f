//! Finding bridges without claiming any, and picking one. Looks only through `Host`.

mod attached;
mod candidate;
mod select;
mod vendor;

pub use attached::{Attached, Found, Search, attached};
pub use candidate::Route;
pub use select::{select, select_serial};
pub use vendor::d2xx_key;

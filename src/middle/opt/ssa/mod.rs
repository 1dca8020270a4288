//! Into and out of static single assignment form.

mod construct;
mod copies;
mod demote;
mod leave;

pub use construct::construct;
pub use demote::demote;
pub use leave::leave;

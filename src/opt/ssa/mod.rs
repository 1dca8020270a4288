//! Into and out of static single assignment form.

mod construct;
mod leave;

pub use construct::construct;
pub use leave::leave;

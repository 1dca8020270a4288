//! Ground floor: files, positions in them, interned names and diagnostics.

mod names;
mod span;

pub use names::{Name, Names};
pub use span::{Position, Span};

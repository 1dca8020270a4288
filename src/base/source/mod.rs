//! Files, positions in them, interned names and diagnostics.

mod decode;
mod diagnostic;
mod diagnostics;
mod dialect;
mod inlining;
mod input;
pub mod limits;
mod names;
mod render;
mod sources;
mod span;
mod suggest;
mod warning;

pub use decode::{Decoded, characters, decode, first_character};
pub use diagnostic::Diagnostic;
pub use diagnostics::Diagnostics;
pub use dialect::Dialect;
pub use inlining::{InlinedCall, Inlinings};
pub use input::Input;
pub use names::{Name, Names, StringLiteral};
pub use sources::{Author, FileName, Location, Origin, Sources};
pub use span::{Position, Span};
pub use suggest::nearest;
pub use warning::{Warning, WarningOptions};

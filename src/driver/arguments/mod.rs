//! The command line as it was typed: clap's definition of it, and gcc's way of spelling flags.

mod definition;
mod groups;
mod parse;
mod response;
mod spelling;
mod values;

pub use definition::Arguments;
pub use groups::Linking;
pub use parse::{CommandLine, command, parse};
pub use spelling::{Markup, as_typed, one_dash_names};
pub use values::Edition;

//! The interpreters of RTL, ERTL and LTL, which pin a fault to one stage. docs/mistakes.md says
//! what they detect.
//!
//! A call within the program is an entry in a vector. They recurse only when the library calls
//! the program back, as `qsort` does.

mod arguments;
mod extended;
mod intrinsics;
mod layout;
mod leaks;
mod library;
mod machine;
mod memory;
mod objects;
mod process;
mod recording;
mod rtl;
mod stop;
#[cfg(test)]
mod tests;
mod value;

pub use library::Streams;
pub use recording::{Ending, Recording};
pub use stop::killed_by;

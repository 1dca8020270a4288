//! The interpreters of RTL, ERTL and LTL, which pin a fault to one stage. docs/checking.md says
//! what they detect.
//!
//! Neither recurses: a call of the program is an entry in a vector.

mod core;
mod layout;
mod library;
mod machine;
mod memory;
mod objects;
mod process;
mod recording;
mod registers;
mod rtl;
mod stop;
#[cfg(test)]
mod tests;

pub use library::Streams;
pub use recording::{Ending, Recording};
pub use stop::killed_by;

//! The observers that watch the pipeline: dumps, timings, checks, interpreters and the page.

mod dump;
pub mod exercise;
pub mod explain;
pub mod interp;
mod remarks;
#[cfg(test)]
mod sample;
mod several;
mod stage;
mod timings;
pub mod verify;
mod whereabouts;

pub use dump::{Dump, Dumped};
pub use remarks::Remarks;
pub use several::Several;
pub use stage::Stage;
pub use timings::Timings;
pub use whereabouts::Whereabouts;

//! The observers that watch the pipeline on behalf of the command line.

mod dump;
mod several;
mod stage;
mod timings;
mod whereabouts;

pub use dump::Dump;
pub use several::Several;
pub use stage::Stage;
pub use timings::Timings;
pub use whereabouts::Whereabouts;

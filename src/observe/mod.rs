//! The observers that watch the pipeline on behalf of the command line.

mod whereabouts;

pub use whereabouts::Whereabouts;

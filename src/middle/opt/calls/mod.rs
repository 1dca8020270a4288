//! Passes that remove calls.

mod accumulators;
pub mod inline;
mod partial_inlining;
pub mod recursion;
pub mod splice;
pub mod tail_recursion;

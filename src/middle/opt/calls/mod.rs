//! Passes that remove calls.

mod accumulators;
mod guard;
pub mod inline;
pub mod recursion;
pub mod splice;
pub mod tail_recursion;

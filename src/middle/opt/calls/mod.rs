//! Passes that remove calls.

mod accumulators;
pub mod arguments;
pub mod constant_tests;
pub mod inline;
pub mod library_calls;
mod partial_inlining;
pub mod recursion;
mod rounding;
pub mod splice;
pub mod tail_recursion;

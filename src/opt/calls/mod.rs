//! Passes that remove calls.

pub mod inline;
pub mod recursion;
mod splice;
pub mod tail_recursion;

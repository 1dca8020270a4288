//! Passes that take values out of memory.

pub mod combine;
pub mod dead_stores;
mod lanes;
pub mod partial_redundancy;
mod retype;
pub mod scalar_replacement;
pub mod wide_moves;

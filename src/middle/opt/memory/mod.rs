//! Passes that take values out of memory.

pub mod combine;
mod lanes;
pub mod dead_stores;
pub mod partial_redundancy;
pub mod scalar_replacement;

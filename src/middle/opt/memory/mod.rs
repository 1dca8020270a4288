//! Passes that take values out of memory.

pub mod carry;
pub mod dead_stores;
pub mod promote;

//! The order of the passes, the threads that run them, and how the outside watches.

pub mod observer;
mod passes;
pub mod schedule;
mod source;

pub use source::Source;

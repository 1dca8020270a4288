//! The last passes, which shape the code for the machine.

pub mod sink;
pub mod tile;

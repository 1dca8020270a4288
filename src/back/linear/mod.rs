//! Linear code: the blocks of LTL in one order, with labels and jumps only where they are needed.

mod code;
mod jumps;
mod linearize;
mod merge_tails;
mod order;
mod peephole;
mod reloads;

pub use code::{Function, Line};
pub use linearize::linearize;

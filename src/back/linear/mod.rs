//! Linear code: the blocks of LTL in one order, with labels and jumps only where they are needed.

mod align;
mod code;
mod copy_tails;
mod linearize;
mod merge_tails;
mod order;
mod peephole;
mod reloads;
mod tunnel;

pub use code::{Function, Line};
pub use linearize::linearize;

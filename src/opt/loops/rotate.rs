//! Loop rotation: copies the test at a loop's top in front of the loop, so that the original
//! becomes a test at the bottom. The body then runs at least once, which code motion relies on.
//!
//! Needs SSA form.

use crate::graph::{Block, Shape};
use crate::opt::analysis::Skeleton;
use crate::opt::outcome::Outcome;
use crate::rtl::{Function, Terminator};

const MOST_SIZE: usize = 16;

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let mut has_rotated = false;
    for skeleton in Skeleton::all(shape) {
        let exits = |block: Block| {
            shape.flow.successors[block]
                .iter()
                .any(|&next| !shape.loops.contains(skeleton.this, next))
        };
        let header = &function.blocks[skeleton.header];
        let is_test =
            matches!(header.terminator, Terminator::Branch(..)) && header.size() <= MOST_SIZE;
        if is_test && exits(skeleton.header) && !exits(skeleton.latch) {
            let copy = function.blocks.push(header.clone());
            function.edge_mut(skeleton.entry_edge()).target = copy;
            has_rotated = true;
        }
    }
    Outcome::COPIED_BLOCKS.provided(has_rotated)
}

//! Loop rotation, or loop inversion (Muchnick, *Advanced Compiler Design and Implementation*,
//! section 18.5): copies the test at a loop's top in front of the loop. The body then runs at
//! least once, which code motion relies on.
//!
//!     while (c) body;    becomes    if (c) do body; while (c);
//!
//! Needs SSA form.

use crate::base::graph::{Block, Loop, Shape};
use crate::middle::opt::analysis::{CanonicalLoop, Definitions};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Terminator};

const MOST_SIZE: usize = 16;

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let definitions = Definitions::new(function);
    let mut has_rotated = false;
    for canonical in CanonicalLoop::all(shape)
        .filter(|canonical| exit_of(shape, canonical.loop_, canonical.latch).is_none())
    {
        let (mut edge, mut block, mut size) = (canonical.entry_edge(), canonical.header, 0);
        while let (Terminator::Branch(test, _), Some(exit)) =
            (&function.blocks[block].terminator, exit_of(shape, canonical.loop_, block))
        {
            // An invariant test will fold away at the bottom, so the next one must go there too.
            let is_invariant = [test.left, test.right]
                .into_iter()
                .all(|operand| definitions.is_invariant(&shape.loops, canonical.loop_, operand));
            size += function.blocks[block].size();
            if size > MOST_SIZE {
                break;
            }
            let copy = function.blocks.push(function.blocks[block].clone());
            function.edge_mut(edge).target = copy;
            (edge, block) = ((copy, 1 - exit), shape.flow.successors[block][1 - exit]);
            has_rotated = true;
            if !is_invariant || shape.sole_predecessor(block).is_none() {
                break;
            }
        }
    }
    Outcome::COPIED_BLOCKS.provided(has_rotated)
}

/// The index of an edge that leaves the loop from this block.
fn exit_of(shape: &Shape, loop_: Loop, block: Block) -> Option<usize> {
    shape.flow.successors[block].iter().position(|&next| !shape.loops.contains(loop_, next))
}

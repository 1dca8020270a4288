//! Unrolls a small innermost loop that runs a known number of times: in full if that number is
//! small, and else so that a tiny body is repeated between two tests.
//!
//! Needs SSA form and rotated loops.

use super::counted::Counted;
use crate::base::graph::{Block, Shape};
use crate::middle::opt::analysis::{Definitions, Skeleton};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::Function;

const MOST_ITERATIONS: usize = 16;
/// The size of all the copies of one loop, and of those in one function.
const MOST_SIZE: usize = 250;
const BUDGET: usize = 2000;
/// In a body larger than this, the counter and its test hardly matter.
const MOST_REPEATED: usize = 14;

/// The copies keep their tests and lead into the loop itself; value numbering folds both away.
pub fn in_full(function: &mut Function, shape: &Shape) -> Outcome {
    let mut budget = BUDGET;
    let mut has_unrolled = false;
    for Candidate { skeleton, iterations, size } in candidates(function, shape) {
        if iterations <= MOST_ITERATIONS && iterations * size <= MOST_SIZE.min(budget) {
            budget -= iterations * size;
            let first = (0..iterations)
                .fold(skeleton.header, |next, _| copy_iteration(function, shape, skeleton, next));
            function.edge_mut(skeleton.entry_edge()).target = first;
            has_unrolled = true;
        }
    }
    Outcome::COPIED_BLOCKS.provided(has_unrolled)
}

/// The number of copies divides that of the iterations, so only the last needs its test.
pub fn partly(function: &mut Function, shape: &Shape) -> Outcome {
    let mut budget = BUDGET;
    let mut has_unrolled = false;
    for Candidate { skeleton, iterations, size } in candidates(function, shape) {
        let is_tiny = skeleton.header == skeleton.latch
            && size <= MOST_REPEATED.min(budget)
            && iterations > MOST_ITERATIONS;
        let Some(copies) = [4, 2].into_iter().find(|copies| is_tiny && iterations % copies == 0)
        else {
            continue;
        };
        budget = budget.saturating_sub(copies * size);
        let (latch, back) = skeleton.back_edge();
        let last = copy_iteration(function, shape, skeleton, skeleton.header);
        function.blocks[latch].terminator.keep_only(back);
        let second =
            (2..copies).fold(last, |next, _| copy_iteration(function, shape, skeleton, next));
        function.edge_mut((latch, 0)).target = second;
        has_unrolled = true;
    }
    Outcome::COPIED_BLOCKS.provided(has_unrolled)
}

struct Candidate {
    skeleton: Skeleton,
    iterations: usize,
    size: usize,
}

/// Beside a call, nothing that unrolling saves would be noticed.
fn candidates(function: &Function, shape: &Shape) -> Vec<Candidate> {
    let definitions = Definitions::new(function);
    let candidate = |skeleton: Skeleton| {
        let iterations = Counted::of(function, shape, &definitions, skeleton)?.iterations()?;
        let blocks =
            || shape.loops.blocks(skeleton.this).iter().map(|&block| &function.blocks[block]);
        let calls = blocks().flat_map(|block| &block.instructions).any(|it| it.call().is_some());
        (iterations == 1 || !calls).then(|| Candidate {
            skeleton,
            iterations,
            size: blocks().map(|it| it.size()).sum(),
        })
    };
    Skeleton::all(shape)
        .filter(|it| !shape.loops.has_children(it.this))
        .filter_map(candidate)
        .collect()
}

/// Copies the loop's blocks, with the back edge leading to `next`. Gives the copy of the header.
fn copy_iteration(
    function: &mut Function,
    shape: &Shape,
    skeleton: Skeleton,
    next: Block,
) -> Block {
    let (first, loops) = (function.blocks.next_idx(), &shape.loops);
    for &block in loops.blocks(skeleton.this) {
        let mut copy = function.blocks[block].clone();
        for edge in copy.terminator.edges_mut() {
            if edge.target == skeleton.header {
                edge.target = next;
            } else if loops.contains(skeleton.this, edge.target) {
                edge.target =
                    first + (loops.ranks[edge.target] - loops.ranks[skeleton.header]) as usize;
            }
        }
        function.blocks.push(copy);
    }
    first
}

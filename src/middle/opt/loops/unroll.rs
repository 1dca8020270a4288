//! Complete loop unrolling (Appel, *Modern Compiler Implementation*, section 18.5) of a small
//! innermost loop with a small constant trip count.
//!
//!     for (i = 0; i < 3; i++) s += a[i];    becomes    s += a[0]; s += a[1]; s += a[2];
//!
//! Needs SSA form and rotated loops.

use crate::base::graph::{Block, Shape};
use crate::middle::opt::analysis::{CanonicalLoop, CountedLoop, Definitions};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::Function;

const MOST_ITERATIONS: usize = 16;
/// The size of all the copies of one loop, and of those in one function.
const MOST_SIZE: usize = 250;
const BUDGET: usize = 2000;

/// The copies keep their tests and lead into the loop itself; value numbering folds both away.
pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let mut budget = BUDGET;
    let mut has_unrolled = false;
    for Candidate { canonical, iterations, size } in candidates(function, shape) {
        if iterations <= MOST_ITERATIONS && iterations * size <= MOST_SIZE.min(budget) {
            budget -= iterations * size;
            let first = (0..iterations)
                .fold(canonical.header, |next, _| copy_iteration(function, shape, canonical, next));
            function.edge_mut(canonical.entry_edge()).target = first;
            has_unrolled = true;
        }
    }
    Outcome::COPIED_BLOCKS.provided(has_unrolled)
}

struct Candidate {
    canonical: CanonicalLoop,
    iterations: usize,
    size: usize,
}

/// Beside a call, nothing that unrolling saves would be noticed.
fn candidates(function: &Function, shape: &Shape) -> Vec<Candidate> {
    let definitions = Definitions::new(function);
    let candidate = |canonical: CanonicalLoop| {
        let iterations =
            CountedLoop::of(function, shape, &definitions, canonical)?.constant_trip_count()?;
        let blocks =
            || shape.loops.blocks(canonical.loop_).iter().map(|&block| &function.blocks[block]);
        let calls = blocks()
            .flat_map(|block| &block.instructions)
            .any(|instruction| instruction.call().is_some());
        (iterations == 1 || !calls).then(|| Candidate {
            canonical,
            iterations,
            size: blocks().map(|block| block.size()).sum(),
        })
    };
    CanonicalLoop::all(shape)
        .filter(|canonical| !shape.loops.has_children(canonical.loop_))
        .filter_map(candidate)
        .collect()
}

/// Copies the loop's blocks, with the back edge leading to `next`. Gives the copy of the header.
fn copy_iteration(
    function: &mut Function,
    shape: &Shape,
    canonical: CanonicalLoop,
    next: Block,
) -> Block {
    let (first, loops) = (function.blocks.next_idx(), &shape.loops);
    for &block in loops.blocks(canonical.loop_) {
        let mut copy = function.blocks[block].clone();
        for edge in copy.terminator.edges_mut() {
            if edge.target == canonical.header {
                edge.target = next;
            } else if loops.contains(canonical.loop_, edge.target) {
                edge.target =
                    first + (loops.ranks[edge.target] - loops.ranks[canonical.header]) as usize;
            }
        }
        function.blocks.push(copy);
    }
    first
}

//! Unrolls a small innermost loop in full, where it runs a small, known number of times.
//!
//! Needs SSA form and rotated loops. The copies keep their tests and lead into the loop itself,
//! so they are right whatever the count; value numbering then folds the tests and the loop away.

use crate::algebra::Test;
use crate::graph::{Block, Shape};
use crate::opt::analysis::{Definitions, Induction, Skeleton};
use crate::opt::outcome::Outcome;
use crate::rtl::{Function, Operand, Terminator};

const MOST_ITERATIONS: usize = 16;
/// The size of all the copies of one loop, and of those in one function.
const MOST_SIZE: usize = 250;
const BUDGET: usize = 2000;

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let definitions = Definitions::new(function);
    let mut budget = BUDGET;
    let mut plans = Vec::new();
    for skeleton in Skeleton::all(shape).filter(|it| !shape.loops.has_children(it.this)) {
        let Some(count) = iterations(function, shape, &definitions, skeleton) else { continue };
        let blocks =
            || shape.loops.blocks(skeleton.this).iter().map(|&block| &function.blocks[block]);
        let size = count * blocks().map(|block| block.size()).sum::<usize>();
        let calls = blocks()
            .flat_map(|block| &block.instructions)
            .any(|instruction| instruction.call().is_some());
        if count == 1 || (size <= MOST_SIZE.min(budget) && !calls) {
            budget = budget.saturating_sub(size);
            plans.push((skeleton, count));
        }
    }
    for &(skeleton, count) in &plans {
        let first = (0..count)
            .fold(skeleton.header, |next, _| copy_iteration(function, shape, skeleton, next));
        function.edge_mut(skeleton.entry_edge()).target = first;
    }
    Outcome::COPIED_BLOCKS.provided(!plans.is_empty())
}

/// How often the body runs at most, if the latch counts from one constant to another.
fn iterations(
    function: &Function,
    shape: &Shape,
    definitions: &Definitions,
    skeleton: Skeleton,
) -> Option<usize> {
    let Terminator::Branch(test, _) = function.blocks[skeleton.latch].terminator else {
        return None;
    };
    let goes_on = test.negated_unless(skeleton.back_edge().1 == 0);
    let parameters = function.blocks[skeleton.header].parameters.iter();
    let mut inductions =
        parameters.filter_map(|&it| skeleton.induction(function, shape, definitions, it));
    let Induction { start, step, next, .. } =
        inductions.find(|it| [it.variable, it.next].map(Operand::from).contains(&test.left))?;
    let (start, step, right) = (start.immediate()?, step.immediate()?, test.right.immediate()?);
    let lag = i64::from(test.left != next.into());
    let (condition, width) = (goes_on.condition, goes_on.width);
    (1..=MOST_ITERATIONS).find(|&count| {
        !Test { condition, width, left: start + (count as i64 - lag) * step, right }.holds()
    })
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

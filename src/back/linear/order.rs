//! Basic block placement (Pettis and Hansen, PLDI 1990): the most frequent edges are joined into
//! traces first, so that they fall through, and a loop is tested at its bottom.
//!
//!     test: if done goto end; body; goto test    becomes    goto test; body; test: if !done goto body

use index_vec::{IndexVec, index_vec};

use crate::back::ertl::{Code, Terminator};
use crate::back::x86::Register;
use crate::base::graph::{Block, ENTRY, Shape};

/// A jump that falls through disappears, while a branch stays either way.
const JUMP_BONUS: f32 = 1.05;
const UNLIKELY: f32 = 0.06;

pub fn order(code: &Code<Register>, shape: &Shape, follows_estimates: bool) -> Vec<Block> {
    let mut edges = Vec::with_capacity(2 * code.len());
    for &from in &shape.loops.order {
        let block = &code[from];
        let candidates =
            block.terminator.chances().filter(|&(to, _)| may_fall_through(code, shape, from, to));
        edges.extend(candidates.map(|(to, chance)| {
            let weight = match block.terminator {
                // Without estimates, keep to the source's order but for the bottoms of loops.
                _ if !follows_estimates && shape.loops.ranks[to] <= shape.loops.ranks[from] => 2.0,
                _ if !follows_estimates => {
                    1.0 / (shape.loops.ranks[to] - shape.loops.ranks[from]) as f32
                }
                Terminator::Jump(_) => block.frequency * JUMP_BONUS,
                _ => block.frequency * chance,
            };
            (weight, from, to)
        }));
    }
    edges.sort_by(|first, second| second.0.total_cmp(&first.0));
    let mut traces = Traces::new(code.len());
    edges.into_iter().for_each(|(_, from, to)| traces.join(from, to));
    let mut heads: Vec<Block> =
        shape.loops.order.iter().copied().filter(|&block| traces.is_head[block]).collect();
    let is_cold = cold_blocks(code, shape);
    heads.sort_by_key(|&head| {
        head != ENTRY && (is_dead_end(code, head) || (follows_estimates && is_cold[head]))
    });
    heads
        .into_iter()
        .flat_map(|head| std::iter::successors(Some(head), |&block| traces.next[block]))
        .collect()
}

/// The blocks that only an unlikely branch leads to, which go out of the way of the others.
fn cold_blocks(code: &Code<Register>, shape: &Shape) -> IndexVec<Block, bool> {
    let mut is_cold = index_vec![false; code.len()];
    for &block in &shape.loops.order[1..] {
        let parent = shape.dominators.parent(block);
        let is_unlikely = matches!(code[parent].terminator, Terminator::Branch { .. })
            && shape.loops.depth(block) >= shape.loops.depth(parent)
            && code[block].frequency < UNLIKELY * code[parent].frequency;
        is_cold[block] = is_unlikely || is_cold[parent];
    }
    is_cold
}

fn is_dead_end(code: &Code<Register>, block: Block) -> bool {
    matches!(code[block].terminator, Terminator::Unreachable)
}

fn may_fall_through(code: &Code<Register>, shape: &Shape, from: Block, to: Block) -> bool {
    let Shape { loops, .. } = shape;
    let is_jump = |block: Block| matches!(code[block].terminator, Terminator::Jump(_));
    match code[from].terminator {
        Terminator::Jump(_) => true,
        Terminator::Branch { targets, .. } => {
            let goes_back = loops.ranks[to] <= loops.ranks[from];
            // A test at the top of a loop moves to the bottom, after the block that jumps to it.
            let enters_body = loops.headed_by(from).is_some_and(|this| {
                let exits = targets
                    .iter()
                    .any(|&target| !loops.contains(this, target) && !is_dead_end(code, target));
                exits
                    && loops.contains(this, to)
                    && shape
                        .latches(this)
                        .any(|latch| is_jump(latch) && !is_edge_of_test(code, shape, latch))
            });
            !goes_back && !enters_body
        }
        _ => false,
    }
}

/// Whether the latch only carries moves for a test that is at the bottom already.
fn is_edge_of_test(code: &Code<Register>, shape: &Shape, latch: Block) -> bool {
    let this = shape.loops.innermost(latch);
    let leaves = |block: Block| {
        code[block]
            .terminator
            .targets()
            .iter()
            .any(|&to| this.is_some_and(|this| !shape.loops.contains(this, to)))
    };
    let only_moves = code[latch]
        .instructions
        .iter()
        .all(|instruction| instruction.operation.as_copy().is_some());
    only_moves
        && shape
            .sole_predecessor(latch)
            .is_some_and(|test| leaves(test) && shape.loops.headed_by(test).is_none())
}

struct Traces {
    next: IndexVec<Block, Option<Block>>,
    is_head: IndexVec<Block, bool>,
    /// For a block at either end of a trace, the block at the other.
    other_end: IndexVec<Block, Block>,
}

impl Traces {
    fn new(count: usize) -> Traces {
        Traces {
            next: index_vec![None; count],
            is_head: index_vec![true; count],
            other_end: (0..count).map(Block::new).collect(),
        }
    }

    fn join(&mut self, from: Block, to: Block) {
        if self.next[from].is_none() && self.is_head[to] && self.other_end[from] != to {
            let (head, tail) = (self.other_end[from], self.other_end[to]);
            (self.next[from], self.is_head[to]) = (Some(to), false);
            (self.other_end[head], self.other_end[tail]) = (tail, head);
        }
    }
}

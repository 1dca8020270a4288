//! Cleans up the graph: joins straight lines, bypasses empty blocks, drops unreachable ones, and
//! numbers the rest in reverse postorder.
//!
//! Keeps SSA form. An empty block before a loop stays, for it is that loop's preheader or latch.

use index_vec::{IndexVec, index_vec};

use super::function::{BasicBlock, Function};
use super::instruction::{Edge, Terminator};
use crate::base::graph::{Block, ENTRY};

pub fn tidy(function: &mut Function) {
    while sweep(function) {}
}

/// Tells whether a branch turned out to be needless, which may leave more to do.
fn sweep(function: &mut Function) -> bool {
    let flow = function.flow();
    let ranks = flow.ranks(&flow.reverse_postorder);
    let mut is_gone = index_vec![false; ranks.len()];
    for &block in &flow.reverse_postorder {
        while let Terminator::Jump(edge) = &function.blocks[block].terminator
            && flow.predecessors[edge.target].len() == 1
        {
            is_gone[edge.target] = true;
            function.absorb_successor(block);
        }
    }
    let mut tidier = Tidier { blocks: &mut function.blocks, is_gone };
    // The predecessors are in reverse postorder, so one that closes a cycle comes last.
    let closes_cycle = |from: Block, to: Block| ranks[from] >= ranks[to];
    let starts_cycle =
        |block| flow.predecessors[block].last().is_some_and(|&from| closes_cycle(from, block));
    let mut folded_any = false;
    for &block in flow.reverse_postorder.iter().rev() {
        let folded = tidier.bypass_empty_successors(block);
        folded_any |= folded;
        if let BasicBlock { parameters, instructions, terminator: Terminator::Jump(edge), .. } =
            &tidier.blocks[block]
            && instructions.is_empty()
            && block != ENTRY
            && !starts_cycle(block)
        {
            let is_spare_latch =
                closes_cycle(block, edge.target) && flow.predecessors[block].len() == 1;
            // Parameters are safe to lose only where the block dominates nothing.
            let dominates_nothing = !folded && !starts_cycle(edge.target);
            tidier.is_gone[block] = dominates_nothing || (parameters.is_empty() && is_spare_latch);
        }
    }
    let order =
        flow.reverse_postorder.iter().copied().filter(|&block| !tidier.is_gone[block]).collect();
    renumber(function, order);
    folded_any
}

struct Tidier<'a> {
    blocks: &'a mut IndexVec<Block, BasicBlock>,
    /// Absorbed, or to be bypassed by every edge that leads there.
    is_gone: IndexVec<Block, bool>,
}

impl Tidier<'_> {
    /// Tells whether that made all edges alike, and the terminator a jump.
    fn bypass_empty_successors(&mut self, block: Block) -> bool {
        let count = self.blocks[block].terminator.edges().len();
        for index in 0..count {
            let edge = &self.blocks[block].terminator.edges()[index];
            if self.is_gone[edge.target] {
                self.blocks[block].terminator.edges_mut()[index] =
                    onward(edge, &self.blocks[edge.target]);
            }
        }
        let terminator = &mut self.blocks[block].terminator;
        let decides = matches!(terminator, Terminator::Branch(..) | Terminator::Switch(_));
        let is_needless =
            decides && terminator.edges().iter().all(|edge| *edge == terminator.edges()[0]);
        if is_needless {
            terminator.keep_only(0);
        }
        is_needless
    }
}

/// The edge that does the same as going through an empty block.
fn onward(edge: &Edge, empty: &BasicBlock) -> Edge {
    let mut onward = empty.terminator.edges()[0].clone();
    onward.arguments.iter_mut().for_each(|argument| *argument = empty.as_passed(*argument, edge));
    onward.is_unlikely |= edge.is_unlikely;
    onward
}

/// Keeps only the blocks in `order`.
fn renumber(function: &mut Function, order: Vec<Block>) {
    if order.iter().copied().eq(function.blocks.indices()) {
        return;
    }
    let mut numbers: IndexVec<Block, Block> = index_vec![ENTRY; function.blocks.len()];
    order.iter().enumerate().for_each(|(new, &old)| numbers[old] = Block::new(new));
    let moved = order.iter().map(|&old| {
        let mut block = std::mem::take(&mut function.blocks[old]);
        block.terminator.edges_mut().iter_mut().for_each(|edge| edge.target = numbers[edge.target]);
        block
    });
    function.blocks = moved.collect();
}

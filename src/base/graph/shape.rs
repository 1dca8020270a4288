//! A graph's edges, dominators and loops together, as most passes want them.

use super::dominators::Dominators;
use super::flow::{Block, Flow};
use super::loops::{Loop, Loops};

pub struct Shape {
    pub flow: Flow,
    pub dominators: Dominators,
    pub loops: Loops,
    /// Whether some cycle has several entries, and so is no loop.
    pub is_irreducible: bool,
}

impl Shape {
    pub fn new(flow: Flow) -> Shape {
        let dominators = Dominators::new(&flow);
        let loops = Loops::new(&flow, &dominators);
        let is_entered_late = |&block: &Block| {
            let mut late = flow.predecessors[block]
                .iter()
                .filter(|&&from| loops.ranks[from] >= loops.ranks[block]);
            late.any(|&from| !dominators.dominates(block, from))
        };
        let is_irreducible = loops.order.iter().any(is_entered_late);
        Shape { flow, dominators, loops, is_irreducible }
    }

    /// The source of each edge that enters the loop.
    pub fn entries(&self, loop_: Loop) -> impl Iterator<Item = Block> {
        let predecessors = self.flow.predecessors[self.loops.header(loop_)].iter().copied();
        predecessors.filter(move |&block| !self.loops.contains(loop_, block))
    }

    /// The source of each edge that goes back to the loop's header.
    pub fn latches(&self, loop_: Loop) -> impl Iterator<Item = Block> {
        let predecessors = self.flow.predecessors[self.loops.header(loop_)].iter().copied();
        predecessors.filter(move |&block| self.loops.contains(loop_, block))
    }

    /// The source and target of each edge that leaves the loop.
    pub fn exits(&self, loop_: Loop) -> impl Iterator<Item = (Block, Block)> {
        let edges = |&from: &Block| self.flow.successors[from].iter().map(move |&to| (from, to));
        let all = self.loops.blocks(loop_).iter().flat_map(edges);
        all.filter(move |&(_, to)| !self.loops.contains(loop_, to))
    }

    /// The block that `block` is entered from, if just one edge leads to it.
    pub fn sole_predecessor(&self, block: Block) -> Option<Block> {
        match self.flow.predecessors[block] {
            [only] => Some(only),
            _ => None,
        }
    }
}

//! Kildall's worklist algorithm, in either direction.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use super::flow::{Block, Flow};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A monotone dataflow problem over facts of finite height.
pub trait Analysis {
    type Fact: Clone;
    const DIRECTION: Direction;

    /// The fact that leaves `block`, given the one that enters it.
    fn transfer(&mut self, block: Block, entering: &Self::Fact) -> Self::Fact;

    /// Merges a neighbour's fact into `known`, and tells whether that changed it.
    fn merge(&mut self, known: &mut Self::Fact, arriving: &Self::Fact) -> bool;
}

/// Iterates from the `initial` facts to the fact that enters each block: at its top for a
/// forward analysis, at its bottom for a backward one. `order` lists the reachable blocks, as
/// far as possible each before its successors.
pub fn solve<A: Analysis>(
    analysis: &mut A,
    flow: &Flow,
    order: &[Block],
    initial: IndexVec<Block, A::Fact>,
) -> IndexVec<Block, A::Fact> {
    let mut facts = initial;
    let (order, neighbours) = match A::DIRECTION {
        Direction::Forward => (order.to_vec(), &flow.successors),
        Direction::Backward => (order.iter().rev().copied().collect(), &flow.predecessors),
    };
    let ranks = flow.ranks(&order);
    let mut worklist = Worklist::new(&order, &ranks);
    order.iter().for_each(|&block| worklist.push(block));
    while let Some(block) = worklist.pop() {
        let leaving = analysis.transfer(block, &facts[block]);
        for &neighbour in &neighbours[block] {
            if analysis.merge(&mut facts[neighbour], &leaving) {
                worklist.push(neighbour);
            }
        }
    }
    facts
}

/// A set of blocks that yields the earliest in a given order first, so that a loop settles
/// before what follows it is visited.
pub struct Worklist<'a> {
    order: &'a [Block],
    ranks: &'a IndexVec<Block, u32>,
    queue: BinaryHeap<Reverse<u32>>,
    is_queued: IndexVec<Block, bool>,
}

impl<'a> Worklist<'a> {
    pub fn new(order: &'a [Block], ranks: &'a IndexVec<Block, u32>) -> Worklist<'a> {
        let queue = BinaryHeap::with_capacity(order.len());
        Worklist { order, ranks, queue, is_queued: index_vec![false; ranks.len()] }
    }

    pub fn push(&mut self, block: Block) {
        if !std::mem::replace(&mut self.is_queued[block], true) {
            self.queue.push(Reverse(self.ranks[block]));
        }
    }

    pub fn pop(&mut self) -> Option<Block> {
        let block = self.order[self.queue.pop()?.0 as usize];
        self.is_queued[block] = false;
        Some(block)
    }
}

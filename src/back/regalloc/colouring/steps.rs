//! The record of a colouring, for those who want to watch it.

use super::graph::{Colours, Move, Node};

/// A node stands for all that has been coalesced into it so far.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Removed the node, which has fewer than K neighbours and no open move.
    Simplify { node: Node, degree: u32 },
    /// Removed a move by merging its ends.
    Coalesce { copy: Move, kept: Node, merged: Node, rule: Rule },
    /// Gave up a move, because its ends interfere.
    Constrain { copy: Move },
    /// Gave up the open moves of a node with fewer than K neighbours.
    Freeze { node: Node },
    /// Removed the node with the least cost for its degree, in the hope that a colour is left.
    PotentialSpill { node: Node, cost: f32, degree: u32 },
    /// Gave the node one of the `free` colours.
    Select { node: Node, colour: Node, free: Colours },
    /// Found every colour taken.
    ActualSpill { node: Node },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The merged node has only this many neighbours of degree K or more, which is fewer than K.
    Briggs { significant: u32 },
    /// Each neighbour of the merged end has a degree below K, or interferes with the kept end too.
    George,
    /// Neither test passed, but the move is eager, as every move is in Chaitin's allocator.
    Aggressive,
    /// Other moves have merged the ends already.
    Already,
}

/// Keeps steps only if someone asked for them.
pub struct Journal(pub Option<Vec<Step>>);

impl Journal {
    #[inline]
    pub fn record(&mut self, step: Step) {
        if let Some(steps) = &mut self.0 {
            steps.push(step);
        }
    }
}

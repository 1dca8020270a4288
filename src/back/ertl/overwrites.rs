//! Commuting for two-address form (Appel, *Modern Compiler Implementation*, section 9.2): chooses
//! which operand an instruction overwrites, so that the copy before it can be coalesced. That is
//! the variable that the result goes back into, or else one that dies there.
//!
//!     sum = x + sum    becomes    addq x, sum    and not    movq x, t; addq sum, t; movq t, sum

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use super::folding::Folds;
use crate::base::graph::Block;
use crate::middle::rtl::{self, InstructionKind, Operand, Pseudo, Terminator};

pub struct Overwrites {
    values: IndexVec<Pseudo, Value>,
}

#[derive(Clone, Copy, Default)]
struct Value {
    lowered_uses: u32,
    /// The variable that this value, or what is computed from it, is copied to.
    destination: Option<Pseudo>,
    /// Whether the value is computed by overwriting its destination's old value.
    continues_destination: bool,
}

/// How good an operand is to overwrite, from the worst to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Merit {
    LivesOn,
    InMemory,
    Constant,
    Dies,
    ContinuesDestination,
}

impl Overwrites {
    pub fn new(function: &rtl::Function, folds: &Folds) -> Overwrites {
        let mut overwrites =
            Overwrites { values: index_vec![Value::default(); function.pseudos.len()] };
        // The copies on the way back to the top of an inner loop matter most, so they come first.
        let mut blocks: Vec<_> = function.blocks.iter_enumerated().rev().collect();
        blocks.sort_by_key(|&(block, body)| match &body.terminator {
            Terminator::Jump(edge) if edge.target <= block => Reverse(Some(edge.target)),
            _ => Reverse(None),
        });
        for instruction in blocks.into_iter().flat_map(|(_, body)| body.instructions.iter().rev()) {
            overwrites.note_destination(&instruction.kind, folds);
        }
        overwrites
    }

    fn note_destination(&mut self, kind: &InstructionKind, folds: &Folds) {
        let InstructionKind::Compute { result, operation } = *kind else { return };
        if folds.is_variable(result) {
            self.values[result].destination = Some(result);
        }
        let destination = self.values[result].destination;
        operation.for_each(|operand| {
            if let Some(pseudo) = operand.pseudo().filter(|&pseudo| !folds.is_variable(pseudo)) {
                self.values[pseudo].destination = self.values[pseudo].destination.or(destination);
            }
        });
    }

    /// Counts the uses of an instruction that is about to be lowered.
    pub fn pass(&mut self, instruction: &rtl::Instruction) {
        instruction.for_each_use(|pseudo| self.values[pseudo].lowered_uses += 1);
    }

    /// Whether `result` had better start as a copy of the second operand than of the first.
    pub fn prefers_second(
        &mut self,
        folds: &Folds,
        block: Block,
        result: Pseudo,
        operands: [Operand; 2],
    ) -> bool {
        let destination = self.values[result].destination;
        let [first, second] = operands.map(|operand| {
            let Some(pseudo) = operand.pseudo() else { return Merit::Constant };
            let value = self.values[pseudo];
            if folds.folded(operand).is_some() {
                Merit::InMemory
            } else if Some(pseudo) == destination
                || (value.continues_destination && value.destination == destination)
            {
                Merit::ContinuesDestination
            } else if folds.uses(pseudo) == value.lowered_uses && folds.is_defined_in(pseudo, block)
            {
                Merit::Dies
            } else {
                Merit::LivesOn
            }
        });
        self.values[result].continues_destination =
            first.max(second) == Merit::ContinuesDestination;
        second > first
    }
}

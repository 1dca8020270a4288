//! Commuting for two-address form (Appel, *Modern Compiler Implementation*, section 9.2): chooses
//! which operand an instruction overwrites, so that the copy before it can be coalesced. That is
//! the variable that the result goes back into, or else one that dies there.
//!
//!     sum = x + sum    becomes    addq x, sum    and not    movq x, t; addq sum, t; movq t, sum

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use super::folding::Folds;
use crate::base::graph::Block;
use crate::base::ir::Operation;
use crate::middle::rtl::{self, InstructionKind, Operand, Pseudo, Terminator};

pub struct Overwrites {
    values: IndexVec<Pseudo, Value>,
}

#[derive(Clone, Copy, Default)]
struct Value {
    lowered_uses: u32,
    /// The variable that this value, or what is computed from it, is copied to.
    destination: Option<Pseudo>,
    /// Another variable that this one is copied to or from. Following these ends at one variable
    /// for all the parts of one that SSA form has cut up.
    relative: Option<Pseudo>,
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
    InFamily,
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
            if let Operation::Copy(Operand::Pseudo(source)) = operation
                && folds.is_variable(source)
            {
                let [from, to] = [source, result].map(|variable| self.family(variable));
                self.values[from].relative = Some(to).filter(|&to| to != from);
            }
        }
        let destination = self.values[result].destination;
        operation.for_each(|operand| {
            if let Some(pseudo) = operand.pseudo().filter(|&pseudo| !folds.is_variable(pseudo)) {
                self.values[pseudo].destination = self.values[pseudo].destination.or(destination);
            }
        });
    }

    fn family(&mut self, mut variable: Pseudo) -> Pseudo {
        while let Some(relative) = self.values[variable].relative {
            self.values[variable].relative = self.values[relative].relative.or(Some(relative));
            variable = relative;
        }
        variable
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
        let family = destination.map(|variable| self.family(variable));
        let [first, second] = operands.map(|operand| {
            let Some(pseudo) = operand.pseudo() else { return Merit::Constant };
            let value = self.values[pseudo];
            if folds.folded(operand).is_some() {
                Merit::InMemory
            } else if Some(pseudo) == destination
                || (value.continues_destination && value.destination == destination)
            {
                Merit::ContinuesDestination
            } else if Some(self.family(pseudo)) == family {
                Merit::InFamily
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

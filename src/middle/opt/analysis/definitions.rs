//! Where each pseudo-register of a function in SSA form is defined.

use index_vec::{IndexVec, index_vec};

use crate::base::algebra::Interval;
use crate::base::graph::{Block, ENTRY, Loop, Loops};
use crate::base::ir::{BinaryOperator, Operation, Overflow};
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

/// Stays true while instructions are only changed in place or appended.
pub struct Definitions {
    sites: IndexVec<Pseudo, Site>,
}

#[derive(Clone, Copy)]
struct Site {
    block: Block,
    is_parameter: bool,
    index: u32,
}

impl Definitions {
    pub fn new(function: &Function) -> Definitions {
        let mut sites =
            index_vec![Site { block: ENTRY, is_parameter: true, index: 0 }; function.pseudos.len()];
        for (block, body) in function.blocks.iter_enumerated() {
            for (index, &parameter) in (0..).zip(&body.parameters) {
                sites[parameter] = Site { block, is_parameter: true, index };
            }
            for (index, instruction) in (0..).zip(&body.instructions) {
                for &result in instruction.results() {
                    sites[result] = Site { block, is_parameter: false, index };
                }
            }
        }
        Definitions { sites }
    }

    pub fn block(&self, pseudo: Pseudo) -> Block {
        self.sites[pseudo].block
    }

    /// The pseudo's place among the parameters of its block, if it is one.
    pub fn parameter_index(&self, pseudo: Pseudo) -> Option<usize> {
        let site = self.sites[pseudo];
        site.is_parameter.then_some(site.index as usize)
    }

    /// The block and the index there of the instruction that defines the operand.
    pub fn site(&self, operand: Operand) -> Option<(Block, usize)> {
        let site = self.sites.get(operand.pseudo()?)?;
        (!site.is_parameter).then_some((site.block, site.index as usize))
    }

    pub fn instruction<'a>(
        &self,
        function: &'a Function,
        operand: Operand,
    ) -> Option<&'a Instruction> {
        self.site(operand).map(|(block, index)| &function.blocks[block].instructions[index])
    }

    pub fn operation(&self, function: &Function, operand: Operand) -> Option<Operation<Operand>> {
        self.instruction(function, operand)?.operation()
    }

    /// Takes `value + constant` apart.
    pub fn offset(
        &self,
        function: &Function,
        operand: Operand,
    ) -> Option<(Operand, i64, Overflow)> {
        match self.operation(function, operand)? {
            Operation::Binary(BinaryOperator::Add, value, constant, overflow) => {
                Some((value, constant.immediate()?, overflow))
            }
            _ => None,
        }
    }

    /// What the few instructions that lead to an integer tell of it.
    pub fn bounds(&self, function: &Function, operand: Operand) -> Interval {
        self.bounds_within(function, operand, 3)
    }

    fn bounds_within(&self, function: &Function, operand: Operand, depth: u32) -> Interval {
        let width = match operand {
            Operand::Immediate(value) => return Interval::point(value.into()),
            Operand::Pseudo(pseudo) => function.width(pseudo),
        };
        match self.instruction(function, operand).map(|instruction| &instruction.kind) {
            Some(InstructionKind::Load { load, .. }) => Interval::extended(load.extension(), width),
            Some(InstructionKind::Compute { operation, .. }) if depth > 0 => Interval::of(
                width,
                operation.map(|part| self.bounds_within(function, part, depth - 1)),
            ),
            _ => Interval::full(width),
        }
    }

    /// Whether the operand is defined outside the loop. One made since the analysis is not.
    pub fn is_invariant(&self, loops: &Loops, loop_: Loop, operand: Operand) -> bool {
        operand.pseudo().is_none_or(|pseudo| {
            self.sites.get(pseudo).is_some_and(|site| !loops.contains(loop_, site.block))
        })
    }
}

//! Division and double-width multiplication, which work on `%rdx:%rax` and give two results.

use smallvec::SmallVec;

use super::builder::Builder;
use super::function::Temporary;
use super::instruction::{Instruction, Operation, Wide};
use super::operand::Place;
use crate::back::x86::Register::{self, Rax, Rdx};
use crate::base::ir::{Signedness, Width};
use crate::middle::rtl::{Operand, Pseudo};

/// The latest such instructions of a block, each with the index after it, since the other result
/// may be wanted too.
#[derive(Default)]
pub struct WideResults(SmallVec<[(WideOperation, usize); 4]>);

#[derive(Clone, Copy, PartialEq)]
pub struct WideOperation {
    pub operator: Wide,
    pub signedness: Signedness,
    pub width: Width,
    pub operands: [Operand; 2],
}

impl WideResults {
    pub fn forget_uses_of(&mut self, pseudo: Pseudo) {
        self.0.retain(|(operation, _)| !operation.operands.contains(&pseudo.into()));
    }

    /// The multiplication, if there has been one, that has left this product in `%rax`.
    pub fn product(&self, width: Width, [left, right]: [Operand; 2]) -> Option<WideOperation> {
        self.0.iter().map(|&(operation, _)| operation).find(|operation| {
            (operation.operator, operation.width) == (Wide::Multiply, width)
                && [[left, right], [right, left]].contains(&operation.operands)
        })
    }

    /// Moves the result that is in `wanted` to `to`.
    pub fn compute(
        &mut self,
        builder: &mut Builder,
        operation: WideOperation,
        wanted: Register,
        to: Temporary,
    ) {
        let width = operation.width;
        if let Some(index) = self.0.iter().position(|&(earlier, _)| earlier == operation) {
            let (kept, after) = (builder.function.new_temporary(width), self.0[index].1);
            let keeping =
                Instruction::new(Operation::copy(width, wanted.into(), kept), builder.position);
            builder.function.blocks[builder.block].instructions.insert(after, keeping);
            self.0[index + 1..].iter_mut().for_each(|(_, later)| *later += 1);
            return builder.copy(width, kept, to);
        }
        operation.lower(builder);
        if self.0.len() == self.0.inline_size() {
            self.0.remove(0);
        }
        self.0.push((operation, builder.function.blocks[builder.block].instructions.len()));
        builder.copy(width, wanted, to);
    }
}

impl WideOperation {
    fn lower(self, builder: &mut Builder) {
        let WideOperation { operator, signedness, width, operands: [left, right] } = self;
        let (first, by) = match operator {
            // A constant is on the right, and must go through a register anyway.
            Wide::Multiply => (right, builder.place(width, left)),
            Wide::Divide => (left, Place::Register(builder.register(width, right))),
        };
        builder.move_to(width, first, Rax);
        match (operator, signedness) {
            (Wide::Multiply, _) => {}
            (Wide::Divide, Signedness::Signed) => builder.push(Operation::SpreadSign(width)),
            (Wide::Divide, Signedness::Unsigned) => builder.constant(width, 0, Rdx.into()),
        }
        builder.push(Operation::Wide { operator, signedness, width, by });
    }
}

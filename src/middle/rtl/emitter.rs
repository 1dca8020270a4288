//! Writes new instructions in place of an old one, just as they are given. Value numbering
//! simplifies them later.

use index_vec::IndexVec;

use super::function::Function;
use super::instruction::{Instruction, InstructionKind, Operand, Pseudo};
use crate::base::ir::{
    Access, Address, BinaryOperator, Extension, Load, Operation, Signedness, Store, ValueType,
    VariableInfo, Width,
};
use crate::base::source::Position;

pub struct Emitter<'a> {
    pseudos: &'a mut IndexVec<Pseudo, VariableInfo>,
    output: Vec<Instruction>,
    position: Position,
}

impl Function {
    /// Offers each instruction to `replace`, which gives `None` to keep it, and else has emitted
    /// what takes its place. Tells whether any was replaced.
    pub fn rewrite_instructions(
        &mut self,
        mut replace: impl FnMut(&mut Emitter, &Instruction) -> Option<()>,
    ) -> bool {
        let mut emitter =
            Emitter { pseudos: &mut self.pseudos, output: Vec::new(), position: self.position };
        let mut has_replaced = false;
        for block in &mut self.blocks {
            for instruction in block.instructions.drain(..) {
                emitter.position = instruction.position;
                match replace(&mut emitter, &instruction) {
                    Some(()) => has_replaced = true,
                    None => emitter.output.push(instruction),
                }
            }
            block.instructions.append(&mut emitter.output);
        }
        has_replaced
    }
}

impl Emitter<'_> {
    pub fn type_of(&self, pseudo: Pseudo) -> ValueType {
        self.pseudos[pseudo].type_
    }

    pub fn push(&mut self, kind: InstructionKind) {
        self.output.push(Instruction { kind, position: self.position });
    }

    pub fn set(&mut self, result: Pseudo, operation: Operation<Operand>) {
        self.push(InstructionKind::Compute { result, operation });
    }

    pub fn compute(
        &mut self,
        type_: impl Into<ValueType>,
        operation: Operation<Operand>,
    ) -> Operand {
        let result = self.pseudos.push(VariableInfo { name: None, type_: type_.into() });
        self.set(result, operation);
        result.into()
    }

    pub fn constant(&mut self, width: Width, value: i64) -> Operand {
        let value = width.wrap(value);
        Operand::of_constant(value)
            .unwrap_or_else(|| self.compute(width, Operation::Constant(value)))
    }

    pub fn apply(
        &mut self,
        width: Width,
        operator: BinaryOperator,
        left: Operand,
        right: Operand,
    ) -> Operand {
        self.compute(width, Operation::wrapping(operator, left, right))
    }

    pub fn apply_constant(
        &mut self,
        width: Width,
        operator: BinaryOperator,
        left: Operand,
        constant: i64,
    ) -> Operand {
        let right = self.constant(operator.right_width(width), constant);
        self.apply(width, operator, left, right)
    }

    /// Extends an integer with zeros, or truncates it.
    pub fn resize(&mut self, value: Operand, from: Width, to: Width) -> Operand {
        match (from, to) {
            (Width::W32, Width::W64) => {
                self.compute(to, Operation::Extend(Extension::UNSIGNED_LONG, value))
            }
            (Width::W64, Width::W32) => self.compute(to, Operation::Truncate(value)),
            _ => value,
        }
    }

    pub fn reinterpret(&mut self, value: Operand, from: ValueType, to: ValueType) -> Operand {
        if from == to { value } else { self.compute(to, Operation::reinterpret(value, from, to)) }
    }

    /// A narrow value is extended with zeros.
    pub fn load(
        &mut self,
        address: Address<Operand>,
        access: Access,
        guards_null: bool,
    ) -> Operand {
        let result = self.pseudos.push(VariableInfo { name: None, type_: access.type_() });
        let load = Load { address, access, signedness: Signedness::Unsigned };
        self.push(InstructionKind::Load { result, load, guards_null });
        result.into()
    }

    pub fn store(&mut self, address: Address<Operand>, access: Access, value: Operand) {
        self.push(InstructionKind::Store(Store { address, access, value }));
    }
}

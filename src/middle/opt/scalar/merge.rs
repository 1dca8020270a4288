//! For if-conversion: makes one access or call of the like ones in two arms, by selecting between
//! their operands.

use crate::base::graph::Block;
use crate::base::ir::{
    Access, Address, Base, BinaryOperator, Load, Operation, Parameter, Store, Test, Width,
};
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand};

pub fn can_merge(first: &Instruction, second: &Instruction) -> bool {
    match (&first.kind, &second.kind) {
        (InstructionKind::Load { load: first, .. }, InstructionKind::Load { load: second, .. }) => {
            (first.access.format, first.signedness) == (second.access.format, second.signedness)
                && addresses_merge(first.address, second.address)
        }
        (InstructionKind::Store(first), InstructionKind::Store(second)) => {
            first.access.format == second.access.format
                && (first.value == second.value || first.access.type_().is_integer())
                && addresses_merge(first.address, second.address)
        }
        (
            InstructionKind::Call { results, call },
            InstructionKind::Call { results: others, call: other },
        ) => {
            let agree = |((first, second), parameter): ((&Operand, &Operand), &Parameter)| {
                let are_variable = first.pseudo().is_some() && second.pseudo().is_some();
                first == second || (are_variable && parameter.type_().is_integer())
            };
            (call.callee, &call.signature, results.len())
                == (other.callee, &other.signature, others.len())
                && call.intrinsic().is_none()
                && results.len() <= 1
                && call
                    .arguments
                    .iter()
                    .zip(&other.arguments)
                    .zip(&call.signature.parameters)
                    .all(agree)
        }
        _ => false,
    }
}

fn addresses_merge(first: Address<Operand>, second: Address<Operand>) -> bool {
    first == second
        || (matches!((first.base, second.base), (Base::Value(_), Base::Value(_)))
            && first.index == second.index)
}

/// Appends the arms to the block that branched to them.
pub struct Merger<'a> {
    pub function: &'a mut Function,
    block: Block,
    test: Test<Operand>,
    /// The results of each two instructions that have become one.
    merged: Vec<(Operand, Operand)>,
}

impl Merger<'_> {
    pub fn new(function: &mut Function, block: Block, test: Test<Operand>) -> Merger<'_> {
        Merger { function, block, test, merged: Vec::new() }
    }

    fn push(&mut self, instruction: Instruction) {
        self.function.blocks[self.block].instructions.push(instruction);
    }

    /// Appends what needs no match, up to the next instruction that does.
    pub fn next_to_match(
        &mut self,
        arm: &mut impl Iterator<Item = (Instruction, bool)>,
    ) -> Option<Instruction> {
        loop {
            match arm.next()? {
                (instruction, true) => return Some(instruction),
                (instruction, false) => self.push(instruction),
            }
        }
    }

    pub fn select(&mut self, width: Width, first: Operand, second: Operand) -> Operand {
        if first == second || self.merged.contains(&(first, second)) {
            first
        } else {
            self.function.append(self.block, width, Operation::Select(self.test, first, second))
        }
    }

    fn displaced(&mut self, base: Operand, distance: i32) -> Operand {
        let sum = Operation::wrapping(BinaryOperator::Add, base, Operand::Immediate(distance));
        if distance == 0 { base } else { self.function.append(self.block, Width::W64, sum) }
    }

    /// The one access that stands for both.
    fn place(
        &mut self,
        (first, access): (Address<Operand>, Access),
        (second, other_access): (Address<Operand>, Access),
    ) -> (Address<Operand>, Access) {
        let offset = if first.offset == second.offset { first.offset } else { 0 };
        let base = match (first.base, second.base) {
            (Base::Value(one), Base::Value(other)) => {
                let one = self.displaced(one, first.offset - offset);
                let other = self.displaced(other, second.offset - offset);
                Base::Value(self.select(Width::W64, one, other))
            }
            (same, _) => same,
        };
        let access = if access == other_access { access } else { Access::untyped(access.format) };
        (Address { base, offset, ..first }, access)
    }

    /// Appends one instruction for two that [`can_merge`].
    pub fn merge(&mut self, first: Instruction, second: Instruction) {
        let results = first.result().zip(second.result());
        let kind = match (first.kind, second.kind) {
            (
                InstructionKind::Load { result, load, .. },
                InstructionKind::Load { load: other, .. },
            ) => {
                let (address, access) =
                    self.place((load.address, load.access), (other.address, other.access));
                InstructionKind::Load {
                    result,
                    load: Load { address, access, ..load },
                    guards_null: true,
                }
            }
            (InstructionKind::Store(store), InstructionKind::Store(other)) => {
                let (address, access) =
                    self.place((store.address, store.access), (other.address, other.access));
                let value = self.select(access.size().width(), store.value, other.value);
                InstructionKind::Store(Store { address, access, value })
            }
            (
                InstructionKind::Call { results, mut call },
                InstructionKind::Call { call: other, .. },
            ) => {
                for (argument, &other) in call.arguments.iter_mut().zip(&other.arguments) {
                    let width =
                        argument.pseudo().map_or(Width::W64, |pseudo| self.function.width(pseudo));
                    *argument = self.select(width, *argument, other);
                }
                InstructionKind::Call { results, call }
            }
            _ => unreachable!("only like instructions match"),
        };
        self.push(Instruction { kind, position: first.position });
        if let Some((result, twin)) = results {
            self.merged.push((result.into(), twin.into()));
            self.push(Instruction::copy(twin, result.into(), second.position));
        }
    }
}

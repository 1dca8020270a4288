//! The work that waits for a recursive call, as in `n * f(n - 1)`, done ahead of it instead: the
//! function returns `factor * value + addend`. In that order the arithmetic may wrap, and still
//! comes to the same.

use crate::base::graph::{Block, ENTRY};
use crate::base::ir::BinaryOperator::{self, Add, Multiply, Subtract};
use crate::base::ir::{Operation, Width};
use crate::middle::rtl::{Function, Instruction, Operand, Pseudo, Terminator};

/// What is done to a call's result before it is returned.
#[derive(Clone, Copy)]
pub enum Pending {
    Add(Operand),
    Subtract(Operand),
    SubtractFrom(Operand),
    Multiply(Operand),
}

impl Pending {
    /// What the instruction does to `result`, if an accumulator can do the same.
    pub fn of(instruction: &Instruction, result: Operand) -> Option<Pending> {
        let Operation::Binary(operator, left, right, _) = instruction.operation()? else {
            return None;
        };
        let other = if left == result { right } else { (right == result).then_some(left)? };
        match operator {
            Add => Some(Pending::Add(other)),
            Multiply => Some(Pending::Multiply(other)),
            Subtract if left == result => Some(Pending::Subtract(other)),
            Subtract => Some(Pending::SubtractFrom(other)),
            _ => None,
        }
    }
}

/// Each is defined several times, so SSA form must be rebuilt.
#[derive(Clone, Copy)]
pub struct Accumulators {
    factor: Pseudo,
    addend: Pseudo,
}

impl Accumulators {
    pub fn new(function: &mut Function, width: Width) -> Accumulators {
        Accumulators { factor: function.new_pseudo(width), addend: function.new_pseudo(width) }
    }

    /// Takes the pending work over at the end of `block`.
    pub fn absorb(self, function: &mut Function, block: Block, pending: Pending) {
        let (addition, multiplier) = match pending {
            Pending::Add(value) => (Some((Add, value)), None),
            Pending::Subtract(value) => (Some((Subtract, value)), None),
            Pending::SubtractFrom(value) => (Some((Add, value)), Some(Operand::Immediate(-1))),
            Pending::Multiply(value) => (None, Some(value)),
        };
        if let Some((operator, value)) = addition {
            let scaled = self.scaled(function, block, value);
            update(function, block, self.addend, operator, scaled);
        }
        if let Some(value) = multiplier {
            update(function, block, self.factor, Multiply, value);
        }
    }

    /// Sets the accumulators on entry, and applies them at each return.
    pub fn start_and_finish(self, function: &mut Function) {
        let first_values = [(self.factor, 1), (self.addend, 0)].map(|(accumulator, value)| {
            Instruction::copy(accumulator, Operand::Immediate(value), function.position)
        });
        function.blocks[ENTRY].instructions.extend(first_values);
        for block in function.blocks.indices() {
            if let Terminator::Return(values) = &function.blocks[block].terminator
                && let &[value] = &values[..]
            {
                let scaled = self.scaled(function, block, value);
                let sum = Operation::wrapping(Add, self.addend.into(), scaled);
                let total = function.append(block, function.width(self.addend), sum);
                function.blocks[block].terminator = Terminator::Return(smallvec::smallvec![total]);
            }
        }
    }

    fn scaled(self, function: &mut Function, block: Block, value: Operand) -> Operand {
        let product = Operation::wrapping(Multiply, self.factor.into(), value);
        function.append(block, function.width(self.factor), product)
    }
}

/// Appends `variable ← variable operator operand`.
fn update(
    function: &mut Function,
    block: Block,
    variable: Pseudo,
    operator: BinaryOperator,
    operand: Operand,
) {
    let (body, operation) =
        (&mut function.blocks[block], Operation::wrapping(operator, variable.into(), operand));
    body.instructions.push(Instruction::compute(variable, operation, body.position));
}

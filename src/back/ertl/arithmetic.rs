//! Lowers operations to two-address instructions, with the fixed registers of division and shifts.

use smallvec::SmallVec;

use super::builder::Builder;
use super::floating::compute_float;
use super::function::Temporary;
use super::instruction::{Alu, BitCount, Instruction, Operation, Shift, Unary, Wide};
use super::operand::{Place, Source};
use super::vectors::compute_vector;
use crate::back::x86::Register::{self, Rax, Rcx, Rdx};
use crate::base::ir;
use crate::base::ir::{BinaryOperator, Extension, Signedness, Size, Test, UnaryOperator, Width};
use crate::middle::rtl::{Operand, Pseudo};

/// The latest divisions of a block: each leaves a quotient and a remainder, and both may be wanted.
#[derive(Default)]
pub struct Divisions(SmallVec<[(Division, usize); 4]>);

#[derive(Clone, Copy, PartialEq)]
struct Division {
    signedness: Signedness,
    width: Width,
    operands: [Operand; 2],
}

impl Divisions {
    pub fn forget_uses_of(&mut self, pseudo: Pseudo) {
        self.0.retain(|(division, _)| !division.operands.contains(&pseudo.into()));
    }
}

pub fn compute(
    builder: &mut Builder,
    divisions: &mut Divisions,
    result: Pseudo,
    operation: ir::Operation<Operand>,
) {
    use BinaryOperator::{Divide, Remainder};
    use ir::Operation::*;
    let to = Temporary::from(result);
    let width = builder.function.width(to);
    match operation {
        Float(precision, operation) => compute_float(builder, result, precision, operation),
        Vector(operation) => compute_vector(builder, result, operation),
        Unary(operator, operand) => count_or_swap(builder, operator, operand, to),
        Constant(value) => builder.constant(width, value, to),
        Copy(operand) | Truncate(operand) => builder.move_to(width, operand, to),
        Extend(extension, operand) => extend(builder, width, extension, operand, to),
        Address(address) => {
            let address = builder.address(address);
            builder.push(Operation::Lea { width, address, to });
        }
        Test(test) => {
            let condition = builder.compare(test);
            builder.push(Operation::Set { condition, to });
        }
        Select(test, then, otherwise) => select(builder, result, test, then, otherwise),
        Binary(operator @ (Divide(signedness) | Remainder(signedness)), left, right, _) => {
            let wanted = if operator == Divide(signedness) { Rax } else { Rdx };
            let division = Division { signedness, width, operands: [left, right] };
            divide(builder, divisions, division, wanted, to);
        }
        Binary(operator, left, right, _) => binary(builder, result, operator, left, right),
    }
}

fn extend(builder: &mut Builder, width: Width, outer: Extension, operand: Operand, to: Temporary) {
    let fused = builder.folds.load(operand).and_then(|load| match load.extension() {
        inner if outer.from <= inner.from => Some((outer, load.address)),
        inner
            if inner.signedness == Signedness::Unsigned
                || outer.signedness == Signedness::Signed =>
        {
            Some((inner, load.address))
        }
        _ => None,
    });
    let (extension, from) = match fused {
        Some((extension, address)) => (extension, Place::Memory(builder.address(address))),
        None => (outer, Place::Register(builder.register(Width::W32, operand))),
    };
    builder.push(Operation::Extend { extension, width, from, to });
}

fn binary(
    builder: &mut Builder,
    result: Pseudo,
    operator: BinaryOperator,
    left: Operand,
    right: Operand,
) {
    use BinaryOperator::*;
    let to = Temporary::from(result);
    let width = builder.function.width(to);
    let size = width.size();
    match (operator, left, right) {
        (Subtract, Operand::ZERO, operand) => unary(builder, Unary::Negate, operand, to),
        (Xor, operand, Operand::Immediate(-1)) => unary(builder, Unary::Complement, operand, to),
        (And, operand, Operand::Immediate(mask @ (0xff | 0xffff)))
            if builder.folds.load(operand).is_none() =>
        {
            let extension = Extension {
                from: if mask == 0xff { Size::Byte } else { Size::Word },
                signedness: Signedness::Unsigned,
            };
            extend(builder, width, extension, operand, to)
        }
        (Multiply, _, Operand::Immediate(factor)) => {
            let from = builder.place(width, left);
            builder.push(Operation::MultiplyBy { width, factor, from, to });
        }
        (MultiplyHigh(signedness), ..) => {
            let by = builder.place(width, left);
            builder.move_to(width, right, Rax);
            builder.push(Operation::Wide { operator: Wide::Multiply, signedness, width, by });
            builder.copy(width, Rdx, to);
        }
        (ShiftLeft, ..) => shift(builder, Shift::Left, left, right, to),
        (ShiftRight(signedness), ..) => shift(builder, Shift::Right(signedness), left, right, to),
        (RotateLeft, ..) => shift(builder, Shift::RotateLeft, left, right, to),
        _ => {
            let swaps = builder.prefers_second(result, [left, right])
                && operator.is_commutative()
                && right.pseudo().is_some();
            let (first, second) = if swaps { (right, left) } else { (left, right) };
            if let Some(operator) = Alu::of(operator) {
                let from = builder.source(width, second);
                builder.overwrite(first, from, to, |to| Operation::Alu {
                    operator,
                    size,
                    from,
                    to: Place::Register(to),
                });
            } else {
                let from = builder.place(width, second);
                builder.overwrite(first, Source::Place(from), to, |to| Operation::Multiply {
                    width,
                    from,
                    to,
                });
            }
        }
    }
}

fn count_or_swap(builder: &mut Builder, operator: UnaryOperator, operand: Operand, to: Temporary) {
    let width = builder.function.width(to);
    let operator = match operator {
        UnaryOperator::LeadingZeros if builder.extensions.has_lzcnt => BitCount::LeadingZeros,
        UnaryOperator::LeadingZeros => BitCount::Highest,
        UnaryOperator::TrailingZeros => BitCount::Lowest,
        UnaryOperator::CountOnes => BitCount::Ones,
        UnaryOperator::SwapBytes => {
            builder.move_to(width, operand, to);
            return builder.push(Operation::SwapBytes { width, to });
        }
    };
    let from = builder.place(width, operand);
    builder.push(Operation::CountBits { operator, width, from, to });
    if operator == BitCount::Highest {
        // Above bit `n` are `31 - n` zeros, which is `31 ^ n`.
        let (from, to) = (Source::Immediate(width.bits() as i32 - 1), Place::Register(to));
        builder.push(Operation::Alu { operator: Alu::Xor, size: width.size(), from, to });
    }
}

fn unary(builder: &mut Builder, operator: Unary, operand: Operand, to: Temporary) {
    let width = builder.function.width(to);
    builder.move_to(width, operand, to);
    builder.push(Operation::Unary { operator, size: width.size(), to: Place::Register(to) });
}

fn shift(builder: &mut Builder, operator: Shift, value: Operand, count: Operand, to: Temporary) {
    let width = builder.function.width(to);
    let constant = count.immediate().map(|count| count as u8 % width.bits() as u8);
    if constant.is_some() {
        builder.move_to(width, value, to);
    } else if builder.extensions.has_bmi2 && operator != Shift::RotateLeft {
        let (from, count) = (builder.place(width, value), builder.register(Width::W32, count));
        return builder.push(Operation::ShiftBy { operator, width, from, count, to });
    } else {
        let value = builder.register(width, value);
        builder.move_to(Width::W32, count, Rcx);
        builder.copy(width, value, to);
    }
    builder.push(Operation::Shift { operator, width, count: constant, to: Place::Register(to) });
}

fn select(
    builder: &mut Builder,
    result: Pseudo,
    test: Test<Operand>,
    then: Operand,
    otherwise: Operand,
) {
    let width = builder.function.width(result.into());
    let swaps = builder.prefers_second(result, [otherwise, then]);
    let (usual, exception) = if swaps { (then, otherwise) } else { (otherwise, then) };
    let from = builder.place(width, exception);
    let condition = builder.compare(test);
    let condition = if swaps { condition.negated() } else { condition };
    builder.overwrite(usual, Source::Place(from), result.into(), |to| Operation::MoveIf {
        condition,
        width,
        from,
        to,
    });
}

fn divide(
    builder: &mut Builder,
    divisions: &mut Divisions,
    division: Division,
    wanted: Register,
    to: Temporary,
) {
    let Division { signedness, width, operands: [dividend, divisor] } = division;
    if let Some(index) = divisions.0.iter().position(|&(earlier, _)| earlier == division) {
        let (kept, after) = (builder.function.new_temporary(width), divisions.0[index].1);
        let keeping =
            Instruction::new(Operation::copy(width, wanted.into(), kept), builder.position);
        builder.function.blocks[builder.block].instructions.insert(after, keeping);
        divisions.0[index + 1..].iter_mut().for_each(|(_, later)| *later += 1);
        return builder.copy(width, kept, to);
    }
    let by = Place::Register(builder.register(width, divisor));
    builder.move_to(width, dividend, Rax);
    match signedness {
        Signedness::Signed => builder.push(Operation::SpreadSign(width)),
        Signedness::Unsigned => builder.constant(width, 0, Rdx.into()),
    }
    builder.push(Operation::Wide { operator: Wide::Divide, signedness, width, by });
    if divisions.0.len() == divisions.0.inline_size() {
        divisions.0.remove(0);
    }
    divisions.0.push((division, builder.function.blocks[builder.block].instructions.len()));
    builder.copy(width, wanted, to);
}

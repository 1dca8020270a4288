//! Lowers operations to two-address instructions, with the fixed register of shifts.

use super::builder::Builder;
use super::floating::compute_float;
use super::folding::DoubleShift;
use super::function::Temporary;
use super::instruction::{Alu, BitCount, Operation, Shift, Unary, Wide};
use super::operand::{Place, Source};
use super::vectors::compute_vector;
use super::wide::{WideOperation, WideResults};
use crate::back::x86::Register::{Rax, Rcx, Rdx};
use crate::base::ir;
use crate::base::ir::{BinaryOperator, Extension, Signedness, Size, Test, UnaryOperator, Width};
use crate::middle::rtl::{Operand, Pseudo};

pub fn compute(
    builder: &mut Builder,
    wide_results: &mut WideResults,
    result: Pseudo,
    operation: ir::Operation<Operand>,
) {
    use BinaryOperator::{Divide, Multiply, MultiplyHigh, Remainder};
    use ir::Operation::*;
    let to = Temporary::from(result);
    let width = builder.function.width(to);
    let wide =
        |operator, signedness, operands| WideOperation { operator, signedness, width, operands };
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
            let division = wide(Wide::Divide, signedness, [left, right]);
            wide_results.compute(builder, division, wanted, to);
        }
        Binary(MultiplyHigh(signedness), left, right, _) => {
            wide_results.compute(builder, wide(Wide::Multiply, signedness, [left, right]), Rdx, to);
        }
        Binary(operator, left, right, _) => {
            let folded = [left, right].map(|operand| builder.folds.operation(operand));
            if operator == Multiply
                && let Some(product) = wide_results.product(width, [left, right])
            {
                wide_results.compute(builder, product, Rax, to)
            } else if let [_, Some(Test(carry))] = folded {
                with_carry(builder, result, operator, left, carry)
            } else if let Some(DoubleShift { high, low, count }) = DoubleShift::of(width, folded) {
                let high = builder.register(width, high);
                let shift = |to| Operation::ShiftDouble { width, count, high, to };
                builder.overwrite(low, Source::register(high), to, shift)
            } else {
                binary(builder, result, operator, left, right)
            }
        }
    }
}

fn extend(builder: &mut Builder, width: Width, outer: Extension, operand: Operand, to: Temporary) {
    if outer == Extension::UNSIGNED_LONG && builder.folds.is_loaded_extended(operand) {
        let twin = builder.wide_twin(operand);
        return builder.copy(width, twin, to);
    }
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
            if builder.folds.load(operand).is_none_or(|load| !load.access.volatile) =>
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

/// Adds the carry to `left` or subtracts it, together with the like operation that gives `left`.
fn with_carry(
    builder: &mut Builder,
    result: Pseudo,
    operator: BinaryOperator,
    left: Operand,
    carry: Test<Operand>,
) {
    let (width, subtracts) =
        (builder.function.width(result.into()), operator == BinaryOperator::Subtract);
    let [first, second] = match builder.folds.operation(left) {
        Some(ir::Operation::Binary(_, first, second @ Operand::Pseudo(_), _))
            if !subtracts && builder.prefers_second(result, [first, second]) =>
        {
            [second, first]
        }
        Some(ir::Operation::Binary(_, first, second, _)) => [first, second],
        _ => [left, Operand::ZERO],
    };
    let from = builder.source(width, second);
    // Flags that are set already may say the same by another condition.
    builder.flags = None;
    let condition = builder.compare(carry);
    assert_eq!(condition, ir::Condition::Below, "the carry is in its flag");
    builder.overwrite(first, from, result.into(), |to| Operation::WithCarry {
        subtracts,
        width,
        from,
        to,
    });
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

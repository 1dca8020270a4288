//! Lowers vector operations to SSE's packed instructions, of which each is one.

use super::builder::Builder;
use super::function::Temporary;
use super::instruction::{Input, Operation};
use super::operand::{Place, Source};
use crate::base::ir::{FloatCondition, ValueType, VectorOperation, VectorOperator, Width};
use crate::middle::rtl::{Operand, Pseudo};

pub fn compute_vector(builder: &mut Builder, result: Pseudo, operation: VectorOperation<Operand>) {
    use VectorOperation::*;
    let to = Temporary::from(result);
    let mut source = |operand| Some(Place::Register(builder.register(Width::W128, operand)));
    let (old, operation, from) = match oriented(operation) {
        Binary(operator, lane, left, right) => {
            let swaps = builder.prefers_second(result, [left, right]) && operator.is_commutative();
            let (first, second) = if swaps { (right, left) } else { (left, right) };
            (
                first,
                Binary(operator, lane, Input::Old, Input::Source),
                Some(Place::Register(builder.register(Width::W128, second))),
            )
        }
        Shuffle(precision, pattern, low, high) => {
            (low, Shuffle(precision, pattern, Input::Old, Input::Source), source(high))
        }
        ShiftBytes(count, vector) => (vector, ShiftBytes(count, Input::Old), None),
        Shift(shift, size, vector, Operand::Immediate(count)) => (
            vector,
            Shift(shift, size, Input::Old, Input::Count(u8::try_from(count).unwrap_or(u8::MAX))),
            None,
        ),
        Shift(shift, size, vector, count) => {
            let in_vector = builder.function.new_temporary(ValueType::Vector);
            write(builder, FromScalar(ValueType::I32, count), in_vector);
            (
                vector,
                Shift(shift, size, Input::Old, Input::Source),
                Some(Place::Register(in_vector)),
            )
        }
        operation => return write(builder, operation, to),
    };
    builder.overwrite(old, from.map_or(Source::Immediate(0), Source::Place), to, |to| {
        Operation::Vector { operation, from, to }
    });
}

/// The machine only asks whether a floating lane is less than another.
fn oriented(operation: VectorOperation<Operand>) -> VectorOperation<Operand> {
    let VectorOperation::Binary(VectorOperator::Compare(condition), lane, left, right) = operation
    else {
        return operation;
    };
    let mirrored = match condition {
        FloatCondition::Greater => FloatCondition::Less,
        FloatCondition::GreaterOrEqual => FloatCondition::LessOrEqual,
        _ => return operation,
    };
    VectorOperation::Binary(VectorOperator::Compare(mirrored), lane, right, left)
}

/// For an operation that has one operand at most, and needs nothing of the old value.
fn write(builder: &mut Builder, operation: VectorOperation<Operand>, to: Temporary) {
    let mut from = None;
    let operation = operation.map_with_type(|operand, type_| {
        from = Some(match type_ {
            ValueType::Vector => Place::Register(builder.register(Width::W128, operand)),
            _ => builder.place(type_.width(), operand),
        });
        Input::Source
    });
    builder.push(Operation::Vector { operation, from, to });
}

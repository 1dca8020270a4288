//! The values that the machine's operators give.

use crate::back::ertl::{BitCount, Conversion, Shift, Sse};
use crate::base::ir::{BinaryOperator, FloatOperation, Precision, ValueType, Width};
use crate::inspect::interp::stop::{Step, failed_division};

#[inline(always)]
pub fn apply(operator: BinaryOperator, width: Width, left: i64, right: i64) -> Step<i64> {
    operator.apply(width, left, right).map_or_else(|| failed_division(right), Ok)
}

pub fn meaning(shift: Shift) -> BinaryOperator {
    match shift {
        Shift::Left => BinaryOperator::ShiftLeft,
        Shift::Right(signedness) => BinaryOperator::ShiftRight(signedness),
        Shift::RotateLeft => BinaryOperator::RotateLeft,
    }
}

/// A search in zero gives a number that no bit has.
pub fn count_bits(operator: BitCount, width: Width, value: u64) -> i64 {
    match operator {
        BitCount::Ones => value.count_ones().into(),
        BitCount::LeadingZeros => (value.leading_zeros() + width.bits() - 64).into(),
        _ if value == 0 => 99,
        BitCount::Highest => value.ilog2().into(),
        BitCount::Lowest => value.trailing_zeros().into(),
    }
}

pub fn apply_sse(operator: Sse, precision: Precision, left: i64, right: i64) -> i64 {
    let evaluate =
        |operation: FloatOperation<i64>| operation.evaluate(precision, precision.width());
    match operator {
        Sse::Arithmetic(operator) => evaluate(FloatOperation::Binary(operator, left, right)),
        Sse::Mask(condition) => -evaluate(FloatOperation::Compare(condition, left, right)),
    }
}

pub fn convert(conversion: Conversion, source: ValueType, target: ValueType, value: i64) -> i64 {
    use ValueType::{Float, Integer};
    let (operation, precision) = match (conversion, source, target) {
        (Conversion::Bits, ..) | (_, Integer(_), Integer(_)) => return value,
        (_, Integer(width), Float(precision)) => {
            (FloatOperation::FromInteger(width, value), precision)
        }
        (_, Float(precision), Integer(_)) => (FloatOperation::ToInteger(value), precision),
        (_, _, Float(precision)) => (FloatOperation::Convert(value), precision),
        _ => unreachable!("vectors have their own conversions"),
    };
    operation.evaluate(precision, target.width())
}

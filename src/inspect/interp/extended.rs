//! Extended-precision arithmetic, with the results that the x87 gives.

use rustc_apfloat::ieee::{Double, Single};
use rustc_apfloat::{Float, Status, StatusAnd};

use super::value::{LongDouble, Real};
use crate::base::ir::{FloatOperator, Precision, ValueType};

pub fn apply<F: Float>(operator: FloatOperator, left: F, right: F) -> F {
    let result = match operator {
        FloatOperator::Add => left + right,
        FloatOperator::Subtract => left - right,
        FloatOperator::Multiply => left * right,
        FloatOperator::Divide => left / right,
        FloatOperator::Minimum | FloatOperator::Maximum => unreachable!("the x87 has neither"),
    };
    // The NaN that x86 makes out of numbers has its sign set.
    let makes_nan = result.value.is_nan() && !left.is_nan() && !right.is_nan();
    if makes_nan { -F::NAN } else { result.value }
}

/// From a signed integer, or from the bits of a floating value.
pub fn from_bits(type_: ValueType, bits: i64) -> LongDouble {
    match type_ {
        ValueType::Integer(width) => LongDouble::from_i128(width.wrap(bits).into()).value,
        ValueType::Float(Precision::Single) => Single::from_bits((bits as u32).into()).widen(),
        _ => Double::from_bits((bits as u64).into()).widen(),
    }
}

/// An integer is rounded toward zero, and one out of range gives the least.
pub fn to_bits(type_: ValueType, number: LongDouble) -> i64 {
    match type_ {
        ValueType::Integer(width) => {
            let StatusAnd { status, value } = number.to_i128(width.bits() as usize);
            if status.contains(Status::INVALID_OP) { width.least() } else { value as i64 }
        }
        ValueType::Float(Precision::Single) => Single::narrow(number).to_bits() as i64,
        _ => Double::narrow(number).to_bits() as i64,
    }
}

/// The magnitude of a finite number, as `significand * 2^exponent`. The significand's top bit is
/// set, unless the number is zero or subnormal.
pub fn decompose(number: LongDouble) -> (u64, i32) {
    let bits = number.abs().to_bits();
    (bits as u64, ((bits >> 64) as i32).max(1) - LongDouble::MAX_EXP - 63)
}

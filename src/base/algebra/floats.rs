//! Rules for floating arithmetic. Each gives the same bits for every operand, signed zeros and
//! infinities included, so few of the rules for integers have a counterpart here.

use super::terms::{Rewrite, Terms};
use crate::base::ir::FloatOperation::{self, Binary, Constant, Convert, FromBits, ToBits, Unary};
use crate::base::ir::FloatOperator::{Add, Divide, Multiply, Subtract};
use crate::base::ir::FloatUnary::{Absolute, Negate, SquareRoot};
use crate::base::ir::{FloatOperator, Operation, Precision};

pub fn rewrite<T: Terms>(
    terms: &mut T,
    precision: Precision,
    operation: FloatOperation<T::Term>,
) -> Rewrite<T> {
    let inner = |term| match terms.definition(term)? {
        Operation::Float(_, inner) => Some(inner),
        _ => None,
    };
    match operation {
        Binary(operator, left, right) => binary(terms, precision, operator, left, right),
        Unary(_, operand) | FromBits(operand) | ToBits(operand) | Convert(operand) => {
            match (operation, inner(operand)?) {
                (Unary(Negate, _), Unary(Negate, value))
                | (FromBits(_), ToBits(value))
                | (ToBits(_), FromBits(value)) => Some(Operation::Copy(value)),
                (Convert(_), Convert(value)) if precision == Precision::Single => {
                    Some(Operation::Copy(value))
                }
                (Unary(Absolute, _), Unary(Absolute | Negate, value)) => {
                    Some(Operation::Float(precision, Unary(Absolute, value)))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

fn binary<T: Terms>(
    terms: &mut T,
    precision: Precision,
    operator: FloatOperator,
    left: T::Term,
    right: T::Term,
) -> Rewrite<T> {
    let Some(bits) = terms.bits(right) else {
        let swaps = operator.is_commutative() && terms.bits(left).is_some();
        return swaps.then_some(Operation::Float(precision, Binary(operator, right, left)));
    };
    let constant = precision.decode(bits as u64);
    let simpler = match operator {
        Multiply | Divide if constant == 1.0 => return Some(Operation::Copy(left)),
        Multiply if constant == 2.0 && terms.same(left, left) => Binary(Add, left, left),
        Subtract if bits == 0 => return Some(Operation::Copy(left)),
        Divide => {
            let reciprocal = Constant(exact_reciprocal(precision, constant)?);
            Binary(Multiply, left, terms.float(precision, reciprocal))
        }
        _ => return None,
    };
    Some(Operation::Float(precision, simpler))
}

/// Only a power of two has one.
fn exact_reciprocal(precision: Precision, number: f64) -> Option<u64> {
    const FRACTION: u64 = (1 << (f64::MANTISSA_DIGITS - 1)) - 1;
    let bits = precision.encode(1.0 / number);
    let is_power = number.is_normal() && number.to_bits() & FRACTION == 0;
    (is_power && precision.decode(bits) * number == 1.0).then_some(bits)
}

/// Whether the operation is arithmetic, and these bits of its result are a NaN.
pub fn makes_nan(operation: Operation<i64>, bits: i64) -> bool {
    matches!(operation, Operation::Float(precision, Binary(..) | Unary(SquareRoot, _))
        if precision.decode(bits as u64).is_nan())
}

//! Rules for multiplication, division and remainder. None of them loses a division by zero.

use super::interval::Interval;
use super::terms::{Rewrite, Terms};
use crate::base::ir::BinaryOperator::{
    Add, And, Divide, Multiply, Remainder, ShiftLeft, ShiftRight, Subtract,
};
use crate::base::ir::Operation::{Binary, Constant, Copy};
use crate::base::ir::Overflow::{self, Never, Wraps};
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::Width;

/// The `n` of a constant `2^n`, read as unsigned.
pub fn logarithm(width: Width, constant: i64) -> Option<i64> {
    let constant = width.unsigned(constant);
    constant.is_power_of_two().then(|| constant.ilog2().into())
}

pub fn multiply<T: Terms>(
    terms: &mut T,
    width: Width,
    left: T::Term,
    right: T::Term,
    overflow: Overflow,
) -> Rewrite<T> {
    let factor = terms.constant(right)?;
    match factor {
        0 => return terms.is_pure(left).then_some(Constant(0)),
        1 => return Some(Copy(left)),
        -1 => return Some(Binary(Subtract, terms.number(width, 0), left, overflow)),
        _ => {}
    }
    let Binary(operator, operand, constant, inner) = terms.definition(left)? else { return None };
    let constant = terms.constant(constant)?;
    let product = constant.wrapping_mul(factor);
    match operator {
        // (x * c) * d = x * (c * d)
        Multiply => {
            let fits = width.fit(i128::from(constant) * i128::from(factor)).is_some();
            let overflow = overflow.and(inner).and(Overflow::never_if(fits));
            Some(terms.with_constant(width, Multiply, operand, product, overflow))
        }
        // (x << n) * d = x * (d << n), as in a hash of a word's low bytes.
        ShiftLeft if (0..width.bits().into()).contains(&constant) && terms.has_one_use(left) => {
            Some(terms.with_constant(width, Multiply, operand, factor << constant, Wraps))
        }
        // (x + c) * d = x * d + c * d, in addresses, where the constant costs nothing.
        Add if width == Width::W64 && overflow == Wraps && i32::try_from(product).is_ok() => {
            let scaled = terms.apply(width, Multiply, operand, right);
            Some(terms.with_constant(width, Add, scaled, product, Wraps))
        }
        // (x >> n) * 2^n clears the low bits.
        ShiftRight(_) if logarithm(width, factor) == Some(constant) && terms.has_one_use(left) => {
            Some(terms.with_constant(width, And, operand, factor.wrapping_neg(), Wraps))
        }
        _ => None,
    }
}

pub fn divide<T: Terms>(
    terms: &mut T,
    width: Width,
    sign: Signedness,
    left: T::Term,
    right: T::Term,
) -> Rewrite<T> {
    if sign == Signed && are_natural(terms, width, left, right) {
        return Some(Binary(Divide(Unsigned), left, right, Wraps));
    }
    let divisor = terms.constant(right)?;
    match (sign, divisor, logarithm(width, divisor)) {
        (_, 1, _) => Some(Copy(left)),
        (Signed, -1, _) => Some(Binary(Subtract, terms.number(width, 0), left, Wraps)),
        (Unsigned, _, Some(count)) => {
            Some(terms.with_constant(width, ShiftRight(Unsigned), left, count, Wraps))
        }
        (Signed, 2.., _) => cancel(terms, width, left, divisor),
        _ => None,
    }
}

/// Lets a positive divisor meet the constant that its dividend was multiplied or divided by.
fn cancel<T: Terms>(terms: &mut T, width: Width, dividend: T::Term, divisor: i64) -> Rewrite<T> {
    let Binary(inner, operand, constant, overflow) = terms.definition(dividend)? else {
        return None;
    };
    let (operator, constant, overflow) = match (inner, terms.constant(constant)?, overflow) {
        // (x * c) / d = x * (c / d), if d divides c
        (Multiply, factor, Never) if factor % divisor == 0 => (Multiply, factor / divisor, Never),
        // (x * c) / d = x / (d / c), if c divides d
        (Multiply, factor @ 2.., Never) if divisor % factor == 0 => {
            (Divide(Signed), divisor / factor, Wraps)
        }
        // (x / c) / d = x / (c * d)
        (Divide(Signed), first @ 2.., _) if terms.has_one_use(dividend) => {
            (Divide(Signed), width.fit(i128::from(first) * i128::from(divisor))?, Wraps)
        }
        _ => return None,
    };
    Some(terms.with_constant(width, operator, operand, constant, overflow))
}

pub fn remainder<T: Terms>(
    terms: &mut T,
    width: Width,
    sign: Signedness,
    left: T::Term,
    right: T::Term,
) -> Rewrite<T> {
    if sign == Signed && are_natural(terms, width, left, right) {
        return Some(Binary(Remainder(Unsigned), left, right, Wraps));
    }
    let divisor = terms.constant(right)?;
    if divisor == 1 || (sign, divisor) == (Signed, -1) {
        return Some(terms.with_constant(width, And, left, 0, Wraps));
    }
    if divisor > 0 && terms.bounds(width, left).is_within(Interval::new(0, divisor - 1)) {
        return Some(Copy(left));
    }
    (sign == Unsigned && logarithm(width, divisor).is_some())
        .then(|| terms.with_constant(width, And, left, divisor.wrapping_sub(1), Wraps))
}

/// Unsigned division is cheaper, and gives the same for operands that are not negative.
fn are_natural<T: Terms>(terms: &T, width: Width, left: T::Term, right: T::Term) -> bool {
    terms.bounds(width, left).is_natural() && terms.bounds(width, right).is_natural()
}

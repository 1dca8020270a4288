//! Rules for addition and subtraction.

use super::terms::{Rewrite, Terms};
use crate::base::ir::BinaryOperator::{self, Add, Divide, Multiply, Remainder, Subtract};
use crate::base::ir::Operation::{self, Binary, Constant, Copy};
use crate::base::ir::Overflow::{self, Never, Wraps};
use crate::base::ir::{Signedness, Width};
use crate::base::machine::Addressing;

pub fn add<T: Terms>(
    terms: &mut T,
    width: Width,
    left: T::Term,
    right: T::Term,
    overflow: Overflow,
) -> Rewrite<T> {
    if let Some(constant) = terms.constant(right) {
        return add_constant(terms, width, left, constant, overflow);
    }
    if let Some((minuend, subtrahend, inner)) = terms.split(Subtract, right) {
        // a + -y = a - y
        if terms.constant(minuend) == Some(0) {
            return Some(Binary(Subtract, left, subtrahend, overflow.and(inner)));
        }
        // a + (x - a) = x
        if terms.same(left, subtrahend) && terms.is_pure(minuend) {
            return Some(Copy(minuend));
        }
    }
    if let Some((minuend, subtrahend, inner)) = terms.split(Subtract, left) {
        // (x - b) + b = x
        if terms.same(subtrahend, right) {
            return Some(Copy(minuend));
        }
        // -y + b = b - y
        if terms.constant(minuend) == Some(0) && terms.is_pure(left) && terms.is_pure(right) {
            return Some(Binary(Subtract, right, subtrahend, overflow.and(inner)));
        }
    }
    move_constants_out(terms, width, Add, left, right, overflow)
}

fn add_constant<T: Terms>(
    terms: &mut T,
    width: Width,
    left: T::Term,
    constant: i64,
    overflow: Overflow,
) -> Rewrite<T> {
    if constant == 0 {
        return Some(Copy(left));
    }
    let total = |first: i64, inner: Overflow| {
        let fits = width.fit(i128::from(first) + i128::from(constant)).is_some();
        (first.wrapping_add(constant), overflow.and(inner).and(Overflow::never_if(fits)))
    };
    match terms.definition(left)? {
        // (x + c) + d = x + (c + d)
        Binary(Add, operand, first, inner) => {
            let (total, overflow) = total(terms.constant(first)?, inner);
            Some(terms.with_constant(width, Add, operand, total, overflow))
        }
        // (c - x) + d = (c + d) - x
        Binary(Subtract, first, operand, inner) => {
            let (total, overflow) = total(terms.constant(first)?, inner);
            Some(Binary(Subtract, terms.number(width, total), operand, overflow))
        }
        Operation::Address(address) => address.displaced(constant).map(Operation::Address),
        _ => None,
    }
}

pub fn subtract<T: Terms>(
    terms: &mut T,
    width: Width,
    left: T::Term,
    right: T::Term,
    overflow: Overflow,
) -> Rewrite<T> {
    if let Some(constant) = terms.constant(right) {
        let overflow = overflow.and(Overflow::never_if(constant != width.least()));
        return Some(terms.with_constant(width, Add, left, constant.wrapping_neg(), overflow));
    }
    if let Some((minuend, subtrahend, inner)) = terms.split(Subtract, right) {
        // a - -y = a + y
        if terms.constant(minuend) == Some(0) {
            return Some(Binary(Add, left, subtrahend, overflow.and(inner)));
        }
        // a - (a - y) = y
        if terms.same(left, minuend) {
            return Some(Copy(subtrahend));
        }
    }
    if terms.same(left, right) {
        return Some(Constant(0));
    }
    if let Some(rest) = other_addend(terms, left, right) {
        return Some(Copy(rest));
    }
    find_remainder(terms, width, left, right)
        .or_else(|| move_constants_out(terms, width, Subtract, left, right, overflow))
}

/// The `x` of a sum `x + addend` or `addend + x`.
fn other_addend<T: Terms>(terms: &T, sum: T::Term, addend: T::Term) -> Option<T::Term> {
    let (first, second, _) = terms.split(Add, sum)?;
    if terms.same(second, addend) {
        return Some(first);
    }
    (terms.same(first, addend) && terms.is_pure(second)).then_some(second)
}

/// `a - a / b * b = a % b`, also where `a` is the last term of a sum.
fn find_remainder<T: Terms>(
    terms: &mut T,
    width: Width,
    left: T::Term,
    right: T::Term,
) -> Rewrite<T> {
    let (sign, dividend, divisor) = rounded_to_multiple(terms, right)?;
    let remainder = Binary(Remainder(sign), dividend, divisor, Wraps);
    if terms.same(left, dividend) {
        return Some(remainder);
    }
    let rest = other_addend(terms, left, dividend)?;
    Some(Binary(Add, rest, terms.build(width, remainder), Wraps))
}

/// Takes `a / b * b` apart.
pub fn rounded_to_multiple<T: Terms>(
    terms: &T,
    product: T::Term,
) -> Option<(Signedness, T::Term, T::Term)> {
    let (first, second, _) = terms.split(Multiply, product)?;
    [(first, second), (second, first)].into_iter().find_map(|(quotient, factor)| {
        match terms.definition(quotient)? {
            Binary(Divide(sign), dividend, divisor, _)
                if terms.same(divisor, factor) && terms.is_pure(dividend) =>
            {
                Some((sign, dividend, divisor))
            }
            _ => None,
        }
    })
}

/// `(x + c) ± (y + d) = (x ± y) + (c ± d)`, so that constants meet.
fn move_constants_out<T: Terms>(
    terms: &mut T,
    width: Width,
    operator: BinaryOperator,
    left: T::Term,
    right: T::Term,
    overflow: Overflow,
) -> Rewrite<T> {
    let split = |term| terms.split_constant(Add, term).filter(|_| terms.has_one_use(term));
    let (first, second) = (split(left), split(right));
    // The new sums may wrap. A 32-bit sum that cannot is worth more: as an index it can be widened.
    let is_precious = width == Width::W32 && overflow == Never;
    let found = usize::from(first.is_some()) + usize::from(second.is_some());
    if found <= usize::from(is_precious) {
        return None;
    }
    let (left, left_constant, _) = first.unwrap_or((left, 0, Wraps));
    let (right, right_constant, _) = second.unwrap_or((right, 0, Wraps));
    let constant = operator.apply(width, left_constant, right_constant)?;
    let inner = terms.apply(width, operator, left, right);
    Some(terms.with_constant(width, Add, inner, constant, Wraps))
}

//! Division by a constant, as multiplication by its reciprocal (Granlund and Montgomery, 1994).
//!
//! With `m = 2^s / d` rounded up and the error `e = m * d - 2^s`, `x * m >> s` is `x / d` for
//! every natural `x` with `x * e < 2^s`. Tighter bounds on `x` allow a smaller `m`.

use super::products::logarithm;
use super::terms::Terms;
use crate::base::ir::BinaryOperator::{self, *};
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::Width::{self, W32, W64};
use crate::base::ir::{Condition, Extension, Operation, Test};

/// Builds the quotient or remainder without dividing, if the divisor is a constant that cannot
/// trap. The dividend is used several times.
pub fn expand_division<T: Terms>(
    terms: &mut T,
    width: Width,
    operator: BinaryOperator,
    dividend: T::Term,
    divisor: T::Term,
) -> Option<T::Term> {
    let (Divide(sign) | Remainder(sign)) = operator else { return None };
    let constant = terms.constant(divisor)?;
    let compare =
        |condition| Operation::Test(Test { condition, width, left: dividend, right: divisor });
    let quotient = match (sign, constant) {
        (_, 0 | 1) | (Signed, -1) => return None,
        (Unsigned, ..0) => terms.build(width, compare(Condition::AboveOrEqual)),
        (Unsigned, _) => unsigned_quotient(terms, width, dividend, constant),
        (Signed, _) if constant == width.least() => terms.build(width, compare(Condition::Equal)),
        (Signed, 2..) => signed_quotient(terms, width, dividend, constant),
        (Signed, _) => {
            let opposite = signed_quotient(terms, width, dividend, -constant);
            terms.apply_constant(width, Multiply, opposite, -1)
        }
    };
    if operator == Divide(sign) {
        return Some(quotient);
    }
    let multiple = terms.apply(width, Multiply, quotient, divisor);
    Some(terms.apply(width, Subtract, dividend, multiple))
}

/// The multiplier and the least shift from `least_shift` on that serve dividends up to `most`.
fn reciprocal(divisor: i64, most: u64, least_shift: i64) -> (u128, i64) {
    let divisor = divisor as u128;
    let mut shift = least_shift;
    loop {
        let multiplier = (1 << shift) / divisor + 1;
        if (multiplier * divisor - (1 << shift)) * u128::from(most) < 1 << shift {
            return (multiplier, shift);
        }
        shift += 1;
    }
}

/// Computes in 64 bits, whatever the width.
fn widened<T: Terms>(
    terms: &mut T,
    width: Width,
    extension: Extension,
    value: T::Term,
    compute: impl FnOnce(&mut T, T::Term) -> T::Term,
) -> T::Term {
    if width == W64 {
        return compute(terms, value);
    }
    let wide = terms.build(W64, Operation::Extend(extension, value));
    let result = compute(terms, wide);
    terms.build(W32, Operation::Truncate(result))
}

fn unsigned_quotient<T: Terms>(
    terms: &mut T,
    width: Width,
    dividend: T::Term,
    divisor: i64,
) -> T::Term {
    let bounds = terms.bounds(width, dividend);
    // Rounding the bound up lets divisions of one value agree, whatever is known where each stands.
    let most =
        width.unsigned(if bounds.is_natural() { bounds.covering_mask() | 0xffff } else { -1 });
    let shift_right =
        |terms: &mut T, value, count| terms.apply_constant(W64, ShiftRight(Unsigned), value, count);
    widened(terms, width, Extension::UNSIGNED_LONG, dividend, |terms, dividend| {
        let (multiplier, shift) = reciprocal(divisor, most, most.ilog2().into());
        if shift < 64 && multiplier.saturating_mul(most.into()) >> 64 == 0 {
            let product = terms.apply_constant(W64, Multiply, dividend, multiplier as i64);
            return shift_right(terms, product, shift);
        }
        let (multiplier, shift) = reciprocal(divisor, most, 64);
        let high = terms.apply_constant(W64, MultiplyHigh(Unsigned), dividend, multiplier as i64);
        if multiplier >> 64 == 0 {
            return shift_right(terms, high, shift - 64);
        }
        // The multiplier's 65th bit adds the dividend once more; halving first keeps the carry.
        let difference = terms.apply(W64, Subtract, dividend, high);
        let half = shift_right(terms, difference, 1);
        let mean = terms.apply(W64, Add, half, high);
        shift_right(terms, mean, shift - 65)
    })
}

/// Shifts round down, so a negative dividend needs a correction to round towards zero.
fn signed_quotient<T: Terms>(
    terms: &mut T,
    width: Width,
    dividend: T::Term,
    divisor: i64,
) -> T::Term {
    if let Some(count) = logarithm(width, divisor) {
        let biased = bias(terms, width, dividend, divisor);
        return terms.apply_constant(width, ShiftRight(Signed), biased, count);
    }
    let (multiplier, shift) = reciprocal(divisor, width.greatest() as u64, width.bits().into());
    let floor = widened(terms, width, Extension::SIGNED_LONG, dividend, |terms, dividend| {
        if width == W32 {
            let product = terms.apply_constant(W64, Multiply, dividend, multiplier as i64);
            return terms.apply_constant(W64, ShiftRight(Signed), product, shift);
        }
        let mut high = terms.apply_constant(W64, MultiplyHigh(Signed), dividend, multiplier as i64);
        if (multiplier as i64) < 0 {
            high = terms.apply(W64, Add, high, dividend);
        }
        terms.apply_constant(W64, ShiftRight(Signed), high, shift - 64)
    });
    let sign =
        terms.apply_constant(width, ShiftRight(Signed), dividend, i64::from(width.bits()) - 1);
    terms.apply(width, Subtract, floor, sign)
}

/// Adds `divisor - 1` to a negative dividend.
fn bias<T: Terms>(terms: &mut T, width: Width, dividend: T::Term, divisor: i64) -> T::Term {
    if divisor == 2 {
        let sign = terms.apply_constant(
            width,
            ShiftRight(Unsigned),
            dividend,
            i64::from(width.bits()) - 1,
        );
        return terms.apply(width, Add, sign, dividend);
    }
    let test = Test {
        condition: Condition::GreaterOrEqual,
        width,
        left: dividend,
        right: terms.number(width, 0),
    };
    let raised = terms.apply_constant(width, Add, dividend, divisor - 1);
    terms.build(width, Operation::Select(test, dividend, raised))
}

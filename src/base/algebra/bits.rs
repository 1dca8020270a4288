//! Rules for bitwise operators, shifts and rotations.

use super::demanded::{demanded_part, possible_bits};
use super::terms::{Rewrite, Terms};
use crate::base::ir::BinaryOperator::{
    self, And, Or, RotateLeft, ShiftLeft, ShiftRight, Subtract, Xor,
};
use crate::base::ir::Operation::{self, Binary, Constant, Copy};
use crate::base::ir::Overflow::Wraps;
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::{Extension, Size, Width};

pub fn logic<T: Terms>(
    terms: &mut T,
    width: Width,
    operator: BinaryOperator,
    left: T::Term,
    right: T::Term,
) -> Rewrite<T> {
    if let Some(constant) = terms.constant(right) {
        return logic_with_constant(terms, width, operator, left, constant);
    }
    if terms.same(left, right) {
        return Some(if operator == Xor { Constant(0) } else { Copy(left) });
    }
    rotation(terms, width, operator, left, right)
        .or_else(|| rotation(terms, width, operator, right, left))
        .or_else(|| factor_mask(terms, width, operator, left, right))
        .or_else(|| blend(terms, width, operator, left, right))
}

/// `(m & x) | (~m & y) = ((x ^ y) & m) ^ y`, and the same for `^`.
fn blend<T: Terms>(
    terms: &mut T,
    width: Width,
    operator: BinaryOperator,
    left: T::Term,
    right: T::Term,
) -> Rewrite<T> {
    let ((mask, chosen, _), (complement, other, _)) =
        (terms.split(And, left)?, terms.split(And, right)?);
    let (same_mask, -1, _) = terms.split_constant(Xor, complement)? else { return None };
    let applies = operator != And
        && terms.same(mask, same_mask)
        && terms.is_pure(chosen)
        && terms.same(other, other);
    (applies && terms.has_one_use(left) && terms.has_one_use(right)).then(|| {
        let difference = terms.apply(width, Xor, chosen, other);
        Binary(Xor, terms.apply(width, And, difference, mask), other, Wraps)
    })
}

fn logic_with_constant<T: Terms>(
    terms: &mut T,
    width: Width,
    operator: BinaryOperator,
    left: T::Term,
    constant: i64,
) -> Rewrite<T> {
    match (operator, constant) {
        (Or | Xor, 0) | (And, -1) => return Some(Copy(left)),
        (Or, -1) if terms.is_pure(left) => return Some(Constant(-1)),
        (And, mask) => {
            let possible = possible_bits(terms, width, left);
            if possible & !mask == 0 {
                return Some(Copy(left));
            }
            if possible & mask == 0 && terms.is_pure(left) {
                return Some(Constant(0));
            }
        }
        _ => {}
    }
    let demanded = if operator == And {
        constant
    } else if operator == Or {
        !constant
    } else {
        -1
    };
    if let Some(part) = demanded_part(terms, width, left, demanded) {
        return Some(terms.with_constant(width, operator, part, constant, Wraps));
    }
    match terms.definition(left)? {
        Operation::Test(test) if (operator, constant) == (Xor, 1) => {
            Some(Operation::Test(test.negated()))
        }
        Binary(inner, operand, first, _) if inner == operator => {
            let both = operator.apply(width, terms.constant(first)?, constant)?;
            Some(terms.with_constant(width, operator, operand, both, Wraps))
        }
        // No immediate holds this mask.
        _ if (operator, width, constant) == (And, Width::W64, u32::MAX.into()) => {
            Some(Operation::Extend(
                Extension::UNSIGNED_LONG,
                terms.build(Width::W32, Operation::Truncate(left)),
            ))
        }
        _ => None,
    }
}

/// `(x & y) ^ (x & z) = x & (y ^ z)`, and the same for `|`.
fn factor_mask<T: Terms>(
    terms: &mut T,
    width: Width,
    operator: BinaryOperator,
    left: T::Term,
    right: T::Term,
) -> Rewrite<T> {
    let ((mask, first, _), (same_mask, second, _)) =
        (terms.split(And, left)?, terms.split(And, right)?);
    let applies = terms.same(mask, same_mask) && terms.is_pure(first);
    (applies && terms.has_one_use(left) && terms.has_one_use(right))
        .then(|| Binary(And, mask, terms.apply(width, operator, first, second), Wraps))
}

/// `x << n | x >> (width - n)` is a rotation.
fn rotation<T: Terms>(
    terms: &T,
    width: Width,
    operator: BinaryOperator,
    high: T::Term,
    low: T::Term,
) -> Rewrite<T> {
    let (value, up, _) = terms.split(ShiftLeft, high)?;
    let (same_value, down, _) = terms.split(ShiftRight(Unsigned), low)?;
    let bits = i64::from(width.bits());
    let complements = |count, other| {
        terms.split(Subtract, count).is_some_and(|(total, part, _)| {
            terms.constant(total).is_some_and(|total| total % bits == 0) && terms.same(part, other)
        })
    };
    let counts_fit = match (terms.constant(up), terms.constant(down)) {
        (Some(up), Some(down)) => operator != And && up + down == bits,
        // Where the count is zero both halves are the whole value, which only `|` forgives.
        _ => operator == Or && (complements(down, up) || complements(up, down)),
    };
    (counts_fit && terms.same(value, same_value)).then_some(Binary(RotateLeft, value, up, Wraps))
}

pub fn shift<T: Terms>(
    terms: &mut T,
    width: Width,
    operator: BinaryOperator,
    left: T::Term,
    right: T::Term,
) -> Rewrite<T> {
    let count_mask = i64::from(width.bits()) - 1;
    if operator == ShiftRight(Signed) && terms.bounds(width, left).is_natural() {
        return Some(Binary(ShiftRight(Unsigned), left, right, Wraps));
    }
    // The machine masks the count itself.
    if let Some((count, mask, _)) = terms.split_constant(And, right)
        && mask & count_mask == count_mask
    {
        return Some(Binary(operator, left, count, Wraps));
    }
    if let Some(subtrahend) = subtracted_from_multiple(terms, right, count_mask) {
        let zero = terms.number(Width::W32, 0);
        return Some(Binary(
            operator,
            left,
            terms.apply(Width::W32, Subtract, zero, subtrahend),
            Wraps,
        ));
    }
    let count = terms.constant(right)?;
    if count & count_mask != count {
        return Some(terms.with_constant(width, operator, left, count & count_mask, Wraps));
    }
    if count == 0 {
        return Some(Copy(left));
    }
    if operator == RotateLeft {
        return None;
    }
    let surviving =
        if operator == ShiftLeft { (width.unsigned(-1) >> count) as i64 } else { -1 << count };
    if let Some(part) = demanded_part(terms, width, left, surviving) {
        return Some(Binary(operator, part, right, Wraps));
    }
    shift_again(terms, width, operator, left, count)
}

/// The `n` of a count `64 - n`, or the `m + n` of `64 - m - n`. Negating it takes no constant.
fn subtracted_from_multiple<T: Terms>(terms: &mut T, count: T::Term, mask: i64) -> Option<T::Term> {
    let is_multiple =
        |term| terms.constant(term).is_some_and(|total| total != 0 && total & mask == 0);
    let (first, last, _) = terms.split(Subtract, count).filter(|_| terms.has_one_use(count))?;
    if is_multiple(first) {
        return Some(last);
    }
    let (total, middle, _) = terms.split(Subtract, first)?;
    is_multiple(total).then(|| terms.apply(Width::W32, BinaryOperator::Add, middle, last))
}

/// A constant shift of a value that is itself shifted by a constant.
fn shift_again<T: Terms>(
    terms: &mut T,
    width: Width,
    operator: BinaryOperator,
    left: T::Term,
    count: i64,
) -> Rewrite<T> {
    let Binary(inner, operand, first, _) = terms.definition(left)? else { return None };
    let (first, bits) =
        (terms.constant(first).filter(|_| inner.is_shift())?, i64::from(width.bits()));
    match (inner, operator) {
        _ if inner == operator && first + count < bits && terms.has_one_use(left) => {
            Some(terms.with_constant(width, operator, operand, first + count, Wraps))
        }
        (ShiftLeft, ShiftRight(Unsigned)) if first == count => {
            let mask = (width.unsigned(-1) >> count) as i64;
            (mask <= u32::MAX.into()).then(|| terms.with_constant(width, And, operand, mask, Wraps))
        }
        (ShiftLeft, ShiftRight(Signed))
            if first == count && matches!(bits - count, 8 | 16 | 32) =>
        {
            let extension =
                Extension { from: Size::within((bits - count) as u32 / 8), signedness: Signed };
            let low = if width == Width::W64 {
                terms.build(Width::W32, Operation::Truncate(operand))
            } else {
                operand
            };
            Some(Operation::Extend(extension, low))
        }
        (ShiftRight(_), ShiftLeft) if first == count && count < 32 && terms.has_one_use(left) => {
            Some(terms.with_constant(width, And, operand, -1 << count, Wraps))
        }
        _ => None,
    }
}

//! Known and demanded bits: which bits of a term can be set, and what is left of the term where
//! only some of its bits matter. This undoes the packing of bit-fields and of small structs.

use super::terms::Terms;
use crate::base::ir::BinaryOperator::{
    Add, And, Multiply, Or, ShiftLeft, ShiftRight, Subtract, Xor,
};
use crate::base::ir::Operation::{self, Binary, Constant, Extend, Truncate};
use crate::base::ir::Signedness::Unsigned;
use crate::base::ir::Width::{self, W32, W64};

/// How many operators deep a term is looked into.
const DEPTH: u32 = 3;

/// A mask, extended as constants are, outside of which the term has only zeros.
pub fn possible_bits<T: Terms>(terms: &T, width: Width, term: T::Term) -> i64 {
    possible_within(terms, width, term, DEPTH)
}

fn possible_within<T: Terms>(terms: &T, width: Width, term: T::Term, depth: u32) -> i64 {
    let inner = |width, term| possible_within(terms, width, term, depth - 1);
    let count = |term| terms.constant(term).map(|count| count as u32 % width.bits());
    let by_form = match terms.definition(term) {
        Some(Constant(value)) => return value,
        _ if depth == 0 => None,
        Some(Binary(And, left, right, _)) => Some(inner(width, left) & inner(width, right)),
        Some(Binary(Or | Xor, left, right, _)) => Some(inner(width, left) | inner(width, right)),
        Some(Binary(ShiftLeft, value, by, _)) => count(by).map(|by| inner(width, value) << by),
        Some(Binary(ShiftRight(Unsigned), value, by, _)) => {
            count(by).map(|by| (width.unsigned(inner(width, value)) >> by) as i64)
        }
        Some(Binary(Multiply, _, factor, _)) => {
            terms.constant(factor).map(|factor| factor | factor.wrapping_neg())
        }
        Some(Extend(extension, value)) => Some(extension.apply(inner(W32, value))),
        Some(Truncate(value)) => Some(inner(W64, value)),
        _ => None,
    };
    let bounds = terms.bounds(width, term);
    width.wrap(by_form.unwrap_or(-1))
        & if bounds.is_natural() { bounds.covering_mask() } else { -1 }
}

/// A part of the term that agrees with it in the `demanded` bits, if it has one.
pub fn demanded_part<T: Terms>(
    terms: &T,
    width: Width,
    term: T::Term,
    demanded: i64,
) -> Option<T::Term> {
    let demanded = width.wrap(demanded);
    // A carry only goes upwards.
    let up_to_highest = (u64::MAX.checked_shr(demanded.leading_zeros()).unwrap_or(0)) as i64;
    let adds_nothing =
        |operand, mask| terms.is_pure(operand) && possible_bits(terms, width, operand) & mask == 0;
    let definition: Operation<T::Term> = terms.definition(term)?;
    match definition {
        Binary(And, value, mask, _) => {
            (terms.constant(mask)? & demanded == demanded).then_some(value)
        }
        Binary(Or | Xor, value, other, _) if adds_nothing(other, demanded) => Some(value),
        Binary(Or | Xor, other, value, _) if adds_nothing(other, demanded) => Some(value),
        Binary(Add | Subtract, value, other, _) if adds_nothing(other, up_to_highest) => {
            Some(value)
        }
        Extend(extension, value) if width == W32 => {
            (extension.from.zero_extend(demanded) == demanded).then_some(value)
        }
        _ => None,
    }
}

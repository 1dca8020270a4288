//! Rules for extension and truncation.

use super::demanded::demanded_part;
use super::interval::Interval;
use super::terms::{Rewrite, Terms};
use crate::base::ir::BinaryOperator::{Add, And, Multiply, Or, Subtract, Xor};
use crate::base::ir::Operation::{Binary, Copy, Extend, Test, Truncate};
use crate::base::ir::Overflow::{Never, Wraps};
use crate::base::ir::Width::{self, W32, W64};
use crate::base::ir::{Condition, Extension};

pub fn extend<T: Terms>(
    terms: &mut T,
    width: Width,
    extension: Extension,
    operand: T::Term,
) -> Rewrite<T> {
    let all = Interval::extended(extension, width);
    let keeps_value = terms.bounds(W32, operand).is_within(all);
    if keeps_value && width == W32 {
        return Some(Copy(operand));
    }
    if let Some(part) = demanded_part(terms, W32, operand, extension.from.zero_extend(-1)) {
        return Some(Extend(extension, part));
    }
    match terms.definition(operand)? {
        Extend(inner, value) if keeps_value => Some(Extend(inner, value)),
        // A carry can then become part of the sum that takes it.
        Test(test) if test.condition == Condition::Below && terms.has_one_use(operand) => {
            Some(Test(test))
        }
        Truncate(value) if width == W64 && terms.bounds(W64, value).is_within(all) => {
            Some(Copy(value))
        }
        // A constant is free in an address, once it is outside the extension.
        Binary(Add, value, constant, Never)
            if (width, extension) == (W64, Extension::SIGNED_LONG) =>
        {
            let constant = terms.constant(constant)?;
            let wide = terms.build(W64, Extend(extension, value));
            Some(terms.with_constant(W64, Add, wide, constant, Never))
        }
        _ => None,
    }
}

pub fn truncate<T: Terms>(terms: &mut T, operand: T::Term) -> Rewrite<T> {
    if let Some(part) = demanded_part(terms, W64, operand, u32::MAX.into()) {
        return Some(Truncate(part));
    }
    match terms.definition(operand)? {
        Extend(extension, value) => Some(Extend(extension, value)),
        // In 32 bits a mask can meet the shift that makes it needless.
        Binary(And, value, mask, _) if terms.has_one_use(operand) => {
            let mask = terms.constant(mask)?;
            let narrow = terms.build(W32, Truncate(value));
            Some(terms.with_constant(W32, And, narrow, mask, Wraps))
        }
        // An extension that is cut off again need not be made.
        Binary(operator @ (Add | Subtract | Multiply | And | Or | Xor), left, right, _)
            if terms.has_one_use(operand)
                && [left, right].into_iter().any(|side| {
                    matches!(terms.definition(side), Some(Extend(..))) && terms.has_one_use(side)
                }) =>
        {
            let [left, right] = [left, right].map(|side| terms.build(W32, Truncate(side)));
            Some(Binary(operator, left, right, Wraps))
        }
        _ => None,
    }
}

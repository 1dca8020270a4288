//! Applies the rules to one operation until none applies.

use super::terms::{Rewrite, Terms};
use super::{bits, comparisons, conversions, floats, products, sums};
use crate::base::ir::{BinaryOperator, Operation, Width};
use crate::base::ir::{Lane, ValueType, VectorOperation};

/// An equal operation in normal form, or a `Copy` of a term that has its value already.
/// In normal form a constant stands on the right, and as far out as it may be moved.
pub fn simplify<T: Terms>(
    terms: &mut T,
    width: Width,
    mut operation: Operation<T::Term>,
) -> Operation<T::Term> {
    while operation.bits().is_none()
        && !matches!(operation, Operation::Copy(_))
        && let Some(simpler) =
            fold(terms, width, operation).or_else(|| rewrite(terms, width, operation))
    {
        operation = simpler;
    }
    operation
}

/// A NaN that arithmetic makes is left to the machine, whose choice of its sign would show.
fn fold<T: Terms>(terms: &T, width: Width, operation: Operation<T::Term>) -> Rewrite<T> {
    let mut all_known = true;
    let values = operation.map(|operand| {
        let value = if all_known { terms.bits(operand) } else { None };
        all_known = value.is_some();
        value.unwrap_or(0)
    });
    let bits = all_known.then(|| values.evaluate(width))??;
    (!floats::makes_nan(values, bits)).then(|| Operation::of_bits(values.result_type(width), bits))
}

/// Floating lanes are left to the machine, for the sake of its NaNs and its rounding mode.
fn fold_vector<T: Terms>(terms: &T, operation: VectorOperation<T::Term>) -> Rewrite<T> {
    use VectorOperation::{Binary, Constant, Unary};
    if matches!(operation, Constant(_) | Unary(..) | Binary(_, Lane::Float(_), ..)) {
        return None;
    }
    let mut all_known = true;
    let values = operation.map(|operand| {
        let value = match terms.definition(operand) {
            Some(Operation::Vector(Constant(bits))) => Some(bits.into()),
            _ => terms.bits(operand).map(|bits| bits as u128),
        };
        all_known &= value.is_some();
        value.unwrap_or(0)
    });
    all_known.then(|| match operation.result_type() {
        ValueType::Vector => Operation::Vector(Constant(values.evaluate().into())),
        scalar => Operation::of_bits(scalar, values.evaluate() as i64),
    })
}

fn rewrite<T: Terms>(terms: &mut T, width: Width, operation: Operation<T::Term>) -> Rewrite<T> {
    use BinaryOperator::*;
    match operation {
        Operation::Constant(_)
        | Operation::Copy(_)
        | Operation::Address(_)
        | Operation::Unary(..) => None,
        Operation::Vector(operation) => fold_vector(terms, operation),
        Operation::Float(precision, operation) => floats::rewrite(terms, precision, operation),
        Operation::Extend(extension, operand) => {
            conversions::extend(terms, width, extension, operand)
        }
        Operation::Truncate(operand) => conversions::truncate(terms, operand),
        Operation::Test(test) => comparisons::truth_value(terms, width, test),
        Operation::Select(test, then, otherwise) => {
            comparisons::select(terms, width, test, then, otherwise)
        }
        Operation::Binary(operator, left, right, overflow) => {
            if operator.is_commutative()
                && terms.constant(left).is_some()
                && terms.constant(right).is_none()
            {
                return Some(Operation::Binary(operator, right, left, overflow));
            }
            match operator {
                Add => sums::add(terms, width, left, right, overflow),
                Subtract => sums::subtract(terms, width, left, right, overflow),
                Multiply => products::multiply(terms, width, left, right, overflow),
                MultiplyHigh(_) => None,
                Divide(sign) => products::divide(terms, width, sign, left, right),
                Remainder(sign) => products::remainder(terms, width, sign, left, right),
                And | Or | Xor => bits::logic(terms, width, operator, left, right),
                ShiftLeft | ShiftRight(_) | RotateLeft => {
                    bits::shift(terms, width, operator, left, right)
                }
            }
        }
    }
}

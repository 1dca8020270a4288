//! How the rules look at operands and make new ones.

use super::interval::Interval;
use crate::base::ir::{BinaryOperator, FloatOperation, Operation, Overflow, Precision, Width};

/// A store of terms. Terms may have effects, so a rule keeps them in their order, and drops or
/// swaps only pure ones.
pub trait Terms {
    type Term: Copy;

    /// The operation that gives the term its value, if one is known.
    fn definition(&self, term: Self::Term) -> Option<Operation<Self::Term>>;

    /// The smart constructor: a term for the operation, once it is simplified.
    fn build(&mut self, width: Width, operation: Operation<Self::Term>) -> Self::Term;

    fn bounds(&self, width: Width, term: Self::Term) -> Interval;

    /// Whether evaluating the term neither changes anything nor can stop the program.
    fn is_pure(&self, term: Self::Term) -> bool;

    /// Whether the terms are pure and equal, provided that only pure terms come between them.
    fn same(&self, first: Self::Term, second: Self::Term) -> bool;

    /// Whether the term is no longer computed once the operation at hand stops using it.
    fn has_one_use(&self, term: Self::Term) -> bool;

    #[inline]
    fn constant(&self, term: Self::Term) -> Option<i64> {
        match self.definition(term)? {
            Operation::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// The bits of an integer or floating constant.
    #[inline]
    fn bits(&self, term: Self::Term) -> Option<i64> {
        self.definition(term)?.bits()
    }

    /// Takes `left operator right` apart.
    #[inline]
    fn split(
        &self,
        operator: BinaryOperator,
        term: Self::Term,
    ) -> Option<(Self::Term, Self::Term, Overflow)> {
        match self.definition(term)? {
            Operation::Binary(found, left, right, overflow) if found == operator => {
                Some((left, right, overflow))
            }
            _ => None,
        }
    }

    /// Takes `left operator constant` apart.
    #[inline]
    fn split_constant(
        &self,
        operator: BinaryOperator,
        term: Self::Term,
    ) -> Option<(Self::Term, i64, Overflow)> {
        let (left, right, overflow) = self.split(operator, term)?;
        Some((left, self.constant(right)?, overflow))
    }

    fn number(&mut self, width: Width, value: i64) -> Self::Term {
        self.build(width, Operation::Constant(width.wrap(value)))
    }

    /// Builds a floating operation whose result is not an integer.
    fn float(&mut self, precision: Precision, operation: FloatOperation<Self::Term>) -> Self::Term {
        self.build(precision.width(), Operation::Float(precision, operation))
    }

    /// The operation `left operator constant`, not yet built.
    fn with_constant(
        &mut self,
        width: Width,
        operator: BinaryOperator,
        left: Self::Term,
        constant: i64,
        overflow: Overflow,
    ) -> Operation<Self::Term> {
        let right = self.number(operator.right_width(width), constant);
        Operation::Binary(operator, left, right, overflow)
    }

    /// Builds `left operator right`, which may wrap.
    fn apply(
        &mut self,
        width: Width,
        operator: BinaryOperator,
        left: Self::Term,
        right: Self::Term,
    ) -> Self::Term {
        self.build(width, Operation::wrapping(operator, left, right))
    }

    /// Builds `left operator constant`, which may wrap.
    fn apply_constant(
        &mut self,
        width: Width,
        operator: BinaryOperator,
        left: Self::Term,
        constant: i64,
    ) -> Self::Term {
        let operation = self.with_constant(width, operator, left, constant, Overflow::Wraps);
        self.build(width, operation)
    }
}

/// The simpler operation that a rule gives, if it applies.
pub type Rewrite<T> = Option<Operation<<T as Terms>::Term>>;

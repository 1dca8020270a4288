//! Arithmetic on numbers that may be complex, part by part.

use super::aggregates::offset_by;
use super::layout::Form;
use super::nodes::Node;
use super::real::{Numbers, Real};
use crate::base::algebra::Terms;
use crate::base::ir::{Access, BinaryOperator, Helper, Size, Width};
use crate::front::typing::tree::BinaryOperator::{Add, Divide, Multiply, Subtract};
use crate::front::typing::tree::{self as typed, Comparison};
use crate::front::typing::types::{Type, TypeKind};

/// A real operand has no imaginary part, which differs from a zero where there are infinities.
#[derive(Clone, Copy)]
pub struct Number {
    pub real: Real,
    pub imaginary: Option<Real>,
}

impl From<Real> for Number {
    fn from(real: Real) -> Number {
        Number { real, imaginary: None }
    }
}

impl Number {
    pub fn map(self, mut convert: impl FnMut(Real) -> Real) -> Number {
        Number { real: convert(self.real), imaginary: self.imaginary.map(convert) }
    }
}

impl Numbers<'_, '_> {
    /// The type of each part, which for a real type is that type.
    pub fn part(&self, type_: Type) -> Type {
        if let Form::Complex(part) = self.arithmetic.layout.form(type_) { part } else { type_ }
    }

    /// The address of the imaginary part, if the type has one.
    fn imaginary_place(&mut self, pointer: Node, type_: Type) -> Option<Node> {
        let part = self.part(type_);
        (part != type_)
            .then(|| offset_by(self.nodes, pointer, self.arithmetic.layout.types.size(part)))
    }

    pub fn load_number(&mut self, pointer: Node, type_: Type, access: Access) -> Number {
        let (part, second) = (self.part(type_), self.imaginary_place(pointer, type_));
        let real = self.load(pointer, part, access);
        Number { real, imaginary: second.map(|second| self.load(second, part, access)) }
    }

    pub fn store_number(&mut self, pointer: Node, type_: Type, access: Access, number: Number) {
        let part = self.part(type_);
        // The first store must not change the second part, as in `z = CMPLXL(0, creall(z))`.
        let imaginary = number.imaginary.map(|imaginary| self.detach(imaginary));
        self.store(pointer, part, access, number.real);
        if let Some((second, imaginary)) = self.imaginary_place(pointer, type_).zip(imaginary) {
            self.store(second, part, access, imaginary);
        }
    }

    /// The number as the value of an expression: itself if it is a scalar, and else its address.
    pub fn number_value(&mut self, number: Number, type_: Type) -> Node {
        if number.imaginary.is_none() {
            return self.value(number.real, type_);
        }
        let pointer = self.arithmetic.layout.scratch(self.nodes, type_);
        self.store_number(pointer, type_, Access::untyped(Size::Quad), number);
        pointer
    }

    /// The reverse of [`Numbers::number_value`].
    pub fn number_of_value(&mut self, value: Node, type_: Type) -> Number {
        if self.part(type_) == type_ {
            return self.of_value(value, type_).into();
        }
        let pointer = self.nodes.keep(value);
        self.load_number(pointer, type_, Access::untyped(Size::Quad))
    }

    fn imaginary_or_zero(&mut self, number: Number, part: Type) -> Real {
        number.imaginary.unwrap_or_else(|| self.constant(0, part))
    }

    pub fn convert_number(&mut self, number: Number, from: Type, to: Type) -> Number {
        let (from_part, to_part) = (self.part(from), self.part(to));
        if *self.arithmetic.layout.types.kind(to) == TypeKind::Bool {
            let zero = self.constant(0, from_part).into();
            let truth = self.compare_numbers(Width::W32, Comparison::NotEqual, from, number, zero);
            return self.scalar(truth).into();
        }
        let real = self.convert(number.real, from_part, to_part);
        if to_part == to {
            return real.into();
        }
        let imaginary = self.imaginary_or_zero(number, from_part);
        Number { real, imaginary: Some(self.convert(imaginary, from_part, to_part)) }
    }

    /// Complex numbers are only tested for equality.
    pub fn compare_numbers(
        &mut self,
        width: Width,
        comparison: Comparison,
        type_: Type,
        left: Number,
        right: Number,
    ) -> Node {
        let part = self.part(type_);
        let by_real = self.compare(width, comparison, part, left.real, right.real);
        if left.imaginary.or(right.imaginary).is_none() {
            return by_real;
        }
        let [left, right] = [left, right].map(|number| self.imaginary_or_zero(number, part));
        let by_imaginary = self.compare(width, comparison, part, left, right);
        let both =
            if comparison == Comparison::Equal { BinaryOperator::And } else { BinaryOperator::Or };
        self.nodes.apply(width, both, by_real, by_imaginary)
    }

    pub fn combine(
        &mut self,
        operator: typed::BinaryOperator,
        type_: Type,
        left: Number,
        right: Number,
    ) -> Number {
        let part = self.part(type_);
        let imaginary = match (operator, left.imaginary, right.imaginary) {
            (_, None, None) => None,
            (Multiply, Some(_), Some(_)) | (Divide, _, Some(_)) => {
                let [left, right] =
                    [left, right].map(|number| [number.real, self.imaginary_or_zero(number, part)]);
                return self.product_or_quotient(operator, type_, left, right);
            }
            (Multiply | Divide, Some(own), None) => {
                Some(self.binary(operator, part, own, right.real))
            }
            (Multiply, None, Some(own)) => Some(self.binary(operator, part, left.real, own)),
            (Subtract, None, Some(own)) => Some(self.negate(own, part)),
            (_, Some(own), None) | (_, None, Some(own)) => Some(own),
            (_, Some(first), Some(second)) => Some(self.binary(operator, part, first, second)),
        };
        Number { real: self.binary(operator, part, left.real, right.real), imaginary }
    }

    /// For floating parts, libgcc takes care of infinities and of overflow on the way.
    fn product_or_quotient(
        &mut self,
        operator: typed::BinaryOperator,
        type_: Type,
        left: [Real; 2],
        right: [Real; 2],
    ) -> Number {
        use Helper::*;
        let part = self.part(type_);
        if let TypeKind::Floating(floating) = *self.arithmetic.layout.types.kind(part) {
            let helpers = match operator {
                Multiply => [ComplexSingleMultiply, ComplexDoubleMultiply, ComplexExtendedMultiply],
                _ => [ComplexSingleDivide, ComplexDoubleDivide, ComplexExtendedDivide],
            };
            let arguments = [left[0], left[1], right[0], right[1]].map(|number| (number, part));
            let value = self.call(helpers[floating as usize], &arguments, type_);
            return self.number_of_value(value, type_);
        }
        if operator == Multiply {
            return self.product(part, left, right);
        }
        let conjugate = [right[0], self.negate(right[1], part)];
        let norm = self.product(part, right, conjugate).real;
        self.product(part, left, conjugate).map(|number| self.binary(Divide, part, number, norm))
    }

    fn product(&mut self, part: Type, [a, b]: [Real; 2], [c, d]: [Real; 2]) -> Number {
        let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)]
            .map(|(left, right)| self.binary(Multiply, part, left, right));
        Number {
            real: self.binary(Subtract, part, ac, bd),
            imaginary: Some(self.binary(Add, part, ad, bc)),
        }
    }
}

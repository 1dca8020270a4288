//! The values of constant expressions, and the arithmetic on them.

use std::cmp::Ordering;

use super::real::Real;
use crate::base::ir::{Datum, Symbol};
use crate::base::source::Span;
use crate::front::typing::state::Context;
use crate::front::typing::tree::{BinaryOperator, ExpressionId, ExpressionKind};
use crate::front::typing::types::{Floating, Type, Types};

#[derive(Clone, Copy, Debug)]
pub enum Constant {
    Number(Number),
    /// The real and the imaginary part.
    Complex(Number, Number),
    Address {
        symbol: Symbol,
        offset: i64,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Number {
    /// As `Types::wrap` gives it. A label's address is one of these.
    Integer(i128),
    Real(Real),
}

impl Number {
    pub fn bits(self) -> u128 {
        match self {
            Number::Integer(value) => value.cast_unsigned(),
            Number::Real(real) => real.bits,
        }
    }

    pub fn from_bits(types: &Types, bits: u128, type_: Type) -> Number {
        match types.as_floating(type_) {
            Some(format) => Number::Real(Real { format, bits }),
            None => Number::Integer(types.wrap(bits.cast_signed(), type_)),
        }
    }

    /// The literal that stands for it in the tree.
    pub fn node(self, types: &Types, type_: Type) -> ExpressionKind {
        match self {
            Number::Integer(value) if types.size(type_) <= 8 => {
                ExpressionKind::Integer(value as i64)
            }
            _ => ExpressionKind::Bits(Box::new(self.bits())),
        }
    }

    pub fn expression(self, cx: &mut Context, type_: Type, span: Span) -> ExpressionId {
        cx.body.expression(self.node(&cx.types, type_), type_, span)
    }

    pub fn is_zero(self) -> bool {
        match self {
            Number::Integer(value) => value == 0,
            Number::Real(real) => real.is_zero(),
        }
    }

    fn convert(self, types: &Types, from: Type, to: Type) -> Number {
        match (self, types.as_floating(to)) {
            _ if to == Type::BOOL => Number::Integer((!self.is_zero()).into()),
            (Number::Integer(value), None) => Number::Integer(types.wrap(value, to)),
            (Number::Integer(value), Some(format)) => {
                Number::Real(Real::from_integer(value, types.is_signed(from), format))
            }
            (Number::Real(real), None) => {
                Number::Integer(real.to_integer(types.width(to), types.is_signed(to)))
            }
            (Number::Real(real), Some(format)) => Number::Real(real.convert(format)),
        }
    }

    pub fn negated(self, types: &Types, type_: Type) -> Number {
        match self {
            Number::Integer(value) => Number::Integer(types.wrap(value.wrapping_neg(), type_)),
            Number::Real(real) => Number::Real(real.negated()),
        }
    }

    /// `None` if either is a NaN.
    pub fn compare(self, other: Number, signed: bool) -> Option<Ordering> {
        match (self, other) {
            (Number::Real(left), Number::Real(right)) => left.compare(right),
            (Number::Integer(left), Number::Integer(right)) if signed => Some(left.cmp(&right)),
            _ => Some(self.bits().cmp(&other.bits())),
        }
    }

    /// `None` for an integer division by zero.
    fn operate(
        self,
        operator: BinaryOperator,
        other: Number,
        types: &Types,
        type_: Type,
    ) -> Option<Number> {
        use BinaryOperator::*;
        if let (Number::Real(left), Number::Real(right)) = (self, other) {
            return Some(Number::Real(left.operate(operator, right)));
        }
        let (left, right, signed) = (self.bits(), other.bits(), types.is_signed(type_));
        let count = u32::try_from(right).unwrap_or(u32::MAX);
        let bits = match operator {
            Add => left.wrapping_add(right),
            Subtract => left.wrapping_sub(right),
            Multiply => left.wrapping_mul(right),
            Divide | DivideExactly | Remainder if right == 0 => return None,
            Divide | DivideExactly if signed => {
                left.cast_signed().wrapping_div(right.cast_signed()).cast_unsigned()
            }
            Divide | DivideExactly => left / right,
            Remainder if signed => {
                left.cast_signed().wrapping_rem(right.cast_signed()).cast_unsigned()
            }
            Remainder => left % right,
            BitAnd => left & right,
            BitOr => left | right,
            BitXor => left ^ right,
            ShiftLeft => left.unbounded_shl(count),
            ShiftRight if signed => left.cast_signed().unbounded_shr(count).cast_unsigned(),
            ShiftRight => left.unbounded_shr(count),
        };
        Some(Number::from_bits(types, bits, type_))
    }
}

impl Constant {
    pub fn integer(value: impl Into<i128>) -> Constant {
        Constant::Number(Number::Integer(value.into()))
    }

    pub fn as_integer(self) -> Option<i128> {
        if let Constant::Number(Number::Integer(value)) = self { Some(value) } else { None }
    }

    /// The initial data of an object of `size` bytes that has this value.
    pub fn datum(self, size: u32) -> Datum {
        let bytes =
            |number: Number, size: u32| number.bits().to_le_bytes().into_iter().take(size as usize);
        match self {
            Constant::Address { symbol, offset } => Datum::Address { symbol, offset },
            Constant::Number(number) if size <= 8 => {
                Datum::Integer { size: size as u8, value: number.bits() as i64 }
            }
            Constant::Number(number) => Datum::Bytes(bytes(number, size).collect()),
            Constant::Complex(real, imaginary) => {
                Datum::Bytes(bytes(real, size / 2).chain(bytes(imaginary, size / 2)).collect())
            }
        }
    }

    /// The real part, and the imaginary part if there is one.
    pub fn parts(self) -> Option<(Number, Option<Number>)> {
        match self {
            Constant::Number(number) => Some((number, None)),
            Constant::Complex(real, imaginary) => Some((real, Some(imaginary))),
            Constant::Address { .. } => None,
        }
    }

    /// `None` for an address that the new type cannot hold.
    pub fn convert(self, types: &Types, from: Type, to: Type) -> Option<Constant> {
        let Some((real, imaginary)) = self.parts() else {
            return (types.size(to) == 8 && (types.is_integer(to) || types.pointee(to).is_some()))
                .then_some(self);
        };
        let convert =
            |part: Number| part.convert(types, types.real_type(from), types.real_type(to));
        Some(match (types.complex_part(to), imaginary) {
            (Some(part), _) => Constant::Complex(
                convert(real),
                imaginary.map_or(Number::from_bits(types, 0, part), convert),
            ),
            (None, Some(imaginary)) if to == Type::BOOL => {
                Constant::integer(!(real.is_zero() && imaginary.is_zero()))
            }
            (None, _) => Constant::Number(convert(real)),
        })
    }

    /// Arithmetic on two numbers, in `type_`. `None` for an integer division by zero.
    pub fn operate(
        self,
        operator: BinaryOperator,
        other: Constant,
        types: &Types,
        type_: Type,
    ) -> Option<Constant> {
        use BinaryOperator::{Add, Multiply, Subtract};
        let part = types.real_type(type_);
        let ((a, b), (c, d)) = (self.parts()?, other.parts()?);
        let apply = |left: Number, right| left.operate(operator, right, types, part);
        // A real operand has no imaginary part, not even a zero that could change a sign.
        let (real, imaginary) = match (operator, b, d) {
            (_, None, None) => return apply(a, c).map(Constant::Number),
            (Add | Subtract, Some(b), None) | (Add, None, Some(b)) => (apply(a, c)?, b),
            (Subtract, None, Some(d)) => (apply(a, c)?, d.negated(types, part)),
            (Add | Subtract, Some(b), Some(d)) => (apply(a, c)?, apply(b, d)?),
            (_, Some(b), None) => (apply(a, c)?, apply(b, c)?),
            (Multiply, None, Some(d)) => (apply(a, c)?, apply(a, d)?),
            (_, b, Some(d)) => {
                let b = b.unwrap_or(Number::from_bits(types, 0, part));
                return multiply_or_divide(operator, [a, b, c, d], types, part);
            }
        };
        Some(Constant::Complex(real, imaginary))
    }
}

/// `(a + bi) * (c + di)` or the quotient, by the schoolbook formulas. Floating parts are worked on
/// in the widest format, where the products of two `double`s neither overflow nor vanish.
fn multiply_or_divide(
    operator: BinaryOperator,
    parts: [Number; 4],
    types: &Types,
    part: Type,
) -> Option<Constant> {
    use BinaryOperator::{Add, Divide, Multiply, Subtract};
    let wide = types.as_floating(part).map_or(part, |_| Type::floating(Floating::LongDouble));
    let [a, b, c, d] = parts.map(|number| number.convert(types, part, wide));
    let apply = |left: Number, operator, right| left.operate(operator, right, types, wide);
    let products = |[p, q]: [Number; 2], operator, [r, s]: [Number; 2]| {
        apply(apply(p, Multiply, q)?, operator, apply(r, Multiply, s)?)
    };
    let results = if operator == Multiply {
        [products([a, c], Subtract, [b, d])?, products([a, d], Add, [b, c])?]
    } else {
        let norm = products([c, c], Add, [d, d])?;
        [
            apply(products([a, c], Add, [b, d])?, Divide, norm)?,
            apply(products([b, c], Subtract, [a, d])?, Divide, norm)?,
        ]
    };
    let [real, imaginary] = results.map(|number| number.convert(types, wide, part));
    Some(Constant::Complex(real, imaginary))
}

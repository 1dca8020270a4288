//! IEEE 754 arithmetic, rounding to nearest. It has operators of its own, so that no rule for
//! integers can match one: `x - x` need not be zero, and a comparison has no plain negation.

use super::types::Precision::{self, Double, Single};
use super::types::{ValueType, Width};

/// The precision is kept beside the operation. It is that of the floating result, or else that
/// of the floating operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOperation<T> {
    /// The number with these bits.
    Constant(u64),
    Unary(FloatUnary, T),
    Binary(FloatOperator, T, T),
    /// The integer one if the condition holds, else zero.
    Compare(FloatCondition, T, T),
    /// From the other precision.
    Convert(T),
    /// From a signed integer of this width.
    FromInteger(Width, T),
    /// To a signed integer, toward zero. A number out of range gives the least integer.
    ToInteger(T),
    /// From and to the integer that has the same bits.
    FromBits(T),
    ToBits(T),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatUnary {
    /// These two change only the sign bit, also that of a NaN.
    Negate,
    Absolute,
    SquareRoot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// `left < right ? left : right` and its mirror, so that a NaN or two zeros give `right`.
    Minimum,
    Maximum,
}

/// If an operand is a NaN, only `NotEqual` and `Unordered` hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatCondition {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Unordered,
}

impl FloatOperator {
    pub fn is_commutative(self) -> bool {
        matches!(self, FloatOperator::Add | FloatOperator::Multiply)
    }

    fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            FloatOperator::Add => left + right,
            FloatOperator::Subtract => left - right,
            FloatOperator::Multiply => left * right,
            FloatOperator::Divide => left / right,
            FloatOperator::Minimum if left < right => left,
            FloatOperator::Maximum if left > right => left,
            FloatOperator::Minimum | FloatOperator::Maximum => right,
        }
    }
}

impl FloatCondition {
    /// `None` stands for unordered operands.
    pub fn holds(self, order: Option<std::cmp::Ordering>) -> bool {
        let Some(order) = order else {
            return matches!(self, FloatCondition::NotEqual | FloatCondition::Unordered);
        };
        match self {
            FloatCondition::Equal => order.is_eq(),
            FloatCondition::NotEqual => order.is_ne(),
            FloatCondition::Less => order.is_lt(),
            FloatCondition::LessOrEqual => order.is_le(),
            FloatCondition::Greater => order.is_gt(),
            FloatCondition::GreaterOrEqual => order.is_ge(),
            FloatCondition::Unordered => false,
        }
    }
}

impl<T: Copy> FloatOperation<T> {
    pub fn gives_integer(&self) -> bool {
        use FloatOperation::*;
        matches!(self, Compare(..) | ToInteger(_) | ToBits(_))
    }

    /// Converts the operands from left to right, and tells the type that each must have.
    #[inline]
    pub fn map_with_type<U>(
        self,
        precision: Precision,
        mut convert: impl FnMut(T, ValueType) -> U,
    ) -> FloatOperation<U> {
        use FloatOperation::*;
        let own = ValueType::Float(precision);
        match self {
            Constant(bits) => Constant(bits),
            Unary(operator, operand) => Unary(operator, convert(operand, own)),
            Binary(operator, left, right) => {
                Binary(operator, convert(left, own), convert(right, own))
            }
            Compare(condition, left, right) => {
                Compare(condition, convert(left, own), convert(right, own))
            }
            Convert(operand) => Convert(convert(operand, precision.other().into())),
            FromInteger(width, operand) => FromInteger(width, convert(operand, width.into())),
            ToInteger(operand) => ToInteger(convert(operand, own)),
            FromBits(operand) => FromBits(convert(operand, precision.width().into())),
            ToBits(operand) => ToBits(convert(operand, own)),
        }
    }
}

impl FloatOperation<i64> {
    /// Takes and gives numbers as their bits. `width` is that of the result.
    ///
    /// A `float` is computed as a `double` and then rounded. That is exact for these operators,
    /// since a `double` has more than twice the digits (Figueroa, 1995).
    pub fn evaluate(self, precision: Precision, width: Width) -> i64 {
        let number = |bits: i64| precision.decode(bits as u64);
        let sign = precision.width().least();
        let result = match self {
            FloatOperation::Constant(bits) => return bits as i64,
            FloatOperation::FromBits(bits) | FloatOperation::ToBits(bits) => return bits,
            FloatOperation::Unary(FloatUnary::Negate, bits) => return bits ^ sign,
            FloatOperation::Unary(FloatUnary::Absolute, bits) => return bits & !sign,
            FloatOperation::Compare(condition, left, right) => {
                return condition.holds(number(left).partial_cmp(&number(right))).into();
            }
            FloatOperation::ToInteger(bits) => {
                let whole = Some(number(bits)).filter(|number| !number.is_nan());
                return whole.and_then(|number| width.fit(number as i128)).unwrap_or(width.least());
            }
            FloatOperation::Unary(FloatUnary::SquareRoot, bits) => number(bits).sqrt(),
            FloatOperation::Binary(operator, left, right) => {
                operator.apply(number(left), number(right))
            }
            FloatOperation::Convert(bits) => precision.other().decode(bits as u64),
            FloatOperation::FromInteger(from, value) => match precision {
                Single => (from.wrap(value) as f32).into(),
                Double => from.wrap(value) as f64,
            },
        };
        precision.encode(result) as i64
    }
}

//! What can be computed from values alone, generic over what an operand is.

use super::address::{Address, Base};
use super::floating::FloatOperation;
use super::operator::{BinaryOperator, Condition, Extension, Signedness, UnaryOperator};
use super::types::{Precision, Size, ValueType, Width};
use super::vector::{VectorBits, VectorOperation};

/// The type of the result is kept beside the operation. `Copy` serves every type, `Float` holds
/// all of floating arithmetic and `Vector` all that concerns vectors, and the rest are for integers.
/// `-x` is `0 - x`, and `~x` is `x ^ -1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation<T> {
    Constant(i64),
    Copy(T),
    /// Takes a 32-bit operand.
    Extend(Extension, T),
    /// From 64 bits to 32.
    Truncate(T),
    Unary(UnaryOperator, T),
    Binary(BinaryOperator, T, T, Overflow),
    /// One if the test holds, else zero.
    Test(Test<T>),
    /// The first operand if the test holds, else the second. Both are evaluated.
    Select(Test<T>, T, T),
    /// The address itself, with no access.
    Address(Address<T>),
    Float(Precision, FloatOperation<T>),
    Vector(VectorOperation<T>),
}

/// What is known of a sum, difference or product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Overflow {
    Wraps,
    /// The exact signed result fits, wherever the program uses it.
    Never,
}

impl Overflow {
    pub fn never_if(fits: bool) -> Overflow {
        if fits { Overflow::Never } else { Overflow::Wraps }
    }

    /// The weaker of two promises.
    pub fn and(self, other: Overflow) -> Overflow {
        Overflow::never_if(self == Overflow::Never && other == Overflow::Never)
    }
}

/// A comparison of two values of one width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test<T> {
    pub condition: Condition,
    pub width: Width,
    pub left: T,
    pub right: T,
}

impl<T: Copy> Test<T> {
    pub fn negated(self) -> Test<T> {
        Test { condition: self.condition.negated(), ..self }
    }

    /// The same test, with its operands in the other order.
    pub fn mirrored(self) -> Test<T> {
        Test { condition: self.condition.mirrored(), left: self.right, right: self.left, ..self }
    }

    pub fn negated_unless(self, keep: bool) -> Test<T> {
        if keep { self } else { self.negated() }
    }

    #[inline]
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Test<U> {
        let Test { condition, width, left, right } = self;
        Test { condition, width, left: convert(left), right: convert(right) }
    }

    #[inline]
    pub fn map_with_type<U>(self, mut convert: impl FnMut(T, ValueType) -> U) -> Test<U> {
        self.map(|operand| convert(operand, self.width.into()))
    }
}

impl Test<i64> {
    pub fn holds(self) -> bool {
        self.condition.holds(self.width.wrap(self.left), self.width.wrap(self.right))
    }
}

impl<T: Copy> Operation<T> {
    pub fn wrapping(operator: BinaryOperator, left: T, right: T) -> Operation<T> {
        Operation::Binary(operator, left, right, Overflow::Wraps)
    }

    /// Converts the operands from left to right.
    #[inline]
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Operation<U> {
        self.map_with_type(ValueType::I64, |operand, _| convert(operand))
    }

    /// Also tells the type that each operand must have, for a result of this type.
    #[inline]
    pub fn map_with_type<U>(
        self,
        type_: ValueType,
        mut convert: impl FnMut(T, ValueType) -> U,
    ) -> Operation<U> {
        use Operation::*;
        match self {
            Constant(value) => Constant(value),
            Copy(operand) => Copy(convert(operand, type_)),
            Extend(extension, operand) => Extend(extension, convert(operand, ValueType::I32)),
            Truncate(operand) => Truncate(convert(operand, ValueType::I64)),
            Unary(operator, operand) => Unary(operator, convert(operand, type_)),
            Binary(operator, left, right, overflow) => {
                let (left, right_width) =
                    (convert(left, type_), operator.right_width(type_.width()));
                Binary(operator, left, convert(right, right_width.into()), overflow)
            }
            Test(test) => Test(test.map_with_type(convert)),
            Select(test, then, otherwise) => {
                let test = test.map_with_type(&mut convert);
                Select(test, convert(then, type_), convert(otherwise, type_))
            }
            Address(address) => Address(address.map(|operand| convert(operand, type_))),
            Float(precision, operation) => {
                Float(precision, operation.map_with_type(precision, convert))
            }
            Vector(operation) => Vector(operation.map_with_type(convert)),
        }
    }

    /// The type of a result of this width, for any operation but a copy.
    #[inline]
    pub fn result_type(&self, width: Width) -> ValueType {
        match *self {
            Operation::Float(precision, operation) if !operation.gives_integer() => {
                precision.into()
            }
            Operation::Vector(operation) => operation.result_type(),
            _ => width.into(),
        }
    }

    /// The constant of this type that has these bits, in each half if it is a vector.
    pub fn of_bits(type_: ValueType, bits: i64) -> Operation<T> {
        match type_ {
            ValueType::Integer(width) => Operation::Constant(width.wrap(bits)),
            ValueType::Float(precision) => {
                let bits = precision.width().unsigned(bits);
                Operation::Float(precision, FloatOperation::Constant(bits))
            }
            ValueType::Vector => Operation::Vector(VectorOperation::Constant(
                VectorBits::of_lanes(Size::Quad, |_| bits),
            )),
        }
    }

    /// The bits of the operation, if it is an integer or floating constant.
    #[inline]
    pub fn bits(&self) -> Option<i64> {
        match *self {
            Operation::Constant(value) => Some(value),
            Operation::Float(_, FloatOperation::Constant(bits)) => Some(bits as i64),
            _ => None,
        }
    }

    /// Takes the bits of a value as another type of the same width.
    pub fn reinterpret(value: T, from: ValueType, to: ValueType) -> Operation<T> {
        match (from, to) {
            (ValueType::Integer(_), ValueType::Float(precision)) => {
                Operation::Float(precision, FloatOperation::FromBits(value))
            }
            (ValueType::Float(precision), ValueType::Integer(_)) => {
                Operation::Float(precision, FloatOperation::ToBits(value))
            }
            _ => Operation::Copy(value),
        }
    }

    #[inline]
    pub fn for_each(&self, visit: impl FnMut(T)) {
        self.map(visit);
    }

    /// Whether this is a division that could stop the program. `constant` gives the value of an
    /// operand, if that is known.
    pub fn may_trap(&self, constant: impl Fn(T) -> Option<i64>) -> bool {
        use BinaryOperator::{Divide, Remainder};
        match *self {
            Operation::Binary(Divide(sign) | Remainder(sign), _, divisor, _) => constant(divisor)
                .is_none_or(|divisor| {
                    divisor == 0 || (divisor == -1 && sign == Signedness::Signed)
                }),
            _ => false,
        }
    }
}

impl Operation<i64> {
    /// The bits of the value, or `None` for a division that traps, for the address of a slot or
    /// symbol, and for an operation on vectors.
    pub fn evaluate(self, width: Width) -> Option<i64> {
        Some(width.wrap(match self {
            Operation::Constant(value) | Operation::Copy(value) | Operation::Truncate(value) => {
                value
            }
            Operation::Extend(extension, value) => extension.apply(value),
            Operation::Unary(operator, value) => operator.apply(width, value),
            Operation::Float(precision, operation) => operation.evaluate(precision, width),
            Operation::Binary(operator, left, right, _) => operator.apply(width, left, right)?,
            Operation::Test(test) => test.holds().into(),
            Operation::Select(test, then, _) if test.holds() => then,
            Operation::Select(_, _, otherwise) => otherwise,
            Operation::Address(Address { base: Base::Value(base), index, offset }) => {
                let scaled =
                    index.map_or(0, |index| index.value.wrapping_mul(index.scale.factor()));
                base.wrapping_add(scaled).wrapping_add(offset.into())
            }
            Operation::Address(_) | Operation::Vector(_) => return None,
        }))
    }
}

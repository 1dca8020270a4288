//! What can be computed from values alone, generic over what an operand is.

use crate::x86::{Address, Base, BinaryOperator, Condition, Extension, Signedness, Width};

/// The width of the result is kept beside the operation. `-x` is `0 - x`, and `~x` is `x ^ -1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation<T> {
    Constant(i64),
    Copy(T),
    /// Takes a 32-bit operand.
    Extend(Extension, T),
    /// From 64 bits to 32.
    Truncate(T),
    Binary(BinaryOperator, T, T, Overflow),
    /// One if the test holds, else zero.
    Test(Test<T>),
    /// The first operand if the test holds, else the second. Both are evaluated.
    Select(Test<T>, T, T),
    /// The address itself, as `lea` computes it.
    Address(Address<T>),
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
    pub fn map_with_width<U>(self, mut convert: impl FnMut(T, Width) -> U) -> Test<U> {
        self.map(|operand| convert(operand, self.width))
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
        self.map_with_width(Width::W64, |operand, _| convert(operand))
    }

    /// Also tells how wide each operand must be, for a result of this width.
    #[inline]
    pub fn map_with_width<U>(
        self,
        width: Width,
        mut convert: impl FnMut(T, Width) -> U,
    ) -> Operation<U> {
        use Operation::*;
        match self {
            Constant(value) => Constant(value),
            Copy(operand) => Copy(convert(operand, width)),
            Extend(extension, operand) => Extend(extension, convert(operand, Width::W32)),
            Truncate(operand) => Truncate(convert(operand, Width::W64)),
            Binary(operator, left, right, overflow) => {
                let left = convert(left, width);
                Binary(operator, left, convert(right, operator.right_width(width)), overflow)
            }
            Test(test) => Test(test.map_with_width(convert)),
            Select(test, then, otherwise) => {
                let test = test.map_with_width(&mut convert);
                Select(test, convert(then, width), convert(otherwise, width))
            }
            Address(address) => Address(address.map(|operand| convert(operand, width))),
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
    /// The value, or `None` for a division that traps and for the address of a slot or symbol.
    pub fn evaluate(self, width: Width) -> Option<i64> {
        Some(width.wrap(match self {
            Operation::Constant(value) | Operation::Copy(value) | Operation::Truncate(value) => {
                value
            }
            Operation::Extend(extension, value) => extension.apply(value),
            Operation::Binary(operator, left, right, _) => operator.apply(width, left, right)?,
            Operation::Test(test) => test.holds().into(),
            Operation::Select(test, then, _) if test.holds() => then,
            Operation::Select(_, _, otherwise) => otherwise,
            Operation::Address(Address { base: Base::Value(base), index, offset }) => {
                let scaled =
                    index.map_or(0, |index| index.value.wrapping_mul(index.scale.factor()));
                base.wrapping_add(scaled).wrapping_add(offset.into())
            }
            Operation::Address(_) => return None,
        }))
    }
}

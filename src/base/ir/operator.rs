//! The operators on integers, each with its value. The folder and the interpreters share these.

use super::types::{Size, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Signedness {
    Signed,
    Unsigned,
}

impl Signedness {
    /// The number that the bits of `value` stand for.
    pub fn read(self, width: Width, value: i64) -> i128 {
        match self {
            Signedness::Signed => width.wrap(value).into(),
            Signedness::Unsigned => width.unsigned(value).into(),
        }
    }
}

/// Widens the low bytes of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extension {
    pub from: Size,
    pub signedness: Signedness,
}

impl Extension {
    pub const SIGNED_LONG: Extension =
        Extension { from: Size::Long, signedness: Signedness::Signed };
    pub const UNSIGNED_LONG: Extension =
        Extension { from: Size::Long, signedness: Signedness::Unsigned };

    pub fn apply(self, value: i64) -> i64 {
        match self.signedness {
            Signedness::Signed => self.from.sign_extend(value),
            Signedness::Unsigned => self.from.zero_extend(value),
        }
    }
}

/// The operand has the result's width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    /// The two counts of zeros give any value for an operand that is zero.
    LeadingZeros,
    TrailingZeros,
    CountOnes,
    SwapBytes,
}

impl UnaryOperator {
    pub fn apply(self, width: Width, value: i64) -> i64 {
        let (bits, unused) = (width.unsigned(value), 64 - width.bits());
        match self {
            UnaryOperator::LeadingZeros => (bits.leading_zeros() - unused).into(),
            UnaryOperator::TrailingZeros => bits.trailing_zeros().min(width.bits()).into(),
            UnaryOperator::CountOnes => bits.count_ones().into(),
            UnaryOperator::SwapBytes => width.wrap((bits.swap_bytes() >> unused) as i64),
        }
    }
}

/// Operands have the result's width, but for a shift's count, which has 32 bits and is taken
/// modulo that width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    /// The upper half of the double-width product.
    MultiplyHigh(Signedness),
    Divide(Signedness),
    Remainder(Signedness),
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight(Signedness),
    RotateLeft,
}

impl BinaryOperator {
    /// The result, or `None` where the machine traps.
    pub fn apply(self, width: Width, left: i64, right: i64) -> Option<i64> {
        use BinaryOperator::*;
        let count = right as u32 % width.bits();
        let read = |sign: Signedness| (sign.read(width, left), sign.read(width, right));
        let quotient = |sign: Signedness| {
            let (dividend, divisor) = read(sign);
            dividend.checked_div(divisor).filter(|&exact| sign.read(width, exact as i64) == exact)
        };
        Some(width.wrap(match self {
            Add => left.wrapping_add(right),
            Subtract => left.wrapping_sub(right),
            Multiply => left.wrapping_mul(right),
            MultiplyHigh(sign) => (read(sign).0.wrapping_mul(read(sign).1) >> width.bits()) as i64,
            Divide(sign) => quotient(sign)? as i64,
            Remainder(sign) => left.wrapping_sub((quotient(sign)? as i64).wrapping_mul(right)),
            And => left & right,
            Or => left | right,
            Xor => left ^ right,
            ShiftLeft => left << count,
            ShiftRight(sign) => (sign.read(width, left) >> count) as i64,
            RotateLeft => match width {
                Width::W32 => (left as i32).rotate_left(count).into(),
                _ => left.rotate_left(count),
            },
        }))
    }

    pub fn right_width(self, result: Width) -> Width {
        if self.is_shift() { Width::W32 } else { result }
    }

    pub fn is_commutative(self) -> bool {
        use BinaryOperator::*;
        matches!(self, Add | Multiply | MultiplyHigh(_) | And | Or | Xor)
    }

    pub fn is_division(self) -> bool {
        matches!(self, BinaryOperator::Divide(_) | BinaryOperator::Remainder(_))
    }

    pub fn is_shift(self) -> bool {
        use BinaryOperator::*;
        matches!(self, ShiftLeft | ShiftRight(_) | RotateLeft)
    }
}

/// How two values compare. "Less" and "greater" are signed, "below" and "above" unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Below,
    BelowOrEqual,
    Above,
    AboveOrEqual,
}

impl Condition {
    /// Takes sign-extended values: sign extension keeps the unsigned order too.
    pub fn holds(self, left: i64, right: i64) -> bool {
        use Condition::*;
        match self {
            Equal => left == right,
            NotEqual => left != right,
            Less => left < right,
            LessOrEqual => left <= right,
            Greater => left > right,
            GreaterOrEqual => left >= right,
            Below | BelowOrEqual | Above | AboveOrEqual => {
                self.signed().holds(left ^ i64::MIN, right ^ i64::MIN)
            }
        }
    }

    pub fn negated(self) -> Condition {
        use Condition::*;
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterOrEqual,
            LessOrEqual => Greater,
            Greater => LessOrEqual,
            GreaterOrEqual => Less,
            Below => AboveOrEqual,
            BelowOrEqual => Above,
            Above => BelowOrEqual,
            AboveOrEqual => Below,
        }
    }

    /// The condition that says the same of the operands in the other order.
    pub fn mirrored(self) -> Condition {
        use Condition::*;
        match self {
            Equal | NotEqual => self,
            Less => Greater,
            LessOrEqual => GreaterOrEqual,
            Greater => Less,
            GreaterOrEqual => LessOrEqual,
            Below => Above,
            BelowOrEqual => AboveOrEqual,
            Above => Below,
            AboveOrEqual => BelowOrEqual,
        }
    }

    pub fn signed(self) -> Condition {
        use Condition::*;
        match self {
            Below => Less,
            BelowOrEqual => LessOrEqual,
            Above => Greater,
            AboveOrEqual => GreaterOrEqual,
            _ => self,
        }
    }

    pub fn unsigned(self) -> Condition {
        use Condition::*;
        match self {
            Less => Below,
            LessOrEqual => BelowOrEqual,
            Greater => Above,
            GreaterOrEqual => AboveOrEqual,
            _ => self,
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Condition::Equal | Condition::NotEqual)
    }

    pub fn is_unsigned(self) -> bool {
        self != self.signed()
    }

    /// The outcome of `other` for two values of which this condition holds, if that settles it.
    pub fn decides(self, other: Condition) -> Option<bool> {
        [(other, true), (other.negated(), false)]
            .into_iter()
            .find(|&(condition, _)| self.implies(condition))
            .map(|(_, held)| held)
    }

    fn implies(self, other: Condition) -> bool {
        // Between them these pairs stand in every combination of signed and unsigned order.
        [(0, 0), (0, 1), (1, 0), (-1, 0), (0, -1)]
            .into_iter()
            .all(|(left, right)| !self.holds(left, right) || other.holds(left, right))
    }
}

//! Intervals of signed values, and what each operation does to them. Nothing is ever known of a
//! floating value, whose interval is that of all its bit patterns.

use crate::base::ir::{
    BinaryOperator, Condition, Extension, FloatOperation, Operation, Overflow, Signedness, Test,
    UnaryOperator, Width,
};

/// The values from `least` to `greatest`. Never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub least: i64,
    pub greatest: i64,
}

impl Interval {
    pub fn new(least: i64, greatest: i64) -> Interval {
        Interval { least, greatest }
    }

    pub fn point(value: i64) -> Interval {
        Interval::new(value, value)
    }

    pub fn full(width: Width) -> Interval {
        Interval::new(width.least(), width.greatest())
    }

    /// All that an extension to this width can give.
    pub fn extended(extension: Extension, width: Width) -> Interval {
        let bits = extension.from.bits();
        match extension.signedness {
            _ if bits >= width.bits() => Interval::full(width),
            Signedness::Signed => Interval::new(-1 << (bits - 1), (1 << (bits - 1)) - 1),
            Signedness::Unsigned => Interval::new(0, (1 << bits) - 1),
        }
    }

    pub fn as_point(self) -> Option<i64> {
        (self.least == self.greatest).then_some(self.least)
    }

    pub fn is_natural(self) -> bool {
        self.least >= 0
    }

    pub fn is_within(self, outer: Interval) -> bool {
        outer.least <= self.least && self.greatest <= outer.greatest
    }

    pub fn union(self, other: Interval) -> Interval {
        Interval::new(self.least.min(other.least), self.greatest.max(other.greatest))
    }

    pub fn intersection(self, other: Interval) -> Option<Interval> {
        let (least, greatest) = (self.least.max(other.least), self.greatest.min(other.greatest));
        (least <= greatest).then_some(Interval { least, greatest })
    }

    /// The least `2^n - 1` that no natural value here exceeds.
    pub fn covering_mask(self) -> i64 {
        (u64::MAX.checked_shr(self.greatest.leading_zeros()).unwrap_or(0)) as i64
    }

    /// The values here that stand in `condition` to some value of `other`, if there are any.
    pub fn such_that(self, condition: Condition, other: Interval) -> Option<Interval> {
        use Condition::*;
        let between = |least, greatest| self.intersection(Interval::new(least, greatest));
        match condition {
            Equal => self.intersection(other),
            NotEqual if other.as_point() == Some(self.least) => self.such_that(Greater, other),
            NotEqual if other.as_point() == Some(self.greatest) => self.such_that(Less, other),
            Less => between(i64::MIN, other.greatest.checked_sub(1)?),
            LessOrEqual => between(i64::MIN, other.greatest),
            Greater => between(other.least.checked_add(1)?, i64::MAX),
            GreaterOrEqual => between(other.least, i64::MAX),
            Below | BelowOrEqual if other.is_natural() => {
                between(0, i64::MAX)?.such_that(condition.signed(), other)
            }
            Above | AboveOrEqual if other.is_natural() && self.is_natural() => {
                self.such_that(condition.signed(), other)
            }
            _ => Some(self),
        }
    }

    /// The outcome of a test, if it is the same for all values of its operands.
    pub fn decide(test: Test<Interval>) -> Option<bool> {
        if let (Some(left), Some(right)) = (test.left.as_point(), test.right.as_point()) {
            return Some(test.condition.holds(left, right));
        }
        let possible = |condition| test.left.such_that(condition, test.right).is_some();
        match (possible(test.condition), possible(test.condition.negated())) {
            (true, true) => None,
            (can_hold, _) => Some(can_hold),
        }
    }

    /// As [`Interval::of`], and tighter where one operand occurs twice: a square is natural, and
    /// an arm of a choice is narrowed by its test.
    #[inline]
    pub fn of_terms<T: Copy + PartialEq>(
        width: Width,
        operation: Operation<T>,
        bounds: impl Fn(T) -> Interval,
    ) -> Interval {
        let plain = Interval::of(width, operation.map(&bounds));
        let tighter = match operation {
            Operation::Binary(BinaryOperator::Multiply, left, right, Overflow::Never)
                if left == right =>
            {
                Interval::new(0, i64::MAX)
            }
            Operation::Select(test, then, otherwise) => {
                let arm = |test: Test<T>, arm: T| {
                    let guard = [test, test.mirrored()].into_iter().find(|test| test.left == arm);
                    guard
                        .and_then(|test| bounds(arm).such_that(test.condition, bounds(test.right)))
                        .unwrap_or(bounds(arm))
                };
                arm(test, then).union(arm(test.negated(), otherwise))
            }
            _ => return plain,
        };
        plain.intersection(tighter).unwrap_or(plain)
    }

    /// An interval that holds every result of the operation.
    pub fn of(width: Width, operation: Operation<Interval>) -> Interval {
        let converted = |operand: Interval, all| match operand.as_point() {
            _ if operand.is_within(all) => operand,
            Some(value) => operation.map(|_| value).evaluate(width).map_or(all, Interval::point),
            None => all,
        };
        match operation {
            Operation::Constant(value) => Interval::point(value),
            Operation::Copy(operand) => operand,
            Operation::Vector(_) => Interval::full(width),
            Operation::Extend(extension, operand) => {
                converted(operand, Interval::extended(extension, width))
            }
            Operation::Truncate(operand) => converted(operand, Interval::full(width)),
            Operation::Binary(operator, left, right, overflow) => {
                binary(width, operator, left, right, overflow).unwrap_or(Interval::full(width))
            }
            Operation::Test(test) => Interval::decide(test)
                .map_or(Interval::new(0, 1), |held| Interval::point(held.into())),
            Operation::Select(test, then, otherwise) => match Interval::decide(test) {
                Some(true) => then,
                Some(false) => otherwise,
                None => then.union(otherwise),
            },
            Operation::Float(_, FloatOperation::Compare(..)) => Interval::new(0, 1),
            Operation::Unary(UnaryOperator::CountOnes, _) => Interval::new(0, width.bits().into()),
            Operation::Address(_) | Operation::Unary(..) | Operation::Float(..) => {
                Interval::full(width)
            }
        }
    }

    /// The extremes of a function that is monotone in each operand.
    fn corners(self, other: Interval, function: impl Fn(i128, i128) -> i128) -> (i128, i128) {
        let at = |left: i64, right: i64| function(left.into(), right.into());
        let low = [at(self.least, other.least), at(self.least, other.greatest)];
        let high = [at(self.greatest, other.least), at(self.greatest, other.greatest)];
        (low[0].min(low[1]).min(high[0]).min(high[1]), low[0].max(low[1]).max(high[0]).max(high[1]))
    }
}

fn binary(
    width: Width,
    operator: BinaryOperator,
    left: Interval,
    right: Interval,
    overflow: Overflow,
) -> Option<Interval> {
    use BinaryOperator::*;
    use Signedness::{Signed, Unsigned};
    if let (Some(left), Some(right)) = (left.as_point(), right.as_point()) {
        return operator.apply(width, left, right).map(Interval::point);
    }
    let natural = left.is_natural() && right.is_natural();
    let is_count = right.is_within(Interval::new(0, i64::from(width.bits()) - 1));
    let (least, greatest) = match operator {
        Add => left.corners(right, |a, b| a + b),
        Subtract => left.corners(right, |a, b| a - b),
        Multiply => left.corners(right, |a, b| a * b),
        Divide(sign) if right.least > 0 && (sign == Signed || natural) => {
            left.corners(right, |a, b| (a as i64 / b as i64).into())
        }
        Divide(_) if natural => (0, left.greatest.into()),
        Divide(Unsigned) if right.least > 1 => {
            (0, (width.unsigned(-1) / right.least as u64).into())
        }
        Remainder(sign) => return remainder(sign, left, right),
        And if natural => (0, left.greatest.min(right.greatest).into()),
        And if left.is_natural() => (0, left.greatest.into()),
        And if right.is_natural() => (0, right.greatest.into()),
        Or | Xor if natural => (0, left.union(right).covering_mask().into()),
        ShiftLeft if is_count => left.corners(right, |a, count| a << count),
        ShiftRight(sign) if is_count && (sign == Signed || left.is_natural()) => {
            left.corners(right, |a, count| a >> count)
        }
        ShiftRight(Unsigned) if is_count => (0, (width.unsigned(-1) >> right.least).into()),
        ShiftRight(_) if left.is_natural() => (0, left.greatest.into()),
        _ => return None,
    };
    let clamp = |bound: i128| bound.clamp(width.least().into(), width.greatest().into()) as i64;
    match overflow {
        Overflow::Never => Some(Interval::new(clamp(least), clamp(greatest))),
        Overflow::Wraps => Some(Interval::new(width.fit(least)?, width.fit(greatest)?)),
    }
}

fn remainder(sign: Signedness, dividend: Interval, divisor: Interval) -> Option<Interval> {
    let magnitude = divisor.least.unsigned_abs().max(divisor.greatest.unsigned_abs());
    let most = magnitude.checked_sub(1)? as i64;
    match sign {
        Signedness::Unsigned if !divisor.is_natural() => None,
        Signedness::Unsigned if !dividend.is_natural() => Some(Interval::new(0, most)),
        _ => Some(Interval::new(dividend.least.clamp(-most, 0), dividend.greatest.clamp(0, most))),
    }
}

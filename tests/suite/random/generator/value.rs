//! Integer expressions with their ranges, and what each operator makes of those.

use super::integer::{Int, Range, Scalar};
use crate::random::code::{Code, code};

/// An integer expression that needs no parentheses around it.
#[derive(Clone)]
pub struct Value {
    pub code: Code,
    /// Its type, after promotion.
    pub int: Int,
    pub range: Range,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"][self as usize]
    }
}

impl Value {
    /// An expression that the shrinker may replace by a constant, or by one of its `operands`.
    pub fn new(code: Code, int: Int, range: Range, operands: &[&Self]) -> Self {
        let constants = [0, 1].map(|number| Self::constant(range.nearest(number), int).code);
        let fitting = operands.iter().filter(|part| part.int == int && range.covers(part.range));
        let simpler = constants.into_iter().chain(fitting.map(|part| part.code.clone()));
        Self { code: code.or_simpler(simpler), int, range }
    }

    /// The value of an object, or of a call.
    pub fn of(code: Code, scalar: Scalar) -> Self {
        Self::new(code, scalar.int.promoted(), scalar.range, &[])
    }

    pub fn constant(number: i128, int: Int) -> Self {
        let (int, suffix) = (int.promoted(), int.suffix);
        assert!(int.range().has(number), "{number} is no {}", int.name);
        let text = match number {
            0.. => format!("{number}{suffix}"),
            _ if number == int.range().low => format!("({}{suffix} - 1)", number + 1),
            _ => format!("({number}{suffix})"),
        };
        Self { code: text.into(), int, range: Range::new(number, number) }
    }

    pub fn cast(&self, int: Int) -> Self {
        let code = code!("(({}){})", int.name, self.code);
        Self::new(code, int.promoted(), int.convert(self.range), &[self])
    }

    /// `self operator other`, unless it might be undefined.
    pub fn apply(&self, operator: Operator, other: &Self) -> Option<Self> {
        let is_shift = matches!(operator, Operator::ShiftLeft | Operator::ShiftRight);
        let int = if is_shift { self.int } else { self.int.common(other.int) };
        let right = if is_shift { other.range } else { int.convert(other.range) };
        let exact = exact_range(operator, int, int.convert(self.range), right)?;
        if int.signed && !int.range().covers(exact) {
            return None;
        }
        let code = code!("({} {} {})", self.code, operator.symbol(), other.code);
        Some(Self::new(code, int, int.convert(exact), &[self, other]))
    }

    /// `condition ? self : other`.
    pub fn or_else(&self, condition: &Code, other: &Self) -> Self {
        let int = self.int.common(other.int);
        let range = int.convert(self.range).union(int.convert(other.range));
        let code = code!("({} ? {} : {})", condition, self.code, other.code);
        Self::new(code, int, range, &[self, other])
    }
}

/// The mathematical results of an operator in the type `int`, if it takes these operands at all.
fn exact_range(operator: Operator, int: Int, left: Range, right: Range) -> Option<Range> {
    let can_shift = Range::below(int.bits as usize).covers(right);
    let can_divide = !(right.has(0) || right.has(-1) && left.has(int.range().low));
    let natural = |range: Range| range.low >= 0;
    Some(match operator {
        Operator::Add => left.combine(right, |a, b| a + b),
        Operator::Subtract => left.combine(right, |a, b| a - b),
        Operator::Multiply => left.combine(right, i128::saturating_mul),
        Operator::Divide if can_divide => left.combine(right, |a, b| a / b),
        Operator::Remainder if can_divide => {
            Range::around_zero(right.magnitude() - 1).clip(left.union(Range::new(0, 0)))
        }
        Operator::And if natural(right) => Range::new(0, right.high),
        Operator::And if natural(left) => Range::new(0, left.high),
        Operator::And | Operator::Or | Operator::Xor => {
            let both = left.union(right);
            let power = (both.high.max(!both.low) as u128 + 1).next_power_of_two() as i128;
            Range::new(if natural(both) { 0 } else { -power }, power - 1)
        }
        Operator::ShiftLeft if can_shift && natural(left) => left.combine(right, |a, b| a << b),
        Operator::ShiftRight if can_shift => left.combine(right, |a, b| a >> b),
        _ => return None,
    })
}

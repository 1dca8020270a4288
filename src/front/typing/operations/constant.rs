//! Evaluates constant expressions on the typed tree.

use crate::base::ir::{Datum, Symbol};
use crate::base::source::Span;
use crate::base::support::with_stack;
use crate::front::typing::state::{Context, State};
use crate::front::typing::tree::{
    BinaryOperator, Comparison, ExpressionId, ExpressionKind, PlaceId, PlaceKind,
};
use crate::front::typing::types::Type;

/// A number, or the address of a symbol plus a number.
#[derive(Clone, Copy)]
pub struct Constant {
    pub base: Option<Symbol>,
    pub value: i64,
}

#[derive(Clone, Copy)]
pub enum Obstacle {
    /// The part that is known only when the program runs.
    Variable(Span),
    DivisionByZero(Span),
}

type Evaluated<T> = Result<T, Obstacle>;

/// The value of an integer constant expression.
pub fn integer(cx: &Context, expression: ExpressionId) -> Evaluated<i64> {
    Evaluator { cx, reads_const_objects: false }.number(expression)
}

/// Whether a condition holds, if that is known now.
pub fn truth(cx: &Context, condition: ExpressionId) -> Option<bool> {
    Evaluator { cx, reads_const_objects: false }.truth(condition).ok()
}

/// The value of a static initializer. As in gcc and clang, it may name a `const` object.
pub fn initial_value(cx: &Context, expression: ExpressionId) -> Evaluated<Constant> {
    Evaluator { cx, reads_const_objects: true }.value(expression)
}

impl Constant {
    fn number(value: impl Into<i64>) -> Constant {
        Constant { base: None, value: value.into() }
    }

    pub fn datum(self, size: u32) -> Datum {
        match self.base {
            Some(symbol) => Datum::Address { symbol, offset: self.value },
            None => Datum::Integer { size: size as u8, value: self.value },
        }
    }
}

struct Evaluator<'a> {
    cx: &'a Context<'a>,
    reads_const_objects: bool,
}

impl Evaluator<'_> {
    fn number(&self, id: ExpressionId) -> Evaluated<i64> {
        match self.value(id)? {
            Constant { base: None, value } => Ok(value),
            _ => Err(Obstacle::Variable(self.cx.body.span_of(id))),
        }
    }

    fn truth(&self, id: ExpressionId) -> Evaluated<bool> {
        self.value(id).map(|constant| constant.base.is_some() || constant.value != 0)
    }

    fn value(&self, id: ExpressionId) -> Evaluated<Constant> {
        let expression = &self.cx.body.expressions[id];
        if let ExpressionKind::Integer(value) = expression.kind {
            return Ok(Constant::number(value));
        }
        let constant = with_stack(|| self.unwrapped(id))?;
        match constant.base {
            None => Ok(Constant::number(self.cx.types.wrap(constant.value, expression.type_))),
            Some(_) if self.cx.types.size(expression.type_) == 8 => Ok(constant),
            Some(_) => Err(Obstacle::Variable(expression.span)),
        }
    }

    /// The value before it is cut to the size of its type.
    fn unwrapped(&self, id: ExpressionId) -> Evaluated<Constant> {
        let expression = &self.cx.body.expressions[id];
        let variable = Obstacle::Variable(expression.span);
        Ok(match expression.kind {
            _ if !self.cx.types.is_scalar(expression.type_) => return Err(variable),
            ExpressionKind::Read(place) => self.const_object(place).ok_or(variable)?,
            ExpressionKind::AddressOf(place) => self.address(place)?,
            ExpressionKind::Convert(operand) if expression.type_ == Type::BOOL => {
                Constant::number(self.truth(operand)?)
            }
            ExpressionKind::Convert(operand) => self.value(operand)?,
            ExpressionKind::Negate(operand) => {
                Constant::number(self.number(operand)?.wrapping_neg())
            }
            ExpressionKind::Complement(operand) => Constant::number(!self.number(operand)?),
            ExpressionKind::Not(operand) => Constant::number(!self.truth(operand)?),
            ExpressionKind::Binary(operator, left, right) => {
                // The right operand first, so that a long sum of variables is given up at once.
                let (right, left) = (self.value(right)?, self.value(left)?);
                let signed = self.cx.types.is_signed(expression.type_);
                operate(operator, left, right, signed, expression.span)?
            }
            ExpressionKind::Compare(comparison, left, right) => {
                let signed = self.cx.types.is_signed(self.cx.body.type_of(left));
                let (right, left) = (self.value(right)?, self.value(left)?);
                Constant::number(compare(comparison, left, right, signed).ok_or(variable)?)
            }
            ExpressionKind::And(left, right) => {
                Constant::number(self.truth(left)? && self.truth(right)?)
            }
            ExpressionKind::Or(left, right) => {
                Constant::number(self.truth(left)? || self.truth(right)?)
            }
            ExpressionKind::Conditional { condition, then, otherwise } => {
                self.value(if self.truth(condition)? { then } else { otherwise })?
            }
            _ => return Err(variable),
        })
    }

    fn address(&self, id: PlaceId) -> Evaluated<Constant> {
        let place = &self.cx.body.places[id];
        match place.kind {
            PlaceKind::Static(symbol) => Ok(Constant { base: Some(symbol), value: 0 }),
            PlaceKind::Dereference(pointer) => self.value(pointer),
            PlaceKind::Member(whole, field) => {
                let Constant { base, value } = with_stack(|| self.address(whole))?;
                Ok(Constant {
                    base,
                    value: value.wrapping_add(self.cx.types.field(field).offset.into()),
                })
            }
            _ => Err(Obstacle::Variable(place.span)),
        }
    }

    fn const_object(&self, id: PlaceId) -> Option<Constant> {
        let (types, globals, place) = (&self.cx.types, &self.cx.globals, &self.cx.body.places[id]);
        let PlaceKind::Static(symbol) = place.kind else { return None };
        let is_fixed = types.is_const(place.type_) && !types.is_volatile(place.type_);
        if !(self.reads_const_objects
            && is_fixed
            && globals.entities[symbol].state == State::Defined)
        {
            return None;
        }
        match globals.symbols[symbol].object()?.pieces.first().map(|piece| &piece.datum) {
            None => Some(Constant::number(0)),
            Some(&Datum::Integer { value, .. }) => Some(Constant::number(value)),
            Some(&Datum::Address { symbol, offset }) => {
                Some(Constant { base: Some(symbol), value: offset })
            }
            Some(Datum::Bytes(_)) => None,
        }
    }
}

fn operate(
    operator: BinaryOperator,
    left: Constant,
    right: Constant,
    signed: bool,
    span: Span,
) -> Evaluated<Constant> {
    use BinaryOperator::*;
    let base = match (operator, left.base, right.base) {
        (_, None, None) => None,
        (Add | Subtract, base, None) | (Add, None, base) => base,
        (Subtract, first, second) if first == second => None,
        _ => return Err(Obstacle::Variable(span)),
    };
    let (a, b) = (left.value, right.value);
    let (unsigned_a, unsigned_b) = (a.cast_unsigned(), b.cast_unsigned());
    let count = u32::try_from(b).unwrap_or(u32::MAX);
    let value = match operator {
        Add => a.wrapping_add(b),
        Subtract => a.wrapping_sub(b),
        Multiply => a.wrapping_mul(b),
        Divide | DivideExactly | Remainder if b == 0 => return Err(Obstacle::DivisionByZero(span)),
        Divide | DivideExactly if signed => a.wrapping_div(b),
        Divide | DivideExactly => (unsigned_a / unsigned_b).cast_signed(),
        Remainder if signed => a.wrapping_rem(b),
        Remainder => (unsigned_a % unsigned_b).cast_signed(),
        BitAnd => a & b,
        BitOr => a | b,
        BitXor => a ^ b,
        ShiftLeft => a.unbounded_shl(count),
        ShiftRight if signed => a.unbounded_shr(count),
        ShiftRight => unsigned_a.unbounded_shr(count).cast_signed(),
    };
    Ok(Constant { base, value })
}

fn compare(comparison: Comparison, left: Constant, right: Constant, signed: bool) -> Option<bool> {
    if left.base != right.base {
        // Of two different places, only a null pointer is known to differ from the other.
        let has_null = [left, right].iter().any(|side| side.base.is_none() && side.value == 0);
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        return (has_null && is_equality).then_some(comparison == Comparison::NotEqual);
    }
    let order = match signed {
        true => left.value.cmp(&right.value),
        false => left.value.cast_unsigned().cmp(&right.value.cast_unsigned()),
    };
    Some(match comparison {
        Comparison::Unordered => false,
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    })
}

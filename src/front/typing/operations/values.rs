//! From an operand to its value: reading places, the decay of arrays, and conversions.

use super::atomic;
use super::constant::{self, Obstacle};
pub use super::conversions::convert;
use crate::base::source::Span;
use crate::front::syntax::ast;
use crate::front::typing::state::{Checked, Context, Evaluation, Operand, Reported};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, PlaceId, PlaceKind};
use crate::front::typing::types::{Type, TypeKind};

/// Checks an expression whose value is needed.
pub fn check_value(cx: &mut Context, expression: ast::ExpressionId) -> Checked<ExpressionId> {
    let operand = (cx.check_expression)(cx, expression)?;
    value(cx, operand)
}

/// Checks an expression that is tested against zero.
pub fn check_condition(cx: &mut Context, expression: ast::ExpressionId) -> Checked<ExpressionId> {
    let condition = check_value(cx, expression)?;
    let type_ = cx.body.type_of(condition);
    if !cx.types.is_scalar(type_) {
        let message = format!("a condition must be a number or a pointer, not {}", cx.quote(type_));
        return Err(cx.error(cx.body.span_of(condition), message));
    }
    Ok(condition)
}

/// Checks an expression of an integer type. `subject` says what it is for.
pub fn check_integer(
    cx: &mut Context,
    expression: ast::ExpressionId,
    subject: &str,
) -> Checked<ExpressionId> {
    let integer = check_value(cx, expression)?;
    let type_ = cx.body.type_of(integer);
    if !cx.types.is_integer(type_) {
        let message = format!("{subject} must be an integer, not {}", cx.quote(type_));
        return Err(cx.error(cx.body.span_of(integer), message));
    }
    Ok(integer)
}

/// The mathematical value of an integer constant expression.
pub fn check_constant(
    cx: &mut Context,
    expression: ast::ExpressionId,
    subject: &str,
) -> Checked<i128> {
    cx.unevaluated(|cx| {
        let integer = check_integer(cx, expression, subject)?;
        exact_value(cx, integer).map_err(|obstacle| not_constant(cx, obstacle, subject))
    })
}

pub fn exact_value(cx: &Context, integer: ExpressionId) -> Result<i128, Obstacle> {
    constant::integer(cx, integer)
}

pub fn not_constant(cx: &mut Context, obstacle: Obstacle, subject: &str) -> Reported {
    match obstacle {
        Obstacle::Variable(span) => cx.error(span, format!("{subject} must be a constant")),
        Obstacle::DivisionByZero(span) => cx.error(span, format!("division by zero in {subject}")),
    }
}

pub fn type_of(cx: &Context, operand: Operand) -> Type {
    match operand {
        Operand::Value(value) => cx.body.type_of(value),
        Operand::Place(place) => cx.body.places[place].type_,
    }
}

pub fn value(cx: &mut Context, operand: Operand) -> Checked<ExpressionId> {
    let place = match operand {
        Operand::Value(value) => return Ok(value),
        Operand::Place(place) => place,
    };
    let (type_, span) = (cx.body.places[place].type_, cx.body.places[place].span);
    match *cx.types.kind(type_) {
        TypeKind::Array { element, .. } | TypeKind::VariableArray { element, .. } => {
            return address(cx, place, element, span);
        }
        TypeKind::Function(_) => return address(cx, place, type_, span),
        TypeKind::Void => {
            let pointer = address(cx, place, type_, span)?;
            return Ok(convert(cx, pointer, Type::VOID));
        }
        TypeKind::Record(_) => cx.require_complete(type_, span, "this value")?,
        // A compound literal that is only read needs no object.
        TypeKind::Vector(_) => {
            if let PlaceKind::Literal(literal) = &cx.body.places[place].kind
                && let [whole] = &literal.parts[..]
            {
                return Ok(whole.value);
            }
        }
        _ => {}
    }
    if cx.types.is_atomic(type_) {
        return address(cx, place, type_, span).map(|pointer| atomic::load(cx, pointer));
    }
    Ok(cx.body.expression(ExpressionKind::Read(place), cx.types.unqualified(type_), span))
}

/// The address of a place, as a pointer to `target`.
pub fn address(
    cx: &mut Context,
    place: PlaceId,
    target: Type,
    span: Span,
) -> Checked<ExpressionId> {
    let pointer_type = cx.types.pointer_to(target);
    if let PlaceKind::Dereference(pointer) = cx.body.places[place].kind {
        return Ok(convert(cx, pointer, pointer_type));
    }
    if cx.body.bits(place, &cx.types).is_some() {
        return Err(cx.error(span, "a bit-field has no address"));
    }
    let local = match cx.body.root(place) {
        PlaceKind::Local(local) => Some(*local),
        PlaceKind::Literal(initializer) => Some(initializer.local),
        _ => None,
    };
    if let Some(local) = local {
        // gcc lets a `register` array decay, so that it can be indexed.
        let decays =
            cx.is_lenient() && cx.types.element(cx.body.places[place].type_) == Some(target);
        if cx.body.usage[local].is_register && !decays {
            return Err(cx.error(span, "a `register` variable has no address"));
        }
        cx.body.locals[local].address_taken |= cx.evaluation != Evaluation::Never;
    }
    Ok(cx.body.expression(ExpressionKind::AddressOf(place), pointer_type, span))
}

/// Whether this is C's null pointer constant, or in strict mini-C the literal 0.
pub fn is_null(cx: &Context, value: ExpressionId) -> bool {
    let expression = &cx.body.expressions[value];
    if cx.is_strict() {
        return matches!(expression.kind, ExpressionKind::Integer(0));
    }
    if expression.type_ == Type::NULL_POINTER {
        return true;
    }
    let may_be = cx.types.is_integer(expression.type_)
        || cx.types.pointee(expression.type_) == Some(Type::VOID);
    may_be && constant::integer(cx, value).is_ok_and(|value| value == 0)
}

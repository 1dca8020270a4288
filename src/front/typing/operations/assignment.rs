//! What may be stored where: the conversions of assignment, and the places that may change.

use std::fmt::Display;

use super::conversions::convert;
use super::values::{address, is_null};
use super::{atomic, vectors};
use crate::base::source::{Diagnostic, Name, Span, Warning};
use crate::front::typing::library::{adapters, wide_int};
use crate::front::typing::state::{Checked, Context, Operand};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, PlaceId, PlaceKind};
use crate::front::typing::types::{Qualifiers, Type, TypeKind, similar};

/// Where a value is going, for messages.
#[derive(Clone, Copy)]
pub enum Destination {
    Assignment,
    Initializer,
    Argument { position: usize, callee: Option<Name> },
    Result,
}

/// Converts a value as if it were assigned to an object of type `target`.
pub fn coerce(
    cx: &mut Context,
    value: ExpressionId,
    target: Type,
    to: Destination,
) -> Checked<ExpressionId> {
    let (source, target) = (cx.body.type_of(value), cx.types.unqualified(target));
    let is_allowed = match (cx.types.kind(source), cx.types.kind(target)) {
        _ if source == target => target != Type::VOID,
        _ if cx.types.is_arithmetic(source) && cx.types.is_arithmetic(target) => true,
        _ if vectors::mix(&cx.types, source, target) => {
            return Ok(vectors::reinterpret(cx, value, target));
        }
        _ if target == Type::NULL_POINTER => is_null(cx, value),
        (TypeKind::Pointer(_), TypeKind::Bool) => true,
        (&TypeKind::Pointer(from), &TypeKind::Pointer(to)) => {
            pointers_convert(cx, from, to, cx.body.span_of(value))
        }
        (_, TypeKind::Pointer(_)) => is_null(cx, value),
        _ => false,
    };
    if !is_allowed && let Some(adapter) = adapters::callback(cx, value, target) {
        return Ok(adapter);
    } else if is_allowed || is_tolerated(cx, source, target, cx.body.span_of(value)) {
        return Ok(convert(cx, value, target));
    }
    let (found, wanted) = (cx.quote(source), cx.quote(target));
    let message = match to {
        Destination::Assignment => format!("cannot assign {found} to {wanted}"),
        Destination::Initializer => format!("cannot initialize {wanted} with {found}"),
        Destination::Result => {
            format!("cannot return {found} from a function that returns {wanted}")
        }
        Destination::Argument { position, callee } => {
            let callee =
                callee.map_or("the call".into(), |name| format!("`{}`", cx.spelling(name)));
            format!("argument {position} of {callee} must be {wanted}, not {found}")
        }
    };
    let mut error = Diagnostic::error(cx.body.span_of(value), message);
    if found == wanted && target != Type::VOID {
        error = error.with_help("these are different types, declared in different places");
    } else if [source, target].map(|type_| cx.types.pointee(type_))
        == [Some(Type::INT), Some(Type::INT32)]
    {
        error = error
            .with_help("`int` has 64 bits here: declare the variable `int32_t`, or use `-std=c11`");
    }
    Err(cx.report(error))
}

/// Warns of a conversion that needs a cast, if gcc does no more and the checker is lenient.
fn is_tolerated(cx: &mut Context, source: Type, target: Type, span: Span) -> bool {
    let warning = match (cx.types.pointee(source), cx.types.pointee(target)) {
        _ if !cx.is_lenient() => return false,
        (Some(_), Some(_)) => Warning::IncompatiblePointerTypes,
        (Some(_), None) if cx.types.is_integer(target) => Warning::IntConversion,
        (None, Some(_)) if cx.types.is_integer(source) => Warning::IntConversion,
        _ => return false,
    };
    let message = format!("{} becomes {} here without a cast", cx.quote(source), cx.quote(target));
    cx.diagnostics.warn(warning, span, message);
    true
}

/// `place = value`, for a place that may change.
pub fn assign(
    cx: &mut Context,
    place: PlaceId,
    value: ExpressionId,
    span: Span,
) -> Checked<ExpressionId> {
    let type_ = cx.body.places[place].type_;
    let stored = coerce(cx, value, type_, Destination::Assignment)?;
    if cx.types.is_atomic(type_) {
        return address(cx, place, type_, span).map(|pointer| atomic::store(cx, pointer, stored));
    }
    Ok(cx.body.expression(ExpressionKind::Assign(place, stored), cx.body.type_of(stored), span))
}

fn pointers_convert(cx: &mut Context, from: Type, to: Type, span: Span) -> bool {
    let converts = cx.types.is_void(from)
        || cx.types.is_void(to)
        || similar(&mut cx.types, from, to)
        || wide_int::is_callable_as(&mut cx.types, from, to);
    let guarantees = [(Qualifiers::CONST, "const"), (Qualifiers::VOLATILE, "volatile")];
    let lost = cx.types.qualifiers(from).without(cx.types.qualifiers(to));
    if converts
        && let Some((_, lost)) =
            guarantees.into_iter().find(|&(qualifier, _)| lost.contains(qualifier))
    {
        let message = format!("this conversion drops `{lost}` from what the pointer points to");
        cx.diagnostics.warn(Warning::DiscardedQualifiers, span, message);
    }
    converts
}

/// The place, if the operand is an lvalue.
pub fn lvalue(cx: &Context, operand: Operand) -> Option<PlaceId> {
    match operand {
        Operand::Place(place) if !matches!(cx.body.root(place), PlaceKind::Temporary(_)) => {
            Some(place)
        }
        _ => None,
    }
}

/// The place that `operator` is to change.
pub fn modifiable(
    cx: &mut Context,
    operand: Operand,
    operator: impl Display,
    span: Span,
) -> Checked<PlaceId> {
    let Some(place) = lvalue(cx, operand) else {
        let message =
            format!("`{operator}` needs a variable, a member or an element to change, not a value");
        return Err(cx.error(span, message));
    };
    let type_ = cx.body.places[place].type_;
    vectors::prepare_to_write(cx, place);
    let what = match *cx.types.kind(type_) {
        TypeKind::Array { .. } | TypeKind::VariableArray { .. } => "a whole array".into(),
        TypeKind::Function(_) => "a function".into(),
        _ if cx.types.is_const(type_) => {
            format!("an object of the read-only type {}", cx.quote(type_))
        }
        TypeKind::Record(record) if cx.types.record(record).has_const_member => {
            format!("{}, which has a `const` member", cx.quote(type_))
        }
        _ => return cx.require_complete(type_, span, "the object to change").map(|()| place),
    };
    Err(cx.error(span, format!("`{operator}` cannot change {what}")))
}

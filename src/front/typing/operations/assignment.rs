//! What may be stored where: the conversions of assignment, and the places that may change.

use std::fmt::Display;

use super::values::{convert, is_null};
use crate::base::source::{Diagnostic, Name, Span, Warning};
use crate::front::typing::library::wide_int;
use crate::front::typing::state::{Checked, Context, Operand};
use crate::front::typing::tree::{ExpressionId, PlaceId, PlaceKind};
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
        (TypeKind::Bool | TypeKind::Integer(_), TypeKind::Bool | TypeKind::Integer(_)) => true,
        (TypeKind::Pointer(_), TypeKind::Bool) => true,
        (&TypeKind::Pointer(from), &TypeKind::Pointer(to)) => {
            pointers_convert(cx, from, to, cx.body.span_of(value))
        }
        (_, TypeKind::Pointer(_)) => is_null(cx, value),
        _ => false,
    };
    if is_allowed {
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
    }
    Err(cx.report(error))
}

fn pointers_convert(cx: &mut Context, from: Type, to: Type, span: Span) -> bool {
    let converts = cx.types.is_void(from)
        || cx.types.is_void(to)
        || similar(&mut cx.types, from, to)
        || wide_int::is_callable_as(&mut cx.types, from, to);
    if converts
        && !(cx.types.qualifiers(to) | Qualifiers::RESTRICT).contains(cx.types.qualifiers(from))
    {
        let lost =
            if cx.types.is_const(from) && !cx.types.is_const(to) { "const" } else { "volatile" };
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
    let what = match *cx.types.kind(type_) {
        TypeKind::Array { .. } => "a whole array".into(),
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

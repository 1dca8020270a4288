//! The conditional operator, and the type in which two scalars meet there or in a comparison.

use super::constant;
use super::conversions::{common_type, convert, promote};
use super::temporaries::Temporary;
use super::values::is_null;
use crate::base::source::{Span, Warning};
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::tree::{ExpressionId, ExpressionKind};
use crate::front::typing::types::{Type, composite, similar};

/// The type that two scalars take to be compared, or as the branches of `?:`.
pub fn meeting_type(cx: &mut Context, left: ExpressionId, right: ExpressionId) -> Option<Type> {
    let (left_type, right_type) = (cx.body.type_of(left), cx.body.type_of(right));
    if cx.types.is_arithmetic(left_type) && cx.types.is_arithmetic(right_type) {
        return Some(common_type(cx, left, right));
    }
    let (first, second) = match (cx.types.pointee(left_type), cx.types.pointee(right_type)) {
        (Some(_), _) if left_type == right_type => return Some(left_type),
        (_, Some(target)) if target != Type::VOID && is_null(cx, left) => return Some(right_type),
        (Some(_), _) if is_null(cx, right) => return Some(left_type),
        (_, Some(_)) if is_null(cx, left) => return Some(right_type),
        (first, second) => (first?, second?),
    };
    let qualifiers = cx.types.qualifiers(first) | cx.types.qualifiers(second);
    let (first, second) = (cx.types.unqualified(first), cx.types.unqualified(second));
    let target = match composite(&mut cx.types, first, second) {
        Some(target) => target,
        None if first == Type::VOID || second == Type::VOID => Type::VOID,
        None => similar(&mut cx.types, first, second).then_some(first)?,
    };
    let target = cx.types.qualify(target, qualifiers);
    Some(cx.types.pointer_to(target))
}

/// Where gcc only warns that a pointer meets an integer or a pointer of another type, does so too
/// if the checker is lenient. `for_pointers` names the warning in the second case.
pub fn lenient_meeting_type(
    cx: &mut Context,
    operands: [ExpressionId; 2],
    for_pointers: Warning,
    span: Span,
) -> Option<Type> {
    let [left, right] = operands.map(|operand| cx.body.type_of(operand));
    let (warning, type_) = match (cx.types.pointee(left), cx.types.pointee(right)) {
        _ if !cx.is_lenient() => return None,
        (Some(_), Some(_)) => (for_pointers, Type::VOID_POINTER),
        (Some(_), None) if cx.types.is_integer(right) => (Warning::IntConversion, left),
        (None, Some(_)) if cx.types.is_integer(left) => (Warning::IntConversion, right),
        _ => return None,
    };
    let message =
        format!("{} and {} are mixed here without a cast", cx.quote(left), cx.quote(right));
    cx.diagnostics.warn(warning, span, message);
    Some(type_)
}

pub fn conditional(
    cx: &mut Context,
    condition: ExpressionId,
    branches: [ExpressionId; 2],
    span: Span,
) -> Checked<ExpressionId> {
    let types = branches.map(|branch| cx.body.type_of(branch));
    let type_ = match meeting_type(cx, branches[0], branches[1]) {
        Some(type_) => Some(type_),
        None if types[0] == types[1] => Some(types[0]),
        None if types.contains(&Type::VOID) => Some(Type::VOID),
        None => lenient_meeting_type(cx, branches, Warning::IncompatiblePointerTypes, span),
    };
    let Some(type_) = type_ else {
        let [first, second] = types.map(|type_| cx.quote(type_));
        return Err(cx.error(span, format!("the branches of `?:` disagree: {first} and {second}")));
    };
    let [then, otherwise] = branches.map(|branch| convert(cx, branch, type_));
    Ok(cx.body.expression(ExpressionKind::Conditional { condition, then, otherwise }, type_, span))
}

/// `first ?: otherwise`, which evaluates `first` once.
pub fn or_else(
    cx: &mut Context,
    first: ExpressionId,
    otherwise: ExpressionId,
    span: Span,
) -> Checked<ExpressionId> {
    let first = promote(cx, first);
    let (condition, then) = match constant::truth(cx, first) {
        Some(holds) => (cx.body.integer(holds.into(), Type::INT, span), first),
        None => {
            let saved = Temporary::new(cx, cx.body.type_of(first), span);
            (saved.assign(cx, first), saved.read(cx))
        }
    };
    conditional(cx, condition, [then, otherwise], span)
}

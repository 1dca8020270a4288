//! Conversions between scalar types: the promotions, and the usual arithmetic conversions.

use super::constant::{self, Constant};
use crate::front::typing::state::Context;
use crate::front::typing::tree::{BinaryOperator, Expression, ExpressionId, ExpressionKind};
use crate::front::typing::types::{Rank, Type, TypeKind};

/// Converts a scalar to an unqualified scalar type, or anything to `void`. A literal is converted
/// at once, in its own node.
pub fn convert(cx: &mut Context, value: ExpressionId, type_: Type) -> ExpressionId {
    let Expression { type_: source, span, .. } = cx.body.expressions[value];
    if source == type_ {
        return value;
    }
    let literal = constant::literal(cx, value).filter(|_| type_ != Type::VOID);
    if let Some(Constant::Number(number)) =
        literal.and_then(|literal| literal.convert(&cx.types, source, type_))
    {
        cx.body.expressions[value] =
            Expression { kind: number.node(&cx.types, type_), type_, span };
        return value;
    }
    let converted = cx.body.expression(ExpressionKind::Convert(value), type_, span);
    wrap_to_width(cx, converted)
}

/// Cuts a result to the width of its type, if that is the type of a wide bit-field.
pub fn wrap_to_width(cx: &mut Context, value: ExpressionId) -> ExpressionId {
    let Expression { type_, span, .. } = cx.body.expressions[value];
    let spare = cx
        .types
        .as_integer(type_)
        .map_or(0, |integer| 8 * u32::from(integer.size) - cx.types.width(type_));
    if spare == 0 {
        return value;
    }
    [BinaryOperator::ShiftLeft, BinaryOperator::ShiftRight].into_iter().fold(
        value,
        |value, shift| {
            let count = cx.body.integer(spare.into(), Type::INT, span);
            cx.body.expression(ExpressionKind::Binary(shift, value, count), type_, span)
        },
    )
}

/// The type that the integer promotions give a value. Beside a 64-bit `int`, `uint32_t` stays as
/// it is, so that it wraps as it does on the platform.
pub fn promoted(cx: &mut Context, value: ExpressionId) -> Type {
    let type_ = cx.body.type_of(value);
    let integer = match *cx.types.kind(type_) {
        TypeKind::Bool => return Type::INT,
        TypeKind::Integer(integer) => integer,
        TypeKind::Complex(part) if cx.types.size(part) < 4 => {
            return cx.types.complex_of(Type::INT);
        }
        _ => return type_,
    };
    let int_width = cx.types.width(Type::INT);
    match bit_field_width(cx, value).filter(|&width| u32::from(width) < cx.types.width(type_)) {
        Some(width) if u32::from(width) < int_width => Type::INT,
        Some(width) if u32::from(width) == int_width => Type::integer(Rank::Int, integer.signed),
        Some(width) => cx.types.narrowed(type_, width),
        None if integer.rank < Rank::Int && type_ != Type::UINT32 => Type::INT,
        None => type_,
    }
}

/// The width of the bit-field whose value this is.
pub fn bit_field_width(cx: &Context, mut value: ExpressionId) -> Option<u8> {
    let place = loop {
        match cx.body.expressions[value].kind {
            ExpressionKind::Read(place) | ExpressionKind::Assign(place, _) => break place,
            ExpressionKind::Update(ref update) => break update.place,
            ExpressionKind::Comma(_, last) | ExpressionKind::After(_, Some(last)) => value = last,
            _ => return None,
        }
    };
    cx.body.bits(place, &cx.types).map(|bits| bits.width)
}

/// Converts as a cast does: the result is no bit-field's value, even if its type stays the same.
pub fn convert_explicitly(cx: &mut Context, value: ExpressionId, type_: Type) -> ExpressionId {
    match bit_field_width(cx, value) {
        Some(_) => {
            cx.body.expression(ExpressionKind::Convert(value), type_, cx.body.span_of(value))
        }
        None => convert(cx, value, type_),
    }
}

pub fn promote(cx: &mut Context, value: ExpressionId) -> ExpressionId {
    let type_ = promoted(cx, value);
    convert(cx, value, type_)
}

/// The default argument promotions, for an argument that has no parameter.
pub fn promote_argument(cx: &mut Context, value: ExpressionId) -> ExpressionId {
    match cx.body.type_of(value) {
        Type::FLOAT => convert(cx, value, Type::DOUBLE),
        type_ if cx.types.is_integer(type_) => promote(cx, value),
        _ => value,
    }
}

/// The type in which two numbers meet, by the usual arithmetic conversions.
pub fn common_type(cx: &mut Context, left: ExpressionId, right: ExpressionId) -> Type {
    let types = [left, right].map(|operand| promoted(cx, operand));
    if types[0] == types[1] {
        return types[0];
    } else if types.contains(&Type::UINT32) && is_narrow(cx, left) && is_narrow(cx, right) {
        return Type::UINT32;
    }
    let parts = types.map(|type_| cx.types.real_type(type_));
    let real = match parts.map(|part| cx.types.as_floating(part)).into_iter().max().flatten() {
        Some(floating) => Type::floating(floating),
        None => common_integer(cx, parts),
    };
    if parts == types { real } else { cx.types.complex_of(real) }
}

fn common_integer(cx: &Context, types: [Type; 2]) -> Type {
    let [first, second] =
        types.map(|type_| cx.types.as_integer(type_).expect("promoted to an integer"));
    let widths = types.map(|type_| cx.types.width(type_));
    if widths[0] != widths[1] {
        return types[usize::from(widths[1] > widths[0])];
    } else if widths[0] < 8 * u32::from(first.size) {
        // Of two bit-fields' types, the unsigned one.
        return types[usize::from(first.signed)];
    }
    Type::integer(first.rank.max(second.rank), first.signed && second.signed)
}

/// Whether an operand is an integer that would have 32 bits at most where `int` has.
fn is_narrow(cx: &Context, operand: ExpressionId) -> bool {
    let type_ = cx.body.type_of(operand);
    let range = i128::from(i32::MIN)..=i128::from(u32::MAX);
    cx.types.is_integer(type_)
        && (cx.types.size(type_) <= 4
            || bit_field_width(cx, operand).is_some_and(|width| width <= 32))
        || matches!(type_, Type::INT | Type::UNSIGNED)
            && constant::integer(cx, operand)
                .is_ok_and(|value| range.contains(&(value as i64).into()))
}

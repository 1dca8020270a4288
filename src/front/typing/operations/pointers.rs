//! Following a pointer, and pointer arithmetic, which the typed tree does in bytes.

use super::conversions::convert;
use super::{measures, variable_arrays};
use crate::base::source::Span;
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::tree::{
    BinaryOperator, ExpressionId, ExpressionKind, PlaceId, PlaceKind,
};
use crate::front::typing::types::Type;

/// The size of what a pointer steps over.
enum Stride {
    Constant(i64),
    Variable(ExpressionId),
}

/// As in gcc and clang, a `void *` steps by bytes.
fn stride(cx: &mut Context, pointer: Type, span: Span) -> Checked<Stride> {
    let target = cx.types.pointee(pointer).expect("the operand is a pointer");
    if cx.types.is_void(target) || measures::counts_as_one_byte(cx, target) {
        return Ok(Stride::Constant(1));
    }
    cx.require_complete(target, span, "what this pointer steps over")?;
    Ok(match cx.types.has_variable_size(target) {
        true => Stride::Variable(variable_arrays::size_of(cx, target, span)),
        false => Stride::Constant(cx.types.size(target).into()),
    })
}

/// The distance in bytes that `count` elements span.
pub fn offset(
    cx: &mut Context,
    count: ExpressionId,
    pointer: Type,
    span: Span,
) -> Checked<ExpressionId> {
    let stride = stride(cx, pointer, span)?;
    let count = convert(cx, count, Type::LONG);
    if let (ExpressionKind::Integer(value), Stride::Constant(bytes)) =
        (&mut cx.body.expressions[count].kind, &stride)
    {
        *value = value.wrapping_mul(*bytes);
        return Ok(count);
    }
    Ok(scale(cx, BinaryOperator::Multiply, count, stride))
}

/// `left - right`, for two pointers to compatible types.
pub fn difference(
    cx: &mut Context,
    left: ExpressionId,
    right: ExpressionId,
    operator_span: Span,
    span: Span,
) -> Checked<ExpressionId> {
    let stride = stride(cx, cx.body.type_of(left), operator_span)?;
    let division = match stride {
        Stride::Constant(0) => {
            return Err(cx.error(operator_span, "cannot subtract pointers to objects of size zero"));
        }
        Stride::Constant(_) => BinaryOperator::DivideExactly,
        Stride::Variable(_) => BinaryOperator::Divide,
    };
    let (left, right) = (convert(cx, left, Type::LONG), convert(cx, right, Type::LONG));
    let bytes = cx.body.expression(
        ExpressionKind::Binary(BinaryOperator::Subtract, left, right),
        Type::LONG,
        span,
    );
    Ok(scale(cx, division, bytes, stride))
}

fn scale(
    cx: &mut Context,
    operator: BinaryOperator,
    value: ExpressionId,
    stride: Stride,
) -> ExpressionId {
    let span = cx.body.span_of(value);
    let stride = match stride {
        Stride::Constant(1) => return value,
        Stride::Constant(bytes) => cx.body.integer(bytes, Type::LONG, span),
        Stride::Variable(bytes) => bytes,
    };
    cx.body.expression(ExpressionKind::Binary(operator, value, stride), Type::LONG, span)
}

pub fn dereference(cx: &mut Context, pointer: ExpressionId, span: Span) -> Checked<PlaceId> {
    let type_ = cx.body.type_of(pointer);
    match cx.types.pointee(type_) {
        Some(target) => Ok(cx.body.place(PlaceKind::Dereference(pointer), target, span)),
        None => Err(cx.error(span, format!("`*` needs a pointer, not {}", cx.quote(type_)))),
    }
}

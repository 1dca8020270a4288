//! The typing rules of the operators, given operands that are checked already.

use super::constant;
use super::conversions::{common_type, convert, promote, promoted};
use super::values::is_null;
use crate::base::source::{Span, Warning};
use crate::front::syntax::operator::{BinaryOperator as Written, UnaryOperator};
use crate::front::typing::state::{Checked, Context, Evaluation, Reported};
use crate::front::typing::tree::{
    BinaryOperator, Comparison, ExpressionId, ExpressionKind, PlaceId, Update,
};
use crate::front::typing::types::{Type, composite, similar};

/// An infix operator with its operands.
#[derive(Clone, Copy)]
pub struct Infix {
    pub operator: Written,
    pub left: ExpressionId,
    pub right: ExpressionId,
    pub operator_span: Span,
    pub span: Span,
}

/// `+`, `-`, `~` or `!`.
pub fn prefix(
    cx: &mut Context,
    operator: UnaryOperator,
    operand: ExpressionId,
    span: Span,
) -> Checked<ExpressionId> {
    let type_ = cx.body.type_of(operand);
    if operator == UnaryOperator::Not && cx.types.is_scalar(type_) {
        return Ok(cx.body.expression(ExpressionKind::Not(operand), Type::INT, span));
    } else if !cx.types.is_integer(type_) {
        return Err(invalid_operand(cx, operator, type_, span));
    }
    let operand = promote(cx, operand);
    let kind = match operator {
        UnaryOperator::Negate => ExpressionKind::Negate(operand),
        UnaryOperator::Complement => ExpressionKind::Complement(operand),
        _ => return Ok(operand),
    };
    Ok(cx.body.expression(kind, cx.body.type_of(operand), span))
}

pub fn invalid_operand(
    cx: &mut Context,
    operator: UnaryOperator,
    type_: Type,
    span: Span,
) -> Reported {
    cx.error(span, format!("`{}` cannot be applied to {}", operator.spelling(), cx.quote(type_)))
}

fn invalid_operands(cx: &mut Context, infix: Infix) -> Reported {
    let [left, right] = [infix.left, infix.right].map(|operand| cx.quote(cx.body.type_of(operand)));
    let message =
        format!("`{}` cannot be applied to {left} and {right}", infix.operator.spelling());
    cx.error(infix.operator_span, message)
}

pub fn infix(cx: &mut Context, infix: Infix) -> Checked<ExpressionId> {
    let Infix { operator, left, right, span, .. } = infix;
    let are_scalars = [left, right].iter().all(|&side| cx.types.is_scalar(cx.body.type_of(side)));
    let (kind, type_) = match operator {
        Written::Comma => (ExpressionKind::Comma(left, right), cx.body.type_of(right)),
        _ if !are_scalars => return Err(invalid_operands(cx, infix)),
        Written::And => (ExpressionKind::And(left, right), Type::INT),
        Written::Or => (ExpressionKind::Or(left, right), Type::INT),
        Written::Equal => compare(cx, Comparison::Equal, infix)?,
        Written::NotEqual => compare(cx, Comparison::NotEqual, infix)?,
        Written::Less => compare(cx, Comparison::Less, infix)?,
        Written::LessOrEqual => compare(cx, Comparison::LessOrEqual, infix)?,
        Written::Greater => compare(cx, Comparison::Greater, infix)?,
        Written::GreaterOrEqual => compare(cx, Comparison::GreaterOrEqual, infix)?,
        _ => return arithmetic(cx, infix),
    };
    Ok(cx.body.expression(kind, type_, span))
}

fn arithmetic_operator(written: Written) -> BinaryOperator {
    match written {
        Written::Add => BinaryOperator::Add,
        Written::Subtract => BinaryOperator::Subtract,
        Written::Multiply => BinaryOperator::Multiply,
        Written::Divide => BinaryOperator::Divide,
        Written::Remainder => BinaryOperator::Remainder,
        Written::BitAnd => BinaryOperator::BitAnd,
        Written::BitOr => BinaryOperator::BitOr,
        Written::BitXor => BinaryOperator::BitXor,
        Written::ShiftLeft => BinaryOperator::ShiftLeft,
        Written::ShiftRight => BinaryOperator::ShiftRight,
        _ => unreachable!("`{}` is not arithmetic", written.spelling()),
    }
}

fn arithmetic(cx: &mut Context, infix: Infix) -> Checked<ExpressionId> {
    let operator = arithmetic_operator(infix.operator);
    let (left_type, right_type) = (cx.body.type_of(infix.left), cx.body.type_of(infix.right));
    let (left, right, type_) =
        match (operator, cx.types.is_integer(left_type), cx.types.is_integer(right_type)) {
            (_, false, _) | (_, _, false) if cx.is_strict() => {
                return Err(invalid_operands(cx, infix));
            }
            (BinaryOperator::Add, true, false) => {
                (offset(cx, infix.left, right_type, infix.operator_span)?, infix.right, right_type)
            }
            (BinaryOperator::Subtract, false, false) => return pointer_difference(cx, infix),
            _ => {
                let (right, type_) = right_operand(cx, operator, infix)?;
                (convert(cx, infix.left, type_), right, type_)
            }
        };
    Ok(cx.body.expression(ExpressionKind::Binary(operator, left, right), type_, infix.span))
}

/// The right operand as the operation needs it, and the type in which that is computed.
fn right_operand(
    cx: &mut Context,
    operator: BinaryOperator,
    infix: Infix,
) -> Checked<(ExpressionId, Type)> {
    use BinaryOperator::{Add, Divide, Remainder, ShiftLeft, ShiftRight, Subtract};
    let Infix { left, right, operator_span, .. } = infix;
    let left_type = cx.body.type_of(left);
    let moves_pointer = matches!(operator, Add | Subtract) && cx.types.pointee(left_type).is_some();
    if !cx.types.is_integer(cx.body.type_of(right))
        || !(moves_pointer || cx.types.is_integer(left_type))
    {
        return Err(invalid_operands(cx, infix));
    } else if moves_pointer {
        return Ok((offset(cx, right, left_type, operator_span)?, left_type));
    } else if matches!(operator, ShiftLeft | ShiftRight) {
        return Ok((promote(cx, right), promoted(cx, left)));
    }
    let divides = matches!(operator, Divide | Remainder) && cx.evaluation == Evaluation::Live;
    if divides && constant::truth(cx, right) == Some(false) {
        cx.diagnostics.warn(Warning::DivByZero, operator_span, "division by zero");
    }
    let type_ = common_type(cx, left, right);
    Ok((convert(cx, right, type_), type_))
}

/// `place op= right`, where the left operand of `infix` reads the place.
pub fn update(
    cx: &mut Context,
    place: PlaceId,
    infix: Infix,
    yields_old_value: bool,
) -> Checked<ExpressionId> {
    let operator = arithmetic_operator(infix.operator);
    let (operand, computed_in) = right_operand(cx, operator, infix)?;
    let update = Update { place, operator, operand, computed_in, yields_old_value };
    Ok(cx.body.expression(
        ExpressionKind::Update(Box::new(update)),
        cx.body.type_of(infix.left),
        infix.span,
    ))
}

/// The size of what a pointer steps over. As in gcc and clang, a `void *` steps by bytes.
fn stride(cx: &mut Context, pointer: Type, span: Span) -> Checked<i64> {
    let target = cx.types.pointee(pointer).expect("the operand is a pointer");
    if cx.types.is_void(target) {
        return Ok(1);
    }
    cx.require_complete(target, span, "what this pointer steps over")?;
    Ok(cx.types.size(target).into())
}

/// The distance in bytes that `count` elements span.
fn offset(
    cx: &mut Context,
    count: ExpressionId,
    pointer: Type,
    span: Span,
) -> Checked<ExpressionId> {
    let stride = stride(cx, pointer, span)?;
    let count = convert(cx, count, Type::LONG);
    if let ExpressionKind::Integer(value) = &mut cx.body.expressions[count].kind {
        *value = value.wrapping_mul(stride);
        return Ok(count);
    }
    Ok(by_stride(cx, BinaryOperator::Multiply, count, stride))
}

fn by_stride(
    cx: &mut Context,
    operator: BinaryOperator,
    value: ExpressionId,
    stride: i64,
) -> ExpressionId {
    if stride == 1 {
        return value;
    }
    let span = cx.body.span_of(value);
    let stride = cx.body.integer(stride, Type::LONG, span);
    cx.body.expression(ExpressionKind::Binary(operator, value, stride), Type::LONG, span)
}

fn pointer_difference(cx: &mut Context, infix: Infix) -> Checked<ExpressionId> {
    let pointers = [infix.left, infix.right].map(|side| cx.body.type_of(side));
    let [Some(first), Some(second)] = pointers.map(|pointer| cx.types.pointee(pointer)) else {
        return Err(invalid_operands(cx, infix));
    };
    let (first, second) = (cx.types.unqualified(first), cx.types.unqualified(second));
    if composite(&mut cx.types, first, second).is_none() {
        return Err(invalid_operands(cx, infix));
    }
    let stride = stride(cx, pointers[0], infix.operator_span)?;
    if stride == 0 {
        return Err(
            cx.error(infix.operator_span, "cannot subtract pointers to objects of size zero")
        );
    }
    let (left, right) = (convert(cx, infix.left, Type::LONG), convert(cx, infix.right, Type::LONG));
    let kind = ExpressionKind::Binary(BinaryOperator::Subtract, left, right);
    let bytes = cx.body.expression(kind, Type::LONG, infix.span);
    Ok(by_stride(cx, BinaryOperator::DivideExactly, bytes, stride))
}

fn compare(
    cx: &mut Context,
    comparison: Comparison,
    infix: Infix,
) -> Checked<(ExpressionKind, Type)> {
    let type_ =
        meeting_type(cx, infix.left, infix.right).ok_or_else(|| invalid_operands(cx, infix))?;
    let (left, right) = (convert(cx, infix.left, type_), convert(cx, infix.right, type_));
    Ok((ExpressionKind::Compare(comparison, left, right), Type::INT))
}

/// The type that two scalars take to be compared, or as the branches of `?:`.
fn meeting_type(cx: &mut Context, left: ExpressionId, right: ExpressionId) -> Option<Type> {
    let (left_type, right_type) = (cx.body.type_of(left), cx.body.type_of(right));
    if cx.types.is_integer(left_type) && cx.types.is_integer(right_type) {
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

pub fn conditional(
    cx: &mut Context,
    condition: ExpressionId,
    [then, otherwise]: [ExpressionId; 2],
    span: Span,
) -> Checked<ExpressionId> {
    let types = [then, otherwise].map(|branch| cx.body.type_of(branch));
    let type_ = match meeting_type(cx, then, otherwise) {
        Some(type_) => type_,
        None if types[0] == types[1] => types[0],
        None if types.contains(&Type::VOID) => Type::VOID,
        None => {
            let [first, second] = types.map(|type_| cx.quote(type_));
            return Err(
                cx.error(span, format!("the branches of `?:` disagree: {first} and {second}"))
            );
        }
    };
    let (then, otherwise) = (convert(cx, then, type_), convert(cx, otherwise, type_));
    Ok(cx.body.expression(ExpressionKind::Conditional { condition, then, otherwise }, type_, span))
}

pub fn cast(
    cx: &mut Context,
    operand: ExpressionId,
    target: Type,
    span: Span,
) -> Checked<ExpressionId> {
    let (source, target) = (cx.body.type_of(operand), cx.types.unqualified(target));
    if target != Type::VOID && !(cx.types.is_scalar(source) && cx.types.is_scalar(target)) {
        return Err(
            cx.error(span, format!("cannot cast {} to {}", cx.quote(source), cx.quote(target)))
        );
    }
    let converted = convert(cx, operand, target);
    cx.body.expressions[converted].span = span;
    Ok(converted)
}

//! The typing rules of the operators, given operands that are checked already.

use super::conditionals::{lenient_meeting_type, meeting_type};
use super::constant::{self, Constant};
use super::conversions::{common_type, convert, promote, promoted, wrap_to_width};
use super::temporaries::Temporary;
use super::values::address;
use super::vectors::{self, Lanewise};
use super::{assignment, atomic, pointers};
use crate::base::source::{Span, Warning};
use crate::front::syntax::operator::{BinaryOperator as Written, UnaryOperator};
use crate::front::typing::state::{Checked, Context, Evaluation, Reported};
use crate::front::typing::tree::{
    BinaryOperator, Comparison, ExpressionId, ExpressionKind, PlaceId, PlaceKind, Update,
};
use crate::front::typing::types::{Type, composite};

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
    }
    let element = cx.types.as_vector(type_).map_or(type_, |vector| vector.element);
    if operator == UnaryOperator::Not
        || !cx.types.is_arithmetic(element)
        || operator == UnaryOperator::Complement && cx.types.as_floating(element).is_some()
    {
        return Err(invalid_operand(cx, operator, type_, span));
    } else if element != type_
        && matches!(operator, UnaryOperator::Negate | UnaryOperator::Complement)
    {
        return Ok(vectors::invert(cx, operand, operator == UnaryOperator::Negate, span));
    }
    let operand = promote(cx, operand);
    let type_ = cx.body.type_of(operand);
    let kind = match (operator, constant::literal(cx, operand)) {
        (UnaryOperator::Negate, Some(Constant::Number(number))) if !cx.types.is_integer(type_) => {
            number.negated(&cx.types, type_).node(&cx.types, type_)
        }
        (UnaryOperator::Negate, _) => ExpressionKind::Negate(operand),
        (UnaryOperator::Complement, _) => ExpressionKind::Complement(operand),
        _ => return Ok(operand),
    };
    let result = cx.body.expression(kind, type_, span);
    Ok(wrap_to_width(cx, result))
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
        Written::And | Written::Or if !are_scalars => return Err(invalid_operands(cx, infix)),
        Written::And => (ExpressionKind::And(left, right), Type::INT),
        Written::Or => (ExpressionKind::Or(left, right), Type::INT),
        _ if !are_scalars => return of_vectors(cx, infix),
        _ => match comparison(operator) {
            Some(comparison) => compare(cx, comparison, infix)?,
            None => return arithmetic(cx, infix),
        },
    };
    Ok(cx.body.expression(kind, type_, span))
}

fn of_vectors(cx: &mut Context, infix: Infix) -> Checked<ExpressionId> {
    let operation = match comparison(infix.operator) {
        Some(comparison) => Lanewise::Compare(comparison),
        None => Lanewise::Arithmetic(arithmetic_operator(infix.operator)),
    };
    vectors::infix(cx, operation, [infix.left, infix.right], infix.span)
        .ok_or_else(|| invalid_operands(cx, infix))
}

fn comparison(written: Written) -> Option<Comparison> {
    Some(match written {
        Written::Equal => Comparison::Equal,
        Written::NotEqual => Comparison::NotEqual,
        Written::Less => Comparison::Less,
        Written::LessOrEqual => Comparison::LessOrEqual,
        Written::Greater => Comparison::Greater,
        Written::GreaterOrEqual => Comparison::GreaterOrEqual,
        _ => return None,
    })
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
        match (operator, cx.types.pointee(left_type), cx.types.pointee(right_type)) {
            (_, Some(_), _) | (_, _, Some(_)) if cx.is_strict() => {
                return Err(invalid_operands(cx, infix));
            }
            (BinaryOperator::Add, None, Some(_)) if cx.types.is_integer(left_type) => (
                pointers::offset(cx, infix.left, right_type, infix.operator_span)?,
                infix.right,
                right_type,
            ),
            (BinaryOperator::Subtract, Some(first), Some(second)) => {
                let (first, second) = (cx.types.unqualified(first), cx.types.unqualified(second));
                composite(&mut cx.types, first, second)
                    .ok_or_else(|| invalid_operands(cx, infix))?;
                return pointers::difference(
                    cx,
                    infix.left,
                    infix.right,
                    infix.operator_span,
                    infix.span,
                );
            }
            _ => {
                let (right, type_) = right_operand(cx, operator, infix)?;
                (convert_operand(cx, infix.left, type_), right, type_)
            }
        };
    let result =
        cx.body.expression(ExpressionKind::Binary(operator, left, right), type_, infix.span);
    Ok(wrap_to_width(cx, result))
}

/// A real operand of complex arithmetic stays real: an imaginary zero would turn `inf * x` into a
/// NaN, and lose the sign of a zero.
fn convert_operand(cx: &mut Context, operand: ExpressionId, type_: Type) -> ExpressionId {
    let is_real = cx.types.is_real(cx.body.type_of(operand));
    convert(cx, operand, if is_real { cx.types.real_type(type_) } else { type_ })
}

/// The right operand as the operation needs it, and the type in which that is computed.
fn right_operand(
    cx: &mut Context,
    operator: BinaryOperator,
    infix: Infix,
) -> Checked<(ExpressionId, Type)> {
    use BinaryOperator::{Add, Divide, Multiply, Remainder, ShiftLeft, ShiftRight, Subtract};
    let Infix { left, right, operator_span, .. } = infix;
    let types @ [left_type, right_type] = [left, right].map(|operand| cx.body.type_of(operand));
    if matches!(operator, Add | Subtract)
        && cx.types.pointee(left_type).is_some()
        && cx.types.is_integer(right_type)
    {
        return Ok((pointers::offset(cx, right, left_type, operator_span)?, left_type));
    }
    let are_integers = types.iter().all(|&type_| cx.types.is_integer(type_));
    let takes_any_number = matches!(operator, Add | Subtract | Multiply | Divide);
    if !(are_integers
        || takes_any_number && types.iter().all(|&type_| cx.types.is_arithmetic(type_)))
    {
        return Err(invalid_operands(cx, infix));
    } else if matches!(operator, ShiftLeft | ShiftRight) {
        let count = if cx.types.size(right_type) > 8 {
            convert(cx, right, Type::LONG)
        } else {
            promote(cx, right)
        };
        return Ok((count, promoted(cx, left)));
    }
    let divides =
        are_integers && matches!(operator, Divide | Remainder) && cx.evaluation == Evaluation::Live;
    if divides && constant::truth(cx, right) == Some(false) {
        cx.diagnostics.warn(Warning::DivByZero, operator_span, "division by zero");
    }
    let type_ = common_type(cx, left, right);
    Ok((convert_operand(cx, right, type_), type_))
}

/// `place op= right`, or with one for `right`, `++place` and `place++`.
#[derive(Clone, Copy)]
pub struct Compound {
    pub place: PlaceId,
    pub operator: Written,
    pub right: ExpressionId,
    pub yields_old_value: bool,
    pub operator_span: Span,
    pub span: Span,
}

pub fn update(cx: &mut Context, compound: Compound) -> Checked<ExpressionId> {
    let Compound { place, operator, right, yields_old_value, operator_span, span } = compound;
    let declared = cx.body.places[place].type_;
    let type_ = cx.types.unqualified(declared);
    if cx.types.as_vector(type_).is_some() {
        return update_vector(cx, compound);
    }
    // This read is never run. It tells the operator what its left operand is.
    let left = cx.body.expression(ExpressionKind::Read(place), type_, span);
    let infix = Infix { operator, left, right, operator_span, span };
    let operator = arithmetic_operator(operator);
    let (operand, computed_in) = right_operand(cx, operator, infix)?;
    let update = Update { place, operator, operand, computed_in, yields_old_value };
    if cx.types.is_atomic(declared) {
        return update_atomically(cx, &update, span);
    }
    Ok(cx.body.expression(ExpressionKind::Update(Box::new(update)), type_, span))
}

/// Becomes a plain assignment, to a place that is found only once.
fn update_vector(cx: &mut Context, compound: Compound) -> Checked<ExpressionId> {
    let Compound { mut place, operator, right, yields_old_value, operator_span, span } = compound;
    let (declared, mut effects) = (cx.body.places[place].type_, Vec::new());
    if !matches!(cx.body.places[place].kind, PlaceKind::Local(_)) {
        let pointer = address(cx, place, declared, span)?;
        let pointer = Temporary::holding(cx, pointer, &mut effects).read(cx);
        place = pointers::dereference(cx, pointer, span)?;
    }
    let right = Temporary::holding(cx, right, &mut effects).read(cx);
    let compute = |cx: &mut Context, left| {
        of_vectors(cx, Infix { operator, left, right, operator_span, span })
    };
    if cx.types.is_atomic(declared) {
        let pointer = address(cx, place, declared, span)?;
        let result = atomic::update(cx, pointer, yields_old_value, compute)?;
        return Ok(cx.body.sequence(&effects, result));
    }
    let old = cx.body.expression(ExpressionKind::Read(place), cx.types.unqualified(declared), span);
    let old = Temporary::holding(cx, old, &mut effects).read(cx);
    let new = compute(cx, old)?;
    let mut result = assignment::assign(cx, place, new, span)?;
    if yields_old_value {
        effects.push(std::mem::replace(&mut result, old));
    }
    Ok(cx.body.sequence(&effects, result))
}

/// An integer sum takes one instruction, and anything else a loop.
fn update_atomically(cx: &mut Context, update: &Update, span: Span) -> Checked<ExpressionId> {
    let Update { place, operator, operand, computed_in, yields_old_value } = *update;
    let declared = cx.body.places[place].type_;
    let pointer = address(cx, place, declared, span)?;
    let mut effects = Vec::new();
    let [pointer, operand] =
        [pointer, operand].map(|value| Temporary::holding(cx, value, &mut effects));
    let pointer = pointer.read(cx);
    let compute = |cx: &mut Context, old| {
        let (left, right) = (convert_operand(cx, old, computed_in), operand.read(cx));
        cx.body.expression(ExpressionKind::Binary(operator, left, right), computed_in, span)
    };
    let is_sum = matches!(operator, BinaryOperator::Add | BinaryOperator::Subtract);
    let result = if is_sum && atomic::can_add(cx, declared) && atomic::can_add(cx, computed_in) {
        let mut addend = operand.read(cx);
        if operator == BinaryOperator::Subtract {
            addend =
                cx.body.expression(ExpressionKind::Negate(addend), cx.body.type_of(addend), span);
        }
        let old = atomic::fetch_add(cx, pointer, addend);
        let result = if yields_old_value { old } else { compute(cx, old) };
        convert(cx, result, cx.types.unqualified(declared))
    } else {
        atomic::update(cx, pointer, yields_old_value, |cx, old| Ok(compute(cx, old)))?
    };
    Ok(cx.body.sequence(&effects, result))
}

fn compare(
    cx: &mut Context,
    comparison: Comparison,
    infix: Infix,
) -> Checked<(ExpressionKind, Type)> {
    let Infix { left, right, operator_span, .. } = infix;
    let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
    let type_ = meeting_type(cx, left, right)
        .or_else(|| {
            lenient_meeting_type(
                cx,
                [left, right],
                Warning::CompareDistinctPointerTypes,
                operator_span,
            )
        })
        .filter(|&type_| is_equality || cx.types.complex_part(type_).is_none())
        .ok_or_else(|| invalid_operands(cx, infix))?;
    let (left, right) = (convert(cx, left, type_), convert(cx, right, type_));
    Ok((ExpressionKind::Compare(comparison, left, right), Type::INT))
}

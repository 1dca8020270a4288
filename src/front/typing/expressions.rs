//! The walk over expressions. Both operands are checked before an error in either is passed on,
//! so that independent errors are all reported.

use rustc_hash::FxHashSet;

use super::declarators::resolve::type_name;
use super::initializers;
use super::initializers::storage;
use super::operations::assignment::{Destination, coerce, lvalue, modifiable};
use super::operations::identifiers::{self, static_place};
use super::operations::operators::{self, Infix};
use super::operations::undeclared::Role;
use super::operations::values::{address, check_condition, check_value, type_of, value};
use super::operations::{calls, constant, places};
use super::state::{Checked, Context, Evaluation, Operand};
use super::tree::{ExpressionId, ExpressionKind, PlaceId, PlaceKind};
use super::types::{Type, composite};
use crate::base::source::Span;
use crate::base::support::with_stack;
use crate::front::syntax::ast::{self, ExpressionKind as Written, Operands};
use crate::front::syntax::operator::{BinaryOperator, UnaryOperator};

pub fn check(cx: &mut Context, id: ast::ExpressionId) -> Checked<Operand> {
    let ast::Expression { ref kind, span } = cx.ast.expressions[id];
    match *kind {
        Written::Invalid => Err(cx.echo()),
        Written::Name(name) => identifiers::name(cx, name, Role::Other, span),
        Written::Integer(literal) => identifiers::integer(cx, literal, span).map(Operand::Value),
        Written::Character(code) => {
            Ok(Operand::Value(cx.body.integer(code.into(), Type::INT, span)))
        }
        Written::String(literal) => {
            Ok(Operand::Place(identifiers::string(cx, cx.names.string(literal), span)))
        }
        _ => with_stack(|| compound(cx, kind, span)),
    }
}

fn compound(cx: &mut Context, kind: &Written, span: Span) -> Checked<Operand> {
    let place = match *kind {
        Written::Unary(UnaryOperator::Dereference, pointer) => {
            let pointer = check_value(cx, pointer)?;
            places::dereference(cx, pointer, span)
        }
        Written::Member { object, member, arrow } => {
            let object = check(cx, object)?;
            places::member(cx, object, member, arrow, span)
        }
        Written::Index(array, index) => {
            let (array, index) = (check_value(cx, array), check_value(cx, index));
            places::index(cx, array?, index?, span)
        }
        Written::Literal(type_, list) => literal(cx, type_, list, span),
        Written::Generic(control, ref arms) => return generic(cx, control, arms, span),
        _ => return computation(cx, kind, span).map(Operand::Value),
    };
    place.map(Operand::Place)
}

fn computation(cx: &mut Context, kind: &Written, span: Span) -> Checked<ExpressionId> {
    match *kind {
        Written::Unary(operator, operand) => unary(cx, operator, operand, span),
        Written::Binary(operator, Operands { left, operator_span, right }) => {
            let left = check_value(cx, left);
            let how = left.map_or(Evaluation::Live, |left| right_side(cx, operator, left));
            let right = cx.evaluating(how, |cx| check_value(cx, right));
            operators::infix(
                cx,
                Infix { operator, left: left?, right: right?, operator_span, span },
            )
        }
        Written::Assign(operator, operands) => assign(cx, operator, operands, span),
        Written::Conditional { condition, then, otherwise } => {
            let condition = check_condition(cx, condition);
            let truth = condition.ok().and_then(|condition| constant::truth(cx, condition));
            let [then, otherwise] = [(then, true), (otherwise, false)].map(|(branch, taken_if)| {
                let how =
                    if truth == Some(!taken_if) { Evaluation::Dead } else { Evaluation::Live };
                cx.evaluating(how, |cx| check_value(cx, branch))
            });
            operators::conditional(cx, condition?, [then?, otherwise?], span)
        }
        Written::Call(callee, ref arguments) => calls::call(cx, callee, arguments, span),
        Written::Cast(target, operand) => {
            let (target, operand) = (type_name(cx, target), check_value(cx, operand));
            operators::cast(cx, operand?, target?, span)
        }
        Written::SizeOfValue(operand) => {
            let type_ =
                cx.unevaluated(|cx| check(cx, operand).map(|operand| type_of(cx, operand)))?;
            measure(cx, type_, cx.types.size(type_), "the operand of `sizeof`", span)
        }
        Written::SizeOf(type_) => {
            let type_ = type_name(cx, type_)?;
            measure(cx, type_, cx.types.size(type_), "the operand of `sizeof`", span)
        }
        Written::AlignOf(type_) => {
            let type_ = type_name(cx, type_)?;
            measure(cx, type_, cx.types.alignment(type_), "the operand of `_Alignof`", span)
        }
        _ => unreachable!("leaves and places are checked by the callers"),
    }
}

/// Whether the right operand runs: it does not in `0 && x`.
fn right_side(cx: &Context, operator: BinaryOperator, left: ExpressionId) -> Evaluation {
    // Evaluating a chain anew at each link would be quadratic.
    let deciding_value = match (operator, &cx.body.expressions[left].kind) {
        (_, ExpressionKind::And(..) | ExpressionKind::Or(..)) => return Evaluation::Live,
        (BinaryOperator::And, _) => false,
        (BinaryOperator::Or, _) => true,
        _ => return Evaluation::Live,
    };
    let is_decided = constant::truth(cx, left) == Some(deciding_value);
    if is_decided { Evaluation::Dead } else { Evaluation::Live }
}

/// A size has mini-C's only integer type wherever that is wide enough for it.
fn measure(
    cx: &mut Context,
    of: Type,
    bytes: u32,
    subject: &str,
    span: Span,
) -> Checked<ExpressionId> {
    cx.require_complete(of, span, subject)?;
    let type_ = if cx.dialect.has_wide_int() { Type::INT } else { Type::UNSIGNED_LONG };
    Ok(cx.body.integer(bytes.into(), type_, span))
}

fn unary(
    cx: &mut Context,
    operator: UnaryOperator,
    operand: ast::ExpressionId,
    span: Span,
) -> Checked<ExpressionId> {
    use UnaryOperator::{AddressOf, PostDecrement, PostIncrement, PreDecrement, PreIncrement};
    let operand = check(cx, operand)?;
    let step = match operator {
        PreIncrement | PostIncrement => BinaryOperator::Add,
        PreDecrement | PostDecrement => BinaryOperator::Subtract,
        AddressOf => {
            let message = "`&` needs a variable, a member, an element or a function, not a value";
            let place = lvalue(cx, operand).ok_or_else(|| cx.error(span, message))?;
            return address(cx, place, type_of(cx, operand), span);
        }
        _ => {
            return value(cx, operand)
                .and_then(|operand| operators::prefix(cx, operator, operand, span));
        }
    };
    let place = modifiable(cx, operand, operator.spelling(), span)?;
    let left = value(cx, operand)?;
    if !cx.types.is_scalar(cx.body.type_of(left)) {
        return Err(operators::invalid_operand(cx, operator, cx.body.type_of(left), span));
    }
    let right = cx.body.integer(1, Type::INT, span);
    let infix = Infix { operator: step, left, right, operator_span: span, span };
    operators::update(cx, place, infix, operator.is_postfix())
}

fn assign(
    cx: &mut Context,
    operator: Option<BinaryOperator>,
    operands: Operands,
    span: Span,
) -> Checked<ExpressionId> {
    let target_span = cx.ast.expressions[operands.left].span;
    let place = check(cx, operands.left).and_then(|target| match operator {
        Some(operator) => {
            modifiable(cx, target, format_args!("{}=", operator.spelling()), target_span)
        }
        None => modifiable(cx, target, '=', target_span),
    });
    let right = check_value(cx, operands.right);
    let (place, right) = (place?, right?);
    if let Some(operator) = operator {
        let left = value(cx, Operand::Place(place))?;
        let infix = Infix { operator, left, right, operator_span: operands.operator_span, span };
        return operators::update(cx, place, infix, false);
    }
    let stored = coerce(cx, right, cx.body.places[place].type_, Destination::Assignment)?;
    Ok(cx.body.expression(ExpressionKind::Assign(place, stored), cx.body.type_of(stored), span))
}

/// A compound literal, which is a static object outside functions.
fn literal(cx: &mut Context, type_: ast::Typed, list: ast::ListId, span: Span) -> Checked<PlaceId> {
    let (type_, list) = (type_name(cx, type_)?, ast::Initializer::List(list));
    let is_static = cx.function_name.is_none() && cx.evaluation != Evaluation::Never;
    let (type_, parts) = initializers::check(cx, type_, list, is_static)?;
    if is_static {
        let symbol = cx.globals.add_literal(".Lliteral", type_, storage::pieces(parts), &cx.types);
        return Ok(static_place(cx, symbol, span));
    }
    let local = cx.body.local(None, type_, cx.types.alignment(type_), span);
    let initializer = storage::local_initializer(cx, local, parts);
    Ok(cx.body.place(PlaceKind::Literal(Box::new(initializer)), type_, span))
}

fn generic(
    cx: &mut Context,
    control: ast::ExpressionId,
    arms: &[ast::Association],
    span: Span,
) -> Checked<Operand> {
    let control =
        cx.unevaluated(|cx| check_value(cx, control).map(|value| cx.body.type_of(value)))?;
    let mut seen = FxHashSet::default();
    let mut chosen = None;
    for arm in arms {
        let type_ = arm.type_.map(|type_| type_name(cx, type_)).transpose()?;
        let arm_span = arm
            .type_
            .map_or(cx.ast.expressions[arm.value].span, |t| cx.ast.specifiers[t.specifiers].span);
        if let Some(type_) = type_ {
            cx.require_complete(type_, arm_span, "this arm of `_Generic`")?;
        }
        let fits = type_.is_some_and(|type_| composite(&mut cx.types, control, type_).is_some());
        if !seen.insert(type_) || fits && chosen.replace(arm.value).is_some() {
            return Err(cx.error(arm_span, "an earlier arm of `_Generic` covers the same case"));
        }
    }
    let default = arms.iter().find(|arm| arm.type_.is_none()).map(|arm| arm.value);
    let Some(chosen) = chosen.or(default) else {
        return Err(cx.error(span, format!("`_Generic` has no arm for {}", cx.quote(control))));
    };
    for arm in arms.iter().filter(|arm| arm.value != chosen) {
        cx.unevaluated(|cx| check(cx, arm.value))?;
    }
    check(cx, chosen)
}

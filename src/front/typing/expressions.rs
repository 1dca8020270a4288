//! The walk over expressions. Both operands are checked before an error in either is passed on,
//! so that independent errors are all reported.

use super::operations::assignment::{self, lvalue, modifiable};
use super::operations::operators::{self, Compound, Infix};
use super::operations::undeclared::Role;
use super::operations::values::{address, check_condition, check_value, type_of, value};
use super::operations::{
    conditionals, constant, identifiers, literals, measures, places, pointers,
};
use super::state::{Checked, Context, Evaluation, Operand};
use super::statements::{self, labels};
use super::tree::{ExpressionId, ExpressionKind, PlaceId};
use super::types::Type;
use super::warnings::bounds::{self, Wanted};
use super::warnings::{addresses, parentheses, shifts, unused_values};
use super::{builtins, type_operands};
use crate::base::source::Span;
use crate::base::support::with_stack;
use crate::front::syntax::ast::{self, ExpressionKind as Written, Operands};
use crate::front::syntax::operator::{BinaryOperator, UnaryOperator};

pub fn check(cx: &mut Context, id: ast::ExpressionId) -> Checked<Operand> {
    let ast::Expression { ref kind, span } = cx.ast.expressions[id];
    let value = match *kind {
        Written::Invalid => return Err(cx.echo()),
        Written::Name(name) => return identifiers::name(cx, name, Role::Other, span),
        Written::Integer(literal) => literals::integer(cx, literal, span)?,
        Written::Floating(literal) => literals::floating(cx, literal, span)?,
        Written::Character(code) => cx.body.integer(code.into(), Type::INT, span),
        Written::WideCharacter(code, encoding) => {
            literals::wide_character(cx, code, encoding, span)
        }
        Written::Boolean(truth) => cx.body.integer(truth.into(), Type::BOOL, span),
        Written::Nullptr => cx.body.integer(0, Type::NULL_POINTER, span),
        _ => return with_stack(|| compound(cx, kind, span)),
    };
    Ok(Operand::Value(value))
}

fn compound(cx: &mut Context, kind: &Written, span: Span) -> Checked<Operand> {
    let place = match *kind {
        Written::String(literal) => Ok(literals::string(cx, cx.names.string(literal), span)),
        Written::WideString(literal, encoding) => {
            Ok(literals::wide_string(cx, cx.names.string(literal), encoding, span))
        }
        Written::Unary(operator @ (UnaryOperator::Real | UnaryOperator::Imaginary), operand) => {
            return check(cx, operand)
                .and_then(|operand| places::complex_part(cx, operator, operand, span));
        }
        Written::Unary(UnaryOperator::Dereference, pointer) => {
            let pointer = check_value(cx, pointer)?;
            pointers::dereference(cx, pointer, span)
        }
        Written::Member { object, member, arrow } => {
            let object = check(cx, object)?;
            places::member(cx, object, member, arrow, span)
        }
        Written::Index(array, index) => element(cx, [array, index], Wanted::Contents, span),
        Written::Literal(type_, list) => type_operands::compound_literal(cx, type_, list, span),
        Written::Call(callee, ref arguments) => return builtins::call(cx, callee, arguments, span),
        Written::Generic(control, ref arms) => {
            return type_operands::generic(cx, control, arms, span);
        }
        _ => return computation(cx, kind, span).map(Operand::Value),
    };
    place.map(Operand::Place)
}

fn computation(cx: &mut Context, kind: &Written, span: Span) -> Checked<ExpressionId> {
    match *kind {
        Written::Unary(operator, operand) => unary(cx, operator, operand, span),
        Written::Binary(operator, operands) => binary(cx, operator, operands, span),
        Written::Assign(operator, operands) => assign(cx, operator, operands, span),
        Written::Conditional { condition, then, otherwise } => {
            let condition = check_condition(cx, condition);
            let branches = [(then, true), (otherwise, false)];
            let [then, otherwise] =
                branches.map(|(written, taken_if)| branch(cx, condition, taken_if, written));
            conditionals::conditional(cx, condition?, [then?, otherwise?], span)
        }
        Written::OrElse { condition, otherwise } => {
            let condition = check_condition(cx, condition);
            let otherwise = branch(cx, condition, false, otherwise);
            conditionals::or_else(cx, condition?, otherwise?, span)
        }
        Written::SizeOfValue(operand) => {
            bounds::size_of(cx, operand);
            measures::size_of_value(cx, operand, span)
        }
        Written::AlignOfValue(operand) => measures::alignment_of_value(cx, operand, span),
        Written::Statements(block) => statements::statement_expression(cx, block, span),
        Written::LabelAddress(label) => labels::address(cx, label, span),
        _ => type_operands::computation(cx, kind, span),
    }
}

/// Checks an expression as [`check`] does, knowing what is wanted of it if it is an element.
fn check_for(cx: &mut Context, id: ast::ExpressionId, wanted: Wanted) -> Checked<Operand> {
    match cx.ast.expressions[id] {
        ast::Expression { kind: Written::Index(array, index), span } => {
            with_stack(|| element(cx, [array, index], wanted, span)).map(Operand::Place)
        }
        _ => check(cx, id),
    }
}

fn element(
    cx: &mut Context,
    [array, index]: [ast::ExpressionId; 2],
    wanted: Wanted,
    span: Span,
) -> Checked<PlaceId> {
    let (array, index) = (check_for(cx, array, wanted), check_value(cx, index));
    let (array, index) = (array?, index?);
    bounds::index(cx, array, index, wanted, span);
    match cx.types.as_vector(type_of(cx, array)) {
        Some(_) => places::lane(cx, array, index, span),
        None => value(cx, array).and_then(|array| places::index(cx, array, index, span)),
    }
}

fn binary(
    cx: &mut Context,
    operator: BinaryOperator,
    operands: Operands,
    span: Span,
) -> Checked<ExpressionId> {
    let left = check_value(cx, operands.left);
    let how = left.map_or(Evaluation::Live, |left| right_side(cx, operator, left));
    let right = cx.evaluating(how, |cx| check_value(cx, operands.right));
    let (left, right, operator_span) = (left?, right?, operands.operator_span);
    let infix = Infix { operator, left, right, operator_span, span };
    if operator == BinaryOperator::Comma {
        unused_values::dropped(cx, operands.left, left);
    }
    parentheses::infix(cx, operator, operands);
    addresses::comparison(cx, operands, infix);
    shifts::count(cx, operator, cx.body.type_of(left), right);
    operators::infix(cx, infix)
}

/// A branch of `?:`, which is dead if the condition is known to lead elsewhere.
fn branch(
    cx: &mut Context,
    condition: Checked<ExpressionId>,
    taken_if: bool,
    written: ast::ExpressionId,
) -> Checked<ExpressionId> {
    let is_dead =
        condition.is_ok_and(|condition| constant::truth(cx, condition) == Some(!taken_if));
    cx.evaluating(if is_dead { Evaluation::Dead } else { Evaluation::Live }, |cx| {
        check_value(cx, written)
    })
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

fn unary(
    cx: &mut Context,
    operator: UnaryOperator,
    operand: ast::ExpressionId,
    span: Span,
) -> Checked<ExpressionId> {
    use UnaryOperator::{AddressOf, PostDecrement, PostIncrement, PreDecrement, PreIncrement};
    let wanted = if operator == AddressOf { Wanted::Address } else { Wanted::Contents };
    let operand = check_for(cx, operand, wanted)?;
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
    let type_ = type_of(cx, operand);
    if !cx.types.is_scalar(type_) && cx.types.as_vector(type_).is_none() {
        return Err(operators::invalid_operand(cx, operator, type_, span));
    }
    let (right, yields_old_value) = (cx.body.integer(1, Type::INT, span), operator.is_postfix());
    operators::update(
        cx,
        Compound { place, operator: step, right, yields_old_value, operator_span: span, span },
    )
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
    let Some(operator) = operator else { return assignment::assign(cx, place, right, span) };
    shifts::count(cx, operator, cx.body.places[place].type_, right);
    let operator_span = operands.operator_span;
    operators::update(
        cx,
        Compound { place, operator, right, yields_old_value: false, operator_span, span },
    )
}

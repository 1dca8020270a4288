//! The walk over expressions. Both operands are checked before an error in either is passed on,
//! so that independent errors are all reported.

use rustc_hash::FxHashSet;

use super::builtins;
use super::declarators::resolve::type_name;
use super::initializers;
use super::initializers::storage;
use super::operations::assignment::{self, lvalue, modifiable};
use super::operations::conversions::convert;
use super::operations::identifiers::{self, static_place};
use super::operations::operators::{self, Compound, Infix};
use super::operations::undeclared::Role;
use super::operations::values::{address, check_condition, check_value, type_of, value};
use super::operations::{calls, casts, conditionals, constant, literals, measures, places};
use super::state::{Checked, Context, Evaluation, Operand};
use super::statements::{self, labels};
use super::tree::{ExpressionId, ExpressionKind, PlaceId, PlaceKind};
use super::types::{Qualifiers, Type, are_compatible};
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
        Written::Literal(type_, list) => {
            let first_length = cx.body.pending_lengths.len();
            let place = literal(cx, type_, list, span);
            let lengths = cx.body.pending_lengths.split_off(first_length);
            place.and_then(|place| places::after(cx, &lengths, place))
        }
        Written::Call(callee, ref arguments) => return builtins::call(cx, callee, arguments, span),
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
        Written::SizeOfValue(operand) => measures::size_of_value(cx, operand, span),
        Written::AlignOfValue(operand) => measures::alignment_of_value(cx, operand, span),
        Written::Statements(block) => statements::statement_expression(cx, block, span),
        Written::LabelAddress(label) => labels::address(cx, label, span),
        _ => with_type_name(cx, kind, span),
    }
}

/// The expressions that name a type.
fn with_type_name(cx: &mut Context, kind: &Written, span: Span) -> Checked<ExpressionId> {
    match *kind {
        Written::Cast(target, operand) => {
            let ((target, lengths), operand) =
                (type_and_lengths(cx, target), check_value(cx, operand));
            casts::cast(cx, operand?, target?, span).map(|value| cx.body.sequence(&lengths, value))
        }
        Written::NextArgument(list, type_) => {
            let (list, (type_, lengths)) = (check_value(cx, list), type_and_lengths(cx, type_));
            calls::next_argument(cx, list?, type_?, span)
                .map(|value| cx.body.sequence(&lengths, value))
        }
        Written::SizeOf(type_) => {
            let (type_, lengths) = type_and_lengths(cx, type_);
            measures::size_of(cx, type_?, &lengths, span)
        }
        Written::AlignOf(type_) => {
            let type_ = unevaluated_type(cx, type_)?;
            measures::alignment_of(cx, type_, span)
        }
        Written::OffsetOf(type_, ref designators) => offset_of(cx, type_, designators, span),
        Written::TypesCompatible(first, second) => {
            let [first, second] = [first, second].map(|type_| unevaluated_type(cx, type_));
            let answer = are_compatible(&mut cx.types, first?, second?);
            Ok(cx.body.integer(answer.into(), Type::INT, span))
        }
        _ => unreachable!("the other expressions are checked by the callers"),
    }
}

/// A type name, and what evaluates the variable lengths in it.
fn type_and_lengths(cx: &mut Context, written: ast::Typed) -> (Checked<Type>, Vec<ExpressionId>) {
    let first = cx.body.pending_lengths.len();
    (type_name(cx, written), cx.body.pending_lengths.split_off(first))
}

fn unevaluated_type(cx: &mut Context, written: ast::Typed) -> Checked<Type> {
    cx.unevaluated(|cx| type_name(cx, written))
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

/// `offsetof` is the address that a member has in a record at zero. An index may be a variable.
fn offset_of(
    cx: &mut Context,
    record: ast::Typed,
    designators: &[ast::Designator],
    span: Span,
) -> Checked<ExpressionId> {
    let record = unevaluated_type(cx, record)?;
    let pointer = cx.types.pointer_to(record);
    let zero = cx.body.integer(0, pointer, span);
    let mut place = places::dereference(cx, zero, span)?;
    for designator in designators {
        place = match *designator {
            ast::Designator::Member(member) => {
                places::member(cx, Operand::Place(place), member, false, span)?
            }
            ast::Designator::Index(index)
                if cx.types.element(cx.body.places[place].type_).is_some() =>
            {
                let (array, index) = (value(cx, Operand::Place(place))?, check_value(cx, index)?);
                places::index(cx, array, index, span)?
            }
            _ => return Err(cx.error(span, "`offsetof` can take one index, and only of an array")),
        };
    }
    let offset = address(cx, place, Type::CHAR, span)?;
    Ok(match constant::integer(cx, offset) {
        Ok(bytes) => cx.body.integer(bytes as i64, Type::UNSIGNED_LONG, span),
        Err(_) => convert(cx, offset, Type::UNSIGNED_LONG),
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
    let type_ = type_of(cx, operand);
    if !cx.types.is_scalar(type_) {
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
    let operator_span = operands.operator_span;
    operators::update(
        cx,
        Compound { place, operator, right, yields_old_value: false, operator_span, span },
    )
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
    cx.body.locals[local].address_taken = true;
    let initializer = storage::local_initializer(cx, local, parts);
    Ok(cx.body.place(PlaceKind::Literal(Box::new(initializer)), type_, span))
}

/// The type of the value, except that an object of an enumeration keeps that type.
fn controlling_type(cx: &mut Context, control: ast::ExpressionId) -> Checked<Type> {
    let operand = check(cx, control)?;
    match type_of(cx, operand) {
        declared if cx.types.as_enumeration(declared).is_some() => Ok(declared),
        _ => value(cx, operand).map(|value| cx.body.type_of(value)),
    }
}

fn generic(
    cx: &mut Context,
    control: ast::ExpressionId,
    arms: &[ast::Association],
    span: Span,
) -> Checked<Operand> {
    let control = cx.unevaluated(|cx| controlling_type(cx, control))?;
    let mut seen = FxHashSet::default();
    let mut chosen = None;
    for arm in arms {
        let type_ = arm.type_.map(|type_| unevaluated_type(cx, type_)).transpose()?;
        let arm_span = arm
            .type_
            .map_or(cx.ast.expressions[arm.value].span, |t| cx.ast.specifiers[t.specifiers].span);
        if let Some(type_) = type_ {
            cx.require_complete(type_, arm_span, "this arm of `_Generic`")?;
        }
        let fits = type_.is_some_and(|type_| {
            cx.types.qualifiers(type_) == Qualifiers::NONE
                && are_compatible(&mut cx.types, control, type_)
        });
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

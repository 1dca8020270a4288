//! The expressions that have a type for an operand: casts, `sizeof`, `va_arg`, `offsetof`,
//! compound literals and `_Generic`.

use rustc_hash::FxHashSet;

use super::declarators::resolve::type_name;
use super::initializers::{self, storage};
use super::operations::conversions::convert;
use super::operations::identifiers::static_place;
use super::operations::values::{address, check_value, type_of, value};
use super::operations::{calls, casts, constant, measures, places, pointers};
use super::state::{Checked, Context, Evaluation, Operand};
use super::tree::{ExpressionId, PlaceId, PlaceKind};
use super::types::{Qualifiers, Type, are_compatible};
use crate::base::source::Span;
use crate::front::syntax::ast::{self, ExpressionKind as Written};

/// Those of them that give a value.
pub fn computation(cx: &mut Context, kind: &Written, span: Span) -> Checked<ExpressionId> {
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
    let mut place = pointers::dereference(cx, zero, span)?;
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

pub fn compound_literal(
    cx: &mut Context,
    type_: ast::Typed,
    list: ast::ListId,
    span: Span,
) -> Checked<PlaceId> {
    let (type_, lengths) = type_and_lengths(cx, type_);
    let place = literal_object(cx, type_?, list, span)?;
    places::after(cx, &lengths, place)
}

/// The object of a compound literal, which is a static object outside functions.
fn literal_object(
    cx: &mut Context,
    type_: Type,
    list: ast::ListId,
    span: Span,
) -> Checked<PlaceId> {
    let list = ast::Initializer::List(list);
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
    let operand = (cx.check_expression)(cx, control)?;
    match type_of(cx, operand) {
        declared if cx.types.as_enumeration(declared).is_some() => Ok(declared),
        _ => value(cx, operand).map(|value| cx.body.type_of(value)),
    }
}

pub fn generic(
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
        let arm_span = arm.type_.map_or(cx.ast.expressions[arm.value].span, |typed| {
            cx.ast.specifiers[typed.specifiers].span
        });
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
        cx.unevaluated(|cx| (cx.check_expression)(cx, arm.value))?;
    }
    (cx.check_expression)(cx, chosen)
}

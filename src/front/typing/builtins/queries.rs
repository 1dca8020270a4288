//! The builtins that ask the compiler a question, and have their answer when it checks types.

use super::library::literal_text;
use super::site::Site;
use crate::base::ir::Intrinsic;
use crate::front::builtins::Query;
use crate::front::syntax::ast;
use crate::front::typing::operations::builder::Builder;
use crate::front::typing::operations::constant::{self, Constant};
use crate::front::typing::operations::literals;
use crate::front::typing::operations::values::{address, check_constant, check_value};
use crate::front::typing::state::{Checked, Context, Evaluation, Operand};
use crate::front::typing::tree::{
    BinaryOperator, ExpressionId, ExpressionKind, PlaceId, PlaceKind,
};
use crate::front::typing::types::{Type, TypeKind};

pub fn answer(
    cx: &mut Context,
    query: Query,
    site: &Site,
    written: &[ast::ExpressionId],
) -> Checked<Operand> {
    let location = || cx.sources.locate(site.span.start);
    let number = match query {
        Query::Choose => return choose(cx, site, written),
        Query::File => {
            let path = location().map(|location| cx.sources.path(location.file));
            return text(cx, path.map_or(&[], |path| path.as_os_str().as_encoded_bytes()), site);
        }
        Query::Function => {
            return text(
                cx,
                cx.function_name.map_or("", |name| cx.spelling(name)).as_bytes(),
                site,
            );
        }
        Query::Line => location().map_or(0, |location| location.line.into()),
        Query::IsConstant => return is_constant(cx, site, written[0]).map(Operand::Value),
        Query::ClassifyType => inspect(cx, written[0], type_class)?,
        Query::ObjectSize => object_size(cx, site, written)?,
    };
    Ok(Operand::Value(cx.body.integer(number, site.signature.result, site.span)))
}

fn inspect<T>(
    cx: &mut Context,
    written: ast::ExpressionId,
    question: impl FnOnce(&Context, ExpressionId) -> T,
) -> Checked<T> {
    cx.unevaluated(|cx| check_value(cx, written).map(|value| question(cx, value)))
}

fn text(cx: &mut Context, text: &[u8], site: &Site) -> Checked<Operand> {
    let character = cx.types.pointee(site.signature.result).expect("the result is a string");
    let string = literals::string(cx, text, site.span);
    address(cx, string, character, site.span).map(Operand::Value)
}

/// Like `?:` with a constant condition, except that the chosen operand stays just as it is.
fn choose(cx: &mut Context, site: &Site, written: &[ast::ExpressionId]) -> Checked<Operand> {
    let holds = check_constant(cx, written[0], &site.describe(cx, 0))? != 0;
    let (chosen, other) = if holds { (written[1], written[2]) } else { (written[2], written[1]) };
    cx.unevaluated(|cx| (cx.check_expression)(cx, other))?;
    (cx.check_expression)(cx, chosen)
}

/// A value that inlining may yet make constant is left to the optimizer. In a constant expression
/// such a question counts as 0.
fn is_constant(cx: &mut Context, site: &Site, written: ast::ExpressionId) -> Checked<ExpressionId> {
    let mark = cx.body.mark();
    let value = cx.evaluating(Evaluation::Never, |cx| check_value(cx, written))?;
    let answer = match constant::value(cx, value) {
        Ok(Constant::Address { offset, .. }) => offset == 0 && literal_text(cx, value).is_some(),
        Ok(_) => true,
        Err(_) if cx.has_unmet_constraint || !cx.types.is_integer(cx.body.type_of(value)) => false,
        Err(_) => match constant::initial_value(cx, value).ok().and_then(Constant::as_integer) {
            None if !is_harmless(cx, value) => false,
            known => {
                let mut build = Builder::new(cx, site.span);
                let value = known.map_or(value, |known| build.number(known, Type::LONG));
                let word = build.convert(value, Type::LONG);
                let answer = build.intrinsic(Intrinsic::IsConstant, &[word], Type::INT32);
                return Ok(build.convert(answer, Type::INT));
            }
        },
    };
    cx.body.rewind(mark);
    Ok(cx.body.integer(answer.into(), Type::INT, site.span))
}

/// Whether it is arithmetic on local variables, which has no effect and cannot fault.
fn is_harmless(cx: &Context, value: ExpressionId) -> bool {
    use ExpressionKind::*;
    let mut waiting = vec![value];
    while let Some(value) = waiting.pop() {
        match cx.body.expressions[value].kind {
            Integer(_) => {}
            Read(place)
                if matches!(cx.body.root(place), PlaceKind::Local(_))
                    && !cx.types.is_volatile(cx.body.places[place].type_) => {}
            Convert(operand) | Negate(operand) | Complement(operand) | Not(operand) => {
                waiting.push(operand)
            }
            Binary(BinaryOperator::Divide | BinaryOperator::Remainder, ..) => return false,
            Binary(_, left, right)
            | Compare(_, left, right)
            | And(left, right)
            | Or(left, right) => {
                waiting.extend([left, right]);
            }
            _ => return false,
        }
    }
    true
}

/// gcc's number for the kind of type that the value has as an argument.
fn type_class(cx: &Context, value: ExpressionId) -> i64 {
    match *cx.types.kind(cx.body.type_of(value)) {
        TypeKind::Void => 0,
        TypeKind::Bool | TypeKind::Integer(_) => 1,
        TypeKind::Floating(_) => 8,
        TypeKind::Complex(_) => 9,
        TypeKind::Record(record) if cx.types.record(record).is_union => 13,
        TypeKind::Record(_) => 12,
        _ => 5,
    }
}

/// The bytes from a pointer to the end of its variable. Bit 0 of the kind asks for the end of the
/// member instead, and bit 1 for a lower bound, so that "unknown" is 0 rather than `SIZE_MAX`.
fn object_size(cx: &mut Context, site: &Site, written: &[ast::ExpressionId]) -> Checked<i64> {
    let subject = site.describe(cx, 1);
    let kind = check_constant(cx, written[1], &subject)?;
    if !(0..4).contains(&kind) {
        return Err(
            cx.error(cx.ast.expressions[written[1]].span, format!("{subject} must be from 0 to 3"))
        );
    }
    let extent = inspect(cx, written[0], |cx, pointer| Extent::behind(cx, pointer, kind & 1 == 1))?;
    let unknown = if kind & 2 == 0 { -1 } else { 0 };
    Ok(extent.map_or(
        unknown,
        |Extent { size, offset }| {
            if (0..=size).contains(&offset) { size - offset } else { 0 }
        },
    ))
}

/// An object, and how far into it a pointer leads.
struct Extent {
    size: i64,
    offset: i64,
}

impl Extent {
    fn behind(cx: &Context, mut pointer: ExpressionId, ends_with_member: bool) -> Option<Extent> {
        let mut offset = 0i64;
        loop {
            let place = match cx.body.expressions[pointer].kind {
                ExpressionKind::AddressOf(place) => place,
                ExpressionKind::Convert(operand)
                    if cx.types.pointee(cx.body.type_of(operand)).is_some() =>
                {
                    pointer = operand;
                    continue;
                }
                ExpressionKind::Binary(BinaryOperator::Add, start, bytes) => {
                    offset = offset.checked_add(constant::integer(cx, bytes).ok()? as i64)?;
                    pointer = start;
                    continue;
                }
                _ => return None,
            };
            return Extent::of(cx, place, offset, ends_with_member);
        }
    }

    fn of(
        cx: &Context,
        mut place: PlaceId,
        mut offset: i64,
        ends_with_member: bool,
    ) -> Option<Extent> {
        if !matches!(cx.body.root(place), PlaceKind::Local(_) | PlaceKind::Static(_)) {
            return None;
        }
        while !ends_with_member && let PlaceKind::Member(whole, field) = cx.body.places[place].kind
        {
            (place, offset) = (whole, offset.checked_add(cx.types.field(field).offset.into())?);
        }
        let type_ = cx.body.places[place].type_;
        // A flexible array member makes an object larger than its type.
        let last =
            cx.types.as_record(type_).and_then(|record| cx.types.record(record).fields.last());
        let is_fixed = |type_: Type| cx.types.is_complete(type_);
        (is_fixed(type_) && last.is_none_or(|&field| is_fixed(cx.types.field(field).type_)))
            .then(|| Extent { size: cx.types.size(type_).into(), offset })
    }
}

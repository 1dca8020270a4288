//! Numbers, characters and strings.

use super::constant::{Number, Real};
use super::identifiers::static_place;
use crate::base::ir::{Datum, Piece};
use crate::base::source::{Span, Warning};
use crate::front::syntax::token::{Encoding, FloatingLiteral, FloatingSuffix, IntegerLiteral};
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, PlaceId};
use crate::front::typing::types::{Floating, Rank, Type};

pub fn integer(cx: &mut Context, literal: IntegerLiteral, span: Span) -> Checked<ExpressionId> {
    let type_ = integer_type(cx, literal, span)?;
    let number = cx.body.integer(literal.value.cast_signed(), type_, span);
    Ok(if literal.is_imaginary { imaginary(cx, number) } else { number })
}

/// A number has the first type that its suffix allows and its value fits.
fn integer_type(cx: &mut Context, literal: IntegerLiteral, span: Span) -> Checked<Type> {
    let IntegerLiteral { value, decimal, unsigned, longs, .. } = literal;
    let is_plain = !unsigned && longs == 0;
    if is_plain && cx.dialect.has_wide_int() && (!decimal || i64::try_from(value).is_ok()) {
        // Mini-C has no other type to give it, so a hexadecimal number from 2^63 on wraps.
        return Ok(Type::INT);
    } else if is_plain && cx.is_strict() {
        return Err(
            cx.error(span, format!("this number is too large: the largest `int` is {}", i64::MAX))
        );
    }
    let ranks = &[Rank::Int, Rank::Long, Rank::LongLong][longs.into()..];
    let signs: &[bool] = match (unsigned, decimal) {
        (true, _) => &[false],
        (false, true) => &[true],
        (false, false) => &[true, false],
    };
    let mut candidates =
        ranks.iter().flat_map(|&rank| signs.iter().map(move |&signed| Type::integer(rank, signed)));
    let fits = |&type_: &Type| {
        value.unbounded_shr(cx.types.width(type_) - u32::from(cx.types.is_signed(type_))) == 0
    };
    Ok(candidates.find(fits).unwrap_or(Type::UNSIGNED_LONG))
}

pub fn floating(cx: &mut Context, literal: FloatingLiteral, span: Span) -> Checked<ExpressionId> {
    let format = match literal.suffix {
        FloatingSuffix::Float => Floating::Float,
        FloatingSuffix::Double => Floating::Double,
        FloatingSuffix::LongDouble => Floating::LongDouble,
    };
    let type_ = Type::floating(format);
    let real = str::from_utf8(cx.names.string(literal.digits))
        .ok()
        .and_then(|digits| Real::parse(digits, format));
    let real = real.ok_or_else(|| cx.error(span, "this is not a valid floating constant"))?;
    if !real.is_finite() {
        let message =
            format!("this number is too large for {}, and becomes infinity", cx.quote(type_));
        cx.diagnostics.warn(Warning::Overflow, span, message);
    }
    let number = Number::Real(real).expression(cx, type_, span);
    Ok(if literal.is_imaginary { imaginary(cx, number) } else { number })
}

fn imaginary(cx: &mut Context, number: ExpressionId) -> ExpressionId {
    let (part, span) = (cx.body.type_of(number), cx.body.span_of(number));
    let (zero, type_) = (zero(cx, part, span), cx.types.complex_of(part));
    cx.body.expression(ExpressionKind::Complex(zero, number), type_, span)
}

/// The zero of a real type.
pub fn zero(cx: &mut Context, type_: Type, span: Span) -> ExpressionId {
    Number::from_bits(&cx.types, 0, type_).expression(cx, type_, span)
}

/// The type of a code unit: `char`, `char8_t`, `char16_t`, `char32_t` or `wchar_t`.
pub fn element_type(cx: &Context, encoding: Encoding) -> Type {
    let of_32_bits = if cx.dialect.has_wide_int() { Rank::Int32 } else { Rank::Int };
    match encoding {
        Encoding::Plain => Type::CHAR,
        Encoding::Utf8 => Type::integer(Rank::Char, false),
        Encoding::Utf16 => Type::integer(Rank::Short, false),
        Encoding::Utf32 => Type::integer(of_32_bits, false),
        Encoding::Wide => Type::integer(of_32_bits, true),
    }
}

pub fn wide_character(cx: &mut Context, code: i32, encoding: Encoding, span: Span) -> ExpressionId {
    let type_ = element_type(cx, encoding);
    Number::Integer(cx.types.wrap(code.into(), type_)).expression(cx, type_, span)
}

pub fn string(cx: &mut Context, text: &[u8], span: Span) -> PlaceId {
    let symbol = cx.globals.string(text, &mut cx.types);
    static_place(cx, symbol, span)
}

/// `units` has the bytes of each code unit, without the final zero.
pub fn wide_string(cx: &mut Context, units: &[u8], encoding: Encoding, span: Span) -> PlaceId {
    let length = units.len() / encoding.unit_size() + 1;
    let type_ = cx.types.array_of(element_type(cx, encoding), Some(length as u32));
    let pieces =
        (!units.is_empty()).then(|| Piece { offset: 0, datum: Datum::Bytes(units.into()) });
    let symbol = cx.globals.add_literal(".Lwide", type_, pieces.into_iter().collect(), &cx.types);
    cx.globals.object(symbol).read_only = true;
    static_place(cx, symbol, span)
}

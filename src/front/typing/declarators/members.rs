//! One member of a struct or union, as its declaration describes it.

use super::layout::Member;
use super::specifiers::Specified;
use crate::base::source::Span;
use crate::front::syntax::ast::{ExpressionId, Identifier};
use crate::front::typing::operations::values::check_constant;
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::types::Type;

pub fn member(
    cx: &mut Context,
    specified: &Specified,
    name: Option<Identifier>,
    type_: Type,
    span: Span,
) -> Member {
    Member {
        name: name.map(|name| name.name),
        type_,
        bit_width: None,
        requested_alignment: specified.requested_alignment(cx, type_),
        is_packed: specified.attributes.is_packed,
        span: name.map_or(span, |name| name.span),
    }
}

pub fn make_bit_field(
    cx: &mut Context,
    specified: &Specified,
    member: &mut Member,
    width: ExpressionId,
) -> Checked<()> {
    let (type_, span) = (member.type_, cx.ast.expressions[width].span);
    specified.refuse_alignment(cx, "a bit-field");
    if !cx.types.is_integer(type_) || cx.types.is_atomic(type_) {
        return Err(
            cx.error(member.span, format!("a bit-field cannot have the type {}", cx.quote(type_)))
        );
    }
    let plain = cx.types.unqualified(type_);
    let most = if plain == Type::BOOL { 1 } else { i128::from(cx.types.width(type_)) };
    member.bit_width = match check_constant(cx, width, "the width of a bit-field")? {
        0 if member.name.is_some() => {
            Err(cx.error(span, "a bit-field of width 0 cannot have a name"))
        }
        width if !(0..=most).contains(&width) => {
            Err(cx.error(span, format!("a bit-field of {} has 0 to {most} bits", cx.quote(type_))))
        }
        65.. => Err(cx.unsupported(span, "a bit-field of more than 64 bits is")),
        width => Ok(Some(width as u8)),
    }?;
    // A field of two bits holds the constants 0 to 3, even where they have the wide `int` as their type.
    if cx
        .types
        .as_enumeration(type_)
        .is_some_and(|one| cx.globals.unsigned_enumerations.contains(&one))
    {
        member.type_ = cx.types.qualify(Type::UNSIGNED, cx.types.qualifiers(type_));
    }
    Ok(())
}

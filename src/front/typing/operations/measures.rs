//! `sizeof` and `_Alignof`.

use super::conversions::convert;
use super::values::type_of;
use super::variable_arrays;
use crate::base::ir::SymbolKind;
use crate::base::source::Span;
use crate::front::syntax::ast;
use crate::front::typing::state::{Checked, Context, Operand};
use crate::front::typing::tree::{ExpressionId, PlaceKind};
use crate::front::typing::types::Type;

/// A size has mini-C's only integer type wherever that is wide enough for it.
fn size_type(cx: &Context) -> Type {
    if cx.dialect.has_wide_int() { Type::INT } else { Type::UNSIGNED_LONG }
}

/// GNU C gives `void` and functions a size of one.
pub fn counts_as_one_byte(cx: &Context, type_: Type) -> bool {
    let is_gnu = cx.is_lenient() || !cx.dialect.has_wide_int() && !cx.language.is_iso;
    is_gnu && (cx.types.is_void(type_) || cx.types.signature(type_).is_some())
}

pub fn size_of_value(
    cx: &mut Context,
    written: ast::ExpressionId,
    span: Span,
) -> Checked<ExpressionId> {
    let (mark, first_length) = (cx.body.mark(), cx.body.pending_lengths.len());
    let type_ = variable_arrays::check_type_of(cx, written)?;
    if !cx.types.has_variable_size(type_) {
        cx.body.rewind(mark);
    }
    let lengths = cx.body.pending_lengths.split_off(first_length);
    size_of(cx, type_, &lengths, span)
}

/// `lengths` evaluate the type's variable lengths, and run only if the size depends on them.
pub fn size_of(
    cx: &mut Context,
    type_: Type,
    lengths: &[ExpressionId],
    span: Span,
) -> Checked<ExpressionId> {
    if counts_as_one_byte(cx, type_) {
        return Ok(cx.body.integer(1, size_type(cx), span));
    }
    cx.require_complete(type_, span, "the operand of `sizeof`")?;
    let size = variable_arrays::size_of(cx, type_, span);
    let size = convert(cx, size, size_type(cx));
    Ok(if cx.types.has_variable_size(type_) { cx.body.sequence(lengths, size) } else { size })
}

pub fn alignment_of(cx: &mut Context, type_: Type, span: Span) -> Checked<ExpressionId> {
    if !counts_as_one_byte(cx, type_) {
        cx.require_complete(cx.types.innermost_element(type_), span, "the operand of `_Alignof`")?;
    }
    Ok(cx.body.integer(cx.types.alignment(type_).into(), size_type(cx), span))
}

/// As in gcc, a variable or a member has the alignment that it was declared with.
pub fn alignment_of_value(
    cx: &mut Context,
    written: ast::ExpressionId,
    span: Span,
) -> Checked<ExpressionId> {
    let (type_, declared) = cx.unevaluated(|cx| {
        (cx.check_expression)(cx, written)
            .map(|operand| (type_of(cx, operand), declared_alignment(cx, operand)))
    })?;
    match declared {
        Some(alignment) => Ok(cx.body.integer(alignment.into(), size_type(cx), span)),
        None => alignment_of(cx, type_, span),
    }
}

fn declared_alignment(cx: &Context, operand: Operand) -> Option<u32> {
    let Operand::Place(place) = operand else { return None };
    let place = &cx.body.places[place];
    let asked = match place.kind {
        PlaceKind::Local(local) => cx.body.locals[local].alignment,
        PlaceKind::Static(symbol) => match &cx.globals.symbols[symbol].kind {
            SymbolKind::Object(object) => object.alignment,
            SymbolKind::Function(traits) => traits.alignment,
        },
        PlaceKind::Member(_, field) => return Some(cx.types.field(field).alignment),
        _ => return None,
    };
    Some(asked.max(cx.types.alignment(place.type_)))
}

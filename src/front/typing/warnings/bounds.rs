//! Mistakes about the size of an array: a constant index outside it, and `sizeof` of a parameter
//! that only looks like one.

use super::text::is_written;
use crate::base::source::{Position, Span, Warning};
use crate::front::syntax::ast;
use crate::front::typing::operations::constant;
use crate::front::typing::state::{Binding, Context, Evaluation, Operand};
use crate::front::typing::tree::{ExpressionId, PlaceId, PlaceKind};
use crate::front::typing::types::TypeKind;

/// What the program wants of an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Contents,
    /// The element just past the end has one too.
    Address,
}

/// `array[index]`, which has this span. A macro may guard its index in ways that are not seen
/// here, so its brackets are left alone.
pub fn index(cx: &mut Context, array: Operand, index: ExpressionId, wanted: Wanted, span: Span) {
    let Operand::Place(array) = array else { return };
    let TypeKind::Array { length: Some(length @ 1..), .. } =
        *cx.types.kind(cx.body.places[array].type_)
    else {
        return;
    };
    let Ok(value) = constant::integer(cx, index) else { return };
    let end = i128::from(length) + i128::from(wanted == Wanted::Address);
    if !(0..end).contains(&value)
        && cx.evaluation == Evaluation::Live
        && !may_be_longer(cx, array)
        && is_written(cx, Position(span.end.0.saturating_sub(1)), "]")
    {
        let plural = if length == 1 { "" } else { "s" };
        let message =
            format!("the index {value} is outside this array of {length} element{plural}");
        let help = format!("the first index is 0, and the last is {}", length - 1);
        cx.advise(Warning::ArrayBounds, cx.body.span_of(index), message, help);
    }
}

/// An array that ends a record behind a pointer is old C's flexible array member.
fn may_be_longer(cx: &Context, array: PlaceId) -> bool {
    let PlaceKind::Member(_, field) = cx.body.places[array].kind else { return false };
    let owner = cx.types.record(cx.types.field(field).owner);
    (owner.is_union || owner.fields.last() == Some(&field))
        && matches!(cx.body.root(array), PlaceKind::Dereference(_))
}

pub fn size_of(cx: &mut Context, operand: ast::ExpressionId) {
    let written = &cx.ast.expressions[operand];
    if let ast::ExpressionKind::Name(name) = written.kind
        && let Some(Binding::Local(local)) = cx.bindings.get(name).map(|found| found.meaning)
        && cx.body.usage[local].is_array_parameter
    {
        let name = cx.spelling(name);
        let message =
            format!("`sizeof` gives the size of a pointer: the parameter `{name}` is one");
        let help = "an array is passed without its length: pass that as another parameter";
        cx.advise(Warning::SizeofArrayArgument, written.span, message, help);
    }
}

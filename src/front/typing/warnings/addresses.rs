//! Addresses that are of no use: that of a string literal in a comparison, and that of a local
//! after its function has returned.

use super::text::is_written;
use crate::base::source::Warning;
use crate::front::syntax::ast::{self, Operands};
use crate::front::typing::operations::operators::Infix;
use crate::front::typing::operations::values::is_null;
use crate::front::typing::state::{Context, Evaluation};
use crate::front::typing::tree::{BinaryOperator, ExpressionId, ExpressionKind, Local, PlaceKind};

pub fn comparison(cx: &mut Context, written: Operands, infix: Infix) {
    let is_string = |side: ast::ExpressionId| {
        matches!(cx.ast.expressions[side].kind, ast::ExpressionKind::String(_))
    };
    let other = match infix.operator.is_comparison() {
        true if is_string(written.right) => infix.left,
        true if is_string(written.left) => infix.right,
        _ => return,
    };
    let operator = infix.operator.spelling();
    if cx.types.pointee(cx.body.type_of(other)).is_some()
        && !is_null(cx, other)
        && is_written(cx, infix.operator_span.start, operator)
    {
        let message = format!("`{operator}` compares the addresses of strings, not their text");
        let help = format!("write `strcmp(a, b) {operator} 0`, with <string.h>");
        cx.advise(Warning::Address, infix.operator_span, message, help);
    }
}

/// A nested function is left alone, since the variables around it outlive its call.
pub fn returned(cx: &mut Context, value: ExpressionId) {
    if cx.evaluation == Evaluation::Live
        && cx.globals.open_functions.len() == 1
        && let Some(local) = local_behind(cx, value)
    {
        let name = cx.body.locals[local].name.map(|name| cx.spelling(name));
        let object = name.map_or("a compound literal".into(), |name| format!("`{name}`"));
        let message = format!("this is an address in {object}, which ends when the call returns");
        let help = "allocate the object with `malloc`, or let the caller pass one in";
        cx.advise(Warning::ReturnLocalAddr, cx.body.span_of(value), message, help);
    }
}

/// The local into which a pointer plainly leads.
fn local_behind(cx: &Context, mut value: ExpressionId) -> Option<Local> {
    let is_pointer = |value| cx.types.pointee(cx.body.type_of(value)).is_some();
    while is_pointer(value) {
        value = match cx.body.expressions[value].kind {
            ExpressionKind::Convert(operand) => operand,
            ExpressionKind::Binary(BinaryOperator::Add, _, right) if is_pointer(right) => right,
            ExpressionKind::Binary(_, left, _) => left,
            ExpressionKind::AddressOf(place) => match *cx.body.root(place) {
                PlaceKind::Local(local) => return Some(local),
                PlaceKind::Literal(ref initializer) => return Some(initializer.local),
                PlaceKind::Dereference(pointer) => pointer,
                _ => return None,
            },
            ExpressionKind::Read(place) => {
                let PlaceKind::Local(local) = cx.body.places[place].kind else { return None };
                return cx.body.usage[local].is_indirect.then_some(local);
            }
            _ => return None,
        };
    }
    None
}

//! GNU C's statement expressions.

use super::jumps::compute_now;
use super::walk::items;
use crate::base::source::Span;
use crate::front::syntax::ast::{self, StatementKind as Written};
use crate::front::typing::operations::guards;
use crate::front::typing::state::control::Reason;
use crate::front::typing::state::{Checked, Context, Reported};
use crate::front::typing::tree::{ExpressionId, ExpressionKind, StatementId, StatementKind};
use crate::front::typing::types::Type;

/// `({ items })`, whose value is that of its last statement if that is an expression.
pub fn statement_expression(
    cx: &mut Context,
    block: ast::StatementId,
    span: Span,
) -> Checked<ExpressionId> {
    let Written::Block(ref written) = cx.ast.statements[block].kind else { return Err(cx.echo()) };
    if cx.body.control.result.is_none() {
        return Err(cx.error(span, "a statement expression can stand only inside a function"));
    }
    let (outer, errors_before) = (cx.body.control.enclosure, cx.error_count);
    let pending_lengths = std::mem::take(&mut cx.body.pending_lengths);
    guards::open(cx, Reason::StatementExpression, span, None);
    let mut list = Vec::new();
    let yielded = written
        .iter()
        .rfind(|&&item| !matches!(cx.ast.statements[item].kind, Written::Empty))
        .and_then(|&last| as_expression(cx, last));
    let outer_yielded = std::mem::replace(&mut cx.body.control.yielded, yielded);
    cx.in_block(span, |cx| items(cx, written, &mut list));
    cx.body.control.yielded = outer_yielded;
    cx.body.pending_lengths = pending_lengths;

    let mut value = yielded.and_then(|_| take_value(cx, &mut list));
    let exits = guards::close(cx, outer);
    if !exits.is_empty() {
        value = value.and_then(|value| compute_now(cx, value, &mut list));
        list.extend(exits);
    }
    let (block, type_) =
        (cx.body.block(list, span), value.map_or(Type::VOID, |value| cx.body.type_of(value)));
    let whole = cx.body.expression(ExpressionKind::After(block, value), type_, span);
    if cx.error_count == errors_before { Ok(whole) } else { Err(Reported) }
}

/// The expression that a statement is, perhaps under labels.
fn as_expression(cx: &Context, mut id: ast::StatementId) -> Option<ast::ExpressionId> {
    while let Written::Labelled(_, body) = cx.ast.statements[id].kind {
        id = body;
    }
    if let Written::Expression(value) = cx.ast.statements[id].kind { Some(value) } else { None }
}

/// Takes the expression out of the last statement, and leaves its labels.
fn take_value(cx: &mut Context, list: &mut Vec<StatementId>) -> Option<ExpressionId> {
    let mut id = *list.last()?;
    while let StatementKind::Labelled(_, body) = cx.body.statements[id].kind {
        id = body;
    }
    let StatementKind::Evaluate(value) = cx.body.statements[id].kind else { return None };
    cx.body.statements[id].kind = StatementKind::Block(Box::new([]));
    list.pop_if(|last| *last == id);
    Some(value)
}

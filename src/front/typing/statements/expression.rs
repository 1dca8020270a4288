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
    cx.scoped(|cx| items(cx, written, &mut list));
    cx.body.pending_lengths = pending_lengths;

    let mut value = written
        .iter()
        .rfind(|&&item| !matches!(cx.ast.statements[item].kind, Written::Empty))
        .filter(|&&last| is_expression(cx, last))
        .and_then(|_| take_value(cx, &mut list));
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

/// Whether a statement is an expression, perhaps under labels.
fn is_expression(cx: &Context, mut id: ast::StatementId) -> bool {
    while let Written::Labelled(_, body) = cx.ast.statements[id].kind {
        id = body;
    }
    matches!(cx.ast.statements[id].kind, Written::Expression(_))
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

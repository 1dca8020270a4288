//! `break`, `continue` and `return`, with what runs on their way out.

use crate::base::source::{Span, Warning};
use crate::front::Standard;
use crate::front::syntax::ast;
use crate::front::typing::operations::assignment::{Destination, coerce};
use crate::front::typing::operations::guards;
use crate::front::typing::operations::temporaries::Temporary;
use crate::front::typing::operations::values::check_value;
use crate::front::typing::state::control::Enclosure;
use crate::front::typing::state::{Checked, Context, Reported};
use crate::front::typing::tree::{ExpressionId, StatementId, StatementKind};
use crate::front::typing::types::Type;
use crate::front::typing::warnings::addresses;

/// `break` or `continue`, which arrives at `target`.
pub fn leave(
    cx: &mut Context,
    jump: StatementKind,
    target: Option<Enclosure>,
    complaint: &str,
    span: Span,
) -> Checked<StatementKind> {
    let target = target.ok_or_else(|| misplaced(cx, span, complaint))?;
    let exits = guards::exits(cx, cx.body.control.enclosure, target);
    Ok(guards::jump_after(cx, exits, jump, span))
}

pub fn return_(
    cx: &mut Context,
    value: Option<ast::ExpressionId>,
    span: Span,
) -> Checked<StatementKind> {
    let value = value.map(|value| check_value(cx, value)).transpose()?;
    let mut steps = Vec::new();
    let mut value = match (cx.body.control.result.expect("a function is being checked"), value) {
        (Type::INVALID, _) => return Err(cx.echo()),
        (Type::VOID, None) => None,
        (Type::VOID, Some(value)) => {
            if cx.body.type_of(value) != Type::VOID {
                let message = "`return` has a value, but this function returns `void`";
                cx.violation(Warning::ReturnType, cx.body.span_of(value), message)?;
            }
            steps.push(cx.body.evaluate(value));
            None
        }
        (result, Some(value)) => Some(coerce(cx, value, result, Destination::Result)?),
        (_, None) if cx.language.standard == Standard::C89 => None,
        (result, None) => {
            let message =
                format!("`return` needs a value: this function returns {}", cx.quote(result));
            cx.violation(Warning::ReturnType, span, message).map(|()| None)?
        }
    };
    if let Some(value) = value {
        addresses::returned(cx, value);
    }
    let cleanups = guards::cleanups(cx);
    if !cleanups.is_empty() {
        value = value.and_then(|value| compute_now(cx, value, &mut steps));
        steps.extend(cleanups);
    }
    Ok(guards::jump_after(cx, steps, StatementKind::Return(value), span))
}

/// Dropped code may have held the missing loop or switch, so then nothing more is said.
pub fn misplaced(cx: &mut Context, span: Span, message: &str) -> Reported {
    if cx.body.control.is_damaged { cx.echo() } else { cx.error(span, message) }
}

/// Adds a statement that computes the value, and returns what yields it later, unless it is `void`.
pub fn compute_now(
    cx: &mut Context,
    value: ExpressionId,
    list: &mut Vec<StatementId>,
) -> Option<ExpressionId> {
    let type_ = cx.body.type_of(value);
    let saved = (type_ != Type::VOID).then(|| Temporary::new(cx, type_, cx.body.span_of(value)));
    let step = saved.map_or(value, |saved| saved.assign(cx, value));
    list.push(cx.body.evaluate(step));
    saved.map(|saved| saved.read(cx))
}

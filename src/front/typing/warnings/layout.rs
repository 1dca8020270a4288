//! Statements whose layout says one thing and whose syntax another: a stray `;` as a body, and a
//! statement that is indented as if an `if` or a loop governed it.

use super::text::{Line, is_written};
use crate::base::source::{Diagnostic, Position, Warning};
use crate::front::syntax::ast::{ExpressionId, Statement, StatementId, StatementKind};
use crate::front::typing::state::Context;

const STRAY_HELP: &str = "remove the `;`, or write `{}` if nothing is to be done";

/// `if (condition);` and `else;`. The first is left alone before an `else`, where it is meant.
pub fn branches(
    cx: &mut Context,
    condition: ExpressionId,
    then: StatementId,
    otherwise: Option<StatementId>,
) {
    let last = &cx.ast.statements[otherwise.unwrap_or(then)];
    let (keyword, is_stray) = match otherwise {
        _ if !matches!(last.kind, StatementKind::Empty) => return,
        None => ("if", is_stray_after(cx, condition, last)),
        Some(_) => {
            ("else", Line::at(cx, last.span.start).before.trim_ascii_end().ends_with(b"else"))
        }
    };
    if is_stray && !cx.body.control.is_damaged {
        let message = format!("this `;` is the whole body of the `{keyword}`");
        cx.advise(Warning::EmptyBody, last.span, message, STRAY_HELP);
    }
}

/// Whether the body is a `;` right after the head that ends in this expression. On a line of its
/// own it is meant, and so it is after a macro that expands to nothing.
fn is_stray_after(cx: &Context, head: ExpressionId, body: &Statement) -> bool {
    let line = Line::at(cx, body.span.start);
    let offset = cx.ast.expressions[head].span.end.0.checked_sub(line.start.0);
    let between = offset.and_then(|offset| line.before.get(offset as usize..));
    line.after.starts_with(b";")
        && between.is_some_and(|text| text.iter().all(|byte| b"); \t".contains(byte)))
}

/// An `if`, an `else` or a loop, with the one statement that it governs.
#[derive(Clone, Copy)]
struct Guard<'a> {
    keyword: &'static str,
    /// The last expression in a loop's parentheses.
    loop_head: Option<ExpressionId>,
    body: &'a Statement,
}

impl<'a> Guard<'a> {
    /// The guard with which a statement ends, unless that has braces.
    fn of(cx: &Context<'a>, statement: &Statement) -> Option<Guard<'a>> {
        let (opener, keyword, loop_head, body) = match statement.kind {
            StatementKind::If { then, otherwise: None, .. } => ("if", "if", None, then),
            StatementKind::If { otherwise: Some(body), .. } => ("if", "else", None, body),
            StatementKind::While { condition, body } => ("while", "while", Some(condition), body),
            StatementKind::For { condition, step, body, .. } => {
                ("for", "for", step.or(condition), body)
            }
            _ => return None,
        };
        let body = &cx.ast.statements[body];
        let lacks_braces = !matches!(body.kind, StatementKind::Block(_));
        (lacks_braces && is_written(cx, statement.span.start, opener)).then_some(Guard {
            keyword,
            loop_head,
            body,
        })
    }
}

/// Looks at each pair of neighbours among the items of a block.
pub fn block(cx: &mut Context, items: &[StatementId]) {
    for pair in items.windows(2) {
        let (mut statement, next) = (&cx.ast.statements[pair[0]], &cx.ast.statements[pair[1]]);
        let start = statement.span.start;
        while let Some(guard) = Guard::of(cx, statement) {
            if let Some(warning) = misleading(cx, start, guard, next) {
                cx.diagnostics.report(warning);
                break;
            }
            statement = guard.body;
        }
    }
}

/// The warning, if `next` seems to belong to a guard within the statement that begins at `start`.
fn misleading(cx: &Context, start: Position, guard: Guard, next: &Statement) -> Option<Diagnostic> {
    let Guard { keyword, loop_head, body } = guard;
    let is_in_order = start < body.span.start && body.span.end <= next.span.start;
    if !is_in_order
        || cx.body.control.is_damaged
        || matches!(next.kind, StatementKind::Empty | StatementKind::Labelled(..))
    {
        return None;
    }
    let lines = [start, body.span.start, next.span.start].map(|position| Line::at(cx, position));
    let [first_line, _, next_line] = lines;
    let is_deeper = next_line.is_at_first_token()
        && first_line.is_at_first_token()
        && next_line.indentation() > first_line.indentation();
    let (span, message, help) = if matches!(body.kind, StatementKind::Empty) {
        let seems_body = is_deeper || next_line.after.starts_with(b"{");
        loop_head.filter(|&head| seems_body && is_stray_after(cx, head, body))?;
        (body.span, format!("this `;` is the whole body of the `{keyword}`"), STRAY_HELP)
    } else if is_deeper && are_aligned(lines) || shares_line(lines, body, next) {
        let message = format!("this statement looks like part of the `{keyword}`, but is not");
        (next.span, message, "put braces around both statements, or move this one out")
    } else {
        return None;
    };
    let warning = Diagnostic::warning(Warning::MisleadingIndentation, span, message);
    (!has_directive_since(cx, start, next_line)).then(|| warning.with_help(help))
}

fn are_aligned([_, body, next]: [Line; 3]) -> bool {
    body.before == next.before
}

/// `if (a) b; c;` as a line. With a jump or another `if`, that is only terse.
fn shares_line([first, _, line]: [Line; 3], body: &Statement, next: &Statement) -> bool {
    first.start == line.start
        && first.is_at_first_token()
        && [body, next].iter().all(|one| matches!(one.kind, StatementKind::Expression(_)))
}

/// With an `#if` among them, statements cannot be indented to suit every case.
fn has_directive_since<'a>(cx: &Context<'a>, start: Position, line: Line<'a>) -> bool {
    std::iter::successors(Some(line), |line| Some(line.previous(cx)))
        .take_while(|line| line.start > start)
        .any(|line| line.before.trim_ascii_start().starts_with(b"#"))
}

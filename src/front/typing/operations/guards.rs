//! Scopes that cannot be jumped into, and whose every way out runs some code: a variable-length
//! array gives its stack back, and a variable with `cleanup` has its function called.
//!
//!     { T x cleanup(f); if (c) break; g(); }    becomes    { T x; if (c) { f(&x); break; } g(); f(&x); }

use crate::base::source::{Diagnostic, Span};
use crate::front::typing::state::control::{Enclosure, Guard, Reason};
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::tree::{StatementId, StatementKind};

/// Guards the code from here to the end of the current scope.
pub fn open(cx: &mut Context, reason: Reason, span: Span, on_exit: Option<StatementId>) {
    let control = &mut cx.body.control;
    let (outer, depth) = (control.enclosure, control.depth(control.enclosure) + 1);
    control.enclosure = Some(control.guards.push(Guard { outer, depth, reason, span, on_exit }));
}

/// Ends the guards that have been opened inside `outer`, and returns what that runs.
pub fn close(cx: &mut Context, outer: Enclosure) -> Vec<StatementId> {
    let inner = std::mem::replace(&mut cx.body.control.enclosure, outer);
    exits(cx, inner, outer)
}

/// What runs on the way from `inner` out to `outer`, which encloses it.
pub fn exits(cx: &Context, inner: Enclosure, outer: Enclosure) -> Vec<StatementId> {
    let left = cx.body.control.around(inner).take_while(|&(id, _)| Some(id) != outer);
    left.filter_map(|(_, guard)| guard.on_exit).collect()
}

/// The cleanups that a `return` runs. The stack goes back with the frame.
pub fn cleanups(cx: &Context) -> Vec<StatementId> {
    let guards = cx.body.control.around(cx.body.control.enclosure).map(|(_, guard)| guard);
    guards
        .filter(|guard| matches!(guard.reason, Reason::Cleanup(_)))
        .filter_map(|guard| guard.on_exit)
        .collect()
}

/// The jump, after the statements of its way out.
pub fn jump_after(
    cx: &mut Context,
    mut exits: Vec<StatementId>,
    jump: StatementKind,
    span: Span,
) -> StatementKind {
    if exits.is_empty() {
        return jump;
    }
    exits.push(cx.body.statement(jump, span));
    StatementKind::Block(exits.into())
}

/// Requires that a jump enters no guard. `jump` says what it is.
pub fn check_jump(
    cx: &mut Context,
    from: Enclosure,
    to: Enclosure,
    jump: &str,
    span: Span,
) -> Checked<()> {
    let control = &cx.body.control;
    let Some(target) = to.filter(|&target| control.around(from).all(|(id, _)| id != target)) else {
        return Ok(());
    };
    let Guard { reason, span: start, .. } = control.guards[target];
    let entered = match reason {
        Reason::VariableLength(name) => {
            format!("the scope of `{}`, whose type has a variable length", cx.spelling(name))
        }
        Reason::Cleanup(name) => {
            format!("the scope of `{}`, which has a cleanup", cx.spelling(name))
        }
        Reason::StatementExpression => "a statement expression".into(),
    };
    let error = Diagnostic::error(span, format!("{jump} would jump into {entered}"));
    Err(cx.report(error.with_note(start, "it starts here")))
}

/// To be called for `alloca`. Its memory lasts until the function returns, so as in gcc the
/// variable-length arrays that lie above it on the stack are not freed either.
pub fn keep_stack(cx: &mut Context) {
    let control = &cx.body.control;
    for (_, guard) in control.around(control.enclosure) {
        if let (Reason::VariableLength(_), Some(restore)) = (guard.reason, guard.on_exit) {
            cx.body.statements[restore].kind = StatementKind::Block(Box::new([]));
        }
    }
}

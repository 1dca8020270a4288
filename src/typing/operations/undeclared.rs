//! What to say of a name that has no declaration.

use crate::source::{Diagnostic, Dialect, Name, Span, nearest};
use crate::syntax::ast;
use crate::syntax::library::header_help;
use crate::syntax::operator::BinaryOperator;
use crate::typing::library::libc::predeclared_names;
use crate::typing::state::{Context, Reported};

/// The keywords whose misspelling can still parse, as `retrun -1;` does.
const KEYWORDS: [&str; 4] = ["return", "break", "continue", "sizeof"];

/// How a name is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Callee,
    Other,
}

pub fn report(cx: &mut Context, name: Name, role: Role, span: Span) -> Reported {
    let spelling = cx.spelling(name);
    if cx.ast.skipped_names.contains(&name)
        || cx.diagnostics.should_stop()
        || !cx.undeclared.insert(name)
    {
        return cx.echo();
    } else if ["__atomic_", "__sync_"].iter().any(|prefix| spelling.starts_with(prefix)) {
        return cx.unsupported(span, "atomics are");
    } else if spelling.starts_with("__builtin_") {
        return cx.unsupported(span, &format!("`{spelling}` is"));
    }
    let kind = if role == Role::Callee { "function " } else { "" };
    let error = Diagnostic::error(span, format!("{kind}`{spelling}` is not declared"));
    let help = if cx.globals.defined_functions.contains(&name) {
        let remedy = if cx.is_strict() { "" } else { ", or declare it first" };
        Some(format!("it is defined further down: move it before its first use{remedy}"))
    } else if cx.is_strict() {
        (spelling == "getchar").then(|| Dialect::EXTENSION_HELP.into())
    } else {
        header_help(spelling)
    };
    let visible = cx.bindings.names().map(|name| cx.spelling(name));
    let near = nearest(
        spelling,
        visible.chain(predeclared_names(cx.dialect).iter().copied()).chain(KEYWORDS),
    );
    cx.report(match help {
        Some(help) => error.with_help(help),
        None => error.with_suggestion(near),
    })
}

/// If `Node` is undeclared, the statement `Node *p = q;` parses as an expression. The error is in
/// its first name, so the others are excused.
pub fn excuse_declared_pointers(cx: &mut Context, statement: ast::ExpressionId) {
    use ast::ExpressionKind::{Assign, Binary, Name};
    let mut leftmost = statement;
    let type_ = loop {
        match cx.ast.expressions[leftmost].kind {
            Assign(None, operands) | Binary(BinaryOperator::Comma, operands) => {
                leftmost = operands.left
            }
            Binary(BinaryOperator::Multiply, operands) => break operands.left,
            _ => return,
        }
    };
    if let Name(type_name) = cx.ast.expressions[type_].kind
        && cx.bindings.get(type_name).is_none()
    {
        for later in &cx.ast.expressions[type_ + 1..statement] {
            if let Name(name) = later.kind
                && name != type_name
            {
                cx.undeclared.insert(name);
            }
        }
    }
}

//! What to say of a name that has no declaration.

use crate::base::source::{Diagnostic, Dialect, Name, Span, nearest};
use crate::front::builtins;
use crate::front::syntax::ast;
use crate::front::syntax::library::header_help;
use crate::front::syntax::operator::BinaryOperator;
use crate::front::typing::library::libc;
use crate::front::typing::state::{Context, Reported};

/// The keywords whose misspelling can still parse, as `retrun -1;` does.
const KEYWORDS: [&str; 4] = ["return", "break", "continue", "sizeof"];

/// How a name is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Callee,
    Other,
}

/// Complains once in each function, and not of a name whose declaration the parser has skipped.
pub fn report(cx: &mut Context, name: Name, role: Role, span: Span) -> Reported {
    if cx.ast.skipped_names.contains(&name)
        || cx.diagnostics.should_stop()
        || !cx.undeclared.insert(name)
    {
        return cx.echo();
    } else if is_built_in(cx.spelling(name)) {
        return refuse_built_in(cx, name, span);
    }
    let spelling = cx.spelling(name);
    let kind = if role == Role::Callee { "function " } else { "" };
    let error = Diagnostic::error(span, format!("{kind}`{spelling}` is not declared"));
    cx.report(match advice(cx, name) {
        Some(advice) => error.with_help(advice),
        None => error.with_suggestion(nearest_name(cx, spelling)),
    })
}

fn refuse_built_in(cx: &mut Context, name: Name, span: Span) -> Reported {
    let spelling = cx.spelling(name);
    let error = Diagnostic::error(span, format!("`{spelling}` is not supported"));
    cx.report(if cx.is_strict() {
        error
    } else if builtins::is_known(spelling) {
        Diagnostic::error(span, format!("the builtin `{spelling}` can only be called"))
    } else {
        error.with_help(format!("ask `#if __has_builtin({spelling})`, and do without it otherwise"))
    })
}

/// Whether a name is of the kind that gcc keeps for its built-in functions.
pub fn is_built_in(spelling: &str) -> bool {
    ["__builtin_", "__atomic_", "__sync_"].iter().any(|prefix| spelling.starts_with(prefix))
}

/// How to come by a declaration, if the name is spelt rightly.
fn advice(cx: &Context, name: Name) -> Option<String> {
    if cx.globals.defined_functions.contains(&name) {
        let remedy = if cx.is_strict() { "" } else { ", or declare it first" };
        Some(format!("it is defined further down: move it before its first use{remedy}"))
    } else if cx.is_strict() {
        (cx.spelling(name) == "getchar").then(|| Dialect::EXTENSION_HELP.into())
    } else {
        header_help(cx.spelling(name))
    }
}

fn nearest_name<'a>(cx: &Context<'a>, misspelt: &str) -> Option<&'a str> {
    let unmentioned = cx.ast.unmentioned_names.iter().copied();
    let visible = cx.bindings.names().chain(unmentioned).map(|name| cx.spelling(name));
    let predeclared = libc::predeclared_names(cx.dialect).iter().copied();
    nearest(misspelt, visible.chain(predeclared).chain(KEYWORDS))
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

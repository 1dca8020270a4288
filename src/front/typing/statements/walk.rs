//! The walk over statements.

use super::jumps::{leave, misplaced, return_};
use super::labels::{self, Labels};
use super::switch;
use crate::base::source::Span;
use crate::base::support::with_stack;
use crate::front::syntax::ast::{self, StatementKind as Written};
use crate::front::syntax::token::Keyword;
use crate::front::typing::operations::conversions::promote;
use crate::front::typing::operations::values::{
    check_condition, check_constant, check_integer, check_value,
};
use crate::front::typing::operations::{constant, guards, undeclared, variable_arrays};
use crate::front::typing::state::control::{Enclosure, OpenSwitch};
use crate::front::typing::state::{Checked, Context, Evaluation};
use crate::front::typing::tree::{ExpressionId, Label, StatementId, StatementKind};
use crate::front::typing::types::Type;
use crate::front::typing::warnings::{layout, parentheses, unused_values};
use crate::front::typing::{assembly, declarations};

/// Checks the items of a function's outermost block in the current scope, and adds their
/// statements to `list`.
pub fn function_body(
    cx: &mut Context,
    result: Type,
    is_damaged: bool,
    written: &[ast::StatementId],
    list: &mut Vec<StatementId>,
) -> Labels {
    (cx.body.control.result, cx.body.control.is_damaged) = (Some(result), is_damaged);
    variable_arrays::evaluate_lengths(cx, list);
    items(cx, written, list);
    list.extend(guards::close(cx, None));
    cx.body.control.result = None;
    labels::finish(cx)
}

/// Checks the items of a block in the current scope, and adds their statements to `list`.
pub fn items(cx: &mut Context, written: &[ast::StatementId], list: &mut Vec<StatementId>) {
    list.reserve_exact(written.len());
    layout::block(cx, written);
    let mut hidden_labels = Vec::new();
    for &item in written {
        match cx.ast.statements[item].kind {
            Written::Declaration(declaration) => {
                declarations::check(cx, declaration, list);
                variable_arrays::evaluate_lengths(cx, list);
            }
            Written::LocalLabels(ref names) => {
                hidden_labels.extend(names.iter().map(|&name| labels::declare_local(cx, name)))
            }
            Written::Function(ref nested) => with_stack(|| (cx.define_nested)(cx, nested)),
            Written::Empty => {}
            _ => list.push(statement(cx, item)),
        }
    }
    hidden_labels.into_iter().rev().for_each(|hidden| labels::reveal(cx, hidden));
}

/// A faulty statement comes out as an empty one.
fn statement(cx: &mut Context, id: ast::StatementId) -> StatementId {
    let ast::Statement { ref kind, span } = cx.ast.statements[id];
    let kind = match *kind {
        Written::Expression(value) => {
            undeclared::excuse_declared_pointers(cx, value);
            effect(cx, value).map(StatementKind::Evaluate)
        }
        Written::Return(value) => return_(cx, value, span),
        Written::Goto(label) => return labels::goto(cx, label, span),
        Written::ComputedGoto(target) => labels::computed_goto(cx, target),
        Written::Assembly(ref written) => {
            assembly::check(cx, written, span).map(StatementKind::Evaluate)
        }
        Written::Break => {
            let complaint = "`break` is not inside a loop or a `switch`";
            leave(cx, StatementKind::Break, cx.body.control.break_to, complaint, span)
        }
        Written::Continue => {
            let complaint = "`continue` is not inside a loop";
            leave(cx, StatementKind::Continue, cx.body.control.continue_to, complaint, span)
        }
        Written::Empty
        | Written::Declaration(_)
        | Written::LocalLabels(_)
        | Written::Function(_) => {
            let mut list = Vec::new();
            items(cx, &[id], &mut list);
            Ok(StatementKind::Block(list.into()))
        }
        Written::Labelled(written, body) => {
            let label = label(cx, written, span);
            let body = with_stack(|| statement(cx, body));
            label.map(|label| StatementKind::Labelled(label, body))
        }
        _ => return with_stack(|| scope(cx, |cx| compound(cx, kind, span), span)),
    };
    or_empty(cx, kind, span)
}

/// Checks an expression whose value is dropped, unless a statement expression yields it.
fn effect(cx: &mut Context, written: ast::ExpressionId) -> Checked<ExpressionId> {
    let value = check_value(cx, written)?;
    if cx.body.control.yielded != Some(written) {
        unused_values::dropped(cx, written, value);
    }
    Ok(value)
}

/// Checks the condition of an `if` or a loop.
fn test(cx: &mut Context, written: ast::ExpressionId) -> Checked<ExpressionId> {
    check_condition(cx, written).inspect(|_| parentheses::condition(cx, written))
}

fn or_empty(cx: &mut Context, kind: Checked<StatementKind>, span: Span) -> StatementId {
    cx.body.statement(kind.unwrap_or_else(|_| StatementKind::Block(Box::new([]))), span)
}

/// Checks a statement in a scope of its own, and follows it with what leaving that scope runs.
fn scope(
    cx: &mut Context,
    inside: impl FnOnce(&mut Context) -> Checked<StatementKind>,
    span: Span,
) -> StatementId {
    let outer = cx.body.control.enclosure;
    let kind = cx.in_block(span, inside);
    let statement = or_empty(cx, kind, span);
    close_guards(cx, outer, statement)
}

fn close_guards(cx: &mut Context, outer: Enclosure, statement: StatementId) -> StatementId {
    let mut list = guards::close(cx, outer);
    if list.is_empty() {
        return statement;
    }
    list.insert(0, statement);
    cx.body.block(list, cx.body.statements[statement].span)
}

/// The statements that are scopes.
fn compound(cx: &mut Context, kind: &Written, span: Span) -> Checked<StatementKind> {
    let mut list = Vec::new();
    match *kind {
        Written::Block(ref written) => items(cx, written, &mut list),
        Written::If { condition, then, otherwise } => {
            layout::branches(cx, condition, then, otherwise);
            let condition = test(cx, condition);
            let truth = condition.ok().and_then(|condition| constant::truth(cx, condition));
            let mut branch_taken_if = |holds: bool, written| {
                let how = if truth == Some(!holds) { Evaluation::Dead } else { Evaluation::Live };
                cx.evaluating(how, |cx| branch(cx, written))
            };
            let then = branch_taken_if(true, then);
            let otherwise = otherwise.map(|otherwise| branch_taken_if(false, otherwise));
            return Ok(StatementKind::If { condition: condition?, then, otherwise });
        }
        Written::While { condition, body } => return loop_(cx, Some(condition), None, body),
        Written::DoWhile { body, condition } => {
            let body = loop_body(cx, body);
            return Ok(StatementKind::DoWhile { body, condition: test(cx, condition)? });
        }
        Written::For { start, condition, step, body } => {
            check_for_start(cx, start);
            items(cx, &[start], &mut list);
            let loop_ = loop_(cx, condition, step, body)?;
            list.push(cx.body.statement(loop_, span));
        }
        Written::Switch { value, body } => return switch(cx, value, body),
        _ => unreachable!("simple statements are checked by the caller"),
    }
    Ok(StatementKind::Block(list.into()))
}

/// The body of an `if`, a loop or a `switch`, which is a scope even without braces.
fn branch(cx: &mut Context, id: ast::StatementId) -> StatementId {
    let outer = cx.body.control.enclosure;
    let body = cx.scoped(|cx| statement(cx, id));
    close_guards(cx, outer, body)
}

fn loop_body(cx: &mut Context, id: ast::StatementId) -> StatementId {
    let control = &mut cx.body.control;
    let outer = (
        control.break_to.replace(control.enclosure),
        control.continue_to.replace(control.enclosure),
    );
    let body = branch(cx, id);
    (cx.body.control.break_to, cx.body.control.continue_to) = outer;
    body
}

fn loop_(
    cx: &mut Context,
    condition: Option<ast::ExpressionId>,
    step: Option<ast::ExpressionId>,
    body: ast::StatementId,
) -> Checked<StatementKind> {
    let condition = condition.map(|condition| test(cx, condition)).transpose();
    let step = step.map(|step| effect(cx, step)).transpose();
    let body = loop_body(cx, body);
    Ok(StatementKind::While { condition: condition?, body, step: step? })
}

fn switch(
    cx: &mut Context,
    value: ast::ExpressionId,
    body: ast::StatementId,
) -> Checked<StatementKind> {
    let value = check_integer(cx, value, "the value of a `switch`").map(|value| promote(cx, value));
    let type_ = value.ok().map(|value| cx.body.type_of(value));
    let control = &mut cx.body.control;
    control.switches.push(OpenSwitch {
        type_,
        enclosure: control.enclosure,
        cases: Vec::new(),
        default: None,
    });
    let outer = control.break_to.replace(control.enclosure);
    let body = branch(cx, body);
    cx.body.control.break_to = outer;
    let open = cx.body.control.switches.pop().expect("it was pushed above");
    Ok(switch::close(cx, open, value?, body))
}

fn label(cx: &mut Context, label: ast::Label, span: Span) -> Checked<Label> {
    let outside = cx.body.control.switches.is_empty();
    match label {
        ast::Label::Named(identifier) => labels::define(cx, identifier),
        ast::Label::Default if outside => {
            Err(misplaced(cx, span, "`default` is not inside a `switch`"))
        }
        ast::Label::Default => switch::default(cx, span),
        _ if outside => Err(misplaced(cx, span, "`case` is not inside a `switch`")),
        ast::Label::Case(value) => {
            let value = check_constant(cx, value, "the value of a `case`")?;
            switch::case(cx, value, value, span)
        }
        ast::Label::CaseRange(first, last) => {
            let [first, last] =
                [first, last].map(|end| check_constant(cx, end, "the value of a `case`"));
            switch::case(cx, first?, last?, span)
        }
    }
}

/// A `for` may declare only automatic variables.
fn check_for_start(cx: &mut Context, start: ast::StatementId) {
    let ast::Statement { kind: Written::Declaration(declaration), span } = cx.ast.statements[start]
    else {
        return;
    };
    let ast::DeclarationKind::Names(specifiers, names) = &cx.ast.declarations[declaration].kind
    else {
        return;
    };
    let has = |keyword| cx.ast.specifiers[*specifiers].has(keyword);
    let is_function =
        |declared: &ast::Declared| cx.ast.declarators[declared.declarator].parameters().is_some();
    if [Keyword::Static, Keyword::Extern, Keyword::Typedef].into_iter().any(has)
        || names.is_empty()
        || names.iter().any(is_function)
    {
        cx.error(span, "the start of a `for` can declare only automatic variables");
    }
}

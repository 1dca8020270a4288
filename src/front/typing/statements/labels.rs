//! Named labels, the `goto`s that lead to them, and their addresses.

use crate::base::source::{Diagnostic, Name, Span, Warning, nearest};
use crate::front::syntax::ast::{self, Identifier};
use crate::front::typing::operations::casts::cast;
use crate::front::typing::operations::guards;
use crate::front::typing::operations::values::check_value;
use crate::front::typing::state::control::{Goto, LabelState};
use crate::front::typing::state::{Checked, Context, Evaluation};
use crate::front::typing::tree::{ExpressionId, Label, StatementId, StatementKind};
use crate::front::typing::types::Type;

/// What the typed tree needs to know of a function's labels.
pub struct Labels {
    pub count: usize,
    pub computed_targets: Vec<Label>,
}

/// What a name meant before `__label__` declared it anew.
pub struct Hidden(Name, Option<Label>);

fn named(cx: &mut Context, Identifier { name, span }: Identifier) -> Label {
    let control = &mut cx.body.control;
    let new =
        || control.labels.push(LabelState { written: Some((name, span)), ..LabelState::default() });
    *control.labels_by_name.entry(name).or_insert_with(new)
}

/// `__label__ name`: the name stands for a label of its own, until [`reveal`] is called.
pub fn declare_local(cx: &mut Context, identifier: Identifier) -> Hidden {
    let outer = cx.body.control.labels_by_name.remove(&identifier.name);
    named(cx, identifier);
    Hidden(identifier.name, outer)
}

pub fn reveal(cx: &mut Context, Hidden(name, outer): Hidden) {
    let labels = &mut cx.body.control.labels_by_name;
    labels.remove(&name);
    labels.extend(outer.map(|label| (name, label)));
}

pub fn define(cx: &mut Context, identifier: Identifier) -> Checked<Label> {
    let label = named(cx, identifier);
    let control = &mut cx.body.control;
    if let Some((previous, _)) = control.labels[label].definition {
        let what = format!("the label `{}`", cx.spelling(identifier.name));
        return Err(cx.redefinition(&what, identifier.span, previous));
    }
    // A label inside `sizeof` or `typeof` is dropped with the code around it.
    if cx.evaluation != Evaluation::Never {
        control.labels[label].definition = Some((identifier.span, control.enclosure));
    }
    Ok(label)
}

pub fn goto(cx: &mut Context, identifier: Identifier, span: Span) -> StatementId {
    let label = named(cx, identifier);
    let statement = cx.body.statement(StatementKind::Goto(label), span);
    let control = &mut cx.body.control;
    control.gotos.push(Goto { statement, label, from: control.enclosure });
    statement
}

/// `goto *target`. As in gcc, it runs no cleanup, since its way is not known.
pub fn computed_goto(cx: &mut Context, target: ast::ExpressionId) -> Checked<StatementKind> {
    let target = check_value(cx, target)?;
    let type_ = cx.body.type_of(target);
    if cx.types.pointee(type_).is_none() {
        let message = format!("`goto *` needs a pointer, not {}", cx.quote(type_));
        cx.violation(Warning::IntConversion, cx.body.span_of(target), message)?;
    }
    cast(cx, target, Type::VOID_POINTER, cx.body.span_of(target)).map(StatementKind::ComputedGoto)
}

/// `&&label`, which is the label's number among those whose addresses are taken.
pub fn address(cx: &mut Context, identifier: Identifier, span: Span) -> Checked<ExpressionId> {
    if cx.body.control.result.is_none() {
        return Err(cx.error(span, "a label's address can be taken only inside its function"));
    }
    let label = named(cx, identifier);
    let control = &mut cx.body.control;
    let number = *control.labels[label].address.get_or_insert_with(|| {
        control.computed_targets.push(label);
        control.computed_targets.len() as i64
    });
    Ok(cx.body.integer(number, Type::VOID_POINTER, span))
}

/// Completes each `goto`, now that all the labels are known.
pub fn finish(cx: &mut Context) -> Labels {
    let computed_targets = std::mem::take(&mut cx.body.control.computed_targets);
    let mut used = computed_targets.clone();
    for Goto { statement, label, from } in std::mem::take(&mut cx.body.control.gotos) {
        used.push(label);
        let span = cx.body.statements[statement].span;
        if let Some((_, to)) = cx.body.control.labels[label].definition
            && guards::check_jump(cx, from, to, "this `goto`", span).is_ok()
        {
            let exits = guards::exits(cx, from, to);
            cx.body.statements[statement].kind =
                guards::jump_after(cx, exits, StatementKind::Goto(label), span);
        }
    }
    used.retain(|&label| cx.body.control.labels[label].definition.is_none());
    used.sort_unstable();
    used.dedup();
    used.into_iter().for_each(|label| report_missing(cx, label));
    Labels { count: cx.body.control.labels.len(), computed_targets }
}

fn report_missing(cx: &mut Context, label: Label) {
    let control = &cx.body.control;
    if control.is_damaged || cx.diagnostics.should_stop() {
        return;
    }
    let (name, first_mention) = control.labels[label].written.expect("the label has a name");
    if control.outer_labels.contains(&name) {
        let error =
            Diagnostic::error(first_mention, "a jump out of a nested function is not supported");
        cx.report(error.with_help("return a status and test it, or use `longjmp`"));
        return;
    }
    let defined = control.labels.iter().filter_map(|state| state.definition.and(state.written));
    let near = nearest(cx.spelling(name), defined.map(|(name, _)| cx.spelling(name)));
    let message = format!("this function has no label `{}`", cx.spelling(name));
    cx.report(Diagnostic::error(first_mention, message).with_suggestion(near));
}

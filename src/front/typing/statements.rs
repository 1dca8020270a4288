//! The statements of one function, with its labels, loops and switches.

use rustc_hash::FxHashMap;

use super::declarations;
use super::operations::assignment::{Destination, coerce};
use super::operations::undeclared;
use super::operations::values::{
    check_condition, check_constant, check_integer, check_value, promote,
};
use super::state::{Checked, Context, Reported};
use super::tree::{ExpressionId, Label, StatementId, StatementKind, Switch};
use super::types::Type;
use crate::base::source::{Diagnostic, Name, Span, nearest};
use crate::base::support::with_stack;
use crate::front::syntax::ast::{self, Identifier, StatementKind as Written};
use crate::front::syntax::token::Keyword;

pub struct Statements {
    result: Type,
    /// Whether code was dropped that may have held a label, a loop or a switch.
    is_damaged: bool,
    label_count: usize,
    named_labels: FxHashMap<Name, NamedLabel>,
    loop_depth: usize,
    switches: Vec<OpenSwitch>,
}

struct NamedLabel {
    label: Label,
    first_mention: Span,
    definition: Option<Span>,
}

#[derive(Default)]
struct OpenSwitch {
    /// `None` after an error in the controlling expression.
    type_: Option<Type>,
    cases: Vec<(i64, Label)>,
    default: Option<Label>,
    /// Where each value has its case; `default` is under `None`.
    seen: FxHashMap<Option<i64>, Span>,
}

impl Statements {
    pub fn new(result: Type, is_damaged: bool) -> Statements {
        let (named_labels, switches) = Default::default();
        Statements { result, is_damaged, label_count: 0, named_labels, loop_depth: 0, switches }
    }

    /// Reports the labels that are missing, and returns how many labels there are.
    pub fn finish(self, cx: &mut Context) -> usize {
        let (defined, mut missing): (Vec<_>, Vec<_>) =
            self.named_labels.iter().partition(|(_, named)| named.definition.is_some());
        missing.sort_by_key(|(_, named)| named.label);
        for (&name, named) in missing {
            if self.is_damaged || cx.diagnostics.should_stop() {
                break;
            }
            let near =
                nearest(cx.spelling(name), defined.iter().map(|&(&name, _)| cx.spelling(name)));
            let message = format!("this function has no label `{}`", cx.spelling(name));
            cx.report(Diagnostic::error(named.first_mention, message).with_suggestion(near));
        }
        self.label_count
    }

    /// Checks the items of a block in the current scope, and adds their statements to `list`.
    pub fn items(
        &mut self,
        cx: &mut Context,
        items: &[ast::StatementId],
        list: &mut Vec<StatementId>,
    ) {
        list.reserve_exact(items.len());
        for &item in items {
            match cx.ast.statements[item].kind {
                Written::Declaration(declaration) => declarations::check(cx, declaration, list),
                Written::Empty => {}
                _ => list.push(self.statement(cx, item)),
            }
        }
    }

    /// A faulty statement comes out as an empty one.
    fn statement(&mut self, cx: &mut Context, id: ast::StatementId) -> StatementId {
        let ast::Statement { ref kind, span } = cx.ast.statements[id];
        let kind = match *kind {
            Written::Expression(value) => {
                undeclared::excuse_declared_pointers(cx, value);
                check_value(cx, value).map(StatementKind::Evaluate)
            }
            Written::Return(value) => self.return_(cx, value, span),
            Written::Goto(label) => Ok(StatementKind::Goto(self.named(label).label)),
            Written::Break if self.loop_depth + self.switches.len() > 0 => Ok(StatementKind::Break),
            Written::Continue if self.loop_depth > 0 => Ok(StatementKind::Continue),
            Written::Break => {
                Err(self.misplaced(cx, span, "`break` is not inside a loop or a `switch`"))
            }
            Written::Continue => Err(self.misplaced(cx, span, "`continue` is not inside a loop")),
            Written::Empty | Written::Declaration(_) => Ok(self.block(cx, &[id])),
            Written::Labelled(label, body) => {
                let label = self.label(cx, label, span);
                let body = with_stack(|| self.statement(cx, body));
                label.map(|label| StatementKind::Labelled(label, body))
            }
            _ => with_stack(|| cx.scoped(|cx| self.compound(cx, kind, span))),
        };
        cx.body.statement(kind.unwrap_or_else(|_| StatementKind::Block(Box::new([]))), span)
    }

    /// The statements that are scopes.
    fn compound(&mut self, cx: &mut Context, kind: &Written, span: Span) -> Checked<StatementKind> {
        Ok(match *kind {
            Written::Block(ref items) => self.block(cx, items),
            Written::If { condition, then, otherwise } => {
                let condition = check_condition(cx, condition);
                let then = self.branch(cx, then);
                let otherwise = otherwise.map(|otherwise| self.branch(cx, otherwise));
                StatementKind::If { condition: condition?, then, otherwise }
            }
            Written::While { condition, body } => self.loop_(cx, Some(condition), None, body)?,
            Written::DoWhile { body, condition } => {
                let body = self.loop_body(cx, body);
                StatementKind::DoWhile { body, condition: check_condition(cx, condition)? }
            }
            Written::For { start, condition, step, body } => {
                let mut list = Vec::new();
                check_for_start(cx, start);
                self.items(cx, &[start], &mut list);
                let loop_ = self.loop_(cx, condition, step, body)?;
                list.push(cx.body.statement(loop_, span));
                StatementKind::Block(list.into())
            }
            Written::Switch { value, body } => self.switch(cx, value, body)?,
            _ => unreachable!("simple statements are checked by the caller"),
        })
    }

    fn block(&mut self, cx: &mut Context, items: &[ast::StatementId]) -> StatementKind {
        let mut list = Vec::new();
        self.items(cx, items, &mut list);
        StatementKind::Block(list.into())
    }

    fn branch(&mut self, cx: &mut Context, id: ast::StatementId) -> StatementId {
        cx.scoped(|cx| self.statement(cx, id))
    }

    fn loop_body(&mut self, cx: &mut Context, id: ast::StatementId) -> StatementId {
        self.loop_depth += 1;
        let body = self.branch(cx, id);
        self.loop_depth -= 1;
        body
    }

    fn loop_(
        &mut self,
        cx: &mut Context,
        condition: Option<ast::ExpressionId>,
        step: Option<ast::ExpressionId>,
        body: ast::StatementId,
    ) -> Checked<StatementKind> {
        let condition = condition.map(|condition| check_condition(cx, condition)).transpose();
        let step = step.map(|step| check_value(cx, step)).transpose();
        let body = self.loop_body(cx, body);
        Ok(StatementKind::While { condition: condition?, body, step: step? })
    }

    fn switch(
        &mut self,
        cx: &mut Context,
        value: ast::ExpressionId,
        body: ast::StatementId,
    ) -> Checked<StatementKind> {
        let value =
            check_integer(cx, value, "the value of a `switch`").map(|value| promote(cx, value));
        let type_ = value.ok().map(|value| cx.body.type_of(value));
        self.switches.push(OpenSwitch { type_, ..OpenSwitch::default() });
        let body = self.branch(cx, body);
        let OpenSwitch { cases, default, .. } = self.switches.pop().expect("it was pushed above");
        Ok(StatementKind::Switch(Box::new(Switch { value: value?, cases, default, body })))
    }

    fn return_(
        &self,
        cx: &mut Context,
        value: Option<ast::ExpressionId>,
        span: Span,
    ) -> Checked<StatementKind> {
        let value = value.map(|value| check_value(cx, value)).transpose()?;
        let is_void = |value: ExpressionId| cx.body.type_of(value) == Type::VOID;
        Ok(match (self.result, value) {
            (Type::INVALID, _) => return Err(cx.echo()),
            (Type::VOID, None) => StatementKind::Return(None),
            (Type::VOID, Some(value)) if is_void(value) => {
                let steps = [StatementKind::Evaluate(value), StatementKind::Return(None)];
                StatementKind::Block(steps.map(|step| cx.body.statement(step, span)).into())
            }
            (result, Some(value)) => {
                StatementKind::Return(Some(coerce(cx, value, result, Destination::Result)?))
            }
            (result, None) => {
                return Err(cx.error(
                    span,
                    format!("`return` needs a value: this function returns {}", cx.quote(result)),
                ));
            }
        })
    }

    fn misplaced(&self, cx: &mut Context, span: Span, message: &str) -> Reported {
        if self.is_damaged { cx.echo() } else { cx.error(span, message) }
    }

    fn named(&mut self, Identifier { name, span }: Identifier) -> &mut NamedLabel {
        self.named_labels.entry(name).or_insert_with(|| {
            self.label_count += 1;
            NamedLabel {
                label: Label::new(self.label_count - 1),
                first_mention: span,
                definition: None,
            }
        })
    }

    fn label(&mut self, cx: &mut Context, label: ast::Label, span: Span) -> Checked<Label> {
        match label {
            ast::Label::Named(identifier) => {
                let named = self.named(identifier);
                let Some(previous) = named.definition.replace(identifier.span) else {
                    return Ok(named.label);
                };
                let what = format!("the label `{}`", cx.spelling(identifier.name));
                Err(cx.redefinition(&what, identifier.span, previous))
            }
            ast::Label::Case(value) => {
                let value = check_constant(cx, value, "the value of a `case`")?;
                self.case(cx, Some(value), span)
            }
            ast::Label::CaseRange(..) => todo!("typing"),
            ast::Label::Default => self.case(cx, None, span),
        }
    }

    /// A `case`, or without a value, `default`.
    fn case(&mut self, cx: &mut Context, written: Option<i128>, span: Span) -> Checked<Label> {
        let Some(switch) = self.switches.last_mut() else {
            let keyword = written.map_or(Keyword::Default, |_| Keyword::Case);
            return Err(self.misplaced(cx, span, &format!("`{keyword}` is not inside a `switch`")));
        };
        let type_ = switch.type_.ok_or(Reported)?;
        let value = written.map(|value| cx.types.wrap(value as i64, type_));
        if let Some(previous) = switch.seen.insert(value, span) {
            let what = written.map_or("a `default`".into(), |value| format!("a case for {value}"));
            let error = Diagnostic::error(span, format!("this `switch` already has {what}"));
            return Err(cx.report(error.with_note(previous, "the first is here")));
        }
        let label = Label::new(self.label_count);
        self.label_count += 1;
        match value {
            Some(value) => switch.cases.push((value, label)),
            None => switch.default = Some(label),
        }
        Ok(label)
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

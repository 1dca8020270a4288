//! Selects statements: lays them out in a list, with labels and jumps.

use super::nodes::{Label, Node, NodeKind, Statement};
use super::selector::{Exits, Selector};
use crate::base::ir::ValueType;
use crate::base::support::with_stack;
use crate::front::typing::tree::{self as typed, ExpressionId, StatementId, StatementKind};

impl Selector<'_> {
    pub fn statement(&mut self, statement: StatementId) {
        let statement = &self.function.statements[statement];
        let outer = self.nodes.position;
        self.nodes.position = statement.span.start;
        with_stack(|| self.statement_of(&statement.kind));
        self.nodes.position = outer;
    }

    fn statement_of(&mut self, kind: &StatementKind) {
        match *kind {
            StatementKind::Evaluate(expression) => self.evaluate(expression),
            StatementKind::Initialize(ref initializer) => {
                let steps = self.initialize(initializer);
                self.push(Statement::Evaluate(steps));
            }
            StatementKind::Block(ref statements) => {
                statements.iter().for_each(|&inner| self.statement(inner))
            }
            StatementKind::If { condition, then, otherwise } => {
                self.if_(condition, then, otherwise)
            }
            StatementKind::While { condition, body, step } => self.while_(condition, body, step),
            StatementKind::DoWhile { body, condition } => {
                let [top, again, after] = self.labels();
                self.push(Statement::Label(top));
                self.within(Exits { after: Some(after), again: Some(again) }, body);
                self.push(Statement::Label(again));
                self.branch(condition, top, after);
                self.push(Statement::Label(after));
            }
            StatementKind::Switch(ref switch) => self.switch(switch),
            StatementKind::Labelled(label, inner) => {
                self.push(Statement::Label(label));
                self.statement(inner);
            }
            StatementKind::Goto(label) => self.push(Statement::Goto(label)),
            StatementKind::ComputedGoto(target) => self.computed_goto(target),
            StatementKind::Unreachable => self.push(Statement::Unreachable),
            StatementKind::Break => {
                self.push(Statement::Goto(self.exits.after.expect("checked by typing")))
            }
            StatementKind::Continue => {
                self.push(Statement::Goto(self.exits.again.expect("checked by typing")))
            }
            StatementKind::Return(value) => self.return_(value),
        }
    }

    pub fn evaluate(&mut self, expression: ExpressionId) {
        let outer = self.nodes.position;
        self.nodes.position = self.function.expressions[expression].span.start;
        let node = self.effect(expression);
        self.push(Statement::Evaluate(node));
        self.nodes.position = outer;
    }

    fn branch(&mut self, condition: ExpressionId, then: Label, otherwise: Label) {
        let condition = self.condition(condition);
        self.push(Statement::Branch(condition, then, otherwise));
    }

    fn within(&mut self, exits: Exits, body: StatementId) {
        let outer = std::mem::replace(&mut self.exits, exits);
        self.statement(body);
        self.exits = outer;
    }

    fn if_(&mut self, condition: ExpressionId, then: StatementId, otherwise: Option<StatementId>) {
        let [yes, after] = self.labels();
        let otherwise = otherwise.map(|statement| (self.labels::<1>()[0], statement));
        self.branch(condition, yes, otherwise.map_or(after, |(no, _)| no));
        self.push(Statement::Label(yes));
        self.statement(then);
        if let Some((no, statement)) = otherwise {
            self.push(Statement::Goto(after));
            self.push(Statement::Label(no));
            self.statement(statement);
        }
        self.push(Statement::Label(after));
    }

    fn while_(
        &mut self,
        condition: Option<ExpressionId>,
        body: StatementId,
        step: Option<ExpressionId>,
    ) {
        let [top, inside, after] = self.labels();
        let again = if step.is_some() { self.labels::<1>()[0] } else { top };
        self.push(Statement::Label(top));
        if let Some(condition) = condition {
            self.branch(condition, inside, after);
            self.push(Statement::Label(inside));
        }
        self.within(Exits { after: Some(after), again: Some(again) }, body);
        if let Some(step) = step {
            self.push(Statement::Label(again));
            self.evaluate(step);
        }
        self.push(Statement::Goto(top));
        self.push(Statement::Label(after));
    }

    fn switch(&mut self, switch: &typed::Switch) {
        let [after] = self.labels();
        let value = self.value(switch.value);
        let width = self.nodes[value].type_.width();
        let cases = switch.cases.iter().map(|&(case, label)| (width.wrap(case), label)).collect();
        self.push(Statement::Switch { value, cases, default: switch.default.unwrap_or(after) });
        self.within(Exits { after: Some(after), ..self.exits }, switch.body);
        self.push(Statement::Label(after));
    }

    /// All computed `goto`s share one switch, so that the graph has no edge from each to each.
    fn computed_goto(&mut self, target: ExpressionId) {
        let (dispatch, variable) = self
            .dispatch
            .unwrap_or_else(|| (self.labels::<1>()[0], self.nodes.new_variable(ValueType::I64)));
        self.dispatch = Some((dispatch, variable));
        let target = self.value(target);
        let assignment = self.nodes.assign(variable, target);
        self.push(Statement::Evaluate(assignment));
        self.push(Statement::Goto(dispatch));
    }

    /// A statement as a part of an expression.
    pub fn enclosed(&mut self, statement: StatementId) -> Node {
        let outer = std::mem::take(&mut self.body);
        self.statement(statement);
        let inner = std::mem::replace(&mut self.body, outer);
        self.nodes.add(ValueType::I64, NodeKind::Statements(inner.into()))
    }
}

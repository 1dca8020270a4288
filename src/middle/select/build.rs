//! Selects a function: lays its statements out in a list, with labels and jumps.

use index_vec::IndexVec;

use super::arithmetic::Arithmetic;
use super::expressions::Selector;
use super::homes::{Home, find_homes};
use super::layout::Layout;
use super::nodes::{Label, Node, Nodes, Statement, Variable};
use super::tiles;
use super::tree::Function;
use crate::base::algebra::Terms;
use crate::base::ir::{Signature, Size, VariableInfo, Width};
use crate::base::settings::{Level, Settings};
use crate::base::source::Position;
use crate::base::support::with_stack;
use crate::front::typing::tree::{self as typed, ExpressionId, Local, StatementId, StatementKind};

pub fn select(
    program: &typed::Program,
    function: &typed::Function,
    settings: &Settings,
) -> Function {
    let layout = Layout { types: &program.types, strict_aliasing: settings.strict_aliasing };
    let (mut nodes, mut slots) =
        (Nodes::with_capacity(2 * function.expressions.len()), IndexVec::new());
    let homes = find_homes(function, layout, &mut nodes, &mut slots);
    let arithmetic = Arithmetic { layout, wraps: settings.wraps };
    let mut lister = Lister {
        selector: Selector { program, function, arithmetic, homes, nodes },
        // The optimizer sees more in plain arithmetic, and lays the same tiles when it is done.
        lays_tiles: settings.level == Level::O0,
        result: (!layout.is_void(function.result)).then(|| layout.width(function.result)),
        body: Vec::with_capacity(2 * function.statements.len()),
        label_count: function.label_count,
        exits: Exits::default(),
    };
    lister.move_to(function.span.start);
    let parameters: Vec<Variable> =
        function.parameters.iter().map(|&local| lister.receive(local)).collect();
    lister.statement(function.body);
    if !matches!(lister.body.last(), Some((Statement::Return(_), _))) {
        lister.move_to(function.closing_brace.start);
        lister.return_(None);
    }
    let Lister { selector: Selector { nodes, .. }, result, body, label_count, .. } = lister;
    let typed::Function { symbol, span, declared_inline, .. } = *function;
    let types: Vec<_> =
        parameters.iter().map(|&parameter| nodes.variables[parameter].type_).collect();
    let signature = Signature::of_values(&types, result.map(Into::into).as_slice());
    Function {
        symbol,
        position: span.start,
        declared_inline,
        parameters,
        signature,
        slots,
        nodes,
        label_count,
        body,
    }
}

struct Lister<'a> {
    selector: Selector<'a>,
    lays_tiles: bool,
    result: Option<Width>,
    body: Vec<(Statement, Position)>,
    label_count: usize,
    exits: Exits,
}

/// Where `break` and `continue` go.
#[derive(Clone, Copy, Default)]
struct Exits {
    after: Option<Label>,
    again: Option<Label>,
}

impl Lister<'_> {
    fn move_to(&mut self, position: Position) {
        self.selector.nodes.position = position;
    }

    fn labels<const COUNT: usize>(&mut self) -> [Label; COUNT] {
        self.label_count += COUNT;
        std::array::from_fn(|index| Label::new(self.label_count - COUNT + index))
    }

    fn push(&mut self, statement: Statement) {
        let position = self.selector.nodes.position;
        if self.lays_tiles {
            let roots = match statement {
                Statement::Evaluate(ref root)
                | Statement::Branch(ref root, ..)
                | Statement::Switch { value: ref root, .. } => std::slice::from_ref(root),
                Statement::Return(ref roots) => roots,
                Statement::Label(_) | Statement::Goto(_) | Statement::Unreachable => &[],
            };
            roots.iter().for_each(|&root| tiles::cover(&mut self.selector.nodes, root));
            self.move_to(position);
        }
        self.body.push((statement, position));
    }

    /// The variable that an argument arrives in.
    fn receive(&mut self, local: Local) -> Variable {
        let Selector { function, arithmetic, .. } = self.selector;
        let type_ = function.locals[local].type_;
        let nodes = &mut self.selector.nodes;
        let variable = match self.selector.homes[local] {
            Home::Variable(variable) if arithmetic.layout.size(type_) >= Size::Long => {
                return variable;
            }
            Home::Variable(variable) => variable,
            Home::Slot(_) => nodes
                .variables
                .push(VariableInfo { name: None, type_: arithmetic.layout.width(type_).into() }),
        };
        let argument = nodes.read(variable);
        let value = arithmetic.narrow(nodes, argument, type_);
        let assignment = self.selector.set_local(local, 0, type_, value);
        self.push(Statement::Evaluate(assignment));
        variable
    }

    fn statement(&mut self, statement: StatementId) {
        let statement = &self.selector.function.statements[statement];
        let outer = self.selector.nodes.position;
        self.move_to(statement.span.start);
        with_stack(|| self.statement_of(&statement.kind));
        self.move_to(outer);
    }

    fn statement_of(&mut self, kind: &StatementKind) {
        match *kind {
            StatementKind::Evaluate(expression) => self.evaluate(expression),
            StatementKind::Initialize(ref initializer) => {
                let steps = self.selector.initialize(initializer);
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
            StatementKind::ComputedGoto(_) | StatementKind::Unreachable => todo!(),
            StatementKind::Break => {
                self.push(Statement::Goto(self.exits.after.expect("checked by typing")))
            }
            StatementKind::Continue => {
                self.push(Statement::Goto(self.exits.again.expect("checked by typing")))
            }
            StatementKind::Return(value) => self.return_(value),
        }
    }

    fn evaluate(&mut self, expression: ExpressionId) {
        let outer = self.selector.nodes.position;
        self.move_to(self.selector.function.expressions[expression].span.start);
        let node = self.selector.effect(expression);
        self.push(Statement::Evaluate(node));
        self.move_to(outer);
    }

    fn branch(&mut self, condition: ExpressionId, then: Label, otherwise: Label) {
        let condition = self.selector.value(condition);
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
        let value = self.selector.value(switch.value);
        let width = self.selector.nodes[value].type_.width();
        let cases = switch.cases.iter().map(|&(case, label)| (width.wrap(case), label)).collect();
        self.push(Statement::Switch { value, cases, default: switch.default.unwrap_or(after) });
        self.within(Exits { after: Some(after), ..self.exits }, switch.body);
        self.push(Statement::Label(after));
    }

    fn return_(&mut self, value: Option<ExpressionId>) {
        let value: Option<Node> = match (self.result, value) {
            (Some(_), Some(value)) => Some(self.selector.returned(value)),
            (Some(width), None) => Some(self.selector.nodes.number(width, 0)),
            (None, value) => {
                value.into_iter().for_each(|value| self.evaluate(value));
                None
            }
        };
        self.push(Statement::Return(value.into_iter().collect()));
    }
}

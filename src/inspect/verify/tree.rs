//! Checks the selection tree: types agree, and each label that is jumped to stands once.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::flaw::{Flaw, Verdict, require};
use super::types::{Operands, check_address, check_cases};
use crate::base::ir::{Load, Operation, Store, ValueType};
use crate::base::listing::Context;
use crate::middle::select::{Function, Label, Node, NodeKind, Statement};

pub fn check(function: &Function, context: Context) -> Verdict {
    require!(
        matches!(function.body.last(), Some((Statement::Return(_) | Statement::Unreachable, _))),
        "the body does not end with a return"
    );
    let mut placings = index_vec![0; function.label_count];
    for (statement, _) in function.body.iter().chain(function.nodes.inner_statements()) {
        if let Statement::Label(label) = *statement {
            placings[label] += 1;
        }
    }
    let mut checker = Checker { function, placings, pending: Vec::new() };
    let mut seen = FxHashSet::default();
    for (statement, position) in &function.body {
        checker.statement(statement).map_err(|flaw| flaw.coming_from(*position, context))?;
        while let Some((node, purpose)) = checker.pending.pop() {
            if seen.insert((node, purpose)) {
                let position = function.nodes[node].position;
                checker.node(node, purpose).map_err(|flaw| flaw.coming_from(position, context))?;
            }
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Purpose {
    Value,
    /// The type of the node means nothing.
    Effect,
}

struct Checker<'a> {
    function: &'a Function,
    /// How often each label stands in the body.
    placings: IndexVec<Label, u32>,
    pending: Vec<(Node, Purpose)>,
}

impl Operands<Node> for Checker<'_> {
    fn expect(&mut self, node: Node, wanted: ValueType) -> Verdict {
        let given = self.function.nodes[node].type_;
        require!(
            given == wanted,
            "an operand is {}, but {} is wanted",
            given.name(),
            wanted.name()
        );
        self.pending.push((node, Purpose::Value));
        Ok(())
    }
}

impl Checker<'_> {
    fn integer(&mut self, node: Node) -> Verdict {
        self.expect(node, self.function.nodes[node].type_.width().into())
    }

    fn effect(&mut self, node: Node) -> Verdict {
        self.pending.push((node, Purpose::Effect));
        Ok(())
    }

    fn target(&self, label: Label) -> Verdict {
        let count = self.placings[label];
        require!(count == 1, "label L{} stands {count} times", label.index());
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Verdict {
        match *statement {
            Statement::Evaluate(node) => self.effect(node),
            Statement::Label(label) | Statement::Goto(label) => self.target(label),
            Statement::Branch(condition, then, otherwise) => {
                self.target(then).and(self.target(otherwise))?;
                self.integer(condition)
            }
            Statement::Switch { value, ref cases, default } => {
                self.target(default)?;
                cases.iter().try_for_each(|&(_, label)| self.target(label))?;
                let mut cases: Vec<_> = cases.iter().map(|&(case, _)| case).collect();
                cases.sort_unstable();
                check_cases(self.function.nodes[value].type_.width(), cases.into_iter())?;
                self.integer(value)
            }
            Statement::Return(ref values) => {
                self.list("results", values, self.function.signature.results.iter().copied())
            }
            Statement::Unreachable => Ok(()),
        }
    }

    fn node(&mut self, node: Node, purpose: Purpose) -> Verdict {
        let Function { nodes, slots, .. } = self.function;
        let (kind, type_) = (&nodes[node].kind, nodes[node].type_);
        if let NodeKind::Compute(Operation::Address(address))
        | NodeKind::Load(Load { address, .. })
        | NodeKind::Store(Store { address, .. }) = kind
        {
            check_address(address, slots.len())?;
        }
        if let NodeKind::Variable(variable) | NodeKind::Assign(variable, _) = *kind {
            let own = nodes.variables[variable].type_;
            require!(own == type_, "a variable of {} is taken as {}", own.name(), type_.name());
        }
        let result = |checker: &mut Self, part| match purpose {
            Purpose::Value => checker.expect(part, type_),
            Purpose::Effect => checker.effect(part),
        };
        match *kind {
            NodeKind::Compute(operation) => self.operation(operation, type_),
            NodeKind::Variable(_) => Ok(()),
            NodeKind::Load(ref load) => self.load(load, type_),
            NodeKind::Store(ref store) => self.store(store).and(result(self, store.value)),
            NodeKind::Assign(_, value) | NodeKind::Expect(value, _) => self.expect(value, type_),
            NodeKind::Call(ref call) => {
                self.call(call, (purpose == Purpose::Value).then_some(type_).as_slice())
            }
            NodeKind::Receive(ref variables, call) => {
                let NodeKind::Call(call) = &nodes[call].kind else {
                    return Err(Flaw::new("results are received from what is no call".into()));
                };
                let types: Vec<_> =
                    variables.iter().map(|&variable| nodes.variables[variable].type_).collect();
                self.call(call, &types)
            }
            NodeKind::Statements(ref statements) => {
                statements.iter().try_for_each(|(statement, _)| self.statement(statement))
            }
            NodeKind::And(first, second) | NodeKind::Or(first, second) => {
                self.integer(first).and(self.integer(second))
            }
            NodeKind::Conditional(condition, then, otherwise) => {
                self.integer(condition).and(result(self, then)).and(result(self, otherwise))
            }
            NodeKind::Sequence(first, second) => self.effect(first).and(result(self, second)),
        }
    }
}

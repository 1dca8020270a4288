//! Checks the selection tree: widths agree, and each label that is jumped to stands once.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use super::flaw::{Verdict, check_each, require};
use super::widths::{Operands, check_address, check_cases};
use crate::algebra::Operation;
use crate::listing::Context;
use crate::select::{Function, Kind, Label, Load, Node, Statement, Store};
use crate::x86::Width;

pub fn check(function: &Function, context: Context) -> Verdict {
    require!(
        matches!(function.body.last(), Some((Statement::Return(_), _))),
        "the body does not end with a return"
    );
    let mut placings = index_vec![0; function.label_count];
    for (statement, _) in &function.body {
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
    /// The width of the node means nothing.
    Effect,
}

struct Checker<'a> {
    function: &'a Function,
    /// How often each label stands in the body.
    placings: IndexVec<Label, u32>,
    pending: Vec<(Node, Purpose)>,
}

impl Operands<Node> for Checker<'_> {
    fn expect(&mut self, node: Node, width: Width) -> Verdict {
        let (given, wanted) = (self.function.nodes[node].width.bits(), width.bits());
        require!(given == wanted, "an operand has {given} bits, but {wanted} are wanted");
        self.pending.push((node, Purpose::Value));
        Ok(())
    }
}

impl Checker<'_> {
    fn any_width(&mut self, node: Node) -> Verdict {
        self.expect(node, self.function.nodes[node].width)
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
                self.any_width(condition)
            }
            Statement::Switch { value, ref cases, default } => {
                self.target(default)?;
                cases.iter().try_for_each(|&(_, label)| self.target(label))?;
                let mut cases: Vec<_> = cases.iter().map(|&(case, _)| case).collect();
                cases.sort_unstable();
                check_cases(self.function.nodes[value].width, cases.into_iter())?;
                self.any_width(value)
            }
            Statement::Return(value) => match (value, self.function.result) {
                (Some(value), Some(width)) => self.expect(value, width),
                (Some(value), None) => self.effect(value),
                (None, result) => {
                    require!(result.is_none(), "the function's result is not returned");
                    Ok(())
                }
            },
        }
    }

    fn node(&mut self, node: Node, purpose: Purpose) -> Verdict {
        let Function { nodes, slots, .. } = self.function;
        let (kind, width) = (&nodes[node].kind, nodes[node].width);
        if let Kind::Compute(Operation::Address(address))
        | Kind::Load(Load { address, .. })
        | Kind::Store(Store { address, .. }) = kind
        {
            check_address(address, slots.len())?;
        }
        if let Kind::Variable(variable) | Kind::Assign(variable, _) = *kind {
            let (own, taken) = (nodes.variables[variable].width.bits(), width.bits());
            require!(own == taken, "a variable of {own} bits is taken to have {taken}");
        }
        let result = |checker: &mut Self, part| match purpose {
            Purpose::Value => checker.expect(part, width),
            Purpose::Effect => checker.effect(part),
        };
        match *kind {
            Kind::Compute(operation) => self.operation(operation, width),
            Kind::Variable(_) => Ok(()),
            Kind::Load(ref load) => self.load(load, width),
            Kind::Store(ref store) => self.store(store).and(result(self, store.value)),
            Kind::Assign(_, value) => self.expect(value, width),
            Kind::Call(ref call) => {
                self.callee(call)?;
                check_each(|visit| call.for_each(visit), |operand| self.any_width(operand))
            }
            Kind::And(first, second) | Kind::Or(first, second) => {
                self.any_width(first).and(self.any_width(second))
            }
            Kind::Conditional(condition, then, otherwise) => {
                self.any_width(condition).and(result(self, then)).and(result(self, otherwise))
            }
            Kind::Sequence(first, second) => self.effect(first).and(result(self, second)),
        }
    }
}

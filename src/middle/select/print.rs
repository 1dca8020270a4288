//! Prints the selection tree.

use super::nodes::{Node, NodeKind, Nodes, Statement};
use super::tree::Function;
use crate::base::ir::{FloatOperation, Operation};
use crate::base::listing::{Context, Listing, comma_separated};
use crate::base::notation::Notation;
use crate::base::support::{put, with_stack};

pub fn print(function: &Function, context: Context) -> Listing {
    let printer = Printer {
        nodes: &function.nodes,
        notation: Notation::new(context, &function.slots),
        variables: context
            .spell("#", function.nodes.variables.iter().map(|variable| variable.name)),
    };
    let mut listing = Listing::default();
    let parameters = comma_separated(
        function.parameters.iter().map(|variable| &printer.variables[variable.index()]),
    );
    listing.heading(format!("function {}({parameters})", context.label(function.symbol)));
    printer.notation.declare_slots(&mut listing, function.slots.iter_enumerated());
    for (statement, position) in &function.body {
        match statement {
            Statement::Label(_) => listing.heading(printer.statement(statement)),
            _ => listing.instruction(&printer.statement(statement), *position),
        }
    }
    listing
}

struct Printer<'a> {
    nodes: &'a Nodes,
    notation: Notation<'a>,
    variables: Vec<String>,
}

impl Printer<'_> {
    fn statement(&self, statement: &Statement) -> String {
        let tree = |node| {
            let mut text = String::new();
            self.tree(&mut text, node);
            text
        };
        match *statement {
            Statement::Evaluate(node) => tree(node),
            Statement::Label(label) => format!("L{}:", label.index()),
            Statement::Goto(label) => format!("goto L{}", label.index()),
            Statement::Branch(condition, then, otherwise) => {
                format!("if {} goto L{} else L{}", tree(condition), then.index(), otherwise.index())
            }
            Statement::Switch { value, ref cases, default } => {
                let cases = comma_separated(
                    cases.iter().map(|(case, label)| format!("{case}: L{}", label.index())),
                );
                format!("switch {} [{cases}] else L{}", tree(value), default.index())
            }
            Statement::Return(ref values) if values.is_empty() => "return".to_owned(),
            Statement::Return(ref values) => {
                format!("return {}", comma_separated(values.iter().copied().map(tree)))
            }
            Statement::Unreachable => "unreachable".to_owned(),
        }
    }

    /// A subtree, in parentheses unless it is plain where it ends.
    fn operand(&self, text: &mut String, node: Node) {
        let is_closed = matches!(
            self.nodes[node].kind,
            NodeKind::Variable(_)
                | NodeKind::Load(_)
                | NodeKind::Call(_)
                | NodeKind::Compute(
                    Operation::Constant(_)
                        | Operation::Address(_)
                        | Operation::Float(_, FloatOperation::Constant(_))
                )
                | NodeKind::Statements(_)
        );
        put!(*text, if is_closed { "" } else { "(" });
        with_stack(|| self.tree(text, node));
        put!(*text, if is_closed { "" } else { ")" });
    }

    fn tree(&self, text: &mut String, node: Node) {
        let operand = &|text: &mut String, node| self.operand(text, node);
        let mut infix = |parts: &[(&str, Node)]| {
            for &(sign, part) in parts {
                put!(*text, sign);
                self.operand(text, part);
            }
        };
        match self.nodes[node].kind {
            NodeKind::And(left, right) => infix(&[("", left), (" && ", right)]),
            NodeKind::Expect(value, holds) => {
                infix(&[(if holds { "likely " } else { "unlikely " }, value)])
            }
            NodeKind::Or(left, right) => infix(&[("", left), (" || ", right)]),
            NodeKind::Conditional(condition, then, otherwise) => {
                infix(&[("", condition), (" ? ", then), (" : ", otherwise)])
            }
            NodeKind::Sequence(first, second) => {
                with_stack(|| self.tree(text, first));
                put!(*text, "; ");
                with_stack(|| self.tree(text, second));
            }
            NodeKind::Compute(operation) => {
                self.notation.operation(text, self.nodes[node].type_.width(), operation, operand)
            }
            NodeKind::Variable(variable) => put!(*text, &*self.variables[variable.index()]),
            NodeKind::Load(ref load) => self.notation.load(text, load, operand),
            NodeKind::Store(ref store) => self.notation.store(text, store, operand),
            NodeKind::Call(ref call) => self.notation.call(text, call, operand),
            NodeKind::Receive(ref variables, call) => {
                let names = variables.iter().map(|variable| &self.variables[variable.index()]);
                put!(*text, &*comma_separated(names), " ← ");
                self.tree(text, call);
            }
            NodeKind::Statements(ref statements) => {
                put!(*text, "{");
                for (statement, _) in statements {
                    let end = if matches!(statement, Statement::Label(_)) { "" } else { ";" };
                    put!(*text, " ", &*with_stack(|| self.statement(statement)), end);
                }
                put!(*text, " }");
            }
            NodeKind::Assign(variable, value) => {
                put!(*text, &*self.variables[variable.index()], " ← ");
                let is_sequence = matches!(self.nodes[value].kind, NodeKind::Sequence(..));
                if is_sequence {
                    self.operand(text, value)
                } else {
                    with_stack(|| self.tree(text, value))
                }
            }
        }
    }
}

//! Prints the selection tree.

use super::nodes::{Kind, Node, Nodes};
use super::notation::Notation;
use super::tree::{Function, Statement};
use crate::algebra::Operation;
use crate::listing::{Context, Listing, comma_separated};
use crate::support::{put, with_stack};

pub fn print(function: &Function, context: Context) -> Listing {
    let printer = Printer {
        nodes: &function.nodes,
        notation: Notation::new(context, &function.slots),
        variables: context
            .spell("#", function.nodes.variables.iter().map(|variable| variable.name)),
    };
    let mut listing = Listing::default();
    let parameters =
        comma_separated(function.parameters.iter().map(|it| &printer.variables[it.index()]));
    listing.heading(format!("function {}({parameters})", context.label(function.symbol)));
    printer.notation.declare_slots(&mut listing, function.slots.iter_enumerated());
    for (statement, position) in &function.body {
        match statement {
            Statement::Label(label) => listing.heading(format!("L{}:", label.index())),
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
            Statement::Label(label) | Statement::Goto(label) => format!("goto L{}", label.index()),
            Statement::Branch(condition, then, otherwise) => {
                format!("if {} goto L{} else L{}", tree(condition), then.index(), otherwise.index())
            }
            Statement::Switch { value, ref cases, default } => {
                let cases = comma_separated(
                    cases.iter().map(|(case, label)| format!("{case}: L{}", label.index())),
                );
                format!("switch {} [{cases}] else L{}", tree(value), default.index())
            }
            Statement::Return(Some(value)) => format!("return {}", tree(value)),
            Statement::Return(None) => "return".to_owned(),
        }
    }

    /// A subtree, in parentheses unless it is plain where it ends.
    fn operand(&self, text: &mut String, node: Node) {
        let is_closed = matches!(
            self.nodes[node].kind,
            Kind::Variable(_)
                | Kind::Load(_)
                | Kind::Call(_)
                | Kind::Compute(Operation::Constant(_) | Operation::Address(_))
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
            Kind::And(left, right) => infix(&[("", left), (" && ", right)]),
            Kind::Or(left, right) => infix(&[("", left), (" || ", right)]),
            Kind::Conditional(condition, then, otherwise) => {
                infix(&[("", condition), (" ? ", then), (" : ", otherwise)])
            }
            Kind::Sequence(first, second) => {
                with_stack(|| self.tree(text, first));
                put!(*text, "; ");
                with_stack(|| self.tree(text, second));
            }
            Kind::Compute(operation) => {
                self.notation.operation(text, self.nodes[node].width, operation, operand)
            }
            Kind::Variable(variable) => put!(*text, &*self.variables[variable.index()]),
            Kind::Load(ref load) => self.notation.load(text, load, operand),
            Kind::Store(ref store) => self.notation.store(text, store, operand),
            Kind::Call(ref call) => self.notation.call(text, call, operand),
            Kind::Assign(variable, value) => {
                put!(*text, &*self.variables[variable.index()], " ← ");
                let is_sequence = matches!(self.nodes[value].kind, Kind::Sequence(..));
                if is_sequence {
                    self.operand(text, value)
                } else {
                    with_stack(|| self.tree(text, value))
                }
            }
        }
    }
}

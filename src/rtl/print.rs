//! Prints RTL, with the parameters of blocks as the φ functions of the textbooks.

use super::function::Function;
use super::instruction::{Instruction, Kind, Operand, Terminator};
use crate::graph::{Block, ENTRY};
use crate::listing::{Context, Listing, comma_separated};
use crate::select::Notation;
use crate::support::put;

pub fn print(function: &Function, context: Context) -> Listing {
    let printer = Printer {
        function,
        notation: Notation::new(context, &function.slots),
        pseudos: context.spell("#", function.pseudos.iter().map(|pseudo| pseudo.name)),
    };
    let incoming = function.incoming_edges();
    let mut listing = Listing::default();
    let parameters =
        comma_separated(function.parameters().iter().map(|&it| printer.operand(it.into())));
    listing.heading(format!("function {}({parameters})", context.label(function.symbol)));
    printer.notation.declare_slots(&mut listing, &function.slots);
    for (block, body) in function.blocks.iter_enumerated() {
        listing.heading(format!("{}:", label(block)));
        for (index, &parameter) in body.parameters.iter().enumerate().filter(|_| block != ENTRY) {
            let choice = |&edge: &(Block, usize)| {
                format!(
                    "{}: {}",
                    label(edge.0),
                    printer.operand(function.edge(edge).arguments[index])
                )
            };
            let choices = comma_separated(incoming[block].iter().map(choice));
            let position = body.instructions.first().map_or(body.position, |first| first.position);
            listing.instruction(
                &format!("{} ← φ({choices})", printer.operand(parameter.into())),
                position,
            );
        }
        for instruction in &body.instructions {
            listing.instruction(&printer.instruction(instruction), instruction.position);
        }
        listing.instruction(&printer.terminator(&body.terminator), body.position);
    }
    listing
}

fn label(block: Block) -> String {
    format!("L{}", block.index())
}

struct Printer<'a> {
    function: &'a Function,
    notation: Notation<'a>,
    pseudos: Vec<String>,
}

impl Printer<'_> {
    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Pseudo(pseudo) => self.pseudos[pseudo.index()].clone(),
            Operand::Immediate(value) => value.to_string(),
        }
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        let operand = &|text: &mut String, operand| put!(*text, &*self.operand(operand));
        let mut text = instruction
            .result()
            .map_or(String::new(), |result| format!("{} ← ", self.operand(result.into())));
        match &instruction.kind {
            Kind::Compute { result, operation } => {
                self.notation.operation(
                    &mut text,
                    self.function.width(*result),
                    *operation,
                    operand,
                );
            }
            Kind::Load { load, .. } => self.notation.load(&mut text, load, operand),
            Kind::Store(store) => self.notation.store(&mut text, store, operand),
            Kind::Call { call, .. } => self.notation.call(&mut text, call, operand),
        }
        text
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        let target = |edge: usize| label(terminator.edges()[edge].target);
        match terminator {
            Terminator::Jump(_) => format!("goto {}", target(0)),
            Terminator::Branch(test, _) => {
                let mut text = String::new();
                self.notation
                    .test(&mut text, *test, &|text, operand| put!(*text, &*self.operand(operand)));
                format!("if {text} goto {} else {}", target(0), target(1))
            }
            Terminator::Switch(switch) => {
                let cases = comma_separated(
                    switch.cases.iter().map(|&(case, edge)| format!("{case}: {}", target(edge))),
                );
                format!("switch {} [{cases}] else {}", self.operand(switch.value), target(0))
            }
            Terminator::Return(Some(value)) => format!("return {}", self.operand(*value)),
            Terminator::Return(None) => "return".to_owned(),
            Terminator::Unreachable => "unreachable".to_owned(),
        }
    }
}

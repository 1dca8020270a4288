//! Prints RTL, with the parameters of blocks as the φ functions of the textbooks.

use index_vec::IndexVec;

use super::function::Function;
use super::instruction::{Instruction, InstructionKind, Operand, Pseudo, Terminator};
use crate::base::graph::{Block, ENTRY};
use crate::base::listing::{Context, Listing, comma_separated};
use crate::base::notation::{Notation, parameter_prefix};
use crate::base::support::{Lists, put};

/// The order of the blocks in print, and what they and the pseudo-registers are called.
pub struct Naming {
    pub order: Vec<Block>,
    pub labels: IndexVec<Block, u32>,
    pub pseudos: IndexVec<Pseudo, String>,
}

impl Naming {
    /// Goes by the function's own numbers.
    pub fn new(function: &Function, context: Context) -> Naming {
        Naming {
            order: function.blocks.indices().collect(),
            labels: function.blocks.indices().map(Block::raw).collect(),
            pseudos: context.spell("#", function.pseudos.iter().map(|pseudo| pseudo.name)).into(),
        }
    }

    fn label(&self, block: Block) -> String {
        format!("L{}", self.labels[block])
    }
}

pub fn print(function: &Function, context: Context) -> Listing {
    print_with(function, &Naming::new(function, context), context)
}

pub fn print_with(function: &Function, naming: &Naming, context: Context) -> Listing {
    let printer = Printer { function, notation: Notation::new(context, &function.slots), naming };
    let blocks = naming.order.iter().map(|&block| (block, &function.blocks[block]));
    let edges = blocks.clone().flat_map(|(from, block)| {
        block.terminator.edges().iter().map(move |edge| (edge.target, (from, &edge.arguments[..])))
    });
    let incoming = Lists::group(function.blocks.len(), edges);
    let mut listing = Listing::default();
    let parameters = function.parameters().iter().zip(&function.signature.parameters);
    let parameters = comma_separated(
        parameters
            .map(|(&pseudo, &parameter)| parameter_prefix(parameter) + &naming.pseudos[pseudo]),
    );
    listing.heading(format!("function {}({parameters})", context.label(function.symbol)));
    printer.notation.declare_slots(&mut listing, function.used_slots());
    for (block, body) in blocks {
        listing.heading(format!("{}:", naming.label(block)));
        for (index, &parameter) in body.parameters.iter().enumerate().filter(|_| block != ENTRY) {
            let choice = |&(from, arguments): &(Block, &[Operand])| {
                format!("{}: {}", naming.label(from), printer.operand(arguments[index]))
            };
            let choices = comma_separated(incoming[block].iter().map(choice));
            listing.instruction(
                &format!("{} ← φ({choices})", printer.operand(parameter.into())),
                body.start(),
            );
        }
        for instruction in &body.instructions {
            listing.instruction(&printer.instruction(instruction), instruction.position);
        }
        listing.instruction(&printer.terminator(&body.terminator), body.position);
    }
    listing
}

struct Printer<'a> {
    function: &'a Function,
    notation: Notation<'a>,
    naming: &'a Naming,
}

impl Printer<'_> {
    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Pseudo(pseudo) => self.naming.pseudos[pseudo].clone(),
            Operand::Immediate(value) => value.to_string(),
        }
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        let operand = &|text: &mut String, operand| put!(*text, &*self.operand(operand));
        let mut text = comma_separated(
            instruction.results().iter().map(|&result| &self.naming.pseudos[result]),
        );
        put!(text, if text.is_empty() { "" } else { " ← " });
        match &instruction.kind {
            InstructionKind::Compute { result, operation } => {
                self.notation.operation(
                    &mut text,
                    self.function.width(*result),
                    *operation,
                    operand,
                );
            }
            InstructionKind::Load { load, .. } => self.notation.load(&mut text, load, operand),
            InstructionKind::Store(store) => self.notation.store(&mut text, store, operand),
            InstructionKind::Call { call, .. } => self.notation.call(&mut text, call, operand),
        }
        text
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        let target = |index: usize| {
            let edge = &terminator.edges()[index];
            self.naming.label(edge.target) + if edge.is_unlikely { " unlikely" } else { "" }
        };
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
            Terminator::Return(values) if values.is_empty() => "return".to_owned(),
            Terminator::Return(values) => format!(
                "return {}",
                comma_separated(values.iter().map(|&value| self.operand(value)))
            ),
            Terminator::Unreachable => "unreachable".to_owned(),
        }
    }
}

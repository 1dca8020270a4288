//! Prints RTL, with the parameters of blocks as the φ functions of the textbooks.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::attributes::{attributes, linkage_prefix};
use super::function::Function;
use super::instruction::{Edge, Instruction, InstructionKind, Operand, Pseudo, Terminator};
use crate::base::graph::{Block, ENTRY};
use crate::base::ir::Base;
use crate::base::listing::{Context, Listing, comma_separated, primed};
use crate::base::notation::{Notation, parameter_prefix, type_suffix};
use crate::base::support::{Lists, put};
use crate::base::vocabulary::tells_type;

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
    let printer = Printer { function, notation: notation(function, context), naming };
    let blocks = naming.order.iter().map(|&block| (block, &function.blocks[block]));
    let edges = blocks.clone().flat_map(|(from, block)| {
        edges_as_written(&block.terminator)
            .map(move |edge| (edge.target, (from, &edge.arguments[..])))
    });
    let incoming = Lists::group(function.blocks.len(), edges);
    let mut listing = Listing::default();
    listing.heading(printer.heading());
    printer.notation.declare_slots(&mut listing, function.used_slots());
    for (block, body) in blocks {
        listing.heading(format!("{}:", naming.label(block)));
        for (index, &parameter) in body.parameters.iter().enumerate().filter(|_| block != ENTRY) {
            let choices = printer.choices(&incoming[block], index);
            listing
                .instruction(&format!("{} ← φ({choices})", printer.typed(parameter)), body.start());
        }
        for instruction in &body.instructions {
            listing.instruction(&printer.instruction(instruction), instruction.position);
        }
        listing.instruction(&printer.terminator(&body.terminator), body.position);
    }
    listing
}

/// `&x` means a slot before it means a symbol, so a slot gives up the name of a symbol in use.
fn notation<'a>(function: &Function, context: Context<'a>) -> Notation<'a> {
    let label = |instruction: &Instruction| match instruction.address()?.base {
        Base::Symbol(symbol) => Some(context.label(symbol)),
        Base::Value(_) | Base::Slot(_) => None,
    };
    let labels: FxHashSet<&str> = function.instructions().filter_map(label).collect();
    let mut notation = Notation::new(context, &function.slots);
    let mut taken: FxHashSet<String> = notation.slots.iter().cloned().collect();
    for name in notation.slots.iter_mut().filter(|name| labels.contains(name.as_str())) {
        *name = primed(name.clone(), |name| taken.contains(name));
        taken.insert(name.clone());
    }
    notation
}

/// One for each label in the terminator's text, from left to right.
fn edges_as_written(terminator: &Terminator) -> impl Iterator<Item = &Edge> + Clone {
    let edges = terminator.edges();
    let (cases, others) = match terminator {
        Terminator::Switch(switch) => (&switch.cases[..], &edges[..1]),
        _ => (&[][..], edges),
    };
    cases.iter().map(|&(_, edge)| &edges[edge]).chain(others)
}

/// Whether the instruction's own text tells the type of its result.
fn shows_type(kind: &InstructionKind) -> bool {
    match kind {
        InstructionKind::Compute { operation, .. } => tells_type(operation),
        InstructionKind::Load { .. } | InstructionKind::Store(_) => true,
        InstructionKind::Call { call, .. } => call.intrinsic().is_some(),
    }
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

    fn typed(&self, pseudo: Pseudo) -> String {
        self.operand(pseudo.into()) + &type_suffix(self.function.type_of(pseudo))
    }

    fn heading(&self) -> String {
        let (function, context) = (self.function, self.notation.context);
        let Function { symbol, signature, declared_inline, .. } = function;
        let parameters = (function.parameters().iter().zip(&signature.parameters))
            .map(|(&pseudo, &parameter)| parameter_prefix(parameter) + &self.typed(pseudo))
            .chain(signature.variadic.then(|| "...".to_owned()));
        let mut text = linkage_prefix(context.symbols[*symbol].linkage).to_owned();
        put!(text, "function ", context.label(*symbol), "(", &*comma_separated(parameters), ")");
        if !signature.results.is_empty() {
            put!(
                text,
                " → ",
                &*comma_separated(signature.results.iter().map(|type_| type_.name()))
            );
        }
        text + &attributes(*symbol, *declared_inline, context)
    }

    /// What a φ function chooses from. A block that leads here in several ways is listed for each
    /// of them, unless they all bring the same value.
    fn choices(&self, incoming: &[(Block, &[Operand])], index: usize) -> String {
        let mut choices = Vec::new();
        for ways in incoming.chunk_by(|first, second| first.0 == second.0) {
            let agree = ways.iter().all(|way| way.1[index] == ways[0].1[index]);
            for &(from, arguments) in if agree { &ways[..1] } else { ways } {
                choices.push(format!(
                    "{}: {}",
                    self.naming.label(from),
                    self.operand(arguments[index])
                ));
            }
        }
        comma_separated(choices)
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        let operand = &|text: &mut String, operand| put!(*text, &*self.operand(operand));
        let result = |&result: &Pseudo| match shows_type(&instruction.kind) {
            true => self.operand(result.into()),
            false => self.typed(result),
        };
        let mut text = comma_separated(instruction.results().iter().map(result));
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

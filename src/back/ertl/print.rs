//! Prints ERTL, and the blocks of LTL.

use super::expand::{Expansion, Literal, expand};
use super::function::{Code, Function, Temporary, Terminator};
use super::instruction::Operation;
use super::names::Names;
use crate::back::x86::instruction::{Instruction, Sink, Suffix};
use crate::back::x86::syntax::{
    Spelling, padding, write_base, write_destination, write_instruction,
};
use crate::back::x86::{Label, Reference, Register, RegisterClass, RegisterSet, abi};
use crate::base::ir::{Intrinsic, Size, Slot, Symbol};
use crate::base::listing::{Context, Listing};
use crate::base::notation::{float_literal, intrinsic_text};
use crate::base::support::put;

pub fn print(function: &Function, context: Context) -> Listing {
    let mut listing = Listing::default();
    listing.heading(format!("function {}", context.label(function.symbol)));
    print_code(&mut listing, &function.blocks, &Names::new(function, context), abi::CALLEE_SAVED);
    listing
}

/// Prints one line for each label, instruction and terminator. `saved` is what `enter` saves.
pub fn print_code<R: Copy + Into<Temporary>>(
    listing: &mut Listing,
    code: &Code<R>,
    names: &Names,
    saved: RegisterSet,
) {
    let new_line = || Line { text: String::new(), names, saved, literal: String::new() };
    let holder = |register: R, _| Holder::Temporary(register.into());
    for (block, body) in code.iter_enumerated() {
        listing.heading(format!("L{}:", block.index()));
        for instruction in &body.instructions {
            listing.instruction(
                &new_line().operation(instruction.operation.map(holder)),
                instruction.position,
            );
        }
        listing.instruction(&new_line().terminator(body.terminator.map(holder)), body.position);
    }
}

/// What a dump shows where the machine has a register.
#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Temporary(Temporary),
    /// Only as the base of an address.
    Slot(Slot),
}

impl From<Register> for Holder {
    fn from(register: Register) -> Holder {
        Holder::Temporary(register.into())
    }
}

struct Line<'a> {
    text: String,
    names: &'a Names<'a>,
    saved: RegisterSet,
    /// The constant that the operation reads, which is shown in place of its label.
    literal: String,
}

impl Line<'_> {
    fn operation(mut self, operation: Operation<Holder>) -> String {
        expand(&mut self, &operation);
        if matches!(operation, Operation::Call { .. } | Operation::Intrinsic(_)) {
            put!(self.text, "(", &*list(operation.fixed_reads()), ")");
        }
        self.text
    }

    fn terminator(self, terminator: Terminator<Holder>) -> String {
        let mut text = String::new();
        match terminator {
            Terminator::Jump(target) => put!(text, "goto    L", target.raw()),
            Terminator::Branch { condition, targets: [then, otherwise], .. } => {
                let suffix = Suffix::Condition(condition).spelling();
                put!(text, "j", suffix, padding(1 + suffix.len()));
                put!(text, "L", then.raw(), " else L", otherwise.raw());
            }
            Terminator::Table { index, targets, .. } => {
                put!(text, "goto    [");
                for (number, target) in targets.iter().enumerate() {
                    put!(text, if number == 0 { "L" } else { " L" }, target.raw());
                }
                put!(text, "] at ");
                self.register(&mut text, index, Size::Quad);
            }
            Terminator::Return { results } => put!(text, "return  ", &*list(results)),
            Terminator::TailCall { callee, arguments } => {
                put!(text, "tail    ");
                write_destination(&mut text, &self.destination(callee), &self);
                put!(text, "(", &*list(arguments - abi::CALLEE_SAVED), ")");
            }
            Terminator::Unreachable => put!(text, "unreachable"),
        }
        text
    }

    fn with_saved(&mut self, name: &str, verb: &str) {
        put!(self.text, name);
        if !self.saved.is_empty() {
            put!(self.text, "   ", verb, " ", &*list(self.saved));
        }
    }
}

fn list(registers: RegisterSet) -> String {
    registers.iter().map(|register| register.name(Size::Quad)).collect::<Vec<_>>().join(" ")
}

impl Sink<Holder> for Line<'_> {
    fn push(&mut self, instruction: Instruction<Holder>) {
        let mut text = std::mem::take(&mut self.text);
        if !text.is_empty() {
            put!(text, "; ");
        }
        write_instruction(&mut text, &instruction, self);
        self.text = text;
    }
}

impl Expansion<Holder> for Line<'_> {
    fn class(&self, holder: Holder) -> RegisterClass {
        match holder {
            Holder::Temporary(temporary) => self.names.class(temporary),
            Holder::Slot(_) => RegisterClass::General,
        }
    }

    fn slot(&self, slot: Slot) -> (Holder, i32) {
        (Holder::Slot(slot), 0)
    }

    fn literal(&mut self, literal: Literal) -> Label {
        self.literal = match literal {
            Literal::Number(precision, bits) => format!("[{}]", float_literal(precision, bits)),
            Literal::Vector(bits) => format!("[{:#x}]", u128::from(bits)),
        };
        Label::Literal(0)
    }

    fn function(&self, symbol: Symbol) -> Reference {
        Label::Symbol(symbol).into()
    }

    fn enter(&mut self) {
        self.with_saved("enter", "saving");
    }

    fn leave(&mut self) {
        self.with_saved("leave", "restoring");
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic) {
        put!(self.text, &*intrinsic_text(intrinsic, self.names.context));
    }
}

impl Spelling<Holder> for Line<'_> {
    fn register(&self, text: &mut String, holder: Holder, size: Size) {
        match holder {
            Holder::Temporary(temporary) => put!(*text, self.names.sized(temporary, size)),
            Holder::Slot(slot) => put!(*text, self.names.slot_name(slot)),
        }
    }

    fn base(&self, text: &mut String, base: Holder, offset: i32) {
        match base {
            Holder::Slot(slot) => self.names.write_slot(text, slot, offset),
            Holder::Temporary(_) => {
                write_base(text, offset, |text| self.register(text, base, Size::Quad))
            }
        }
    }

    fn label(&self, text: &mut String, label: Label) {
        match label {
            Label::Symbol(symbol) => put!(*text, self.names.context.label(symbol)),
            Label::Table(block) => put!(*text, "table", block.raw()),
            Label::Literal(_) => put!(*text, &*self.literal),
            Label::ThreadLocalLookup => put!(*text, Label::THREAD_LOCAL_LOOKUP),
            _ => unreachable!("only the output has such a label"),
        }
    }
}

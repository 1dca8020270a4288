//! Prints ERTL, and the blocks of LTL.

use super::function::{Code, FrameSlot, Function, Temporary, Terminator};
use super::instruction::Operation;
use super::syntax::{Spelling, padding, write_callee, write_offset, write_operation};
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::graph::Block;
use crate::base::ir::{Size, Slot, Symbol};
use crate::base::listing::{Context, Listing};
use crate::base::support::put;

pub fn print(function: &Function, context: Context) -> Listing {
    let mut listing = Listing::default();
    listing.heading(format!("function {}", context.label(function.symbol)));
    print_code(&mut listing, &function.blocks, &Names::new(function, context), abi::CALLEE_SAVED);
    listing
}

/// Prints one line for each label, instruction and terminator. `saved` is what `enter` saves.
pub fn print_code<R: Copy>(
    listing: &mut Listing,
    code: &Code<R>,
    spelling: &impl Spelling<R>,
    saved: RegisterSet,
) {
    for (block, body) in code.iter_enumerated() {
        listing.heading(format!("L{}:", block.index()));
        for instruction in &body.instructions {
            let mut text = String::new();
            write_operation(&mut text, &instruction.operation, spelling);
            match instruction.operation {
                Operation::Call { arguments, .. } => put!(text, "(", &*list(arguments), ")"),
                Operation::Enter if !saved.is_empty() => put!(text, "   saving ", &*list(saved)),
                Operation::Leave if !saved.is_empty() => put!(text, "   restoring ", &*list(saved)),
                _ => {}
            }
            listing.instruction(&text, instruction.position);
        }
        listing.instruction(&terminator(&body.terminator, spelling), body.position);
    }
}

fn list(registers: RegisterSet) -> String {
    registers.iter().map(|register| register.name(Size::Quad)).collect::<Vec<_>>().join(" ")
}

fn terminator<R: Copy>(terminator: &Terminator<R>, spelling: &impl Spelling<R>) -> String {
    let mut text = String::new();
    match *terminator {
        Terminator::Jump(target) => put!(text, "goto    L", target.raw()),
        Terminator::Branch { condition, targets: [then, otherwise], .. } => {
            put!(text, "j", condition.suffix(), padding(1 + condition.suffix().len()));
            put!(text, "L", then.raw(), " else L", otherwise.raw());
        }
        Terminator::Table { index, ref targets, .. } => {
            put!(text, "goto    [");
            for (number, target) in targets.iter().enumerate() {
                put!(text, if number == 0 { "L" } else { " L" }, target.raw());
            }
            put!(text, "] at ");
            spelling.register(&mut text, index, Size::Quad);
        }
        Terminator::Return { results } => put!(text, "return  ", &*list(results)),
        Terminator::TailCall { callee, arguments, .. } => {
            put!(text, "tail    ");
            write_callee(&mut text, callee, spelling);
            put!(text, "(", &*list(arguments - abi::CALLEE_SAVED), ")");
        }
        Terminator::Unreachable => put!(text, "unreachable"),
    }
    text
}

/// The names of a function's temporaries and slots.
pub struct Names<'a> {
    context: Context<'a>,
    pseudos: Vec<String>,
    slots: Vec<String>,
}

impl<'a> Names<'a> {
    pub fn new(function: &Function, context: Context<'a>) -> Names<'a> {
        let pseudos =
            context.spell("#", function.temporaries.iter().skip(Register::COUNT).map(|it| it.name));
        let own_names = function.slots.iter().map(|slot| match slot {
            FrameSlot::Object(object) => object.name,
            _ => None,
        });
        let slots = context.spell("slot", own_names).into_iter().zip(&function.slots).map(
            |(name, slot)| match slot {
                FrameSlot::Incoming(index) => format!("incoming{index}"),
                FrameSlot::Outgoing(index) => format!("outgoing{index}"),
                FrameSlot::IncomingBlock { offset, .. } => {
                    format!("incoming{}", offset / abi::WORD)
                }
                FrameSlot::OutgoingBlock { offset, .. } => {
                    format!("outgoing{}", offset / abi::WORD)
                }
                FrameSlot::Object(_) | FrameSlot::Spill => name,
            },
        );
        Names { context, pseudos, slots: slots.collect() }
    }

    pub fn temporary(&self, temporary: Temporary) -> &str {
        match temporary.machine() {
            Some(register) => register.name(Size::Quad),
            None => &self.pseudos[temporary.index() - Register::COUNT],
        }
    }

    pub fn slot_name(&self, slot: Slot) -> &str {
        &self.slots[slot.index()]
    }
}

impl Spelling<Temporary> for Names<'_> {
    const SEPARATOR: &'static str = "; ";

    fn register(&self, text: &mut String, temporary: Temporary, size: Size) {
        put!(
            *text,
            temporary.machine().map_or(self.temporary(temporary), |register| register.name(size))
        );
    }

    fn slot(&self, text: &mut String, slot: Slot, offset: i32) {
        put!(*text, self.slot_name(slot));
        write_offset(text, offset.into());
        put!(*text, "(frame");
    }

    fn symbol(&self, text: &mut String, symbol: Symbol) {
        put!(*text, self.context.label(symbol));
    }

    fn table(&self, text: &mut String, block: Block) {
        put!(*text, "table", block.raw());
    }
}

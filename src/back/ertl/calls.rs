//! The caller's side of the System V convention: how arguments are passed and results taken.

use super::builder::Builder;
use super::entry::within;
use super::function::{FrameSlot, Temporary, Terminator};
use super::instruction::Operation;
use super::intrinsics::with_aligned_stack;
use super::operand::{Callee, Place, Source};
use crate::back::x86::Register::{self, Rcx, Rdi, Rsi};
use crate::back::x86::RegisterSet;
use crate::back::x86::abi::{self, WORD};
use crate::base::ir::{self, Address, Call, Parameter, Size, Slot, Width};
use crate::base::machine::convention::{ArgumentSpace, EXTENDED_SIZE, Location};
use crate::middle::rtl::{Operand, Pseudo};

/// Holds no argument, and is still there once the frame is gone.
const CALLEE_POINTER: Register = Register::R11;
/// A larger struct is copied by `rep movsq`, which is short but slow to start.
const MOST_BYTES_MOVED: u32 = 128;

/// The slot of each word of the outgoing area, which all the calls of a function share.
#[derive(Default)]
pub struct Outgoing(Vec<Option<Slot>>);

impl Outgoing {
    fn word(&mut self, builder: &mut Builder, index: u32) -> Slot {
        self.0.resize(self.0.len().max(index as usize + 1), None);
        *self.0[index as usize]
            .get_or_insert_with(|| builder.function.slots.push(FrameSlot::Outgoing(index)))
    }
}

pub fn call(
    builder: &mut Builder,
    outgoing: &mut Outgoing,
    call: &Call<Operand>,
    results: &[Pseudo],
) {
    let alignment = |parameter: &Parameter| match *parameter {
        Parameter::Block { alignment, .. } => alignment,
        _ => WORD,
    };
    let alignment = call.signature.parameters.iter().map(alignment).max().unwrap_or(WORD);
    with_aligned_stack(builder, alignment, |builder| {
        let (callee, arguments) =
            pass_arguments(builder, call, |builder, index| outgoing.word(builder, index));
        let returned = || abi::locate_results(&call.signature).map(|(_, register)| register);
        builder.push(Operation::Call { callee, arguments, results: returned().collect() });
        builder.receive(returned(), results);
    });
    if let Some(&Parameter::ExtendedResults(count)) = call.signature.parameters.first() {
        let place = Address::at(builder.register(Width::W64, call.arguments[0]));
        for offset in (0..i32::from(count)).map(|index| index * EXTENDED_SIZE as i32) {
            builder.push(Operation::PopExtended(Address { offset, ..place }));
        }
    }
}

/// A tail call's arguments take the place of this function's own.
pub fn fits_tail_call(call: &Call<Operand>, incoming: &[Slot]) -> bool {
    ArgumentSpace::of(&call.signature).stack as usize <= incoming.len() * WORD as usize
}

pub fn tail_call(builder: &mut Builder, call: &Call<Operand>, incoming: &[Slot]) {
    let (callee, arguments) = pass_arguments(builder, call, |_, index| incoming[index as usize]);
    builder.push(Operation::Leave);
    builder.end(Terminator::TailCall { callee, arguments: arguments | abi::CALLEE_SAVED });
}

/// Fills the stack first, while every register is still free to help. `word` gives the slot for
/// each word there.
fn pass_arguments(
    builder: &mut Builder,
    call: &Call<Operand>,
    mut word: impl FnMut(&mut Builder, u32) -> Slot,
) -> (Callee<Temporary>, RegisterSet) {
    let arguments = || call.arguments.iter().zip(abi::locate_arguments(&call.signature));
    for (&argument, (parameter, location)) in arguments() {
        let Location::Stack(offset) = location else { continue };
        if let Parameter::Block { size, .. } = parameter {
            pass_block(builder, argument, offset, size);
        } else {
            let size = width_of(builder, argument).size();
            let to = Place::Memory(within(word(builder, offset / WORD), 0));
            let from = builder.beside_memory(size, argument);
            builder.push(Operation::Move { size, from, to });
        }
    }
    let callee = match call.callee {
        ir::Callee::Direct(symbol) => Callee::Direct(symbol),
        ir::Callee::Indirect(pointer) => {
            builder.move_to(Width::W64, pointer, CALLEE_POINTER);
            Callee::Indirect(CALLEE_POINTER.into())
        }
        ir::Callee::Intrinsic(_) => unreachable!("an intrinsic is expanded, not called"),
    };
    let mut registers = RegisterSet::EMPTY;
    for (&argument, (_, location)) in arguments() {
        if let Some(register) = abi::argument_register(location) {
            builder.move_to(width_of(builder, argument), argument, register);
            registers |= register;
        }
    }
    if call.signature.variadic {
        let count = ArgumentSpace::of(&call.signature).floats;
        builder.constant(Width::W32, count.into(), abi::VECTOR_COUNT.into());
        registers |= abi::VECTOR_COUNT;
    }
    (callee, registers)
}

/// A constant fills its whole word, so it also suits a callee that takes a wider type.
fn width_of(builder: &Builder, argument: Operand) -> Width {
    argument.pseudo().map_or(Width::W64, |pseudo| builder.function.width(pseudo.into()))
}

fn pass_block(builder: &mut Builder, original: Operand, offset: u32, size: u32) {
    let slot = builder.function.slots.push(FrameSlot::OutgoingBlock { offset, size });
    if size > MOST_BYTES_MOVED {
        builder.move_to(Width::W64, original, Rsi);
        builder.push(Operation::Lea {
            width: Width::W64,
            address: within(slot, 0),
            to: Rdi.into(),
        });
        builder.constant(Width::W64, (size / WORD).into(), Rcx.into());
        return builder.push(Operation::CopyWords);
    }
    let original = Address::at(builder.register(Width::W64, original));
    for offset in (0..size).step_by(WORD as usize) {
        let word = Place::Register(builder.function.new_temporary(Width::W64));
        let from = Source::memory(Address { offset: offset as i32, ..original });
        builder.push(Operation::Move { size: Size::Quad, from, to: word });
        let to = Place::Memory(within(slot, offset));
        builder.push(Operation::Move { size: Size::Quad, from: Source::Place(word), to });
    }
}

//! The System V convention: how arguments arrive, how calls are made and how results go back.

use super::builder::Builder;
use super::function::{FrameSlot, Temporary, Terminator};
use super::instruction::Operation;
use super::operand::{Callee, Place, Source};
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::ir::{self, Address, Base, Call, Slot, Width};
use crate::middle::rtl::{self, Operand, Pseudo};

/// Holds no argument, and is still there once the frame is gone.
const CALLEE_POINTER: Register = Register::R11;

pub struct Convention {
    incoming: Vec<Slot>,
    outgoing: Vec<Slot>,
}

impl Convention {
    /// Begins the function: makes the frame and takes the arguments.
    pub fn enter(builder: &mut Builder, parameters: &[Pseudo]) -> Convention {
        let stacked = parameters.len().saturating_sub(abi::ARGUMENTS.len()) as u32;
        let incoming: Vec<_> = (0..stacked)
            .map(|index| builder.function.slots.push(FrameSlot::Incoming(index)))
            .collect();
        let registers =
            abi::ARGUMENTS.into_iter().map(|register| Source::register(register.into()));
        let sources =
            registers.chain(incoming.iter().map(|&slot| Source::memory(Base::Slot(slot).into())));
        builder.push(Operation::Enter);
        for (&parameter, from) in parameters.iter().zip(sources) {
            if builder.folds.uses(parameter) > 0 {
                let size = builder.function.width(parameter.into()).size();
                builder.push(Operation::Move { size, from, to: Place::Register(parameter.into()) });
            }
        }
        Convention { incoming, outgoing: Vec::new() }
    }

    pub fn call(&mut self, builder: &mut Builder, call: &Call<Operand>, result: Option<Pseudo>) {
        for index in self.outgoing.len()..stacked_count(call) {
            self.outgoing.push(builder.function.slots.push(FrameSlot::Outgoing(index as u32)));
        }
        let (callee, arguments) = pass_arguments(builder, call, &self.outgoing);
        builder.push(Operation::Call { callee, arguments, results: abi::RESULT.into() });
        if let Some(result) = result.filter(|&result| builder.folds.uses(result) > 0) {
            builder.copy(builder.function.width(result.into()), abi::RESULT, result);
        }
    }

    /// A tail call's arguments take the place of this function's own.
    pub fn fits_tail_call(&self, call: &Call<Operand>) -> bool {
        stacked_count(call) <= self.incoming.len()
    }

    pub fn tail_call(&self, builder: &mut Builder, call: &Call<Operand>) {
        let (callee, arguments) = pass_arguments(builder, call, &self.incoming);
        builder.push(Operation::Leave);
        builder.end(Terminator::TailCall { callee, arguments: arguments | abi::CALLEE_SAVED });
    }
}

pub fn return_(builder: &mut Builder, function: &rtl::Function, value: Option<Operand>) {
    let mut results = abi::CALLEE_SAVED;
    if let Some((value, width)) =
        value.zip(function.signature.sole_result().map(|type_| type_.width()))
    {
        builder.move_to(width, value, abi::RESULT);
        results |= abi::RESULT;
    }
    builder.push(Operation::Leave);
    builder.end(Terminator::Return { results });
}

fn stacked_count(call: &Call<Operand>) -> usize {
    call.arguments.len().saturating_sub(abi::ARGUMENTS.len())
}

/// Fills the stack first, while every register is still free to help.
fn pass_arguments(
    builder: &mut Builder,
    call: &Call<Operand>,
    stack: &[Slot],
) -> (Callee<Temporary>, RegisterSet) {
    let width = |builder: &Builder, argument: Operand| {
        argument.pseudo().map_or(Width::W64, |it| builder.function.width(it.into()))
    };
    for (&argument, &slot) in call.arguments.iter().skip(abi::ARGUMENTS.len()).zip(stack) {
        let size = width(builder, argument).size();
        let from = builder.beside_memory(size, argument);
        builder.push(Operation::Move {
            size,
            from,
            to: Place::Memory(Address::from(Base::Slot(slot))),
        });
    }
    let callee = match call.callee {
        ir::Callee::Direct(symbol) => Callee::Direct(symbol),
        ir::Callee::Indirect(pointer) => {
            builder.move_to(Width::W64, pointer, CALLEE_POINTER);
            Callee::Indirect(CALLEE_POINTER.into())
        }
        ir::Callee::Intrinsic(_) => todo!(),
    };
    let mut registers = RegisterSet::EMPTY;
    for (&argument, register) in call.arguments.iter().zip(abi::ARGUMENTS) {
        builder.move_to(width(builder, argument), argument, register);
        registers |= register;
    }
    if call.signature.variadic {
        builder.constant(Width::W32, 0, abi::VECTOR_COUNT.into());
        registers |= abi::VECTOR_COUNT;
    }
    (callee, registers)
}

//! The callee's side of the System V convention: how arguments arrive, and how results go back.

use super::builder::Builder;
use super::function::{FrameSlot, Temporary, Terminator};
use super::instruction::Operation;
use super::operand::{Place, Source};
use crate::back::x86::RegisterSet;
use crate::back::x86::abi::{self, WORD};
use crate::base::ir::{Address, Base, Intrinsic, Parameter, Signature, Size, Slot, Width};
use crate::base::machine::convention::{ArgumentSpace, EXTENDED_SIZE, Location, va_list};
use crate::middle::rtl::{self, Operand, Pseudo};

pub struct Entry<'a> {
    signature: &'a Signature,
    /// The slots of the values that came on the stack, in order.
    pub incoming: Vec<Slot>,
    /// Where extended-precision results wait until the function returns, and how many there are.
    extended_results: Option<(Slot, u8)>,
    /// Where the unnamed arguments that came in registers are kept, if the function reads them.
    save_area: Option<Slot>,
}

impl<'a> Entry<'a> {
    /// Begins the function: makes the frame and takes the arguments.
    pub fn new(builder: &mut Builder, source: &'a rtl::Function) -> Entry<'a> {
        let signature = &source.signature;
        builder.push(Operation::Enter);
        let reads_unnamed = signature.variadic
            && source.calls().any(|call| call.intrinsic() == Some(Intrinsic::StartVariadic));
        let save_area = reads_unnamed.then(|| save_unnamed(builder, signature));
        let mut entry =
            Entry { signature, incoming: Vec::new(), extended_results: None, save_area };
        let parameters = || source.parameters().iter().zip(abi::locate_arguments(signature));
        // The registers come first, since emptying them frees them to help with the rest.
        for (&pseudo, (parameter, location)) in parameters() {
            if let Some(register) = abi::argument_register(location)
                && builder.folds.uses(pseudo) > 0
            {
                builder.copy(parameter.type_().width(), register, pseudo);
            }
        }
        for (&pseudo, (parameter, location)) in parameters() {
            entry.take_from_memory(builder, pseudo, parameter, location);
        }
        entry
    }

    fn take_from_memory(
        &mut self,
        builder: &mut Builder,
        pseudo: Pseudo,
        parameter: Parameter,
        location: Location,
    ) {
        let to = Temporary::from(pseudo);
        let address_of = |slot| Operation::Lea { width: Width::W64, address: within(slot, 0), to };
        let operation = match (parameter, location) {
            (Parameter::Value(type_), Location::Stack(offset)) => {
                let slot = builder.function.slots.push(FrameSlot::Incoming(offset / WORD));
                self.incoming.push(slot);
                let from = Source::memory(within(slot, 0));
                Operation::Move { size: type_.size(), from, to: Place::Register(to) }
            }
            (Parameter::Block { size, .. }, Location::Stack(offset)) => {
                address_of(builder.function.slots.push(FrameSlot::IncomingBlock { offset, size }))
            }
            (Parameter::ExtendedResults(count), _) => {
                let slot = builder.new_object(u32::from(count) * EXTENDED_SIZE);
                self.extended_results = Some((slot, count));
                address_of(slot)
            }
            _ => return,
        };
        if builder.folds.uses(pseudo) > 0 {
            builder.push(operation);
        }
    }

    /// Fills in the `va_list` that `list` points to.
    pub fn start_variadic(&self, builder: &mut Builder, list: Operand) {
        let list = builder.register(Width::W64, list);
        let field =
            |offset: u32| Place::Memory(Address { offset: offset as i32, ..Address::at(list) });
        let ArgumentSpace { integers, floats, stack } = ArgumentSpace::of(self.signature);
        let next_integer = u32::from(integers) * WORD;
        let next_float = va_list::INTEGERS_END + u32::from(floats) * va_list::FLOAT_STRIDE;
        for (offset, next) in
            [(va_list::INTEGER_OFFSET, next_integer), (va_list::FLOAT_OFFSET, next_float)]
        {
            let from = Source::Immediate(next as i32);
            builder.push(Operation::Move { size: Size::Long, from, to: field(offset) });
        }
        let stacked =
            builder.function.slots.push(FrameSlot::IncomingBlock { offset: stack, size: 0 });
        let saved = self.save_area.expect("only a variadic function starts a list");
        for (offset, slot) in [(va_list::OVERFLOW_AREA, stacked), (va_list::SAVE_AREA, saved)] {
            let pointer = builder.function.new_temporary(Width::W64);
            builder.push(Operation::Lea {
                width: Width::W64,
                address: within(slot, 0),
                to: pointer,
            });
            let from = Source::register(pointer);
            builder.push(Operation::Move { size: Size::Quad, from, to: field(offset) });
        }
    }

    pub fn return_(&self, builder: &mut Builder, values: &[Operand]) {
        if let Some((slot, count)) = self.extended_results {
            for index in (0..u32::from(count)).rev() {
                builder.push(Operation::PushExtended(within(slot, index * EXTENDED_SIZE)));
            }
        }
        let mut results = abi::CALLEE_SAVED;
        for (&value, (type_, register)) in values.iter().zip(abi::locate_results(self.signature)) {
            builder.move_to(type_.width(), value, register);
            results |= register;
        }
        builder.push(Operation::Leave);
        builder.end(Terminator::Return { results });
    }
}

pub fn within(slot: Slot, offset: u32) -> Address<Temporary> {
    Address { offset: offset as i32, ..Base::Slot(slot).into() }
}

/// Saves the argument registers that no parameter has taken.
fn save_unnamed(builder: &mut Builder, signature: &Signature) -> Slot {
    let ArgumentSpace { integers, floats, .. } = ArgumentSpace::of(signature);
    let registers = RegisterSet::of(&abi::ARGUMENTS[integers.into()..])
        | RegisterSet::of(&abi::SSE_ARGUMENTS[floats.into()..]);
    let slot = builder.new_object(va_list::FLOATS_END);
    builder.push(Operation::SaveArguments { registers, area: within(slot, 0) });
    slot
}

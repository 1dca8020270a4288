//! Lowers intrinsics: their operands move to and from fixed registers, as those of a call do.

use super::builder::Builder;
use super::entry::{Entry, within};
use super::function::Temporary;
use super::instruction::Operation;
use super::operand::Callee;
use crate::back::x86::{IntrinsicRegisters, RegisterSet, abi};
use crate::base::ir::{Call, Extended, Intrinsic, Width};
use crate::base::machine::convention::EXTENDED_SIZE;
use crate::middle::rtl::{Operand, Pseudo};

pub fn lower_intrinsic(
    builder: &mut Builder,
    entry: &Entry,
    intrinsic: Intrinsic,
    call: &Call<Operand>,
    results: &[Pseudo],
) {
    match intrinsic {
        // These only restrain the optimizer.
        Intrinsic::Barrier | Intrinsic::Escape => {}
        // Only RTL that was read from text still has one, when the optimizer is off.
        Intrinsic::IsConstant => {
            results.iter().for_each(|&result| builder.constant(Width::W32, 0, result.into()))
        }
        Intrinsic::StartVariadic => entry.start_variadic(builder, call.arguments[0]),
        // A library that is loaded late has no fixed distance from the thread pointer.
        Intrinsic::ThreadAddress(symbol) if builder.for_shared_library => {
            let (callee, arguments) = (Callee::ThreadLocal(symbol), RegisterSet::EMPTY);
            builder.push(Operation::Call { callee, arguments, results: abi::RESULT.into() });
            builder.receive([abi::RESULT], results);
        }
        _ => {
            let registers = IntrinsicRegisters::of(intrinsic);
            let arguments = call.arguments.iter().zip(&call.signature.parameters);
            for ((&argument, parameter), &register) in arguments.zip(&registers.arguments) {
                builder.move_to(parameter.type_().width(), argument, register);
            }
            if let Intrinsic::Extended(Extended::To(_)) = intrinsic {
                let address = within(builder.new_object(EXTENDED_SIZE), 0);
                let to = registers.arguments[call.arguments.len()].into();
                builder.push(Operation::Lea { width: Width::W64, address, to });
            }
            push(builder, intrinsic);
            builder.receive(registers.results, results);
        }
    }
}

fn push(builder: &mut Builder, intrinsic: Intrinsic) {
    builder.function.has_frame_pointer |= intrinsic.uses_frame();
    builder.push(Operation::Intrinsic(intrinsic));
}

/// Runs `lower_call` with the stack pointer a multiple of `alignment`. Where the convention does
/// not promise that much, allocating no bytes with that alignment brings it about.
pub fn with_aligned_stack(
    builder: &mut Builder,
    alignment: u32,
    lower_call: impl FnOnce(&mut Builder),
) {
    if alignment <= abi::STACK_ALIGNMENT {
        return lower_call(builder);
    }
    let argument = |intrinsic| Temporary::from(IntrinsicRegisters::of(intrinsic).arguments[0]);
    let (mark, allocate) =
        (builder.function.new_temporary(Width::W64), Intrinsic::Allocate { alignment });
    push(builder, Intrinsic::SaveStack);
    builder.copy(Width::W64, IntrinsicRegisters::of(Intrinsic::SaveStack).results[0], mark);
    builder.constant(Width::W64, 0, argument(allocate));
    push(builder, allocate);
    lower_call(builder);
    builder.copy(Width::W64, mark, argument(Intrinsic::RestoreStack));
    push(builder, Intrinsic::RestoreStack);
}

//! What each intrinsic does. There is one thread, so every operation is atomic.

use super::extended;
use super::layout::{ALIGNMENT, RETURN_ADDRESS, WORD};
use super::memory::{Memory, lower_stack};
use super::objects::{Object, Storage};
use super::stop::{Step, missing, trap};
use super::value::LongDouble;
use crate::base::ir::{Extended, Intrinsic, Size};
use crate::base::machine::convention::{ArgumentSpace, EIGHTBYTE, va_list};

/// What intrinsics need to know of the running function's part of the stack.
#[derive(Clone, Copy, Default)]
pub struct FrameState {
    /// Where the return address is.
    pub top: usize,
    pub stack_pointer: usize,
    /// The room that arguments need at the stack pointer, wherever that goes.
    pub outgoing: usize,
    /// What the named parameters take, and the address of a variadic function's saved registers.
    pub named: ArgumentSpace,
    pub save_area: i64,
}

/// Gives the result, or zero if there is none.
pub fn execute(
    intrinsic: Intrinsic,
    operands: &[i64],
    frame: &mut FrameState,
    memory: &mut Memory,
) -> Step<i64> {
    use Intrinsic::*;
    let [first, second, third] = [0, 1, 2].map(|index| operands.get(index).copied().unwrap_or(0));
    match intrinsic {
        AtomicLoad(size) => return Ok(size.zero_extend(memory.load(first, size)?)),
        AtomicExchange(size) => return update(memory, first, size, |_| second),
        AtomicAdd(size) => return update(memory, first, size, |old| old.wrapping_add(second)),
        AtomicCompareExchange(size) => {
            let expected = size.zero_extend(second);
            return update(memory, first, size, |old| if old == expected { third } else { old });
        }
        Fence | Barrier | Escape | Prefetch | IsConstant => {}
        Allocate { alignment } => return allocate(first as usize, alignment, frame, memory),
        SaveStack => return Ok(memory.stack_address(frame.stack_pointer)),
        RestoreStack => {
            frame.stack_pointer = memory.stack_offset(first);
            memory.release_below(frame.stack_pointer);
        }
        StartVariadic => start_variadic(first, frame, memory)?,
        FrameAddress => {
            memory.store(memory.stack_address(frame.top), Size::Quad, RETURN_ADDRESS)?;
            return Ok(memory.stack_address(frame.top - WORD));
        }
        ThreadAddress(symbol) => return Ok(memory.addresses[symbol]),
        Trap => return trap(),
        Extended(operation) => return compute(operation, [first, second, third], memory),
        Assembly(_) => return missing("inline assembly"),
    }
    Ok(0)
}

/// Gives the old value, zero-extended.
fn update(memory: &mut Memory, address: i64, size: Size, new: impl Fn(i64) -> i64) -> Step<i64> {
    let old = size.zero_extend(memory.load(address, size)?);
    memory.store(address, size, new(old))?;
    Ok(old)
}

fn allocate(size: usize, alignment: u32, frame: &mut FrameState, memory: &mut Memory) -> Step<i64> {
    let offset = lower_stack(frame.stack_pointer, size.max(1))?;
    let mask = ALIGNMENT.max(alignment as usize) - 1;
    frame.stack_pointer = lower_stack(offset, frame.outgoing)? & !mask;
    Ok(memory.add_local(Object::on_stack(Storage::Dynamic, offset, size as u32), alignment))
}

fn start_variadic(list: i64, frame: &FrameState, memory: &mut Memory) -> Step {
    let ArgumentSpace { integers, floats, stack } = frame.named;
    let float_offset = va_list::INTEGERS_END + u32::from(floats) * va_list::FLOAT_STRIDE;
    let fields = [
        (va_list::INTEGER_OFFSET, Size::Long, (u32::from(integers) * EIGHTBYTE).into()),
        (va_list::FLOAT_OFFSET, Size::Long, float_offset.into()),
        (
            va_list::OVERFLOW_AREA,
            Size::Quad,
            memory.stack_address(frame.top + WORD + stack as usize),
        ),
        (va_list::SAVE_AREA, Size::Quad, frame.save_area),
    ];
    fields.into_iter().try_for_each(|(offset, size, value)| {
        memory.store(list.wrapping_add(offset.into()), size, value)
    })
}

fn compute(operation: Extended, operands: [i64; 3], memory: &mut Memory) -> Step<i64> {
    let load = |index: usize| memory.load_real::<LongDouble>(operands[index]);
    let result = match operation {
        Extended::Binary(operator) => extended::apply(operator, load(1)?, load(2)?),
        Extended::From(type_) => extended::from_bits(type_, operands[1]),
        Extended::To(type_) => return Ok(extended::to_bits(type_, load(0)?)),
        Extended::Compare(condition) => {
            return Ok(condition.holds(load(0)?.partial_cmp(&load(1)?)).into());
        }
    };
    memory.store_real(operands[0], result).map(|()| 0)
}

//! Checks LTL: the frame is sound and exists wherever it is needed, the caller's registers are
//! safe, and every register that is read holds a value.

use index_vec::index_vec;

use super::flaw::{Locate, Verdict, require};
use super::frame;
use super::instructions::{check_indices, check_instructions};
use super::paths::{Occupancy, forbid, framed_after, framing, given_registers, named};
use crate::back::ertl::{Operation, flow_of};
use crate::back::ltl::{self, Frame, Function};
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::graph::{Block, ENTRY, Flow, dataflow};
use crate::base::ir::Intrinsic;
use crate::base::listing::Context;

pub fn check(function: &Function, context: Context) -> Verdict {
    let Function { blocks, frame, is_framed, .. } = function;
    check_indices(blocks, frame.slots.len())?;
    require!(is_framed.len() == blocks.len(), "not every block says whether it is framed");
    let mut uses_stack = false;
    for instruction in blocks.iter().flat_map(|body| &body.instructions) {
        uses_stack |= instruction.operation.uses_stack();
        let is_foreseen = frame.is_dynamic || !instruction.operation.moves_stack_pointer();
        require!(is_foreseen, "the stack pointer moves in a frame that hangs on it");
        if let Some(slot) = instruction.operation.slot() {
            require!(frame.slots[slot].1.is_some(), "slot {} has no place", slot.index());
        }
    }
    frame::check(frame, uses_stack)?;
    check_instructions(blocks, Register::class)
        .and_then(|()| check_paths(function, &flow_of(blocks)))
        .map_err(|flaw| flaw.quoting(&ltl::print(function, context), context))
}

fn check_paths(function: &Function, flow: &Flow) -> Verdict {
    let Function { blocks: code, frame, .. } = function;
    let is_framed = framing(code, flow)?;
    let mut occupancy = Occupancy { code, saved: frame.saved_set(), scratch: frame.scratch() };
    let mut initial = index_vec![RegisterSet::of(&Register::ALL); code.len()];
    initial[ENTRY] = given_registers();
    let occupied = dataflow::solve(&mut occupancy, flow, &flow.reverse_postorder, initial);
    flow.reverse_postorder.iter().try_for_each(|&block| {
        check_mark(function.is_framed[block], is_framed[block]).at(block, 0)?;
        check_block(function, block)?;
        occupancy.check(block, occupied[block])
    })
}

pub fn check_mark(is_marked: bool, is_framed: bool) -> Verdict {
    let side = |is_framed| if is_framed { "inside" } else { "outside" };
    let (mark, truth) = (side(is_marked), side(is_framed));
    require!(mark == truth, "the block is marked as {mark} the frame, but starts {truth} it");
    Ok(())
}

fn check_block(function: &Function, block: Block) -> Verdict {
    let body = &function.blocks[block];
    let mut is_framed = function.is_framed[block];
    for (line, instruction) in body.instructions.iter().enumerate() {
        is_framed = step(&instruction.operation, &function.frame, is_framed).at(block, line)?;
    }
    let registers = named(|visit| body.terminator.for_each(visit), |_| true);
    check_named(registers, is_framed).at(block, body.instructions.len())
}

/// Checks one instruction's use of the frame, and tells whether the frame exists after it.
pub fn step(operation: &Operation<Register>, frame: &Frame, is_framed: bool) -> Verdict<bool> {
    let is_idle = operation.as_copy().is_some_and(|(from, to)| from == to);
    require!(!is_idle, "a register is moved to itself");
    check_named(named(|visit| operation.for_each(visit), |_| true), is_framed)?;
    if let Some(slot) = operation.slot() {
        let is_callers = frame.slots[slot].0.is_incoming();
        require!(is_framed || is_callers, "slot {} is used without the frame", slot.index());
    }
    let reads_pointer = *operation == Operation::Intrinsic(Intrinsic::FrameAddress);
    require!(frame.has_frame_pointer || !reads_pointer, "there is no frame pointer to read");
    if *operation != Operation::Leave {
        let borrowed = operation.writes() & abi::CALLEE_SAVED;
        forbid(borrowed - frame.saved_set(), "is written, but the frame does not save it")?;
        // The frame pointer is put aside around inline assembly that destroys it.
        let destroyed = operation.fixed_writes() - operation.fixed_results();
        let is_lost =
            frame.has_frame_pointer && (borrowed - destroyed).contains(abi::FRAME_POINTER);
        require!(!is_lost, "the frame pointer is overwritten");
    }
    framed_after(operation, is_framed)
}

fn check_named(registers: RegisterSet, is_framed: bool) -> Verdict {
    forbid(registers & Register::Rsp.into(), "is used as an ordinary register")?;
    let callers = if is_framed { RegisterSet::EMPTY } else { abi::CALLEE_SAVED };
    forbid(registers & callers, "is used without the frame that saves it")
}

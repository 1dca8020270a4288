//! Shrink-wrapping (Chow, PLDI 1988): moves `Enter` down to the paths that need the frame, so
//! that an early return pays nothing for it.
//!
//!     enter; if !p { leave; return } ...    becomes    if !p { return } enter; ...

use index_vec::{IndexVec, index_vec};

use super::frame::Frame;
use crate::back::ertl::{BasicBlock, Code, Instruction, Operation, split_edge};
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::graph::{Block, ENTRY};
use crate::base::ir::Slot;

/// More copies of the prologue than this are not worth their size.
const MOST_ENTRANCES: usize = 4;

/// Gives whether each block now starts inside the frame, or `None` if nothing was moved.
pub fn shrink_wrap(code: &mut Code<Register>, frame: &Frame) -> Option<IndexVec<Block, bool>> {
    if frame.depth() == 0
        || frame.has_frame_pointer
        || frame.has_guard
        || frame.is_probed()
        || needs_frame(&code[ENTRY], frame)
    {
        return None;
    }
    let mut is_framed = reachable_from_need(code, frame);
    let mut entrances = Vec::new();
    for (from, block) in code.iter_enumerated().filter(|&(from, _)| !is_framed[from]) {
        entrances.extend(
            block.terminator.targets().iter().filter(|&&to| is_framed[to]).map(|&to| (from, to)),
        );
    }
    entrances.sort_unstable();
    entrances.dedup();
    let leaves_early =
        code.iter_enumerated().any(|(block, body)| !is_framed[block] && body.terminator.is_exit());
    if entrances.len() > MOST_ENTRANCES || !leaves_early {
        return None;
    }
    for (_, body) in code.iter_mut_enumerated().filter(|&(block, _)| !is_framed[block]) {
        body.instructions.retain(|instruction| {
            !matches!(instruction.operation, Operation::Enter | Operation::Leave)
        });
    }
    for (from, to) in entrances {
        let entrance = split_edge(code, from, to);
        let position = code[to].start();
        code[entrance].instructions.push(Instruction::new(Operation::Enter, position));
        is_framed.push(false);
    }
    Some(is_framed)
}

fn needs_frame(block: &BasicBlock<Register>, frame: &Frame) -> bool {
    let mut registers = RegisterSet::EMPTY;
    block.for_each(|register, _| registers |= register);
    let is_own = |slot: Slot| !frame.slots[slot].0.is_incoming();
    for Instruction { operation, .. } in &block.instructions {
        if operation.uses_stack() || operation.slot().is_some_and(is_own) {
            return true;
        }
        if operation.is_assembly() {
            registers |= operation.fixed_writes();
        }
    }
    !(registers & abi::CALLEE_SAVED).is_empty()
}

/// Once made, the frame stays until the function returns.
fn reachable_from_need(code: &Code<Register>, frame: &Frame) -> IndexVec<Block, bool> {
    let mut is_reached = index_vec![false; code.len()];
    let mut pending: Vec<Block> =
        code.indices().filter(|&block| needs_frame(&code[block], frame)).collect();
    while let Some(block) = pending.pop() {
        if !std::mem::replace(&mut is_reached[block], true) {
            pending.extend(code[block].terminator.targets());
        }
    }
    is_reached
}

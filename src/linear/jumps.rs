//! Removes jumps: to a block that only jumps on, and to a block small enough to copy.

use index_vec::{IndexVec, index_vec};

use crate::ertl::{BasicBlock, Code, Terminator};
use crate::graph::Block;
use crate::x86::Register;

/// Leaves the empty blocks unreachable.
pub fn bypass_empty_blocks(code: &mut Code<Register>) {
    // Bypassing can leave a branch with one target, which can leave its block empty.
    let mut destinations: IndexVec<Block, Block> = code.indices().collect();
    for block in code.indices().rev() {
        redirect(&mut code[block], &mut destinations);
        if let Terminator::Jump(target) = code[block].terminator
            && code[block].instructions.is_empty()
        {
            destinations[block] = target;
        }
    }
    code.iter_mut().for_each(|block| redirect(block, &mut destinations));
}

fn redirect(block: &mut BasicBlock<Register>, destinations: &mut IndexVec<Block, Block>) {
    for target in block.terminator.targets_mut() {
        while destinations[*target] != *target {
            destinations[*target] = destinations[destinations[*target]];
            *target = destinations[*target];
        }
    }
    if let Terminator::Branch { targets: [then, otherwise], .. } = block.terminator
        && then == otherwise
    {
        block.terminator = Terminator::Jump(then);
    }
}

/// The most instructions that are copied to save a jump to a return, and to a dispatch.
const MOST_BEFORE_RETURN: usize = 3;
const MOST_BEFORE_DISPATCH: usize = 8;
/// The instructions that copies may add to one function.
const BUDGET: usize = 1000;

/// Copies a short return, or an interpreter's dispatch, to the blocks that jump to it. Each copy of
/// an indirect jump is then predicted by itself.
pub fn copy_tails(code: &mut Code<Register>) {
    let mut jumps_to = index_vec![0usize; code.len()];
    for block in code.iter() {
        if let Terminator::Jump(target) = block.terminator {
            jumps_to[target] += 1;
        }
    }
    let mut budget = BUDGET;
    for block in code.indices() {
        let Terminator::Jump(target) = code[block].terminator else { continue };
        let Some((instructions, tail)) = short_tail(code, target) else { continue };
        if jumps_to[target] > 1 && instructions <= budget {
            budget -= instructions;
            let frequency = code[block].frequency;
            code[target].frequency -= frequency.min(code[target].frequency / 2.0);
            let block = &mut code[block];
            block.instructions.extend(tail.instructions);
            (block.terminator, block.position) = (tail.terminator, tail.position);
        }
    }
}

fn short_tail(code: &Code<Register>, target: Block) -> Option<(usize, BasicBlock<Register>)> {
    let tail = &code[target];
    let limit = match tail.terminator {
        Terminator::Return { .. } => MOST_BEFORE_RETURN,
        Terminator::Table { .. } => MOST_BEFORE_DISPATCH,
        _ => return None,
    };
    (tail.instructions.len() <= limit).then(|| (tail.instructions.len() + 1, tail.clone()))
}

//! Tail duplication (Mueller and Whalley, *Avoiding Unconditional Jumps by Code Replication*, 1992).
//!
//!     goto C ... C: leave; return    becomes    leave; return

use index_vec::{IndexVec, index_vec};

use crate::back::ertl::{BasicBlock, Code, Terminator, flow_of};
use crate::back::x86::Register;
use crate::base::graph::Block;

/// The most instructions that are copied to save a jump: to a return, and to a dispatch.
const MOST_BEFORE_RETURN: usize = 3;
const MOST_BEFORE_DISPATCH: usize = 8;
/// The same before a branch that runs at least this often for each call.
const MOST_BEFORE_BRANCH: usize = 3;
const BUSY: f32 = 30.0;
/// The instructions that copies may add to one function.
const BUDGET: usize = 4000;

/// Copies short blocks to the jumps that lead to them. That saves the jump, and each copy of a
/// branch is predicted by itself, which an interpreter's dispatch gains much from.
pub fn copy_tails(code: &mut Code<Register>, is_framed: &mut IndexVec<Block, bool>, seldom: f32) {
    let mut entrances = index_vec![0usize; code.len()];
    code.iter()
        .flat_map(|block| block.terminator.targets())
        .for_each(|&target| entrances[target] += 1);
    let mut budget = BUDGET;
    // A block that has got its own copy may then be short enough to be copied in turn.
    for block in flow_of(code).reverse_postorder.into_iter().rev() {
        let Terminator::Jump(target) = code[block].terminator else { continue };
        let is_rare_exit = code[target].terminator.is_exit() && code[block].frequency < seldom;
        let size = tail_size(code, target).filter(|_| entrances[target] > 1 && !is_rare_exit);
        let Some(left) = size.and_then(|size| budget.checked_sub(size + 1)) else { continue };
        (budget, entrances[target]) = (left, entrances[target] - 1);
        let (mut tail, frequency) = (code[target].clone(), code[block].frequency);
        code[target].frequency -= frequency.min(code[target].frequency / 2.0);
        if let Some(table) = guarded_table(code, target) {
            let own = code.push(BasicBlock { frequency, ..code[table].clone() });
            is_framed.push(is_framed[table]);
            tail.terminator
                .targets_mut()
                .iter_mut()
                .filter(|target| **target == table)
                .for_each(|target| *target = own);
        }
        let block = &mut code[block];
        block.instructions.extend(tail.instructions);
        (block.terminator, block.position) = (tail.terminator, tail.position);
    }
}

/// Whether the block soon goes on through a jump table, at once or after checking its bounds.
pub fn is_dispatch(code: &Code<Register>, block: Block) -> bool {
    let onward = |&block: &Block| match code[block].terminator {
        Terminator::Jump(target) if code[block].instructions.len() < MOST_BEFORE_DISPATCH => {
            Some(target)
        }
        _ => None,
    };
    std::iter::successors(Some(block), onward).take(3).any(|block| {
        matches!(code[block].terminator, Terminator::Table { .. })
            || guarded_table(code, block).is_some()
    })
}

/// The block with the jump table whose bounds this block checks.
fn guarded_table(code: &Code<Register>, block: Block) -> Option<Block> {
    let Terminator::Branch { targets, .. } = code[block].terminator else { return None };
    targets.into_iter().find(|&target| matches!(code[target].terminator, Terminator::Table { .. }))
}

/// The instructions that a copy of `target` takes, if that is worth it.
fn tail_size(code: &Code<Register>, target: Block) -> Option<usize> {
    let (tail, table) = (&code[target], guarded_table(code, target));
    let size = tail.instructions.len() + table.map_or(0, |table| code[table].instructions.len());
    let limit = match tail.terminator {
        Terminator::Return { .. } => MOST_BEFORE_RETURN,
        Terminator::Table { .. } => MOST_BEFORE_DISPATCH,
        Terminator::Branch { .. } if table.is_some() => MOST_BEFORE_DISPATCH,
        Terminator::Branch { .. } if tail.frequency >= BUSY => MOST_BEFORE_BRANCH,
        _ => return None,
    };
    // Inline assembly may be of any length, and may define labels.
    let is_fixed = |block: Block| {
        code[block].instructions.iter().any(|instruction| instruction.operation.is_assembly())
    };
    (size <= limit && !is_fixed(target) && !table.is_some_and(is_fixed)).then_some(size)
}

//! Branch tunnelling (Leroy, 2009): leads each jump past the blocks that only jump on.
//!
//!     goto A ... A: goto B    becomes    goto B

use index_vec::IndexVec;

use crate::back::ertl::{BasicBlock, Code, Terminator};
use crate::back::x86::Register;
use crate::base::graph::Block;
use crate::base::support::find_root;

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
        *target = find_root(destinations.as_mut_slice(), *target);
    }
    if let Terminator::Branch { targets: [then, otherwise], .. } = block.terminator
        && then == otherwise
    {
        block.terminator = Terminator::Jump(then);
    }
}

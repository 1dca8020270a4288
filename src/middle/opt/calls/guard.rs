//! Makes a stand-in for a function: its first few tests with the returns that they lead to, and a
//! call of the whole function on every other path. Inlining that spares the calls that would
//! return at once.

use index_vec::{IndexVec, index_vec};

use crate::base::graph::{Block, ENTRY, Shape};
use crate::base::ir::{Call, Callee};
use crate::middle::rtl::{
    BasicBlock, Function, Instruction, InstructionKind, Results, Terminator, tidy,
};

const MOST_SIZE: usize = 8;

pub fn guard_of(function: &Function, shape: &Shape) -> Option<Function> {
    let is_kept = early_paths(function, shape);
    if !is_kept[ENTRY] {
        return None;
    }
    let mut guard = function.clone();
    let whole = guard.blocks.next_idx();
    for (block, body) in guard.blocks.iter_mut_enumerated() {
        let goes_on =
            |target: Block| is_kept[target] && shape.loops.ranks[target] > shape.loops.ranks[block];
        body.terminator
            .edges_mut()
            .iter_mut()
            .filter(|edge| !goes_on(edge.target))
            .for_each(|edge| *edge = whole.into());
    }
    let results: Results =
        function.signature.results.iter().map(|&type_| guard.new_pseudo(type_)).collect();
    let arguments = guard.parameters().iter().map(|&it| it.into()).collect();
    let call = Box::new(Call {
        callee: Callee::Direct(guard.symbol),
        arguments,
        signature: guard.signature.clone(),
    });
    let (position, terminator) =
        (guard.position, Terminator::Return(results.iter().map(|&result| result.into()).collect()));
    let instructions =
        vec![Instruction { kind: InstructionKind::Call { results, call }, position }];
    guard.blocks.push(BasicBlock { instructions, terminator, position, ..BasicBlock::default() });
    tidy(&mut guard);
    Some(guard)
}

/// The blocks on short paths from the entry to a return that change nothing, so that the whole
/// function can still be called from anywhere on them.
fn early_paths(function: &Function, shape: &Shape) -> IndexVec<Block, bool> {
    let only_looks =
        |it: &Instruction| !it.may_write() && it.access().is_none_or(|access| !access.volatile);
    let mut sizes: IndexVec<Block, Option<usize>> = index_vec![None; function.blocks.len()];
    for &block in &shape.loops.order {
        let before = shape.flow.predecessors[block].iter().filter_map(|&from| sizes[from]).min();
        let size = if block == ENTRY { Some(0) } else { before }
            .map(|before| before + function.blocks[block].size());
        sizes[block] = size.filter(|&size| {
            size <= MOST_SIZE && function.blocks[block].instructions.iter().all(only_looks)
        });
    }
    let mut is_early = index_vec![false; function.blocks.len()];
    for &block in shape.loops.order.iter().rev().filter(|&&block| sizes[block].is_some()) {
        let returns = matches!(function.blocks[block].terminator, Terminator::Return(_));
        is_early[block] =
            returns || shape.flow.successors[block].iter().any(|&next| is_early[next]);
    }
    is_early
}

//! Partial inlining (Zhao and Amaral, 2005): makes a small version of a function, with its first
//! few tests and the returns that they lead to. Every other path calls the whole function.
//!
//!     y = fib(n);    becomes    y = n < 2 ? n : fib(n);

use index_vec::{IndexVec, index_vec};

use crate::base::graph::{Block, ENTRY, Shape};
use crate::base::ir::{Call, Callee};
use crate::middle::rtl::{
    BasicBlock, Function, Instruction, InstructionKind, Results, Terminator, tidy,
};

const MOST_SIZE: usize = 8;

pub fn early_exits(function: &Function, shape: &Shape) -> Option<Function> {
    let is_kept = early_paths(function, shape);
    if !is_kept[ENTRY] {
        return None;
    }
    let mut part = function.clone();
    let whole = part.blocks.next_idx();
    for (block, body) in part.blocks.iter_mut_enumerated() {
        let goes_on =
            |target: Block| is_kept[target] && shape.loops.ranks[target] > shape.loops.ranks[block];
        body.terminator
            .edges_mut()
            .iter_mut()
            .filter(|edge| !goes_on(edge.target))
            .for_each(|edge| *edge = whole.into());
    }
    let results: Results =
        function.signature.results.iter().map(|&type_| part.new_pseudo(type_)).collect();
    let arguments = part.parameters().iter().map(|&parameter| parameter.into()).collect();
    let call = Box::new(Call {
        callee: Callee::Direct(part.symbol),
        arguments,
        signature: part.signature.clone(),
    });
    let (position, terminator) =
        (part.position, Terminator::Return(results.iter().map(|&result| result.into()).collect()));
    let instructions =
        vec![Instruction { kind: InstructionKind::Call { results, call }, position }];
    part.blocks.push(BasicBlock { instructions, terminator, position, ..BasicBlock::default() });
    tidy(&mut part);
    Some(part)
}

/// The blocks on short paths from the entry to a return that change nothing, so that the whole
/// function can still be called from anywhere on them.
fn early_paths(function: &Function, shape: &Shape) -> IndexVec<Block, bool> {
    let only_looks = |instruction: &Instruction| {
        !instruction.may_write() && instruction.access().is_none_or(|access| !access.volatile)
    };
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

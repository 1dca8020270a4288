//! Tail merging, or cross jumping (Wulf and others, *The Design of an Optimizing Compiler*, 1975):
//! blocks that end alike and go on to the same place share one copy of their end.
//!
//!     A: x; z; goto L    B: y; z; goto L    becomes    A: x; goto T    B: y; goto T    T: z; goto L
//!
//! It costs the less frequent of them a jump, so it is kept to code that seldom runs.

use std::hash::Hash;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::copy_tails::is_dispatch;
use crate::back::ertl::{BasicBlock, Callee, Code, Operation, Terminator};
use crate::back::x86::{Register, RegisterSet};
use crate::base::graph::{Block, ENTRY};

/// Where a block goes on to.
#[derive(PartialEq, Eq, Hash)]
enum Sequel {
    Block(Block),
    Return(RegisterSet),
    TailCall(Callee<Register>, RegisterSet),
    Nowhere,
}

/// Takes only the blocks that run less often than `limit`.
pub fn merge_tails(code: &mut Code<Register>, is_framed: &mut IndexVec<Block, bool>, limit: f32) {
    let sequel = |block: Block| match code[block].terminator {
        _ if code[block].frequency >= limit || block == ENTRY => None,
        // Each way to a dispatch is to get its own copy of it, and so its own prediction.
        Terminator::Jump(target) if is_dispatch(code, target) => None,
        Terminator::Jump(target) => Some(Sequel::Block(target)),
        Terminator::Return { results } => Some(Sequel::Return(results)),
        Terminator::TailCall { callee, arguments } => Some(Sequel::TailCall(callee, arguments)),
        Terminator::Unreachable => Some(Sequel::Nowhere),
        Terminator::Branch { .. } | Terminator::Table { .. } => None,
    };
    let mut groups = group(code.indices(), sequel);
    while let Some(blocks) = groups.pop() {
        for alike in group(blocks.into_iter(), |block| from_end(&code[block]).next()) {
            let length = common_length(code, &alike);
            if length > 0 {
                share(code, is_framed, &alike, length);
                groups.push(alike);
            }
        }
    }
}

/// The sets of several blocks that have one key, in the order of their first members.
fn group<Key: Eq + Hash>(
    blocks: impl Iterator<Item = Block>,
    key: impl Fn(Block) -> Option<Key>,
) -> Vec<Vec<Block>> {
    let mut groups: FxHashMap<Key, Vec<Block>> = FxHashMap::default();
    blocks
        .filter_map(|block| Some((key(block)?, block)))
        .for_each(|(key, block)| groups.entry(key).or_default().push(block));
    let mut groups: Vec<_> = groups.into_values().filter(|group| group.len() > 1).collect();
    groups.sort_unstable_by_key(|group| group[0]);
    groups
}

/// Inline assembly may count on standing where it was written.
fn from_end(block: &BasicBlock<Register>) -> impl Iterator<Item = Operation<Register>> {
    block
        .instructions
        .iter()
        .rev()
        .map(|instruction| instruction.operation)
        .take_while(|operation| !operation.is_assembly())
}

/// The most instructions that all the blocks end with, and that need no flags from before them.
fn common_length(code: &Code<Register>, blocks: &[Block]) -> usize {
    let first = &code[blocks[0]];
    let shared_with = |&other: &Block| {
        from_end(first).zip(from_end(&code[other])).take_while(|(one, other)| one == other).count()
    };
    let (mut length, mut needs_flags) = (0, false);
    for (count, operation) in
        (1..).zip(from_end(first).take(blocks[1..].iter().map(shared_with).min().unwrap_or(0)))
    {
        needs_flags =
            operation.condition().is_some() || (needs_flags && !operation.changes_flags());
        length = if needs_flags { length } else { count };
    }
    length
}

fn share(
    code: &mut Code<Register>,
    is_framed: &mut IndexVec<Block, bool>,
    blocks: &[Block],
    length: usize,
) {
    let (shared, first) = (code.next_idx(), blocks[0]);
    let mut tail = BasicBlock::new(code[first].terminator.clone(), code[first].position);
    for &block in blocks {
        let body = &mut code[block];
        tail.instructions = body.instructions.split_off(body.instructions.len() - length);
        tail.frequency += body.frequency;
        body.terminator = Terminator::Jump(shared);
    }
    let frame_change =
        code[first].instructions.iter().rev().find_map(|instruction| match instruction.operation {
            Operation::Enter => Some(true),
            Operation::Leave => Some(false),
            _ => None,
        });
    is_framed.push(frame_change.unwrap_or(is_framed[first]));
    code.push(tail);
}

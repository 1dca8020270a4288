//! From LTL's graph to a list of lines, with no jump to a jump or to the next line.

use index_vec::{IndexVec, index_vec};

use super::code::{Function, Line};
use super::jumps::{bypass_empty_blocks, copy_tails};
use super::order::order;
use super::peephole;
use crate::ertl::{BasicBlock, Code, Operation, Terminator, flow_of};
use crate::graph::{Block, Shape};
use crate::ltl;
use crate::pass::Pass;
use crate::settings::Settings;
use crate::x86::Register;

/// A loop is aligned if it is estimated to run this often for each call.
const HOT: f32 = 4.0;

pub fn linearize(function: ltl::Function, settings: &Settings) -> Function {
    let ltl::Function { symbol, position, blocks: mut code, frame, mut is_framed, remarks } =
        function;
    code.iter_mut().for_each(|block| peephole::improve(block, &frame));
    bypass_empty_blocks(&mut code);
    let tables = code.iter_enumerated().filter_map(|(block, body)| match &body.terminator {
        Terminator::Table { targets, .. } => Some((block, targets.clone())),
        _ => None,
    });
    let mut tables: Vec<_> = tables.collect();
    if settings.runs(Pass::CopyTails) {
        copy_tails(&mut code, &mut is_framed);
    }
    let shape = Shape::new(flow_of(&code));
    let order = order(&code, &shape, settings.runs(Pass::ReorderBlocks));
    let mut lines = Vec::with_capacity(code.iter().map(|block| block.instructions.len() + 3).sum());
    for (index, &block) in order.iter().enumerate() {
        let body = &code[block];
        let repeats = shape
            .sole_predecessor(block)
            .is_some_and(|before| peephole::repeats_comparison(&code[before], body));
        lines.push(Line::Start {
            block,
            is_target: false,
            is_aligned: false,
            is_framed: is_framed[block],
        });
        lines.extend(
            body.instructions[usize::from(repeats)..].iter().copied().map(Line::Instruction),
        );
        leave(&mut lines, body, order.get(index + 1).copied());
    }
    if !tables.is_empty() {
        keep_used_tables(&mut tables, &lines, code.len());
    }
    mark_targets(&mut lines, &tables, &code, settings.runs(Pass::AlignLoops).then_some(&shape));
    Function { symbol, position, frame, lines, tables, remarks }
}

fn leave(lines: &mut Vec<Line>, block: &BasicBlock<Register>, next: Option<Block>) {
    let position = block.position;
    let jump =
        |target| (Some(target) != next).then_some(Line::Jump { condition: None, target, position });
    match block.terminator {
        Terminator::Jump(target) => lines.extend(jump(target)),
        Terminator::Branch { condition, targets: [then, otherwise], probability } => {
            let inverts = Some(then) == next || (Some(otherwise) != next && probability < 0.5);
            let (condition, target, rest) = if inverts {
                (condition.negated(), otherwise, then)
            } else {
                (condition, then, otherwise)
            };
            lines.push(Line::Jump { condition: Some(condition), target, position });
            lines.extend(jump(rest));
        }
        Terminator::Table { table, index, .. } => {
            lines.push(Line::JumpThroughTable { table, index, position })
        }
        Terminator::Return { .. } => lines.push(Line::Return(position)),
        Terminator::TailCall { callee, .. } => lines.push(Line::TailCall(callee, position)),
        Terminator::Unreachable => lines.push(Line::Trap),
    }
}

fn keep_used_tables(tables: &mut Vec<(Block, Box<[Block]>)>, lines: &[Line], block_count: usize) {
    let mut is_used: IndexVec<Block, bool> = index_vec![false; block_count];
    for line in lines {
        if let Line::Instruction(instruction) = line
            && let Operation::TableAddress { block, .. } = instruction.operation
        {
            is_used[block] = true;
        }
    }
    tables.retain(|&(block, _)| is_used[block]);
}

/// Labels what is jumped to, and given the shape, aligns what a hot loop jumps back to.
fn mark_targets(
    lines: &mut [Line],
    tables: &[(Block, Box<[Block]>)],
    code: &Code<Register>,
    shape: Option<&Shape>,
) {
    let mut targets: IndexVec<Block, bool> = index_vec![false; code.len()];
    tables.iter().flat_map(|(_, entries)| entries).for_each(|&entry| targets[entry] = true);
    let mut jumped_back_to: IndexVec<Block, bool> = index_vec![false; code.len()];
    for line in lines.iter() {
        if let Line::Jump { target, .. } = *line {
            targets[target] = true;
        }
    }
    let mut tops = Vec::new();
    for line in lines.iter_mut().rev() {
        match line {
            Line::Jump { target, .. } => jumped_back_to[*target] = true,
            Line::Start { block, is_target, is_aligned, .. } => {
                *is_target = targets[*block];
                let this = shape.and_then(|shape| shape.loops.innermost(*block));
                tops.extend(
                    this.filter(|_| jumped_back_to[*block] && code[*block].frequency >= HOT)
                        .map(|this| (this, is_aligned)),
                );
            }
            _ => {}
        }
    }
    // Of each loop, only the topmost.
    tops.reverse();
    tops.sort_by_key(|&(this, _)| this);
    tops.dedup_by_key(|&mut (this, _)| this);
    tops.into_iter().for_each(|(_, is_aligned)| *is_aligned = true);
}

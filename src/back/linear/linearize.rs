//! Linearization (Appel, *Modern Compiler Implementation*, section 8.2): from LTL's graph to a
//! list of lines, with no jump to a jump or to the next line.
//!
//!     jl L1 else L2 ... L1: ...    becomes    jge L2; L1: ...

use index_vec::{IndexVec, index_vec};

use super::align::align_loops;
use super::code::{Function, Line};
use super::copy_tails::copy_tails;
use super::merge_tails::merge_tails;
use super::order::order;
use super::peephole;
use super::reloads::forward_spills;
use super::tunnel::bypass_empty_blocks;
use crate::back::ertl::{BasicBlock, Code, Operation, Terminator, flow_of};
use crate::back::ltl;
use crate::back::x86::Register;
use crate::base::graph::{Block, Shape};
use crate::base::pass::Pass;
use crate::base::settings::Settings;

/// A block that runs less often than this for each call is made small, not fast.
const SELDOM: f32 = 0.2;

pub fn linearize(function: ltl::Function, settings: &Settings) -> Function {
    let ltl::Function { symbol, position, blocks: mut code, frame, mut is_framed, remarks } =
        function;
    if settings.runs(Pass::SplitRanges) {
        forward_spills(&mut code, &frame);
    }
    code.iter_mut().for_each(peephole::improve);
    bypass_empty_blocks(&mut code);
    if settings.runs(Pass::MergeTails) {
        merge_tails(
            &mut code,
            &mut is_framed,
            if settings.favours_size { f32::INFINITY } else { SELDOM },
        );
        bypass_empty_blocks(&mut code);
    }
    let tables = code.iter_enumerated().filter_map(|(block, body)| match &body.terminator {
        Terminator::Table { targets, .. } => Some((block, targets.clone())),
        _ => None,
    });
    let mut tables: Vec<_> = tables.collect();
    if settings.runs(Pass::CopyTails) {
        copy_tails(&mut code, &mut is_framed, SELDOM);
    }
    let shape = Shape::new(flow_of(&code));
    let order = order(&code, &shape, settings.runs(Pass::ReorderBlocks));
    let mut lines = lay_out(&code, &shape, &order, &is_framed);
    if !tables.is_empty() {
        keep_used_tables(&mut tables, &lines, code.len());
    }
    mark_targets(&mut lines, &tables, code.len());
    if settings.runs(Pass::AlignLoops) {
        align_loops(&mut lines, &code, &shape.loops);
    }
    Function { symbol, position, frame, lines, tables, remarks }
}

fn lay_out(
    code: &Code<Register>,
    shape: &Shape,
    order: &[Block],
    is_framed: &IndexVec<Block, bool>,
) -> Vec<Line> {
    let mut lines = Vec::with_capacity(code.iter().map(|block| block.instructions.len() + 3).sum());
    for (index, &block) in order.iter().enumerate() {
        let (body, is_framed) = (&code[block], is_framed[block]);
        let repeats = shape
            .sole_predecessor(block)
            .is_some_and(|before| peephole::repeats_comparison(&code[before], body));
        let needed = &body.instructions[usize::from(repeats)..];
        lines.push(Line::Start { block, is_target: false, is_aligned: false, is_framed });
        lines.extend(needed.iter().copied().map(Line::Instruction));
        leave(&mut lines, body, order.get(index + 1).copied());
    }
    lines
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

fn mark_targets(lines: &mut [Line], tables: &[(Block, Box<[Block]>)], block_count: usize) {
    let mut targets: IndexVec<Block, bool> = index_vec![false; block_count];
    tables.iter().flat_map(|(_, entries)| entries).for_each(|&entry| targets[entry] = true);
    for line in lines.iter() {
        if let Line::Jump { target, .. } = *line {
            targets[target] = true;
        }
    }
    for line in lines {
        if let Line::Start { block, is_target, .. } = line {
            *is_target = targets[*block];
        }
    }
}

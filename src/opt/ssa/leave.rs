//! Leaves SSA form: each edge's arguments become copies, which the allocator will coalesce.
//! Also gives each path its own `return`, and numbers the pseudo-registers without gaps.

use rustc_hash::FxHashMap;

use crate::graph::{Block, Dominators};
use crate::rtl::{Edge, Function, Instruction, Operand, Pseudo, Terminator, tidy};

const MOST_BEFORE_RETURN: usize = 2;

pub fn leave(function: &mut Function, dominators: &Dominators) {
    separate_returns(function);
    function.blocks.indices().for_each(|block| preset_constants(function, dominators, block));
    for block in function.blocks.indices() {
        for index in 0..function.blocks[block].terminator.edges().len() {
            if function.edge((block, index)).arguments.is_empty() {
                continue;
            }
            let is_jump = matches!(function.blocks[block].terminator, Terminator::Jump(_));
            let home = if is_jump { block } else { function.split_edge(block, index) };
            let edge = function.edge_mut((home, 0));
            let (target, arguments) = (edge.target, std::mem::take(&mut edge.arguments));
            let copies =
                function.blocks[target].parameters.iter().copied().zip(arguments).collect();
            copy_in_parallel(function, home, copies);
        }
    }
    function.blocks.iter_mut().skip(1).for_each(|block| block.parameters.clear());
    tidy(function);
    function.renumber_pseudos();
}

/// A call before a shared `return` is then a tail call, and an early exit needs no frame.
fn separate_returns(function: &mut Function) {
    for block in function.blocks.indices() {
        for index in 0..function.blocks[block].terminator.edges().len() {
            let edge = function.edge((block, index));
            let target = &function.blocks[edge.target];
            let is_short = target.instructions.len() <= MOST_BEFORE_RETURN
                && target.instructions.iter().all(Instruction::is_pure);
            if matches!(target.terminator, Terminator::Return(_)) && is_short {
                let mut own = target.clone();
                own.replace_uses(|pseudo| target.as_passed(pseudo.into(), edge));
                own.parameters.clear();
                *function.edge_mut((block, index)) = function.blocks.push(own).into();
            }
        }
    }
}

/// Sets a join's parameter to a constant before the branch, which then needs no block of its own
/// on that edge. That is harmless where the parameter is not live, as it is not above its block.
fn preset_constants(function: &mut Function, dominators: &Dominators, block: Block) {
    let Terminator::Branch(test, edges) = &function.blocks[block].terminator else { return };
    let only_constant = |(index, edge): (usize, &Edge)| {
        let mut constants =
            edge.arguments.iter().enumerate().filter(|(_, argument)| argument.pseudo().is_none());
        let ((place, &constant), None) = (constants.next()?, constants.next()) else { return None };
        let is_forward =
            !dominators.dominates(edge.target, block) && edge.target != edges[1 - index].target;
        is_forward.then(|| (index, place, function.blocks[edge.target].parameters[place], constant))
    };
    let Some((edge, place, parameter, constant)) = edges.iter().enumerate().find_map(only_constant)
    else {
        return;
    };
    // What the test reads stays next to it, so that the two can become one instruction.
    let tested = [test.left, test.right].map(Operand::pseudo);
    let body = &mut function.blocks[block];
    let feeds_test = body
        .instructions
        .last()
        .is_some_and(|last| !last.may_write() && tested.contains(&last.result()));
    body.instructions.insert(
        body.instructions.len() - usize::from(feeds_test),
        Instruction::copy(parameter, constant, body.position),
    );
    body.terminator.edges_mut()[edge].arguments[place] = parameter.into();
}

/// Orders the copies so that none overwrites what a later one reads, and breaks each cycle with
/// a temporary.
fn copy_in_parallel(function: &mut Function, block: Block, mut copies: Vec<(Pseudo, Operand)>) {
    copies.retain(|&(to, from)| from != to.into());
    let index_of: FxHashMap<Operand, usize> =
        copies.iter().enumerate().map(|(index, &(to, _))| (to.into(), index)).collect();
    // For each copy, how many of the copies still to be made read its destination.
    let mut readers = vec![0u32; copies.len()];
    copies.iter().filter_map(|(_, from)| index_of.get(from)).for_each(|&index| readers[index] += 1);
    let mut is_done = vec![false; copies.len()];
    let position = function.blocks[block].position;
    let (mut ordered, mut constants) = (Vec::new(), Vec::new());
    for breaks_cycles in [false, true] {
        for first in 0..copies.len() {
            if is_done[first] || (readers[first] > 0 && !breaks_cycles) {
                continue;
            }
            let overwritten = copies[first].0;
            let saved = breaks_cycles.then(|| function.twin(overwritten));
            ordered
                .extend(saved.map(|saved| Instruction::copy(saved, overwritten.into(), position)));
            let mut next = Some(first);
            while let Some(index) = next.filter(|&index| !is_done[index]) {
                is_done[index] = true;
                let (to, from) = copies[index];
                let source =
                    saved.filter(|_| from == overwritten.into()).map_or(from, Operand::from);
                let copy = Instruction::copy(to, source, position);
                match from {
                    Operand::Pseudo(_) => ordered.push(copy),
                    Operand::Immediate(_) => constants.push(copy),
                }
                // The copy that overwrites `from` may go once its last reader has.
                let overwriter = index_of.get(&from).copied();
                if let Some(overwriter) = overwriter {
                    readers[overwriter] -= 1;
                }
                next = overwriter.filter(|&it| readers[it] == 0);
            }
        }
    }
    function.blocks[block].instructions.extend(ordered.into_iter().chain(constants));
}

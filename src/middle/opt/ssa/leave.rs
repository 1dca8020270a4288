//! SSA destruction (Briggs, Cooper, Harvey and Simpson, 1998): each edge's arguments become a
//! parallel copy, which the allocator will coalesce. A critical edge is split to hold its copies.
//!
//!     x = φ(L1: a, L2: b)    becomes    x = a at the end of L1, and x = b at the end of L2
//!
//! Also gives each path its own `return`, and numbers the pseudo-registers without gaps.

use super::copies::copy_in_parallel;
use crate::base::graph::{Block, Shape};
use crate::middle::rtl::{Edge, Function, Instruction, Operand, Terminator, tidy};

const MOST_BEFORE_RETURN: usize = 2;

pub fn leave(function: &mut Function, shape: &Shape) {
    let old_blocks = function.blocks.len();
    separate_returns(function);
    (0..old_blocks).for_each(|block| preset_constants(function, shape, block.into()));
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
                let own = function.blocks.push(own);
                let edge = function.edge_mut((block, index));
                (edge.target, edge.arguments) = (own, Default::default());
            }
        }
    }
}

/// Sets a join's parameter to a constant before the branch, which then needs no block of its own
/// on that edge. That is harmless where the parameter is not live, as it is not above its block.
fn preset_constants(function: &mut Function, shape: &Shape, block: Block) {
    let Terminator::Branch(test, edges) = &function.blocks[block].terminator else { return };
    let only_constant = |(index, edge): (usize, &Edge)| {
        let mut constants =
            edge.arguments.iter().enumerate().filter(|(_, argument)| argument.pseudo().is_none());
        let ((place, &constant), None) = (constants.next()?, constants.next()) else { return None };
        let is_forward = !shape.dominators.dominates(edge.target, block)
            && edge.target != edges[1 - index].target;
        let is_rare = edge.is_unlikely || shape.loops.depth(edge.target) < shape.loops.depth(block);
        (is_forward && !is_rare)
            .then(|| (index, place, function.blocks[edge.target].parameters[place], constant))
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

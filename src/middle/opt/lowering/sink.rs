//! Code sinking, the "schedule late" of global code motion (Click, PLDI 1995): moves a computation
//! down into the branch that needs it.
//!
//!     t = a * b; if (c) use(t);    becomes    if (c) use(a * b);
//!
//! Also moves an induction variable's step past the uses of its old value, so that old and new can
//! share a register. Needs SSA form, and keeps it.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use crate::base::graph::{Block, Shape};
use crate::base::ir::BinaryOperator::Add;
use crate::base::ir::Operation;
use crate::base::support::remove_at;
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{BasicBlock, Function, Instruction, Operand, Pseudo, Terminator};

/// How far up the dominator tree two uses are followed to where they meet.
const MOST_STEPS: usize = 16;
const MOST_DELAYED: usize = 8;

#[derive(Clone, Copy)]
enum Need {
    Unused,
    /// The lowest block that dominates the uses seen so far.
    In(Block),
    Widespread,
}

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let mut needs: IndexVec<Pseudo, Need> = index_vec![Need::Unused; function.pseudos.len()];
    let mut arrivals: IndexVec<Block, Vec<Instruction>> =
        index_vec![Vec::new(); function.blocks.len()];
    for &block in shape.loops.order.iter().rev() {
        function.blocks[block]
            .terminator
            .for_each_use(|pseudo| note_use(&mut needs[pseudo], block, shape));
        let mut leaving = Vec::new();
        for (index, instruction) in function.blocks[block].instructions.iter().enumerate().rev() {
            let home = match instruction.result().map(|result| needs[result]) {
                Some(Need::In(lower))
                    if lower != block && is_better(function, shape, instruction, block, lower) =>
                {
                    lower
                }
                _ => block,
            };
            instruction.for_each_use(|pseudo| note_use(&mut needs[pseudo], home, shape));
            if home != block {
                arrivals[home].push(instruction.clone());
                leaving.push(index);
            }
        }
        remove_at(&mut function.blocks[block].instructions, leaving.into_iter().rev());
    }
    let mut is_parameter: IndexVec<Pseudo, bool> = index_vec![false; function.pseudos.len()];
    function
        .blocks
        .iter()
        .flat_map(|block| &block.parameters)
        .for_each(|&parameter| is_parameter[parameter] = true);
    for (block, arrived) in function.blocks.iter_mut().zip(arrivals) {
        block.instructions.splice(0..0, arrived.into_iter().rev());
        delay_steps(block, &is_parameter);
    }
    Outcome::Changed
}

fn note_use(need: &mut Need, block: Block, shape: &Shape) {
    *need = match *need {
        Need::Unused => Need::In(block),
        Need::In(known) => {
            let above =
                std::iter::successors(Some(known), |&upper| Some(shape.dominators.parent(upper)));
            above
                .take(MOST_STEPS)
                .find(|&upper| shape.dominators.dominates(upper, block))
                .map_or(Need::Widespread, Need::In)
        }
        Need::Widespread => Need::Widespread,
    };
}

/// The lower block must run less often, and the move must not make two values live for one.
fn is_better(
    function: &Function,
    shape: &Shape,
    instruction: &Instruction,
    block: Block,
    lower: Block,
) -> bool {
    let mut operands = 0;
    instruction.for_each_use(|_| operands += 1);
    let is_dead_end = matches!(function.blocks[lower].terminator, Terminator::Unreachable);
    let is_in_same_loop =
        shape.loops.innermost(lower) == shape.loops.innermost(block) && !shape.is_irreducible;
    let is_next_branch = shape.sole_predecessor(lower) == Some(block);
    instruction.is_pure() && (is_dead_end || (is_in_same_loop && (operands <= 1 || is_next_branch)))
}

/// Moves each `parameter + constant` down to its first use.
fn delay_steps(block: &mut BasicBlock, is_parameter: &IndexVec<Pseudo, bool>) {
    let is_step = |instruction: &Instruction| match instruction.operation() {
        Some(Operation::Binary(Add, Operand::Pseudo(old), Operand::Immediate(_), _)) => {
            is_parameter[old]
        }
        _ => false,
    };
    if !block.instructions.iter().any(is_step) {
        return;
    }
    let mut delayed = SmallVec::<[Instruction; MOST_DELAYED]>::new();
    let output = Vec::with_capacity(block.instructions.len());
    for instruction in std::mem::replace(&mut block.instructions, output) {
        let mut last_needed = None;
        instruction.for_each_use(|pseudo| {
            last_needed =
                last_needed.max(delayed.iter().position(|step| step.result() == Some(pseudo)))
        });
        let is_low_half = matches!(instruction.operation(), Some(Operation::Truncate(_)))
            && last_needed.is_some();
        if (is_step(&instruction) || is_low_half) && delayed.len() < MOST_DELAYED {
            delayed.push(instruction);
            continue;
        }
        block.instructions.extend(delayed.drain(..last_needed.map_or(0, |index| index + 1)));
        // A call's place at the end of its block is what makes it a tail call.
        if instruction.call().is_some() {
            block.instructions.extend(delayed.drain(..));
        }
        block.instructions.push(instruction);
    }
    block.instructions.extend(delayed);
}

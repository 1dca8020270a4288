//! Moves what both arms of a branch compute to before the branch. That leaves less code, and arms
//! short enough for if-conversion.
//!
//! Needs SSA form, and keeps it. Leaves copies in the second arm.

use smallvec::SmallVec;

use crate::graph::{Block, Shape};
use crate::opt::outcome::Outcome;
use crate::rtl::{Function, Instruction, Kind, Pseudo, Terminator};
use crate::support::remove_at;

/// Longer arms are left as they are.
const MOST_INSTRUCTIONS: usize = 16;

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let mut has_hoisted = false;
    for &block in shape.loops.order.iter().rev() {
        let Terminator::Branch(_, edges) = &function.blocks[block].terminator else { continue };
        let arms = edges.each_ref().map(|edge| edge.target);
        let is_short_arm = |&arm: &Block| {
            let body = &function.blocks[arm];
            shape.sole_predecessor(arm).is_some()
                && body.parameters.is_empty()
                && (1..=MOST_INSTRUCTIONS).contains(&body.instructions.len())
        };
        if arms.iter().all(is_short_arm) {
            has_hoisted |= hoist(function, block, arms);
        }
    }
    Outcome::Changed.provided(has_hoisted)
}

fn hoist(function: &mut Function, block: Block, [first, second]: [Block; 2]) -> bool {
    let mut moved = SmallVec::<[usize; 4]>::new();
    for index in 0..function.blocks[first].instructions.len() {
        let instruction = function.blocks[first].instructions[index].clone();
        let Kind::Compute { result, operation } = instruction.kind else { continue };
        // An operand of both arms is defined before either, or has been moved there.
        let is_twin = |other: &Instruction| match other.kind {
            Kind::Compute { result: twin, operation: same } => {
                same == operation && function.width(twin) == function.width(result)
            }
            _ => false,
        };
        let Some(place) = function.blocks[second]
            .instructions
            .iter()
            .position(is_twin)
            .filter(|_| instruction.is_pure())
        else {
            continue;
        };
        replace_with_copy(&mut function.blocks[second].instructions[place..], result);
        function.blocks[block].instructions.push(instruction);
        moved.push(index);
    }
    remove_at(&mut function.blocks[first].instructions, moved.iter().copied());
    !moved.is_empty()
}

/// The first instruction becomes a copy of `value`, and the others use `value` for its result.
fn replace_with_copy(instructions: &mut [Instruction], value: Pseudo) {
    let [twin, rest @ ..] = instructions else { return };
    let Some(result) = twin.result() else { return };
    *twin = Instruction::copy(result, value.into(), twin.position);
    rest.iter_mut().for_each(|later| {
        later.replace_uses(|it| if it == result { value.into() } else { it.into() })
    });
}

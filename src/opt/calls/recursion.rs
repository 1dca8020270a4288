//! Inlines a small recursive function into itself, a bounded number of times. Most calls of such a
//! function are at the leaves, and those are the ones that go.
//!
//! Needs SSA form, and keeps it.

use super::splice::{fits, splice_all};
use crate::graph::Block;
use crate::opt::analysis::Facts;
use crate::opt::knowledge::Knowledge;
use crate::opt::outcome::Outcome;
use crate::rtl::{Function, Instruction, Kind};

const MOST_LEVELS: usize = 2;
/// The size that the function may grow to.
const MOST_SIZE: usize = 100;

pub fn run(function: &mut Function, knowledge: &Knowledge) -> Outcome {
    if !function.is_recursive() || !is_worth_it(function, &knowledge.facts) {
        return Outcome::Unchanged;
    }
    let original = function.clone();
    let mut levels = 0;
    while levels < MOST_LEVELS {
        let sites = own_calls(function, &original);
        if function.size() + sites.len() * original.size() > MOST_SIZE {
            break;
        }
        splice_all(function, &sites, knowledge.inlinings);
        levels += 1;
    }
    Outcome::Reshaped.provided(levels > 0)
}

/// Beside input, output or allocation a call costs little. A frame with objects in it must not grow.
fn is_worth_it(function: &Function, facts: &Facts) -> bool {
    let is_quiet = |instruction: &Instruction| {
        instruction.call().is_none_or(|call| {
            call.direct() == Some(function.symbol) || !facts.effects(call).is_observable
        })
    };
    function.frame_size() == 0 && function.instructions().all(is_quiet)
}

fn own_calls<'a>(function: &Function, original: &'a Function) -> Vec<(Block, usize, &'a Function)> {
    let mut sites = Vec::new();
    for (block, body) in function.blocks.iter_enumerated() {
        for (index, instruction) in body.instructions.iter().enumerate() {
            if let Kind::Call { result, call } = &instruction.kind
                && call.direct() == Some(function.symbol)
                && fits(function, call, *result, original)
            {
                sites.push((block, index, original));
            }
        }
    }
    sites
}

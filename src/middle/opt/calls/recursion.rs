//! Recursive inlining, or recursion unrolling (Rugina and Rinard, LCPC 2000): inlines a small
//! recursive function into itself once, and then just its base cases. Most calls of such a function
//! are at the leaves, and those are the ones that go.
//!
//!     f(n) { ... f(n - 1) ... }    becomes    f(n) { ... ... f(n - 2) ... ... }
//!
//! Needs SSA form, and keeps it. Leaves a function with objects in its frame, which would grow.

use super::partial_inlining::early_exits;
use super::splice::{can_be_inlined, fits, splice_all};
use crate::base::graph::{Block, Shape};
use crate::middle::opt::analysis::Facts;
use crate::middle::opt::outcome::Outcome;
use crate::middle::opt::summary::FileSummary;
use crate::middle::rtl::{Function, Instruction};

/// The size that the function may grow to. More levels than one were measured to be no faster,
/// for their values no longer fit in the callee-saved registers.
const MOST_SIZE: usize = 100;
const MOST_SIZE_WITH_BASE_CASES: usize = 400;

pub fn run(function: &mut Function, shape: &Shape, summary: &FileSummary) -> Outcome {
    if !function.is_recursive()
        || function.frame_size() > 0
        || !can_be_inlined(function, summary.facts.symbols)
        || !is_quiet(function, &summary.facts)
    {
        return Outcome::Unchanged;
    }
    let (original, base_cases) = (function.clone(), early_exits(function, shape));
    let mut has_inlined = false;
    let mut inline = |body: &Function, most_size| {
        let sites = own_calls(function, body);
        if function.size() + sites.len() * body.size() <= most_size {
            splice_all(function, &sites, summary.inlinings);
            has_inlined = true;
        }
    };
    inline(&original, MOST_SIZE);
    if let Some(base_cases) = &base_cases {
        inline(base_cases, MOST_SIZE_WITH_BASE_CASES);
    }
    Outcome::Reshaped.provided(has_inlined)
}

/// Beside input, output or allocation a call costs little.
fn is_quiet(function: &Function, facts: &Facts) -> bool {
    let is_quiet = |instruction: &Instruction| {
        instruction.call().is_none_or(|call| {
            call.direct() == Some(function.symbol) || !facts.effects(call).is_observable
        })
    };
    function.instructions().all(is_quiet)
}

fn own_calls<'a>(function: &Function, original: &'a Function) -> Vec<(Block, usize, &'a Function)> {
    let mut sites = Vec::new();
    for (block, body) in function.blocks.iter_enumerated() {
        for (index, instruction) in body.instructions.iter().enumerate() {
            if let Some(call) = instruction.call()
                && call.direct() == Some(function.symbol)
                && fits(call, original)
            {
                sites.push((block, index, original));
            }
        }
    }
    sites
}

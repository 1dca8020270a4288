//! Inline expansion (Scheifler, CACM 1977), from the leaves of the call graph up. A callee has been
//! optimized by the time that its callers are, so its size is its true cost.
//!
//!     y = twice(x);    becomes    y = x + x;
//!
//! Needs SSA form, and keeps it.

use super::splice::{fits, splice_all};
use crate::base::graph::Shape;
use crate::base::ir::{Call, Inlining};
use crate::base::pass::Pass;
use crate::base::settings::Level;
use crate::middle::opt::outcome::Outcome;
use crate::middle::opt::summary::{Body, FileSummary};
use crate::middle::rtl::{Function, InstructionKind, Operand, Terminator};

/// What a call costs besides its arguments: a body of that size is no larger than its call.
const CALL_SIZE: usize = 4;
/// The largest callee for a call that runs often, and for one that is in a loop of the caller's.
const MOST_IF_HOT: usize = 40;
const MOST_IN_LOOP: usize = 100;
/// A constant argument usually lets some of the body fold away.
const BONUS_FOR_CONSTANT: usize = 10;
const BONUS_IF_DECLARED: usize = 40;
/// The largest callee that moves into its only caller, for a call that runs often and for another.
const MOST_IF_ONLY_AND_HOT: usize = 400;
const MOST_IF_ONLY: usize = 120;
/// Beyond this size a caller takes only callees that are hardly larger than their calls.
const CROWDED: usize = 1200;
/// The bytes that inlining may add to the frame of a function that may recurse, and of another.
const FRAME_IF_HOT: u64 = 512;
const FRAME: u64 = 1 << 16;

pub fn run(function: &mut Function, shape: &Shape, summary: &FileSummary) -> Outcome {
    let is_hot = summary.usage[function.symbol].is_hot;
    let mut candidates = Vec::new();
    for (block, body) in function.blocks.iter_enumerated() {
        for (index, instruction) in body.instructions.iter().enumerate() {
            if let Some(call) = instruction.call()
                && let Some(callee) = call.direct().and_then(|symbol| summary.body(symbol))
                && callee.is_inlinable
                && fits(call, &callee.function)
            {
                let is_cold = matches!(body.terminator, Terminator::Unreachable);
                let site = Site {
                    depth: shape.loops.depth(block),
                    is_hot: is_hot && !is_cold,
                    is_demanded: summary.facts.symbols[callee.function.symbol].inlining()
                        == Inlining::Always,
                    call,
                    callee,
                };
                candidates.extend(
                    (callee.size.max(1) <= site.limit(summary)).then_some((block, index, site)),
                );
            }
        }
    }
    if candidates.is_empty() {
        return Outcome::Unchanged;
    }
    candidates.sort_by_key(|(_, _, site)| (std::cmp::Reverse(site.depth), site.callee.size));
    let mut budget = Budget {
        size: function.size(),
        frame: if is_hot { FRAME_IF_HOT } else { FRAME },
        makes_tail_calls: function.tail_calls().next().is_some(),
    };
    let mut chosen = Vec::new();
    for (block, index, site) in candidates {
        if budget.spend_on(&site) {
            chosen.push((block, index, &site.callee.function));
        }
    }
    chosen.sort_unstable_by_key(|&(block, index, _)| (block, index));
    splice_all(function, &chosen, summary.inlinings);
    Outcome::Reshaped.provided(!chosen.is_empty())
}

struct Site<'call, 'callee> {
    /// How many loops the call is in.
    depth: u32,
    is_hot: bool,
    /// The callee is `always_inline`.
    is_demanded: bool,
    call: &'call Call<Operand>,
    callee: &'callee Body,
}

impl Site<'_, '_> {
    fn call_size(&self) -> usize {
        CALL_SIZE + self.call.arguments.len()
    }

    /// The size of the largest callee that is worth inlining here.
    fn limit(&self, summary: &FileSummary) -> usize {
        let runs_often = self.is_hot || self.depth > 0;
        let usage = summary.usage[self.callee.function.symbol];
        if self.is_demanded {
            return usize::MAX;
        }
        if self.callee.is_recursive || !summary.settings.runs(Pass::Inline) {
            return 0;
        }
        if usage.calls == 1 && !usage.has_other_uses {
            return if runs_often { MOST_IF_ONLY_AND_HOT } else { MOST_IF_ONLY };
        }
        if summary.settings.level < Level::O2 || !runs_often {
            return self.call_size();
        }
        let constants =
            self.call.arguments.iter().filter(|argument| argument.immediate().is_some()).count();
        let declared = if self.callee.function.declared_inline { BONUS_IF_DECLARED } else { 0 };
        (if self.depth > 0 { MOST_IN_LOOP } else { MOST_IF_HOT })
            + BONUS_FOR_CONSTANT * constants
            + declared
    }
}

struct Budget {
    size: usize,
    frame: u64,
    makes_tail_calls: bool,
}

impl Budget {
    /// Tells whether there was enough.
    fn spend_on(&mut self, site: &Site) -> bool {
        let callee = site.callee;
        let is_tiny = callee.size <= site.call_size();
        // A pointer into the frame would make tail calls use stack.
        let blocks_tail_calls = self.makes_tail_calls && callee.function.exposes_frame();
        let is_affordable = (is_tiny || self.size + callee.size <= CROWDED)
            && callee.frame <= self.frame
            && !blocks_tail_calls;
        if is_affordable || site.is_demanded {
            self.size += callee.size;
            self.frame = self.frame.saturating_sub(callee.frame);
        }
        is_affordable || site.is_demanded
    }
}

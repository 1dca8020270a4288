//! Inline expansion (Scheifler, CACM 1977), from the leaves of the call graph up. A callee has been
//! optimized by the time that its callers are, so its size is its true cost.
//!
//!     y = twice(x);    becomes    y = x + x;
//!
//! Needs SSA form, and keeps it.

use std::cell::LazyCell;

use super::splice::{fits, splice_all};
use crate::base::graph::Shape;
use crate::base::ir::{Call, Inlining};
use crate::base::pass::Pass;
use crate::base::settings::Level;
use crate::middle::opt::outcome::Outcome;
use crate::middle::opt::summary::{Body, FileSummary};
use crate::middle::rtl::{Estimate, Function, Operand};

/// What a call costs besides its arguments: a body of that size is no larger than its call.
const CALL_SIZE: usize = 4;
/// How often a call runs for each call of its caller, if it is rare and if it is in a busy loop.
const RARE: f32 = 0.04;
const BUSY: f32 = 3.0;
/// How much larger than its call a callee may be, for an ordinary call and for a busy one.
const GROWTH: [usize; 2] = [22, 60];
/// The same for a callee that is declared `inline`.
const GROWTH_IF_DECLARED: [usize; 2] = [70, 140];
/// A whole program that is small fits the instruction cache, however much is inlined.
const GROWTH_IN_SMALL_PROGRAM: [usize; 2] = [34, 94];
/// What `inline` adds to that.
const BONUS_IF_DECLARED: usize = 40;
/// A constant argument usually lets some of the body fold away.
const BONUS_FOR_CONSTANT: usize = 4;
/// The largest callee that moves into its only caller, for a call that runs often and for another.
const MOST_IF_ONLY_AND_HOT: usize = 500;
const MOST_IF_ONLY: usize = 120;
/// Beyond this size a caller takes only callees that are larger than their call by `SMALL`.
const CROWDED: usize = 2500;
const SMALL: usize = 45;
/// A function up to this size is kept small enough for its own callers to inline it.
const WRAPPER: usize = 30;
/// A wrapper leaves alone the calls that it makes less often than this.
const CONDITIONAL: f32 = 0.7;
/// How much larger than its call a callee may be in the second round, and in any wrapper.
const TINY: usize = 12;
/// The bytes that inlining may add to the frame of a function that may recurse, and of another.
const FRAME_IF_HOT: u64 = 512;
const FRAME: u64 = 1 << 16;

/// The second round is for the calls that the first has brought in, or has let become direct.
#[derive(Clone, Copy, PartialEq)]
pub enum Round {
    First,
    Second,
}

pub fn run(function: &mut Function, shape: &Shape, summary: &FileSummary, round: Round) -> Outcome {
    let is_hot = summary.usage[function.symbol].is_hot;
    let frequencies =
        LazyCell::new(|| Estimate::new(function, shape, summary.facts.symbols).frequencies(shape));
    let rare_in_loop = LazyCell::new(|| RARE / (most_cases(function) as f32 / 4.0).max(1.0));
    let mut candidates = Vec::new();
    for (block, body) in function.blocks.iter_enumerated() {
        for (index, instruction) in body.instructions.iter().enumerate() {
            if let Some(call) = instruction.call()
                && let Some(callee) = call.direct().and_then(|symbol| summary.body(symbol))
                && callee.is_inlinable
                && fits(call, &callee.function)
            {
                let site = Site {
                    frequency: frequencies[block],
                    is_hot: match shape.loops.depth(block) {
                        0 => is_hot && frequencies[block] >= RARE,
                        _ => frequencies[block] >= *rare_in_loop,
                    },
                    is_demanded: summary.facts.symbols[callee.function.symbol].inlining()
                        == Inlining::Always,
                    call,
                    callee,
                };
                candidates.extend(
                    (callee.size.max(1) <= site.limit(summary, round))
                        .then_some((block, index, site)),
                );
            }
        }
    }
    if candidates.is_empty() {
        return Outcome::Unchanged;
    }
    candidates.sort_by_key(|(_, _, site)| (site.frequency < BUSY, site.callee.size));
    let mut budget = Budget {
        size: function.size(),
        frame: if is_hot { FRAME_IF_HOT } else { FRAME },
        is_wrapper: function.size() <= WRAPPER && summary.usage[function.symbol].calls > 1,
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

/// Each case of an interpreter's switch seems rare, though some of them are where its time goes.
fn most_cases(function: &Function) -> usize {
    function.blocks.iter().map(|block| block.terminator.edges().len()).max().unwrap_or(0)
}

struct Site<'call, 'callee> {
    frequency: f32,
    /// Whether it may run often in the program as a whole.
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
    fn limit(&self, summary: &FileSummary, round: Round) -> usize {
        let usage = summary.usage[self.callee.function.symbol];
        if self.is_demanded {
            return usize::MAX;
        }
        if self.callee.is_recursive || !summary.settings.runs(Pass::Inline) {
            return 0;
        }
        // A call that inlining has copied is no longer the only one.
        if usage.calls == 1 && !usage.has_other_uses && round == Round::First {
            return if self.is_hot { MOST_IF_ONLY_AND_HOT } else { MOST_IF_ONLY };
        }
        if summary.settings.level < Level::O2 || !self.is_hot {
            return self.call_size();
        }
        if round == Round::Second {
            return self.call_size() + TINY;
        }
        let constants =
            self.call.arguments.iter().filter(|argument| argument.immediate().is_some()).count();
        let busy = usize::from(self.frequency >= BUSY);
        let growth = match (summary.is_small_program, self.callee.function.declared_inline) {
            (true, is_declared) => {
                GROWTH_IN_SMALL_PROGRAM[busy] + usize::from(is_declared) * BONUS_IF_DECLARED
            }
            (false, true) => GROWTH_IF_DECLARED[busy],
            (false, false) => GROWTH[busy],
        };
        self.call_size() + growth + BONUS_FOR_CONSTANT * constants
    }
}

struct Budget {
    size: usize,
    frame: u64,
    /// Whether the caller is small, and is to be inlined in several places itself.
    is_wrapper: bool,
    makes_tail_calls: bool,
}

impl Budget {
    /// Tells whether there was enough.
    fn spend_on(&mut self, site: &Site) -> bool {
        let callee = site.callee;
        let is_small = callee.size <= site.call_size() + SMALL;
        // A pointer into the frame would make tail calls use stack.
        let blocks_tail_calls = self.makes_tail_calls && callee.function.exposes_frame();
        // A quick test in front of a long slow path is worth more in its callers.
        let spoils_wrapper = self.is_wrapper
            && site.frequency < CONDITIONAL
            && self.size + callee.size > WRAPPER
            && callee.size > site.call_size() + TINY;
        let is_affordable = (is_small || self.size + callee.size <= CROWDED)
            && !spoils_wrapper
            && callee.frame <= self.frame
            && !blocks_tail_calls;
        if is_affordable || site.is_demanded {
            self.size += callee.size;
            self.frame = self.frame.saturating_sub(callee.frame);
        }
        is_affordable || site.is_demanded
    }
}

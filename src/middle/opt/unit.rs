//! A function on its way through the optimizer. Between passes it is in SSA form, its graph is
//! tidy, each loop has one preheader and one back edge, and its shape is known.

use super::analysis::{AliasAnalysis, Effects};
use super::calls::inline::{self, Round};
use super::calls::{library_calls, recursion, splice, tail_recursion};
use super::loops::{
    idioms, licm, reassociate, rotate, scalar_promotion, strength_reduction, unroll, widen,
};
use super::lowering::{sink, tile};
use super::memory::{combine, dead_stores, partial_redundancy, scalar_replacement, wide_moves};
use super::normal_form::normalize;
use super::outcome::Outcome;
use super::scalar::gvn::{self, Divisions};
use super::scalar::sccp::{self, Ranges};
use super::scalar::{dce, if_convert, jump_threading, switches};
use super::ssa;
use super::summary::{Body, FileSummary, SymbolUses};
use super::vectorize::{self, Remark};
use crate::base::graph::{Dominators, Shape};
use crate::base::ir::Operation;
use crate::base::pass::Pass;
use crate::middle::rtl::{Function, Instruction};

pub struct Unit {
    pub function: Function,
    /// What the last pass had to say of the loops.
    pub remarks: Vec<Remark>,
    shape: Shape,
    /// What constant propagation found, until value numbering takes it.
    ranges: Option<Ranges>,
    /// Whether nothing has changed since values were numbered, and since dead code was removed.
    is_numbered: bool,
    is_swept: bool,
    /// Whether no vector loop has been made since invariant code was moved.
    is_hoisted: bool,
    /// The round of inlining that comes next, unless the last has found nothing.
    inlining: Option<Round>,
    /// What a call of the function does, as far as that has been found.
    effects: Effects,
}

impl Unit {
    /// Takes tidy RTL, which is in SSA form only after [`Pass::Ssa`].
    pub fn new(mut function: Function) -> Unit {
        let shape = normalize(&mut function, false);
        Unit {
            function,
            shape,
            remarks: Vec::new(),
            ranges: None,
            is_numbered: false,
            is_swept: false,
            is_hoisted: false,
            inlining: Some(Round::First),
            effects: Effects::UNKNOWN,
        }
    }

    /// Takes a function that has been through the early passes, and may have changed since.
    pub fn resume(function: Function, has_changed: bool) -> Unit {
        Unit { is_numbered: !has_changed, is_swept: !has_changed, ..Unit::new(function) }
    }

    /// Whether the pass could find anything to do.
    pub fn needs(&self, pass: Pass) -> bool {
        match pass {
            Pass::Gvn => !self.is_numbered,
            Pass::Dce => !self.is_swept,
            Pass::Inline => self.inlining.is_some(),
            Pass::Divide => self.divides(),
            // Without a loop or a division, value numbering finds as much.
            Pass::Sccp => {
                !self.shape.loops.is_empty() || self.shape.is_irreducible || self.divides()
            }
            Pass::Licm => !self.is_hoisted && !self.shape.loops.is_empty(),
            Pass::Rotate
            | Pass::ScalarPromotion
            | Pass::Unroll
            | Pass::Widen
            | Pass::LoopIdioms
            | Pass::Vectorize
            | Pass::StrengthReduction
            | Pass::Reassociate => !self.shape.loops.is_empty(),
            Pass::JumpThreading | Pass::IfConvert | Pass::Switch | Pass::PartialRedundancy => {
                self.function.blocks.len() > 1
            }
            _ => true,
        }
    }

    fn divides(&self) -> bool {
        let mut operations = self.function.instructions().filter_map(Instruction::operation);
        operations.any(|operation| match operation {
            Operation::Binary(operator, ..) => operator.is_division(),
            _ => false,
        })
    }

    pub fn run(&mut self, pass: Pass, summary: &FileSummary) {
        let (function, shape, facts) = (&mut self.function, &self.shape, &summary.facts);
        let mut ranges = self.ranges.take();
        let outcome = match pass {
            Pass::Ssa => Outcome::Redefined { reshaped: false },
            Pass::Inline => {
                let outcome =
                    inline::run(function, shape, summary, self.inlining.unwrap_or(Round::Second));
                self.inlining = (outcome != Outcome::Unchanged).then_some(Round::Second);
                outcome
            }
            Pass::Gvn | Pass::Divide => {
                let divisions = if pass == Pass::Gvn { Divisions::Keep } else { Divisions::Expand };
                gvn::run(function, shape, facts, ranges.take().unwrap_or_default(), divisions)
            }
            Pass::Sccp => sccp::run(function, shape, ranges.insert(Ranges::default())),
            Pass::Dce => dce::run(function, facts),
            Pass::ScalarReplacement => scalar_replacement::run(function),
            Pass::JumpThreading => jump_threading::run(function, shape),
            Pass::DeadStores => dead_stores::run(function, shape, facts),
            Pass::TailRecursion => tail_recursion::run(function, shape, facts),
            Pass::Purity => {
                self.effects =
                    AliasAnalysis::new(function, shape, facts).summarize(function, shape);
                Outcome::Unchanged
            }
            Pass::LibraryCalls => library_calls::run(function, facts),
            Pass::CombineAccesses => combine::run(function, shape),
            Pass::PairDoubles => vectorize::pair_doubles(function),
            Pass::WideMoves => wide_moves::run(function),
            Pass::InlineRecursion => recursion::run(function, shape, summary),
            Pass::Switch => switches::run(function, shape, facts),
            Pass::IfConvert => if_convert::run(function, shape),
            Pass::Rotate => rotate::run(function, shape),
            Pass::Unroll => unroll::run(function, shape),
            Pass::LoopIdioms => idioms::run(function, shape, summary),
            Pass::Vectorize => vectorize::run(function, shape, summary, &mut self.remarks),
            Pass::Reassociate => reassociate::run(function, shape),
            Pass::Licm => licm::run(function, shape, facts),
            Pass::ScalarPromotion => scalar_promotion::run(function, shape, facts),
            Pass::Widen => widen::run(function, shape),
            Pass::StrengthReduction => strength_reduction::run(function, shape),
            Pass::Tile => tile::run(function, shape),
            Pass::PartialRedundancy => partial_redundancy::run(function, shape, facts),
            Pass::Sink => sink::run(function, shape),
            Pass::LeaveSsa => return ssa::leave(function, shape),
            _ => unreachable!("`{}` is not a pass over SSA form", pass.name()),
        };
        // Another pass could move a value to where its range does not hold.
        self.ranges = ranges.filter(|_| pass == Pass::Sccp);
        self.is_hoisted = pass == Pass::Licm
            || (self.is_hoisted && (pass != Pass::Vectorize || outcome == Outcome::Unchanged));
        self.settle(pass, outcome);
    }

    fn settle(&mut self, pass: Pass, outcome: Outcome) {
        match outcome {
            Outcome::Unchanged => return,
            Outcome::Changed => {}
            Outcome::Reshaped => self.shape = normalize(&mut self.function, true),
            Outcome::Redefined { reshaped: false } => {
                ssa::construct(&mut self.function, &self.shape.flow, &self.shape.dominators)
            }
            Outcome::Redefined { reshaped: true } => {
                let flow = self.function.flow();
                ssa::construct(&mut self.function, &flow, &Dominators::new(&flow));
                self.shape = normalize(&mut self.function, true);
            }
        }
        self.is_swept = pass == Pass::Dce;
        self.is_numbered = match pass {
            Pass::Gvn | Pass::Divide => {
                outcome == Outcome::Changed
                    && !gvn::left_idle_parameter(&self.function, &self.shape)
            }
            Pass::Dce | Pass::DeadStores | Pass::Switch => self.is_numbered,
            _ => false,
        };
    }

    pub fn symbol_uses(&self) -> SymbolUses {
        SymbolUses::new(&self.function, &self.shape)
    }

    /// Sums the function up for its callers.
    pub fn into_body(self, summary: &FileSummary) -> Body {
        let Unit { mut function, effects, .. } = self;
        function.renumber_pseudos();
        Body {
            effects,
            size: function.size(),
            frame: function.frame_size(),
            is_recursive: function.is_recursive(),
            is_inlinable: splice::can_be_inlined(&function, summary.facts.symbols),
            function,
        }
    }
}

//! The way of one function from the typed tree to assembly: every pass, in order.
//! `schedule.rs` takes a whole file's functions along it.

use crate::back::debug::Subprogram;
use crate::back::output::{Format, Piece};
use crate::back::regalloc::{self, Allocation};
use crate::back::{emit, ertl, linear, ltl};
use crate::base::graph;
use crate::base::ir::{Inlining, Symbol};
use crate::base::listing::Context;
use crate::base::pass::Pass::{self, *};
use crate::base::pass::PassKind;
use crate::base::settings::Settings;
use crate::front::typing::debug_info::DebugInfo;
use crate::front::typing::tree as typed;
use crate::middle::opt::{self, FileSummary, Unit};
use crate::middle::rtl::{self, UnsetRead};
use crate::middle::select;
use crate::pipeline::observer::{Observer, View};

/// `Gvn` and `Dce` clean up after the passes before them, and are skipped where those found
/// nothing to do.
#[rustfmt::skip]
const PASSES: &[Pass] = &[
    Select, Rtl, Ssa,

    // Callees go before their callers, and each function is left as small as it can be made.
    // The second `Inline` takes only the tiny calls that the first has brought in or made direct.
    Inline, Gvn, Inline, Gvn, LibraryCalls, Gvn, Dce, ScalarReplacement, JumpThreading, Gvn, Dce,
    CombineAccesses, TailRecursion, Gvn, DeadStores, Dce, Purity,

    DropUnused, Arguments,

    // From here on, functions are independent of one another.
    Gvn, Dce, InlineRecursion, Sccp, Divide, Gvn, Rotate, JumpThreading, Gvn, Dce,
    Unroll, Gvn, Dce, Unroll, Gvn, Dce, ScalarReplacement, Gvn,
    Licm, ScalarPromotion, Gvn, Dce,
    LoopIdioms, Vectorize, Gvn, Dce, Licm,
    StrengthReduction, Gvn, Dce, Widen,
    Switch, IfConvert, PairDoubles, WideMoves, Gvn, DeadStores, Dce, Reassociate, Dce,
    Tile, PartialRedundancy, Dce, Sink, LeaveSsa,

    Ertl, Allocate, Ltl, Linearize, Emit,
];

/// The passes that come after one and before another.
pub fn between(earlier: Pass, later: Pass) -> &'static [Pass] {
    let place = |wanted| PASSES.iter().position(|&pass| pass == wanted).expect("it is listed");
    &PASSES[place(earlier) + 1..place(later)]
}

#[derive(Clone, Copy)]
pub struct Pipeline<'a> {
    pub context: Context<'a>,
    pub settings: &'a Settings,
    pub observer: &'a dyn Observer,
}

/// What the back end is to make of a file's functions.
#[derive(Clone, Copy)]
pub struct Product<'a> {
    pub format: Format,
    /// Only under `-g`.
    pub debug_info: Option<&'a DebugInfo>,
}

pub struct Finished {
    pub piece: Piece,
    pub subprogram: Option<Subprogram>,
}

impl Pipeline<'_> {
    pub fn front_end(
        self,
        program: &typed::Program,
        function: &typed::Function,
    ) -> (rtl::Function, Vec<UnsetRead>) {
        let (symbol, mut unset_reads) = (function.symbol, Vec::new());
        let tree = self.stage(Select, symbol, || select::select(program, function, self.settings));
        let rtl = self.stage(Rtl, symbol, || {
            let mut rtl = rtl::build(&tree, self.context.symbols, self.settings, &mut unset_reads);
            let is_inlined = self.context.symbols[symbol].inlining() == Inlining::Always;
            if self.settings.favours_debugger() && !is_inlined {
                opt::keep_locals_in_memory(&mut rtl, &tree);
            }
            rtl
        });
        (rtl, unset_reads)
    }

    pub fn optimize(self, mut unit: Unit, passes: &[Pass], summary: &FileSummary) -> Unit {
        let Pipeline { context, settings, observer } = self;
        for &pass in passes {
            let is_forced = pass.kind() == PassKind::Required
                || (pass == Inline && unit.function.calls_always_inline(context.symbols));
            if !is_forced && !settings.runs(pass) {
                continue;
            }
            if unit.needs(pass) {
                observer.begins(pass, unit.function.symbol, context);
                unit.run(pass, summary);
                unit.remarks
                    .drain(..)
                    .for_each(|remark| observer.heard(unit.function.symbol, remark, context));
                observer.saw(pass, unit.function.symbol, View::Rtl(&unit.function), context);
            } else {
                observer.skipped(pass, &unit.function, context);
            }
        }
        unit
    }

    pub fn back_end(self, function: &rtl::Function, product: Product) -> Finished {
        let (Pipeline { context, settings, observer }, symbol) = (self, function.symbol);
        observer.saw_final_rtl(function, context);
        let lowered = self.stage(Ertl, symbol, || ertl::lower(function, context.symbols, settings));
        let allocation = self.allocate(lowered);
        let ltl = self.stage(Ltl, symbol, || ltl::assign(&allocation, context.names, settings));
        let linear = self.stage(Linearize, symbol, || linear::linearize(ltl, settings));
        let describe = |info: &DebugInfo| {
            Subprogram::new(function, &linear, info.functions.get(&symbol), context)
        };
        let subprogram = product.debug_info.map(describe);
        let (_, piece) = self.stage(Emit, symbol, || {
            let fragment = emit::emit(&linear, subprogram.as_ref(), context, settings);
            let piece = product.format.convert(&fragment, context);
            (fragment, piece)
        });
        Finished { piece, subprogram }
    }

    fn allocate(self, (function, shape): (ertl::Function, graph::Shape)) -> Allocation {
        let (Pipeline { context, settings, observer }, symbol) = (self, function.symbol);
        let before = observer.watches_allocator().then(|| function.clone());
        let watch =
            |round: &regalloc::Round| observer.saw(Allocate, symbol, View::Round(round), context);
        observer.begins(Allocate, symbol, context);
        let after =
            regalloc::allocate(function, shape, settings, before.is_some().then_some(&watch));
        observer.saw(
            Allocate,
            symbol,
            View::Allocation { before: before.as_ref(), after: &after },
            context,
        );
        after
    }

    fn stage<T>(self, pass: Pass, symbol: Symbol, run: impl FnOnce() -> T) -> T
    where
        for<'a> &'a T: Into<View<'a>>,
    {
        self.observer.begins(pass, symbol, self.context);
        let result = run();
        self.observer.saw(pass, symbol, (&result).into(), self.context);
        result
    }
}

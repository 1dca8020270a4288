//! `--emit`: prints each function at one stage, in the order of the source.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::stage::Stage;
use crate::back::{ertl, ltl, regalloc};
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::front::typing::tree::Program;
use crate::inspect::explain;
use crate::middle::{rtl, select};
use crate::pipeline::observer::{Observer, View};

pub struct Dump {
    stage: Stage,
    /// The pass whose RTL is wanted, rather than the optimizer's last word.
    after: Option<Pass>,
    order: Vec<Symbol>,
    /// One text for each function, or one for each of its rounds of allocation.
    texts: Mutex<FxHashMap<Symbol, Vec<String>>>,
}

impl Dump {
    pub fn new(stage: Stage, after: Option<Pass>, program: &Program) -> Dump {
        let order = program.functions.iter().map(|function| function.symbol).collect();
        Dump { stage, after, order, texts: Mutex::default() }
    }

    pub fn finish(self) -> String {
        let mut texts = self.texts.into_inner().expect("a panic ends the process");
        let texts = self.order.iter().filter_map(|function| texts.remove(function)).flatten();
        let text = texts.collect::<Vec<_>>().join("\n");
        match self.stage {
            Stage::CfgDot => format!("{}\n{text}}}\n", explain::FLOW_OPENING),
            Stage::InterferenceDot => format!("{}\n{text}}}\n", explain::INTERFERENCE_OPENING),
            _ => text,
        }
    }

    fn print(&self, view: View, context: Context) -> Option<String> {
        let listing = match (self.stage, view) {
            (Stage::Select, View::Select(function)) => select::print(function, context),
            (Stage::Rtl, View::Rtl(function)) => rtl::print(function, context),
            (Stage::Ertl, View::Ertl(function)) => ertl::print(function, context),
            (Stage::Liveness, View::Round(round)) => regalloc::print_liveness(round, context),
            (Stage::Interference, View::Round(round)) => {
                regalloc::print_interference(round, context)
            }
            (Stage::Coloring, View::Round(round)) => regalloc::print_colouring(round, context),
            (Stage::Ltl, View::Ltl(function)) => ltl::print(function, context),
            (Stage::CfgDot, View::Rtl(function)) => explain::flow_dot(function, context),
            (Stage::InterferenceDot, View::Round(round)) => {
                explain::interference_dot(round, context)
            }
            _ => return None,
        };
        Some(listing.to_string())
    }

    fn record(&self, function: Symbol, view: View, context: Context) {
        let Some(text) = self.print(view, context) else { return };
        let mut texts = self.texts.lock().expect("a panic ends the process");
        let texts = texts.entry(function).or_default();
        // Of a pass that runs several times, the last run is shown.
        if !matches!(view, View::Round(_)) {
            texts.clear();
        }
        texts.push(text);
    }
}

impl Observer for Dump {
    fn saw(&self, pass: Pass, function: Symbol, view: View, context: Context) {
        if !matches!(view, View::Rtl(_)) || self.after == Some(pass) {
            self.record(function, view, context);
        }
    }

    fn skipped(&self, pass: Pass, function: &rtl::Function, context: Context) {
        self.saw(pass, function.symbol, View::Rtl(function), context);
    }

    fn saw_final_rtl(&self, function: &rtl::Function, context: Context) {
        if self.after.is_none() {
            self.record(function.symbol, View::Rtl(function), context);
        }
    }

    fn watches_allocator(&self) -> bool {
        use Stage::{Coloring, Interference, InterferenceDot, Liveness};
        matches!(self.stage, Liveness | Interference | Coloring | InterferenceDot)
    }
}

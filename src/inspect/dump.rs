//! `--emit`: prints each function at one stage, in the order of the source.

use std::sync::Mutex;

use rustc_hash::{FxHashMap, FxHashSet};

use super::exercise::{self, FirstRounds};
use super::stage::Stage;
use crate::back::{assembly, ertl, ltl, regalloc};
use crate::base::ir::{Symbol, Symbols};
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::source::{Names, Origin, Sources, Span};
use crate::inspect::explain::{self, Colours};
use crate::middle::{rtl, select};
use crate::pipeline::Source;
use crate::pipeline::observer::{Observer, View};

const UNPOISONED: &str = "a panic ends the process";

pub struct Dump {
    stage: Stage,
    /// The pass whose RTL is wanted, rather than the optimizer's last word.
    after: Option<Pass>,
    /// `--function`: the one function that is wanted, without the file around it.
    only: Option<Symbol>,
    outline: Vec<(Symbol, Span)>,
    symbols: Symbols,
    assembly: Vec<String>,
    first_rounds: FirstRounds,
    seen: Mutex<Seen>,
}

#[derive(Default)]
struct Seen {
    /// One text for each function, or one for each of its rounds of allocation.
    texts: FxHashMap<Symbol, Vec<String>>,
    /// RTL is printed at the end, when it is known which data the functions need.
    rtl: FxHashMap<Symbol, rtl::Function>,
    /// The functions that some other one calls, before the optimizer.
    called: FxHashSet<Symbol>,
}

pub struct Dumped {
    pub text: String,
    /// A sentence on each wanted function that did not get as far as the stage.
    pub absences: Vec<String>,
}

impl Dump {
    pub fn new(stage: Stage, after: Option<Pass>, only: Option<Symbol>, source: &Source) -> Dump {
        let mut outline = source.outline();
        outline.retain(|&(function, _)| only.is_none_or(|only| only == function));
        let (symbols, assembly) = (source.symbols().clone(), source.assembly().to_vec());
        let (first_rounds, seen) = Default::default();
        Dump { stage, after, only, outline, symbols, assembly, first_rounds, seen }
    }

    pub fn finish(self, names: &Names, sources: &Sources) -> Dumped {
        let Seen { mut texts, mut rtl, called } = self.seen.into_inner().expect(UNPOISONED);
        let context = Context { names, sources, symbols: &self.symbols };
        let is_absent = |&&(function, span): &&(Symbol, Span)| {
            (self.only.is_some() || sources.origin(span.start) == Some(Origin::Main))
                && !(texts.contains_key(&function) || rtl.contains_key(&function))
        };
        let absences = (self.outline.iter().filter(is_absent))
            .map(|&(function, _)| absence(context.label(function), called.contains(&function)))
            .collect();
        let order = || self.outline.iter().map(|(function, _)| function);
        let functions: Vec<_> = order().filter_map(|function| rtl.remove(function)).collect();
        let texts: Vec<_> =
            order().filter_map(|function| texts.remove(function)).flatten().collect();
        let text = texts.join("\n");
        let text = match self.stage {
            Stage::Rtl if self.only.is_none() => {
                rtl::print_file(&functions, &self.assembly, context)
            }
            Stage::Rtl => {
                functions.iter().map(|only| rtl::print(only, context).to_string()).collect()
            }
            Stage::Exercise => format!("{}\n{text}", exercise::OPENING),
            Stage::CfgDot => format!("{}\n{text}}}\n", explain::FLOW_OPENING),
            Stage::InterferenceDot | Stage::ExerciseDot => {
                format!("{}\n{text}}}\n", explain::INTERFERENCE_OPENING)
            }
            _ => text,
        };
        Dumped { text, absences }
    }

    fn print(&self, view: View, context: Context) -> Option<String> {
        let listing = match (self.stage, view) {
            (Stage::Select, View::Select(function)) => select::print(function, context),
            (Stage::Ertl, View::Ertl(function)) => ertl::print(function, context),
            (Stage::Liveness, View::Round(round)) => regalloc::print_liveness(round, context),
            (Stage::Interference, View::Round(round)) => {
                regalloc::print_interference(round, context)
            }
            (Stage::Coloring, View::Round(round)) => regalloc::print_colouring(round, context),
            (Stage::Ltl, View::Ltl(function)) => ltl::print(function, context),
            (Stage::Asm, View::Assembly(fragment)) => assembly::listing(fragment, context),
            (Stage::CfgDot, View::Rtl(function)) => explain::flow_dot(function, context),
            (Stage::InterferenceDot, View::Round(round)) => {
                explain::interference_dot(round, Colours::Shown, context)
            }
            (Stage::Exercise, View::Round(round)) if self.first_rounds.note(round) => {
                exercise::sheet(round, context)
            }
            (Stage::ExerciseDot, View::Round(round)) if self.first_rounds.note(round) => {
                explain::interference_dot(round, Colours::Hidden, context)
            }
            _ => return None,
        };
        Some(listing.to_string())
    }

    /// Of a pass that runs several times, the last run is shown.
    fn record(&self, function: Symbol, view: View, context: Context) {
        if self.only.is_some_and(|only| only != function) {
            return;
        }
        if let (Stage::Rtl, View::Rtl(code)) = (self.stage, view) {
            self.seen.lock().expect(UNPOISONED).rtl.insert(function, code.clone());
        } else if let Some(text) = self.print(view, context) {
            let mut seen = self.seen.lock().expect(UNPOISONED);
            let texts = seen.texts.entry(function).or_default();
            if !matches!(view, View::Round(_)) {
                texts.clear();
            }
            texts.push(text);
        }
    }
}

fn absence(name: &str, is_called: bool) -> String {
    match is_called {
        true => format!("`{name}` has been inlined or optimized away; `-O0` keeps it"),
        false => format!("`{name}` has been dropped, since nothing calls it"),
    }
}

impl Observer for Dump {
    fn saw(&self, pass: Pass, function: Symbol, view: View, context: Context) {
        if let (Pass::Rtl, View::Rtl(code)) = (pass, view) {
            let callees = code.calls().filter_map(|call| call.direct());
            let mut seen = self.seen.lock().expect(UNPOISONED);
            seen.called.extend(callees.filter(|&callee| callee != function));
        }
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
        use Stage::*;
        matches!(
            self.stage,
            Liveness | Interference | Coloring | InterferenceDot | Exercise | ExerciseDot
        )
    }
}

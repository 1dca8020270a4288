//! Takes all the functions of a file through the pipeline, on several threads.
//!
//! Until inlining is over, functions go in waves, callees before their callers, and each sees only
//! what earlier waves have left. So the output is the same for any number of threads.

use index_vec::{IndexVec, index_vec};

use super::passes::{EARLY, LATE, Pipeline};
use crate::back::emit;
use crate::base::ir::{Helper, Symbol};
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::settings::{Level, Settings};
use crate::base::source::{Names, Sources};
use crate::base::support::Workers;
use crate::front::typing::tree as typed;
use crate::middle::opt::{Knowledge, Unit};
use crate::middle::rtl::{self, CallGraph, UnsetRead};
use crate::pipeline::observer::Observer;

/// Starting threads takes longer than compiling this many expressions.
const LEAST_FOR_THREADS: usize = 4000;

pub struct Compiled {
    /// The pieces of the text, in order.
    pub assembly: Vec<String>,
    pub unset_reads: Vec<UnsetRead>,
}

pub fn compile(
    mut program: typed::Program,
    names: &Names,
    sources: &Sources,
    settings: &Settings,
    observer: &dyn Observer,
) -> Compiled {
    let functions = std::mem::take(&mut program.functions);
    let size: usize = functions.iter().map(|function| function.expressions.len()).sum();
    let workers = Workers::new(if size < LEAST_FOR_THREADS { Some(1) } else { settings.threads });
    let context = Context { names, sources, symbols: &program.symbols };
    let schedule =
        Schedule { pipeline: Pipeline { context, settings, observer }, workers: &workers };
    workers.run(|| schedule.file(&program, functions))
}

struct Schedule<'a> {
    pipeline: Pipeline<'a>,
    workers: &'a Workers,
}

impl Schedule<'_> {
    fn file(&self, program: &typed::Program, functions: Vec<typed::Function>) -> Compiled {
        let Pipeline { context, settings, .. } = self.pipeline;
        let source_order: Vec<Symbol> = functions.iter().map(|function| function.symbol).collect();
        let built =
            self.workers.map(functions, |function| self.pipeline.front_end(program, &function));
        let (mut functions, unset_reads): (Vec<_>, Vec<_>) = built.into_iter().unzip();
        let mut knowledge = (settings.level > Level::O0)
            .then(|| Knowledge::new(context, settings, program.helpers[Helper::Fill]));
        if let Some(knowledge) = &mut knowledge {
            functions = self.optimize_early(functions, knowledge);
        }
        // As in gcc, an unused `static inline` function is dropped even at -O0.
        let keeps = |function: &rtl::Function| {
            !settings.runs(Pass::DropUnused) && !function.declared_inline
        };
        let is_used = rtl::reachable_symbols(functions.iter(), context.symbols, keeps);
        functions.retain(|function| is_used[function.symbol]);
        let mut texts = self.finish(functions, knowledge.as_ref());

        let mut assembly = vec![emit::file_header(context, settings)];
        assembly.extend(source_order.into_iter().filter_map(|symbol| texts[symbol].take()));
        let used = is_used.indices().filter(|&symbol| is_used[symbol]);
        assembly.push(emit::objects(used, context, settings));
        Compiled { assembly, unset_reads: unset_reads.into_iter().flatten().collect() }
    }

    fn optimize_early(
        &self,
        functions: Vec<rtl::Function>,
        knowledge: &mut Knowledge,
    ) -> Vec<rtl::Function> {
        let graph = CallGraph::new(functions.iter(), self.pipeline.context.symbols.len());
        let waves = graph.waves(self.workers.map(functions, |function| {
            let unit = self.pipeline.optimize(Unit::new(function), &[Pass::Ssa], knowledge);
            (unit.survey(), unit)
        }));
        knowledge.learn_usage(waves.iter().rev().flatten().map(|(survey, _)| survey));
        for wave in waves {
            let bodies = self.workers.map(wave, |(_, unit)| {
                self.pipeline.optimize(unit, EARLY, knowledge).into_body(knowledge)
            });
            bodies.into_iter().for_each(|body| knowledge.learn_body(body));
        }
        knowledge.take_functions()
    }

    /// The late passes and the back end.
    fn finish(
        &self,
        functions: Vec<rtl::Function>,
        knowledge: Option<&Knowledge>,
    ) -> IndexVec<Symbol, Option<String>> {
        let finished = self.workers.map(functions, |mut function| {
            if let Some(knowledge) = knowledge {
                function = self.pipeline.optimize(Unit::resume(function), LATE, knowledge).function;
            }
            (function.symbol, self.pipeline.back_end(&function))
        });
        let mut texts = index_vec![None; self.pipeline.context.symbols.len()];
        finished.into_iter().for_each(|(symbol, text)| texts[symbol] = Some(text));
        texts
    }
}

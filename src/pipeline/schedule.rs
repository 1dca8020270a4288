//! Takes all the functions of a file through the pipeline, on several threads.
//!
//! Until inlining is over, functions go in waves, callees before their callers, and each sees only
//! what earlier waves have left. So the output is the same for any number of threads.

use index_vec::IndexVec;

use super::passes::{Finished, Pipeline, Product, between};
use super::source::Source;
use crate::back::output::{Code, Format};
use crate::back::{debug, emit};
use crate::base::ir::{Dropping, FunctionBody, Inlining, Symbol, Symbols, reachable_symbols};
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::settings::{Level, Settings};
use crate::base::source::{Names, Sources};
use crate::base::support::Workers;
use crate::front::typing::tree as typed;
use crate::middle::opt::{self, FileSummary, Unit};
use crate::middle::rtl::{self, CallGraph, UnsetRead};
use crate::pipeline::observer::Observer;

/// Starting threads takes longer than compiling this many expressions.
const LEAST_FOR_THREADS: usize = 1200;

pub struct Compiled {
    /// Text, even if an object was asked for, where the program has assembly of its own.
    pub code: Code,
    pub unset_reads: Vec<UnsetRead>,
}

pub fn compile(
    mut source: Source,
    names: &Names,
    sources: &Sources,
    settings: &Settings,
    format: Format,
    observer: &dyn Observer,
) -> Compiled {
    if let Source::C(program) = &mut source {
        retain_reachable(&mut program.functions, &program.symbols);
    }
    let is_small = source.size() < LEAST_FOR_THREADS;
    let workers = Workers::new(if is_small { Some(1) } else { settings.threads });
    workers.run(|| {
        let (mut file, debug_info, unset_reads) = match source {
            Source::C(mut program) => {
                let trees = std::mem::take(&mut program.functions);
                let context = Context { names, sources, symbols: &program.symbols };
                let pipeline = Pipeline { context, settings, observer };
                let built = workers.map(trees, |tree| pipeline.front_end(&program, &tree));
                let (functions, unset_reads): (_, Vec<_>) = built.into_iter().unzip();
                let typed::Program { symbols, helpers, assembly, debug_info, .. } = *program;
                (rtl::File { symbols, functions, helpers, assembly }, debug_info, unset_reads)
            }
            Source::Rtl(file) => {
                let context = Context { names, sources, symbols: &file.symbols };
                for function in &file.functions {
                    observer.begins(Pass::Rtl, function.symbol, context);
                    observer.saw(Pass::Rtl, function.symbol, function.into(), context);
                }
                (*file, settings.debug_info.then(Default::default), Vec::new())
            }
        };
        if let Some(info) = debug_info.as_ref().filter(|_| settings.favours_debugger()) {
            info.globals
                .iter()
                .for_each(|&object| file.symbols[object].placement.is_retained = true);
        }
        let functions = std::mem::take(&mut file.functions);
        let context = Context { names, sources, symbols: &file.symbols };
        let schedule =
            Schedule { pipeline: Pipeline { context, settings, observer }, workers: &workers };
        let code =
            schedule.file(&file, functions, Product { format, debug_info: debug_info.as_ref() });
        Compiled { code, unset_reads: unset_reads.into_iter().flatten().collect() }
    })
}

fn retain_reachable(functions: &mut Vec<impl FunctionBody>, symbols: &Symbols) {
    let is_reached = reachable_symbols(functions.iter(), symbols, Dropping::OnlyInline);
    functions.retain(|function| is_reached[function.symbol()]);
}

struct Schedule<'a> {
    pipeline: Pipeline<'a>,
    workers: &'a Workers,
}

impl Schedule<'_> {
    fn file(
        &self,
        program: &rtl::File,
        mut functions: Vec<rtl::Function>,
        mut product: Product,
    ) -> Code {
        let Pipeline { context, settings, .. } = self.pipeline;
        let source_order: Vec<Symbol> = functions.iter().map(|function| function.symbol).collect();
        // Selection has left out the calls that constant conditions rule out.
        retain_reachable(&mut functions, context.symbols);
        if settings.favours_debugger() {
            opt::keep_frames(&mut functions, context.symbols, settings);
        }
        let (optimized, mut plain): (Vec<_>, Vec<_>) =
            functions.into_iter().partition(|function| self.is_optimized(function));
        let mut summary = FileSummary::new(context, settings, &program.helpers);
        let mut optimized = self.optimize_early(optimized, &mut summary);
        let dropping =
            if settings.runs(Pass::DropUnused) { Dropping::All } else { Dropping::OnlyInline };
        let is_used = reachable_symbols(optimized.iter().chain(&plain), context.symbols, dropping);
        [&mut optimized, &mut plain]
            .into_iter()
            .for_each(|functions| functions.retain(|function| is_used[function.symbol]));
        let remaining = optimized.iter().chain(&plain);
        product.format = product.format.or_text_for(&program.assembly, remaining, context);
        let mut finished = self.optimize_late(optimized, &summary, product);
        finished.extend(
            self.workers.map(plain, |function| {
                (function.symbol, self.pipeline.back_end(&function, product))
            }),
        );
        let mut by_symbol: IndexVec<Symbol, _> = context.symbols.iter().map(|_| None).collect();
        finished.into_iter().for_each(|(symbol, function)| by_symbol[symbol] = Some(function));
        let functions = source_order.into_iter().filter_map(|symbol| by_symbol[symbol].take());
        self.join(&program.assembly, functions, &is_used, product)
    }

    /// Puts the rest of the file around its functions.
    fn join(
        &self,
        assembly: &[String],
        functions: impl Iterator<Item = Finished>,
        is_used: &IndexVec<Symbol, bool>,
        Product { format, debug_info }: Product,
    ) -> Code {
        let Pipeline { context, settings, .. } = self.pipeline;
        let convert = |fragment| format.convert(&fragment, context);
        let mut pieces = vec![convert(emit::file_start(assembly, context, settings))];
        let mut subprograms = Vec::new();
        for Finished { piece, subprogram } in functions {
            pieces.push(piece);
            subprograms.extend(subprogram);
        }
        let describe = |info| debug::unit(&subprograms, is_used, info, context, settings);
        pieces.extend(debug_info.map(describe).map(convert));
        let used = is_used.indices().filter(|&symbol| is_used[symbol]);
        pieces.push(convert(emit::file_end(used, context, settings)));
        format.join(pieces, context)
    }

    /// `always_inline` is obeyed even at -O0, and takes SSA form on both sides of the call.
    fn is_optimized(&self, function: &rtl::Function) -> bool {
        let Pipeline { context: Context { symbols, .. }, settings, .. } = self.pipeline;
        settings.level > Level::O0
            || symbols[function.symbol].inlining() == Inlining::Always
            || function.calls_always_inline(symbols)
    }

    fn optimize_early(
        &self,
        functions: Vec<rtl::Function>,
        summary: &mut FileSummary,
    ) -> Vec<rtl::Function> {
        let graph = CallGraph::new(functions.iter(), self.pipeline.context.symbols);
        let waves = graph.waves(self.workers.map(functions, |function| {
            let unit = self.pipeline.optimize(
                Unit::new(function),
                between(Pass::Rtl, Pass::Inline),
                summary,
            );
            (unit.symbol_uses(), unit)
        }));
        summary.learn_usage(waves.iter().rev().flatten().map(|(uses, _)| uses));
        for wave in waves {
            let bodies = self.workers.map(wave, |(_, unit)| {
                self.pipeline
                    .optimize(unit, between(Pass::Ssa, Pass::DropUnused), summary)
                    .into_body(summary)
            });
            bodies.into_iter().for_each(|body| summary.learn_body(body));
        }
        summary.take_functions()
    }

    /// The late passes and the back end.
    fn optimize_late(
        &self,
        mut functions: Vec<rtl::Function>,
        summary: &FileSummary,
        product: Product,
    ) -> Vec<(Symbol, Finished)> {
        let changes = match self.pipeline.settings.runs(Pass::Arguments) {
            true => opt::propagate_arguments(&mut functions, summary),
            false => vec![false; functions.len()],
        };
        self.workers.map_largest_first(
            functions.into_iter().zip(changes).collect(),
            |(function, _)| function.pseudos.len(),
            |(mut function, has_changed)| {
                let has_changed = has_changed | opt::answer_constant_tests(&mut function);
                let (unit, passes) =
                    (Unit::resume(function, has_changed), between(Pass::Arguments, Pass::Ertl));
                let function = self.pipeline.optimize(unit, passes, summary).function;
                (function.symbol, self.pipeline.back_end(&function, product))
            },
        )
    }
}

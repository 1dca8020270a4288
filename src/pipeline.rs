//! The compiler from the typed tree on: every pass, in order.

use index_vec::index_vec;

use crate::emit::{self, Assembly};
use crate::ertl::{self, Clobbers};
use crate::listing::Context;
use crate::observer::{Observer, View};
use crate::pass::Pass;
use crate::rtl::{self, CallGraph, UnsetRead};
use crate::settings::{Level, Settings};
use crate::source::{Names, Sources};
use crate::support::Workers;
use crate::symbols::{Linkage, Symbol};
use crate::typing::tree as typed;
use crate::x86::{RegisterSet, abi};
use crate::{linear, ltl, regalloc, select};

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
    let pipeline = Pipeline { program: &program, context, settings, observer, workers: &workers };
    workers.run(|| pipeline.file(functions))
}

struct Pipeline<'a> {
    program: &'a typed::Program,
    context: Context<'a>,
    settings: &'a Settings,
    observer: &'a dyn Observer,
    workers: &'a Workers,
}

impl Pipeline<'_> {
    fn file(&self, functions: Vec<typed::Function>) -> Compiled {
        let symbols = self.context.symbols;
        let mut places = index_vec![0; symbols.len()];
        functions.iter().enumerate().for_each(|(place, function)| places[function.symbol] = place);
        let (mut functions, unset_reads): (Vec<_>, Vec<_>) =
            self.workers.map(functions, |it| self.front(it)).into_iter().unzip();
        let keeps_unused = self.settings.level == Level::O0;
        let is_used = rtl::reachable_symbols(&functions, symbols, |function| {
            keeps_unused && !function.declared_inline
        });
        functions.retain(|function| is_used[function.symbol]);

        let mut clobbers = index_vec![abi::CALLER_SAVED; symbols.len()];
        let mut texts = Vec::new();
        let waves = if self.settings.runs(Pass::CallClobbers) {
            CallGraph::new(&functions, symbols.len()).waves(functions)
        } else {
            vec![functions]
        };
        for wave in waves {
            for (symbol, text, clobbered) in
                self.workers.map(wave, |function| self.back(function, &clobbers))
            {
                if symbols[symbol].linkage == Linkage::Local {
                    clobbers[symbol] = clobbered;
                }
                texts.push((places[symbol], text));
            }
        }
        texts.sort_unstable_by_key(|&(place, _)| place);
        let mut assembly = vec![emit::file_header(self.context, self.settings)];
        assembly.extend(texts.into_iter().map(|(_, text)| text));
        assembly
            .push(emit::objects(symbols.indices().filter(|&symbol| is_used[symbol]), self.context));
        Compiled { assembly, unset_reads: unset_reads.into_iter().flatten().collect() }
    }

    fn front(&self, function: typed::Function) -> (rtl::Function, Vec<UnsetRead>) {
        let symbol = function.symbol;
        let tree = self.pass(
            Pass::Select,
            symbol,
            || select::select(self.program, &function, self.settings),
            |it| View::Select(it),
        );
        self.pass(
            Pass::Rtl,
            symbol,
            || {
                let mut rtl = rtl::build(&tree, self.context.symbols);
                let unset_reads = rtl::settle_unset_variables(&mut rtl, &tree);
                (rtl, unset_reads)
            },
            |(it, _)| View::Rtl(it),
        )
    }

    fn back(&self, function: rtl::Function, clobbers: &Clobbers) -> (Symbol, String, RegisterSet) {
        let (symbol, settings, context) = (function.symbol, self.settings, self.context);
        self.observer.saw_final_rtl(&function, context);
        let (ertl, shape) = self.pass(
            Pass::Ertl,
            symbol,
            || ertl::lower(&function, context.symbols, clobbers, settings),
            |(it, _)| View::Ertl(it),
        );
        let before = self.observer.watches_allocator().then(|| ertl.clone());
        let watch = |round: &regalloc::Round| {
            self.observer.saw(Pass::Allocate, symbol, View::Round(round), context)
        };
        self.observer.begins(Pass::Allocate, symbol, context);
        let allocation =
            regalloc::allocate(ertl, &shape, settings, before.is_some().then_some(&watch));
        self.observer.saw(
            Pass::Allocate,
            symbol,
            View::Allocation { before: before.as_ref(), after: &allocation },
            context,
        );
        let ltl = self.pass(
            Pass::Ltl,
            symbol,
            || ltl::assign(&allocation, context.names, settings),
            |it| View::Ltl(it),
        );
        let clobbered = ltl.clobbers();
        let linear = self.pass(
            Pass::Linearize,
            symbol,
            || linear::linearize(ltl, settings),
            |it| View::Linear(it),
        );
        let Assembly { text, .. } = self.pass(
            Pass::Emit,
            symbol,
            || emit::emit(&linear, context, settings),
            |it| View::Assembly(it),
        );
        (symbol, text, clobbered)
    }

    fn pass<T>(
        &self,
        pass: Pass,
        symbol: Symbol,
        run: impl FnOnce() -> T,
        view: impl FnOnce(&T) -> View,
    ) -> T {
        self.observer.begins(pass, symbol, self.context);
        let result = run();
        self.observer.saw(pass, symbol, view(&result), self.context);
        result
    }
}

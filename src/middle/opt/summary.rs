//! What the optimizer knows of the whole file: how each symbol is used, and the functions that it
//! has finished with so far.

use index_vec::{IndexVec, index_vec};

use super::analysis::{Effects, EscapeAnalysis, Facts, Root};
use crate::base::graph::Shape;
use crate::base::ir::{Base, Datum, Helper, Helpers, Linkage, Symbol};
use crate::base::listing::Context;
use crate::base::settings::Settings;
use crate::base::source::Inlinings;
use crate::middle::rtl::{Function, InstructionKind};

/// In instructions, before any is optimized.
const SMALL_PROGRAM: usize = 10_000;

pub struct FileSummary<'a> {
    pub settings: &'a Settings,
    /// Where inlined calls are noted for the debugger, under `-g`.
    pub inlinings: Option<&'a Inlinings>,
    helpers: &'a Helpers,
    /// Whether the file has `main`, and little code.
    pub is_small_program: bool,
    pub facts: Facts<'a>,
    pub usage: IndexVec<Symbol, Usage>,
    bodies: IndexVec<Symbol, Option<Box<Body>>>,
}

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// The direct calls in the source.
    pub calls: u32,
    /// Whether other files can call the function, or its address is taken.
    pub has_other_uses: bool,
    /// Whether the function may be called from a loop or in a recursion.
    pub is_hot: bool,
}

/// A function that has been through the early passes.
pub struct Body {
    pub function: Function,
    pub effects: Effects,
    pub size: usize,
    /// The bytes in its slots.
    pub frame: u64,
    pub is_recursive: bool,
    pub is_inlinable: bool,
}

/// What one function does with symbols.
pub struct SymbolUses {
    symbol: Symbol,
    size: usize,
    /// Each callee, and whether the call is in a loop.
    calls: Vec<(Symbol, bool)>,
    mentioned: Vec<Symbol>,
    escaped: Vec<Symbol>,
    written: Vec<Symbol>,
}

impl SymbolUses {
    pub fn new(function: &Function, shape: &Shape) -> SymbolUses {
        let escapes = EscapeAnalysis::new(function, shape, |_| false);
        let escaped = escapes.escaped_symbols().collect();
        let mut uses = SymbolUses {
            symbol: function.symbol,
            size: function.size(),
            calls: Vec::new(),
            mentioned: Vec::new(),
            escaped,
            written: Vec::new(),
        };
        for (block, body) in function.blocks.iter_enumerated() {
            for instruction in &body.instructions {
                let callee = instruction.call().and_then(|call| call.direct());
                uses.calls.extend(callee.map(|callee| (callee, shape.loops.depth(block) > 0)));
                let Some(address) = instruction.address() else { continue };
                if let Base::Symbol(symbol) = address.base {
                    uses.mentioned.push(symbol);
                }
                let may_change = matches!(instruction.kind, InstructionKind::Store(_))
                    || instruction.access().is_some_and(|access| access.volatile);
                if let (Root::Symbol(symbol), true) = (escapes.root_of_address(address), may_change)
                {
                    uses.written.push(symbol);
                }
            }
        }
        uses
    }
}

impl<'a> FileSummary<'a> {
    /// Nothing is known yet that a pass could rely on.
    pub fn new(
        context: Context<'a>,
        settings: &'a Settings,
        helpers: &'a Helpers,
    ) -> FileSummary<'a> {
        let symbols = context.symbols;
        let usage = |linkage, label: &str| {
            let has_other_uses = linkage != Linkage::Local;
            Usage { calls: 0, has_other_uses, is_hot: has_other_uses && label != "main" }
        };
        FileSummary {
            settings,
            inlinings: settings.debug_info.then_some(&context.sources.inlinings),
            helpers,
            is_small_program: false,
            facts: Facts::new(symbols, &settings.library),
            usage: symbols.iter().map(|entry| usage(entry.linkage, &entry.label)).collect(),
            bodies: symbols.iter().map(|_| None).collect(),
        }
    }

    /// Takes the uses of all the functions, callers before their callees.
    pub fn learn_usage<'s>(&mut self, all_uses: impl Iterator<Item = &'s SymbolUses> + Clone) {
        let symbols = self.facts.symbols;
        self.is_small_program = all_uses.clone().any(|uses| &*symbols[uses.symbol].label == "main")
            && all_uses.clone().map(|uses| uses.size).sum::<usize>() <= SMALL_PROGRAM;
        let in_data =
            symbols.iter().filter_map(|entry| entry.object()).flat_map(|object| &object.pieces);
        let in_data = in_data.filter_map(|piece| {
            if let Datum::Address { symbol, .. } = piece.datum { Some(symbol) } else { None }
        });
        let aliased = symbols
            .iter_enumerated()
            .filter_map(|(alias, entry)| Some([alias, entry.placement.alias_of?]));
        let unseen = symbols.indices().filter(|&symbol| symbols[symbol].has_unseen_uses());
        let out_of_sight = in_data.chain(aliased.flatten()).chain(unseen);
        for symbol in out_of_sight
            .clone()
            .chain(all_uses.clone().flat_map(|uses| uses.mentioned.iter().copied()))
        {
            (self.usage[symbol].has_other_uses, self.usage[symbol].is_hot) = (true, true);
        }
        for (symbol, entry) in symbols.iter_enumerated() {
            self.facts.of[symbol].is_hidden = entry.linkage == Linkage::Local;
        }
        out_of_sight
            .chain(all_uses.clone().flat_map(|uses| uses.escaped.iter().copied()))
            .for_each(|symbol| self.facts.of[symbol].is_hidden = false);
        let mut is_seen: IndexVec<Symbol, bool> = index_vec![false; symbols.len()];
        for uses in all_uses {
            uses.written.iter().for_each(|&symbol| self.facts.of[symbol].is_written = true);
            is_seen[uses.symbol] = true;
            // A call of a function that came earlier closes a cycle.
            self.usage[uses.symbol].is_hot |= uses.calls.iter().any(|&(callee, _)| is_seen[callee]);
            for &(callee, is_in_loop) in &uses.calls {
                let is_hot = is_in_loop || self.usage[uses.symbol].is_hot;
                self.usage[callee].calls += 1;
                self.usage[callee].is_hot |= is_hot;
            }
        }
    }

    /// The library's function, unless this file defines one, which a call could then be inside of.
    /// One of the memory functions is often written in terms of another.
    pub fn helper(&self, helper: Helper) -> Option<Symbol> {
        let is_imported =
            |helper| self.facts.symbols[self.helpers[helper]].linkage == Linkage::Imported;
        let is_foreign = [Helper::Fill, Helper::Move, helper].into_iter().all(is_imported);
        (is_foreign && self.settings.library.assumes(helper.label())).then(|| self.helpers[helper])
    }

    /// Whether a call of the function is sure to reach this file's definition.
    fn is_final(&self, symbol: Symbol) -> bool {
        !self.facts.symbols[symbol].is_replaceable(self.settings.for_shared_library)
    }

    pub fn learn_body(&mut self, body: Body) {
        let symbol = body.function.symbol;
        if self.is_final(symbol) {
            self.facts.of[symbol].effects = body.effects;
        }
        self.bodies[symbol] = Some(Box::new(body));
    }

    pub fn body(&self, symbol: Symbol) -> Option<&Body> {
        self.bodies[symbol].as_deref().filter(|_| self.is_final(symbol))
    }

    /// Gives the functions back, once no more is inlined.
    pub fn take_functions(&mut self) -> Vec<Function> {
        self.bodies.iter_mut().filter_map(|body| Some(body.take()?.function)).collect()
    }
}

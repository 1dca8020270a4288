//! What is known of the file's functions and static objects.

use index_vec::IndexVec;

use super::effects::Effects;
use super::library;
use crate::base::ir::{Call, Callee, Linkage, Symbol, SymbolEntry, Symbols};
use crate::base::settings::KnownLibrary;
use crate::middle::rtl::Operand;

pub struct Facts<'a> {
    pub symbols: &'a Symbols,
    pub of: IndexVec<Symbol, SymbolFacts>,
}

#[derive(Clone, Copy)]
pub struct SymbolFacts {
    /// Unknown until the function has been optimized.
    pub effects: Effects,
    /// Whether it is the C library's function of that name.
    is_of_library: bool,
    /// Whether it is that, or a weak definition that stands in for it.
    is_standard: bool,
    pub allocates: bool,
    /// Whether only this file can name the symbol, and its address never gets out.
    pub is_hidden: bool,
    pub is_written: bool,
}

impl<'a> Facts<'a> {
    pub fn new(symbols: &'a Symbols, known: &KnownLibrary) -> Facts<'a> {
        let facts = |entry: &SymbolEntry| {
            let is_of_library = entry.linkage == Linkage::Imported && known.assumes(&entry.label);
            SymbolFacts {
                effects: if is_of_library {
                    library::effects(&entry.label)
                } else {
                    Effects::UNKNOWN
                },
                allocates: is_of_library && library::allocates(&entry.label),
                is_of_library,
                is_standard: entry.is_replaceable(false) && known.assumes(&entry.label),
                is_hidden: false,
                is_written: false,
            }
        };
        Facts { symbols, of: symbols.iter().map(facts).collect() }
    }

    pub fn effects(&self, call: &Call<Operand>) -> Effects {
        match call.callee {
            Callee::Direct(callee) => {
                self.mathematical_effects(call).unwrap_or(self.of[callee].effects)
            }
            Callee::Indirect(_) => Effects::UNKNOWN,
            Callee::Intrinsic(intrinsic) => intrinsic.effect().into(),
        }
    }

    fn mathematical_effects(&self, call: &Call<Operand>) -> Option<Effects> {
        let is_floating = call.signature.sole_result()?.is_float()
            && call.signature.parameters.iter().all(|parameter| parameter.type_().is_float());
        library::mathematical_effects(self.library_name(call).filter(|_| is_floating)?)
    }

    pub fn standard_name(&self, call: &Call<Operand>) -> Option<&'a str> {
        call.direct()
            .filter(|&callee| self.of[callee].is_standard)
            .map(|callee| &*self.symbols[callee].label)
    }

    pub fn library_name(&self, call: &Call<Operand>) -> Option<&'a str> {
        call.direct()
            .filter(|&callee| self.of[callee].is_of_library)
            .map(|callee| &*self.symbols[callee].label)
    }

    /// Whether the object keeps its initial value.
    pub fn is_constant(&self, symbol: Symbol) -> bool {
        let (entry, facts) = (&self.symbols[symbol], self.of[symbol]);
        !entry.is_replaceable(false)
            && entry.placement.alias_of.is_none()
            && entry
                .object()
                .is_some_and(|object| object.read_only || (facts.is_hidden && !facts.is_written))
    }
}

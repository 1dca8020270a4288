//! The file's symbols, by their names. A name may be used before it is declared.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::syntax::Word;
use super::{Parsed, mistake};
use crate::base::ir::{
    Helper, Helpers, Linkage, Parameter, Symbol, SymbolEntry, SymbolKind, Symbols,
};
use crate::base::source::{Diagnostic, Span, limits, nearest};

#[derive(Default)]
pub struct SymbolTable<'a> {
    pub entries: Symbols,
    states: IndexVec<Symbol, State>,
    by_name: FxHashMap<&'a str, Symbol>,
    /// Of each function that has a body.
    pub parameters: FxHashMap<Symbol, Vec<Parameter>>,
    /// The bytes of data so far.
    size: u64,
}

struct State {
    /// Where it is declared, or else first used.
    span: Span,
    is_declared: bool,
}

fn imported_function(label: &str) -> SymbolEntry {
    let (placement, kind) = (Default::default(), SymbolKind::Function(Default::default()));
    SymbolEntry { label: label.into(), linkage: Linkage::Imported, placement, kind }
}

impl<'a> SymbolTable<'a> {
    /// Until it is declared, a symbol is a function of some library.
    pub fn mention(&mut self, name: Word<'a>) -> Parsed<Symbol> {
        if name.text.contains(['#', '\'']) {
            return mistake(name.span, "the name of a symbol cannot have `#` or `'` in it");
        }
        Ok(*self.by_name.entry(name.text).or_insert_with(|| {
            self.states.push(State { span: name.span, is_declared: false });
            self.entries.push(imported_function(name.text))
        }))
    }

    pub fn is_declared(&self, symbol: Symbol) -> bool {
        self.states[symbol].is_declared
    }

    pub fn declare(&mut self, name: Word<'a>, entry: SymbolEntry) -> Parsed<Symbol> {
        let symbol = self.mention(name)?;
        if let State { span, is_declared: true } = self.states[symbol] {
            let error = Diagnostic::error(name.span, format!("`{}` is declared twice", name.text));
            return Err(error.with_note(span, "it is first declared here").into());
        }
        if let Some(object) = entry.object().filter(|_| entry.linkage != Linkage::Imported) {
            self.size += u64::from(object.size) + u64::from(object.alignment);
            if self.size > limits::STATIC_SIZE {
                let limit = limits::STATIC_SIZE >> 20;
                return mistake(name.span, format!("the data is over the limit of {limit} MiB"));
            }
        }
        self.states[symbol] = State { span: name.span, is_declared: true };
        self.entries[symbol] = entry;
        Ok(symbol)
    }

    /// `others` are further names that the text may have meant.
    pub fn declared<'o>(
        &self,
        name: Word,
        others: impl Iterator<Item = &'o str>,
    ) -> Parsed<Symbol> {
        if let Some(&symbol) = self.by_name.get(name.text).filter(|&&one| self.is_declared(one)) {
            return Ok(symbol);
        }
        let others: Vec<_> = others.collect();
        let error = Diagnostic::error(name.span, format!("`{}` is not declared", name.text));
        Err(Box::new(match nearest(name.text, self.by_name.keys().copied().chain(others)) {
            None => error
                .with_help("declare it with `slot`, `data`, `extern data` or `extern function`"),
            near => error.with_suggestion(near),
        }))
    }

    /// Checks the names that data and aliases use, once the whole file has been read.
    pub fn check_uses(&self) -> Parsed<()> {
        for (entry, &State { span, .. }) in self.entries.iter().zip(&self.states) {
            self.declared(Word { text: &entry.label, span }, std::iter::empty())?;
            let Some(target) = entry.placement.alias_of.map(|target| &self.entries[target]) else {
                continue;
            };
            let is_defined =
                target.linkage != Linkage::Imported && target.placement.alias_of.is_none();
            if !is_defined || target.function().is_some() != entry.function().is_some() {
                return mistake(
                    span,
                    "an alias must name a definition of its own kind in this file",
                );
            }
        }
        Ok(())
    }

    /// Adds the functions that the optimizer may call. A local symbol gives up such a name.
    pub fn finish(mut self) -> (Symbols, Helpers) {
        let helpers = Helper::ALL.map(Helper::label).map(|label| {
            if let Some(&symbol) = self.by_name.get(label) {
                if self.entries[symbol].linkage != Linkage::Local {
                    return symbol;
                }
                self.entries[symbol].label = format!("{label}.local").into();
            }
            self.entries.push(imported_function(label))
        });
        (self.entries, Helpers(helpers))
    }
}

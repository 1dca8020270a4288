//! The labels of the file, of which the linker is told some.

use index_vec::{IndexVec, index_vec};
use object::elf;
use rustc_hash::FxHashMap;

use super::sections::Place;
use crate::back::assembly::{Binding, Property};
use crate::back::x86::Label;
use crate::base::ir::{Symbol, Symbols, Visibility};
use crate::base::support::index_type;

index_type!(pub EntryId);

/// The name of each label that has none of its own.
const TEMPORARY: &str = ".L";

#[derive(Clone, Copy, Default)]
pub struct Entry<'a> {
    pub name: &'a str,
    pub definition: Definition,
    pub binding: Option<Binding>,
    pub visibility: Visibility,
    pub type_: elf::SymbolType,
    pub size: u64,
    /// Whether a relocation names it.
    pub is_referenced: bool,
}

#[derive(Clone, Copy, Default)]
pub enum Definition {
    #[default]
    Elsewhere,
    At(Place),
    Common {
        alignment: u32,
    },
    /// Stays only if the other entry is defined elsewhere.
    AliasOf(EntryId),
}

impl Entry<'_> {
    pub fn is_local(&self) -> bool {
        self.binding.is_none() && matches!(self.definition, Definition::At(_))
    }

    /// Whether the linker needs to know of it, or a debugger wants to.
    pub fn is_listed(&self) -> bool {
        match self.definition {
            _ if self.is_referenced => true,
            Definition::At(_) => self.binding.is_some() || !self.name.starts_with(TEMPORARY),
            Definition::Common { .. } => true,
            Definition::Elsewhere | Definition::AliasOf(_) => false,
        }
    }
}

pub struct SymbolTable<'a> {
    symbols: &'a Symbols,
    pub entries: IndexVec<EntryId, Entry<'a>>,
    /// Several symbols of the program may have one name, and are then one to the linker.
    by_name: FxHashMap<&'a str, EntryId>,
    by_symbol: IndexVec<Symbol, Option<EntryId>>,
    temporaries: FxHashMap<(Option<Symbol>, Label), EntryId>,
}

impl<'a> SymbolTable<'a> {
    pub fn new(symbols: &'a Symbols) -> SymbolTable<'a> {
        let (entries, by_name, temporaries) = Default::default();
        let by_symbol = index_vec![None; symbols.len()];
        SymbolTable { symbols, entries, by_name, by_symbol, temporaries }
    }

    /// The entry for a label that stands in the fragment of `function`.
    pub fn find(&mut self, function: Option<Symbol>, label: Label) -> EntryId {
        match label {
            Label::Symbol(symbol) => self.of_symbol(symbol),
            Label::ThreadLocalLookup => self.named(Label::THREAD_LOCAL_LOOKUP),
            Label::OverrunReport => self.named(Label::OVERRUN_REPORT),
            Label::Line(..) | Label::Debug(_) => self.temporary(None, label),
            _ => self.temporary(function, label),
        }
    }

    /// The label must have been defined.
    pub fn offset_of(&mut self, function: Option<Symbol>, label: Label) -> u64 {
        let entry = self.find(function, label);
        let Definition::At(place) = self.entries[entry].definition else {
            unreachable!("{label:?} comes later")
        };
        place.offset
    }

    fn temporary(&mut self, owner: Option<Symbol>, label: Label) -> EntryId {
        let new = || self.entries.push(Entry { name: TEMPORARY, ..Entry::default() });
        *self.temporaries.entry((owner, label)).or_insert_with(new)
    }

    fn of_symbol(&mut self, symbol: Symbol) -> EntryId {
        self.by_symbol[symbol].unwrap_or_else(|| {
            let entry = self.named(&self.symbols[symbol].label);
            *self.by_symbol[symbol].insert(entry)
        })
    }

    fn named(&mut self, name: &'a str) -> EntryId {
        let new = || self.entries.push(Entry { name, ..Entry::default() });
        *self.by_name.entry(name).or_insert_with(new)
    }

    pub fn declare(&mut self, symbol: Symbol, property: Property, here: Place) {
        let id = self.of_symbol(symbol);
        let mut entry = self.entries[id];
        match property {
            Property::Binding(binding) => entry.binding = Some(binding),
            Property::Visibility(visibility) => entry.visibility = visibility,
            Property::Type => {
                entry.type_ = match self.symbols[symbol].object() {
                    Some(object) if object.is_thread_local => elf::STT_TLS,
                    Some(_) => elf::STT_OBJECT,
                    None => elf::STT_FUNC,
                }
            }
            Property::Size(size) => entry.size = size.into(),
            Property::End => entry.size = here.offset - self.offset_of(None, Label::Symbol(symbol)),
            Property::Common { size, alignment } => {
                (entry.type_, entry.size) = (elf::STT_OBJECT, size.into());
                entry.definition = Definition::Common { alignment };
            }
            Property::AliasOf(other) => {
                entry.definition = Definition::AliasOf(self.of_symbol(other))
            }
        }
        self.entries[id] = entry;
    }

    /// Gives each alias the place, the type and the size of what it stands for.
    pub fn resolve_aliases(&mut self) {
        for id in self.entries.indices() {
            if let Definition::AliasOf(other) = self.entries[id].definition
                && let Entry { definition: definition @ Definition::At(_), type_, size, .. } =
                    self.entries[other]
            {
                self.entries[id] = Entry { definition, type_, size, ..self.entries[id] };
            }
        }
    }
}

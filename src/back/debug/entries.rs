//! The tree of entries that gimli is to write, and the attributes that many entries have.

use gimli::write::{Address, AttributeValue, DwarfUnit, UnitEntryId};
use gimli::{DwAt, DwTag};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::sections::Referent;
use crate::back::dwarf::ENCODING;
use crate::back::x86::Label;
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::source::{Name, Position};
use crate::front::typing::debug_info::{DebugInfo, Declaration};
use crate::front::typing::types::{Enumeration, Record, Type};

pub type Entry = UnitEntryId;

pub struct Entries<'a> {
    pub context: Context<'a>,
    pub info: &'a DebugInfo,
    /// Whether each symbol is still in the file.
    pub is_used: &'a IndexVec<Symbol, bool>,
    pub dwarf: DwarfUnit,
    /// What the numbers in gimli's addresses stand for.
    pub referents: Vec<Referent>,
    /// The entries that others refer to, each of which is made when it is first needed.
    pub shared: FxHashMap<Shared, Entry>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shared {
    /// A type, as it is written with this typedef.
    Type(Type, Option<Declaration>),
    Typedef(Declaration),
    Record(Record),
    Enumeration(Enumeration),
    Basic(Type),
    /// What all the inlined copies of a function have in common.
    Inlined(Symbol),
}

impl<'a> Entries<'a> {
    pub fn new(
        context: Context<'a>,
        info: &'a DebugInfo,
        is_used: &'a IndexVec<Symbol, bool>,
    ) -> Entries<'a> {
        let (referents, shared) = Default::default();
        Entries { context, info, is_used, dwarf: DwarfUnit::new(ENCODING), referents, shared }
    }

    pub fn root(&self) -> Entry {
        self.dwarf.unit.root()
    }

    pub fn add(&mut self, parent: Entry, tag: DwTag) -> Entry {
        self.dwarf.unit.add(parent, tag)
    }

    /// The entry is known before `fill` runs, which may come back to it.
    pub fn share(&mut self, key: Shared, tag: DwTag, fill: impl FnOnce(&mut Self, Entry)) -> Entry {
        self.shared.get(&key).copied().unwrap_or_else(|| {
            let entry = self.add(self.root(), tag);
            self.shared.insert(key, entry);
            fill(self, entry);
            entry
        })
    }

    pub fn set(&mut self, entry: Entry, attribute: DwAt, value: AttributeValue) {
        self.dwarf.unit.get_mut(entry).set(attribute, value);
    }

    pub fn set_number(&mut self, entry: Entry, attribute: DwAt, number: impl Into<u64>) {
        self.set(entry, attribute, AttributeValue::Udata(number.into()));
    }

    pub fn set_text(&mut self, entry: Entry, attribute: DwAt, text: impl Into<Vec<u8>>) {
        self.set(entry, attribute, AttributeValue::String(text.into()));
    }

    pub fn set_flag(&mut self, entry: Entry, attribute: DwAt, holds: bool) {
        if holds {
            self.set(entry, attribute, AttributeValue::FlagPresent);
        }
    }

    pub fn set_name(&mut self, entry: Entry, name: Option<Name>) {
        if let Some(name) = name {
            self.set_text(entry, gimli::DW_AT_name, self.context.names.spelling(name));
        }
    }

    pub fn set_place(&mut self, entry: Entry, [file, line]: [DwAt; 2], position: Position) {
        if let Some(location) = self.context.sources.locate(position) {
            self.set_number(entry, file, location.file.raw() + 1);
            self.set_number(entry, line, location.line);
        }
    }

    /// Gives the entry a name, and the line that declares it.
    pub fn declare(&mut self, entry: Entry, name: Option<Name>, position: Position) {
        self.set_name(entry, name);
        self.set_place(entry, [gimli::DW_AT_decl_file, gimli::DW_AT_decl_line], position);
    }

    pub fn address(&mut self, referent: Referent, addend: i64) -> Address {
        self.referents.push(referent);
        Address::Symbol { symbol: self.referents.len() - 1, addend }
    }

    pub fn line_address(&mut self, function: Symbol, line: usize, addend: i64) -> Address {
        self.address(Referent::Label(Label::Line(function, line as u32)), addend)
    }
}

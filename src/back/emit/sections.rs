//! Chooses the section for each function and object.

use rustc_hash::FxHashSet;

use crate::back::assembly::Section;
use crate::back::assembly::SectionContents::{self, *};
use crate::base::ir::{Datum, FunctionTraits, Object, SymbolEntry, Symbols};
use crate::base::settings::Settings;

/// Constants that hold addresses: the dynamic linker fills them in, and then protects them.
const RELOCATED: Section = Section::new(".data.rel.ro", Variables);
/// A constant that is all zeros and larger than this is kept out of the file.
const LARGE: u32 = 1 << 16;

pub fn for_function(entry: &SymbolEntry, settings: &Settings) -> Section {
    let is_cold = entry.function().is_some_and(|traits| traits.is_cold);
    let usual = if is_cold { Section::new(".text.unlikely", Code) } else { Section::TEXT };
    named_by_program(entry, Code)
        .unwrap_or_else(|| own_if(settings.function_sections, usual, entry))
}

/// A table refers to its function, so in a shared section it would keep the linker from dropping that.
pub fn for_jump_table(function: &SymbolEntry, settings: &Settings) -> Section {
    own_if(settings.function_sections, RELOCATED, function)
}

pub fn for_literals(size: u8) -> Section {
    Section { name: format!(".rodata.cst{size}").into(), contents: Literals(size) }
}

/// The linker sorts the lists of constructors and of destructors by the number in their names.
pub fn for_priority(list: &'static str, priority: u16) -> Section {
    match priority {
        FunctionTraits::LAST => Section::new(list, Variables),
        _ => Section { name: format!("{list}.{priority:05}").into(), contents: Variables },
    }
}

pub struct DataSections<'a> {
    settings: &'a Settings,
    /// Of the sections that the program names, those that some object needs to be writable.
    writable: FxHashSet<&'a str>,
}

impl<'a> DataSections<'a> {
    pub fn new(symbols: &'a Symbols, settings: &'a Settings) -> DataSections<'a> {
        let if_writable = |entry: &'a SymbolEntry| {
            let (name, object) = (entry.placement.section.as_deref()?, entry.object()?);
            (!object.read_only || has_addresses(object)).then_some(name)
        };
        DataSections { settings, writable: symbols.iter().filter_map(if_writable).collect() }
    }

    pub fn choose(&self, entry: &SymbolEntry, object: &Object) -> Section {
        let contents = match entry.placement.section.as_deref() {
            _ if object.is_thread_local => ThreadVariables,
            Some(name) if !self.writable.contains(name) => Constants,
            _ => Variables,
        };
        named_by_program(entry, contents)
            .unwrap_or_else(|| own_if(self.settings.data_sections, usual_section(object), entry))
    }
}

fn usual_section(object: &Object) -> Section {
    let is_zero = object.pieces.is_empty();
    match object.read_only {
        _ if object.is_thread_local && is_zero => Section::new(".tbss", ThreadZeros),
        _ if object.is_thread_local => Section::new(".tdata", ThreadVariables),
        _ if is_zero && (!object.read_only || object.size > LARGE) => Section::new(".bss", Zeros),
        true if has_addresses(object) => RELOCATED,
        true => Section::new(".rodata", Constants),
        false => Section::new(".data", Variables),
    }
}

fn has_addresses(object: &Object) -> bool {
    object.pieces.iter().any(|piece| matches!(piece.datum, Datum::Address { .. }))
}

fn named_by_program(entry: &SymbolEntry, contents: SectionContents) -> Option<Section> {
    Some(Section { name: entry.placement.section.as_deref()?.to_owned().into(), contents })
}

/// The linker merges `.text.NAME` into `.text`, unless nothing refers to it.
fn own_if(is_wanted: bool, usual: Section, entry: &SymbolEntry) -> Section {
    if !is_wanted {
        return usual;
    }
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || letter == '.';
    let name = entry.label.replace(|letter| !is_plain(letter), "_");
    Section { name: format!("{}.{name}", usual.name).into(), ..usual }
}

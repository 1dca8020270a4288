//! The compilation unit, which holds the entries of the whole file.

use gimli::write::{Address, AttributeValue};
use index_vec::IndexVec;

use super::entries::Entries;
use super::sections::{self, spell_path};
use super::subprogram::Subprogram;
use crate::back::assembly::Fragment;
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::settings::Settings;
use crate::front::typing::debug_info::DebugInfo;

/// It must come after the functions. `is_used` tells which symbols the file still has.
pub fn unit(
    functions: &[Subprogram],
    is_used: &IndexVec<Symbol, bool>,
    info: &DebugInfo,
    context: Context,
    settings: &Settings,
) -> Fragment {
    let mut entries = Entries::new(context, info, is_used);
    let root = entries.root();
    describe_source(&mut entries, settings);
    // The ranges count from this address.
    entries.set(root, gimli::DW_AT_low_pc, AttributeValue::Address(Address::Constant(0)));
    entries.set_ranges(root, functions.iter().map(|code| (code.symbol, 0..code.length)));
    info.globals.iter().for_each(|&symbol| entries.static_object(root, symbol));
    functions.iter().for_each(|code| entries.function(code));
    // The program may use the constants of an enumeration, and never its type.
    for (&enumeration, found) in &info.enumerations {
        if !context.sources.is_system(found.declaration.position) {
            entries.enumeration(enumeration);
        }
    }
    let mut statements = sections::write(entries.dwarf, &entries.referents);
    statements
        .extend(sections::address_ranges(functions.iter().map(|code| (code.symbol, code.length))));
    Fragment { function: None, statements }
}

fn describe_source(entries: &mut Entries, settings: &Settings) {
    let (root, sources) = (entries.root(), entries.context.sources);
    entries.set_text(root, gimli::DW_AT_producer, concat!("minicc ", env!("CARGO_PKG_VERSION")));
    entries.set(root, gimli::DW_AT_language, AttributeValue::Language(gimli::DW_LANG_C99));
    if let Some((main, _)) = sources.saved_line(sources.start_of_main()) {
        entries.set_text(root, gimli::DW_AT_name, spell_path(sources.path(main), settings));
    }
    if let Ok(folder) = std::env::current_dir() {
        entries.set_text(root, gimli::DW_AT_comp_dir, spell_path(&folder, settings));
    }
}

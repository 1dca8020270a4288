//! How position-independent code reaches a symbol: directly, or through the tables that the
//! dynamic linker fills (Drepper, *How To Write Shared Libraries*, section 1.5).

use crate::base::ir::{Linkage, Symbol, SymbolEntry, Symbols, Visibility};

/// Whether the symbol's address must be read from the global offset table.
pub fn needs_table_entry(symbol: Symbol, symbols: &Symbols, for_shared_library: bool) -> bool {
    let entry = as_linked(symbol, symbols);
    let is_internal =
        matches!(entry.placement.visibility, Visibility::Hidden | Visibility::Internal);
    match entry.linkage {
        Linkage::Local => false,
        // It may be missing, and null is no fixed distance from the code.
        Linkage::Imported if entry.placement.is_weak => true,
        _ if is_internal => false,
        // Even a protected symbol has the address that the program has given it.
        Linkage::Exported => for_shared_library,
        // A program gets its own copy of a library's objects, but not of its functions.
        Linkage::Imported => for_shared_library || entry.object().is_none(),
    }
}

/// Whether a call of the function must be able to go through the procedure linkage table.
pub fn needs_stub(symbol: Symbol, symbols: &Symbols, for_shared_library: bool) -> bool {
    as_linked(symbol, symbols).is_replaceable(for_shared_library)
}

/// Another name for an imported symbol is reached as that symbol is.
fn as_linked(symbol: Symbol, symbols: &Symbols) -> &SymbolEntry {
    let target = symbols[symbol].placement.alias_of.map(|target| &symbols[target]);
    target.filter(|target| target.linkage == Linkage::Imported).unwrap_or(&symbols[symbol])
}

//! What the linker is told of a symbol.

use crate::back::assembly::{Binding, Property, Statement};
use crate::base::ir::{Linkage, Symbol, SymbolEntry, Visibility};

/// Which other files see the symbol. Nothing need be said of a local or an ordinary imported one.
pub fn scope(symbol: Symbol, entry: &SymbolEntry) -> impl Iterator<Item = Statement> + use<> {
    let binding = match entry.linkage {
        Linkage::Local => None,
        _ if entry.placement.is_weak => Some(Binding::Weak),
        Linkage::Exported => Some(Binding::Global),
        Linkage::Imported => None,
    };
    let visibility = entry.placement.visibility;
    let is_restricted = entry.linkage != Linkage::Local && visibility != Visibility::Default;
    [binding.map(Property::Binding), is_restricted.then_some(Property::Visibility(visibility))]
        .into_iter()
        .flatten()
        .map(move |property| Statement::Declare(symbol, property))
}

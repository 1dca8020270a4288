//! How RTL's text spells the linkage and the attributes of a symbol.

use crate::base::ir::{
    FunctionTraits, Inlining, Linkage, Object, Placement, Symbol, SymbolKind, Visibility,
};
use crate::base::listing::{Context, comma_separated};
use crate::base::notation::{USUAL_ALIGNMENT, quoted};

/// An attribute that is a single word.
pub struct Flag<T> {
    pub name: &'static str,
    is_set: fn(&T) -> bool,
    pub set: fn(&mut T),
}

macro_rules! flags {
    ($($name:literal: $field:ident = $value:expr,)*) => {
        &[$(Flag {
            name: $name,
            is_set: |subject| subject.$field == $value,
            set: |subject| subject.$field = $value,
        },)*]
    };
}

pub const SYMBOL_FLAGS: &[Flag<Placement>] = flags! {
    "weak": is_weak = true,
    "used": is_retained = true,
    "protected": visibility = Visibility::Protected,
    "hidden": visibility = Visibility::Hidden,
    "internal": visibility = Visibility::Internal,
};

pub const FUNCTION_FLAGS: &[Flag<FunctionTraits>] = flags! {
    "noreturn": never_returns = true,
    "returns_twice": returns_twice = true,
    "noinline": inlining = Inlining::Never,
    "always_inline": inlining = Inlining::Always,
    "cold": is_cold = true,
    "stack_protect": wants_stack_guard = Some(true),
    "no_stack_protector": wants_stack_guard = Some(false),
};

pub const DATA_FLAGS: &[Flag<Object>] = flags! {
    "constant": read_only = true,
    "thread_local": is_thread_local = true,
    "common": is_common = true,
};

pub fn linkage_prefix(linkage: Linkage) -> &'static str {
    match linkage {
        Linkage::Local => "static ",
        Linkage::Exported => "",
        Linkage::Imported => "extern ",
    }
}

/// In brackets after a space, or else empty.
pub fn attributes(symbol: Symbol, is_inline: bool, context: Context) -> String {
    fn set<T>(flags: &[Flag<T>], subject: &T) -> impl Iterator<Item = String> {
        flags.iter().filter(|flag| (flag.is_set)(subject)).map(|flag| flag.name.to_owned())
    }
    let entry = &context.symbols[symbol];
    let mut words = Vec::from_iter(is_inline.then(|| "inline".to_owned()));
    let alignment = match &entry.kind {
        SymbolKind::Function(traits) => {
            words.extend(set(FUNCTION_FLAGS, traits));
            words.extend(traits.constructor.map(|priority| format!("constructor {priority}")));
            words.extend(traits.destructor.map(|priority| format!("destructor {priority}")));
            Some(traits.alignment).filter(|&alignment| alignment > 0)
        }
        SymbolKind::Object(object) => {
            words.extend(set(DATA_FLAGS, object));
            Some(object.alignment.max(1)).filter(|&alignment| alignment != USUAL_ALIGNMENT)
        }
    };
    let placement @ Placement { section, alias_of, .. } = &entry.placement;
    words.extend(alignment.map(|alignment| format!("align {alignment}")));
    words.extend(set(SYMBOL_FLAGS, placement));
    words.extend(section.as_ref().map(|name| format!("section {}", quoted(name.as_bytes()))));
    words.extend(alias_of.map(|target| format!("alias {}", context.label(target))));
    if words.is_empty() { String::new() } else { format!(" [{}]", comma_separated(words)) }
}

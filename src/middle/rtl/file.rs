//! A whole file of RTL, and the part of its text that lies around the functions' bodies.
//! docs/rtl.md describes that text, which [`super::read`] takes back.

use index_vec::{IndexVec, index_vec};

use super::function::Function;
use super::print::print;
use crate::base::ir::{
    Datum, Dropping, FunctionTraits, Helpers, Inlining, Linkage, Object, Placement, Size, Symbol,
    SymbolKind, Symbols, Visibility, reachable_symbols,
};
use crate::base::listing::{Context, comma_separated};
use crate::base::notation::{USUAL_ALIGNMENT, displacement, quoted};
use crate::base::support::put;

/// Rises only if some text must come to mean something else. Every earlier version stays readable.
pub const VERSION: u32 = 1;

const LINE_LENGTH: usize = 100;
const BYTES_PER_STRING: usize = 64;

pub struct File {
    pub symbols: Symbols,
    pub functions: Vec<Function>,
    pub helpers: Helpers,
    /// The assembly outside functions.
    pub assembly: Vec<String>,
}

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

/// The functions, after the data and the declarations of all that they use.
pub fn print_file(functions: &[Function], assembly: &[String], context: Context) -> String {
    let is_used = reachable_symbols(functions.iter(), context.symbols, Dropping::Nothing);
    let mut has_body: IndexVec<Symbol, bool> = index_vec![false; is_used.len()];
    functions.iter().for_each(|function| has_body[function.symbol] = true);
    let mut head: String =
        assembly.iter().map(|text| format!("asm {}\n", quoted(text.as_bytes()))).collect();
    for symbol in is_used.indices().filter(|&symbol| is_used[symbol] && !has_body[symbol]) {
        put!(head, &*declaration(symbol, context), "\n");
    }
    let mut paragraphs = vec![format!("rtl {VERSION}\n")];
    paragraphs.extend((!head.is_empty()).then_some(head));
    paragraphs.extend(functions.iter().map(|function| print(function, context).to_string()));
    paragraphs.join("\n")
}

pub fn linkage_prefix(linkage: Linkage) -> &'static str {
    match linkage {
        Linkage::Local => "static ",
        Linkage::Exported => "",
        Linkage::Imported => "extern ",
    }
}

/// Of data, or of a function that has no body here.
fn declaration(symbol: Symbol, context: Context) -> String {
    let entry = &context.symbols[symbol];
    let (label, attributes) = (&entry.label, attributes(symbol, false, context));
    match &entry.kind {
        SymbolKind::Function(_) if entry.placement.alias_of.is_none() => {
            format!("extern function {label}{attributes}")
        }
        SymbolKind::Function(_) => {
            format!("{}function {label}{attributes}", linkage_prefix(entry.linkage))
        }
        SymbolKind::Object(object) => {
            let prefix = linkage_prefix(entry.linkage);
            let mut text = format!("{prefix}data {label}: {} bytes{attributes}", object.size);
            if entry.linkage != Linkage::Imported {
                write_items(&mut text, items(object, context));
            }
            text
        }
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

/// The initial value, up to the zeros at its end.
fn items(object: &Object, context: Context) -> Vec<String> {
    let (mut items, mut written) = (Vec::new(), 0);
    for piece in &object.pieces {
        items.extend((piece.offset > written).then(|| format!("zeros {}", piece.offset - written)));
        written = piece.offset + piece.datum.size();
        match piece.datum {
            Datum::Integer { size: 8, value } => items.push(value.to_string()),
            Datum::Integer { size, value } => {
                let size = Size::within(size.into());
                items.push(format!("{}:i{}", size.sign_extend(value), size.bits()));
            }
            Datum::Bytes(ref bytes) => items.extend(bytes.chunks(BYTES_PER_STRING).map(quoted)),
            Datum::Address { symbol, offset } => {
                items.push(format!("&{}{}", context.label(symbol), displacement(offset)));
            }
        }
    }
    items
}

fn write_items(text: &mut String, items: Vec<String>) {
    let mut line_start = 0;
    for (index, item) in items.iter().enumerate() {
        put!(*text, if index == 0 { " =" } else { "," });
        if text.len() - line_start + item.len() + 2 > LINE_LENGTH {
            line_start = text.len() + 1;
            put!(*text, "\n   ");
        }
        put!(*text, " ", &**item);
    }
}

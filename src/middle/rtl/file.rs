//! A whole file of RTL, and the part of its text that lies around the functions' bodies.
//! docs/rtl.md describes that text, which [`super::read`] takes back.

use index_vec::{IndexVec, index_vec};

use super::attributes::{attributes, linkage_prefix};
use super::function::Function;
use super::print::print;
use crate::base::ir::{
    Datum, Dropping, Helpers, Linkage, Object, Size, Symbol, SymbolKind, Symbols, reachable_symbols,
};
use crate::base::listing::Context;
use crate::base::notation::{displacement, quoted};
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

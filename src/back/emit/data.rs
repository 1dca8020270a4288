//! The parts of a file around its functions: the header and the static objects.

use super::debug_info::{close_unit, open_unit};
use super::spelling::{write_label, write_string};
use crate::back::ertl::write_offset;
use crate::base::ir::{Datum, Linkage, Object, Symbol};
use crate::base::listing::Context;
use crate::base::settings::Settings;
use crate::base::support::put;

pub fn file_header(context: Context, settings: &Settings) -> String {
    let mut text = String::new();
    if settings.line_tables {
        open_unit(&mut text, context);
    } else {
        put!(text, "\t.text\n");
    }
    text
}

/// The definitions of the objects, and the end of the file.
pub fn objects(
    symbols: impl Iterator<Item = Symbol>,
    context: Context,
    settings: &Settings,
) -> String {
    let mut text = String::new();
    if settings.line_tables {
        close_unit(&mut text);
    }
    let mut current_section = "";
    for symbol in symbols {
        let entry = &context.symbols[symbol];
        let Some(object) = entry.object().filter(|_| entry.linkage != Linkage::Imported) else {
            continue;
        };
        put!(text, "\n");
        if section(object) != current_section {
            current_section = section(object);
            put!(text, "\t", current_section, "\n");
        }
        write_object(&mut text, symbol, object, context);
    }
    put!(text, "\n\t.section .note.GNU-stack,\"\",@progbits\n");
    text
}

fn section(object: &Object) -> &'static str {
    const LARGE: u32 = 1 << 16;
    let has_addresses =
        || object.pieces.iter().any(|piece| matches!(piece.datum, Datum::Address { .. }));
    match object.read_only {
        _ if object.pieces.is_empty() && (!object.read_only || object.size > LARGE) => ".bss",
        true if has_addresses() => ".section .data.rel.ro,\"aw\"",
        true => ".section .rodata",
        false => ".data",
    }
}

/// Tells the linker what a symbol is, and whether other files see it.
pub fn declare(text: &mut String, symbol: Symbol, kind: &str, context: Context) {
    if context.symbols[symbol].linkage == Linkage::Exported {
        put!(*text, "\t.globl  ");
        write_label(text, context.label(symbol));
        put!(*text, "\n");
    }
    put!(*text, "\t.type   ");
    write_label(text, context.label(symbol));
    put!(*text, ", @", kind, "\n");
}

fn write_object(text: &mut String, symbol: Symbol, object: &Object, context: Context) {
    let label = context.label(symbol);
    if object.alignment > 1 {
        put!(*text, "\t.balign ", object.alignment, "\n");
    }
    if !label.starts_with(".L") {
        declare(text, symbol, "object", context);
        put!(*text, "\t.size   ");
        write_label(text, label);
        put!(*text, ", ", object.size, "\n");
    }
    write_label(text, label);
    put!(*text, ":\n");
    let mut written = 0;
    for piece in &object.pieces {
        write_zeros(text, piece.offset - written);
        write_datum(text, &piece.datum, context);
        written = piece.offset + piece.datum.size();
    }
    write_zeros(text, object.size.saturating_sub(written));
}

fn write_zeros(text: &mut String, count: u32) {
    if count > 0 {
        put!(*text, "\t.zero   ", count, "\n");
    }
}

fn write_datum(text: &mut String, datum: &Datum, context: Context) {
    match *datum {
        Datum::Integer { size: 1, value } => {
            put!(*text, "\t.byte   ", i32::from(value as i8), "\n")
        }
        Datum::Integer { size: 2, value } => {
            put!(*text, "\t.short  ", i32::from(value as i16), "\n")
        }
        Datum::Integer { size: 4, value } => put!(*text, "\t.long   ", value as i32, "\n"),
        Datum::Integer { value, .. } => put!(*text, "\t.quad   ", value, "\n"),
        Datum::Bytes(ref bytes) => {
            for line in bytes.chunks(80) {
                put!(*text, "\t.ascii  ");
                write_string(text, line);
                put!(*text, "\n");
            }
        }
        Datum::Address { symbol, offset } => {
            put!(*text, "\t.quad   ");
            write_label(text, context.label(symbol));
            write_offset(text, offset);
            put!(*text, "\n");
        }
    }
}

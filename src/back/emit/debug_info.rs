//! The DWARF that tells a debugger which function an address is in, and which inlined calls.
//! The assembler makes the line table from `.loc`. Variables and types are not described.
//!
//! The file's header opens the compilation unit, each function adds its entries, and the end of
//! the file closes it.

use std::os::unix::ffi::OsStrExt;

use super::spelling::write_string;
use crate::base::ir::{Linkage, Symbol};
use crate::base::listing::Context;
use crate::base::source::{InlinedCall, Position};
use crate::base::support::put;

/// The kinds of entry: each has its number, its tag, a 1 for "has children", and the name and the
/// form of each attribute.
const ABBREVIATIONS: &str = "\t.section .debug_abbrev,\"\",@progbits
.Ldebug_abbrev:
\t# compile_unit: producer, language, name, comp_dir, low_pc, high_pc, stmt_list
\t.byte   1, 0x11, 1, 0x25,8, 0x13,0xb, 3,8, 0x1b,8, 0x11,1, 0x12,1, 0x10,0x17, 0,0
\t# subprogram: name, low_pc, high_pc, decl_file, decl_line, external
\t.byte   2, 0x2e, 1, 3,8, 0x11,1, 0x12,1, 0x3a,6, 0x3b,6, 0x3f,0xc, 0,0
\t# inlined_subroutine: name, low_pc, high_pc, call_file, call_line
\t.byte   3, 0x1d, 1, 3,8, 0x11,1, 0x12,1, 0x58,6, 0x59,6, 0,0
\t.byte   0
\t.section .debug_line,\"\",@progbits
.Ldebug_line:
";
const UNIT: &str = "\t.byte   1\t# compile_unit\n";
const SUBPROGRAM: &str = "\t.byte   2\t# subprogram\n";
const INLINED_CALL: &str = "\t.byte   3\t# inlined_subroutine\n";
const END_OF_CHILDREN: &str = "\t.byte   0\n";
const SECTION: &str = "\t.section .debug_info,\"\",@progbits\n";

/// Leaves the text section current.
pub fn open_unit(text: &mut String, context: Context) {
    let sources = context.sources;
    for (file, path) in sources.file_names() {
        put!(*text, "\t.file   ", file.raw() + 1, " ");
        write_string(text, path.as_os_str().as_bytes());
        put!(*text, "\n");
    }
    put!(*text, ABBREVIATIONS, SECTION, "\t.long   .Ldebug_end-.-4\n\t.short  4\t# version\n");
    put!(*text, "\t.long   .Ldebug_abbrev\n\t.byte   8\t# address size\n", UNIT);
    write_name(text, concat!("minicc ", env!("CARGO_PKG_VERSION")).as_bytes());
    put!(*text, "\t.byte   12\t# C99\n");
    let main = sources.saved_line(sources.start_of_main()).map(|(file, _)| sources.path(file));
    for path in [main, std::env::current_dir().ok().as_deref()] {
        write_name(text, path.map_or(&[], |path| path.as_os_str().as_bytes()));
    }
    put!(*text, "\t.quad   .Ltext_start, .Ltext_end\n\t.long   .Ldebug_line\n");
    put!(*text, "\t.text\n.Ltext_start:\n");
}

/// Needs the text section to be current.
pub fn close_unit(text: &mut String) {
    put!(*text, ".Ltext_end:\n", SECTION, END_OF_CHILDREN, ".Ldebug_end:\n");
}

fn write_name(text: &mut String, name: &[u8]) {
    put!(*text, "\t.string ");
    write_string(text, name);
    put!(*text, "\n");
}

/// The entries of one function, which grow as its code is written. Each unbroken stretch of an
/// inlined call's code is an entry.
pub struct Subprogram<'a> {
    symbol: Symbol,
    context: Context<'a>,
    entries: String,
    /// The inlined calls around the last instruction, each with the number of its labels.
    open: Vec<(InlinedCall, u32)>,
    count: u32,
}

impl<'a> Subprogram<'a> {
    pub fn open(
        text: &mut String,
        symbol: Symbol,
        position: Position,
        context: Context<'a>,
    ) -> Self {
        let mut this =
            Subprogram { symbol, context, entries: String::new(), open: Vec::new(), count: 0 };
        this.begin_entry(text, SUBPROGRAM, symbol, position);
        let is_external = context.symbols[symbol].linkage == Linkage::Exported;
        put!(this.entries, "\t.byte   ", u8::from(is_external), "\n");
        this
    }

    /// Notes that code from `position` follows, and tells whether that enters or leaves a call.
    pub fn reach(&mut self, text: &mut String, position: Position) -> bool {
        let calls = self.context.sources.inlinings.calls_around(position);
        let shared =
            self.open.iter().zip(&calls).take_while(|((open, _), call)| open == *call).count();
        let is_change = shared < self.open.len().max(calls.len());
        self.leave_calls(text, shared);
        for &call in &calls[shared..] {
            self.open.push((call, self.count));
            self.begin_entry(text, INLINED_CALL, call.callee, call.position);
        }
        is_change
    }

    pub fn close(mut self, text: &mut String) {
        self.leave_calls(text, 0);
        self.end_entry(text, 0);
        put!(*text, SECTION, &*self.entries, "\t.text\n");
    }

    fn leave_calls(&mut self, text: &mut String, kept: usize) {
        for (_, number) in self.open.split_off(kept).into_iter().rev() {
            self.end_entry(text, number);
        }
    }

    /// Both kinds of entry start with a name, a range of addresses and a line.
    fn begin_entry(&mut self, text: &mut String, kind: &str, name: Symbol, position: Position) {
        let [start, end] = ["start", "end"].map(|which| self.label(which, self.count));
        self.count += 1;
        put!(*text, &*start, ":\n");
        put!(self.entries, kind);
        write_name(&mut self.entries, self.context.label(name).as_bytes());
        let location = self.context.sources.locate(position);
        let (file, line) = location.map_or((0, 0), |it| (it.file.raw() + 1, it.line));
        put!(self.entries, "\t.quad   ", &*start, ", ", &*end, "\n");
        put!(self.entries, "\t.long   ", file, ", ", line, "\n");
    }

    fn end_entry(&mut self, text: &mut String, number: u32) {
        put!(*text, &*self.label("end", number), ":\n");
        put!(self.entries, END_OF_CHILDREN);
    }

    fn label(&self, which: &str, number: u32) -> String {
        format!(".L{which}{}_{number}", self.symbol.raw())
    }
}

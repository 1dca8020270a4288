//! Writes statements in the syntax of the GNU assembler.

use super::statement::{
    Binding, Fragment, Property, Row, Section, SectionContents, Statement, Unwind,
};
use crate::back::x86::syntax::{Spelling, padding, write_instruction, write_offset};
use crate::back::x86::{Label, Register};
use crate::base::ir::{Datum, Object, Size, Symbol, Visibility};
use crate::base::listing::{Context, Line, Listing};
use crate::base::support::put;

pub fn print(fragment: &Fragment, context: Context) -> String {
    let printer = Printer { function: fragment.function, context };
    let mut text = String::with_capacity(28 * fragment.statements.len());
    fragment.statements.iter().for_each(|statement| printer.statement(&mut text, statement));
    text
}

/// The same text, in which each instruction knows its place in the source.
pub fn listing(fragment: &Fragment, context: Context) -> Listing {
    let printer = Printer { function: fragment.function, context };
    let (mut text, mut positions) = (String::new(), Vec::new());
    for statement in &fragment.statements {
        let start = text.len();
        printer.statement(&mut text, statement);
        let position = match *statement {
            Statement::Instruction(_, position) => Some(position),
            Statement::Verbatim(_, position) => position,
            Statement::Remark(_) => continue,
            _ => None,
        };
        positions.extend(text[start..].matches('\n').map(|_| position));
    }
    let line = |(text, position): (&str, _)| Line { text: text.to_owned(), position };
    Listing { lines: text.lines().zip(positions).map(line).collect() }
}

struct Printer<'a> {
    function: Option<Symbol>,
    context: Context<'a>,
}

impl Printer<'_> {
    fn statement(&self, text: &mut String, statement: &Statement) {
        match *statement {
            Statement::Instruction(ref instruction, _) => {
                put!(*text, "\t");
                write_instruction(text, instruction, self);
            }
            Statement::Verbatim(ref assembly, _) => put!(*text, "\t", &**assembly),
            Statement::Unwind(unwind) => write_unwind(text, unwind),
            Statement::Section(ref section) => write_section(text, section),
            Statement::AlignData(bytes) => put!(*text, "\t.balign ", bytes),
            Statement::AlignCode(bytes) => put!(*text, "\t.p2align ", bytes.ilog2()),
            Statement::Label(Label::Repeat) => return put!(*text, "1:"),
            Statement::Label(label) => {
                self.label(text, label);
                put!(*text, ":");
            }
            Statement::Contents(symbol) => {
                let object = self.context.symbols[symbol].object();
                return self.contents(text, object.expect("only an object has contents"));
            }
            Statement::Integer(size, value) => write_integer(text, size, value),
            Statement::Bytes(ref bytes) => return write_bytes(text, bytes),
            Statement::Address(label, offset) => self.address(text, ".quad", label, offset),
            Statement::SectionOffset(label, offset) => self.address(text, ".long", label, offset),
            Statement::ThreadOffset(symbol) => {
                self.about(text, ".quad", symbol);
                put!(*text, "@dtpoff");
            }
            Statement::Distance(from, to) => {
                self.address(text, ".quad", to, 0);
                put!(*text, "-");
                self.label(text, from);
            }
            Statement::Declare(symbol, property) => self.declare(text, symbol, property),
            Statement::File(number, ref path) => {
                put!(*text, "\t.file   ", number, " ");
                write_string(text, path);
            }
            Statement::Line(Row { file, line, column, ends_prologue }) => {
                put!(*text, "\t.loc    ", file, " ", line, " ", column);
                put!(*text, if ends_prologue { " prologue_end" } else { "" });
            }
            Statement::Paragraph => {}
            Statement::Comment(ref comment) => put!(*text, "\t# ", &**comment),
            Statement::Remark(ref comment) => {
                text.pop();
                put!(*text, "\t# ", &**comment);
            }
        }
        put!(*text, "\n");
    }

    fn declare(&self, text: &mut String, symbol: Symbol, property: Property) {
        let directive = match property {
            Property::Binding(Binding::Global) | Property::Visibility(Visibility::Default) => {
                ".globl"
            }
            Property::Binding(Binding::Weak) => ".weak",
            Property::Visibility(Visibility::Protected) => ".protected",
            Property::Visibility(Visibility::Hidden) => ".hidden",
            Property::Visibility(Visibility::Internal) => ".internal",
            Property::Type => ".type",
            Property::Size(_) | Property::End => ".size",
            Property::Common { .. } => ".comm",
            Property::AliasOf(_) => ".set",
        };
        self.about(text, directive, symbol);
        match property {
            Property::Binding(_) | Property::Visibility(_) => {}
            Property::Type => {
                let is_object = self.context.symbols[symbol].object().is_some();
                put!(*text, if is_object { ", @object" } else { ", @function" });
            }
            Property::Size(size) => put!(*text, ", ", size),
            Property::End => {
                put!(*text, ", .-");
                self.symbol(text, symbol);
            }
            Property::Common { size, alignment } => put!(*text, ", ", size, ", ", alignment),
            Property::AliasOf(target) => {
                put!(*text, ", ");
                self.symbol(text, target);
            }
        }
    }

    fn about(&self, text: &mut String, directive: &str, symbol: Symbol) {
        self.address(text, directive, Label::Symbol(symbol), 0);
    }

    fn address(&self, text: &mut String, directive: &str, label: Label, offset: i64) {
        write_directive(text, directive);
        self.label(text, label);
        write_offset(text, offset);
    }

    /// A name that could be read as something else is quoted.
    fn symbol(&self, text: &mut String, symbol: Symbol) {
        let name = self.context.label(symbol);
        if name.is_ascii() && !name.starts_with('$') {
            put!(*text, name);
        } else {
            put!(*text, "\"", name, "\"");
        }
    }

    fn contents(&self, text: &mut String, object: &Object) {
        let mut written = 0;
        for piece in &object.pieces {
            write_zeros(text, piece.offset - written);
            self.datum(text, &piece.datum);
            written = piece.offset + piece.datum.size();
        }
        write_zeros(text, object.size.saturating_sub(written));
    }

    fn datum(&self, text: &mut String, datum: &Datum) {
        match *datum {
            Datum::Integer { size, value } => write_integer(text, Size::within(size.into()), value),
            Datum::Bytes(ref bytes) => return write_bytes(text, bytes),
            Datum::Address { symbol, offset } => {
                self.address(text, ".quad", Label::Symbol(symbol), offset)
            }
        }
        put!(*text, "\n");
    }
}

impl Spelling<Register> for Printer<'_> {
    fn register(&self, text: &mut String, register: Register, size: Size) {
        put!(*text, register.name(size));
    }

    fn label(&self, text: &mut String, label: Label) {
        let function = || self.function.expect("the label is inside a function").raw();
        match label {
            Label::Symbol(symbol) => self.symbol(text, symbol),
            Label::ThreadLocalLookup => put!(*text, Label::THREAD_LOCAL_LOOKUP),
            Label::OverrunReport => put!(*text, Label::OVERRUN_REPORT),
            Label::Block(block) => put!(*text, ".L", function(), "_", block.raw()),
            Label::Table(block) => put!(*text, ".L", function(), "_", block.raw(), "_table"),
            Label::Literal(number) => put!(*text, ".Lliteral", function(), "_", number),
            Label::Repeat => put!(*text, "1b"),
            Label::Overrun => put!(*text, ".Loverrun", function()),
            Label::Line(symbol, line) => put!(*text, ".Lline", symbol.raw(), "_", line),
            Label::Debug(section) => put!(*text, ".L", section.name().trim_start_matches('.')),
        }
    }
}

fn write_directive(text: &mut String, directive: &str) {
    put!(*text, "\t", directive, padding(directive.len()));
}

/// The assembler knows the commonest sections, and the types of such as `.init_array`, by name.
fn write_section(text: &mut String, section: &Section) {
    let name = &*section.name;
    let attributes = match section.contents {
        _ if matches!(name, ".text" | ".data" | ".bss") => return put!(*text, "\t", name),
        _ if name == ".rodata" => "",
        SectionContents::Literals(size) => {
            return put!(*text, "\t.section ", name, ",\"aM\",@progbits,", size);
        }
        SectionContents::Code => ",\"ax\"",
        SectionContents::Constants => ",\"a\"",
        SectionContents::Variables => ",\"aw\"",
        SectionContents::Zeros => ",\"aw\",@nobits",
        SectionContents::ThreadVariables => ",\"awT\"",
        SectionContents::ThreadZeros => ",\"awT\",@nobits",
        SectionContents::Notes => ",\"\",@progbits",
    };
    put!(*text, "\t.section ", name, attributes);
}

fn write_unwind(text: &mut String, unwind: Unwind) {
    let name = |register: Register| register.name(Size::Quad);
    put!(*text, "\t.cfi_");
    match unwind {
        Unwind::Start => put!(*text, "startproc"),
        Unwind::End => put!(*text, "endproc"),
        Unwind::Frame(base, distance) => put!(*text, "def_cfa ", name(base), ", ", distance),
        Unwind::Base(base) => put!(*text, "def_cfa_register ", name(base)),
        Unwind::Distance(distance) => put!(*text, "def_cfa_offset ", distance),
        Unwind::Saved(register, depth) => put!(*text, "offset ", name(register), ", -", depth),
        Unwind::Restored(register) => put!(*text, "restore ", name(register)),
    }
}

fn write_integer(text: &mut String, size: Size, value: i64) {
    let directive = match size {
        Size::Byte => "\t.byte   ",
        Size::Word => "\t.short  ",
        Size::Long => "\t.long   ",
        Size::Quad => "\t.quad   ",
        Size::Octa => "\t.octa   ",
    };
    put!(*text, directive, size.sign_extend(value));
}

fn write_zeros(text: &mut String, count: u32) {
    if count > 0 {
        put!(*text, "\t.zero   ", count, "\n");
    }
}

fn write_bytes(text: &mut String, bytes: &[u8]) {
    for line in bytes.chunks(80) {
        write_directive(text, ".ascii");
        write_string(text, line);
        put!(*text, "\n");
    }
}

/// Any bytes, as a string literal of printable ASCII.
fn write_string(text: &mut String, bytes: &[u8]) {
    text.push('"');
    for &byte in bytes {
        match byte {
            b'"' | b'\\' => text.extend(['\\', byte.into()]),
            b'\n' => put!(*text, "\\n"),
            b' '..=b'~' => text.push(byte.into()),
            _ => put!(*text, "\\", byte >> 6, byte >> 3 & 7, byte & 7),
        }
    }
    text.push('"');
}

//! The statements of an assembly file.

use std::borrow::Cow;

use crate::back::x86::instruction::Instruction;
use crate::back::x86::{Label, Register};
use crate::base::ir::{Size, Symbol, Visibility};
use crate::base::source::Position;

/// A part of the file. Each but the last ends with `.text` as the current section.
pub struct Fragment {
    /// The function that its own labels belong to.
    pub function: Option<Symbol>,
    pub statements: Vec<Statement>,
}

pub enum Statement {
    Section(Section),
    /// Pads to a multiple of this many bytes: with zeros, and with instructions that do nothing.
    AlignData(u32),
    AlignCode(u32),
    Label(Label),

    Instruction(Instruction<Register>, Position),
    /// Assembly that the program wrote itself.
    Verbatim(Box<str>, Option<Position>),
    Unwind(Unwind),

    /// The initial value of an object, which the table of symbols has.
    Contents(Symbol),
    Integer(Size, i64),
    Bytes(Box<[u8]>),
    /// A label's address in eight bytes, or its offset in its section in four, with a number added.
    Address(Label, i64),
    SectionOffset(Label, i64),
    /// In eight bytes, the offset of a thread-local object among those of its library or program.
    ThreadOffset(Symbol),
    /// In eight bytes, the distance from one earlier label to another.
    Distance(Label, Label),

    Declare(Symbol, Property),

    /// Gives a source file its number in the line table.
    File(u32, Box<[u8]>),
    Line(Row),

    /// These three are only for people: an empty line, a comment on a line of its own, and one at
    /// the end of the line before.
    Paragraph,
    Comment(Box<str>),
    Remark(Box<str>),
}

/// What the linker is told of a symbol.
#[derive(Clone, Copy)]
pub enum Property {
    Binding(Binding),
    Visibility(Visibility),
    /// Whether it is a function or an object.
    Type,
    Size(u32),
    /// Its size is the distance from it to here.
    End,
    /// It is a zeroed object that the linker makes, once for all the files that ask for it.
    Common {
        size: u32,
        alignment: u32,
    },
    AliasOf(Symbol),
}

/// A row of the line table, for the instructions that follow.
#[derive(Clone, Copy)]
pub struct Row {
    pub file: u32,
    pub line: u32,
    pub column: u32,
    pub ends_prologue: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    Global,
    Weak,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Section {
    pub name: Cow<'static, str>,
    pub contents: SectionContents,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SectionContents {
    Code,
    Constants,
    /// Constants of this size, of which the linker keeps one for each value.
    Literals(u8),
    Variables,
    /// Variables that start as zeros, and take no room in the file.
    Zeros,
    ThreadVariables,
    ThreadZeros,
    /// Information for tools, which is not loaded.
    Notes,
}

impl Section {
    pub const TEXT: Section = Section::new(".text", SectionContents::Code);

    pub const fn new(name: &'static str, contents: SectionContents) -> Section {
        Section { name: Cow::Borrowed(name), contents }
    }
}

/// DWARF's call frame information. It tells how to find the *canonical frame address*, which is
/// where the stack pointer was before the call, and the caller's registers below that.
#[derive(Clone, Copy)]
pub enum Unwind {
    Start,
    End,
    /// The address is this register plus this distance.
    Frame(Register, u32),
    /// Only the register changes, or only the distance.
    Base(Register),
    Distance(u32),
    /// The caller's value of the register is this far below the address.
    Saved(Register, u32),
    Restored(Register),
}

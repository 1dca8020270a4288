//! The pieces that sections are made of.

use object::elf::RelocationType;

use crate::back::assembly::{Property, Row, Section, Unwind};
use crate::back::x86::Label;
use crate::base::ir::Symbol;

/// A function's code, or an object. Its bytes do not depend on where it is put.
pub struct Chunk {
    pub section: Section,
    pub alignment: u32,
    pub bytes: Vec<u8>,
    /// How many zeros follow the bytes.
    pub zeros: u32,
    /// Each with its offset, in order.
    pub marks: Vec<(u32, Mark)>,
}

/// What the file must know of a place in a chunk.
#[derive(Clone, Copy)]
pub enum Mark {
    Label(Label),
    Fixup(Fixup<Label>),
    Distance(Label, Label),
    Declare(Symbol, Property),
    Unwind(Unwind),
    Line(Row),
}

/// How to fill in some bytes once an address is known. What the file alone cannot settle becomes a
/// relocation.
#[derive(Clone, Copy)]
pub struct Fixup<T> {
    pub type_: RelocationType,
    pub target: T,
    pub addend: i64,
    /// Whether it is a jump to a function that no other file can replace.
    pub is_direct_jump: bool,
}

impl<T> Fixup<T> {
    pub fn new(type_: RelocationType, target: T, addend: i64) -> Fixup<T> {
        Fixup { type_, target, addend, is_direct_jump: false }
    }

    pub fn aimed_at<U>(self, target: U) -> Fixup<U> {
        let Fixup { type_, addend, is_direct_jump, .. } = self;
        Fixup { type_, target, addend, is_direct_jump }
    }
}

//! Turns the statements of one fragment into chunks of bytes.

use object::elf::{R_X86_64_32, R_X86_64_64, R_X86_64_DTPOFF64, RelocationType};

use super::chunk::{Chunk, Fixup, Mark};
use super::encoding::{Jump, encode};
use super::relaxation::Draft;
use crate::back::assembly::{Fragment, Section, Statement};
use crate::back::x86::Label;
use crate::base::ir::Size::{self, Long, Quad};
use crate::base::ir::{Datum, Object, Symbol, Symbols};

pub struct Assembled {
    /// The function that its own labels belong to.
    pub(super) function: Option<Symbol>,
    pub(super) chunks: Vec<Chunk>,
    /// The source files of the line table, in order.
    pub(super) files: Vec<Box<[u8]>>,
}

pub fn assemble(fragment: &Fragment, symbols: &Symbols) -> Assembled {
    let mut assembler = Assembler {
        symbols,
        draft: Draft::new(Section::TEXT, 1),
        done: Assembled { function: fragment.function, chunks: Vec::new(), files: Vec::new() },
    };
    fragment.statements.iter().for_each(|statement| assembler.statement(statement));
    assembler.done.chunks.push(assembler.draft.finish());
    assembler.done
}

struct Assembler<'a> {
    symbols: &'a Symbols,
    draft: Draft,
    done: Assembled,
}

impl Assembler<'_> {
    #[inline]
    fn statement(&mut self, statement: &Statement) {
        let draft = &mut self.draft;
        match *statement {
            Statement::Instruction(ref instruction, _) => {
                if let Some((jump, label)) = Jump::of(instruction) {
                    draft.jump(jump, label);
                } else if let Some((offset, fixup)) = encode(instruction, &mut draft.bytes) {
                    draft.mark_at(offset, Mark::Fixup(fixup));
                }
            }
            Statement::Section(ref section) => self.start_chunk(section.clone(), 1),
            Statement::AlignData(alignment) => {
                self.start_chunk(self.draft.section.clone(), alignment)
            }
            Statement::AlignCode(alignment) => draft.align(alignment),
            Statement::Label(label) => draft.define(label),
            Statement::Unwind(unwind) => draft.mark(Mark::Unwind(unwind)),
            Statement::Contents(symbol) => {
                self.contents(self.symbols[symbol].object().expect("only an object has contents"))
            }
            Statement::Integer(size, value) => self.integer(size, value),
            Statement::Bytes(ref bytes) => draft.bytes.extend_from_slice(bytes),
            Statement::Address(label, addend) => self.address(R_X86_64_64, Quad, label, addend),
            Statement::SectionOffset(label, addend) => {
                self.address(R_X86_64_32, Long, label, addend)
            }
            Statement::ThreadOffset(symbol) => {
                self.address(R_X86_64_DTPOFF64, Quad, Label::Symbol(symbol), 0)
            }
            Statement::Distance(from, to) => {
                draft.mark(Mark::Distance(from, to));
                self.integer(Quad, 0);
            }
            Statement::Declare(symbol, property) => draft.mark(Mark::Declare(symbol, property)),
            Statement::File(_, ref path) => self.done.files.push(path.clone()),
            Statement::Line(row) => draft.mark(Mark::Line(row)),
            Statement::Paragraph | Statement::Comment(_) | Statement::Remark(_) => {}
            Statement::Verbatim(..) => unreachable!("a file with assembly of its own is printed"),
        }
    }

    fn start_chunk(&mut self, section: Section, alignment: u32) {
        let last = std::mem::replace(&mut self.draft, Draft::new(section, alignment));
        self.done.chunks.push(last.finish());
    }

    /// The zeros at its end are only counted, so the chunk ends with it.
    fn contents(&mut self, object: &Object) {
        let start = self.draft.bytes.len();
        for piece in &object.pieces {
            self.draft.bytes.resize(start + piece.offset as usize, 0);
            match piece.datum {
                Datum::Integer { size, value } => self.integer(Size::within(size.into()), value),
                Datum::Bytes(ref bytes) => self.draft.bytes.extend_from_slice(bytes),
                Datum::Address { symbol, offset } => {
                    self.address(R_X86_64_64, Quad, Label::Symbol(symbol), offset)
                }
            }
        }
        self.draft.zeros = object.size.saturating_sub((self.draft.bytes.len() - start) as u32);
        self.start_chunk(self.draft.section.clone(), 1);
    }

    fn integer(&mut self, size: Size, value: i64) {
        self.draft.bytes.extend_from_slice(&value.to_le_bytes()[..size.bytes() as usize]);
    }

    fn address(&mut self, type_: RelocationType, size: Size, label: Label, addend: i64) {
        self.draft.mark(Mark::Fixup(Fixup::new(type_, label, addend)));
        self.integer(size, 0);
    }
}

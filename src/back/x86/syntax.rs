//! Writes an instruction in AT&T syntax, for the assembly and for the dumps of ERTL and LTL.

use super::instruction::{Base, Instruction, Memory, Mnemonic, Operand, Suffix};
use super::reference::{Label, Reference, Relocation};
use crate::base::ir::{Condition, Precision, Scale, Size};
use crate::base::support::put;

/// What differs between the assembly and the dumps.
pub trait Spelling<R> {
    fn register(&self, text: &mut String, register: R, size: Size);

    fn label(&self, text: &mut String, label: Label);

    /// Writes the part of an address before the index, up to and including the base register.
    fn base(&self, text: &mut String, base: R, offset: i32) {
        write_base(text, offset, |text| self.register(text, base, Size::Quad));
    }
}

pub fn write_base(text: &mut String, offset: i32, write_register: impl FnOnce(&mut String)) {
    if offset != 0 {
        put!(*text, offset);
    }
    put!(*text, "(");
    write_register(text);
}

pub fn write_instruction<R: Copy>(
    text: &mut String,
    instruction: &Instruction<R>,
    spelling: &impl Spelling<R>,
) {
    let (stem, suffix) = (instruction.mnemonic.stem(), instruction.suffix.spelling());
    put!(*text, stem, suffix);
    let [Some(first), others @ ..] = &instruction.operands else { return };
    put!(*text, padding(stem.len() + suffix.len()));
    if matches!(instruction.mnemonic, Mnemonic::Call | Mnemonic::Jmp) {
        return write_destination(text, first, spelling);
    }
    write_operand(text, first, spelling);
    for operand in others.iter().flatten() {
        put!(*text, ", ");
        write_operand(text, operand, spelling);
    }
}

/// The spaces that bring the operands after a mnemonic of this length into one column.
pub fn padding(length: usize) -> &'static str {
    &"        "[length.min(7)..]
}

/// The operand of a jump or a call.
pub fn write_destination<R: Copy>(
    text: &mut String,
    operand: &Operand<R>,
    spelling: &impl Spelling<R>,
) {
    if !matches!(operand, Operand::Target(_)) {
        put!(*text, "*");
    }
    write_operand(text, operand, spelling);
}

fn write_operand<R: Copy>(text: &mut String, operand: &Operand<R>, spelling: &impl Spelling<R>) {
    match *operand {
        Operand::Register(register, size) => spelling.register(text, register, size),
        Operand::Stacked(depth) => put!(*text, "%st(", depth, ")"),
        Operand::Immediate(value) => put!(*text, "$", value),
        Operand::ThreadOffset(symbol) => {
            put!(*text, "$");
            spelling.label(text, Label::Symbol(symbol));
            put!(*text, "@tpoff");
        }
        Operand::Memory(memory) => write_memory(text, memory, spelling),
        Operand::Target(reference) => write_reference(text, reference, spelling),
    }
}

fn write_memory<R: Copy>(text: &mut String, memory: Memory<R>, spelling: &impl Spelling<R>) {
    match memory.base {
        Base::Register(base) => spelling.base(text, base, memory.offset),
        Base::Relative(reference) => {
            write_reference(text, reference, spelling);
            write_offset(text, memory.offset.into());
            put!(*text, "(%rip");
        }
        Base::Thread => return put!(*text, "%fs:", memory.offset),
    }
    if let Some(index) = memory.index {
        put!(*text, ",");
        spelling.register(text, index.value, Size::Quad);
        if index.scale != Scale::ONE {
            put!(*text, ",", index.scale.factor());
        }
    }
    put!(*text, ")");
}

fn write_reference<R>(text: &mut String, reference: Reference, spelling: &impl Spelling<R>) {
    spelling.label(text, reference.label);
    let modifier = match reference.relocation {
        Relocation::Direct => return,
        Relocation::Stub => "@PLT",
        Relocation::TableEntry => "@GOTPCREL",
        Relocation::ThreadOffsetEntry => "@gottpoff",
        Relocation::ThreadLookupEntries => "@tlsgd",
    };
    put!(*text, modifier);
}

/// What follows a name to move it by `offset` bytes.
pub fn write_offset(text: &mut String, offset: i64) {
    if offset != 0 {
        put!(*text, if offset > 0 { "+" } else { "" }, offset);
    }
}

impl Suffix {
    pub fn spelling(self) -> &'static str {
        match self {
            Suffix::None => "",
            Suffix::Size(Size::Byte) => "b",
            Suffix::Size(Size::Word) => "w",
            Suffix::Size(Size::Long) => "l",
            Suffix::Size(Size::Quad) => "q",
            Suffix::Lanes(Size::Byte) => "b",
            Suffix::Lanes(Size::Word) => "w",
            Suffix::Lanes(Size::Long) => "d",
            Suffix::Lanes(Size::Quad) => "q",
            Suffix::Size(Size::Octa) | Suffix::Lanes(Size::Octa) => "dq",
            Suffix::Resized(Size::Byte, _) => "bw",
            Suffix::Resized(Size::Word, Size::Byte) => "wb",
            Suffix::Resized(Size::Word, _) => "wd",
            Suffix::Resized(Size::Long, Size::Word) => "dw",
            Suffix::Resized(Size::Long, _) => "dq",
            Suffix::Resized(..) => "qdq",
            Suffix::Packed(Precision::Single) => "ps",
            Suffix::Packed(Precision::Double) => "pd",
            Suffix::Scalar(Precision::Single) => "ss",
            Suffix::Scalar(Precision::Double) => "sd",
            Suffix::Condition(Condition::Equal) => "e",
            Suffix::Condition(Condition::NotEqual) => "ne",
            Suffix::Condition(Condition::Less) => "l",
            Suffix::Condition(Condition::LessOrEqual) => "le",
            Suffix::Condition(Condition::Greater) => "g",
            Suffix::Condition(Condition::GreaterOrEqual) => "ge",
            Suffix::Condition(Condition::Below) => "b",
            Suffix::Condition(Condition::BelowOrEqual) => "be",
            Suffix::Condition(Condition::Above) => "a",
            Suffix::Condition(Condition::AboveOrEqual) => "ae",
        }
    }
}

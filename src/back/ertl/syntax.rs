//! Writes an instruction in AT&T syntax, for the dumps of ERTL and LTL and for the assembly.

use std::marker::PhantomData;

use super::instruction::{Alu, Operation, Shift, Unary, Wide};
use super::operand::{Callee, Place, Source};
use crate::base::graph::Block;
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::{Address, Base, Extension, Scale, Size, Slot, Symbol, Width};
use crate::base::support::put;

/// What differs from one stage to the next.
pub trait Spelling<R> {
    fn register(&self, text: &mut String, register: R, size: Size);
    /// Writes the part of an address before the index, up to and including the base register.
    fn slot(&self, text: &mut String, slot: Slot, offset: i32);
    fn symbol(&self, text: &mut String, symbol: Symbol);
    fn callee(&self, text: &mut String, symbol: Symbol) {
        self.symbol(text, symbol);
    }
    fn table(&self, text: &mut String, block: Block);
    /// What stands between two instructions that implement one operation.
    const SEPARATOR: &str;
}

pub fn write_operation<R: Copy>(
    text: &mut String,
    operation: &Operation<R>,
    spelling: &impl Spelling<R>,
) {
    Writer { text, spelling, registers: PhantomData }.operation(operation);
}

struct Writer<'a, R, S> {
    text: &'a mut String,
    spelling: &'a S,
    registers: PhantomData<R>,
}

impl<R: Copy, S: Spelling<R>> Writer<'_, R, S> {
    fn operation(&mut self, operation: &Operation<R>) {
        use Operation::*;
        let register = Place::Register;
        match *operation {
            Move { size, from, to } => {
                self.name("mov", size.suffix()).source(from, size).last(to, size)
            }
            Constant { value, to } if u32::try_from(value).is_ok() => {
                self.name("movl", "").immediate(value).last(register(to), Size::Long)
            }
            Constant { value, to } => {
                self.name("movabsq", "").immediate(value).last(register(to), Size::Quad)
            }
            Extend { extension, width, from, to } => self.extend(extension, width, from, to),
            Lea { width, address, to } => self.two("lea", width, Place::Memory(address), to),
            LinkedAddress { symbol, to } => {
                self.name("movq", "");
                self.spelling.symbol(self.text, symbol);
                put!(*self.text, "@GOTPCREL(%rip)");
                self.last(register(to), Size::Quad);
            }
            TableAddress { block, to } => {
                self.name("leaq", "");
                self.spelling.table(self.text, block);
                put!(*self.text, "(%rip)");
                self.last(register(to), Size::Quad);
            }
            Unary { operator, size, to } => {
                _ = self.name(operator.mnemonic(), size.suffix()).place(to, size)
            }
            Alu { operator, size, from, to } => {
                self.name(operator.mnemonic(), size.suffix()).source(from, size).last(to, size)
            }
            Multiply { width, from, to } => self.two("imul", width, from, to),
            MultiplyBy { width, factor, from, to } => {
                self.name("imul", width.size().suffix())
                    .immediate(factor.into())
                    .last(from, width.size());
                self.last(register(to), width.size());
            }
            Shift { operator, width, count, to } => {
                self.name(operator.mnemonic(), width.size().suffix());
                match count {
                    Some(count) => _ = self.immediate(count.into()),
                    None => put!(*self.text, "%cl"),
                }
                self.last(to, width.size());
            }
            SpreadSign(width) => {
                put!(*self.text, if width == Width::W64 { "cqto" } else { "cltd" })
            }
            Wide { operator, signedness, width, by } => {
                let mnemonic = &operator.signed_mnemonic()[usize::from(signedness == Unsigned)..];
                self.name(mnemonic, width.size().suffix()).place(by, width.size());
            }
            Compare { size, left, right } => {
                self.name("cmp", size.suffix()).source(right, size).last(left, size)
            }
            Test { size, left, right } => {
                self.name("test", size.suffix()).source(right, size).last(left, size)
            }
            Set { condition, to } => {
                self.name("set", condition.suffix()).place(register(to), Size::Byte);
                put!(*self.text, S::SEPARATOR);
                self.extend(
                    Extension { from: Size::Byte, signedness: Unsigned },
                    Width::W32,
                    register(to),
                    to,
                );
            }
            MoveIf { condition, width, from, to } => {
                self.name("cmov", condition.suffix())
                    .place(from, width.size())
                    .last(register(to), width.size());
            }
            Call { callee, .. } => {
                self.name("call", "");
                write_callee(self.text, callee, self.spelling);
            }
            Enter => put!(*self.text, "enter"),
            Leave => put!(*self.text, "leave"),
            _ => todo!(),
        }
    }

    fn name(&mut self, mnemonic: &str, suffix: &str) -> &mut Self {
        put!(*self.text, mnemonic, suffix, padding(mnemonic.len() + suffix.len()));
        self
    }

    fn immediate(&mut self, value: i64) -> &mut Self {
        put!(*self.text, "$", value);
        self
    }

    fn extend(&mut self, extension: Extension, width: Width, from: Place<R>, to: R) {
        // Writing 32 bits clears the upper half.
        let size = if extension.signedness == Signed { width.size() } else { Size::Long };
        let mnemonic = match (extension.signedness, extension.from) {
            (_, from) if from >= size => "mov",
            (Signed, Size::Byte) => "movsb",
            (Signed, Size::Word) => "movsw",
            (Signed, _) => "movsl",
            (Unsigned, Size::Byte) => "movzb",
            (Unsigned, _) => "movzw",
        };
        self.name(mnemonic, size.suffix())
            .place(from, extension.from)
            .last(Place::Register(to), size);
    }

    fn two(&mut self, mnemonic: &str, width: Width, from: Place<R>, to: R) {
        self.name(mnemonic, width.size().suffix())
            .place(from, width.size())
            .last(Place::Register(to), width.size());
    }

    fn source(&mut self, source: Source<R>, size: Size) -> &mut Self {
        match source {
            Source::Immediate(value) => self.immediate(value.into()),
            Source::Place(place) => self.place(place, size),
        }
    }

    fn last(&mut self, place: Place<R>, size: Size) {
        put!(*self.text, ", ");
        self.place(place, size);
    }

    fn place(&mut self, place: Place<R>, size: Size) -> &mut Self {
        match place {
            Place::Register(register) => self.spelling.register(self.text, register, size),
            Place::Memory(address) => write_address(self.text, address, self.spelling),
        }
        self
    }
}

/// The spaces that bring the operands after a mnemonic of this length into one column.
pub fn padding(length: usize) -> &'static str {
    &"        "[length.min(7)..]
}

pub fn write_callee<R>(text: &mut String, callee: Callee<R>, spelling: &impl Spelling<R>) {
    match callee {
        Callee::ThreadLocal(_) => todo!(),
        Callee::Direct(symbol) => spelling.callee(text, symbol),
        Callee::Indirect(pointer) => {
            put!(*text, "*");
            spelling.register(text, pointer, Size::Quad);
        }
    }
}

fn write_address<R: Copy>(text: &mut String, address: Address<R>, spelling: &impl Spelling<R>) {
    match address.base {
        Base::Value(base) => {
            if address.offset != 0 {
                put!(*text, address.offset);
            }
            put!(*text, "(");
            spelling.register(text, base, Size::Quad);
        }
        Base::Slot(slot) => spelling.slot(text, slot, address.offset),
        Base::Symbol(symbol) => {
            spelling.symbol(text, symbol);
            write_offset(text, address.offset.into());
            put!(*text, "(%rip");
        }
    }
    if let Some(index) = address.index {
        put!(*text, ",");
        spelling.register(text, index.value, Size::Quad);
        if index.scale != Scale::ONE {
            put!(*text, ",", index.scale.factor());
        }
    }
    put!(*text, ")");
}

/// What follows a name to move it by `offset` bytes.
pub fn write_offset(text: &mut String, offset: i64) {
    if offset != 0 {
        put!(*text, if offset > 0 { "+" } else { "" }, offset);
    }
}

impl Unary {
    fn mnemonic(self) -> &'static str {
        match self {
            Unary::Negate => "neg",
            Unary::Complement => "not",
        }
    }
}

impl Alu {
    fn mnemonic(self) -> &'static str {
        match self {
            Alu::Add => "add",
            Alu::Subtract => "sub",
            Alu::And => "and",
            Alu::Or => "or",
            Alu::Xor => "xor",
        }
    }
}

impl Shift {
    fn mnemonic(self) -> &'static str {
        match self {
            Shift::Left => "shl",
            Shift::Right(Signed) => "sar",
            Shift::Right(Unsigned) => "shr",
            Shift::RotateLeft => "rol",
        }
    }
}

impl Wide {
    /// The unsigned one lacks the `i`.
    fn signed_mnemonic(self) -> &'static str {
        match self {
            Wide::Multiply => "imul",
            Wide::Divide => "idiv",
        }
    }
}

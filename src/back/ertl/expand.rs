//! The one table of the machine instructions that each operation stands for. The output is made
//! with it, and so are the dumps of ERTL and LTL.

use super::instruction::{Alu, BitCount, Conversion, Input, Operation, Shift, Sse, Unary, Wide};
use super::operand::{Callee, Place, Source};
use crate::back::x86::instruction::{Base, Instruction, Memory, Mnemonic, Operand, Sink, Suffix};
use crate::back::x86::{
    Label, Reference, Register, RegisterClass, RegisterSet, Relocation, abi, packed,
};
use crate::base::ir::Precision::{Double, Single};
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::{
    self, Address, Extension, FloatCondition, FloatOperator, FloatUnary, Intrinsic, Precision,
    Signedness, Size, Slot, Symbol, ValueType, VectorBits, VectorOperation, Width,
};

/// A constant in memory, since SSE has no immediates.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Literal {
    Number(Precision, u64),
    Vector(VectorBits),
}

impl Literal {
    pub fn size(self) -> u8 {
        match self {
            Literal::Number(precision, _) => precision.width().size() as u8,
            Literal::Vector(_) => 16,
        }
    }
}

/// Where the instructions go, and what differs between the output and a dump.
pub trait Expansion<R: Holder>: Sink<R> {
    fn class(&self, register: R) -> RegisterClass;
    /// The base and the offset of a slot's address.
    fn slot(&self, slot: Slot) -> (R, i32);
    fn literal(&mut self, literal: Literal) -> Label;
    fn function(&self, symbol: Symbol) -> Reference;
    /// These three depend on the frame, so a dump shows only their names.
    fn enter(&mut self);
    fn leave(&mut self);
    fn intrinsic(&mut self, intrinsic: Intrinsic);

    /// The operand of a call or a tail call.
    fn destination(&self, callee: Callee<R>) -> Operand<R> {
        match callee {
            Callee::Direct(symbol) => Operand::Target(self.function(symbol)),
            Callee::Indirect(pointer) => Operand::quad(pointer),
            Callee::ThreadLocal(_) => {
                Operand::Target(Label::ThreadLocalLookup.through(Relocation::Stub))
            }
        }
    }
}

/// What can stand for a register.
pub trait Holder: Copy + PartialEq + From<Register> {}

impl<R: Copy + PartialEq + From<Register>> Holder for R {}

pub fn expand<R: Holder>(out: &mut impl Expansion<R>, operation: &Operation<R>) {
    use Mnemonic::*;
    let sized = |register, width: Width| Operand::Register(register, width.size());
    match *operation {
        Operation::Move { size, from, to } => {
            move_(out, size, source(out, from, size), place(out, to, size))
        }
        Operation::Constant { value, to } => {
            // Writing 32 bits clears the upper half.
            let (mnemonic, size) =
                if u32::try_from(value).is_ok() { (Mov, Size::Long) } else { (Movabs, Size::Quad) };
            out.emit(mnemonic, size, [Operand::Immediate(value), Operand::Register(to, size)]);
        }
        Operation::Extend { extension, width, from, to } => {
            extend(out, extension, width, place(out, from, extension.from), to)
        }
        Operation::Lea { width, address, to } => {
            out.emit(Lea, width.size(), [memory(out, address), sized(to, width)])
        }
        Operation::LinkedAddress { symbol, to } => {
            let entry = Operand::relative(Label::Symbol(symbol).through(Relocation::TableEntry));
            out.emit(Mov, Size::Quad, [entry, Operand::quad(to)]);
        }
        Operation::TableAddress { block, to } => {
            out.emit(Lea, Size::Quad, [Operand::relative(Label::Table(block)), Operand::quad(to)])
        }
        Operation::Unary { operator, size, to } => {
            out.emit(operator.mnemonic(), size, [place(out, to, size)])
        }
        Operation::Alu { operator, size, from, to } => {
            out.emit(operator.mnemonic(), size, [source(out, from, size), place(out, to, size)])
        }
        Operation::WithCarry { subtracts, width, from, to } => {
            let operands = [source(out, from, width.size()), sized(to, width)];
            out.emit(if subtracts { Sbb } else { Adc }, width.size(), operands)
        }
        Operation::Multiply { width, from, to } => {
            out.emit(Imul, width.size(), [place(out, from, width.size()), sized(to, width)])
        }
        Operation::MultiplyBy { width, factor, from, to } => {
            let (factor, from) =
                (Operand::Immediate(factor.into()), place(out, from, width.size()));
            out.emit(Imul, width.size(), [factor, from, sized(to, width)]);
        }
        Operation::Shift { operator, width, count, to } => {
            let in_register = Operand::Register(Register::Rcx.into(), Size::Byte);
            let count = count.map_or(in_register, |count| Operand::Immediate(count.into()));
            out.emit(operator.mnemonic(), width.size(), [count, place(out, to, width.size())]);
        }
        Operation::ShiftBy { operator, width, from, count, to } => {
            let mnemonic = match operator {
                Shift::Right(Signedness::Signed) => Sarx,
                Shift::Right(Signedness::Unsigned) => Shrx,
                _ => Shlx,
            };
            out.emit(
                mnemonic,
                width.size(),
                [sized(count, width), place(out, from, width.size()), sized(to, width)],
            );
        }
        Operation::CountBits { operator, width, from, to } => out.emit(
            operator.mnemonic(),
            width.size(),
            [place(out, from, width.size()), sized(to, width)],
        ),
        Operation::ShiftDouble { width, count, high, to } => {
            let count = Operand::Immediate(count.into());
            out.emit(Shrd, width.size(), [count, sized(high, width), sized(to, width)])
        }
        Operation::SwapBytes { width, to } => out.emit(Bswap, width.size(), [sized(to, width)]),
        Operation::SpreadSign(width) => {
            out.plain(if width == Width::W64 { Cqto } else { Cltd }, [])
        }
        Operation::Wide { operator, signedness, width, by } => {
            out.emit(operator.mnemonic(signedness), width.size(), [place(out, by, width.size())])
        }
        Operation::Compare { size, left, right } => {
            out.emit(Cmp, size, [source(out, right, size), place(out, left, size)])
        }
        Operation::Test { size, left, right } => {
            out.emit(Test, size, [source(out, right, size), place(out, left, size)])
        }
        Operation::TestBit { width, bits, index } => {
            out.emit(Bt, width.size(), [sized(index, width), sized(bits, width)])
        }
        Operation::Set { condition, to } => {
            out.emit(Set, condition, [Operand::Register(to, Size::Byte)]);
            zero_extend(out, Size::Byte, to);
        }
        Operation::MoveIf { condition, width, from, to } => {
            out.emit(Cmov, condition, [place(out, from, width.size()), sized(to, width)])
        }
        Operation::FloatConstant { bits: 0, to, .. } => clear(out, to),
        Operation::FloatConstant { precision, bits, to } => {
            let literal = Operand::relative(out.literal(Literal::Number(precision, bits)));
            out.emit(Mov, precision, [literal, Operand::quad(to)]);
        }
        Operation::FloatUnary { operator, precision, to } => {
            float_unary(out, operator, precision, Operand::quad(to))
        }
        Operation::FloatBinary { operator, precision, from, to } => out.emit(
            operator.mnemonic(),
            precision,
            [place(out, from, Size::Quad), Operand::quad(to)],
        ),
        Operation::FloatCompare { precision, is_quiet, left, right } => {
            let operands = [place(out, right, Size::Quad), Operand::quad(left)];
            out.emit(if is_quiet { Ucomi } else { Comi }, precision, operands)
        }
        Operation::Convert { conversion: Conversion::Bits, source, from, to, .. } => {
            move_(out, source.size(), place(out, from, source.size()), sized(to, source.width()))
        }
        Operation::Convert { conversion: Conversion::Value, source, target, from, to } => {
            convert(out, source, target, from, to)
        }
        Operation::Vector { operation, from, to } => vector(out, operation, from, to),
        Operation::PushExtended(address) => out.plain(Fldt, [memory(out, address)]),
        Operation::PopExtended(address) => out.plain(Fstpt, [memory(out, address)]),
        Operation::CopyWords => {
            out.plain(Rep, []);
            out.emit(Movs, Size::Quad, []);
        }
        Operation::SaveArguments { registers, area } => save_arguments(out, registers, area),
        Operation::Call { callee, .. } => call(out, callee),
        Operation::Intrinsic(intrinsic) => out.intrinsic(intrinsic),
        Operation::Enter => out.enter(),
        Operation::Leave => out.leave(),
    }
}

fn source<R: Holder>(out: &impl Expansion<R>, source: Source<R>, size: Size) -> Operand<R> {
    match source {
        Source::Immediate(value) => Operand::Immediate(value.into()),
        Source::Place(from) => place(out, from, size),
    }
}

fn place<R: Holder>(out: &impl Expansion<R>, place: Place<R>, size: Size) -> Operand<R> {
    match place {
        Place::Register(register) => Operand::Register(register, size),
        Place::Memory(address) => memory(out, address),
    }
}

fn memory<R: Holder>(out: &impl Expansion<R>, address: Address<R>) -> Operand<R> {
    let (base, start) = match address.base {
        ir::Base::Value(register) => (Base::Register(register), 0),
        ir::Base::Symbol(symbol) => (Base::Relative(Label::Symbol(symbol).into()), 0),
        ir::Base::Slot(slot) => {
            let (register, start) = out.slot(slot);
            (Base::Register(register), start)
        }
    };
    Operand::Memory(Memory { base, index: address.index, offset: start + address.offset })
}

/// The classes of the operands choose the instruction.
fn move_<R: Holder>(out: &mut impl Expansion<R>, size: Size, from: Operand<R>, to: Operand<R>) {
    use RegisterClass::{General, Sse};
    let operands = [from, to];
    let classes = operands.map(|operand| match operand {
        Operand::Register(register, _) => Some(out.class(register)),
        _ => None,
    });
    let is_quad = size == Size::Quad;
    match classes {
        // `movsd` would keep the upper half of the destination, and so wait for it.
        [Some(Sse), Some(Sse)] => out.plain(Mnemonic::Movaps, operands),
        [Some(Sse), Some(General)] | [Some(General), Some(Sse)] => {
            out.plain(if is_quad { Mnemonic::Movq } else { Mnemonic::Movd }, operands)
        }
        _ if size == Size::Octa => out.plain(Mnemonic::Movups, operands),
        [Some(Sse), None] | [None, Some(Sse)] => {
            out.emit(Mnemonic::Mov, if is_quad { Double } else { Single }, operands)
        }
        _ => out.emit(Mnemonic::Mov, size, operands),
    }
}

fn extend<R>(out: &mut impl Sink<R>, extension: Extension, width: Width, from: Operand<R>, to: R) {
    // Writing 32 bits clears the upper half.
    let size = if extension.signedness == Signed { width.size() } else { Size::Long };
    let mnemonic = match (extension.signedness, extension.from) {
        (_, from) if from >= size => Mnemonic::Mov,
        (Signed, Size::Byte) => Mnemonic::Movsb,
        (Signed, Size::Word) => Mnemonic::Movsw,
        (Signed, _) => Mnemonic::Movsl,
        (Unsigned, Size::Byte) => Mnemonic::Movzb,
        (Unsigned, _) => Mnemonic::Movzw,
    };
    out.emit(mnemonic, size, [from, Operand::Register(to, size)]);
}

/// Clears what a register holds above a byte or a word.
pub fn zero_extend<R: Copy>(out: &mut impl Sink<R>, from: Size, register: R) {
    if from < Size::Long {
        let extension = Extension { from, signedness: Unsigned };
        extend(out, extension, Width::W32, Operand::Register(register, from), register);
    }
}

fn clear<R: Copy>(out: &mut impl Sink<R>, register: R) {
    out.plain(Mnemonic::Xorps, [Operand::quad(register); 2]);
}

fn float_unary<R: Holder>(
    out: &mut impl Expansion<R>,
    operator: FloatUnary,
    precision: Precision,
    to: Operand<R>,
) {
    let sign = 1 << (precision.width().bits() - 1);
    let (mnemonic, mask) = match operator {
        FloatUnary::SquareRoot => return out.emit(Mnemonic::Sqrt, precision, [to, to]),
        FloatUnary::Negate => (Mnemonic::Xorps, sign),
        FloatUnary::Absolute => (Mnemonic::Andps, sign - 1),
    };
    let mask = Operand::relative(out.literal(Literal::Vector(VectorBits::from(mask))));
    out.plain(mnemonic, [mask, to]);
}

fn convert<R: Holder>(
    out: &mut impl Expansion<R>,
    source: ValueType,
    target: ValueType,
    from: Place<R>,
    to: R,
) {
    use Mnemonic::*;
    use ValueType::{Float, Integer};
    // A conversion keeps the rest of an SSE register, and would wait for whatever wrote it last.
    if target.is_float() && from != Place::Register(to) {
        clear(out, to);
    }
    let operands = [place(out, from, source.size()), Operand::Register(to, target.size())];
    match (source, target) {
        (Integer(width), Float(Single)) => out.emit(Cvtsi2ss, width.size(), operands),
        (Integer(width), _) => out.emit(Cvtsi2sd, width.size(), operands),
        (Float(Single), Integer(_)) => out.plain(Cvttss2si, operands),
        (Float(Double), Integer(_)) => out.plain(Cvttsd2si, operands),
        (Float(Single), Float(_)) => out.plain(Cvtss2sd, operands),
        _ => out.plain(Cvtsd2ss, operands),
    }
}

fn vector<R: Holder>(
    out: &mut impl Expansion<R>,
    operation: VectorOperation<Input>,
    from: Option<Place<R>>,
    to: R,
) {
    use VectorOperation::*;
    let (from, to) = match (operation, from) {
        (Constant(bits), _) => return vector_constant(out, bits, to),
        (FromScalar(type_, _) | ToScalar(type_, _), Some(from)) => {
            let size = type_.size();
            return move_(out, size, place(out, from, size), Operand::Register(to, size));
        }
        (_, from) => {
            (from.map(|from| place(out, from, Size::Quad)), Operand::Register(to, Size::Long))
        }
    };
    let immediate = match operation {
        Shift(.., Input::Count(number)) | Permute(_, number, _) | Shuffle(_, number, ..) => {
            Some(number)
        }
        ShiftBytes(count, _) => Some(count.unsigned_abs()),
        _ => None,
    };
    let (mnemonic, suffix) = packed::instruction(operation);
    let mut operands = [immediate.map(|number| Operand::Immediate(number.into())), from, Some(to)]
        .into_iter()
        .flatten();
    out.push(Instruction { mnemonic, suffix, operands: std::array::from_fn(|_| operands.next()) });
}

fn vector_constant<R: Holder>(out: &mut impl Expansion<R>, bits: VectorBits, to: R) {
    match bits.into() {
        0 => clear(out, to),
        u128::MAX => out.emit(Mnemonic::Pcmpeq, Suffix::Lanes(Size::Long), [Operand::quad(to); 2]),
        _ => {
            let literal = Operand::relative(out.literal(Literal::Vector(bits)));
            out.plain(Mnemonic::Movaps, [literal, Operand::quad(to)]);
        }
    }
}

/// Whole SSE registers are saved, since the list may be handed to code that reads vectors.
fn save_arguments<R: Holder>(
    out: &mut impl Expansion<R>,
    registers: RegisterSet,
    area: Address<R>,
) {
    for (register, offset) in abi::save_area().filter(|&(register, _)| registers.contains(register))
    {
        let home = memory(out, Address { offset: area.offset + offset as i32, ..area });
        let operands = [Operand::quad(register.into()), home];
        match register.class() {
            RegisterClass::General => out.emit(Mnemonic::Mov, Size::Quad, operands),
            RegisterClass::Sse => out.plain(Mnemonic::Movaps, operands),
        }
    }
}

fn call<R: Holder>(out: &mut impl Expansion<R>, callee: Callee<R>) {
    use Mnemonic::{Call, Data16, Lea, Rex64};
    // The idle prefixes make the 16 bytes that the linker may replace by a cheaper sequence
    // (Drepper, *ELF Handling For Thread-Local Storage*, the general dynamic model).
    if let Callee::ThreadLocal(symbol) = callee {
        let entries = Label::Symbol(symbol).through(Relocation::ThreadLookupEntries);
        out.plain(Data16, []);
        out.emit(
            Lea,
            Size::Quad,
            [Operand::relative(entries), Operand::quad(abi::ARGUMENTS[0].into())],
        );
        [Data16, Data16, Rex64].into_iter().for_each(|prefix| out.plain(prefix, []));
    }
    out.plain(Call, [out.destination(callee)]);
}

impl Unary {
    fn mnemonic(self) -> Mnemonic {
        match self {
            Unary::Negate => Mnemonic::Neg,
            Unary::Complement => Mnemonic::Not,
        }
    }
}

impl Alu {
    fn mnemonic(self) -> Mnemonic {
        match self {
            Alu::Add => Mnemonic::Add,
            Alu::Subtract => Mnemonic::Sub,
            Alu::And => Mnemonic::And,
            Alu::Or => Mnemonic::Or,
            Alu::Xor => Mnemonic::Xor,
        }
    }
}

impl Shift {
    fn mnemonic(self) -> Mnemonic {
        match self {
            Shift::Left => Mnemonic::Shl,
            Shift::Right(Signed) => Mnemonic::Sar,
            Shift::Right(Unsigned) => Mnemonic::Shr,
            Shift::RotateLeft => Mnemonic::Rol,
        }
    }
}

impl BitCount {
    fn mnemonic(self) -> Mnemonic {
        match self {
            BitCount::LeadingZeros => Mnemonic::Lzcnt,
            BitCount::Highest => Mnemonic::Bsr,
            // A processor that lacks it reads it as `bsf`, which differs only for zero.
            BitCount::Lowest => Mnemonic::Tzcnt,
            BitCount::Ones => Mnemonic::Popcnt,
        }
    }
}

impl Wide {
    fn mnemonic(self, signedness: ir::Signedness) -> Mnemonic {
        match (self, signedness) {
            (Wide::Multiply, Signed) => Mnemonic::Imul,
            (Wide::Multiply, Unsigned) => Mnemonic::Mul,
            (Wide::Divide, Signed) => Mnemonic::Idiv,
            (Wide::Divide, Unsigned) => Mnemonic::Div,
        }
    }
}

impl Sse {
    fn mnemonic(self) -> Mnemonic {
        match self {
            Sse::Arithmetic(FloatOperator::Add) => Mnemonic::Add,
            Sse::Arithmetic(FloatOperator::Subtract) => Mnemonic::Sub,
            Sse::Arithmetic(FloatOperator::Multiply) => Mnemonic::Mul,
            Sse::Arithmetic(FloatOperator::Divide) => Mnemonic::Div,
            Sse::Arithmetic(FloatOperator::Minimum) => Mnemonic::Min,
            Sse::Arithmetic(FloatOperator::Maximum) => Mnemonic::Max,
            Sse::Mask(FloatCondition::Equal) => Mnemonic::Cmpeq,
            Sse::Mask(FloatCondition::NotEqual) => Mnemonic::Cmpneq,
            Sse::Mask(FloatCondition::Unordered) => Mnemonic::Cmpunord,
            Sse::Mask(_) => unreachable!("an order is asked of the flags"),
        }
    }
}

//! Chooses an instruction's opcode by its operands, and puts each operand in its field.

use super::opcodes::{Digit, Form, Opcode, form};
use crate::back::x86::instruction::{self, Instruction, Mnemonic, Suffix};
use crate::back::x86::{Register, RegisterClass};
use crate::base::ir::Size::{self, Byte, Long, Quad};

pub type Operand = instruction::Operand<Register>;

#[derive(Clone, Copy)]
pub struct Fields<'a> {
    pub opcode: Opcode,
    /// A prefix asks for 16 or 64 bits.
    pub size: Size,
    /// The middle of the ModRM byte: a register's number, or a digit of the opcode.
    pub register: u8,
    pub place: Place<'a>,
    /// The number of the register that a VEX prefix holds.
    pub third: Option<u8>,
    pub immediate: Option<(Operand, Size)>,
}

#[derive(Clone, Copy)]
pub enum Place<'a> {
    None,
    /// The number of a register, which is added to the opcode.
    InOpcode(u8),
    InModRm(&'a Operand),
}

impl<'a> Fields<'a> {
    #[inline]
    pub fn of(instruction: &'a Instruction<Register>) -> Fields<'a> {
        let (form, size) = (form(instruction.mnemonic, instruction.suffix), size_of(instruction));
        let mut fields = match &instruction.operands {
            [None, ..] => without_operands(form),
            [Some(only), None, _] => with_one(form, only),
            [Some(from), Some(to), None] => with_two(form, size, from, to),
            [Some(first), Some(from), Some(to)] => with_three(form, size, first, from, to),
        };
        // The lowest bit of an opcode tells words from bytes.
        if size == Byte && !matches!(fields.place, Place::InOpcode(_)) {
            fields.opcode &= !1;
        }
        Fields { size, ..fields }
    }

    fn bare(opcode: Opcode) -> Fields<'a> {
        Fields { opcode, size: Long, register: 0, place: Place::None, third: None, immediate: None }
    }

    fn in_opcode(opcode: Opcode, register: &Operand) -> Fields<'a> {
        Fields { place: Place::InOpcode(number(register)), ..Fields::bare(opcode) }
    }

    fn unary(opcode: Opcode, digit: Digit, place: &'a Operand) -> Fields<'a> {
        Fields { register: digit, place: Place::InModRm(place), ..Fields::bare(opcode) }
    }

    fn binary(opcode: Opcode, register: &Operand, place: &'a Operand) -> Fields<'a> {
        Fields::unary(opcode, number(register), place)
    }

    /// All but one instruction extend 32 bits of an immediate to 64.
    fn with(self, immediate: &Operand, size: Size) -> Fields<'a> {
        Fields { immediate: Some((*immediate, size.min(Long))), ..self }
    }
}

fn size_of(instruction: &Instruction<Register>) -> Size {
    use Mnemonic::*;
    match (instruction.mnemonic, instruction.suffix, instruction.operands[1]) {
        // They move 64 bits without being asked to.
        (Push | Pop, ..) => Long,
        (Cqto | Movq, ..) => Quad,
        (Cmov | Cvttss2si | Cvttsd2si, _, Some(Operand::Register(_, size))) => size,
        (_, Suffix::Size(size), _) => size,
        _ => Long,
    }
}

fn without_operands(form: Form) -> Fields<'static> {
    let Form::Bare(opcode) = form else { unreachable!("the instruction needs an operand") };
    Fields::bare(opcode)
}

#[inline]
fn with_one(form: Form, operand: &Operand) -> Fields<'_> {
    match (form, operand) {
        (Form::Unary(opcode, digit), _) => Fields::unary(opcode, digit, operand),
        (Form::InOpcode(opcode), _) => Fields::in_opcode(opcode, operand),
        (Form::Branch(opcode, _), Operand::Target(_)) => Fields::bare(opcode).with(operand, Long),
        (Form::Branch(_, digit), _) => Fields::unary(0xff, digit, operand),
        (Form::SignedMultiply, _) => Fields::unary(0xf7, 5, operand),
        _ => unreachable!("the instruction does not take one operand"),
    }
}

#[inline]
fn with_two<'a>(form: Form, size: Size, from: &'a Operand, to: &'a Operand) -> Fields<'a> {
    let load = |opcode| Fields::binary(opcode, to, from);
    let store = |opcode| Fields::binary(opcode, from, to);
    let is_load = matches!(from, Operand::Memory(_));
    match (form, to) {
        _ if matches!(from, Operand::Immediate(_) | Operand::ThreadOffset(_)) => {
            with_immediate(form, size, from, to)
        }
        (Form::Move, _) if is_load => load(0x8b),
        (Form::Move, _) => store(0x89),
        (Form::Arithmetic(digit), _) if is_load => load(8 * Opcode::from(digit) + 3),
        (Form::Arithmetic(digit), _) => store(8 * Opcode::from(digit) + 1),
        (Form::Test, _) if is_load => load(0x85),
        (Form::Test, _) => store(0x85),
        (Form::Shift(digit), _) => Fields::unary(0xd3, digit, to),
        (Form::SignedMultiply, _) => load(0x0f_af),
        (Form::Store(opcode), _) | (Form::LoadOrStore(_, opcode), Operand::Memory(_)) => {
            store(opcode)
        }
        (Form::Load(opcode) | Form::LoadOrStore(opcode, _) | Form::VectorShift(opcode, ..), _) => {
            load(opcode)
        }
        (Form::Predicate(opcode, number), _) => {
            load(opcode).with(&Operand::Immediate(number.into()), Byte)
        }
        (Form::BetweenClasses(opcode, _), Operand::Register(register, _))
            if register.class() == RegisterClass::Sse =>
        {
            load(opcode)
        }
        (Form::BetweenClasses(_, opcode), _) => store(opcode),
        // The x87's other operand is the top of its stack.
        (Form::InOpcode(opcode), Operand::Stacked(0)) => Fields::in_opcode(opcode, from),
        (Form::InOpcode(opcode), _) => Fields::in_opcode(opcode, to),
        _ => unreachable!("the instruction does not take two operands"),
    }
}

#[inline]
fn with_immediate<'a>(form: Form, size: Size, value: &Operand, to: &'a Operand) -> Fields<'a> {
    let is_accumulator = matches!(to, Operand::Register(Register::Rax, _));
    let is_register = matches!(to, Operand::Register(..));
    match form {
        Form::Move if is_register && size < Quad => {
            Fields::in_opcode(if size == Byte { 0xb0 } else { 0xb8 }, to).with(value, size)
        }
        Form::Move => Fields::unary(0xc7, 0, to).with(value, size),
        Form::MoveWide => Fields { immediate: Some((*value, Quad)), ..Fields::in_opcode(0xb8, to) },
        Form::Arithmetic(digit) if size > Byte && fits_byte(value, size) => {
            Fields::unary(0x83, digit, to).with(value, Byte)
        }
        Form::Arithmetic(digit) if is_accumulator => {
            Fields::bare(8 * Opcode::from(digit) + 5).with(value, size)
        }
        Form::Arithmetic(digit) => Fields::unary(0x81, digit, to).with(value, size),
        Form::Test if is_accumulator => Fields::bare(0xa9).with(value, size),
        Form::Test => Fields::unary(0xf7, 0, to).with(value, size),
        Form::Shift(digit) if matches!(value, Operand::Immediate(1)) => {
            Fields::unary(0xd1, digit, to)
        }
        Form::Shift(digit) => Fields::unary(0xc1, digit, to).with(value, Byte),
        Form::Unary(opcode, digit) | Form::VectorShift(_, opcode, digit) => {
            Fields::unary(opcode, digit, to).with(value, Byte)
        }
        _ => unreachable!("the instruction takes no immediate"),
    }
}

fn with_three<'a>(
    form: Form,
    size: Size,
    first: &Operand,
    from: &'a Operand,
    to: &'a Operand,
) -> Fields<'a> {
    let load = |opcode| Fields::binary(opcode, to, from);
    match form {
        Form::Load(opcode) => load(opcode).with(first, Byte),
        Form::Store(opcode) => Fields::binary(opcode, from, to).with(first, Byte),
        Form::SignedMultiply if fits_byte(first, size) => load(0x6b).with(first, Byte),
        Form::SignedMultiply => load(0x69).with(first, size),
        Form::ThreeOperands(opcode) => Fields { third: Some(number(first)), ..load(opcode) },
        _ => unreachable!("the instruction does not take three operands"),
    }
}

fn fits_byte(immediate: &Operand, size: Size) -> bool {
    matches!(*immediate, Operand::Immediate(value) if i8::try_from(size.sign_extend(value)).is_ok())
}

fn number(operand: &Operand) -> u8 {
    match *operand {
        Operand::Register(register, _) => register.number(),
        Operand::Stacked(depth) => depth,
        _ => unreachable!("{operand:?} is no register"),
    }
}

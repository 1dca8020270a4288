//! Writes the fields of an instruction: prefixes, opcode, ModRM and SIB, displacement, immediate.

use object::elf;

use super::fields::{Fields, Operand, Place};
use super::opcodes::{Form, Opcode, form};
use crate::back::object::chunk::Fixup;
use crate::back::x86::instruction::{Base, Instruction, Memory, Mnemonic};
use crate::back::x86::{Label, Reference, Register, Relocation};
use crate::base::ir::Size;

const OPERAND_SIZE: u8 = 0x66;
const FS_SEGMENT: u8 = 0x64;
const REX: u8 = 0x40;
const VEX: u8 = 0xc4;

/// In the place of a base, these numbers say that a SIB byte follows, and that there is no base.
/// In the place of an index, the first says that there is none.
const ESCAPE: u8 = Register::Rsp as u8;
const NO_BASE: u8 = Register::Rbp as u8;

/// Appends the instruction. If it has four bytes that depend on a label, tells where they are.
#[inline]
pub fn encode(
    instruction: &Instruction<Register>,
    bytes: &mut Vec<u8>,
) -> Option<(usize, Fixup<Label>)> {
    let fields = Fields::of(instruction);
    if let Place::InModRm(Operand::Memory(Memory { base: Base::Thread, .. })) = fields.place {
        bytes.push(FS_SEGMENT);
    }
    match fields.third {
        Some(third) => write_vex(bytes, &fields, third),
        None => write_opcode(bytes, &fields, names_new_byte(instruction)),
    }
    let mut fixup = None;
    match fields.place {
        Place::InModRm(&Operand::Register(register, _)) => {
            bytes.push(pack(3, fields.register, register.number()))
        }
        Place::InModRm(&Operand::Memory(memory)) => {
            write_memory(bytes, fields.register, memory);
            if let Base::Relative(reference) = memory.base {
                let rest = fields.immediate.map_or(0, |(_, size)| size.bytes());
                let addend = i64::from(memory.offset) - i64::from(rest);
                fixup = Some((bytes.len() - 4, relative(reference, addend)));
            }
        }
        _ => {}
    }
    let Some((immediate, size)) = fields.immediate else { return fixup };
    let (start, mut value) = (bytes.len(), 0);
    match immediate {
        Operand::Immediate(number) => value = number,
        Operand::Target(Reference { label, relocation }) => {
            let is_direct_jump =
                instruction.mnemonic == Mnemonic::Jmp && relocation == Relocation::Direct;
            let branch = relative(label.through(Relocation::Stub), 0);
            fixup = Some((start, Fixup { is_direct_jump, ..branch }));
        }
        Operand::ThreadOffset(symbol) => {
            fixup = Some((start, Fixup::new(elf::R_X86_64_TPOFF32, Label::Symbol(symbol), 0)))
        }
        _ => unreachable!("{immediate:?} is no immediate"),
    }
    bytes.extend_from_slice(&value.to_le_bytes()[..size.bytes() as usize]);
    fixup
}

/// The processor counts from the end of the four bytes, and the linker from their start.
fn relative(Reference { label, relocation }: Reference, addend: i64) -> Fixup<Label> {
    let type_ = match relocation {
        Relocation::Direct => elf::R_X86_64_PC32,
        Relocation::Stub => elf::R_X86_64_PLT32,
        // Only `movq` reads an entry, and this lets the linker turn it into `leaq`.
        Relocation::TableEntry => elf::R_X86_64_REX_GOTPCRELX,
        Relocation::ThreadOffsetEntry => elf::R_X86_64_GOTTPOFF,
        Relocation::ThreadLookupEntries => elf::R_X86_64_TLSGD,
    };
    Fixup::new(type_, label, addend - 4)
}

/// Without a REX prefix, the numbers of `%spl` to `%dil` mean `%ah` to `%bh`.
fn names_new_byte(instruction: &Instruction<Register>) -> bool {
    instruction.operands.iter().any(|operand| match operand {
        Some(Operand::Register(register, Size::Byte)) => register.number() >= 4,
        _ => false,
    })
}

/// REX's four bits: whether the size is 64, and the top bits of the register, index and base.
#[inline]
fn extension_bits(fields: &Fields) -> u8 {
    let (index, base) = match fields.place {
        Place::InOpcode(number) => (0, number),
        Place::InModRm(Operand::Register(register, _)) => (0, register.number()),
        Place::InModRm(Operand::Memory(Memory { base: Base::Register(base), index, .. })) => {
            (index.map_or(0, |index| index.value.number()), base.number())
        }
        _ => (0, 0),
    };
    u8::from(fields.size == Size::Quad) << 3
        | fields.register >> 3 << 2
        | index >> 3 << 1
        | base >> 3
}

/// REX goes between an opcode's mandatory prefix and the rest.
#[inline]
fn write_opcode(bytes: &mut Vec<u8>, fields: &Fields, needs_rex: bool) {
    let added = if let Place::InOpcode(number) = fields.place { number & 7 } else { 0 };
    let opcode = (fields.opcode + Opcode::from(added)).to_be_bytes();
    let mut rest = significant(&opcode);
    if fields.size == Size::Word {
        bytes.push(OPERAND_SIZE);
    }
    if let [prefix @ (OPERAND_SIZE | 0xf2 | 0xf3), after @ ..] = rest {
        bytes.push(*prefix);
        rest = after;
    }
    let bits = extension_bits(fields);
    if bits != 0 || needs_rex {
        bytes.push(REX | bits);
    }
    rest.iter().for_each(|&byte| bytes.push(byte));
}

fn significant(opcode: &[u8; 4]) -> &[u8] {
    &opcode[(Opcode::from_be_bytes(*opcode) | 1).leading_zeros() as usize / 8..]
}

/// The prefix stands for REX and for all but the last byte of the opcode, and inverts its registers.
fn write_vex(bytes: &mut Vec<u8>, fields: &Fields, third: u8) {
    const MAP_0F38: u8 = 2;
    let (prefix, last) = match fields.opcode.to_be_bytes() {
        [0x66, 0x0f, 0x38, last] => (1, last),
        [0xf3, 0x0f, 0x38, last] => (2, last),
        [0xf2, 0x0f, 0x38, last] => (3, last),
        _ => unreachable!("only BMI2 has a VEX prefix here"),
    };
    let bits = extension_bits(fields);
    bytes.extend([VEX, !bits << 5 | MAP_0F38, bits >> 3 << 7 | (!third & 15) << 3 | prefix, last]);
}

#[inline]
fn write_memory(
    bytes: &mut Vec<u8>,
    register: u8,
    Memory { base, index, offset }: Memory<Register>,
) {
    let base = match base {
        Base::Register(base) => base.number() & 7,
        Base::Relative(_) => return bytes.extend([pack(0, register, NO_BASE), 0, 0, 0, 0]),
        Base::Thread => {
            bytes.extend([pack(0, register, ESCAPE), pack(0, ESCAPE, NO_BASE)]);
            return bytes.extend(offset.to_le_bytes());
        }
    };
    let (mode, length) = match offset {
        0 if base != NO_BASE => (0, 0),
        -128..128 => (1, 1),
        _ => (2, 4),
    };
    match index {
        Some(index) => {
            let scaled = pack(index.scale.factor().ilog2() as u8, index.value.number(), base);
            bytes.extend([pack(mode, register, ESCAPE), scaled]);
        }
        None if base == ESCAPE => bytes.extend([pack(mode, register, base), pack(0, ESCAPE, base)]),
        None => bytes.push(pack(mode, register, base)),
    }
    bytes.extend_from_slice(&offset.to_le_bytes()[..length]);
}

/// ModRM and SIB both have fields of two, three and three bits.
fn pack(top: u8, middle: u8, bottom: u8) -> u8 {
    top << 6 | (middle & 7) << 3 | bottom & 7
}

/// A jump within a function, which has a short form for a distance that fits a byte.
#[derive(Clone, Copy)]
pub struct Jump(Opcode);

impl Jump {
    pub const SHORT: u32 = 2;

    #[inline]
    pub fn of(instruction: &Instruction<Register>) -> Option<(Jump, Label)> {
        let Some(Operand::Target(Reference { label, .. })) = instruction.operands[0] else {
            return None;
        };
        let is_local = instruction.mnemonic != Mnemonic::Call && !matches!(label, Label::Symbol(_));
        match form(instruction.mnemonic, instruction.suffix) {
            Form::Branch(opcode, _) if is_local => Some((Jump(opcode), label)),
            _ => None,
        }
    }

    pub fn long_size(self) -> u32 {
        significant(&self.0.to_be_bytes()).len() as u32 + 4
    }

    /// The distance counts from the jump's end.
    pub fn write(self, bytes: &mut Vec<u8>, size: u32, distance: i32) {
        match (size, self.0.to_be_bytes()) {
            (Jump::SHORT, [.., 0x0f, last]) => bytes.extend([last - 0x10, distance as u8]),
            (Jump::SHORT, _) => bytes.extend([0xeb, distance as u8]),
            (_, opcode) => {
                bytes.extend_from_slice(significant(&opcode));
                bytes.extend(distance.to_le_bytes());
            }
        }
    }
}

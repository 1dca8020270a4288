//! The general-purpose and the SSE registers.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::base::ir::{Size, ValueType};

/// Registers that can stand in for each other. A value lives in the class of its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RegisterClass {
    General,
    Sse,
}

impl RegisterClass {
    pub const ALL: [RegisterClass; 2] = [RegisterClass::General, RegisterClass::Sse];

    pub const fn registers(self) -> RegisterSet {
        match self {
            RegisterClass::General => RegisterSet(0x0000_ffff),
            RegisterClass::Sse => RegisterSet(0xffff_0000),
        }
    }
}

impl From<ValueType> for RegisterClass {
    fn from(type_: ValueType) -> RegisterClass {
        match type_ {
            ValueType::Integer(_) => RegisterClass::General,
            ValueType::Float(_) | ValueType::Vector => RegisterClass::Sse,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Register {
    Rax,
    Rcx,
    Rdx,
    Rbx,
    Rsp,
    Rbp,
    Rsi,
    Rdi,
    R8,
    R9,
    R10,
    R11,
    R12,
    R13,
    R14,
    R15,
    Xmm0,
    Xmm1,
    Xmm2,
    Xmm3,
    Xmm4,
    Xmm5,
    Xmm6,
    Xmm7,
    Xmm8,
    Xmm9,
    Xmm10,
    Xmm11,
    Xmm12,
    Xmm13,
    Xmm14,
    Xmm15,
}

const GENERAL_NAMES: [[&str; 4]; Register::PER_CLASS] = [
    ["%al", "%ax", "%eax", "%rax"],
    ["%cl", "%cx", "%ecx", "%rcx"],
    ["%dl", "%dx", "%edx", "%rdx"],
    ["%bl", "%bx", "%ebx", "%rbx"],
    ["%spl", "%sp", "%esp", "%rsp"],
    ["%bpl", "%bp", "%ebp", "%rbp"],
    ["%sil", "%si", "%esi", "%rsi"],
    ["%dil", "%di", "%edi", "%rdi"],
    ["%r8b", "%r8w", "%r8d", "%r8"],
    ["%r9b", "%r9w", "%r9d", "%r9"],
    ["%r10b", "%r10w", "%r10d", "%r10"],
    ["%r11b", "%r11w", "%r11d", "%r11"],
    ["%r12b", "%r12w", "%r12d", "%r12"],
    ["%r13b", "%r13w", "%r13d", "%r13"],
    ["%r14b", "%r14w", "%r14d", "%r14"],
    ["%r15b", "%r15w", "%r15d", "%r15"],
];

const SSE_NAMES: [&str; Register::PER_CLASS] = [
    "%xmm0", "%xmm1", "%xmm2", "%xmm3", "%xmm4", "%xmm5", "%xmm6", "%xmm7", "%xmm8", "%xmm9",
    "%xmm10", "%xmm11", "%xmm12", "%xmm13", "%xmm14", "%xmm15",
];

impl Register {
    pub const PER_CLASS: usize = 16;
    pub const COUNT: usize = RegisterClass::ALL.len() * Register::PER_CLASS;

    /// Class by class, in the order of their encodings.
    pub const ALL: [Register; Register::COUNT] = {
        use Register::*;
        [
            Rax, Rcx, Rdx, Rbx, Rsp, Rbp, Rsi, Rdi, R8, R9, R10, R11, R12, R13, R14, R15, Xmm0,
            Xmm1, Xmm2, Xmm3, Xmm4, Xmm5, Xmm6, Xmm7, Xmm8, Xmm9, Xmm10, Xmm11, Xmm12, Xmm13,
            Xmm14, Xmm15,
        ]
    };

    pub fn class(self) -> RegisterClass {
        RegisterClass::ALL[self as usize / Register::PER_CLASS]
    }

    /// Its number within its class, as instructions encode it.
    pub fn number(self) -> u8 {
        self as u8 % Register::PER_CLASS as u8
    }

    /// The name of the register's low `size` bytes. An SSE register has one name for all sizes.
    pub fn name(self, size: Size) -> &'static str {
        let number = usize::from(self.number());
        match self.class() {
            RegisterClass::General => GENERAL_NAMES[number][size.bytes().ilog2() as usize],
            RegisterClass::Sse => SSE_NAMES[number],
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RegisterSet(u32);

impl RegisterSet {
    pub const EMPTY: RegisterSet = RegisterSet(0);

    pub const fn of(registers: &[Register]) -> RegisterSet {
        match registers {
            [] => RegisterSet::EMPTY,
            [first, rest @ ..] => RegisterSet(1 << *first as u32 | RegisterSet::of(rest).0),
        }
    }

    pub const fn union(self, other: RegisterSet) -> RegisterSet {
        RegisterSet(self.0 | other.0)
    }

    pub fn contains(self, register: Register) -> bool {
        self.0 >> register as u32 & 1 == 1
    }

    /// Bit `n` stands for `Register::ALL[n]`.
    pub fn bits(self) -> u32 {
        self.0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    pub fn iter(mut self) -> impl Iterator<Item = Register> {
        std::iter::from_fn(move || {
            let first = *Register::ALL.get(self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(first)
        })
    }
}

impl From<Register> for RegisterSet {
    fn from(register: Register) -> RegisterSet {
        RegisterSet(1 << register as u32)
    }
}

impl FromIterator<Register> for RegisterSet {
    fn from_iter<Registers: IntoIterator<Item = Register>>(registers: Registers) -> RegisterSet {
        registers.into_iter().fold(RegisterSet::EMPTY, RegisterSet::bitor)
    }
}

impl<Other: Into<RegisterSet>> BitOr<Other> for RegisterSet {
    type Output = RegisterSet;

    fn bitor(self, other: Other) -> RegisterSet {
        self.union(other.into())
    }
}

impl<Other: Into<RegisterSet>> BitOrAssign<Other> for RegisterSet {
    fn bitor_assign(&mut self, other: Other) {
        *self = *self | other;
    }
}

impl BitAnd for RegisterSet {
    type Output = RegisterSet;

    fn bitand(self, other: RegisterSet) -> RegisterSet {
        RegisterSet(self.0 & other.0)
    }
}

impl<Other: Into<RegisterSet>> Sub<Other> for RegisterSet {
    type Output = RegisterSet;

    fn sub(self, other: Other) -> RegisterSet {
        RegisterSet(self.0 & !other.into().0)
    }
}

//! The general-purpose registers.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::base::ir::Size;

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
}

const NAMES: [[&str; 4]; Register::COUNT] = [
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

impl Register {
    pub const COUNT: usize = 16;

    /// In the order of their encodings.
    pub const ALL: [Register; Register::COUNT] = {
        use Register::*;
        [Rax, Rcx, Rdx, Rbx, Rsp, Rbp, Rsi, Rdi, R8, R9, R10, R11, R12, R13, R14, R15]
    };

    /// The name of the register's low `size` bytes.
    pub fn name(self, size: Size) -> &'static str {
        NAMES[self as usize][size.bytes().ilog2() as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegisterSet(u16);

impl RegisterSet {
    pub const EMPTY: RegisterSet = RegisterSet(0);

    pub const fn of(registers: &[Register]) -> RegisterSet {
        match registers {
            [] => RegisterSet::EMPTY,
            [first, rest @ ..] => RegisterSet(1 << *first as u16 | RegisterSet::of(rest).0),
        }
    }

    pub fn contains(self, register: Register) -> bool {
        self.0 >> register as u16 & 1 == 1
    }

    /// Bit `n` stands for the register whose encoding is `n`.
    pub fn bits(self) -> u16 {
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
        RegisterSet(1 << register as u16)
    }
}

impl<Other: Into<RegisterSet>> BitOr<Other> for RegisterSet {
    type Output = RegisterSet;

    fn bitor(self, other: Other) -> RegisterSet {
        RegisterSet(self.0 | other.into().0)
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

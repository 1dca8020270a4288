//! What each instruction does besides reading and writing the operands that it names: to fixed
//! registers, to the flags and to the stack.

use super::instruction::{Operation, Wide};
use crate::back::x86::Register::{self, Rax, Rcx, Rdi, Rdx, Rsi};
use crate::back::x86::{IntrinsicRegisters, RegisterSet, abi};
use crate::base::ir::{Condition, Intrinsic};

const COPY_REGISTERS: RegisterSet = RegisterSet::of(&[Rcx, Rsi, Rdi]);

impl<R: Copy> Operation<R> {
    pub fn is_call(&self) -> bool {
        matches!(self, Operation::Call { .. })
    }

    pub fn is_assembly(&self) -> bool {
        matches!(self, Operation::Intrinsic(Intrinsic::Assembly(_)))
    }

    /// Whether it may use the memory below the stack pointer, and expects that to be aligned.
    pub fn uses_stack(&self) -> bool {
        match *self {
            Operation::Intrinsic(Intrinsic::Assembly(assembly)) => !assembly.text.is_empty(),
            Operation::Intrinsic(intrinsic) => intrinsic.uses_frame(),
            _ => self.is_call(),
        }
    }

    /// Whether the stack pointer is afterwards at no known distance from the frame.
    pub fn moves_stack_pointer(&self) -> bool {
        matches!(self, Operation::Intrinsic(Intrinsic::Allocate { .. } | Intrinsic::RestoreStack))
    }

    /// The machine registers that the instruction reads without naming them.
    #[inline]
    pub fn fixed_reads(&self) -> RegisterSet {
        match *self {
            Operation::Shift { count: None, .. } => Rcx.into(),
            Operation::SpreadSign(_) | Operation::Wide { operator: Wide::Multiply, .. } => {
                Rax.into()
            }
            Operation::Wide { operator: Wide::Divide, .. } => RegisterSet::from(Rax) | Rdx,
            Operation::CopyWords => COPY_REGISTERS,
            Operation::SaveArguments { registers, .. } => registers,
            Operation::Intrinsic(intrinsic) => {
                RegisterSet::of(&IntrinsicRegisters::of(intrinsic).arguments)
            }
            Operation::Call { arguments, .. } => arguments,
            Operation::Enter => abi::CALLEE_SAVED,
            _ => RegisterSet::EMPTY,
        }
    }

    /// The machine registers that the instruction writes without naming them.
    #[inline]
    pub fn fixed_writes(&self) -> RegisterSet {
        match *self {
            Operation::SpreadSign(_) => Rdx.into(),
            Operation::Wide { .. } => RegisterSet::from(Rax) | Rdx,
            Operation::CopyWords => COPY_REGISTERS,
            Operation::Intrinsic(intrinsic) => IntrinsicRegisters::of(intrinsic).written(),
            Operation::Call { .. } => abi::CALLER_SAVED,
            Operation::Leave => abi::CALLEE_SAVED,
            _ => RegisterSet::EMPTY,
        }
    }

    /// Those of the fixed writes that leave a value. The others only destroy their registers.
    pub fn fixed_results(&self) -> RegisterSet {
        match *self {
            Operation::CopyWords => RegisterSet::EMPTY,
            Operation::Intrinsic(intrinsic) => {
                RegisterSet::of(&IntrinsicRegisters::of(intrinsic).results)
            }
            Operation::Call { results, .. } => results,
            _ => self.fixed_writes(),
        }
    }

    pub fn is_comparison(&self) -> bool {
        use Operation::*;
        matches!(self, Compare { .. } | Test { .. } | TestBit { .. } | FloatCompare { .. })
    }

    /// What it asks of the flags, if it reads them.
    pub fn condition(&self) -> Option<Condition> {
        match *self {
            Operation::Set { condition, .. } | Operation::MoveIf { condition, .. } => {
                Some(condition)
            }
            Operation::WithCarry { .. } => Some(Condition::Below),
            _ => None,
        }
    }

    /// Whether the flags may differ afterwards.
    pub fn changes_flags(&self) -> bool {
        use Operation::*;
        !matches!(
            self,
            Move { .. }
                | Constant { .. }
                | Extend { .. }
                | Lea { .. }
                | LinkedAddress { .. }
                | TableAddress { .. }
                | FloatConstant { .. }
                | FloatUnary { .. }
                | FloatBinary { .. }
                | Convert { .. }
                | Vector { .. }
                | Set { .. }
                | MoveIf { .. }
        )
    }
}

impl Operation<Register> {
    /// Every register that the instruction writes.
    pub fn writes(&self) -> RegisterSet {
        let mut written = self.fixed_writes();
        self.for_each(|register, role| {
            if role.writes() {
                written |= register;
            }
        });
        written
    }
}

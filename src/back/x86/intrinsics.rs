//! The registers in which each intrinsic takes its arguments and leaves its results.

use smallvec::SmallVec;

use super::register::Register::{self, Rax, Rcx, Rdx, Xmm0};
use super::register::RegisterSet;
use crate::base::ir::{AssemblyOperand, Extended, Intrinsic, ValueType};

pub struct IntrinsicRegisters {
    /// One for each parameter of the signature. [`Extended::To`] takes one more: the address of
    /// 16 bytes to work in, since the x87 gives up its numbers only through memory.
    pub arguments: SmallVec<[Register; 8]>,
    pub results: SmallVec<[Register; 8]>,
    /// The other registers that it destroys.
    pub scratch: RegisterSet,
}

impl IntrinsicRegisters {
    pub fn of(intrinsic: Intrinsic) -> IntrinsicRegisters {
        use Intrinsic::*;
        let new = |arguments: &[Register], results: &[Register], scratch| IntrinsicRegisters {
            arguments: arguments.into(),
            results: results.into(),
            scratch: RegisterSet::of(scratch),
        };
        let holder = |type_: ValueType| if type_.is_float() { Xmm0 } else { Rax };
        match intrinsic {
            AtomicLoad(_) => new(&[Rax], &[Rax], &[]),
            AtomicExchange(_) | AtomicAdd(_) => new(&[Rcx, Rax], &[Rax], &[]),
            AtomicCompareExchange(_) => new(&[Rcx, Rax, Rdx], &[Rax], &[]),
            Fence | Trap => new(&[], &[], &[]),
            Allocate { .. } => new(&[Rax], &[Rax], &[Rcx]),
            SaveStack | FrameAddress | ThreadAddress(_) => new(&[], &[Rax], &[]),
            RestoreStack | Prefetch => new(&[Rax], &[], &[]),
            Extended(self::Extended::Binary(_)) => new(&[Rax, Rcx, Rdx], &[], &[]),
            Extended(self::Extended::Compare(_)) => new(&[Rcx, Rdx], &[Rax], &[Rcx]),
            Extended(self::Extended::From(type_)) => new(&[Rcx, holder(type_)], &[], &[]),
            Extended(self::Extended::To(type_)) => new(&[Rcx, Rdx], &[holder(type_)], &[]),
            Assembly(assembly) => {
                let register = |operand: &AssemblyOperand| Register::ALL[operand.register as usize];
                let is_clobbered =
                    |&register: &Register| assembly.clobbers >> register as u32 & 1 == 1;
                IntrinsicRegisters {
                    arguments: assembly.inputs.iter().map(register).collect(),
                    results: assembly.outputs.iter().map(register).collect(),
                    scratch: Register::ALL.into_iter().filter(is_clobbered).collect(),
                }
            }
            Barrier | Escape | IsConstant | StartVariadic => {
                unreachable!("ERTL has no such instruction")
            }
        }
    }

    pub fn written(&self) -> RegisterSet {
        self.scratch | RegisterSet::of(&self.results)
    }
}

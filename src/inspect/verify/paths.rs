//! What the paths through ERTL and LTL do to the machine: whether the frame exists, and which
//! registers hold a value.

use index_vec::{IndexVec, index_vec};

use super::flaw::{Locate, Verdict, require};
use crate::back::ertl::{Code, Operation, Role, Temporary, Terminator};
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::graph::dataflow::{Analysis, Direction};
use crate::base::graph::{Block, ENTRY, Flow};
use crate::base::ir::Size;

/// Whether each block starts between `Enter` and `Leave`, on which all its paths must agree.
pub fn framing<R: Copy>(code: &Code<R>, flow: &Flow) -> Verdict<IndexVec<Block, bool>> {
    let mut starts: IndexVec<Block, Option<bool>> = index_vec![None; code.len()];
    starts[ENTRY] = Some(false);
    for &block in &flow.reverse_postorder {
        let body = &code[block];
        let mut is_framed = starts[block].expect("a predecessor came earlier");
        for (line, instruction) in body.instructions.iter().enumerate() {
            is_framed = framed_after(&instruction.operation, is_framed).at(block, line)?;
        }
        hand_on(&body.terminator, is_framed, &mut starts).at(block, body.instructions.len())?;
    }
    Ok(starts.iter().map(|&start| start == Some(true)).collect())
}

pub fn framed_after<R: Copy>(operation: &Operation<R>, is_framed: bool) -> Verdict<bool> {
    match operation {
        Operation::Enter => {
            require!(!is_framed, "the frame is made a second time");
            Ok(true)
        }
        Operation::Leave => {
            require!(is_framed, "there is no frame to leave");
            Ok(false)
        }
        _ => {
            require!(is_framed || !operation.is_call(), "a call is made without a frame");
            require!(is_framed || !operation.uses_stack(), "the stack is used without a frame");
            Ok(is_framed)
        }
    }
}

fn hand_on<R: Copy>(
    terminator: &Terminator<R>,
    is_framed: bool,
    starts: &mut IndexVec<Block, Option<bool>>,
) -> Verdict {
    let ends = matches!(terminator, Terminator::Return { .. } | Terminator::TailCall { .. });
    require!(!(ends && is_framed), "the function ends without leaving its frame");
    for &target in terminator.targets() {
        let agrees = *starts[target].get_or_insert(is_framed) == is_framed;
        require!(agrees, "L{} is reached both with and without the frame", target.index());
    }
    Ok(())
}

/// The registers that may hold a value when a function starts.
pub fn given_registers() -> RegisterSet {
    RegisterSet::of(&abi::ARGUMENTS) | RegisterSet::of(&abi::SSE_ARGUMENTS) | abi::CALLEE_SAVED
}

/// Follows which machine registers hold a value.
pub struct Occupancy<'a, R> {
    pub code: &'a Code<R>,
    /// What `Enter` puts away, and `Leave` brings back.
    pub saved: RegisterSet,
    /// What `Enter` destroys.
    pub scratch: RegisterSet,
}

impl<R: Copy + Into<Temporary>> Occupancy<'_, R> {
    /// Checks the reads of a block at whose start the `occupied` registers hold values.
    pub fn check(&self, block: Block, mut occupied: RegisterSet) -> Verdict {
        let body = &self.code[block];
        for (line, instruction) in body.instructions.iter().enumerate() {
            let operation = &instruction.operation;
            let reads = named(|visit| operation.for_each(visit), Role::reads);
            check_reads(reads | operation.fixed_reads(), occupied).at(block, line)?;
            occupied = self.after(operation, occupied);
        }
        let reads = named(|visit| body.terminator.for_each(visit), Role::reads);
        check_reads(reads | body.terminator.fixed_reads(), occupied)
            .at(block, body.instructions.len())
    }

    fn after(&self, operation: &Operation<R>, occupied: RegisterSet) -> RegisterSet {
        match *operation {
            Operation::Enter => occupied - self.saved - self.scratch,
            Operation::Leave => occupied | self.saved,
            _ => {
                let writes = named(|visit| operation.for_each(visit), Role::writes);
                (occupied - operation.fixed_writes()) | writes | operation.fixed_results()
            }
        }
    }
}

impl Analysis for Occupancy<'_, Register> {
    type Fact = RegisterSet;
    const DIRECTION: Direction = Direction::Forward;

    fn transfer(&mut self, block: Block, &occupied: &RegisterSet) -> RegisterSet {
        let instructions = self.code[block].instructions.iter();
        instructions
            .fold(occupied, |occupied, instruction| self.after(&instruction.operation, occupied))
    }

    fn merge(&mut self, known: &mut RegisterSet, &arriving: &RegisterSet) -> bool {
        std::mem::replace(known, *known & arriving) != *known
    }
}

/// The machine registers among those that `visit` hands out in a chosen role.
pub fn named<R: Into<Temporary>>(
    visit: impl FnOnce(&mut dyn FnMut(R, Role)),
    is_chosen: fn(Role) -> bool,
) -> RegisterSet {
    let mut registers = RegisterSet::EMPTY;
    visit(&mut |operand, role| {
        if let Some(register) = operand.into().machine().filter(|_| is_chosen(role)) {
            registers |= register;
        }
    });
    registers
}

fn check_reads(reads: RegisterSet, occupied: RegisterSet) -> Verdict {
    forbid(reads - occupied, "is read, but may hold no value")
}

/// Complains of the first of these registers, if there is any.
pub fn forbid(registers: RegisterSet, complaint: &str) -> Verdict {
    let first = registers.iter().next().map_or("", |register| register.name(Size::Quad));
    require!(registers.is_empty(), "{first} {complaint}");
    Ok(())
}

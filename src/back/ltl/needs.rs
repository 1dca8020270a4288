//! What a function's code needs of its frame.

use index_vec::{IndexVec, index_vec};

use crate::back::ertl::{self, Code, FrameSlot, Operation};
use crate::back::x86::abi::WORD;
use crate::back::x86::{Register, RegisterSet};
use crate::base::ir::{Buffer, Slot};
use crate::base::settings::StackProtector;

pub struct Needs {
    /// The registers that it names, or that an intrinsic writes.
    pub registers: RegisterSet,
    pub is_used: IndexVec<Slot, bool>,
    /// The most bytes of arguments that a call has on the stack.
    pub outgoing: u32,
    /// See [`Operation::uses_stack`].
    pub uses_stack: bool,
    pub is_dynamic: bool,
    takes_address: bool,
    /// Of all the objects that are used, the one that is most easily overrun.
    buffer: Buffer,
}

impl Needs {
    pub fn of(code: &Code<Register>, slots: &IndexVec<Slot, FrameSlot>) -> Needs {
        let mut needs = Needs {
            registers: RegisterSet::EMPTY,
            is_used: index_vec![false; slots.len()],
            outgoing: 0,
            uses_stack: false,
            is_dynamic: false,
            takes_address: false,
            buffer: Buffer::None,
        };
        for instruction in code.iter().flat_map(|block| &block.instructions) {
            needs.add(&instruction.operation, slots);
        }
        needs
    }

    fn add(&mut self, operation: &Operation<Register>, slots: &IndexVec<Slot, FrameSlot>) {
        operation.for_each(|register, _| self.registers |= register);
        if let Operation::Intrinsic(_) = operation {
            self.registers |= operation.fixed_writes();
        }
        self.uses_stack |= operation.uses_stack();
        self.is_dynamic |= operation.moves_stack_pointer();
        let Some(slot) = operation.slot() else { return };
        self.is_used[slot] = true;
        match slots[slot] {
            FrameSlot::Object(object) => {
                self.buffer = self.buffer.max(object.buffer);
                self.takes_address |= matches!(operation, Operation::Lea { .. });
            }
            FrameSlot::Outgoing(index) => self.outgoing = self.outgoing.max(WORD * (index + 1)),
            FrameSlot::OutgoingBlock { offset, size } => {
                self.outgoing = self.outgoing.max(offset + size)
            }
            FrameSlot::Spill(_) | FrameSlot::Incoming(_) | FrameSlot::IncomingBlock { .. } => {}
        }
    }

    /// Chooses as gcc does. A function's own wish counts only if some protector is asked for.
    pub fn wants_guard(&self, function: &ertl::Function, protector: StackProtector) -> bool {
        let is_at_risk = match protector {
            StackProtector::None => return false,
            StackProtector::Explicit => false,
            StackProtector::Plain => self.is_dynamic || self.buffer == Buffer::Text,
            StackProtector::Strong => {
                self.is_dynamic || self.buffer != Buffer::None || self.takes_address
            }
            StackProtector::All => true,
        };
        function.wants_stack_guard.unwrap_or(is_at_risk)
    }
}

//! Lays out the stack frame. From the top: the arguments that came in, the return address, the
//! saved registers, the stack guard, objects and spills, what `alloca` has given, and the
//! arguments that go out.

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use super::needs::Needs;
use crate::back::ertl::{self, Code, FrameSlot};
use crate::back::x86::abi::{self, STACK_ALIGNMENT, WORD};
use crate::back::x86::{Register, RegisterSet};
use crate::base::ir::{Buffer, Slot};
use crate::base::settings::Settings;

#[derive(Clone, Debug)]
pub struct Frame {
    /// What `Enter` pushes, in order.
    pub saved: Vec<Register>,
    /// Whether the first of them is then set to point at its own saved value.
    pub has_frame_pointer: bool,
    /// Whether the stack pointer moves on after `Enter`. The outgoing arguments move with it, and
    /// the other slots are reached from the frame pointer.
    pub is_dynamic: bool,
    /// Whether `Enter` puts a secret word under the saved registers, which `Leave` checks.
    pub has_guard: bool,
    /// How far `Enter` lowers the stack pointer after the pushes.
    pub size: u32,
    /// How many bytes above the stack pointer the outgoing arguments take.
    pub outgoing: u32,
    /// From the stack pointer as `Enter` leaves it. `None` for a slot that is never used.
    pub slots: IndexVec<Slot, (FrameSlot, Option<i64>)>,
}

impl Frame {
    /// Serves `Enter` to probe a large frame and to set the guard.
    pub const ENTER_SCRATCH: Register = Register::R11;
    /// Serves `Leave` to check the guard. It holds no result, and nothing that a tail call needs.
    pub const LEAVE_SCRATCH: Register = Register::R10;

    pub fn new(code: &Code<Register>, function: &ertl::Function, settings: &Settings) -> Frame {
        let ertl::Function { ref slots, has_frame_pointer, .. } = *function;
        let needs = Needs::of(code, slots);
        let has_guard = needs.wants_guard(function, settings.stack_protector);
        let pointer: RegisterSet =
            has_frame_pointer.then_some(abi::FRAME_POINTER).into_iter().collect();
        let saved: Vec<_> = pointer
            .iter()
            .chain(((needs.registers & abi::CALLEE_SAVED) - pointer).iter())
            .collect();
        // A depth counts down from where the stack pointer was before the call, which is aligned.
        let pushed = u64::from(WORD) * (1 + saved.len() as u64);
        let (depths, depth) = stack_locals(slots, &needs, pushed, has_guard);
        let bottom = if needs.is_dynamic {
            depth.next_multiple_of(STACK_ALIGNMENT.into())
                + u64::from(needs.outgoing.next_multiple_of(STACK_ALIGNMENT))
        } else if needs.uses_stack || has_guard {
            (depth + u64::from(needs.outgoing)).next_multiple_of(STACK_ALIGNMENT.into())
        } else if settings.has_red_zone && depth - pushed <= abi::RED_ZONE.into() {
            pushed
        } else {
            depth.next_multiple_of(WORD.into())
        };
        let bottom =
            i64::from(i32::try_from(bottom).expect("a frame is within a displacement's reach"));
        let offset = |slot: Slot| match slots[slot] {
            FrameSlot::Incoming(index) => bottom + i64::from(WORD * index),
            FrameSlot::IncomingBlock { offset, .. } => bottom + i64::from(offset),
            FrameSlot::Outgoing(index) => i64::from(WORD * index),
            FrameSlot::OutgoingBlock { offset, .. } => offset.into(),
            FrameSlot::Object(_) | FrameSlot::Spill(_) => bottom - depths[slot] as i64,
        };
        let place =
            |(slot, &contents): (Slot, _)| (contents, needs.is_used[slot].then(|| offset(slot)));
        Frame {
            saved,
            has_frame_pointer,
            is_dynamic: needs.is_dynamic,
            has_guard,
            size: (bottom - pushed as i64) as u32,
            outgoing: needs.outgoing,
            slots: slots.iter_enumerated().map(place).collect(),
        }
    }

    /// How far `Enter` lowers the stack pointer in all.
    pub fn depth(&self) -> u32 {
        WORD * self.saved.len() as u32 + self.size
    }

    /// The register and the offset that lead to a slot, inside the frame or outside it.
    pub fn place(&self, slot: Slot, is_framed: bool) -> (Register, i64) {
        let (contents, offset) = self.slots[slot];
        let offset = offset.expect("a slot in use has a place");
        match contents {
            _ if !is_framed => (Register::Rsp, offset - i64::from(self.depth())),
            FrameSlot::Outgoing(_) | FrameSlot::OutgoingBlock { .. } => (Register::Rsp, offset),
            _ => self.fixed_place(offset),
        }
    }

    /// The same for what is `offset` bytes above the stack pointer as `Enter` leaves it.
    pub fn fixed_place(&self, offset: i64) -> (Register, i64) {
        match self.is_dynamic {
            true => (abi::FRAME_POINTER, offset - i64::from(self.depth() - WORD)),
            false => (Register::Rsp, offset),
        }
    }

    /// A slot's distance from where the stack pointer was before the call, if the slot is used.
    pub fn below_call(&self, slot: Slot) -> Option<i64> {
        self.slots[slot].1.map(|offset| offset - i64::from(WORD + self.depth()))
    }

    pub fn guard_offset(&self) -> Option<i64> {
        self.has_guard.then(|| (self.size - WORD).into())
    }

    /// A frame that could step over the stack's guard page touches each of its pages in turn.
    pub fn is_probed(&self) -> bool {
        self.size > abi::PAGE
    }

    /// The registers that `Enter` destroys.
    pub fn scratch(&self) -> RegisterSet {
        if self.is_probed() || self.has_guard {
            Frame::ENTER_SCRATCH.into()
        } else {
            RegisterSet::EMPTY
        }
    }

    pub fn saved_set(&self) -> RegisterSet {
        RegisterSet::of(&self.saved)
    }
}

/// Puts the objects and spills one below another from depth `top`. Gives the depth of each, and
/// of the last. Under a guard the arrays come first, so that an overrun meets it before any
/// other variable.
fn stack_locals(
    slots: &IndexVec<Slot, FrameSlot>,
    needs: &Needs,
    top: u64,
    has_guard: bool,
) -> (IndexVec<Slot, u64>, u64) {
    let local = |slot: Slot| match slots[slot] {
        FrameSlot::Object(object) => Some((slot, object.size, object.alignment, object.buffer)),
        FrameSlot::Spill(size) => Some((slot, size, size, Buffer::None)),
        _ => None,
    };
    let mut locals: Vec<_> =
        slots.indices().filter(|&slot| needs.is_used[slot]).filter_map(local).collect();
    let (mut depths, mut depth) = (index_vec![0; slots.len()], top);
    if has_guard {
        locals.sort_by_key(|&(.., buffer)| Reverse(buffer));
        depth += u64::from(WORD);
    }
    for (slot, size, alignment, _) in locals {
        depth = (depth + u64::from(size)).next_multiple_of(alignment.into());
        depths[slot] = depth;
    }
    (depths, depth)
}

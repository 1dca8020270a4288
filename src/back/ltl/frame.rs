//! Lays out the stack frame. From the top: the arguments that came in, the return address, the
//! saved registers, objects, spills, and the arguments that go out.

use index_vec::{IndexVec, index_vec};

use crate::back::ertl::{Code, FrameSlot};
use crate::back::x86::abi::{self, WORD};
use crate::back::x86::{Register, RegisterSet};
use crate::base::ir::Slot;

#[derive(Clone, Debug)]
pub struct Frame {
    /// What `Enter` pushes, in order.
    pub saved: Vec<Register>,
    /// Whether the first of them is then set to point at its own saved value.
    pub has_frame_pointer: bool,
    /// How far `Enter` lowers the stack pointer after the pushes.
    pub size: u32,
    /// From the stack pointer between `Enter` and `Leave`. `None` for a slot that is never used.
    pub slots: IndexVec<Slot, (FrameSlot, Option<i64>)>,
}

impl Frame {
    /// Counts the pages as a large frame is probed.
    pub const PROBE_REGISTER: Register = Register::R11;

    pub fn new(
        code: &Code<Register>,
        slots: &IndexVec<Slot, FrameSlot>,
        has_frame_pointer: bool,
    ) -> Frame {
        let Needs { registers, slots: is_used, calls } = Needs::of(code, slots.len());
        let pointer = has_frame_pointer.then_some(abi::FRAME_POINTER);
        let saved: Vec<_> =
            pointer.into_iter().chain((registers & abi::CALLEE_SAVED).iter()).collect();
        // A depth counts down from where the stack pointer was before the call, which is aligned.
        let pushed = u64::from(WORD) * (1 + saved.len() as u64);
        let mut depths: IndexVec<Slot, u64> = index_vec![0; slots.len()];
        let (mut depth, mut outgoing) = (pushed, 0);
        for (slot, kind) in slots.iter_enumerated().filter(|&(slot, _)| is_used[slot]) {
            let (size, alignment) = match *kind {
                FrameSlot::Object(object) => (object.size, object.alignment),
                FrameSlot::Spill => (WORD, WORD),
                FrameSlot::Incoming(_) => continue,
                FrameSlot::IncomingBlock { .. } | FrameSlot::OutgoingBlock { .. } => todo!(),
                FrameSlot::Outgoing(index) => {
                    outgoing = outgoing.max(u64::from(WORD * (index + 1)));
                    continue;
                }
            };
            depth = (depth + u64::from(size)).next_multiple_of(alignment.into());
            depths[slot] = depth;
        }
        let bottom = match calls {
            true => (depth + outgoing).next_multiple_of(abi::STACK_ALIGNMENT.into()),
            false if depth - pushed <= abi::RED_ZONE.into() => pushed,
            false => depth.next_multiple_of(WORD.into()),
        } as i64;
        let offset = |slot: Slot| match slots[slot] {
            FrameSlot::Incoming(index) => bottom + i64::from(WORD * index),
            FrameSlot::Outgoing(index) => i64::from(WORD * index),
            FrameSlot::IncomingBlock { .. } | FrameSlot::OutgoingBlock { .. } => todo!(),
            FrameSlot::Object(_) | FrameSlot::Spill => bottom - depths[slot] as i64,
        };
        let slots = slots
            .iter_enumerated()
            .map(|(slot, &kind)| (kind, is_used[slot].then(|| offset(slot))))
            .collect();
        Frame { saved, has_frame_pointer, size: (bottom - pushed as i64) as u32, slots }
    }

    /// How far `Enter` lowers the stack pointer in all.
    pub fn depth(&self) -> u32 {
        WORD * self.saved.len() as u32 + self.size
    }

    /// Where a slot is from the stack pointer, inside the frame or outside it.
    pub fn offset(&self, slot: Slot, is_framed: bool) -> i64 {
        let inside = self.slots[slot].1.expect("a slot in use has a place");
        if is_framed { inside } else { inside - i64::from(self.depth()) }
    }

    /// A frame that could step over the stack's guard page touches each of its pages in turn.
    pub fn is_probed(&self) -> bool {
        self.size > abi::PAGE
    }

    /// The registers that `Enter` destroys.
    pub fn scratch(&self) -> RegisterSet {
        if self.is_probed() { Frame::PROBE_REGISTER.into() } else { RegisterSet::EMPTY }
    }

    pub fn saved_set(&self) -> RegisterSet {
        RegisterSet::of(&self.saved)
    }
}

struct Needs {
    registers: RegisterSet,
    slots: IndexVec<Slot, bool>,
    calls: bool,
}

impl Needs {
    fn of(code: &Code<Register>, slot_count: usize) -> Needs {
        let mut needs = Needs {
            registers: RegisterSet::EMPTY,
            slots: index_vec![false; slot_count],
            calls: false,
        };
        for instruction in code.iter().flat_map(|block| &block.instructions) {
            instruction.operation.for_each(|register, _| needs.registers |= register);
            needs.calls |= instruction.operation.is_call();
            if let Some(slot) = instruction.operation.slot() {
                needs.slots[slot] = true;
            }
        }
        needs
    }
}

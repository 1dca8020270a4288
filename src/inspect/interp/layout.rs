//! Where a function's slots are on the interpreter's stack.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use crate::back::ertl::FrameSlot;
use crate::back::ltl::Frame;
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::ir::{Address, Base, Slot, SlotInfo};

pub const WORD: usize = abi::WORD as usize;
pub const ALIGNMENT: usize = abi::STACK_ALIGNMENT as usize;
/// Stands on the stack in place of a return address.
pub const RETURN_ADDRESS: i64 = 0x7e70_7e70_7e70_7e70;

#[derive(Default)]
pub struct Layout {
    /// How far the function lowers the stack pointer, with its pushes.
    pub depth: usize,
    /// The part of that which holds the arguments of calls.
    pub outgoing: usize,
    pub saved: Vec<Register>,
    /// What making the frame destroys.
    pub scratch: RegisterSet,
    /// Each with its offset from the return address.
    pub objects: Vec<(SlotInfo, isize)>,
    pub homes: IndexVec<Slot, Home>,
}

#[derive(Clone, Copy)]
pub enum Home {
    Unused,
    /// The index among the layout's objects.
    Object(usize),
    /// A word that the program cannot point to.
    Word(Anchor),
    /// Arguments that the code reaches by address, with no bounds to check.
    Area(Anchor),
}

#[derive(Clone, Copy)]
pub enum Anchor {
    ReturnAddress(isize),
    StackPointer(usize),
}

impl Layout {
    /// The layout that LTL has chosen.
    pub fn of(frame: &Frame) -> Layout {
        let (depth, saved) = (frame.depth() as usize, frame.saved.clone());
        let mut layout = Layout { depth, saved, scratch: frame.scratch(), ..Layout::default() };
        for &(kind, offset) in &frame.slots {
            layout.add(kind, offset.map(|offset| offset as isize - depth as isize));
        }
        layout
    }

    /// A layout for the stages that have none yet, of the slots that the `addresses` use.
    pub fn plain<T>(
        slots: &IndexVec<Slot, FrameSlot>,
        addresses: impl Iterator<Item = Address<T>>,
        saved: Vec<Register>,
    ) -> Layout {
        let mut is_used = index_vec![false; slots.len()];
        for address in addresses {
            if let Base::Slot(slot) = address.base {
                is_used[slot] = true;
            }
        }
        let own_size = |slot: Slot| match slots[slot] {
            FrameSlot::Object(object) if is_used[slot] => object.size as usize,
            FrameSlot::Spill(size) if is_used[slot] => size as usize,
            _ => 0,
        };
        let outgoing = slots.iter().filter_map(|&kind| Some(outgoing_range(kind)?.end)).max();
        let mut lowest = WORD * saved.len();
        let needed = lowest + slots.indices().map(own_size).sum::<usize>() + outgoing.unwrap_or(0);
        let depth = (needed + WORD).next_multiple_of(ALIGNMENT) - WORD;
        let mut layout = Layout { depth, saved, ..Layout::default() };
        for (slot, &kind) in slots.iter_enumerated() {
            lowest += own_size(slot);
            let offset = match (kind, outgoing_range(kind)) {
                (_, Some(range)) => range.start as isize - depth as isize,
                (FrameSlot::Incoming(index), _) => (WORD * (index as usize + 1)) as isize,
                (FrameSlot::IncomingBlock { offset, .. }, _) => (WORD + offset as usize) as isize,
                _ => -(lowest as isize),
            };
            layout.add(kind, is_used[slot].then_some(offset));
        }
        layout
    }

    /// `offset` is from the return address, and `None` for a slot that is not used.
    fn add(&mut self, kind: FrameSlot, offset: Option<isize>) {
        self.outgoing = self.outgoing.max(outgoing_range(kind).map_or(0, |range| range.end));
        let Some(offset) = offset else {
            self.homes.push(Home::Unused);
            return;
        };
        let from_top = Anchor::ReturnAddress(offset);
        let from_bottom = Anchor::StackPointer(self.depth.wrapping_add_signed(offset));
        let mut add_object = |object| {
            self.objects.push((object, offset));
            Home::Object(self.objects.len() - 1)
        };
        let home = match kind {
            FrameSlot::Object(object) => add_object(object),
            FrameSlot::Spill(_) | FrameSlot::Incoming(_) => Home::Word(from_top),
            FrameSlot::Outgoing(_) => Home::Word(from_bottom),
            FrameSlot::OutgoingBlock { .. } => Home::Area(from_bottom),
            FrameSlot::IncomingBlock { size: 0, .. } => Home::Area(from_top),
            // A type's alignment divides its size.
            FrameSlot::IncomingBlock { size, .. } => {
                add_object(SlotInfo::unnamed(size, 1 << size.trailing_zeros()))
            }
        };
        self.homes.push(home);
    }

    #[inline]
    pub fn object_of(&self, slot: Slot) -> usize {
        let Home::Object(index) = self.homes[slot] else { panic!("only an object has an address") };
        index
    }
}

/// The bytes above the stack pointer that an outgoing argument takes.
fn outgoing_range(slot: FrameSlot) -> Option<Range<usize>> {
    match slot {
        FrameSlot::Outgoing(index) => Some(WORD * index as usize..WORD * (index as usize + 1)),
        FrameSlot::OutgoingBlock { offset, size } => {
            Some(offset as usize..(offset + size) as usize)
        }
        _ => None,
    }
}

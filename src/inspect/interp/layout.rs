//! Where a function's slots are on the interpreter's stack.

use index_vec::{IndexVec, index_vec};

use crate::back::ertl::FrameSlot;
use crate::back::ltl::Frame;
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::ir::{Address, Base, Slot, SlotInfo};

pub const WORD: usize = abi::WORD as usize;
pub const ALIGNMENT: usize = abi::STACK_ALIGNMENT as usize;

/// Offsets are from the return address.
#[derive(Default)]
pub struct Layout {
    /// How far the function lowers the stack pointer, with its pushes.
    pub depth: usize,
    pub saved: Vec<Register>,
    /// What making the frame destroys.
    pub scratch: RegisterSet,
    pub objects: Vec<(SlotInfo, isize)>,
    pub homes: IndexVec<Slot, Home>,
}

#[derive(Clone, Copy)]
pub enum Home {
    Unused,
    /// The index among the layout's objects.
    Object(usize),
    /// A word that the program cannot point to.
    Word(isize),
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
        let size = |kind: FrameSlot| match kind {
            FrameSlot::Object(object) => object.size as usize,
            FrameSlot::Spill | FrameSlot::Outgoing(_) => WORD,
            FrameSlot::Incoming(_) => 0,
            FrameSlot::IncomingBlock { .. } | FrameSlot::OutgoingBlock { .. } => todo!(),
        };
        let used = || slots.iter().zip(&is_used).map(|(&kind, &is_used)| (kind, is_used));
        let is_counted = |&(kind, is_used): &_| is_used || matches!(kind, FrameSlot::Outgoing(_));
        let mut lowest = WORD * saved.len();
        let needed = lowest + used().filter(is_counted).map(|it| size(it.0)).sum::<usize>();
        let depth = (needed + WORD).next_multiple_of(ALIGNMENT) - WORD;
        let mut layout = Layout { depth, saved, ..Layout::default() };
        for (kind, is_used) in used() {
            let offset = is_used.then(|| match kind {
                FrameSlot::Incoming(index) => (WORD * (index as usize + 1)) as isize,
                FrameSlot::Outgoing(index) => (WORD * index as usize) as isize - depth as isize,
                FrameSlot::IncomingBlock { .. } | FrameSlot::OutgoingBlock { .. } => todo!(),
                FrameSlot::Object(_) | FrameSlot::Spill => {
                    lowest += size(kind);
                    -(lowest as isize)
                }
            });
            layout.add(kind, offset);
        }
        layout
    }

    fn add(&mut self, kind: FrameSlot, offset: Option<isize>) {
        self.homes.push(match (kind, offset) {
            (_, None) => Home::Unused,
            (FrameSlot::Object(object), Some(offset)) => {
                self.objects.push((object, offset));
                Home::Object(self.objects.len() - 1)
            }
            (_, Some(offset)) => Home::Word(offset),
        });
    }

    #[inline]
    pub fn object_of(&self, slot: Slot) -> usize {
        let Home::Object(index) = self.homes[slot] else { panic!("only an object has an address") };
        index
    }
}

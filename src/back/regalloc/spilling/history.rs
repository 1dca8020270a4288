//! What earlier rounds of allocation have done to each temporary.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::back::ertl::Temporary;
use crate::base::ir::Slot;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Program,
    /// Split off a spilled live range. If it is spilled too, it goes back to this slot.
    Split(Option<Slot>),
    /// Made by spilling, to stand in for one instruction.
    Reload,
}

#[derive(Default)]
pub struct History {
    origins: IndexVec<Temporary, Origin>,
    /// The slots of stack arguments that have been given to spilled temporaries.
    pub(super) homes: FxHashSet<Slot>,
}

impl History {
    pub fn origin(&self, temporary: Temporary) -> Origin {
        self.origins.get(temporary).copied().unwrap_or(Origin::Program)
    }

    pub fn set(&mut self, temporary: Temporary, origin: Origin) {
        self.origins.resize(self.origins.len().max(temporary.index() + 1), Origin::Program);
        self.origins[temporary] = origin;
    }
}

//! Dead store elimination (Muchnick, *Advanced Compiler Design and Implementation*, section 18.10):
//! removes a store that a later one in its block overwrites, one to the frame just before a
//! return, and one to a slot that is never read.
//!
//!     *p = 1; *p = 2;    becomes    *p = 2;
//!
//! Needs SSA form, and keeps it.

use index_vec::{IndexVec, index_vec};

use crate::base::graph::Shape;
use crate::base::ir::Slot;
use crate::base::support::remove_at;
use crate::middle::opt::analysis::{AliasAnalysis, Facts, Location, Root};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{BasicBlock, Function, InstructionKind, Terminator};

/// How many later stores each store is held against.
const WINDOW: usize = 16;

pub fn run(function: &mut Function, shape: &Shape, facts: &Facts) -> Outcome {
    if !function
        .instructions()
        .any(|instruction| matches!(instruction.kind, InstructionKind::Store(_)))
    {
        return Outcome::Unchanged;
    }
    let aliases = AliasAnalysis::new(function, shape, facts);
    let mut is_read: IndexVec<Slot, bool> = index_vec![false; function.slots.len()];
    for instruction in function.instructions() {
        if let InstructionKind::Load { load, .. } = &instruction.kind
            && let Root::Slot(slot) = aliases.escapes.root_of_address(&load.address)
        {
            is_read[slot] = true;
        }
    }
    let removed: usize =
        function.blocks.iter_mut().map(|block| sweep(block, &aliases, &is_read)).sum();
    Outcome::Changed.provided(removed > 0)
}

/// A store further down the block.
struct Overwrite {
    location: Location,
    /// Whether something on the way there may read the same bytes as another type.
    follows_reads: bool,
}

impl Overwrite {
    /// Allocated memory may change its type, so such a read may be of the earlier store.
    fn hides(&self, earlier: &Location) -> bool {
        self.location.is_same(earlier)
            && (!self.follows_reads || self.location.access.class == earlier.access.class)
    }
}

fn sweep(block: &mut BasicBlock, aliases: &AliasAnalysis, is_read: &IndexVec<Slot, bool>) -> usize {
    let mut frame_is_dead = matches!(block.terminator, Terminator::Return(_));
    let mut overwritten: Vec<Overwrite> = Vec::new();
    let mut dead = Vec::new();
    for (index, instruction) in block.instructions.iter().enumerate().rev() {
        match instruction.kind {
            InstructionKind::Compute { .. } => {}
            InstructionKind::Store(store) if !store.access.volatile => {
                let location = aliases.location(store.address, store.access);
                let is_unread = match location.root {
                    Root::Slot(slot) => frame_is_dead || (location.is_hidden && !is_read[slot]),
                    _ => false,
                };
                if is_unread || overwritten.iter().any(|later| later.hides(&location)) {
                    dead.push(index);
                } else if overwritten.len() < WINDOW {
                    overwritten.push(Overwrite { location, follows_reads: false });
                }
            }
            // The earlier store may be the one that stops the program, before this is seen.
            _ if aliases.is_observable(instruction) => {
                frame_is_dead = false;
                overwritten.clear();
            }
            _ => {
                frame_is_dead = false;
                overwritten.retain(|later| !aliases.may_read(instruction, &later.location));
                for later in &mut overwritten {
                    later.follows_reads |= aliases.may_read(instruction, &later.location.untyped());
                }
            }
        }
    }
    remove_at(&mut block.instructions, dead.iter().rev().copied());
    dead.len()
}

//! Decides where each pseudo-register that colouring has spilled is to be kept.
//!
//! A slot belongs to the temporaries that one round gives it to. They do not interfere, so where two
//! are live they hold the same value. A later round never gives that slot to anything else, but a
//! part that was split off one of them may go back to it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::costs::SpillCosts;
use super::history::{History, Origin};
use super::rewrite::{Placement, spill_slot};
use crate::back::ertl::{BasicBlock, FrameSlot, Function, Instruction, Temporary, Terminator};
use crate::back::regalloc::colouring::{Node, Spill};
use crate::back::regalloc::interference::temporary_of;
use crate::back::regalloc::liveness::Liveness;
use crate::base::graph::ENTRY;
use crate::base::ir::{Slot, ValueType};

/// For each spilled temporary, the one that it was coalesced into.
pub type Leaders = FxHashMap<Temporary, Temporary>;

/// Also gives the new slots, which are numbered on from the function's own.
pub fn place_spills(
    function: &Function,
    liveness: &Liveness,
    spills: &[Spill],
    costs: &SpillCosts,
    history: &mut History,
) -> (IndexVec<Temporary, Placement>, Vec<FrameSlot>) {
    let mut placements = index_vec![Placement::Register; function.temporaries.len()];
    let mut slots = NewSlots { function, slots: Vec::new(), shared: FxHashMap::default() };
    let homes = argument_homes(function, spills, history);
    history.homes.extend(homes.values());
    let mut blocks_left = index_vec![0_u32; function.temporaries.len()];
    function
        .blocks
        .indices()
        .flat_map(|block| liveness.at_end(block))
        .for_each(|&live| blocks_left[live] += 1);
    // A brief temporary lives within a block, or passes to the next and no call is near.
    let is_brief = |temporary| match blocks_left[temporary] {
        0 => true,
        1 => costs.is_far_from_calls(temporary) && !costs.ends_in_copy(temporary),
        _ => false,
    };
    let long_lived: FxHashSet<_> = spills
        .iter()
        .filter(|spill| !is_brief(temporary_of(spill.node)))
        .map(|spill| spill.leader)
        .collect();
    for spill @ Spill { node, leader, .. } in spills {
        let temporary = temporary_of(*node);
        placements[temporary] = match (history.origin(temporary), costs.constant(temporary)) {
            (Origin::Reload, _) => {
                unreachable!("no instruction needs more registers than there are")
            }
            (_, Some(definition)) => Placement::Rematerialized(definition),
            (Origin::Split(Some(home)), _) => Placement::Slot(home),
            // It was coalesced with what had to be spilled, and gets another chance by itself.
            _ if is_brief(temporary)
                && costs.is_updated_in_place(temporary)
                && long_lived.contains(leader) =>
            {
                Placement::Register
            }
            _ => Placement::Slot(homes.get(leader).copied().unwrap_or_else(|| slots.of(spill))),
        };
    }
    (placements, slots.slots)
}

struct NewSlots<'a> {
    function: &'a Function,
    slots: Vec<FrameSlot>,
    /// By the number that slot colouring gave, and whether it holds vectors.
    shared: FxHashMap<(usize, bool), Slot>,
}

impl NewSlots<'_> {
    fn of(&mut self, spill: &Spill) -> Slot {
        let type_ = self.function.temporaries[temporary_of(spill.node)].type_;
        let mut new = || {
            self.slots.push(spill_slot(type_));
            self.function.slots.next_idx() + (self.slots.len() - 1)
        };
        // A value that seems dead is read again after `longjmp`, so nothing may take its slot.
        if self.function.may_be_resumed {
            return new();
        }
        *self.shared.entry((spill.slot, type_ == ValueType::Vector)).or_insert_with(new)
    }
}

/// An argument that came on the stack can stay there, with all that was coalesced with it, unless a
/// tail call needs its place or slots cannot be shared. Gives those slots by leader.
fn argument_homes(
    function: &Function,
    spills: &[Spill],
    history: &History,
) -> FxHashMap<Node, Slot> {
    let is_incoming = |slot: &FrameSlot| matches!(slot, FrameSlot::Incoming(_));
    let tail_calls =
        |block: &BasicBlock<_>| matches!(block.terminator, Terminator::TailCall { .. });
    if function.may_be_resumed
        || !function.slots.iter().any(is_incoming)
        || function.blocks.iter().any(tail_calls)
    {
        return FxHashMap::default();
    }
    let leaders: FxHashMap<_, _> =
        spills.iter().map(|spill| (temporary_of(spill.node), spill.leader)).collect();
    let is_free =
        |slot: &Slot| is_incoming(&function.slots[*slot]) && !history.homes.contains(slot);
    // The slot is in use before its argument is live, so the argument must come first in its group.
    let mut homes = FxHashMap::default();
    for Instruction { operation, .. } in &function.blocks[ENTRY].instructions {
        operation.for_each(|temporary, _| {
            if let Some(&leader) = leaders.get(&temporary) {
                homes.entry(leader).or_insert(operation.slot().filter(is_free));
            }
        });
    }
    homes.into_iter().filter_map(|(leader, home)| Some((leader, home?))).collect()
}

//! Decides what becomes of each pseudo-register that colouring has spilled.
//!
//! A slot belongs to the temporaries that one round gives it to, wherever one of them is live.
//! They do not interfere, so where two are live they hold the same value. A later round never
//! gives that slot to anything else, but a part split off one of them may go back to it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::census::Census;
use super::history::{History, Origin};
use super::rewrite::Fate;
use crate::back::ertl::{BasicBlock, FrameSlot, Function, Instruction, Temporary, Terminator};
use crate::back::regalloc::colouring::{Node, Spill};
use crate::back::regalloc::interference::temporary_of;
use crate::base::graph::ENTRY;
use crate::base::ir::Slot;

/// For each spilled temporary, the one that it was coalesced into.
pub type Leaders = FxHashMap<Temporary, Temporary>;

/// Also gives the number of new slots, which are numbered on from the function's own.
pub fn decide_fates(
    function: &Function,
    spills: &[Spill],
    census: &Census,
    history: &mut History,
) -> (IndexVec<Temporary, Fate>, usize) {
    let mut fates = index_vec![Fate::Stays; function.temporaries.len()];
    let mut new_slots = FxHashMap::default();
    let homes = argument_homes(function, spills, history);
    history.homes.extend(homes.values());
    let long_lived: FxHashSet<_> = spills
        .iter()
        .filter(|it| !census.is_local(temporary_of(it.node)))
        .map(|it| it.leader)
        .collect();
    for &Spill { node, leader, slot } in spills {
        let temporary = temporary_of(node);
        fates[temporary] = match (history.origin(temporary), census.constant(temporary)) {
            (Origin::Reload, _) => {
                unreachable!("no instruction needs more registers than there are")
            }
            (_, Some(definition)) => Fate::Rematerialized(definition),
            (Origin::Split(Some(home)), _) => Fate::Slot(home),
            _ if census.is_workspace(temporary) && long_lived.contains(&leader) => Fate::Stays,
            _ => {
                let next = function.slots.next_idx() + new_slots.len();
                let home = homes.get(&leader).copied();
                Fate::Slot(home.unwrap_or_else(|| *new_slots.entry(slot).or_insert(next)))
            }
        };
    }
    (fates, new_slots.len())
}

/// An argument that came on the stack can stay there, with all that was coalesced with it, unless a
/// tail call needs its place. Gives those slots by leader.
fn argument_homes(
    function: &Function,
    spills: &[Spill],
    history: &History,
) -> FxHashMap<Node, Slot> {
    let is_incoming = |slot: &FrameSlot| matches!(slot, FrameSlot::Incoming(_));
    let tail_calls =
        |block: &BasicBlock<_>| matches!(block.terminator, Terminator::TailCall { .. });
    if !function.slots.iter().any(is_incoming) || function.blocks.iter().any(tail_calls) {
        return FxHashMap::default();
    }
    let leaders: FxHashMap<_, _> =
        spills.iter().map(|it| (temporary_of(it.node), it.leader)).collect();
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

//! Decides what becomes of each pseudo-register that colouring has spilled.
//!
//! A slot belongs to the temporaries that one round gives it to, wherever one of them is live.
//! They do not interfere, so where two are live they hold the same value. A later round never
//! gives that slot to anything else, but a part split off one of them may go back to it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::census::Census;
use super::colouring::{Node, Spill};
use super::history::{History, Origin};
use super::interference::temporary_of;
use super::rewrite::Fate;
use crate::ertl::{FrameSlot, Function, Operation, Place, Source, Temporary, Terminator};
use crate::graph::ENTRY;
use crate::x86::{Base, Slot};

/// The slots that the fates need are numbered on from the function's own; gives their count too.
pub fn decide_fates(
    function: &Function,
    spills: &[Spill],
    census: &Census,
    history: &History,
) -> (IndexVec<Temporary, Fate>, usize) {
    let mut fates = index_vec![Fate::Stays; function.temporaries.len()];
    let mut new_slots = FxHashMap::default();
    let homes = argument_homes(function, spills);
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

/// The slots of stack arguments that can serve all that was coalesced with them, by leader.
fn argument_homes(function: &Function, spills: &[Spill]) -> FxHashMap<Node, Slot> {
    let arrivals = stack_arguments(function);
    if arrivals.is_empty() {
        return FxHashMap::default();
    }
    let leaders: FxHashMap<_, _> =
        spills.iter().map(|it| (temporary_of(it.node), it.leader)).collect();
    // The slot is in use before its argument is live, so the argument must come first in its group.
    let mut homes = FxHashMap::default();
    for instruction in &function.blocks[ENTRY].instructions {
        instruction.operation.for_each(|temporary, _| {
            if let Some(&leader) = leaders.get(&temporary) {
                homes.entry(leader).or_insert(arrival(function, instruction.operation));
            }
        });
    }
    let home = |(leader, first): (Node, Option<(Temporary, Slot)>)| {
        Some((leader, *arrivals.get(&first?.0)?))
    };
    homes.into_iter().filter_map(home).collect()
}

/// An argument that came on the stack can stay there, unless a tail call needs its place.
fn stack_arguments(function: &Function) -> FxHashMap<Temporary, Slot> {
    if function.blocks.iter().any(|block| matches!(block.terminator, Terminator::TailCall { .. })) {
        return FxHashMap::default();
    }
    let entry = function.blocks[ENTRY].instructions.iter();
    let mut arrivals: FxHashMap<_, _> =
        entry.filter_map(|it| arrival(function, it.operation)).collect();
    if !arrivals.is_empty() {
        // A slot that is mentioned again is the home of an argument that an earlier round spilled,
        // and what is loaded from it is only a copy.
        let mentions = slot_mentions(function);
        arrivals.retain(|_, slot| mentions[*slot] == 1);
    }
    arrivals
}

/// If `operation` loads a stack argument: where to, and where from.
fn arrival(function: &Function, operation: Operation<Temporary>) -> Option<(Temporary, Slot)> {
    let Operation::Move {
        from: Source::Place(Place::Memory(address)),
        to: Place::Register(to),
        ..
    } = operation
    else {
        return None;
    };
    let Base::Slot(slot) = address.base else { return None };
    matches!(function.slots[slot], FrameSlot::Incoming(_)).then_some((to, slot))
}

fn slot_mentions(function: &Function) -> IndexVec<Slot, u32> {
    let mut mentions = index_vec![0; function.slots.len()];
    for instruction in function.blocks.iter().flat_map(|block| &block.instructions) {
        if let Some(Base::Slot(slot)) = instruction.operation.address().map(|it| it.base) {
            mentions[slot] += 1;
        }
    }
    mentions
}

//! Live range splitting around calls, or caller-save (Chow and Hennessy, TOPLAS 1990): a spilled
//! value that is used more often than it crosses a call gets a caller-saved register.
//!
//! ```text
//! use(x); f(); use(x)    becomes    use(x); slot = x; f(); x = slot; use(x)
//! ```

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::costs::SpillCosts;
use super::history::{History, Origin};
use super::placement::Leaders;
use super::rewrite::{Placement, load, store};
use crate::back::ertl::{Function, Instruction, Temporary};
use crate::back::regalloc::colouring::Spill;
use crate::back::regalloc::interference::temporary_of;
use crate::back::regalloc::liveness::{Live, Liveness};
use crate::base::graph::Block;

/// Saving and restoring must cost less than this share of what the spill would.
const WORTHWHILE: f32 = 0.5;

/// A temporary that is live across the call with this index.
pub struct Crossing {
    block: Block,
    index: usize,
    temporary: Temporary,
}

#[derive(Default)]
struct Costs {
    saving: f32,
    spilling: f32,
}

/// The crossings of the temporaries that cost less to save than to spill: block by block, and in
/// each from the last call up.
pub fn worth_saving(
    function: &Function,
    liveness: &Liveness,
    spill_costs: &SpillCosts,
    spills: &[Spill],
    leaders: &Leaders,
) -> Vec<Crossing> {
    let mut crossings = find_crossings(function, liveness, leaders);
    let mut costs = FxHashMap::<Temporary, Costs>::default();
    for Crossing { block, temporary, .. } in &crossings {
        costs.entry(leaders[temporary]).or_default().saving +=
            2.0 * function.blocks[*block].frequency;
    }
    for spill in spills {
        costs.entry(temporary_of(spill.leader)).or_default().spilling +=
            spill_costs.accesses(temporary_of(spill.node));
    }
    crossings.retain(|crossing| {
        let Costs { saving, spilling } = costs[&leaders[&crossing.temporary]];
        saving < WORTHWHILE * spilling
    });
    crossings
}

fn find_crossings(function: &Function, liveness: &Liveness, leaders: &Leaders) -> Vec<Crossing> {
    let (mut crossings, mut live) = (Vec::new(), Live::new(function, liveness));
    for (block, body) in function.blocks.iter_enumerated().filter(|(_, body)| body.calls()) {
        live.start(block);
        for (index, Instruction { operation, .. }) in body.instructions.iter().enumerate().rev() {
            if operation.is_call() {
                let spilled =
                    live.pseudos.members().iter().filter(|pseudo| leaders.contains_key(pseudo));
                crossings.extend(spilled.map(|&temporary| Crossing { block, index, temporary }));
            }
            live.step(operation);
        }
    }
    crossings
}

/// Puts the saved temporaries back in registers, and takes them out of `leaders`.
pub fn save_around_calls(
    function: &mut Function,
    crossings: &[Crossing],
    leaders: &mut Leaders,
    placements: &mut IndexVec<Temporary, Placement>,
    history: &mut History,
) {
    for in_block in crossings.chunk_by(|first, second| first.block == second.block) {
        save_in_block(function, in_block, placements);
    }
    let saved = crossings.iter().filter(|crossing| placements[crossing.temporary].slot().is_some());
    let spared: FxHashSet<_> = saved.map(|crossing| leaders[&crossing.temporary]).collect();
    for (temporary, _) in leaders.extract_if(|_, leader| spared.contains(leader)) {
        if let Placement::Slot(slot) = placements[temporary] {
            history.set(temporary, Origin::Split(Some(slot)));
            placements[temporary] = Placement::Register;
        }
    }
}

fn save_in_block(
    function: &mut Function,
    crossings: &[Crossing],
    placements: &IndexVec<Temporary, Placement>,
) {
    let Function { blocks, temporaries, .. } = function;
    let output = &mut blocks[crossings[0].block].instructions;
    let mut calls =
        crossings.chunk_by(|first, second| first.index == second.index).rev().peekable();
    for (index, instruction) in std::mem::take(output).into_iter().enumerate() {
        let at_call = calls.next_if(|at_call| at_call[0].index == index).unwrap_or_default();
        let saved = at_call.iter().filter_map(|&Crossing { temporary, .. }| {
            Some((temporaries[temporary].type_, temporary, placements[temporary].slot()?))
        });
        let new = |operation| Instruction::new(operation, instruction.position);
        output.extend(saved.clone().map(|(type_, saved, slot)| new(store(type_, saved, slot))));
        output.push(instruction);
        output.extend(saved.map(|(type_, saved, slot)| new(load(type_, slot, saved))));
    }
}

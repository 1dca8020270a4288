//! One round's spills: first decided, and then written into the function.

use index_vec::IndexVec;

use super::around_calls::{Crossing, save_around_calls, worth_saving};
use super::around_loops::LoopSplitter;
use super::costs::SpillCosts;
use super::history::{History, Origin};
use super::placement::{Leaders, place_spills};
use super::rewrite::{Placement, rewrite};
use super::within_blocks::split_within_blocks;
use crate::back::ertl::{FrameSlot, Function, Temporary};
use crate::back::regalloc::colouring::Spill;
use crate::back::regalloc::interference::temporary_of;
use crate::back::regalloc::liveness::Liveness;
use crate::back::x86::RegisterSet;
use crate::base::graph::Shape;

pub struct Plan {
    placements: IndexVec<Temporary, Placement>,
    new_slots: Vec<FrameSlot>,
}

/// What splitting needs to know before the function changes.
pub struct Candidates {
    /// Of the spilled temporaries that are not the result of an earlier split.
    leaders: Leaders,
    crossings: Vec<Crossing>,
}

impl Candidates {
    pub fn new(
        function: &Function,
        liveness: &Liveness,
        spills: &[Spill],
        costs: &SpillCosts,
        history: &History,
    ) -> Candidates {
        let leaders =
            spills.iter().map(|spill| (temporary_of(spill.node), temporary_of(spill.leader)));
        let leaders =
            leaders.filter(|&(spilled, _)| history.origin(spilled) == Origin::Program).collect();
        let crossings = worth_saving(function, liveness, costs, spills, &leaders);
        Candidates { leaders, crossings }
    }
}

impl Plan {
    pub fn new(
        function: &Function,
        liveness: &Liveness,
        spills: &[Spill],
        costs: &SpillCosts,
        history: &mut History,
    ) -> Plan {
        let (placements, new_slots) = place_spills(function, liveness, spills, costs, history);
        Plan { placements, new_slots }
    }

    /// Splits off the parts of the live ranges that deserve a register.
    pub fn split_ranges(
        &mut self,
        function: &mut Function,
        Candidates { mut leaders, crossings }: Candidates,
        shape: &Shape,
        liveness: &Liveness,
        palette: RegisterSet,
        history: &mut History,
    ) {
        let placements = &mut self.placements;
        save_around_calls(function, &crossings, &mut leaders, placements, history);
        LoopSplitter { shape, liveness, palette, leaders: &leaders }
            .split(function, placements, history);
        split_within_blocks(function, placements, history);
    }

    pub fn carry_out(self, function: &mut Function, history: &mut History) {
        function.slots.extend(self.new_slots);
        rewrite(function, &self.placements, history);
    }
}

//! One round's spills: first decided, and then written into the function.

use index_vec::IndexVec;

use super::around_calls::{Crossing, save_around_calls, worth_saving};
use super::around_loops::LoopSplitter;
use super::bursts::split_bursts;
use super::census::Census;
use super::fates::{Leaders, decide_fates};
use super::history::{History, Origin};
use super::rewrite::{Fate, rewrite};
use crate::back::ertl::{FrameSlot, Function, Temporary};
use crate::back::regalloc::colouring::Spill;
use crate::back::regalloc::interference::temporary_of;
use crate::back::regalloc::liveness::Liveness;
use crate::back::x86::RegisterSet;
use crate::base::graph::Shape;

pub struct Plan {
    fates: IndexVec<Temporary, Fate>,
    new_slots: usize,
}

/// What splitting needs to know before the function changes.
pub struct Candidates {
    /// Of the spilled temporaries that have not had their second chance.
    leaders: Leaders,
    crossings: Vec<Crossing>,
}

impl Candidates {
    pub fn new(
        function: &Function,
        liveness: &Liveness,
        spills: &[Spill],
        census: &Census,
        history: &History,
    ) -> Candidates {
        let leaders = spills.iter().map(|it| (temporary_of(it.node), temporary_of(it.leader)));
        let leaders = leaders.filter(|&(it, _)| history.origin(it) == Origin::Program).collect();
        let crossings = worth_saving(function, liveness, census, spills, &leaders);
        Candidates { leaders, crossings }
    }
}

impl Plan {
    pub fn new(
        function: &Function,
        spills: &[Spill],
        census: &Census,
        history: &mut History,
    ) -> Plan {
        let (fates, new_slots) = decide_fates(function, spills, census, history);
        Plan { fates, new_slots }
    }

    /// Gives a second chance to the parts of the live ranges that deserve a register.
    pub fn split_ranges(
        &mut self,
        function: &mut Function,
        Candidates { mut leaders, crossings }: Candidates,
        shape: &Shape,
        liveness: &Liveness,
        palette: RegisterSet,
        history: &mut History,
    ) {
        let fates = &mut self.fates;
        save_around_calls(function, &crossings, &mut leaders, fates, history);
        LoopSplitter { shape, liveness, palette, leaders: &leaders }
            .split(function, fates, history);
        split_bursts(function, fates, history);
    }

    pub fn carry_out(self, function: &mut Function, history: &mut History) {
        function.slots.extend(std::iter::repeat_n(FrameSlot::Spill, self.new_slots));
        rewrite(function, &self.fates, history);
    }
}

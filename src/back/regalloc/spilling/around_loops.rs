//! Live range splitting around loops (Callahan and Koblenz, PLDI 1991): a spilled value gets a new
//! name in each inner loop that has a register left for it.
//!
//! ```text
//! loop { x += y; }    becomes    x' = x; loop { x' += y; } x = x';
//! ```

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::history::{History, Origin};
use super::placement::Leaders;
use super::rewrite::Placement;
use crate::back::ertl::{Function, Instruction, Operation, Temporary, Terminator, split_edge};
use crate::back::regalloc::liveness::{Live, Liveness};
use crate::back::x86::{RegisterSet, abi};
use crate::base::graph::{Block, Loop, Shape};

pub struct LoopSplitter<'a> {
    pub shape: &'a Shape,
    pub liveness: &'a Liveness,
    pub palette: RegisterSet,
    /// Only these temporaries are split.
    pub leaders: &'a Leaders,
}

/// How a loop uses a spilled temporary.
#[derive(Clone, Copy, Default)]
struct LoopUse {
    accesses: f32,
    is_written: bool,
}

/// The block that has been put on each edge so far.
type Middles = FxHashMap<(Block, Block), Block>;

impl LoopSplitter<'_> {
    pub fn split(
        &self,
        function: &mut Function,
        placements: &mut IndexVec<Temporary, Placement>,
        history: &mut History,
    ) {
        let (loops, mut live) = (&self.shape.loops, Live::new(function, self.liveness));
        let inner_loops = loops.all().filter(|&this| !loops.has_children(this));
        let plans: Vec<_> = inner_loops
            .map(|this| (this, self.choose(function, &mut live, this, placements)))
            .collect();
        let mut middles = Middles::default();
        for (this, chosen) in plans.into_iter().filter(|(_, chosen)| !chosen.is_empty()) {
            let mut names = FxHashMap::default();
            for &(outer, _) in &chosen {
                let inner = function.twin(outer);
                names.insert(outer, inner);
                history.set(inner, Origin::Split(placements[outer].slot()));
                placements.push(Placement::Register);
            }
            for &block in loops.blocks(this) {
                function.blocks[block] = function.blocks[block]
                    .map(|outer, _| names.get(&outer).copied().unwrap_or(outer));
            }
            self.connect(function, &mut middles, this, &chosen, &names);
        }
    }

    /// Copies each value to its new name on the way in, and back on the way out if it has changed.
    fn connect(
        &self,
        function: &mut Function,
        middles: &mut Middles,
        this: Loop,
        chosen: &[(Temporary, LoopUse)],
        names: &FxHashMap<Temporary, Temporary>,
    ) {
        let header = self.shape.loops.header(this);
        let entries = self.shape.entries(this).map(|from| (from, header));
        let mut edges: Vec<_> = entries.chain(self.shape.exits(this)).collect();
        edges.sort_unstable();
        edges.dedup();
        for edge @ (_, to) in edges {
            let live = self.liveness.at_start(to);
            for &(outer, usage) in chosen.iter().filter(|(outer, _)| live.contains(outer)) {
                let (width, inner) = (function.width(outer), names[&outer]);
                if to == header {
                    copy_on_edge(
                        function,
                        middles,
                        edge,
                        Operation::copy(width, outer, inner),
                        false,
                    );
                } else if usage.is_written {
                    copy_on_edge(
                        function,
                        middles,
                        edge,
                        Operation::copy(width, inner, outer),
                        true,
                    );
                }
            }
        }
    }

    /// The spilled temporaries that gain most from a register in the loop, as many as fit.
    fn choose(
        &self,
        function: &Function,
        live: &mut Live,
        this: Loop,
        placements: &IndexVec<Temporary, Placement>,
    ) -> Vec<(Temporary, LoopUse)> {
        let mut uses = self.uses(function, this, placements);
        if uses.is_empty() {
            return uses;
        }
        uses.sort_unstable_by_key(|&(temporary, _)| (self.leaders[&temporary], temporary));
        let entering: f32 =
            self.shape.entries(this).map(|block| function.blocks[block].frequency).sum();
        let gain = |group: &[(Temporary, LoopUse)]| {
            group.iter().map(|(_, usage)| usage.accesses).sum::<f32>() - 2.0 * entering
        };
        let mut groups: Vec<_> = uses
            .chunk_by(|first, second| self.leaders[&first.0] == self.leaders[&second.0])
            .filter(|group| gain(group) > 0.0)
            .collect();
        groups.sort_by(|first, second| gain(second).total_cmp(&gain(first)));
        groups
            .into_iter()
            .take(self.room(function, live, this, placements))
            .flatten()
            .copied()
            .collect()
    }

    fn uses(
        &self,
        function: &Function,
        this: Loop,
        placements: &IndexVec<Temporary, Placement>,
    ) -> Vec<(Temporary, LoopUse)> {
        let mut uses = FxHashMap::<Temporary, LoopUse>::default();
        for body in self.shape.loops.blocks(this).iter().map(|&block| &function.blocks[block]) {
            body.for_each(|temporary, role| {
                if !matches!(placements[temporary], Placement::Register)
                    && self.leaders.contains_key(&temporary)
                {
                    let usage = uses.entry(temporary).or_default();
                    usage.accesses += body.frequency;
                    usage.is_written |= role.writes();
                }
            });
        }
        // A constant that is defined in the loop is rematerialized there.
        let is_made_here = |&(temporary, usage): &(Temporary, LoopUse)| {
            usage.is_written && matches!(placements[temporary], Placement::Rematerialized(_))
        };
        uses.into_iter().filter(|entry| !is_made_here(entry)).collect()
    }

    /// How many registers stay free throughout the loop, with one set aside for reloads.
    fn room(
        &self,
        function: &Function,
        live: &mut Live,
        this: Loop,
        placements: &IndexVec<Temporary, Placement>,
    ) -> usize {
        let mut room = usize::MAX;
        for &block in self.shape.loops.blocks(this) {
            live.start(block);
            for instruction in function.blocks[block].instructions.iter().rev() {
                let taken = live
                    .pseudos
                    .members()
                    .iter()
                    .filter(|&&pseudo| matches!(placements[pseudo], Placement::Register))
                    .count();
                let usable = self.palette
                    - (live.machine & abi::CALLER_SAVED)
                    - instruction.operation.fixed_writes();
                let reserve = usize::from(!instruction.operation.is_call());
                room = room.min((usable.len() as usize).saturating_sub(taken + reserve));
                live.step(&instruction.operation);
            }
        }
        room
    }
}

/// One loop's exit may be the next one's entry, and what leaves the first must be stored first.
fn copy_on_edge(
    function: &mut Function,
    middles: &mut Middles,
    edge @ (from, to): (Block, Block),
    copy: Operation<Temporary>,
    is_exit: bool,
) {
    let block = match function.blocks[from].terminator {
        Terminator::Jump(_) => from,
        _ => *middles.entry(edge).or_insert_with(|| split_edge(&mut function.blocks, from, to)),
    };
    let body = &mut function.blocks[block];
    let place = if is_exit { 0 } else { body.instructions.len() };
    body.instructions.insert(place, Instruction::new(copy, body.position));
}

//! Splits the live ranges that colouring has spilled, where a part of them deserves a register:
//! all but the calls of a range whose calls are rare, or an inner loop that has room to spare.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::census::Census;
use super::colouring::Spill;
use super::history::{History, Origin};
use super::interference::temporary_of;
use super::liveness::{Live, Liveness};
use super::rewrite::{Fate, load, store};
use crate::ertl::{Function, Instruction, Operation, Temporary, Terminator, split_edge};
use crate::graph::{Block, Loop, Shape};
use crate::x86::{RegisterSet, abi};

/// Saving and restoring must cost less than this share of what the spill would.
const WORTHWHILE: f32 = 0.5;

pub struct Splitter<'a> {
    pub shape: &'a Shape,
    pub liveness: &'a Liveness,
    pub palette: RegisterSet,
    /// For each spilled temporary that has not had its second chance, the one it was coalesced into.
    leaders: FxHashMap<Temporary, Temporary>,
}

/// A spilled temporary's part in a loop.
#[derive(Clone, Copy, Default)]
struct Share {
    accesses: f32,
    is_written: bool,
}

impl<'a> Splitter<'a> {
    pub fn new(
        shape: &'a Shape,
        liveness: &'a Liveness,
        palette: RegisterSet,
        spills: &[Spill],
        history: &History,
    ) -> Splitter<'a> {
        let leaders =
            spills.iter().map(|spill| (temporary_of(spill.node), temporary_of(spill.leader)));
        Splitter {
            shape,
            liveness,
            palette,
            leaders: leaders.filter(|&(it, _)| history.origin(it) == Origin::Program).collect(),
        }
    }

    /// Visits each call with its index and what is live after it, from the last up.
    fn for_each_call(
        &self,
        function: &Function,
        live: &mut Live,
        block: Block,
        mut visit: impl FnMut(usize, &Live),
    ) {
        let body = &function.blocks[block];
        let Some(first) =
            body.instructions.iter().position(|it| matches!(it.operation, Operation::Call { .. }))
        else {
            return;
        };
        live.start(self.liveness, block, body);
        for (index, instruction) in body.instructions.iter().enumerate().skip(first).rev() {
            if matches!(instruction.operation, Operation::Call { .. }) {
                visit(index, live);
            }
            live.step(&instruction.operation);
        }
    }

    /// The spilled temporaries that had better be saved around each call that they live across.
    pub fn worth_saving(
        &self,
        function: &Function,
        census: &Census,
        spills: &[Spill],
    ) -> Vec<(Block, usize, Temporary)> {
        let (mut crossings, mut live) = (Vec::new(), Live::new(function));
        let mut costs = FxHashMap::<Temporary, (f32, f32)>::default();
        for (block, body) in function.blocks.iter_enumerated() {
            self.for_each_call(function, &mut live, block, |index, live| {
                for (&temporary, &leader) in
                    live.pseudos.members().iter().filter_map(|it| self.leaders.get_key_value(it))
                {
                    costs.entry(leader).or_default().0 += 2.0 * body.frequency;
                    crossings.push((block, index, temporary));
                }
            });
        }
        for spill in spills {
            costs.entry(temporary_of(spill.leader)).or_default().1 +=
                census.accesses(temporary_of(spill.node));
        }
        crossings.retain(|(_, _, temporary)| {
            let (saving, spilling) = costs[&self.leaders[temporary]];
            saving < WORTHWHILE * spilling
        });
        crossings
    }

    /// Takes the result of [`Splitter::worth_saving`], and spares those temporaries their fates.
    pub fn save_around_calls(
        &mut self,
        function: &mut Function,
        crossings: &[(Block, usize, Temporary)],
        fates: &mut IndexVec<Temporary, Fate>,
        history: &mut History,
    ) {
        let mut spared = Vec::new();
        for in_block in crossings.chunk_by(|first, second| first.0 == second.0) {
            let (block, mut at_calls) = (
                in_block[0].0,
                in_block.chunk_by(|first, second| first.1 == second.1).rev().peekable(),
            );
            for (index, instruction) in
                std::mem::take(&mut function.blocks[block].instructions).into_iter().enumerate()
            {
                let saved = at_calls.next_if(|at_call| at_call[0].1 == index).unwrap_or_default();
                let saved = saved.iter().filter_map(|&(_, _, it)| {
                    Some((function.temporaries[it].width, it, fates[it].slot()?))
                });
                let (output, new) = (&mut function.blocks[block].instructions, |it| {
                    Instruction::new(it, instruction.position)
                });
                output.extend(saved.clone().map(|(width, it, slot)| new(store(width, it, slot))));
                output.push(instruction);
                output.extend(saved.clone().map(|(width, it, slot)| new(load(width, slot, it))));
                spared.extend(saved.map(|(_, it, _)| self.leaders[&it]));
            }
        }
        spared.sort_unstable();
        for (temporary, _) in
            self.leaders.extract_if(|_, leader| spared.binary_search(leader).is_ok())
        {
            if let Fate::Slot(slot) = fates[temporary] {
                history.set(temporary, Origin::Split(Some(slot)));
                fates[temporary] = Fate::Stays;
            }
        }
    }

    /// Gives spilled temporaries new names in the inner loops that have registers left for them.
    pub fn split_around_loops(
        &self,
        function: &mut Function,
        fates: &mut IndexVec<Temporary, Fate>,
        history: &mut History,
    ) {
        let mut live = Live::new(function);
        let inner_loops =
            self.shape.loops.all().filter(|&this| !self.shape.loops.has_children(this));
        let plans: Vec<_> =
            inner_loops.map(|this| (this, self.choose(function, &mut live, this, fates))).collect();
        let mut middles = FxHashMap::default();
        for (this, chosen) in plans.into_iter().filter(|(_, chosen)| !chosen.is_empty()) {
            let mut names = FxHashMap::default();
            for &(outer, _) in &chosen {
                let inner = function.twin(outer);
                names.insert(outer, inner);
                history.set(inner, Origin::Split(fates[outer].slot()));
                fates.push(Fate::Stays);
            }
            for &block in self.shape.loops.blocks(this) {
                function.blocks[block] =
                    function.blocks[block].map(|it, _| names.get(&it).copied().unwrap_or(it));
            }
            let header = self.shape.loops.header(this);
            let mut edges: Vec<_> = self
                .shape
                .entries(this)
                .map(|from| (from, header))
                .chain(self.shape.exits(this))
                .collect();
            edges.sort_unstable();
            edges.dedup();
            for (from, to) in edges {
                let is_live = self.liveness.at_start(to);
                for &(outer, _) in chosen.iter().filter(|(it, share)| {
                    is_live.contains(it) && (to == header || share.is_written)
                }) {
                    let (source, target) =
                        if to == header { (outer, names[&outer]) } else { (names[&outer], outer) };
                    copy_on_edge(function, &mut middles, (from, to), source, target, to != header);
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
        fates: &IndexVec<Temporary, Fate>,
    ) -> Vec<(Temporary, Share)> {
        let mut shares = FxHashMap::<Temporary, Share>::default();
        for body in self.shape.loops.blocks(this).iter().map(|&block| &function.blocks[block]) {
            body.for_each(|temporary, role| {
                if !matches!(fates[temporary], Fate::Stays) && self.leaders.contains_key(&temporary)
                {
                    let share = shares.entry(temporary).or_default();
                    share.accesses += body.frequency;
                    share.is_written |= role.writes();
                }
            });
        }
        // A constant that is defined in the loop is rematerialized there.
        shares.retain(|&it, share| {
            !(share.is_written && matches!(fates[it], Fate::Rematerialized(_)))
        });
        if shares.is_empty() {
            return Vec::new();
        }
        let mut shares: Vec<_> = shares.into_iter().collect();
        shares.sort_unstable_by_key(|&(temporary, _)| (self.leaders[&temporary], temporary));
        let entering: f32 =
            self.shape.entries(this).map(|block| function.blocks[block].frequency).sum();
        let gain = |group: &[(Temporary, Share)]| {
            group.iter().map(|(_, share)| share.accesses).sum::<f32>() - 2.0 * entering
        };
        let mut groups: Vec<_> = shares
            .chunk_by(|first, second| self.leaders[&first.0] == self.leaders[&second.0])
            .filter(|it| gain(it) > 0.0)
            .collect();
        groups.sort_by(|first, second| gain(second).total_cmp(&gain(first)));
        groups.into_iter().take(self.room(function, live, this, fates)).flatten().copied().collect()
    }

    /// How many registers stay free throughout the loop, with one set aside for reloads.
    fn room(
        &self,
        function: &Function,
        live: &mut Live,
        this: Loop,
        fates: &IndexVec<Temporary, Fate>,
    ) -> usize {
        let mut room = usize::MAX;
        for &block in self.shape.loops.blocks(this) {
            live.start(self.liveness, block, &function.blocks[block]);
            for instruction in function.blocks[block].instructions.iter().rev() {
                let taken = live
                    .pseudos
                    .members()
                    .iter()
                    .filter(|&&it| matches!(fates[it], Fate::Stays))
                    .count();
                let usable = self.palette
                    - (live.machine & abi::CALLER_SAVED)
                    - instruction.operation.fixed_writes();
                let reserve = usize::from(!matches!(instruction.operation, Operation::Call { .. }));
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
    middles: &mut FxHashMap<(Block, Block), Block>,
    edge: (Block, Block),
    from: Temporary,
    to: Temporary,
    is_exit: bool,
) {
    let is_jump = matches!(function.blocks[edge.0].terminator, Terminator::Jump(_));
    let block = if is_jump {
        edge.0
    } else {
        *middles.entry(edge).or_insert_with(|| split_edge(&mut function.blocks, edge.0, edge.1))
    };
    let copy = Instruction::new(
        Operation::copy(function.width(from), from, to),
        function.blocks[block].position,
    );
    let instructions = &mut function.blocks[block].instructions;
    instructions.insert(if is_exit { 0 } else { instructions.len() }, copy);
}

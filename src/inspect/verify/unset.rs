//! Finds a register that some path reads before it writes it: one that is live at the entry.

use index_vec::{Idx, IndexVec, index_vec};

use super::flaw::{Flaw, Site, Verdict};
use super::shared_sets::{EMPTY, Set, SharedSets};
use crate::base::graph::dataflow::{Analysis, Direction, solve};
use crate::base::graph::{Block, ENTRY, Flow};

/// What each block does to registers of type `R`.
pub struct Accesses<R: Idx> {
    /// The reads that no write in the same block precedes, each with its line.
    exposed_reads: IndexVec<Block, Vec<(R, usize)>>,
    writes: IndexVec<Block, Vec<R>>,
    latest_writer: IndexVec<R, Option<Block>>,
}

impl<R: Idx> Accesses<R> {
    /// The accesses of a block are then to be noted together, and in order.
    pub fn new(blocks: usize, registers: usize) -> Accesses<R> {
        Accesses {
            exposed_reads: index_vec![Vec::new(); blocks],
            writes: index_vec![Vec::new(); blocks],
            latest_writer: index_vec![None; registers],
        }
    }

    pub fn read(&mut self, register: R, site: Site) {
        if self.latest_writer[register] != Some(site.block) {
            self.exposed_reads[site.block].push((register, site.line));
        }
    }

    pub fn write(&mut self, register: R, block: Block) {
        if self.latest_writer[register].replace(block) != Some(block) {
            self.writes[block].push(register);
        }
    }

    pub fn check(&self, flow: &Flow, name: impl Fn(R) -> String) -> Verdict {
        let mut liveness = Liveness { accesses: self, sets: SharedSets::new() };
        let nothing = index_vec![EMPTY; flow.block_count()];
        let live_out = solve(&mut liveness, flow, &flow.reverse_postorder, nothing);
        let live_in = liveness.transfer(ENTRY, &live_out[ENTRY]);
        let Some(unset) = liveness.sets.first(live_in) else { return Ok(()) };
        let register = R::from_usize(unset as usize);
        let flaw = Flaw::new(format!("`{}` is not set on every path to this use", name(register)));
        Err(flaw.at(self.first_read(register, flow)))
    }

    fn first_read(&self, register: R, flow: &Flow) -> Site {
        let mut is_seen: IndexVec<Block, bool> = index_vec![false; flow.block_count()];
        let mut pending = vec![ENTRY];
        while let Some(block) = pending.pop() {
            if let Some(&(_, line)) =
                self.exposed_reads[block].iter().find(|read| read.0 == register)
            {
                return Site { block, line };
            }
            let is_new = !std::mem::replace(&mut is_seen[block], true);
            if is_new && !self.writes[block].contains(&register) {
                pending.extend(&flow.successors[block]);
            }
        }
        unreachable!("a live register has a path to a read")
    }
}

struct Liveness<'a, R: Idx> {
    accesses: &'a Accesses<R>,
    sets: SharedSets,
}

impl<R: Idx> Analysis for Liveness<'_, R> {
    type Fact = Set;
    const DIRECTION: Direction = Direction::Backward;

    fn transfer(&mut self, block: Block, live_out: &Set) -> Set {
        self.sets.freeze();
        let mut live = *live_out;
        for register in &self.accesses.writes[block] {
            live = self.sets.remove(live, register.index() as u64);
        }
        for (register, _) in &self.accesses.exposed_reads[block] {
            live = self.sets.insert(live, register.index() as u64);
        }
        live
    }

    fn merge(&mut self, known: &mut Set, arriving: &Set) -> bool {
        self.sets.merge(known, *arriving)
    }
}

//! Searches the paths between two instructions for one that may change some memory.

use index_vec::IndexSlice;

use super::alias::AliasAnalysis;
use super::effects::Footprint;
use super::escape::Location;
use crate::base::graph::{Block, Flow};
use crate::base::ir::AliasClass;
use crate::base::support::SparseSet;
use crate::middle::rtl::{BasicBlock, Instruction, InstructionKind, Operand};

/// A search gives up after this many instructions and edges, and reports a clobber.
const BUDGET: usize = 400;

/// The place just before an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    pub block: Block,
    pub index: usize,
}

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// A location that holds this value.
    Contents(&'a Location, Operand),
    /// All that a function reads.
    Reads(Footprint),
}

impl Subject<'_> {
    #[inline]
    pub fn is_changed_by(self, aliases: &AliasAnalysis, instruction: &Instruction) -> bool {
        match self {
            _ if matches!(
                instruction.kind,
                InstructionKind::Compute { .. } | InstructionKind::Load { .. }
            ) =>
            {
                false
            }
            Subject::Contents(location, value) => {
                aliases.may_write(instruction, location)
                    && !is_harmless(instruction, location, value)
            }
            Subject::Reads(read_set) => aliases.effects(instruction).writes.meets(read_set),
        }
    }
}

/// Two scalars of one type are either the same or apart, so storing the value that the location
/// holds cannot change it. Unlinking a node from a list with two links does just that.
fn is_harmless(instruction: &Instruction, location: &Location, value: Operand) -> bool {
    let InstructionKind::Store(store) = instruction.kind else { return false };
    let (class, size) = (store.access.class, store.access.size());
    store.value == value
        && (class, size) == (location.access.class, location.access.size())
        && class != AliasClass::Any
}

pub struct ClobberSearch<'a> {
    flow: &'a Flow,
    seen: SparseSet<Block>,
}

impl<'a> ClobberSearch<'a> {
    pub fn new(flow: &'a Flow) -> ClobberSearch<'a> {
        ClobberSearch { flow, seen: SparseSet::new(flow.block_count()) }
    }

    /// Whether the subject may change after `start` is last passed, on the way into the `end`
    /// block and through `passed`, which are the first instructions of that block.
    /// `start` must dominate that end.
    pub fn finds_clobber(
        &mut self,
        aliases: &AliasAnalysis,
        blocks: &IndexSlice<Block, [BasicBlock]>,
        subject: Subject,
        start: Point,
        (end, passed): (Block, &[Instruction]),
    ) -> bool {
        let mut spent = 0;
        let mut clobbers = |instructions: &[Instruction], edges: usize| {
            spent += instructions.len() + edges;
            spent > BUDGET
                || instructions
                    .iter()
                    .any(|instruction| subject.is_changed_by(aliases, instruction))
        };
        if start.block == end {
            return clobbers(&passed[start.index..], 0);
        }
        if clobbers(passed, self.flow.predecessors[end].len()) {
            return true;
        }
        self.seen.clear();
        self.seen.extend(self.flow.predecessors[end].iter().copied());
        let mut next = 0;
        while let Some(&block) = self.seen.members().get(next) {
            let (first, predecessors) = if block == start.block {
                (start.index, &[][..])
            } else {
                (0, &self.flow.predecessors[block])
            };
            if clobbers(&blocks[block].instructions[first..], predecessors.len()) {
                return true;
            }
            self.seen.extend(predecessors.iter().copied());
            next += 1;
        }
        false
    }
}

//! Spill costs (Chaitin, 1982): a temporary's uses and definitions, weighted by how often they run.

use index_vec::{IndexVec, index_vec};

use super::history::{History, Origin};
use crate::back::ertl::{BasicBlock, Function, Operation, Role, Source, Temporary};
use crate::back::regalloc::colouring::{SpillCost, SpillTier};
use crate::base::graph::Block;

/// The cost of computing a constant again, relative to that of a load.
const REMATERIALIZING: f32 = 0.4;

pub struct SpillCosts<'a> {
    function: &'a Function,
    rematerializes: bool,
    entries: IndexVec<Temporary, Usage>,
    has_calls: IndexVec<Block, bool>,
}

#[derive(Clone, Copy, Default)]
struct Usage {
    accesses: f32,
    reads: u32,
    writes: u32,
    /// The block and the instruction where it first occurs, and where it last does.
    extent: Option<[(Block, u32); 2]>,
}

impl<'a> SpillCosts<'a> {
    pub fn new(function: &'a Function, rematerializes: bool) -> SpillCosts<'a> {
        let mut entries = index_vec![Usage::default(); function.temporaries.len()];
        for (block, body) in function.blocks.iter_enumerated() {
            let mut count = |temporary: Temporary, role: Role, index: usize| {
                let usage: &mut Usage = &mut entries[temporary];
                usage.reads += u32::from(role.reads());
                usage.writes += u32::from(role.writes());
                usage.accesses +=
                    if role == Role::Modify { 2.0 * body.frequency } else { body.frequency };
                usage.extent.get_or_insert([(block, index as u32); 2])[1] = (block, index as u32);
            };
            for (index, instruction) in body.instructions.iter().enumerate() {
                instruction.operation.for_each(|temporary, role| count(temporary, role, index));
            }
            body.terminator
                .for_each(|temporary, role| count(temporary, role, body.instructions.len()));
        }
        let has_calls = function.blocks.iter().map(BasicBlock::calls).collect();
        SpillCosts { function, rematerializes, entries, has_calls }
    }

    /// `None` for a machine register, and for a pseudo-register that does not occur.
    pub fn of(&self, temporary: Temporary, history: &History) -> Option<SpillCost> {
        let Usage { accesses, extent, .. } = self.entries[temporary];
        let [first, last] = extent.filter(|_| temporary.is_pseudo())?;
        let tier = match history.origin(temporary) {
            Origin::Reload => SpillTier::Unspillable,
            Origin::Split(_) if self.is_local(temporary) => SpillTier::LastResort,
            _ if self.is_local(temporary) && last.1 - first.1 <= 1 => SpillTier::LastResort,
            _ => SpillTier::Ordinary,
        };
        let discount = if self.constant(temporary).is_some() { REMATERIALIZING } else { 1.0 };
        Some(SpillCost { tier, accesses: accesses * discount })
    }

    pub fn accesses(&self, temporary: Temporary) -> f32 {
        self.entries[temporary].accesses
    }

    /// Whether the temporary occurs in one block only.
    pub fn is_local(&self, temporary: Temporary) -> bool {
        self.entries[temporary].extent.is_some_and(|[first, last]| first.0 == last.0)
    }

    /// The temporary's only definition, if that can be repeated anywhere.
    pub fn constant(&self, temporary: Temporary) -> Option<Operation<Temporary>> {
        let Usage { writes, extent, .. } = self.entries[temporary];
        let [(block, index), _] = extent.filter(|_| writes == 1 && self.rematerializes)?;
        let operation = self.function.blocks[block].instructions.get(index as usize)?.operation;
        let mut is_alone = true;
        operation.for_each(|other, role| is_alone &= other == temporary && role == Role::Write);
        use Operation::{Constant, FloatConstant, Lea, LinkedAddress, Move, TableAddress};
        let is_constant = matches!(
            operation,
            Move { from: Source::Immediate(_), .. }
                | Constant { .. }
                | FloatConstant { .. }
                | Operation::Vector { from: None, .. }
                | Lea { .. }
                | LinkedAddress { .. }
                | TableAddress { .. }
        );
        (is_alone && is_constant).then_some(operation)
    }

    /// True if consecutive instructions update the temporary. Spilling it would cost a load and a
    /// store for each.
    pub fn is_updated_in_place(&self, temporary: Temporary) -> bool {
        // A copy in, one change and a copy back are a single instruction on the slot.
        self.entries[temporary].writes > 1 + u32::from(self.ends_in_copy(temporary))
    }

    pub fn ends_in_copy(&self, temporary: Temporary) -> bool {
        self.entries[temporary].extent.is_some_and(|[_, (block, index)]| {
            let last = self.function.blocks[block].instructions.get(index as usize);
            last.is_some_and(|last| last.operation.as_copy().is_some())
        })
    }

    /// Whether the blocks where it first and last occurs have no call.
    pub fn is_far_from_calls(&self, temporary: Temporary) -> bool {
        let mut ends = self.entries[temporary].extent.into_iter().flatten();
        ends.all(|(block, _)| !self.has_calls[block])
    }
}

//! How each temporary is used, and from that what spilling it would cost.

use index_vec::{IndexVec, index_vec};

use super::history::{History, Origin};
use crate::back::ertl::{Function, Operation, Role, Source, Temporary};
use crate::back::regalloc::colouring::{Price, Reluctance};
use crate::base::graph::Block;

/// What computing a constant again costs, where loading it would cost one.
const REMATERIALIZING: f32 = 0.4;

pub struct Census<'a> {
    function: &'a Function,
    rematerializes: bool,
    entries: IndexVec<Temporary, Usage>,
}

#[derive(Clone, Copy, Default)]
struct Usage {
    accesses: f32,
    reads: u32,
    writes: u32,
    /// The block and the instruction where it first occurs, and where it last does.
    extent: Option<[(Block, u32); 2]>,
}

impl<'a> Census<'a> {
    pub fn new(function: &'a Function, rematerializes: bool) -> Census<'a> {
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
        Census { function, rematerializes, entries }
    }

    /// `None` for a machine register, and for a pseudo-register that does not occur.
    pub fn price(&self, temporary: Temporary, history: &History) -> Option<Price> {
        let Usage { accesses, extent, .. } = self.entries[temporary];
        let [first, last] = extent.filter(|_| temporary.is_pseudo())?;
        let reluctance = match history.origin(temporary) {
            Origin::Reload => Reluctance::Impossible,
            Origin::Split(_) if self.is_local(temporary) => Reluctance::Futile,
            _ if self.is_local(temporary) && last.1 - first.1 <= 1 => Reluctance::Futile,
            _ => Reluctance::None,
        };
        let discount = if self.constant(temporary).is_some() { REMATERIALIZING } else { 1.0 };
        Some(Price { reluctance, accesses: accesses * discount })
    }

    pub fn accesses(&self, temporary: Temporary) -> f32 {
        self.entries[temporary].accesses
    }

    /// Whether the temporary is born in the only block where it occurs.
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
        use Operation::{Constant, Lea, LinkedAddress, Move, TableAddress};
        let is_constant = matches!(
            operation,
            Move { from: Source::Immediate(_), .. }
                | Constant { .. }
                | Lea { .. }
                | LinkedAddress { .. }
                | TableAddress { .. }
        );
        (is_alone && is_constant).then_some(operation)
    }

    /// Whether several instructions in a row work on the temporary, as they had better not do in memory.
    pub fn is_workspace(&self, temporary: Temporary) -> bool {
        self.is_local(temporary) && self.entries[temporary].writes > 2
    }
}

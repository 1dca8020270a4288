//! Switches on an index in place of what a constant table holds at that index. An interpreter's
//! `goto *labels[opcode]` then takes one jump table, and not two tables in a row.
//!
//!     switch (table[i]) { case 7: ... }    becomes    switch (i) { case 0: case 3: ... }
//!
//! Needs SSA form, and keeps it.

use index_vec::IndexVec;

use super::available::initial_bits;
use crate::base::graph::Block;
use crate::base::ir::BinaryOperator::{Add, Multiply};
use crate::base::ir::{Address, Base, Load, Operation, Size, Symbol, Width};
use crate::base::support::Lists;
use crate::middle::opt::analysis::{Definitions, Facts};
use crate::middle::rtl::{Function, InstructionKind, Operand, Pseudo, Terminator};

const MOST_ENTRIES: u32 = 1024;

/// Tells whether it changed anything.
pub fn switch_on_indices(function: &mut Function, facts: &Facts) -> bool {
    let is_dispatch = |block: &Block| {
        let body = &function.blocks[*block];
        let Terminator::Switch(switch) = &body.terminator else { return false };
        switch.width == Width::W64
            && switch.value.pseudo().is_some_and(|value| body.parameters.contains(&value))
    };
    let blocks: Vec<Block> = function.blocks.indices().skip(1).filter(is_dispatch).collect();
    if blocks.is_empty() {
        return false;
    }
    let (definitions, uses, incoming) =
        (Definitions::new(function), function.use_counts(), function.incoming_edges());
    let mut has_changed = false;
    for block in blocks {
        let Terminator::Switch(switch) = &function.blocks[block].terminator else { continue };
        let search =
            Search { function, definitions: &definitions, uses: &uses, incoming: &incoming };
        let mut lookups = Vec::new();
        if search.sources(switch.value, &mut lookups).is_none() {
            continue;
        }
        let is_one_table = lookups.iter().all(|lookup| lookup.table == lookups[0].table);
        let Some(entries) = entries(facts, lookups[0].table).filter(|_| is_one_table) else {
            continue;
        };
        for Lookup { edge, place, index, .. } in lookups {
            function.edge_mut(edge).arguments[place] = index;
        }
        if let Terminator::Switch(switch) = &mut function.blocks[block].terminator {
            switch.cases =
                (0..).zip(entries).map(|(index, entry)| (index, switch.choose(entry))).collect();
        }
        has_changed = true;
    }
    has_changed
}

/// An argument of an edge that is loaded from `table[index]`, in a table of words.
struct Lookup {
    edge: (Block, usize),
    place: usize,
    table: Symbol,
    index: Operand,
}

struct Search<'a> {
    function: &'a Function,
    definitions: &'a Definitions,
    uses: &'a IndexVec<Pseudo, u32>,
    incoming: &'a Lists<Block, (Block, usize)>,
}

impl Search<'_> {
    /// Follows a φ function that has one use back to its arguments, which must be lookups or such.
    fn sources(&self, value: Operand, lookups: &mut Vec<Lookup>) -> Option<()> {
        let parameter = value.pseudo().filter(|&value| self.uses[value] == 1)?;
        let (place, edges) = (
            self.definitions.parameter_index(parameter)?,
            &self.incoming[self.definitions.block(parameter)],
        );
        for &edge in edges {
            let argument = self.function.edge(edge).arguments[place];
            match self.lookup(argument) {
                Some((table, index)) => lookups.push(Lookup { edge, place, table, index }),
                None => self.sources(argument, lookups)?,
            }
        }
        (!edges.is_empty()).then_some(())
    }

    fn lookup(&self, value: Operand) -> Option<(Symbol, Operand)> {
        let Search { function, definitions, .. } = *self;
        let operation = |operand| definitions.operation(function, operand);
        let InstructionKind::Load {
            load: Load { address, access, .. }, guards_null: false, ..
        } = definitions.instruction(function, value)?.kind
        else {
            return None;
        };
        let Address { base: Base::Value(pointer), index: None, offset: 0 } = address else {
            return None;
        };
        let Operation::Binary(Add, start, scaled, _) = operation(pointer)? else { return None };
        let (
            Operation::Address(Address { base: Base::Symbol(table), offset: 0, .. }),
            Operation::Binary(Multiply, index, Operand::Immediate(8), _),
        ) = (operation(start)?, operation(scaled)?)
        else {
            return None;
        };
        (!access.volatile).then_some((table, index))
    }
}

fn entries(facts: &Facts, table: Symbol) -> Option<Vec<i64>> {
    let object = facts.symbols[table]
        .object()
        .filter(|object| facts.is_constant(table) && object.size / 8 <= MOST_ENTRIES)?;
    (0..object.size / 8).map(|index| initial_bits(object, 8 * index, Size::Quad)).collect()
}

//! Switches on an index in place of what a constant table holds at that index. An interpreter's
//! `goto *labels[opcode]` then takes one jump table, and not two tables in a row.
//!
//!     switch (table[i]) { case 7: ... }    becomes    switch (i) { case 0: case 3: ... }
//!
//! Needs SSA form, and keeps it.

use super::available::initial_bits;
use crate::base::graph::Block;
use crate::base::ir::BinaryOperator::{Add, Multiply};
use crate::base::ir::{Address, Base, Load, Operation, Size, Symbol, Width};
use crate::middle::opt::analysis::{Definitions, Facts};
use crate::middle::rtl::{Function, InstructionKind, Operand, Terminator};

const MOST_ENTRIES: u32 = 1024;

/// Tells whether it changed anything.
pub fn switch_on_indices(function: &mut Function, facts: &Facts) -> bool {
    let is_dispatch = |block: &Block| {
        let body = &function.blocks[*block];
        matches!(&body.terminator, Terminator::Switch(switch)
            if switch.width == Width::W64 && body.parameters.iter().any(|&parameter| switch.value == parameter.into()))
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
        let Some(place) = switch
            .value
            .pseudo()
            .filter(|&value| uses[value] == 1)
            .and_then(|value| definitions.parameter_index(value))
        else {
            continue;
        };
        let lookup =
            |&edge| Lookup::of(function, &definitions, function.edge(edge).arguments[place]);
        let Some(lookups) = incoming[block].iter().map(lookup).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let is_one_table = lookups.iter().all(|lookup| lookup.table == lookups[0].table);
        let Some(entries) = entries(facts, lookups[0].table).filter(|_| is_one_table) else {
            continue;
        };
        for (&edge, lookup) in incoming[block].iter().zip(lookups) {
            function.edge_mut(edge).arguments[place] = lookup.index;
        }
        if let Terminator::Switch(switch) = &mut function.blocks[block].terminator {
            switch.cases =
                (0..).zip(entries).map(|(index, entry)| (index, switch.choose(entry))).collect();
        }
        has_changed = true;
    }
    has_changed
}

/// A load of `table[index]`, from a table of words.
struct Lookup {
    table: Symbol,
    index: Operand,
}

impl Lookup {
    fn of(function: &Function, definitions: &Definitions, value: Operand) -> Option<Lookup> {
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
        (!access.volatile).then_some(Lookup { table, index })
    }
}

fn entries(facts: &Facts, table: Symbol) -> Option<Vec<i64>> {
    let object = facts.symbols[table]
        .object()
        .filter(|object| facts.is_constant(table) && object.size / 8 <= MOST_ENTRIES)?;
    (0..object.size / 8).map(|index| initial_bits(object, 8 * index, Size::Quad)).collect()
}

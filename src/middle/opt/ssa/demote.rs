//! Moves variables to the frame, where their φ functions would be too many: with thousands of
//! variables and a join of thousands of edges, SSA form is quadratic in size.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::base::graph::ENTRY;
use crate::base::ir::{Access, Base, Load, Signedness, Slot, SlotInfo, Store, VariableInfo};
use crate::base::source::Position;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

/// Each definition is then followed by a store, and each use preceded by a load.
pub fn demote(function: &mut Function, variables: impl Iterator<Item = Pseudo>) {
    let Function { blocks, pseudos, slots, position: head, .. } = function;
    let new_slot = |variable: Pseudo| {
        let size = pseudos[variable].type_.size().bytes();
        (
            variable,
            slots.push(SlotInfo { name: pseudos[variable].name, ..SlotInfo::unnamed(size, size) }),
        )
    };
    let mut demoter =
        Demoter { homes: variables.map(new_slot).collect(), pseudos, output: Vec::new() };
    for (id, block) in blocks.iter_mut_enumerated() {
        let start = if id == ENTRY { *head } else { block.position };
        let stores: Vec<_> = block
            .parameters
            .iter_mut()
            .filter_map(|parameter| demoter.store(parameter, start))
            .collect();
        demoter.output.extend(stores);
        for mut instruction in std::mem::take(&mut block.instructions) {
            let position = instruction.position;
            instruction.replace_uses(|pseudo| demoter.load(pseudo, position));
            let stores: Vec<_> = instruction
                .results_mut()
                .iter_mut()
                .filter_map(|result| demoter.store(result, position))
                .collect();
            demoter.output.extend([instruction].into_iter().chain(stores));
        }
        block.terminator.replace_uses(|pseudo| demoter.load(pseudo, block.position));
        block.instructions = std::mem::take(&mut demoter.output);
    }
}

struct Demoter<'a> {
    homes: FxHashMap<Pseudo, Slot>,
    pseudos: &'a mut IndexVec<Pseudo, VariableInfo>,
    output: Vec<Instruction>,
}

impl Demoter<'_> {
    /// A new pseudo-register for the variable's value, and how to access its slot. The access is
    /// volatile so that no pass promotes the slot again.
    fn stand_in(&mut self, variable: Pseudo) -> Option<(Pseudo, Slot, Access)> {
        let (slot, info) = (*self.homes.get(&variable)?, self.pseudos[variable]);
        Some((
            self.pseudos.push(info),
            slot,
            Access { volatile: true, ..Access::untyped(info.type_) },
        ))
    }

    fn load(&mut self, variable: Pseudo, position: Position) -> Operand {
        let Some((result, slot, access)) = self.stand_in(variable) else { return variable.into() };
        let load =
            Load { address: Base::Slot(slot).into(), access, signedness: Signedness::Signed };
        self.output.push(Instruction {
            kind: InstructionKind::Load { result, load, guards_null: false },
            position,
        });
        result.into()
    }

    fn store(&mut self, defined: &mut Pseudo, position: Position) -> Option<Instruction> {
        let (value, slot, access) = self.stand_in(*defined)?;
        *defined = value;
        let store = Store { address: Base::Slot(slot).into(), access, value: value.into() };
        Some(Instruction { kind: InstructionKind::Store(store), position })
    }
}

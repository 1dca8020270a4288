//! Scalar replacement of aggregates (Muchnick, *Advanced Compiler Design and Implementation*,
//! section 12.2): gives a pseudo-register to each variable, field or element in a slot, where no
//! pointer to the slot exists and that part is always accessed as a whole.
//!
//!     point.x = 1; use(point.x);    becomes    x = 1; use(x);
//!
//! Needs value numbering to have folded the slots' addresses into their accesses.

use index_vec::{IndexVec, index_vec};

use crate::base::graph::ENTRY;
use crate::base::ir::{Access, Address, Base, Format, Operation, Slot, VariableInfo};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

/// A slot with more parts than this would only be spilled again.
const MOST_CELLS: usize = 24;

#[derive(Clone, Copy)]
struct Cell {
    offset: i32,
    /// That of the first access. The others may take the same bytes as another type.
    format: Format,
    variable: Option<Pseudo>,
}

impl Cell {
    fn is_at(self, address: Address<Operand>, access: Access) -> bool {
        (self.offset, self.format.size()) == (address.offset, access.size())
    }

    fn overlaps(self, other: Cell) -> bool {
        self.offset < other.offset + other.format.size().bytes() as i32
            && other.offset < self.offset + self.format.size().bytes() as i32
    }
}

pub fn run(function: &mut Function) -> Outcome {
    if function.slots.is_empty() {
        return Outcome::Unchanged;
    }
    let mut slots = find_cells(function);
    let mut first_values = Vec::new();
    for (slot, cells) in
        slots.iter_mut_enumerated().filter_map(|(slot, cells)| Some((slot, cells.as_mut()?)))
    {
        for index in 0..cells.len() {
            if cells.iter().filter(|other| other.overlaps(cells[index])).count() == 1 {
                let variable = function.pseudos.push(VariableInfo {
                    name: function.slots[slot].name,
                    type_: cells[index].format.type_(),
                });
                first_values.push(Instruction::clear(
                    variable,
                    function.type_of(variable),
                    function.position,
                ));
                cells[index].variable = Some(variable);
            }
        }
    }
    if first_values.is_empty() {
        return Outcome::Unchanged;
    }
    let variable_at = |address: Address<Operand>, access| {
        let Base::Slot(slot) = address.base else { return None };
        let cell = slots[slot].as_ref()?.iter().find(|cell| cell.is_at(address, access))?;
        Some((cell.variable?, cell.format.type_()))
    };
    for instruction in function.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
        let promoted = match instruction.kind {
            InstructionKind::Load { result, load, .. } => variable_at(load.address, load.access)
                .map(|(variable, type_)| (result, load.of_stored(variable.into(), type_))),
            InstructionKind::Store(store) => {
                variable_at(store.address, store.access).map(|(variable, type_)| {
                    (variable, Operation::reinterpret(store.value, store.access.type_(), type_))
                })
            }
            _ => None,
        };
        if let Some((result, operation)) = promoted {
            instruction.kind = InstructionKind::Compute { result, operation };
        }
    }
    function.blocks[ENTRY].instructions.splice(0..0, first_values);
    Outcome::Redefined { reshaped: false }
}

/// The parts of each slot that are accessed, or `None` if the slot must stay in memory.
fn find_cells(function: &Function) -> IndexVec<Slot, Option<Vec<Cell>>> {
    let mut slots = index_vec![Some(Vec::<Cell>::new()); function.slots.len()];
    for instruction in function.instructions() {
        let Some(&address @ Address { base: Base::Slot(slot), .. }) = instruction.address() else {
            continue;
        };
        let access =
            instruction.access().filter(|access| !access.volatile && address.index.is_none());
        match (access, &mut slots[slot]) {
            (Some(access), Some(cells)) if cells.iter().any(|cell| cell.is_at(address, access)) => {
            }
            (Some(access), Some(cells)) if cells.len() < MOST_CELLS => {
                cells.push(Cell { offset: address.offset, format: access.format, variable: None })
            }
            (_, cells) => *cells = None,
        }
    }
    slots
}

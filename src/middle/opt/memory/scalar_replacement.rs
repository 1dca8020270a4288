//! Scalar replacement of aggregates (Muchnick, *Advanced Compiler Design and Implementation*,
//! section 12.2): gives a pseudo-register to each variable, field or element in a slot, where no
//! pointer to the slot exists.
//!
//!     point.x = 1; use(point.x);    becomes    x = 1; use(x);
//!
//! Accesses that overlap, as a union's do, share the register of the widest, by shifts and masks.
//! Needs value numbering to have folded the slots' addresses into their accesses.

use index_vec::{IndexVec, index_vec};

use crate::base::graph::ENTRY;
use crate::base::ir::BinaryOperator::{And, Or, ShiftLeft, ShiftRight};
use crate::base::ir::Signedness::Unsigned;
use crate::base::ir::{
    Access, Address, Base, Format, Load, Operation, Size, Slot, Store, VariableInfo,
};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Emitter, Function, Instruction, InstructionKind, Operand, Pseudo};

/// A slot with more parts than this would only be spilled again.
const MOST_PARTS: usize = 40;

/// Some bytes of a slot, in the format of the first access to just those.
#[derive(Clone, Copy)]
struct Part {
    offset: i32,
    format: Format,
}

impl Part {
    fn of(address: Address<Operand>, access: Access) -> Part {
        Part { offset: address.offset, format: access.format }
    }

    fn end(self) -> i32 {
        self.offset + self.format.size().bytes() as i32
    }

    fn contains(self, other: Part) -> bool {
        self.offset <= other.offset && other.end() <= self.end()
    }

    fn overlaps(self, other: Part) -> bool {
        self.offset < other.end() && other.offset < self.end()
    }
}

/// A part that holds all those that overlap it, and the variable that takes its place.
#[derive(Clone, Copy)]
struct Cell {
    part: Part,
    variable: Pseudo,
}

pub fn run(function: &mut Function) -> Outcome {
    if function.slots.is_empty() {
        return Outcome::Unchanged;
    }
    let parts = find_parts(function).into_iter_enumerated();
    let cells: IndexVec<Slot, Vec<Cell>> =
        parts.map(|(slot, parts)| make_cells(function, slot, &parts.unwrap_or_default())).collect();
    let clear = |cell: &Cell| {
        Instruction::clear(cell.variable, cell.part.format.type_(), function.position)
    };
    let first_values: Vec<_> = cells.iter().flatten().map(clear).collect();
    if first_values.is_empty() {
        return Outcome::Unchanged;
    }
    let cell_at = |address: Address<Operand>, access| {
        let Base::Slot(slot) = address.base else { return None };
        cells[slot].iter().copied().find(|cell| cell.part.contains(Part::of(address, access)))
    };
    function.rewrite_instructions(|emitter, instruction| match instruction.kind {
        InstructionKind::Load { result, load, .. } => {
            cell_at(load.address, load.access).map(|cell| cell.read(emitter, result, load))
        }
        InstructionKind::Store(store) => {
            cell_at(store.address, store.access).map(|cell| cell.write(emitter, store))
        }
        InstructionKind::Compute { .. } | InstructionKind::Call { .. } => None,
    });
    function.blocks[ENTRY].instructions.splice(0..0, first_values);
    Outcome::Redefined { reshaped: false }
}

/// The parts of each slot that are accessed, or `None` if the slot must stay in memory.
fn find_parts(function: &Function) -> IndexVec<Slot, Option<Vec<Part>>> {
    let mut slots = index_vec![Some(Vec::<Part>::new()); function.slots.len()];
    for instruction in function.instructions() {
        let Some(&address @ Address { base: Base::Slot(slot), .. }) = instruction.address() else {
            continue;
        };
        let access =
            instruction.access().filter(|access| !access.volatile && address.index.is_none());
        match (access.map(|access| Part::of(address, access)), &mut slots[slot]) {
            (Some(new), Some(parts))
                if parts.iter().any(|part| part.contains(new) && new.contains(*part)) => {}
            (Some(new), Some(parts)) if parts.len() < MOST_PARTS => parts.push(new),
            (_, parts) => *parts = None,
        }
    }
    slots
}

fn make_cells(function: &mut Function, slot: Slot, parts: &[Part]) -> Vec<Cell> {
    // No shift takes a scalar out of a vector.
    let holds = |part: Part, other: Part| {
        part.contains(other) && (part.format != Format::Vector || other.contains(part))
    };
    let holds_neighbours =
        |part: &Part| parts.iter().all(|&other| holds(*part, other) || !part.overlaps(other));
    let cell = |part: Part| {
        let info = VariableInfo { name: function.slots[slot].name, type_: part.format.type_() };
        Cell { part, variable: function.pseudos.push(info) }
    };
    parts.iter().copied().filter(holds_neighbours).map(cell).collect()
}

impl Cell {
    /// How many bits above the cell's lowest an access starts.
    fn shift(self, address: Address<Operand>) -> i64 {
        8 * i64::from(address.offset - self.part.offset)
    }

    fn read(self, emitter: &mut Emitter, result: Pseudo, load: Load<Operand>) {
        let (mut value, mut type_) = (self.variable.into(), self.part.format.type_());
        if load.access.size() != self.part.format.size() {
            let (width, narrow) = (type_.width(), load.access.size().width());
            let bits = emitter.reinterpret(value, type_, width.into());
            let bits =
                emitter.apply_constant(width, ShiftRight(Unsigned), bits, self.shift(load.address));
            (value, type_) = (emitter.resize(bits, width, narrow), narrow.into());
        }
        emitter.set(result, load.of_stored(value, type_));
    }

    fn write(self, emitter: &mut Emitter, store: Store<Operand>) {
        let (own, size) = (self.part.format.type_(), store.access.size());
        let (mut value, mut type_) = (store.value, store.access.type_());
        if size != self.part.format.size() {
            let (width, shift, ones) =
                (own.width(), self.shift(store.address), size.zero_extend(-1));
            let mut new = emitter.reinterpret(value, type_, size.width().into());
            if size < Size::Long {
                new = emitter.apply_constant(size.width(), And, new, ones);
            }
            let new = emitter.resize(new, size.width(), width);
            let new = emitter.apply_constant(width, ShiftLeft, new, shift);
            let old = emitter.reinterpret(self.variable.into(), own, width.into());
            let others = emitter.apply_constant(width, And, old, !(ones << shift));
            (value, type_) = (emitter.apply(width, Or, others, new), width.into());
        }
        emitter.set(self.variable, Operation::reinterpret(value, type_, own));
    }
}

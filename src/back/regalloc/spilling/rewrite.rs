//! Spill code insertion (Chaitin, 1982) and rematerialization (Briggs, Cooper and Torczon, PLDI
//! 1992). Where x86 allows, an instruction works on the slot itself. Otherwise it gets a
//! short-lived temporary.
//!
//! ```text
//! addq x, y; movq (x), z    becomes    addq slot, y; movq slot, t; movq (t), z
//! ```

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::history::{History, Origin};
use crate::back::ertl::{FrameSlot, Function, Instruction, Operation, Place, Source, Temporary};
use crate::back::x86::abi::WORD;
use crate::base::ir::{Base, Slot, ValueType, VariableInfo};
use crate::base::source::Position;

/// Where a pseudo-register's value is kept from now on.
#[derive(Clone, Copy)]
pub enum Placement {
    Register,
    Slot(Slot),
    /// Its only definition, which reads no register, is repeated before each use.
    Rematerialized(Operation<Temporary>),
}

impl Placement {
    pub fn slot(self) -> Option<Slot> {
        if let Placement::Slot(slot) = self { Some(slot) } else { None }
    }
}

/// The slot that a value of this type is spilled to.
pub fn spill_slot(type_: ValueType) -> FrameSlot {
    FrameSlot::Spill(type_.size().bytes().max(WORD))
}

pub fn load(type_: ValueType, slot: Slot, to: Temporary) -> Operation<Temporary> {
    Operation::Move {
        size: type_.size(),
        from: Source::memory(Base::Slot(slot).into()),
        to: Place::Register(to),
    }
}

pub fn store(type_: ValueType, from: Temporary, slot: Slot) -> Operation<Temporary> {
    Operation::Move {
        size: type_.size(),
        from: Source::register(from),
        to: Place::Memory(Base::Slot(slot).into()),
    }
}

pub fn rewrite(
    function: &mut Function,
    placements: &IndexVec<Temporary, Placement>,
    history: &mut History,
) {
    let Function { blocks, temporaries, .. } = function;
    let mut rewriter =
        Rewriter { placements, temporaries, output: Vec::new(), position: Position::default() };
    for block in blocks {
        let mut is_affected = false;
        block.for_each(|temporary, _| {
            is_affected |= !matches!(placements[temporary], Placement::Register)
        });
        if !is_affected {
            continue;
        }
        rewriter.output.reserve(block.instructions.len() + 4);
        for instruction in &block.instructions {
            rewriter.position = instruction.position;
            rewriter.instruction(instruction.operation);
        }
        block.terminator = block.terminator.map(|temporary, _| rewriter.fetch(temporary));
        block.instructions = std::mem::take(&mut rewriter.output);
    }
    temporaries
        .indices()
        .skip(placements.len())
        .for_each(|stand_in| history.set(stand_in, Origin::Reload));
}

struct Rewriter<'a> {
    placements: &'a IndexVec<Temporary, Placement>,
    temporaries: &'a mut IndexVec<Temporary, VariableInfo>,
    output: Vec<Instruction<Temporary>>,
    position: Position,
}

impl Rewriter<'_> {
    fn push(&mut self, operation: Operation<Temporary>) {
        self.output.push(Instruction::new(operation, self.position));
    }

    fn instruction(&mut self, operation: Operation<Temporary>) {
        let (mut is_affected, mut is_replaced) = (false, false);
        operation.for_each(|temporary, role| {
            is_affected |= !matches!(self.placements[temporary], Placement::Register);
            is_replaced |=
                role.writes() && matches!(self.placements[temporary], Placement::Rematerialized(_));
        });
        match operation.as_copy().map(|(from, to)| (self.placements[from], to)) {
            _ if !is_affected => self.push(operation),
            _ if is_replaced || self.stays_in_slot(operation) => {}
            Some((Placement::Rematerialized(definition), to)) => {
                self.instruction(definition.map(|_, _| to))
            }
            _ => self.through_temporaries(self.with_memory_operand(operation)),
        }
    }

    /// Whether the operation moves a value to the slot that it is in.
    fn stays_in_slot(&self, operation: Operation<Temporary>) -> bool {
        let Operation::Move { from: Source::Place(from), to, .. } = operation else { return false };
        let in_memory = |place| self.slot_of(place).unwrap_or(place);
        in_memory(from) == in_memory(to)
    }

    fn slot_of(&self, place: Place<Temporary>) -> Option<Place<Temporary>> {
        let Place::Register(temporary) = place else { return None };
        Some(Place::Memory(Base::Slot(self.placements[temporary].slot()?).into()))
    }

    /// Prefers the last operand, which is the one that is written.
    fn with_memory_operand(&self, mut operation: Operation<Temporary>) -> Operation<Temporary> {
        if operation.address().is_none() {
            let mut places = operation.places_mut().into_iter().rev().flatten();
            if let Some((slot, place)) =
                places.find_map(|place| Some((self.slot_of(*place)?, place)))
            {
                *place = slot;
            }
        }
        operation
    }

    fn through_temporaries(&mut self, operation: Operation<Temporary>) {
        let mut stand_ins = SmallVec::<[(Temporary, Temporary); 3]>::new();
        let mut write_back = None;
        let operation = operation.map(|temporary, role| {
            let known = stand_ins
                .iter()
                .find(|(original, _)| *original == temporary)
                .map(|&(_, stand_in)| stand_in);
            let stand_in = match self.placements[temporary] {
                Placement::Register => return temporary,
                _ if role.reads() => known.unwrap_or_else(|| self.fetch(temporary)),
                _ => self.temporaries.push(self.temporaries[temporary]),
            };
            stand_ins.push((temporary, stand_in));
            if let (Placement::Slot(slot), true) = (self.placements[temporary], role.writes()) {
                write_back = Some(store(self.temporaries[temporary].type_, stand_in, slot));
            }
            stand_in
        });
        self.push(operation);
        write_back.into_iter().for_each(|operation| self.push(operation));
    }

    /// A temporary that holds the value now.
    fn fetch(&mut self, temporary: Temporary) -> Temporary {
        let (info, stand_in) = (self.temporaries[temporary], self.temporaries.next_idx());
        match self.placements[temporary] {
            Placement::Register => return temporary,
            Placement::Slot(slot) => self.push(load(info.type_, slot, stand_in)),
            Placement::Rematerialized(definition) => self.push(definition.map(|_, _| stand_in)),
        }
        self.temporaries.push(info)
    }
}

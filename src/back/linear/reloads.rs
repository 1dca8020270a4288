//! Redundant reload elimination, a form of available expressions after allocation: a spilled value
//! that is still in some register is taken from there, and is not stored again.
//!
//!     movq %rdi, slot; ...; addq slot, %rax    becomes    movq %rdi, slot; ...; addq %rdi, %rax

use index_vec::{IndexVec, index_vec};

use crate::back::ertl::{Code, FrameSlot, Operation, Place, Source, flow_of};
use crate::back::ltl::Frame;
use crate::back::x86::{Register, RegisterClass};
use crate::base::graph::Block;
use crate::base::ir::{Size, Slot};

type Machine = Operation<Register>;

/// For each register, the spill slot whose low bytes it has.
#[derive(Clone, Copy, Default)]
struct Copies([Option<(Slot, Size)>; Register::COUNT]);

/// Takes one walk, so nothing is known at the top of a loop.
pub fn forward_spills(code: &mut Code<Register>, frame: &Frame) {
    let is_spill = |&slot: &Slot| matches!(frame.slots[slot].0, FrameSlot::Spill(_));
    if !frame.slots.indices().any(|slot| is_spill(&slot)) {
        return;
    }
    let flow = flow_of(code);
    let mut at_end: IndexVec<Block, Copies> = index_vec![Copies::default(); code.len()];
    for &block in &flow.reverse_postorder {
        let arriving = flow.predecessors[block].iter().map(|&from| at_end[from]);
        let mut copies = arriving.reduce(Copies::common).unwrap_or_default();
        code[block].instructions.retain_mut(|instruction| {
            let slot = instruction.operation.slot().filter(is_spill);
            copies.step(&mut instruction.operation, slot)
        });
        at_end[block] = copies;
    }
}

impl Copies {
    fn common(self, other: Copies) -> Copies {
        Copies(std::array::from_fn(|index| {
            self.0[index].filter(|&own| other.0[index] == Some(own))
        }))
    }

    fn has(&self, register: Register, slot: Slot, size: Size) -> bool {
        self.0[register as usize].is_some_and(|copy| copy.0 == slot && copy.1 >= size)
    }

    /// Takes an operation and the spill slot that it names. Tells whether it is still needed.
    fn step(&mut self, operation: &mut Machine, slot: Option<Slot>) -> bool {
        let copy = match (*operation, slot) {
            (Operation::Move { size, from: Source::Place(from), to }, Some(slot)) => {
                match (from, to) {
                    (Place::Register(from), _) if self.has(from, slot, size) => return false,
                    (Place::Register(register), _) | (_, Place::Register(register)) => {
                        Some((register, (slot, size)))
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        match (slot, size_read(operation)) {
            (Some(slot), Some(size)) => self.read_from_register(operation, slot, size),
            (Some(_), None) => self.0.iter_mut().for_each(|held| {
                held.take_if(|held| Some(held.0) == slot);
            }),
            (None, _) => {}
        }
        operation.writes().iter().for_each(|register| self.0[register as usize] = None);
        if let Some((register, held)) = copy.filter(|copy| copy.0.class() == RegisterClass::General)
        {
            self.0[register as usize] = Some(held);
        }
        true
    }

    fn read_from_register(&self, operation: &mut Machine, slot: Slot, size: Size) {
        // If the destination has the value already, the move disappears.
        let mut candidates = operation.writes().iter().chain(Register::ALL);
        if let Some(register) = candidates.find(|&register| self.has(register, slot, size)) {
            let places = operation.places_mut().into_iter().flatten();
            places
                .filter(|place| place.is_memory())
                .for_each(|place| *place = Place::Register(register));
        }
    }
}

/// How much the operation reads of its operand in memory, if it only reads, and an integer.
fn size_read(operation: &Machine) -> Option<Size> {
    match *operation {
        Operation::Move { size, to: Place::Register(to), .. }
        | Operation::Alu { size, to: Place::Register(to), .. } => {
            (to.class() == RegisterClass::General).then_some(size)
        }
        Operation::Compare { size, .. } | Operation::Test { size, .. } => Some(size),
        Operation::Extend { extension, .. } => Some(extension.from),
        Operation::Multiply { width, .. }
        | Operation::MultiplyBy { width, .. }
        | Operation::MoveIf { width, .. } => Some(width.size()),
        _ => None,
    }
}

//! What a loop does to memory, and which of its instructions are sure to run.

use index_vec::IndexVec;

use crate::base::graph::{Block, Loop, Shape};
use crate::base::ir::Base;
use crate::middle::opt::analysis::{Effects, Footprint, Location, Oracle, Point, Skeleton};
use crate::middle::rtl::{Function, Instruction, InstructionKind};

/// A loop with more loads and stores than this is taken to touch everything.
const MOST_ACCESSES: usize = 150;

pub struct Contents {
    pub skeleton: Skeleton,
    /// `None` if there are too many.
    pub accesses: Option<Vec<MemoryAccess>>,
    /// What its calls do, together.
    pub calls: Effects,
    /// The first point, by its block's rank and its index, that an iteration may not reach, or
    /// reaches only after doing something that can be seen.
    horizon: (u32, usize),
    /// The first point that may stop the program with each [`Trap`].
    first_traps: [(u32, usize); 2],
}

/// The program says which of these stopped it, so one may not overtake the other.
#[derive(Clone, Copy)]
pub enum Trap {
    Division,
    NullPointer,
}

impl Trap {
    pub const ALL: [Trap; 2] = [Trap::Division, Trap::NullPointer];

    fn other(self) -> Trap {
        match self {
            Trap::Division => Trap::NullPointer,
            Trap::NullPointer => Trap::Division,
        }
    }

    /// Of the null pointers, only those that a field is read through are promised to trap.
    fn is_possible_in(self, instruction: &Instruction, oracle: &Oracle) -> bool {
        match (self, &instruction.kind) {
            (Trap::Division, InstructionKind::Compute { .. }) => !instruction.is_pure(),
            (Trap::NullPointer, InstructionKind::Load { load, guards_null, .. }) => {
                *guards_null && load.access.member.is_some()
            }
            (_, InstructionKind::Call { call, .. }) => oracle.facts.effects(call).may_not_return,
            _ => false,
        }
    }
}

#[derive(Clone, Copy)]
pub struct MemoryAccess {
    pub location: Location,
    pub is_store: bool,
    pub point: Point,
}

pub fn contents_of_loops(
    function: &Function,
    shape: &Shape,
    oracle: &Oracle,
) -> IndexVec<Loop, Contents> {
    let empty = |skeleton| Contents {
        skeleton,
        accesses: Some(Vec::new()),
        calls: Effects::default(),
        horizon: (u32::MAX, 0),
        first_traps: [(u32::MAX, 0); 2],
    };
    let mut all_contents: IndexVec<Loop, Contents> = Skeleton::all(shape).map(empty).collect();
    for &block in &shape.loops.order {
        if let Some(this) = shape.loops.innermost(block) {
            all_contents[this].add_block(function, shape, oracle, block);
        }
    }
    for inner in shape.loops.all() {
        let Some(outer) = shape.loops.parent(inner) else { continue };
        let (accesses, calls) = (all_contents[inner].accesses.clone(), all_contents[inner].calls);
        let outer = &mut all_contents[outer];
        outer.calls |= calls;
        outer.accesses = outer
            .accesses
            .take()
            .zip(accesses)
            .map(|(own, inner)| [own, inner].concat())
            .filter(|all| all.len() <= MOST_ACCESSES);
        // The inner loop may never end.
        outer.horizon = outer.horizon.min((shape.loops.ranks[shape.loops.header(inner)], 0));
    }
    all_contents
}

impl Contents {
    fn add_block(&mut self, function: &Function, shape: &Shape, oracle: &Oracle, block: Block) {
        let rank = shape.loops.ranks[block];
        for (index, instruction) in function.blocks[block].instructions.iter().enumerate() {
            if oracle.is_observable(instruction) {
                self.horizon = self.horizon.min((rank, index));
            }
            for trap in Trap::ALL {
                if trap.is_possible_in(instruction, oracle) {
                    let first = &mut self.first_traps[trap as usize];
                    *first = (rank, index).min(*first);
                }
            }
            if let Some(call) = instruction.call() {
                self.calls |= oracle.facts.effects(call);
            } else if let Some((accesses, location)) =
                self.accesses.as_mut().zip(oracle.location_of(instruction))
            {
                accesses.push(MemoryAccess {
                    location,
                    is_store: matches!(instruction.kind, InstructionKind::Store(_)),
                    point: Point { block, index },
                });
                self.accesses.take_if(|accesses| accesses.len() > MOST_ACCESSES);
            }
        }
        for &next in &shape.flow.successors[block] {
            if !shape.loops.contains(self.skeleton.this, next) {
                self.horizon = self.horizon.min((rank, usize::MAX));
            } else if next != self.skeleton.header && shape.loops.ranks[next] <= rank {
                // In a cycle with several entries, ranks do not tell what runs first.
                self.horizon = self.horizon.min((shape.loops.ranks[next], 0));
            }
        }
    }

    /// Whether every entry to the loop gets to this point before anything can be seen to happen,
    /// or any trap that those of the moved code would overtake.
    pub fn is_sure_to_reach(&self, shape: &Shape, point: Point, traps: &[Trap]) -> bool {
        let place = (shape.loops.ranks[point.block], point.index);
        place < self.horizon
            && traps.iter().all(|trap| place <= self.first_traps[trap.other() as usize])
            && shape.dominators.dominates(point.block, self.skeleton.latch)
    }

    /// Whether the loop may leave any of these marks.
    pub fn may_leave(&self, oracle: &Oracle, marks: Footprint) -> bool {
        let stores_any = |accesses: &Vec<MemoryAccess>| {
            accesses.iter().any(|it| it.is_store && oracle.marks(&it.location).meets(marks))
        };
        marks != Footprint::NOTHING
            && (self.calls.writes.meets(marks) || self.accesses.as_ref().is_none_or(stores_any))
    }

    pub fn may_write(&self, oracle: &Oracle, location: &Location) -> bool {
        let stores_there = |accesses: &Vec<MemoryAccess>| {
            accesses.iter().any(|it| it.is_store && it.location.may_overlap(location))
        };
        !oracle.is_constant(location)
            && (self.calls.writes.meets(oracle.sensitivity(location))
                || self.accesses.as_ref().is_none_or(stores_there))
    }
}

/// Whether the location is inside a slot or a static object, and so can be read at any time.
pub fn is_always_there(function: &Function, oracle: &Oracle, location: &Location) -> bool {
    let size = match location.address.base {
        Base::Slot(slot) => function.slots[slot].size,
        Base::Symbol(symbol) if oracle.facts.symbols[symbol].placement.is_weak => 0,
        Base::Symbol(symbol) => {
            oracle.facts.symbols[symbol].object().map_or(0, |object| object.size)
        }
        Base::Value(_) => 0,
    };
    location.address.index.is_none()
        && u32::try_from(location.address.offset)
            .is_ok_and(|offset| offset + location.access.size().bytes() <= size)
}

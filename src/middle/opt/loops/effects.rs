//! What a loop does to memory, and which of its instructions are sure to run.

use index_vec::IndexVec;

use crate::base::graph::{Block, Loop, Shape};
use crate::base::ir::Base;
use crate::middle::opt::analysis::{
    AliasAnalysis, CanonicalLoop, Effects, Footprint, Location, Point,
};
use crate::middle::rtl::{Function, Instruction, InstructionKind};

/// In a loop with more loads and stores than this, they are told apart only by their types.
const MOST_ACCESSES: usize = 150;

pub struct LoopEffects {
    pub canonical: CanonicalLoop,
    /// `None` if there are too many.
    pub accesses: Option<Vec<MemoryAccess>>,
    /// What its stores write, as other functions would know it.
    stores: Footprint,
    /// What its calls do, together.
    pub calls: Effects,
    /// The first point, by its block's rank and its index, that an iteration may not reach, or
    /// reaches only after doing something that can be seen.
    first_uncertain: (u32, usize),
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
    fn is_possible_in(self, instruction: &Instruction, aliases: &AliasAnalysis) -> bool {
        match (self, &instruction.kind) {
            (Trap::Division, InstructionKind::Compute { .. }) => !instruction.is_pure(),
            (Trap::NullPointer, InstructionKind::Load { load, guards_null, .. }) => {
                *guards_null && load.access.member.is_some()
            }
            (_, InstructionKind::Call { call, .. }) => aliases.facts.effects(call).may_not_return,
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

pub fn effects_of_loops(
    function: &Function,
    shape: &Shape,
    aliases: &AliasAnalysis,
) -> IndexVec<Loop, LoopEffects> {
    let empty = |canonical| LoopEffects {
        canonical,
        accesses: Some(Vec::new()),
        stores: Footprint::NOTHING,
        calls: Effects::default(),
        first_uncertain: (u32::MAX, 0),
        first_traps: [(u32::MAX, 0); 2],
    };
    let mut all_effects: IndexVec<Loop, LoopEffects> =
        CanonicalLoop::all(shape).map(empty).collect();
    for &block in &shape.loops.order {
        if let Some(loop_) = shape.loops.innermost(block) {
            all_effects[loop_].add_block(function, shape, aliases, block);
        }
    }
    for inner in shape.loops.all() {
        let Some(outer) = shape.loops.parent(inner) else { continue };
        let (accesses, calls) = (all_effects[inner].accesses.clone(), all_effects[inner].calls);
        let stores = all_effects[inner].stores;
        let outer = &mut all_effects[outer];
        outer.stores |= stores;
        outer.calls |= calls;
        outer.accesses = outer
            .accesses
            .take()
            .zip(accesses)
            .map(|(own, inner)| [own, inner].concat())
            .filter(|all| all.len() <= MOST_ACCESSES);
        // The inner loop may never end.
        outer.first_uncertain =
            outer.first_uncertain.min((shape.loops.ranks[shape.loops.header(inner)], 0));
    }
    all_effects
}

impl LoopEffects {
    fn add_block(
        &mut self,
        function: &Function,
        shape: &Shape,
        aliases: &AliasAnalysis,
        block: Block,
    ) {
        let rank = shape.loops.ranks[block];
        for (index, instruction) in function.blocks[block].instructions.iter().enumerate() {
            if aliases.is_observable(instruction) {
                self.first_uncertain = self.first_uncertain.min((rank, index));
            }
            for trap in Trap::ALL {
                if trap.is_possible_in(instruction, aliases) {
                    let first = &mut self.first_traps[trap as usize];
                    *first = (rank, index).min(*first);
                }
            }
            if matches!(instruction.kind, InstructionKind::Store(_)) {
                self.stores |= aliases.effects(instruction).writes;
            }
            if let Some(call) = instruction.call() {
                self.calls |= aliases.facts.effects(call);
            } else if let Some((accesses, location)) =
                self.accesses.as_mut().zip(aliases.location_of(instruction))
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
            if !shape.loops.contains(self.canonical.loop_, next) {
                self.first_uncertain = self.first_uncertain.min((rank, usize::MAX));
            } else if next != self.canonical.header && shape.loops.ranks[next] <= rank {
                // In a cycle with several entries, ranks do not tell what runs first.
                self.first_uncertain = self.first_uncertain.min((shape.loops.ranks[next], 0));
            }
        }
    }

    /// Whether every entry to the loop gets to this point before anything can be seen to happen,
    /// or any trap that those of the moved code would overtake.
    pub fn is_sure_to_reach(&self, shape: &Shape, point: Point, traps: &[Trap]) -> bool {
        let place = (shape.loops.ranks[point.block], point.index);
        place < self.first_uncertain
            && traps.iter().all(|trap| place <= self.first_traps[trap.other() as usize])
            && shape.dominators.dominates(point.block, self.canonical.latch)
    }

    /// Whether the loop may write anything in this read set.
    pub fn may_change(&self, read_set: Footprint) -> bool {
        (self.calls.writes | self.stores).meets(read_set)
    }

    pub fn may_write(&self, aliases: &AliasAnalysis, location: &Location) -> bool {
        let read_set = aliases.read_set(location);
        let stores_there = match &self.accesses {
            Some(accesses) => accesses
                .iter()
                .any(|access| access.is_store && access.location.may_overlap(location)),
            None => location.is_hidden || self.stores.meets(read_set),
        };
        !aliases.is_constant(location) && (self.calls.writes.meets(read_set) || stores_there)
    }
}

/// Whether the location is inside a slot or a static object, and so can be read at any time.
pub fn is_always_there(function: &Function, aliases: &AliasAnalysis, location: &Location) -> bool {
    let size = match location.address.base {
        Base::Slot(slot) => function.slots[slot].size,
        Base::Symbol(symbol) if aliases.facts.symbols[symbol].placement.is_weak => 0,
        Base::Symbol(symbol) => {
            aliases.facts.symbols[symbol].object().map_or(0, |object| object.size)
        }
        Base::Value(_) => 0,
    };
    location.address.index.is_none()
        && u32::try_from(location.address.offset)
            .is_ok_and(|offset| offset + location.access.size().bytes() <= size)
}

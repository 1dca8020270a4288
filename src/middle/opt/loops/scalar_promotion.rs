//! Scalar promotion (Lu and Cooper, PLDI 1997): keeps a memory location in a register across a loop.
//!
//!     loop { p->sum += x; }    becomes    t = p->sum; loop { t += x; } p->sum = t;
//!
//! Where that would add a store, or put one off past a change of type, the stores stay in place and
//! only the loads go. Needs SSA form, and invariant addresses moved out of their loops.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::effects::{LoopEffects, MemoryAccess, Trap, effects_of_loops, is_always_there};
use crate::base::graph::{Block, Loop, Shape};
use crate::base::ir::{Access, AliasClass, Load, Operation, Signedness, Store};
use crate::middle::opt::analysis::{AliasAnalysis, Definitions, Facts, Location, Point, Root};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand};

/// Each takes a register for the whole loop.
const MOST_PER_LOOP: usize = 8;
const MOST_EXITS: usize = 8;

pub fn run(function: &mut Function, shape: &Shape, facts: &Facts) -> Outcome {
    let aliases = AliasAnalysis::new(function, shape, facts);
    let all_effects = effects_of_loops(function, shape, &aliases);
    let plans = plan(function, shape, &aliases, &all_effects);
    let mut staying = Vec::new();
    for (loop_, kept) in &plans {
        let (loop_effects, exits) = (&all_effects[*loop_], split_exits(function, shape, *loop_));
        for Group { accesses, stores_stay } in kept {
            for &MemoryAccess { point, .. } in
                accesses.iter().filter(|access| access.is_store && *stores_stay)
            {
                staying
                    .push((point, function.blocks[point.block].instructions[point.index].clone()));
            }
            let exits = if *stores_stay { &[] } else { &exits[..] };
            keep_in_register(function, accesses, loop_effects.canonical.preheader, exits);
        }
    }
    staying.sort_by_key(|(point, _)| std::cmp::Reverse(point.index));
    for (point, store) in staying {
        function.blocks[point.block].instructions.insert(point.index, store);
    }
    Outcome::Redefined { reshaped: true }.provided(!plans.is_empty())
}

/// The accesses of one location.
struct Group {
    accesses: Vec<MemoryAccess>,
    /// Whether the register only spares the loads.
    stores_stay: bool,
}

/// Each location is kept as far out in its nest as it can be.
fn plan(
    function: &Function,
    shape: &Shape,
    aliases: &AliasAnalysis,
    all_effects: &IndexVec<Loop, LoopEffects>,
) -> Vec<(Loop, Vec<Group>)> {
    let definitions = &Definitions::new(function);
    let (mut plans, mut taken) = (Vec::new(), FxHashSet::default());
    for (loop_, loop_effects) in all_effects.iter_enumerated().rev() {
        let kept = Chooser { function, shape, aliases, definitions, loop_effects }.choose(&taken);
        taken.extend(kept.iter().flat_map(|group| &group.accesses).map(|access| access.point));
        plans.extend((!kept.is_empty()).then_some((loop_, kept)));
    }
    plans
}

struct Chooser<'a> {
    function: &'a Function,
    shape: &'a Shape,
    aliases: &'a AliasAnalysis<'a>,
    definitions: &'a Definitions,
    loop_effects: &'a LoopEffects,
}

impl Chooser<'_> {
    /// `taken` has the accesses that outer loops keep.
    fn choose(&self, taken: &FxHashSet<Point>) -> Vec<Group> {
        let mut kept: Vec<Group> = Vec::new();
        let Some(accesses) = &self.loop_effects.accesses else { return kept };
        for store in
            accesses.iter().filter(|access| access.is_store && self.has_fixed_address(access))
        {
            if kept.len() < MOST_PER_LOOP
                && !kept.iter().any(|group| group.accesses[0].location.is_same(&store.location))
            {
                let group: Vec<_> = accesses
                    .iter()
                    .copied()
                    .filter(|access| access.location.may_overlap(&store.location))
                    .collect();
                if !group.iter().any(|access| taken.contains(&access.point)) {
                    kept.extend(self.group(group, accesses));
                }
            }
        }
        if !kept.is_empty()
            && self.shape.exits(self.loop_effects.canonical.loop_).count() > MOST_EXITS
        {
            kept.clear();
        }
        kept
    }

    fn has_fixed_address(&self, access: &MemoryAccess) -> bool {
        let mut is_fixed = true;
        access.location.address.for_each(|part| {
            is_fixed &= self.definitions.is_invariant(
                &self.shape.loops,
                self.loop_effects.canonical.loop_,
                part,
            )
        });
        is_fixed
    }

    /// `None` if the location cannot be kept.
    fn group(&self, group: Vec<MemoryAccess>, all: &[MemoryAccess]) -> Option<Group> {
        let (first, calls) = (&group[0].location, self.loop_effects.calls);
        let is_alone = |MemoryAccess { location, .. }: &MemoryAccess| {
            let is_seen_by_calls = calls.writes.meets(self.aliases.read_set(location))
                || calls.reads.meets(self.aliases.write_set(location));
            // An access of another class may have other neighbours.
            let has_neighbours = location.access.class != first.access.class
                && all.iter().any(|access| {
                    !access.location.is_same(first) && access.location.may_overlap(location)
                });
            location.is_same(first)
                && !location.access.volatile
                && !is_seen_by_calls
                && !has_neighbours
        };
        let is_there = is_always_there(self.function, self.aliases, first);
        let traps: &[Trap] = if is_through_pointer(first) { &[Trap::NullPointer] } else { &[] };
        let sure = || {
            group.iter().filter(|access| {
                self.loop_effects.is_sure_to_reach(self.shape, access.point, traps)
                    || (is_there && self.is_passed_by_every_iteration(access.point.block))
            })
        };
        let is_private = matches!(first.root, Root::Slot(_)) && first.is_hidden && is_there;
        // The exits would store whether the loop did or not, and another thread must not notice that.
        let stores_stay = !(is_private || sure().any(|access| access.is_store))
            || may_be_recycled(self.aliases, self.loop_effects, first);
        let can_keep = (is_private || sure().next().is_some()) && group.iter().all(is_alone);
        can_keep.then_some(Group { accesses: group, stores_stay })
    }

    fn is_passed_by_every_iteration(&self, block: Block) -> bool {
        let canonical = self.loop_effects.canonical;
        let leaving = self.shape.exits(canonical.loop_).map(|(from, _)| from);
        leaving.chain([canonical.latch]).all(|end| self.shape.dominators.dominates(block, end))
    }
}

/// Whether the location is in no declared object that is known.
fn is_through_pointer(location: &Location) -> bool {
    matches!(location.root, Root::Unknown | Root::Allocation(_) | Root::Restricted(_))
}

/// Whether the loop may give allocated memory another type. A store that is put off until the exit
/// would then land on the new object.
fn may_be_recycled(
    aliases: &AliasAnalysis,
    loop_effects: &LoopEffects,
    location: &Location,
) -> bool {
    let bytes = location.untyped();
    let is_foreign = |access: &MemoryAccess| {
        access.is_store && !access.location.is_same(location) && access.location.may_overlap(&bytes)
    };
    is_through_pointer(location)
        && (loop_effects.calls.writes.meets(aliases.read_set(&bytes))
            || loop_effects.accesses.iter().flatten().any(is_foreign))
}

/// Gives each exit a block of its own.
fn split_exits(function: &mut Function, shape: &Shape, loop_: Loop) -> Vec<Block> {
    let mut exits = Vec::new();
    for &block in shape.loops.blocks(loop_) {
        for (edge, &target) in shape.flow.successors[block].iter().enumerate() {
            if !shape.loops.contains(loop_, target) {
                exits.push(function.split_edge(block, edge));
            }
        }
    }
    exits
}

fn keep_in_register(
    function: &mut Function,
    group: &[MemoryAccess],
    preheader: Block,
    exits: &[Block],
) {
    let first = group[0].location;
    let is_of_one_class =
        group.iter().all(|access| access.location.access.class == first.access.class);
    let access = Access {
        class: if is_of_one_class { first.access.class } else { AliasClass::Any },
        ..first.access
    };
    let (address, variable) = (first.address, function.new_pseudo(access.type_()));
    let position =
        function.blocks[group[0].point.block].instructions[group[0].point.index].position;
    for MemoryAccess { point, .. } in group {
        let kind = &mut function.blocks[point.block].instructions[point.index].kind;
        *kind = match *kind {
            InstructionKind::Load { result, load, .. } => InstructionKind::Compute {
                result,
                operation: load.of_stored(variable.into(), access.type_()),
            },
            InstructionKind::Store(store) => InstructionKind::Compute {
                result: variable,
                operation: Operation::reinterpret(
                    store.value,
                    store.access.type_(),
                    access.type_(),
                ),
            },
            _ => unreachable!("an access is a load or a store"),
        };
    }
    let load = Load { address, access, signedness: Signedness::Unsigned };
    let guards_null = is_through_pointer(&first);
    function.blocks[preheader].instructions.push(Instruction {
        kind: InstructionKind::Load { result: variable, load, guards_null },
        position,
    });
    for &exit in exits {
        let kind =
            InstructionKind::Store(Store { address, access, value: Operand::from(variable) });
        function.blocks[exit].instructions.push(Instruction { kind, position });
    }
}

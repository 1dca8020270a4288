//! Partial redundancy elimination (Morel and Renvoise, CACM 1979) of loads: where all the edges into
//! a block but one have just loaded or stored a value, a φ function replaces the load. Round a
//! loop, this is known as predictive commoning.
//!
//!     loop { a[i] = a[i - 1] + 1; }    becomes    t = a[i - 1]; loop { a[i] = t = t + 1; }
//!
//! Needs SSA form, and keeps it. Runs after tiling, when an address shows its index.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::graph::{Block, Shape};
use crate::base::ir::{Address, Base, Format, Index, Load};
use crate::base::machine::Addressing;
use crate::middle::opt::analysis::{
    AliasAnalysis, ClobberSearch, Definitions, Facts, Point, Subject,
};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand};

const MOST_EDGES: usize = 4;
/// Each carried value takes a register.
const MOST_CARRIED: usize = 4;
const MOST_CANDIDATES: usize = 8;
/// How far down a block loads are looked for.
const LOOK_AHEAD: usize = 64;

/// Where one edge gets the value from.
enum Incoming {
    Held(Operand),
    /// Nowhere yet, so the edge's source loads it.
    Load(Address<Operand>),
}

pub fn run(function: &mut Function, shape: &Shape, facts: &Facts) -> Outcome {
    let is_join = |block: Block| (2..=MOST_EDGES).contains(&shape.flow.predecessors[block].len());
    let loads = |block: Block| {
        function.blocks[block]
            .instructions
            .iter()
            .any(|instruction| matches!(instruction.kind, InstructionKind::Load { .. }))
    };
    let joins: Vec<Block> =
        function.blocks.indices().filter(|&block| is_join(block) && loads(block)).collect();
    if joins.is_empty() {
        return Outcome::Unchanged;
    }
    let incoming = function.incoming_edges();
    let mut finder = Finder::new(function, shape, facts);
    let mut plans = Vec::new();
    for block in joins {
        let indices = 0..function.blocks[block].instructions.len().min(LOOK_AHEAD);
        let planned = indices.filter_map(|index| {
            Some((block, index, finder.supplies(Point { block, index }, &incoming[block])?))
        });
        plans.extend(planned.take(MOST_CARRIED));
    }
    let outcome = Outcome::Changed.provided(!plans.is_empty());
    for (block, index, supplies) in plans {
        replace_load(
            function,
            Point { block, index },
            incoming[block].iter().copied().zip(supplies),
        );
    }
    outcome
}

fn replace_load(
    function: &mut Function,
    at: Point,
    supplies: impl Iterator<Item = ((Block, usize), Incoming)>,
) {
    let Instruction { kind: InstructionKind::Load { result, load, guards_null }, position } =
        function.blocks[at.block].instructions[at.index]
    else {
        return;
    };
    let parameter = function.twin(result);
    for (edge, supply) in supplies {
        let value = match supply {
            Incoming::Held(value) => value,
            Incoming::Load(address) => {
                let result = function.twin(result);
                let kind =
                    InstructionKind::Load { result, load: Load { address, ..load }, guards_null };
                function.blocks[edge.0].instructions.push(Instruction { kind, position });
                result.into()
            }
        };
        function.edge_mut(edge).arguments.push(value);
    }
    function.blocks[at.block].parameters.push(parameter);
    function.blocks[at.block].instructions[at.index].kind = InstructionKind::Compute {
        result,
        operation: load.of_stored(parameter.into(), load.access.type_()),
    };
}

/// Accesses in the order of the code, each with its value and the point after it.
type Accesses = SmallVec<[(Operand, Point); 2]>;

struct Finder<'a> {
    function: &'a Function,
    shape: &'a Shape,
    aliases: AliasAnalysis<'a>,
    definitions: Definitions,
    search: ClobberSearch<'a>,
    accesses: FxHashMap<(Address<Operand>, Format), Accesses>,
}

impl<'a> Finder<'a> {
    fn new(function: &'a Function, shape: &'a Shape, facts: &'a Facts) -> Finder<'a> {
        let mut accesses = FxHashMap::<_, SmallVec<_>>::default();
        for &block in &shape.loops.order {
            for (index, instruction) in (1..).zip(&function.blocks[block].instructions) {
                let (address, access, value) = match instruction.kind {
                    InstructionKind::Load { result, load, .. } => {
                        (load.address, load.access, result.into())
                    }
                    InstructionKind::Store(store) => (store.address, store.access, store.value),
                    _ => continue,
                };
                accesses
                    .entry((address, access.format))
                    .or_default()
                    .push((value, Point { block, index }));
            }
        }
        let (aliases, definitions) =
            (AliasAnalysis::new(function, shape, facts), Definitions::new(function));
        Finder {
            function,
            shape,
            aliases,
            definitions,
            search: ClobberSearch::new(&shape.flow),
            accesses,
        }
    }

    fn supplies(&mut self, at: Point, edges: &[(Block, usize)]) -> Option<Vec<Incoming>> {
        let (before, rest) = self.function.blocks[at.block].instructions.split_at(at.index);
        let InstructionKind::Load { load, .. } = rest[0].kind else { return None };
        let location = self.aliases.location(load.address, load.access);
        if load.access.volatile
            || before.iter().any(|instruction| {
                self.aliases.may_write(instruction, &location)
                    || self.aliases.is_observable(instruction)
            })
        {
            return None;
        }
        // Loaded early, a null pointer would stop the program ahead of a division by zero.
        let may_load_early = before
            .iter()
            .all(|instruction| instruction.is_pure() || instruction.access().is_some());
        let loop_ = self.shape.loops.headed_by(at.block);
        let supply = |&edge: &(Block, usize)| {
            let address = self.translated(load.address, at.block, edge)?;
            let held = [address, self.folded(address)]
                .into_iter()
                .find_map(|address| self.held(Load { address, ..load }, edge.0));
            let goes_round = loop_.is_some_and(|loop_| self.shape.loops.contains(loop_, edge.0));
            let may_load =
                may_load_early && !goes_round && self.shape.flow.successors[edge.0].len() == 1;
            held.map(Incoming::Held).or(may_load.then_some(Incoming::Load(address)))
        };
        let supplies: Vec<_> = edges.iter().map(supply).collect::<Option<_>>()?;
        (supplies.iter().filter(|supply| matches!(supply, Incoming::Load(_))).count() <= 1)
            .then_some(supplies)
    }

    /// The address as it is spelled before the edge into `block`.
    fn translated(
        &self,
        address: Address<Operand>,
        block: Block,
        edge: (Block, usize),
    ) -> Option<Address<Operand>> {
        let mut is_computed_there = false;
        address.for_each(|part| {
            is_computed_there |= self.definitions.site(part).is_some_and(|(home, _)| home == block)
        });
        (!is_computed_there).then(|| {
            address
                .map(|part| self.function.blocks[block].as_passed(part, self.function.edge(edge)))
        })
    }

    /// The address with the steps of its base and index moved into the offset.
    fn folded(&self, address: Address<Operand>) -> Address<Operand> {
        let step = |part| self.definitions.offset(self.function, part);
        let through_index = address.index.and_then(|index| {
            let (value, distance, _) = step(index.value)?;
            Address { index: Some(Index { value, ..index }), ..address }
                .displaced(distance * index.scale.factor())
        });
        let through_base = || {
            let Base::Value(base) = address.base else { return None };
            let (value, distance, _) = step(base)?;
            Address { base: Base::Value(value), ..address }.displaced(distance)
        };
        through_index.or_else(through_base).unwrap_or(address)
    }

    /// What the load would give at the end of `block`, if that is in a register.
    fn held(&mut self, load: Load<Operand>, block: Block) -> Option<Operand> {
        let ranks = &self.shape.loops.ranks;
        let accesses = self.accesses.get(&(load.address, load.access.format))?;
        let earlier =
            &accesses[..accesses.partition_point(|(_, since)| ranks[since.block] <= ranks[block])];
        let mut candidates = earlier.iter().rev().take(MOST_CANDIDATES);
        let &(value, since) =
            candidates.find(|(_, since)| self.shape.dominators.dominates(since.block, block))?;
        let (location, blocks) =
            (self.aliases.location(load.address, load.access), &self.function.blocks);
        let end = (block, &blocks[block].instructions[..]);
        (!self.search.finds_clobber(
            &self.aliases,
            blocks,
            Subject::Contents(&location, value),
            since,
            end,
        ))
        .then_some(value)
    }
}

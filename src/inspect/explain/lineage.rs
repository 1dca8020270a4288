//! Follows blocks and pseudo-registers through the optimizer, so that they keep their names.
//!
//! Passes renumber both, which would drown a diff in lines that mean the same as before. So the
//! instructions of the old and the new function are paired, and names pass along the pairs. A
//! wrong guess only makes the diff longer: no two things ever get the same name.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::mem::{Discriminant, discriminant};

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::base::graph::{Block, ENTRY};
use crate::base::listing::Context;
use crate::base::source::{Name, Position};
use crate::middle::rtl::{Function, Instruction, InstructionKind, Naming, Pseudo, Terminator};

pub struct Lineage {
    function: Function,
    naming: Naming,
    next_label: u32,
    next_number: usize,
    taken_names: FxHashSet<Name>,
}

impl Lineage {
    pub fn new(function: &Function, context: Context) -> Lineage {
        Lineage {
            function: function.clone(),
            naming: Naming::new(function, context),
            next_label: function.blocks.len() as u32,
            next_number: function.pseudos.len(),
            taken_names: function.pseudos.iter().filter_map(|pseudo| pseudo.name).collect(),
        }
    }

    pub fn naming(&self) -> &Naming {
        &self.naming
    }

    /// Moves on to what a pass has made of the function.
    pub fn advance(&mut self, new: &Function, context: Context) {
        let keeps_numbers = keeps_numbers(&self.function, new);
        let (before, after) = (traces(&self.function, keeps_numbers), traces(new, keeps_numbers));
        let pairs = pair(&before, &after);
        let block_pairs = pairs.iter().map(|(old, new)| (old.block, new.block));
        let blocks = elect(block_pairs, new.blocks.len());
        let pseudos = if keeps_numbers {
            new.pseudos
                .indices()
                .map(|index| (index < self.function.pseudos.len()).then_some(index))
                .collect()
        } else {
            let operands = pairs.iter().flat_map(|(old, new)| old.pseudos.iter().zip(&new.pseudos));
            let operands = operands.map(|(&elder, &heir)| (elder, heir));
            let is_namesake = |&(elder, heir): &(Pseudo, Pseudo)| {
                self.function.pseudos[elder].name == new.pseudos[heir].name
            };
            elect(operands.filter(is_namesake), new.pseudos.len())
        };
        self.naming = Naming {
            order: self.order(&blocks),
            labels: blocks.iter().map(|&elder| self.label(elder)).collect(),
            pseudos: (pseudos.iter().zip(&new.pseudos))
                .map(|(&elder, info)| self.spelling(elder, info.name, context))
                .collect(),
        };
        self.function.clone_from(new);
    }

    /// Old blocks stay in their old order, and a new one follows the block that it follows now.
    fn order(&self, elders: &IndexVec<Block, Option<Block>>) -> Vec<Block> {
        let mut old_places = index_vec![0; self.function.blocks.len()];
        self.naming.order.iter().enumerate().for_each(|(place, &block)| old_places[block] = place);
        let mut place = 0;
        let mut places = IndexVec::<Block, usize>::new();
        for elder in elders {
            place = elder.map_or(place, |elder| old_places[elder]);
            places.push(place);
        }
        let mut order: Vec<Block> = elders.indices().collect();
        order.sort_by_key(|&block| (block != ENTRY, places[block]));
        order
    }

    fn label(&mut self, elder: Option<Block>) -> u32 {
        if let Some(elder) = elder {
            return self.naming.labels[elder];
        }
        self.next_label += 1;
        self.next_label - 1
    }

    fn spelling(&mut self, elder: Option<Pseudo>, name: Option<Name>, context: Context) -> String {
        if let Some(elder) = elder {
            return std::mem::take(&mut self.naming.pseudos[elder]);
        }
        let number = self.next_number;
        self.next_number += 1;
        match name {
            Some(name) if self.taken_names.insert(name) => context.names.spelling(name).to_owned(),
            Some(name) => format!("{}.{number}", context.names.spelling(name)),
            None => format!("#{number}"),
        }
    }
}

/// Whether each old number still stands for the same pseudo-register: it has its old name, and
/// is not set in a new place.
fn keeps_numbers(old: &Function, new: &Function) -> bool {
    let definition =
        |instruction: &Instruction| Some((instruction.result()?, instruction.position));
    let definitions: FxHashSet<_> = old.instructions().filter_map(definition).collect();
    let defined: FxHashSet<_> = definitions.iter().map(|&(pseudo, _)| pseudo).collect();
    let has_moved = |(pseudo, position)| {
        defined.contains(&pseudo) && !definitions.contains(&(pseudo, position))
    };
    old.pseudos.len() <= new.pseudos.len()
        && old.pseudos.iter().zip(&new.pseudos).all(|(elder, heir)| elder.name == heir.name)
        && !new.instructions().filter_map(definition).any(has_moved)
}

/// A part of a function that can be recognized after a pass.
struct Trace {
    mark: Mark,
    block: Block,
    pseudos: SmallVec<[Pseudo; 4]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mark {
    Entry,
    Definition(Pseudo),
    Instruction(Position, Discriminant<InstructionKind>),
    Terminator(Position, Discriminant<Terminator>),
}

fn traces(function: &Function, keeps_numbers: bool) -> Vec<Trace> {
    let mut traces =
        vec![Trace { mark: Mark::Entry, block: ENTRY, pseudos: function.parameters().into() }];
    for (block, body) in function.blocks.iter_enumerated() {
        for instruction in &body.instructions {
            let mark = match instruction.result() {
                Some(result) if keeps_numbers => Mark::Definition(result),
                _ => Mark::Instruction(instruction.position, discriminant(&instruction.kind)),
            };
            let mut pseudos: SmallVec<_> = instruction.result().into_iter().collect();
            instruction.for_each_use(|pseudo| pseudos.push(pseudo));
            traces.push(Trace { mark, block, pseudos });
        }
        let mark = Mark::Terminator(body.position, discriminant(&body.terminator));
        let mut pseudos = SmallVec::new();
        body.terminator.for_each_use(|pseudo| pseudos.push(pseudo));
        traces.push(Trace { mark, block, pseudos });
    }
    traces
}

/// Pairs the first old trace that has a mark with the first new one that has it, and so on.
fn pair<'a>(old: &'a [Trace], new: &'a [Trace]) -> Vec<(&'a Trace, &'a Trace)> {
    let mut waiting = FxHashMap::<Mark, VecDeque<&Trace>>::default();
    old.iter().for_each(|trace| waiting.entry(trace.mark).or_default().push_back(trace));
    new.iter()
        .filter_map(|trace| Some((waiting.get_mut(&trace.mark)?.pop_front()?, trace)))
        .collect()
}

/// Gives each of `count` new things the old one that it is most often paired with, if that is
/// still free.
fn elect<T: index_vec::Idx>(
    pairs: impl Iterator<Item = (T, T)>,
    count: usize,
) -> IndexVec<T, Option<T>> {
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_unstable();
    let mut tallies: Vec<_> = pairs.chunk_by(|first, second| first == second).collect();
    tallies.sort_by_key(|votes| Reverse(votes.len()));
    let (mut elders, mut taken) = (index_vec![None; count], FxHashSet::default());
    for (old, new) in tallies.into_iter().map(|votes| votes[0]) {
        if elders[new].is_none() && taken.insert(old) {
            elders[new] = Some(old);
        }
    }
    elders
}

//! Finds the variables that may be read before they are set, and sets them to zero on entry: such
//! a variable then has one value at every level of optimization, and every use has a definition.

use super::function::Function;
use super::instruction::{Instruction, Pseudo};
use super::occurrences::Occurrences;
use crate::base::graph::{Block, ENTRY, Flow};
use crate::base::source::{Name, Position, limits};
use crate::base::support::SparseSet;
use crate::middle::select::{self, Variable};

/// The searches may visit this many blocks for each that there is. The variables that are left
/// then are set to zero without a look, and without a warning.
const VISITS_PER_BLOCK: usize = 500;

pub struct UnsetRead {
    pub name: Name,
    pub position: Position,
    /// Whether the variable is unset on every path to the first time that this read runs.
    pub certain: bool,
}

pub fn settle_unset_variables(function: &mut Function, tree: &select::Function) -> Vec<UnsetRead> {
    let flow = function.flow();
    let Occurrences { reads, writes } =
        Occurrences::new(function, &flow.reverse_postorder, |pseudo| {
            tree.nodes.is_local(Variable::new(pseudo.index()))
        });
    let blocks = || SparseSet::new(function.blocks.len());
    let mut search = Search { flow: &flow, writers: blocks(), seen: blocks(), visits: 0 };
    let (mut found, mut zeroings) = (Vec::new(), Vec::new());
    for (variable, info) in tree.nodes.variables.iter_enumerated() {
        let pseudo = Pseudo::new(variable.index());
        let [(first_reader, _), ..] = &reads[pseudo] else { continue };
        if *first_reader != ENTRY && writes[pseudo].first() == Some(&ENTRY) {
            continue;
        }
        if search.visits <= VISITS_PER_BLOCK * function.blocks.len() {
            let Some((block, position)) = search.first_unset_read(&reads[pseudo], &writes[pseudo])
            else {
                continue;
            };
            if let Some(name) = info.name.filter(|_| found.len() < limits::WARNINGS) {
                let position = tree
                    .nodes
                    .first_read(Variable::new(pseudo.index()), position)
                    .unwrap_or(position);
                found.push(UnsetRead {
                    name,
                    position,
                    certain: !search.is_reached_by_write(block),
                });
            }
        }
        zeroings.push(Instruction::clear(pseudo, info.type_, function.position));
    }
    function.blocks[ENTRY].instructions.splice(0..0, zeroings);
    found
}

/// Walks backwards from reads, as far as the writes of one variable.
struct Search<'a> {
    flow: &'a Flow,
    writers: SparseSet<Block>,
    seen: SparseSet<Block>,
    visits: usize,
}

impl Search<'_> {
    fn first_unset_read(
        &mut self,
        reads: &[(Block, Position)],
        writers: &[Block],
    ) -> Option<(Block, Position)> {
        self.writers.clear();
        self.writers.extend(writers.iter().copied());
        self.seen.clear();
        reads.iter().copied().find(|&(block, _)| {
            self.walk_back(block);
            self.seen.contains(ENTRY)
        })
    }

    fn is_reached_by_write(&mut self, reader: Block) -> bool {
        self.seen.clear();
        self.walk_back(reader);
        let mut edges =
            self.seen.members().iter().flat_map(|&block| &self.flow.predecessors[block]);
        edges.any(|&from| from != reader && self.writers.contains(from))
    }

    /// Adds the blocks at whose top the variable is live on the way to `reader`.
    fn walk_back(&mut self, reader: Block) {
        let before = self.seen.members().len();
        self.flow.reach_backwards(reader, &self.writers, &mut self.seen);
        self.visits += self.seen.members().len() - before;
    }
}

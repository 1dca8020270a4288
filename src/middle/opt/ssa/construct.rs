//! Construction of pruned SSA form (Cytron et al., TOPLAS 1991): gives each definition of a
//! pseudo-register that has several a name of its own, and adds a φ function, kept as a block
//! parameter, where they meet and are live.
//!
//!     x = 1; if (c) x = 2; use(x);    becomes    x1 = 1; if (c) x2 = 2; use(φ(x1, x2));
//!
//! Leaves the other pseudo-registers alone, so it also mends the form after blocks are copied.

use index_vec::{IndexVec, index_vec};

use super::demote::demote;
use crate::base::graph::{Block, Dominators, ENTRY, Flow, UndoLog};
use crate::base::ir::ValueType;
use crate::base::support::{Lists, SparseSet};
use crate::middle::rtl::{Function, Instruction, Occurrences, Operand, Pseudo};

/// The arguments that new φ functions may have in all: a fixed number, and more for each block.
const ARGUMENTS: usize = 50_000;
const ARGUMENTS_PER_BLOCK: usize = 20;

pub fn construct(function: &mut Function, flow: &Flow, dominators: &Dominators) {
    let mut counts: IndexVec<Pseudo, u8> = index_vec![0; function.pseudos.len()];
    for &block in &flow.reverse_postorder {
        function.blocks[block]
            .definitions()
            .for_each(|pseudo| counts[pseudo] = counts[pseudo].saturating_add(1));
    }
    let variables: Vec<Pseudo> = counts.indices().filter(|&pseudo| counts[pseudo] > 1).collect();
    if variables.is_empty() {
        return;
    }
    let is_variable = |pseudo: Pseudo| counts.get(pseudo).is_some_and(|&count| count > 1);
    let (phis, too_costly) = place_phis(function, flow, dominators, &variables, is_variable);
    if !too_costly.is_empty() {
        demote(function, too_costly.into_iter());
        return construct(function, flow, dominators);
    }
    let mut current: IndexVec<Pseudo, Operand> = counts.indices().map(Operand::from).collect();
    // A variable that nothing has set yet is never read for its value.
    let mut zeros = [None; 3];
    for &variable in &variables {
        current[variable] = match function.type_of(variable) {
            ValueType::Integer(_) => Operand::ZERO,
            type_ => {
                *zeros[type_.width() as usize].get_or_insert_with(|| zero_on_entry(function, type_))
            }
        };
    }
    current.extend(function.pseudos.indices().skip(current.len()).map(Operand::from));
    let mut renamer = Renamer { current, shadowed: UndoLog::default() };
    for &block in &dominators.preorder {
        renamer
            .shadowed
            .unwind(dominators, block, |(variable, old)| renamer.current[variable] = old);
        let Function { blocks, pseudos, .. } = &mut *function;
        let body = &mut blocks[block];
        let mut rename = |renamer: &mut Renamer, pseudo: &mut Pseudo| {
            if is_variable(*pseudo) {
                *pseudo = renamer.define(block, *pseudo, pseudos.push(pseudos[*pseudo]));
            }
        };
        body.parameters.extend_from_slice(&phis[block]);
        body.parameters.iter_mut().for_each(|parameter| rename(&mut renamer, parameter));
        for instruction in &mut body.instructions {
            instruction.replace_uses(|pseudo| renamer.current[pseudo]);
            instruction.results_mut().iter_mut().for_each(|result| rename(&mut renamer, result));
        }
        body.terminator.replace_uses(|pseudo| renamer.current[pseudo]);
        for edge in body.terminator.edges_mut() {
            edge.arguments
                .extend(phis[edge.target].iter().map(|&variable| renamer.current[variable]));
        }
    }
}

fn zero_on_entry(function: &mut Function, type_: ValueType) -> Operand {
    let zero = function.new_pseudo(type_);
    let clearing = Instruction::clear(zero, type_, function.position);
    function.blocks[ENTRY].instructions.insert(0, clearing);
    zero.into()
}

struct Renamer {
    current: IndexVec<Pseudo, Operand>,
    shadowed: UndoLog<(Pseudo, Operand)>,
}

impl Renamer {
    fn define(&mut self, block: Block, variable: Pseudo, name: Pseudo) -> Pseudo {
        let old = std::mem::replace(&mut self.current[variable], name.into());
        self.shadowed.record(block, (variable, old));
        name
    }
}

/// For each block, the variables that need a parameter there: it is in the iterated dominance
/// frontier of their definitions, and they are live into it. Also the variables that the budget
/// does not reach to.
fn place_phis(
    function: &Function,
    flow: &Flow,
    dominators: &Dominators,
    variables: &[Pseudo],
    is_variable: impl Fn(Pseudo) -> bool,
) -> (Lists<Block, Pseudo>, Vec<Pseudo>) {
    let occurrences = Occurrences::new(function, &flow.reverse_postorder, is_variable);
    let frontiers = dominators.frontiers(flow);
    let [mut writers, mut live] = [(); 2].map(|()| SparseSet::new(function.blocks.len()));
    let (mut phis, mut pending) = (Vec::new(), Vec::new());
    let (budget, mut spent, mut too_costly) =
        (ARGUMENTS + ARGUMENTS_PER_BLOCK * function.blocks.len(), 0, Vec::new());
    for &variable in variables.iter().filter(|&&variable| !occurrences.reads[variable].is_empty()) {
        let (before, mut cost) = (phis.len(), 0);
        writers.clear();
        writers.extend(occurrences.writes[variable].iter().copied());
        live.clear();
        occurrences.reads[variable]
            .iter()
            .for_each(|&(reader, _)| flow.reach_backwards(reader, &writers, &mut live));
        pending.extend_from_slice(writers.members());
        while let Some(block) = pending.pop() {
            for &join in &frontiers[block] {
                if live.contains(join) {
                    live.remove(join);
                    phis.push((join, variable));
                    pending.push(join);
                    cost += flow.predecessors[join].len();
                }
            }
        }
        if spent + cost > budget {
            phis.truncate(before);
            too_costly.push(variable);
        } else {
            spent += cost;
        }
    }
    (Lists::group(function.blocks.len(), phis.iter().copied()), too_costly)
}

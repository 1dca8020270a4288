//! Dead code elimination by mark and sweep (Cytron et al., TOPLAS 1991): keeps what has an effect,
//! and what that needs. A cycle of values that only feed one another goes too.
//!
//!     t = a * b; return a;    becomes    return a;
//!
//! Needs SSA form, and keeps it. A division or a load that may trap has an effect.

use std::cell::LazyCell;

use index_vec::{IndexVec, index_vec};

use crate::base::graph::ENTRY;
use crate::middle::opt::analysis::{Definitions, Facts};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Pseudo};

pub fn run(function: &mut Function, facts: &Facts) -> Outcome {
    let is_live = mark(function, facts);
    let mut has_emptied_block = false;
    let has_dead_parameter = function
        .blocks
        .iter()
        .skip(1)
        .flat_map(|block| &block.parameters)
        .any(|&parameter| !is_live[parameter]);
    for block in function.blocks.indices().filter(|_| has_dead_parameter) {
        for edge in 0..function.blocks[block].terminator.edges().len() {
            let mut arguments = std::mem::take(&mut function.edge_mut((block, edge)).arguments);
            let mut parameters =
                function.blocks[function.edge((block, edge)).target].parameters.iter();
            arguments.retain(|_| parameters.next().is_some_and(|&parameter| is_live[parameter]));
            function.edge_mut((block, edge)).arguments = arguments;
        }
    }
    for (block, body) in function.blocks.iter_mut_enumerated() {
        let had_instructions = !body.instructions.is_empty();
        body.parameters.retain(|parameter| block == ENTRY || is_live[*parameter]);
        body.instructions.retain_mut(|instruction| {
            let is_used = instruction.results().iter().any(|&result| is_live[result]);
            if let InstructionKind::Call { results, .. } = &mut instruction.kind
                && !is_used
            {
                results.clear();
            }
            is_used || has_effect(instruction, facts)
        });
        has_emptied_block |=
            had_instructions && body.instructions.is_empty() && body.terminator.edges().len() == 1;
        has_emptied_block |= matches!(body.terminator.edges(), [first, second] if first == second);
    }
    if has_emptied_block { Outcome::Reshaped } else { Outcome::Changed }
}

fn has_effect(instruction: &Instruction, facts: &Facts) -> bool {
    match &instruction.kind {
        InstructionKind::Compute { .. } => !instruction.is_pure(),
        InstructionKind::Load { load, guards_null, .. } => *guards_null || load.access.volatile,
        InstructionKind::Store(_) => true,
        InstructionKind::Call { call, .. } => !facts.effects(call).is_removable(),
    }
}

fn mark(function: &Function, facts: &Facts) -> IndexVec<Pseudo, bool> {
    let (definitions, incoming) =
        (Definitions::new(function), LazyCell::new(|| function.incoming_edges()));
    let mut is_live = index_vec![false; function.pseudos.len()];
    let mut pending = Vec::with_capacity(function.pseudos.len());
    for block in &function.blocks {
        let effectful =
            block.instructions.iter().filter(|instruction| has_effect(instruction, facts));
        effectful.for_each(|instruction| instruction.for_each_use(|pseudo| pending.push(pseudo)));
        block.terminator.for_each_own_use(|pseudo| pending.push(pseudo));
    }
    while let Some(pseudo) = pending.pop() {
        if std::mem::replace(&mut is_live[pseudo], true) {
            continue;
        }
        if let Some(index) = definitions.parameter_index(pseudo) {
            pending.extend(
                incoming[definitions.block(pseudo)]
                    .iter()
                    .filter_map(|&edge| function.edge(edge).arguments[index].pseudo()),
            );
        } else if let Some(instruction) = definitions.instruction(function, pseudo.into()) {
            instruction.for_each_use(|pseudo| pending.push(pseudo));
        }
    }
    is_live
}

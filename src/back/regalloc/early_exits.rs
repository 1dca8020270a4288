//! Live range splitting for shrink-wrapping (Chow, PLDI 1988). A value that lives across a call gets
//! a callee-saved register or a slot, and either needs the frame. So the value is renamed on the
//! paths that return before any call, which then need no frame.
//!
//! ```text
//! if (n < 2) return n; f(); use(n)    becomes    if (n' < 2) return n'; n = n'; f(); use(n)
//! ```

use index_vec::{IndexVec, index_vec};

use super::classes::classes_of;
use super::liveness::Liveness;
use crate::back::ertl::{Function, Instruction, Operation, Temporary, split_edge};
use crate::base::graph::{Block, ENTRY, Shape};
use crate::base::support::SparseSet;

const MOST_CROSSINGS: usize = 4;
const MOST_BLOCKS: usize = 16;

pub fn split_off_early_exits(function: &mut Function, shape: &Shape) {
    let Some(early) = early_blocks(function, shape) else { return };
    let edges = early
        .members()
        .iter()
        .flat_map(|&from| shape.flow.successors[from].iter().map(move |&to| (from, to)));
    let mut crossings: Vec<_> = edges.filter(|&(_, to)| !early.contains(to)).collect();
    crossings.sort_unstable();
    crossings.dedup();
    if crossings.len() > MOST_CROSSINGS {
        return;
    }
    let classes = classes_of(function).iter();
    let liveness: Vec<_> = classes.map(|&class| Liveness::new(function, shape, class)).collect();
    let mut early_names: IndexVec<Temporary, Option<Temporary>> =
        index_vec![None; function.temporaries.len()];
    for (from, to) in crossings {
        let crossing = split_edge(&mut function.blocks, from, to);
        function.blocks[crossing].splits_ranges = true;
        let position = function.blocks[to].start();
        for late in liveness.iter().flat_map(|liveness| liveness.at_start(to)) {
            let early = *early_names[late].get_or_insert_with(|| function.twin(late));
            let copy =
                Instruction::new(Operation::copy(function.width(late), early, late), position);
            function.blocks[crossing].instructions.push(copy);
        }
    }
    for &block in early.members() {
        function.blocks[block] =
            function.blocks[block].map(|temporary, _| early_names[temporary].unwrap_or(temporary));
    }
}

/// The blocks on the ways from the entry to a return that meet no call, if there are also others.
fn early_blocks(function: &Function, shape: &Shape) -> Option<SparseSet<Block>> {
    let mut pending: Vec<Block> =
        shape.loops.order.iter().copied().filter(|&block| function.blocks[block].calls()).collect();
    if pending.first().is_none_or(|&first| first == ENTRY) {
        return None;
    }
    let [mut late, mut early] = [(); 2].map(|()| SparseSet::new(function.blocks.len()));
    while let Some(block) = pending.pop() {
        if late.insert(block) {
            pending.extend(&shape.flow.successors[block]);
        }
    }
    for &block in shape.loops.order.iter().filter(|&&block| !late.contains(block)) {
        if function.blocks[block].terminator.is_exit() {
            shape.flow.reach_backwards(block, &late, &mut early);
        }
    }
    (1..=MOST_BLOCKS).contains(&early.members().len()).then_some(early)
}

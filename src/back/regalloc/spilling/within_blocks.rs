//! Local live range splitting (as in Bernstein and others, PLDI 1989): where a spilled value is
//! named several times in a row, that cluster of instructions keeps it in a register.
//!
//! ```text
//! x = a; x += b; use(x)    becomes    x' = a; x' += b; x = x'; use(x')
//! ```

use index_vec::{IndexVec, index_vec};

use super::history::{History, Origin};
use super::rewrite::Placement;
use crate::back::ertl::{Function, Instruction, Operation, Temporary};
use crate::base::graph::Block;

/// The most instructions between two uses in one cluster.
const GAP: usize = 2;

struct Cluster {
    spilled: Temporary,
    /// The indices of its first and last instructions, and of the last whose write must be stored.
    first: usize,
    last: usize,
    last_write: Option<usize>,
    reads_first: bool,
    /// How often its instructions name the value.
    mentions: u32,
}

pub fn split_within_blocks(
    function: &mut Function,
    placements: &mut IndexVec<Temporary, Placement>,
    history: &mut History,
) {
    let mut mentions: IndexVec<Temporary, u32> = index_vec![0; placements.len()];
    function
        .blocks
        .iter()
        .for_each(|block| block.for_each(|temporary, _| mentions[temporary] += 1));
    for block in function.blocks.indices() {
        let mut clusters = find_clusters(&function.blocks[block].instructions, placements, history);
        // Where a cluster is the whole live range, nothing would read the slot.
        for cluster in clusters
            .iter_mut()
            .filter(|cluster| !cluster.reads_first && cluster.mentions == mentions[cluster.spilled])
        {
            cluster.last_write = None;
        }
        if !clusters.is_empty() {
            rename(function, block, &clusters, placements, history);
        }
    }
}

fn find_clusters(
    instructions: &[Instruction<Temporary>],
    placements: &IndexVec<Temporary, Placement>,
    history: &History,
) -> Vec<Cluster> {
    let slot_of = |temporary: Temporary| placements[temporary].slot();
    let (mut open, mut clusters) = (Vec::<Cluster>::new(), Vec::new());
    for (index, Instruction { operation, .. }) in instructions.iter().enumerate() {
        // A copy within one slot is about to vanish, and must find the value there.
        let vanishes = operation
            .as_copy()
            .is_some_and(|(from, to)| slot_of(from).is_some() && slot_of(from) == slot_of(to));
        let ends_all = vanishes || operation.is_call();
        clusters.extend(open.extract_if(.., |cluster| ends_all || index - cluster.last > GAP + 1));
        operation.for_each(|spilled, role| {
            if vanishes || slot_of(spilled).is_none() || history.origin(spilled) != Origin::Program
            {
                return;
            }
            let written = role.writes().then_some(index);
            match open.iter_mut().find(|cluster| cluster.spilled == spilled) {
                Some(cluster) => {
                    (cluster.last, cluster.last_write) = (index, written.or(cluster.last_write));
                    cluster.mentions += 1;
                }
                None => open.push(Cluster {
                    spilled,
                    first: index,
                    last: index,
                    last_write: written,
                    reads_first: role.reads(),
                    mentions: 1,
                }),
            }
        });
    }
    clusters.append(&mut open);
    clusters.retain(|cluster| cluster.last > cluster.first);
    clusters
}

fn rename(
    function: &mut Function,
    block: Block,
    clusters: &[Cluster],
    placements: &mut IndexVec<Temporary, Placement>,
    history: &mut History,
) {
    // Instruction `n` has the place `3n + 1`, which leaves one for a load and one for a store.
    let mut copies = Vec::new();
    for &Cluster { spilled, first, last, last_write, reads_first, .. } in clusters {
        let (short, width) = (function.twin(spilled), function.width(spilled));
        history.set(short, Origin::Split(placements[spilled].slot()));
        placements.push(Placement::Register);
        let instructions = &mut function.blocks[block].instructions;
        for instruction in &mut instructions[first..=last] {
            instruction.operation =
                instruction.operation.map(|other, _| if other == spilled { short } else { other });
        }
        let copy = |index: usize, from, to| {
            Instruction::new(Operation::copy(width, from, to), instructions[index].position)
        };
        copies.extend(reads_first.then(|| (3 * first, copy(first, spilled, short))));
        copies.extend(last_write.map(|index| (3 * index + 2, copy(index, short, spilled))));
    }
    let instructions = &mut function.blocks[block].instructions;
    copies.extend(
        instructions.drain(..).enumerate().map(|(index, instruction)| (3 * index + 1, instruction)),
    );
    copies.sort_by_key(|&(place, _)| place);
    instructions.extend(copies.into_iter().map(|(_, instruction)| instruction));
}

//! Where a spilled value is computed and at once used, gives it a register for just that long:
//! one store then serves all those instructions, and none of them waits on memory.

use index_vec::{IndexVec, index_vec};

use super::history::{History, Origin};
use super::rewrite::Fate;
use crate::back::ertl::{Function, Instruction, Operation, Temporary};
use crate::base::graph::Block;

/// The most instructions between two uses in one burst.
const GAP: usize = 2;

struct Burst {
    spilled: Temporary,
    /// The indices of its first and last instructions, and of the last whose write must be stored.
    first: usize,
    last: usize,
    last_write: Option<usize>,
    reads_first: bool,
    /// How often its instructions name the value.
    mentions: u32,
}

pub fn split_bursts(
    function: &mut Function,
    fates: &mut IndexVec<Temporary, Fate>,
    history: &mut History,
) {
    let mut mentions: IndexVec<Temporary, u32> = index_vec![0; fates.len()];
    function
        .blocks
        .iter()
        .for_each(|block| block.for_each(|temporary, _| mentions[temporary] += 1));
    for block in function.blocks.indices() {
        let mut bursts = find_bursts(&function.blocks[block].instructions, fates, history);
        // Where a burst is the whole live range, nothing would read the slot.
        for burst in bursts.iter_mut().filter(|it| it.mentions == mentions[it.spilled]) {
            burst.last_write = None;
        }
        if !bursts.is_empty() {
            rename(function, block, &bursts, fates, history);
        }
    }
}

fn find_bursts(
    instructions: &[Instruction<Temporary>],
    fates: &IndexVec<Temporary, Fate>,
    history: &History,
) -> Vec<Burst> {
    let slot_of = |temporary: Temporary| fates[temporary].slot();
    let (mut open, mut bursts) = (Vec::<Burst>::new(), Vec::new());
    for (index, Instruction { operation, .. }) in instructions.iter().enumerate() {
        // A copy within one slot is about to vanish, and must find the value there.
        let vanishes = operation
            .as_copy()
            .is_some_and(|(from, to)| slot_of(from).is_some() && slot_of(from) == slot_of(to));
        let ends_all = vanishes || operation.is_call();
        bursts.extend(open.extract_if(.., |burst| ends_all || index - burst.last > GAP + 1));
        operation.for_each(|spilled, role| {
            if vanishes || slot_of(spilled).is_none() || history.origin(spilled) != Origin::Program
            {
                return;
            }
            let written = role.writes().then_some(index);
            match open.iter_mut().find(|burst| burst.spilled == spilled) {
                Some(burst) => {
                    (burst.last, burst.last_write) = (index, written.or(burst.last_write));
                    burst.mentions += 1;
                }
                None => open.push(Burst {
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
    bursts.append(&mut open);
    bursts.retain(|burst| burst.last > burst.first && !burst.reads_first);
    bursts
}

fn rename(
    function: &mut Function,
    block: Block,
    bursts: &[Burst],
    fates: &mut IndexVec<Temporary, Fate>,
    history: &mut History,
) {
    // Instruction `n` has the place `2n`, which leaves one after it for a store.
    let mut copies = Vec::new();
    for &Burst { spilled, first, last, last_write, .. } in bursts {
        let (short, width) = (function.twin(spilled), function.width(spilled));
        history.set(short, Origin::Split(fates[spilled].slot()));
        fates.push(Fate::Stays);
        let instructions = &mut function.blocks[block].instructions;
        for instruction in &mut instructions[first..=last] {
            instruction.operation =
                instruction.operation.map(|it, _| if it == spilled { short } else { it });
        }
        let copy = |index: usize, from, to| {
            Instruction::new(Operation::copy(width, from, to), instructions[index].position)
        };
        copies.extend(last_write.map(|index| (2 * index + 1, copy(index, short, spilled))));
    }
    let instructions = &mut function.blocks[block].instructions;
    copies.extend(
        instructions.drain(..).enumerate().map(|(index, instruction)| (2 * index, instruction)),
    );
    copies.sort_by_key(|&(place, _)| place);
    instructions.extend(copies.into_iter().map(|(_, instruction)| instruction));
}

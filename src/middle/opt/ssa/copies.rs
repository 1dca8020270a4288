//! Turns copies that happen all at once into copies that happen one after another.

use rustc_hash::FxHashMap;

use crate::base::graph::Block;
use crate::middle::rtl::{Function, Instruction, Operand, Pseudo};

/// Orders the copies so that none overwrites what a later one reads, and breaks each cycle with
/// a temporary.
pub fn copy_in_parallel(function: &mut Function, block: Block, mut copies: Vec<(Pseudo, Operand)>) {
    copies.retain(|&(to, from)| from != to.into());
    if let [(to, from)] = copies[..] {
        let block = &mut function.blocks[block];
        return block.instructions.push(Instruction::copy(to, from, block.position));
    }
    let index_of: FxHashMap<Operand, usize> =
        copies.iter().enumerate().map(|(index, &(to, _))| (to.into(), index)).collect();
    // For each copy, how many of the copies still to be made read its destination.
    let mut readers = vec![0u32; copies.len()];
    copies.iter().filter_map(|(_, from)| index_of.get(from)).for_each(|&index| readers[index] += 1);
    let mut is_done = vec![false; copies.len()];
    let position = function.blocks[block].position;
    let (mut ordered, mut constants) = (Vec::new(), Vec::new());
    for breaks_cycles in [false, true] {
        for first in 0..copies.len() {
            if is_done[first] || (readers[first] > 0 && !breaks_cycles) {
                continue;
            }
            let overwritten = copies[first].0;
            let saved = breaks_cycles.then(|| function.twin(overwritten));
            ordered
                .extend(saved.map(|saved| Instruction::copy(saved, overwritten.into(), position)));
            let mut next = Some(first);
            while let Some(index) = next.filter(|&index| !is_done[index]) {
                is_done[index] = true;
                let (to, from) = copies[index];
                let source =
                    saved.filter(|_| from == overwritten.into()).map_or(from, Operand::from);
                let copy = Instruction::copy(to, source, position);
                match from {
                    Operand::Pseudo(_) => ordered.push(copy),
                    Operand::Immediate(_) => constants.push(copy),
                }
                // The copy that overwrites `from` may go once its last reader has.
                let overwriter = index_of.get(&from).copied();
                if let Some(overwriter) = overwriter {
                    readers[overwriter] -= 1;
                }
                next = overwriter.filter(|&index| readers[index] == 0);
            }
        }
    }
    function.blocks[block].instructions.extend(ordered.into_iter().chain(constants));
}

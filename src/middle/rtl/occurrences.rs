//! Where some of a function's pseudo-registers are read and written.

use index_vec::{IndexVec, index_vec};

use super::function::Function;
use super::instruction::Pseudo;
use crate::base::graph::Block;
use crate::base::source::Position;
use crate::base::support::Lists;

pub struct Occurrences {
    /// The blocks that read it before they write it, each with the position of that read.
    pub reads: Lists<Pseudo, (Block, Position)>,
    pub writes: Lists<Pseudo, Block>,
}

impl Occurrences {
    pub fn new(
        function: &Function,
        blocks: &[Block],
        is_wanted: impl Fn(Pseudo) -> bool,
    ) -> Occurrences {
        let (mut reads, mut writes) = (Vec::new(), Vec::new());
        let mut last_met: IndexVec<Pseudo, Option<Block>> =
            index_vec![None; function.pseudos.len()];
        for &block in blocks {
            let body = &function.blocks[block];
            let mut meet = |pseudo: Pseudo, read_at: Option<Position>| {
                if is_wanted(pseudo) {
                    let is_first = last_met[pseudo].replace(block) != Some(block);
                    match read_at {
                        Some(position) => {
                            reads.extend(is_first.then_some((pseudo, (block, position))))
                        }
                        None => writes.push((pseudo, block)),
                    }
                }
            };
            body.parameters.iter().for_each(|&parameter| meet(parameter, None));
            for instruction in &body.instructions {
                instruction.for_each_use(|pseudo| meet(pseudo, Some(instruction.position)));
                instruction.results().iter().for_each(|&result| meet(result, None));
            }
            body.terminator.for_each_use(|pseudo| meet(pseudo, Some(body.position)));
        }
        let count = function.pseudos.len();
        Occurrences {
            reads: Lists::group(count, reads.iter().copied()),
            writes: Lists::group(count, writes.iter().copied()),
        }
    }
}

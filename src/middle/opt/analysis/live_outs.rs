//! The values that each innermost loop defines and that are used after it.

use index_vec::{IndexVec, index_vec};

use crate::base::graph::{Loop, Shape};
use crate::middle::rtl::{Function, Pseudo};

pub struct LiveOuts(IndexVec<Loop, Vec<Pseudo>>);

impl LiveOuts {
    pub fn new(function: &Function, shape: &Shape) -> LiveOuts {
        let loops = &shape.loops;
        // A value leaves this table once it has been found.
        let mut homes: IndexVec<Pseudo, Option<Loop>> = index_vec![None; function.pseudos.len()];
        for (block, body) in function.blocks.iter_enumerated() {
            body.definitions().for_each(|pseudo| homes[pseudo] = loops.innermost(block));
        }
        let mut live_outs: IndexVec<Loop, Vec<Pseudo>> = loops.all().map(|_| Vec::new()).collect();
        let mut note_use = |pseudo: Pseudo, block| {
            if let Some(home) = homes[pseudo].take_if(|home| !loops.contains(*home, block)) {
                live_outs[home].push(pseudo);
            }
        };
        for (block, body) in function.blocks.iter_enumerated() {
            body.for_each_use(|pseudo| note_use(pseudo, block));
            for edge in body.terminator.edges() {
                edge.arguments
                    .iter()
                    .filter_map(|argument| argument.pseudo())
                    .for_each(|pseudo| note_use(pseudo, edge.target));
            }
        }
        LiveOuts(live_outs)
    }

    pub fn of(&self, loop_: Loop) -> &[Pseudo] {
        &self.0[loop_]
    }
}

//! Canonical form for loops: each has one preheader, which does nothing but jump to it, and one back
//! edge.

use crate::base::graph::{Block, Shape};
use crate::middle::rtl::{BasicBlock, Edge, Function, tidy};

/// Keeps SSA form, and gives the graph's shape.
pub fn normalize(function: &mut Function, needs_tidying: bool) -> Shape {
    if needs_tidying {
        tidy(function);
    }
    let shape = Shape::new(function.flow());
    let block_count = function.blocks.len();
    for loop_ in shape.loops.all() {
        let header = shape.loops.header(loop_);
        let (entries, latches): (Vec<_>, Vec<_>) =
            (shape.entries(loop_).collect(), shape.latches(loop_).collect());
        if !matches!(entries[..], [only] if shape.flow.successors[only].len() == 1) {
            funnel(function, entries, header);
        }
        if latches.len() > 1 {
            funnel(function, latches, header);
        }
    }
    if function.blocks.len() == block_count { shape } else { Shape::new(function.flow()) }
}

/// Leads the edges from `sources` to `target` through one new block.
fn funnel(function: &mut Function, mut sources: Vec<Block>, target: Block) {
    let mut block = BasicBlock::forwarding(target.into(), function.blocks[sources[0]].position);
    for index in 0..function.blocks[target].parameters.len() {
        block.parameters.push(function.twin(function.blocks[target].parameters[index]));
    }
    block.terminator.edges_mut()[0].arguments =
        block.parameters.iter().map(|&parameter| parameter.into()).collect();
    let funnel = function.blocks.push(block);
    sources.dedup();
    for source in sources {
        let edges = function.blocks[source].terminator.edges_mut().iter_mut();
        edges.filter(|edge| edge.target == target).for_each(|edge: &mut Edge| edge.target = funnel);
    }
}

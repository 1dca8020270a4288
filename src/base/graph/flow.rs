//! The edges of a graph in both directions, and its depth-first orders.

use index_vec::{IndexVec, index_vec};

use crate::base::support::{Lists, SparseSet, index_type};

index_type! {
    /// A basic block.
    pub Block
}

pub const ENTRY: Block = Block::from_raw_unchecked(0);

/// A block stands in a list of neighbours once for each edge.
pub struct Flow {
    pub successors: Lists<Block, Block>,
    /// Only those that can be reached from the entry, in reverse postorder.
    pub predecessors: Lists<Block, Block>,
    /// The reachable blocks, each before its successors but for edges that close a cycle.
    pub reverse_postorder: Vec<Block>,
    /// The reachable blocks as the search met them, each with the block that it came from.
    pub(super) preorder: Vec<(Block, Block)>,
}

impl Flow {
    /// Takes the successors of each block in turn.
    pub fn new(blocks: impl ExactSizeIterator<Item: IntoIterator<Item = Block>>) -> Flow {
        let count = blocks.len();
        let mut successors = Lists::with_capacity(count, 2 * count);
        blocks.for_each(|targets| successors.push(targets));
        let (preorder, reverse_postorder) = search(&successors);
        let edges = reverse_postorder
            .iter()
            .flat_map(|&from| successors[from].iter().map(move |&to| (to, from)));
        let predecessors = Lists::group(count, edges);
        Flow { successors, predecessors, reverse_postorder, preorder }
    }

    pub fn block_count(&self) -> usize {
        self.successors.key_count()
    }

    /// Adds to `reached` the blocks that lead to `start` without passing a barrier, and `start`.
    /// Does not search again behind a block that is there already.
    pub fn reach_backwards(
        &self,
        start: Block,
        barriers: &SparseSet<Block>,
        reached: &mut SparseSet<Block>,
    ) {
        let mut next = reached.members().len();
        reached.insert(start);
        while let Some(&block) = reached.members().get(next) {
            reached.extend(
                self.predecessors[block].iter().copied().filter(|&from| !barriers.contains(from)),
            );
            next += 1;
        }
    }

    /// Each block's place in `order`, or `u32::MAX`.
    pub fn ranks(&self, order: &[Block]) -> IndexVec<Block, u32> {
        let mut ranks = index_vec![u32::MAX; self.block_count()];
        for (rank, &block) in order.iter().enumerate() {
            ranks[block] = rank as u32;
        }
        ranks
    }
}

/// Visits the last successor first, so that reverse postorder follows the source.
fn search(successors: &Lists<Block, Block>) -> (Vec<(Block, Block)>, Vec<Block>) {
    let count = successors.key_count();
    let (mut preorder, mut postorder) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let mut seen: IndexVec<Block, bool> = index_vec![false; count];
    let mut path = Vec::with_capacity(count.min(64));
    seen[ENTRY] = true;
    preorder.push((ENTRY, ENTRY));
    path.push((ENTRY, successors[ENTRY].iter()));
    while let Some((block, unvisited)) = path.last_mut() {
        if let Some(&next) = unvisited.rfind(|&&next| !seen[next]) {
            seen[next] = true;
            preorder.push((next, *block));
            path.push((next, successors[next].iter()));
        } else {
            postorder.push(*block);
            path.pop();
        }
    }
    postorder.reverse();
    (preorder, postorder)
}

//! What makes a table scoped along the dominator tree, as value numbering and SSA renaming need.

use super::dominators::Dominators;
use super::flow::Block;

/// The old entries that a walk in the tree's preorder has overwritten, each with the block that
/// did so. What a block finds out holds only in the blocks that it dominates.
pub struct UndoLog<Entry>(Vec<(Block, Entry)>);

impl<Entry> Default for UndoLog<Entry> {
    fn default() -> Self {
        UndoLog(Vec::new())
    }
}

impl<Entry> UndoLog<Entry> {
    pub fn record(&mut self, block: Block, old: Entry) {
        self.0.push((block, old));
    }

    /// Hands back the entries to restore before `block` is visited, the latest first.
    #[inline]
    pub fn unwind(
        &mut self,
        dominators: &Dominators,
        block: Block,
        mut restore: impl FnMut(Entry),
    ) {
        while let Some((_, old)) = self.0.pop_if(|(home, _)| !dominators.dominates(*home, block)) {
            restore(old);
        }
    }
}

//! Natural loops and their nesting. A cycle with several entries is not a loop.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::dominators::Dominators;
use super::flow::{Block, Flow};
use crate::base::support::{find_root, index_type};

index_type! {
    /// Inner loops have lower numbers than the loops around them.
    pub Loop
}

pub struct Loops {
    loops: IndexVec<Loop, Entry>,
    innermost: IndexVec<Block, Option<Loop>>,
    /// Reverse postorder, rearranged so that the blocks of each loop stand together.
    pub order: Vec<Block>,
    /// Each reachable block's place in `order`.
    pub ranks: IndexVec<Block, u32>,
}

struct Entry {
    header: Block,
    parent: Option<Loop>,
    depth: u32,
    has_children: bool,
    /// The loop's part of the order.
    ranks: Range<u32>,
}

impl Loops {
    pub fn new(flow: &Flow, dominators: &Dominators) -> Loops {
        let mut loops = Loops {
            loops: IndexVec::new(),
            innermost: index_vec![None; flow.block_count()],
            order: flow.reverse_postorder.clone(),
            ranks: index_vec![u32::MAX; flow.block_count()],
        };
        let (mut pending, mut outermost) = (Vec::new(), IndexVec::new());
        for &header in flow.reverse_postorder.iter().rev() {
            let predecessors = flow.predecessors[header].iter();
            pending.extend(predecessors.filter(|&&latch| dominators.dominates(header, latch)));
            if !pending.is_empty() {
                loops.discover(header, flow, &mut pending, &mut outermost);
            }
        }
        loops.arrange(flow);
        loops
    }

    /// Walks back from the latches in `pending` to the header, stepping over inner loops whole.
    /// `outermost` is a union-find forest over the loops found so far.
    fn discover(
        &mut self,
        header: Block,
        flow: &Flow,
        pending: &mut Vec<Block>,
        outermost: &mut IndexVec<Loop, Loop>,
    ) {
        let entry = Entry { header, parent: None, depth: 1, has_children: false, ranks: 0..1 };
        let loop_ = self.loops.push(entry);
        outermost.push(loop_);
        self.innermost[header] = Some(loop_);
        while let Some(block) = pending.pop() {
            let Some(inner) = self.innermost[block] else {
                self.innermost[block] = Some(loop_);
                self.loops[loop_].ranks.end += 1;
                pending.extend(&flow.predecessors[block]);
                continue;
            };
            let inner = find_root(outermost.as_mut_slice(), inner);
            if inner != loop_ {
                outermost[inner] = loop_;
                self.loops[inner].parent = Some(loop_);
                self.loops[loop_].has_children = true;
                self.loops[loop_].ranks.end += self.loops[inner].ranks.end;
                pending.extend(&flow.predecessors[self.loops[inner].header]);
            }
        }
    }

    /// Gives each loop, whose size is known, its own stretch of its parent's part of the order.
    fn arrange(&mut self, flow: &Flow) {
        let mut next_outside = 0;
        let mut next_inside: IndexVec<Loop, u32> = index_vec![0; self.loops.len()];
        for &block in &flow.reverse_postorder {
            let headed = self.headed_by(block);
            let (owner, size) = match headed {
                Some(loop_) => (self.parent(loop_), self.loops[loop_].ranks.end),
                None => (self.innermost[block], 1),
            };
            let next = owner.map_or(&mut next_outside, |owner| &mut next_inside[owner]);
            let rank = std::mem::replace(next, *next + size);
            self.order[rank as usize] = block;
            self.ranks[block] = rank;
            if let Some(loop_) = headed {
                self.loops[loop_].depth += owner.map_or(0, |owner| self.loops[owner].depth);
                self.loops[loop_].ranks = rank..rank + size;
                next_inside[loop_] = rank + 1;
            }
        }
    }

    /// Every loop, inner ones first.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = Loop> + ExactSizeIterator + use<> {
        (0..self.loops.len()).map(Loop::new)
    }

    pub fn is_empty(&self) -> bool {
        self.loops.is_empty()
    }

    pub fn header(&self, loop_: Loop) -> Block {
        self.loops[loop_].header
    }

    pub fn parent(&self, loop_: Loop) -> Option<Loop> {
        self.loops[loop_].parent
    }

    pub fn has_children(&self, loop_: Loop) -> bool {
        self.loops[loop_].has_children
    }

    /// The loop's blocks, those of inner loops included, from the header on.
    pub fn blocks(&self, loop_: Loop) -> &[Block] {
        let ranks = &self.loops[loop_].ranks;
        &self.order[ranks.start as usize..ranks.end as usize]
    }

    /// A block made since the analysis is in no loop.
    #[inline]
    pub fn contains(&self, loop_: Loop, block: Block) -> bool {
        self.ranks.get(block).is_some_and(|rank| self.loops[loop_].ranks.contains(rank))
    }

    pub fn innermost(&self, block: Block) -> Option<Loop> {
        self.innermost[block]
    }

    /// The loops that contain `block`, from the inside out.
    pub fn around(&self, block: Block) -> impl Iterator<Item = Loop> {
        std::iter::successors(self.innermost[block], |&inner| self.parent(inner))
    }

    pub fn headed_by(&self, block: Block) -> Option<Loop> {
        self.innermost[block].filter(|&loop_| self.header(loop_) == block)
    }

    /// How many loops contain `block`.
    pub fn depth(&self, block: Block) -> u32 {
        self.innermost[block].map_or(0, |loop_| self.loops[loop_].depth)
    }
}

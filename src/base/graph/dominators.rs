//! The dominator tree, by Georgiadis's Semi-NCA: unlike the iterative algorithm, it stays fast
//! where thousands of edges join.

use index_vec::{IndexVec, index_vec};

use super::flow::{Block, ENTRY, Flow};
use crate::base::support::Lists;

pub struct Dominators {
    nodes: IndexVec<Block, Node>,
    /// The reachable blocks, each followed by all that it dominates. Siblings are in reverse
    /// postorder, so a block also comes after its predecessors, but for those that close a cycle.
    pub preorder: Vec<Block>,
}

#[derive(Clone, Copy)]
struct Node {
    parent: Block,
    /// The block's subtree is `preorder[first..first + size]`.
    first: u32,
    size: u32,
}

impl Dominators {
    pub fn new(flow: &Flow) -> Dominators {
        let unreachable = Node { parent: ENTRY, first: u32::MAX, size: 1 };
        let mut nodes = index_vec![unreachable; flow.block_count()];
        for (vertex, &(block, _)) in semi_nca(flow).iter().zip(&flow.preorder) {
            nodes[block].parent = flow.preorder[vertex.dominator as usize].0;
        }
        let below_entry = &flow.reverse_postorder[1..];
        for &block in below_entry.iter().rev() {
            let Node { parent, size, .. } = nodes[block];
            nodes[parent].size += size;
        }
        let mut preorder = vec![ENTRY; flow.reverse_postorder.len()];
        let mut next_child: IndexVec<Block, u32> = index_vec![1; nodes.len()];
        nodes[ENTRY].first = 0;
        for &block in below_entry {
            let node = &mut nodes[block];
            node.first = next_child[node.parent];
            next_child[node.parent] += node.size;
            next_child[block] = node.first + 1;
            preorder[node.first as usize] = block;
        }
        Dominators { nodes, preorder }
    }

    /// The immediate dominator. The entry is its own.
    pub fn parent(&self, block: Block) -> Block {
        self.nodes[block].parent
    }

    /// Whether every path to `lower` goes through `upper`. A block dominates itself.
    #[inline]
    pub fn dominates(&self, upper: Block, lower: Block) -> bool {
        let upper = self.nodes[upper];
        self.nodes[lower].first.wrapping_sub(upper.first) < upper.size
    }

    /// For each block, the joins where its dominance ends.
    pub fn frontiers(&self, flow: &Flow) -> Lists<Block, Block> {
        let mut pairs = Vec::new();
        let mut latest_join: IndexVec<Block, Block> = index_vec![ENTRY; self.nodes.len()];
        for &join in &flow.reverse_postorder {
            for &predecessor in &flow.predecessors[join] {
                let mut runner = predecessor;
                while runner != self.parent(join) && latest_join[runner] != join {
                    latest_join[runner] = join;
                    pairs.push((runner, join));
                    runner = self.parent(runner);
                }
            }
        }
        Lists::group(self.nodes.len(), pairs.iter().copied())
    }
}

/// A block under its number in the depth-first preorder; the fields are such numbers too.
#[derive(Clone, Copy)]
struct Vertex {
    dominator: u32,
    semidominator: u32,
    /// An ancestor in the search tree, and the least semidominator on the way up to it.
    ancestor: u32,
    least: u32,
}

fn semi_nca(flow: &Flow) -> Vec<Vertex> {
    let mut numbers: IndexVec<Block, u32> = index_vec![0; flow.block_count()];
    let mut vertices = Vec::with_capacity(flow.preorder.len());
    for (own, &(block, parent)) in (0..).zip(&flow.preorder) {
        numbers[block] = own;
        let parent = numbers[parent];
        vertices.push(Vertex {
            dominator: parent,
            semidominator: own,
            ancestor: parent,
            least: own,
        });
    }
    let mut path = Vec::new();
    for own in (1..vertices.len()).rev() {
        let candidates = flow.predecessors[flow.preorder[own].0].iter();
        let least = candidates
            .map(|&from| least_semidominator(&mut vertices, numbers[from], own as u32, &mut path))
            .fold(own as u32, u32::min);
        vertices[own] = Vertex { semidominator: least, least, ..vertices[own] };
    }
    for own in 1..vertices.len() {
        while vertices[own].dominator > vertices[own].semidominator {
            vertices[own].dominator = vertices[vertices[own].dominator as usize].dominator;
        }
    }
    vertices
}

/// The least semidominator among `start` and its ancestors numbered above `floor`.
fn least_semidominator(
    vertices: &mut [Vertex],
    start: u32,
    floor: u32,
    path: &mut Vec<u32>,
) -> u32 {
    let mut top = start;
    while vertices[top as usize].ancestor > floor {
        path.push(top);
        top = vertices[top as usize].ancestor;
    }
    while let Some(below) = path.pop() {
        let above = vertices[top as usize];
        let vertex = &mut vertices[below as usize];
        vertex.ancestor = above.ancestor;
        vertex.least = vertex.least.min(above.least);
        top = below;
    }
    vertices[start as usize].least
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reaches(edges: &[Vec<Block>], goal: Block, avoided: Option<Block>) -> bool {
        let (mut seen, mut pending) = (Vec::new(), vec![ENTRY]);
        while let Some(block) = pending.pop() {
            if Some(block) != avoided && !seen.contains(&block) {
                seen.push(block);
                pending.extend(&edges[block.index()]);
            }
        }
        seen.contains(&goal)
    }

    #[test]
    fn a_dominator_lies_on_every_path() {
        for seed in 0..500 {
            let mut random = fastrand::Rng::with_seed(seed);
            let count = random.usize(2..14);
            let mut targets =
                || (0..random.usize(..4)).map(|_| random.usize(1..count).into()).collect();
            let edges: Vec<Vec<Block>> = (0..count).map(|_| targets()).collect();
            let flow = Flow::new(edges.iter().cloned());
            let dominators = Dominators::new(&flow);
            for &upper in &flow.reverse_postorder {
                for &lower in &flow.reverse_postorder {
                    let expected = !reaches(&edges, lower, Some(upper));
                    assert_eq!(dominators.dominates(upper, lower), expected, "seed {seed}");
                }
            }
        }
    }
}

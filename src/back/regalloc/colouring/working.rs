//! The graph as it shrinks: degrees, removal and merging.
//!
//! A node is *significant* if it has K neighbours or more. Each node knows how many of its
//! neighbours are, so a test or a merge costs only as much as the smaller of its two nodes.

use index_vec::IndexVec;

use super::graph::{Colours, Graph, Node, SpillCost};

pub struct Working {
    pub graph: Graph,
    pub palette: Colours,
    pub k: u32,
    nodes: IndexVec<Node, State>,
    /// Nodes that have stopped being significant, for the caller to drain.
    pub relieved: Vec<Node>,
}

#[derive(Clone, Copy)]
struct State {
    is_present: bool,
    degree: u32,
    /// Not counting the precoloured ones.
    significant_neighbours: u32,
    /// The node that this one was merged into, or itself.
    alias: Node,
}

impl Working {
    pub fn new(mut graph: Graph, palette: Colours) -> Working {
        let states = graph.nodes.iter_mut_enumerated().map(|(alias, entry)| {
            entry.forbidden.0 &= palette.0;
            let degree = entry.neighbours.len() as u32 + entry.forbidden.len();
            State { is_present: entry.cost.is_some(), degree, significant_neighbours: 0, alias }
        });
        let mut working = Working {
            nodes: states.collect(),
            graph,
            palette,
            k: palette.len(),
            relieved: Vec::new(),
        };
        for node in working.nodes.indices() {
            if working.is_significant(node) {
                working.announce(node, 1);
            }
        }
        working
    }

    pub fn is_present(&self, node: Node) -> bool {
        self.nodes[node].is_present
    }

    pub fn degree(&self, node: Node) -> u32 {
        self.nodes[node].degree
    }

    pub fn is_significant(&self, node: Node) -> bool {
        self.nodes[node].degree >= self.k
    }

    /// How many of its neighbours are significant, not counting the precoloured ones.
    pub fn significant_neighbours(&self, node: Node) -> u32 {
        self.nodes[node].significant_neighbours
    }

    pub fn cost(&self, node: Node) -> SpillCost {
        self.graph.nodes[node].cost.unwrap_or_default()
    }

    /// The node that `node` is now a part of.
    #[inline]
    pub fn find(&mut self, mut node: Node) -> Node {
        while self.nodes[node].alias != node {
            let grandparent = self.nodes[self.nodes[node].alias].alias;
            self.nodes[node].alias = grandparent;
            node = grandparent;
        }
        node
    }

    /// The neighbours that are still in the graph. Once a node is removed, its list stays as it
    /// was then: just the nodes that are coloured before it.
    pub fn neighbours(&mut self, node: Node) -> &[Node] {
        let neighbours = &mut self.graph.nodes[node].neighbours;
        let (all, mut kept) = (&mut neighbours[..], 0);
        // Without a branch, which would often be mispredicted.
        for index in 0..all.len() {
            all[kept] = all[index];
            kept += usize::from(self.nodes[all[index]].is_present);
        }
        neighbours.truncate(kept);
        neighbours
    }

    /// Tells a node's neighbours that it has become significant (1) or ceased to be (-1).
    fn announce(&mut self, node: Node, change: i32) {
        self.neighbours(node);
        for &neighbour in &self.graph.nodes[node].neighbours {
            let count = &mut self.nodes[neighbour].significant_neighbours;
            *count = count.wrapping_add_signed(change);
        }
    }

    fn gain_neighbours(&mut self, node: Node, count: u32) {
        let was_significant = self.is_significant(node);
        self.nodes[node].degree += count;
        if !was_significant && self.is_significant(node) {
            self.announce(node, 1);
        }
    }

    /// Takes the node out of the graph, and leaves the degrees of its neighbours to the caller.
    fn detach(&mut self, node: Node) -> usize {
        if self.is_significant(node) {
            self.announce(node, -1);
        }
        self.nodes[node].is_present = false;
        self.neighbours(node).len()
    }

    #[inline]
    fn lose_neighbour(&mut self, node: Node) {
        self.nodes[node].degree -= 1;
        if self.degree(node) + 1 == self.k {
            self.announce(node, -1);
            self.relieved.push(node);
        }
    }

    pub fn remove(&mut self, node: Node) {
        for index in 0..self.detach(node) {
            self.lose_neighbour(self.graph.nodes[node].neighbours[index]);
        }
    }

    pub fn merge(&mut self, kept: Node, merged: Node) {
        self.nodes[merged].alias = kept;
        for index in 0..self.detach(merged) {
            let neighbour = self.graph.nodes[merged].neighbours[index];
            if !self.graph.add_edge(kept, neighbour) {
                self.lose_neighbour(neighbour);
            } else if self.is_present(kept) {
                self.nodes[kept].significant_neighbours +=
                    u32::from(self.is_significant(neighbour));
                self.nodes[neighbour].significant_neighbours +=
                    u32::from(self.is_significant(kept));
                self.gain_neighbours(kept, 1);
            }
        }
        if self.is_present(kept) {
            let gained =
                self.graph.nodes[merged].forbidden.without(self.graph.nodes[kept].forbidden);
            self.graph.forbid(kept, gained);
            self.gain_neighbours(kept, gained.len());
            let (first, second) = (self.cost(kept), self.cost(merged));
            let tier = first.tier.min(second.tier);
            self.graph.nodes[kept].cost =
                Some(SpillCost { tier, accesses: first.accesses + second.accesses });
        }
    }
}

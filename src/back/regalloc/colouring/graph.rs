//! The interference graph, with its move edges.

use fixedbitset::FixedBitSet;
use index_vec::IndexVec;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::base::support::index_type;

index_type! {
    /// The first few nodes are precoloured, and each of them also stands for its colour.
    pub Node
}

/// A set of precoloured nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Colours(pub u32);

impl Colours {
    pub fn of(colours: impl IntoIterator<Item = Node>) -> Colours {
        Colours(colours.into_iter().fold(0, |bits, colour| bits | 1 << colour.index()))
    }

    pub fn contains(self, colour: Node) -> bool {
        self.0 >> colour.index() & 1 == 1
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    pub fn with(self, other: Colours) -> Colours {
        Colours(self.0 | other.0)
    }

    pub fn without(self, other: Colours) -> Colours {
        Colours(self.0 & !other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Node> {
        (0..u32::BITS as usize).map(Node::new).filter(move |&colour| self.contains(colour))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub from: Node,
    pub to: Node,
    /// How often the move runs.
    pub weight: f32,
    /// Whether its ends are merged even if no conservative test allows that.
    pub is_eager: bool,
}

/// What spilling a node would cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct SpillCost {
    pub tier: SpillTier,
    /// Its uses and definitions, each weighted by how often it runs.
    pub accesses: f32,
}

/// No node is spilled while one of a lower tier could be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum SpillTier {
    #[default]
    Ordinary,
    /// The live range is so short that its reloads would take its place.
    LastResort,
    /// The live range was made by spilling.
    Unspillable,
}

#[derive(Clone)]
pub struct Graph {
    pub precoloured: usize,
    pub nodes: IndexVec<Node, Entry>,
    pub moves: Vec<Move>,
    /// Pairs that are never coalesced. The second prefers the colour of the first.
    pub hints: Vec<(Node, Node)>,
    edges: Edges,
}

#[derive(Clone, Default)]
pub struct Entry {
    /// `None` for a node that takes no part: it is precoloured, or does not occur in the code.
    pub cost: Option<SpillCost>,
    /// The neighbours that are not precoloured.
    pub neighbours: SmallVec<[Node; 14]>,
    /// The neighbours that are.
    pub forbidden: Colours,
}

#[derive(Clone)]
enum Edges {
    /// The lower triangle of the adjacency matrix.
    Matrix(FixedBitSet),
    /// An edge is sought in the neighbours of one end, unless both ends are hubs.
    Sparse { is_hub: FixedBitSet, between_hubs: FxHashSet<(Node, Node)> },
}

/// Beyond this many nodes, a matrix would take more than a megabyte.
const MOST_MATRIX_NODES: usize = 4096;

/// A hub is a node that has had this many neighbours, which are too many to search.
pub const HUB_DEGREE: usize = 64;

fn triangle(high: Node, low: Node) -> usize {
    high.index() * (high.index() + 1) / 2 + low.index()
}

impl Graph {
    pub fn new(precoloured: usize, nodes: usize) -> Graph {
        let edges = match nodes {
            ..=MOST_MATRIX_NODES => {
                Edges::Matrix(FixedBitSet::with_capacity(triangle(nodes.into(), 0.into())))
            }
            _ => Edges::Sparse {
                is_hub: FixedBitSet::with_capacity(nodes),
                between_hubs: FxHashSet::default(),
            },
        };
        Graph {
            precoloured,
            nodes: std::iter::repeat_with(Entry::default).take(nodes).collect(),
            moves: Vec::new(),
            hints: Vec::new(),
            edges,
        }
    }

    #[inline]
    pub fn is_precoloured(&self, node: Node) -> bool {
        node.index() < self.precoloured
    }

    /// The nodes that need a colour.
    pub fn uncoloured(&self) -> impl Iterator<Item = Node> + Clone {
        self.nodes.iter_enumerated().filter_map(|(node, entry)| entry.cost.map(|_| node))
    }

    #[inline]
    pub fn interfere(&self, first: Node, second: Node) -> bool {
        let (high, low) = (first.max(second), first.min(second));
        match &self.edges {
            _ if self.is_precoloured(low) => {
                self.is_precoloured(high) || self.nodes[high].forbidden.contains(low)
            }
            Edges::Matrix(matrix) => matrix.contains(triangle(high, low)),
            Edges::Sparse { is_hub, between_hubs } => {
                match [high, low].map(|end| is_hub[end.index()]) {
                    [false, _] => self.nodes[high].neighbours.contains(&low),
                    [_, false] => self.nodes[low].neighbours.contains(&high),
                    [true, true] => between_hubs.contains(&(high, low)),
                }
            }
        }
    }

    /// Keeps the edges between hubs complete when `node` has gained its last neighbour.
    fn update_hubs(&mut self, node: Node) {
        let Edges::Sparse { is_hub, between_hubs } = &mut self.edges else { return };
        let neighbours = &self.nodes[node].neighbours[..];
        let new = match neighbours.len() {
            count if is_hub[node.index()] => &neighbours[count - 1..],
            HUB_DEGREE => neighbours,
            _ => return,
        };
        is_hub.insert(node.index());
        let hubs = new.iter().filter(|other| is_hub[other.index()]);
        between_hubs.extend(hubs.map(|&other| (node.max(other), node.min(other))));
    }

    /// Joins two distinct nodes, and tells whether the edge is new.
    #[inline]
    pub fn add_edge(&mut self, first: Node, second: Node) -> bool {
        let (high, low) = (first.max(second), first.min(second));
        if self.is_precoloured(low) {
            let is_new = !self.interfere(high, low);
            self.forbid(high, Colours::of([low]));
            return is_new;
        }
        let is_new = match &mut self.edges {
            Edges::Matrix(matrix) => !matrix.put(triangle(high, low)),
            Edges::Sparse { .. } => !self.interfere(high, low),
        };
        if is_new {
            self.nodes[high].neighbours.push(low);
            self.nodes[low].neighbours.push(high);
            if let Edges::Sparse { .. } = self.edges {
                self.update_hubs(high);
                self.update_hubs(low);
            }
        }
        is_new
    }

    /// Joins a node to each of the others. None of them is precoloured.
    #[inline]
    pub fn add_edges(&mut self, node: Node, others: impl Iterator<Item = Node>) {
        let Edges::Matrix(matrix) = &mut self.edges else {
            return others.for_each(|other| _ = self.add_edge(node, other));
        };
        for other in others.filter(|&other| !matrix.put(triangle(node.max(other), node.min(other))))
        {
            self.nodes[node].neighbours.push(other);
            self.nodes[other].neighbours.push(node);
        }
    }

    #[inline]
    pub fn forbid(&mut self, node: Node, colours: Colours) {
        self.nodes[node].forbidden.0 |= colours.0;
    }
}

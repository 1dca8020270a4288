//! Pops the stack and gives each node a colour that its neighbours do not have.

use index_vec::IndexVec;

use super::graph::{Colours, Graph, Node};
use super::reduce::reduce;
use super::slots::share_slots;
use super::steps::{Journal, Step};
use super::working::Working;
use crate::base::support::Lists;

pub struct Colouring {
    /// `None` for a node that was spilled or took no part.
    pub colours: IndexVec<Node, Option<Node>>,
    pub spills: Vec<Spill>,
    /// Empty unless they were asked for.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
pub struct Spill {
    pub node: Node,
    /// The node that it was coalesced into, or itself.
    pub leader: Node,
    /// Counts from zero. Nodes that interfere have different slots.
    pub slot: usize,
}

/// `palette` lists the precoloured nodes whose colours may be given out, the preferred ones first.
pub fn colour(graph: Graph, palette: &[Node], records_steps: bool) -> Colouring {
    let mut working = Working::new(graph, Colours::of(palette.iter().copied()));
    let mut journal = Journal(records_steps.then(Vec::new));
    let stack = reduce(&mut working, &mut journal);
    let leaders: IndexVec<Node, Node> =
        working.graph.nodes.indices().map(|node| working.find(node)).collect();
    let graph = &working.graph;
    let moves = graph.moves.iter().map(|copy| (leaders[copy.from], leaders[copy.to]));
    let remaining = moves.filter(|(from, to)| from != to);
    let mut colours: IndexVec<Node, Option<Node>> =
        leaders.indices().map(|node| graph.is_precoloured(node).then_some(node)).collect();
    let hints = graph.hints.iter().map(|&(from, to)| (leaders[to], leaders[from]));
    // Biased colouring: a move that was not coalesced may still join equal colours.
    let partners = remaining.clone().flat_map(|(from, to)| [(from, to), (to, from)]);
    let hints = Lists::group(leaders.len(), hints.chain(partners));
    let mut spilled = Vec::new();
    for &node in stack.iter().rev() {
        let entry = &graph.nodes[node];
        let taken =
            Colours::of(entry.neighbours.iter().filter_map(|&other| colours[leaders[other]]));
        let free = working.palette.without(entry.forbidden.with(taken));
        let hinted = hints[node].iter().filter_map(|&source| colours[source]);
        colours[node] = hinted.chain(palette.iter().copied()).find(|&colour| free.contains(colour));
        spilled.extend(colours[node].is_none().then_some(node));
        journal.record(match colours[node] {
            Some(colour) => Step::Select { node, colour, free },
            None => Step::ActualSpill { node },
        });
    }
    let slots = share_slots(graph, &leaders, &spilled, remaining);
    let spill =
        |node| Some(Spill { node, leader: leaders[node], slot: *slots.get(&leaders[node])? });
    Colouring {
        colours: leaders.iter().map(|&leader| colours[leader]).collect(),
        spills: if spilled.is_empty() {
            Vec::new()
        } else {
            graph.uncoloured().filter_map(spill).collect()
        },
        steps: journal.0.unwrap_or_default(),
    }
}

//! Pops the stack and gives each node a colour that its neighbours do not have.

use index_vec::IndexVec;

use super::graph::{Colours, Graph, Node};
use super::reduce::reduce;
use super::slots::share_slots;
use super::steps::{Journal, Step};
use super::working::Working;
use crate::support::Lists;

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
pub fn colour(graph: Graph, palette: &[Node], is_biased: bool, records_steps: bool) -> Colouring {
    let mut working = Working::new(graph, Colours::of(palette.iter().copied()));
    let mut journal = Journal(records_steps.then(Vec::new));
    let stack = reduce(&mut working, &mut journal);
    let leaders: IndexVec<Node, Node> =
        working.graph.nodes.indices().map(|node| working.find(node)).collect();
    let graph = &working.graph;
    let moves = graph.moves.iter().map(|copy| (leaders[copy.from], leaders[copy.to]));
    let remaining = moves.filter(|(from, to)| from != to);
    let hints = graph.hints.iter().map(|hint| (leaders[hint.to], leaders[hint.from]));
    let both_ways = remaining
        .clone()
        .flat_map(|(from, to)| [(from, to), (to, from)])
        .chain(hints)
        .filter(|_| is_biased);
    let mut selector = Selector {
        graph,
        palette,
        leaders: &leaders,
        partners: Lists::group(leaders.len(), both_ways),
        colours: leaders.indices().map(|node| graph.is_precoloured(node).then_some(node)).collect(),
    };
    let mut spilled = Vec::new();
    for &node in stack.iter().rev() {
        let step = selector.select(node, working.palette);
        spilled.extend(matches!(step, Step::ActualSpill { .. }).then_some(node));
        journal.record(step);
    }
    let slots = share_slots(graph, &leaders, &spilled, remaining);
    let spill =
        |node| Some(Spill { node, leader: leaders[node], slot: *slots.get(&leaders[node])? });
    Colouring {
        colours: leaders.iter().map(|&leader| selector.colours[leader]).collect(),
        spills: if spilled.is_empty() {
            Vec::new()
        } else {
            graph.uncoloured().filter_map(spill).collect()
        },
        steps: journal.0.unwrap_or_default(),
    }
}

struct Selector<'a> {
    graph: &'a Graph,
    palette: &'a [Node],
    leaders: &'a IndexVec<Node, Node>,
    /// The other ends of the moves that were not coalesced, the most frequent first.
    partners: Lists<Node, Node>,
    colours: IndexVec<Node, Option<Node>>,
}

impl Selector<'_> {
    fn select(&mut self, node: Node, palette: Colours) -> Step {
        let entry = &self.graph.nodes[node];
        let taken =
            Colours::of(entry.neighbours.iter().filter_map(|&it| self.colours[self.leaders[it]]));
        let free = palette.without(entry.forbidden.with(taken));
        let partners = self.partners[node].iter().copied();
        let shared = partners
            .clone()
            .filter_map(|partner| self.colours[partner])
            .find(|&it| free.contains(it));
        let first_of =
            |choices: Colours| self.palette.iter().copied().find(|&it| choices.contains(it));
        // Failing that, leave the door open for a partner that is coloured later.
        let hopeful = || {
            let mut pending = partners
                .filter(|&it| self.colours[it].is_none() && !self.graph.interfere(node, it));
            pending.find_map(|partner| first_of(free.without(self.graph.nodes[partner].forbidden)))
        };
        self.colours[node] = shared.or_else(hopeful).or_else(|| first_of(free));
        match self.colours[node] {
            Some(colour) => Step::Select { node, colour, free, biased: shared.is_some() },
            None => Step::ActualSpill { node },
        }
    }
}

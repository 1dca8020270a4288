//! Empties the graph onto a stack: simplify, else coalesce, else freeze, else choose a spill.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::conservative::ConservativeTests;
use super::graph::{Move, Node, SpillTier};
use super::steps::{Journal, Rule, Step};
use super::working::Working;
use crate::base::support::index_type;

index_type! {
    /// Moves are numbered from the most frequent down, and tried in that order.
    MoveId
}

/// The tests that may fail, for each move of the graph. After that, a move that fails is given up
/// instead of waiting, so that a node with thousands of moves cannot have them all retried often.
const FAILURES_PER_MOVE: usize = 30;

/// A node with this many significant neighbours is far from passing Briggs's test, so its moves are
/// not retried each time it loses one. Their other ends still wake them for George's.
const CROWDED: u32 = 64;

#[derive(Clone, Copy, PartialEq)]
enum MoveState {
    Ready,
    /// Failed the tests, and waits for a degree to fall.
    Waiting,
    Settled,
}

#[derive(Clone, Default)]
struct NodeMoves {
    open: u32,
    /// Includes every move of the node that is waiting.
    waiting: SmallVec<[MoveId; 4]>,
}

/// The worklists may hold stale entries: each is checked when it is taken.
struct Reducer<'a> {
    working: &'a mut Working,
    journal: &'a mut Journal,
    tests: ConservativeTests,
    moves: IndexVec<MoveId, (Move, MoveState)>,
    node_moves: IndexVec<Node, NodeMoves>,
    simplifiable: Vec<Node>,
    ready: BinaryHeap<Reverse<MoveId>>,
    freezable: Vec<Node>,
    /// Filled when first needed, which for most graphs is never.
    spillable: Option<BinaryHeap<Reverse<(SpillKey, Node)>>>,
    failures_left: usize,
    stack: Vec<Node>,
}

/// The bits of a positive float order as it does.
type SpillKey = (SpillTier, u32);

/// Gives the nodes that were not merged, in the order of their removal.
pub fn reduce(working: &mut Working, journal: &mut Journal) -> Vec<Node> {
    let mut reducer = Reducer::new(working, journal);
    while reducer.simplify() || reducer.coalesce() || reducer.freeze() || reducer.choose_spill() {
        reducer.wake();
    }
    reducer.stack
}

impl<'a> Reducer<'a> {
    fn new(working: &'a mut Working, journal: &'a mut Journal) -> Reducer<'a> {
        working.graph.moves.sort_by(|first, second| second.weight.total_cmp(&first.weight));
        let is_usable = |node| {
            working.is_present(node)
                || (working.graph.is_precoloured(node) && working.palette.contains(node))
        };
        let usable =
            working.graph.moves.iter().filter(|copy| is_usable(copy.from) && is_usable(copy.to));
        let moves: IndexVec<MoveId, _> = usable.map(|&copy| (copy, MoveState::Ready)).collect();
        let mut node_moves =
            working.graph.nodes.iter().map(|_| NodeMoves::default()).collect::<IndexVec<Node, _>>();
        moves
            .iter()
            .flat_map(|(copy, _)| [copy.from, copy.to])
            .for_each(|node| node_moves[node].open += 1);
        let mut reducer = Reducer {
            simplifiable: Vec::with_capacity(node_moves.len()),
            ready: moves.indices().map(Reverse).collect(),
            freezable: Vec::with_capacity(node_moves.len()),
            spillable: None,
            failures_left: FAILURES_PER_MOVE * moves.len(),
            stack: Vec::with_capacity(node_moves.len()),
            working,
            journal,
            tests: ConservativeTests::default(),
            moves,
            node_moves,
        };
        reducer.node_moves.indices().for_each(|node| reducer.classify(node));
        reducer
    }

    /// Puts the node on the worklist where it now belongs.
    fn classify(&mut self, node: Node) {
        match (
            self.working.is_present(node),
            self.working.is_significant(node),
            self.node_moves[node].open,
        ) {
            (false, ..) => {}
            (true, false, 0) => self.simplifiable.push(node),
            (true, false, _) => self.freezable.push(node),
            (true, true, _) => {
                if let Some(spillable) = &mut self.spillable {
                    spillable.push(Reverse((spill_key(self.working, node), node)));
                }
            }
        }
    }

    /// A node that has become insignificant may let its own moves and its neighbours' succeed.
    fn wake(&mut self) {
        while let Some(node) = self.working.relieved.pop() {
            self.classify(node);
            self.retry_around(node);
        }
    }

    fn retry_around(&mut self, node: Node) {
        self.retry(node);
        for index in 0..self.working.graph.nodes[node].neighbours.len() {
            let neighbour = self.working.graph.nodes[node].neighbours[index];
            if self.working.significant_neighbours(neighbour) < CROWDED {
                self.retry(neighbour);
            }
        }
    }

    fn retry(&mut self, node: Node) {
        while let Some(id) = self.node_moves[node].waiting.pop() {
            if self.moves[id].1 == MoveState::Waiting {
                self.moves[id].1 = MoveState::Ready;
                self.ready.push(Reverse(id));
            }
        }
    }

    fn simplify(&mut self) -> bool {
        let Some(node) = self.simplifiable.pop() else { return false };
        if self.working.is_present(node) {
            self.journal.record(Step::Simplify { node, degree: self.working.degree(node) });
            self.working.remove(node);
            self.stack.push(node);
        }
        true
    }

    fn coalesce(&mut self) -> bool {
        let Some(Reverse(id)) = self.ready.pop() else { return false };
        let copy = self.moves[id].0;
        let (kept, merged) = self.ends(id);
        if kept == merged {
            self.journal.record(Step::Coalesce { copy, kept, merged, rule: Rule::Already });
        } else if self.working.graph.interfere(kept, merged) {
            self.journal.record(Step::Constrain { copy });
        } else if let Some(rule) = self.tests.may_merge(self.working, kept, merged).or_else(|| {
            (copy.is_eager && !self.working.graph.is_precoloured(kept)).then_some(Rule::Aggressive)
        }) {
            self.journal.record(Step::Coalesce { copy, kept, merged, rule });
            self.working.merge(kept, merged);
            self.node_moves[kept].open += std::mem::take(&mut self.node_moves[merged].open);
            self.retry(merged);
        } else if self.failures_left > 0 {
            self.failures_left -= 1;
            self.moves[id].1 = MoveState::Waiting;
            [kept, merged].into_iter().for_each(|end| self.node_moves[end].waiting.push(id));
            return true;
        }
        self.settle(id);
        true
    }

    /// The end to keep in a merge, which is the precoloured or the larger one, and the other.
    fn ends(&mut self, id: MoveId) -> (Node, Node) {
        let Move { from, to, .. } = self.moves[id].0;
        let (from, to) = (self.working.find(from), self.working.find(to));
        let rank = |node| (self.working.graph.is_precoloured(node), self.working.degree(node));
        if rank(to) > rank(from) { (to, from) } else { (from, to) }
    }

    fn settle(&mut self, id: MoveId) {
        self.moves[id].1 = MoveState::Settled;
        let (first, second) = self.ends(id);
        self.node_moves[first].open -= 1;
        self.node_moves[second].open -= 1;
        self.classify(first);
        if second != first {
            self.classify(second);
        }
    }

    /// With no move ready, all of the node's open moves are waiting.
    fn give_up_moves(&mut self, node: Node) {
        while let Some(id) = self.node_moves[node].waiting.pop() {
            if self.moves[id].1 == MoveState::Waiting {
                self.settle(id);
            }
        }
    }

    fn freeze(&mut self) -> bool {
        let Some(node) = self.freezable.pop() else { return false };
        if self.working.is_present(node) && !self.working.is_significant(node) {
            self.journal.record(Step::Freeze { node });
            self.give_up_moves(node);
        }
        true
    }

    fn choose_spill(&mut self) -> bool {
        let working = &*self.working;
        let spillable = self.spillable.get_or_insert_with(|| {
            let present = working.graph.uncoloured().filter(|&node| working.is_present(node));
            present.map(|node| Reverse((spill_key(working, node), node))).collect()
        });
        let Some(Reverse((key, node))) = spillable.pop() else { return false };
        if working.is_present(node) && key == spill_key(working, node) {
            let (cost, degree) = (working.cost(node).accesses, working.degree(node));
            self.journal.record(Step::PotentialSpill { node, cost, degree });
            self.working.remove(node);
            self.stack.push(node);
            self.give_up_moves(node);
            self.retry_around(node);
        } else {
            self.classify(node);
        }
        true
    }
}

fn spill_key(working: &Working, node: Node) -> SpillKey {
    let cost = working.cost(node);
    (cost.tier, (cost.accesses / working.degree(node) as f32).to_bits())
}

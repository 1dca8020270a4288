//! One round of register allocation, as the page replays it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::change::Change;
use super::ranges::{Range, Ranges};
use crate::back::ertl::Names;
use crate::back::regalloc::colouring::{Move, Node, Rule, Step};
use crate::back::regalloc::{Round, describe_step, node_of, temporary_of};
use crate::base::listing::Context;

/// An index into [`Replay::values`].
type Id = usize;

#[derive(Serialize)]
pub struct Replay {
    /// Leads from the ERTL of the round before, or from the ERTL as it was made.
    pub change: Change,
    title: String,
    /// How many values were spilled before the graph was built.
    early: usize,
    palette: Vec<Id>,
    /// The machine registers of the class, and then the pseudo-registers that need a colour.
    values: Vec<Value>,
    /// From and to.
    moves: Vec<(Id, Id)>,
    /// Each has its action, the one or two values that it is about, and its reason's index.
    steps: Vec<(Action, Id, Id, usize)>,
    reasons: Vec<String>,
}

#[derive(Serialize)]
struct Value {
    name: String,
    /// `None` for one that is spilled.
    register: Option<Id>,
    /// Only those with a lower index, so that each edge is here once.
    neighbours: Vec<Id>,
    #[serde(flatten)]
    range: Range,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Action {
    Simplify,
    Coalesce,
    /// Coalesces a move whose ends are one node already.
    Redundant,
    Constrain,
    Freeze,
    Potential,
    Select,
    Spill,
}

impl Replay {
    pub fn new(round: &Round, change: Change, mut ranges: Ranges, context: Context) -> Replay {
        let (graph, names) = (round.graph, Names::new(round.function, context));
        let registers = round.class().registers().iter().map(node_of);
        let nodes: Vec<Node> = registers.chain(graph.uncoloured()).collect();
        let mut ids: IndexVec<Node, Id> = index_vec![0; graph.nodes.len()];
        nodes.iter().enumerate().for_each(|(id, &node)| ids[node] = id);
        let value = |node| Value {
            name: names.temporary(temporary_of(node)).to_owned(),
            register: round.colouring.colours[node].map(|colour| ids[colour]),
            neighbours: lower_neighbours(round, node).into_iter().map(|lower| ids[lower]).collect(),
            range: std::mem::take(&mut ranges[temporary_of(node)]),
        };
        let (mut reasons, mut known) = (Vec::new(), FxHashMap::default());
        let step = |step: &Step| {
            let (_, reason) = describe_step(step, &names, round.palette.len());
            let reason = *known.entry(reason).or_insert_with_key(|reason| {
                reasons.push(reason.clone());
                reasons.len() - 1
            });
            let (action, first, second) = subjects(step);
            (action, ids[first], ids[second], reason)
        };
        Replay {
            change,
            title: round.title(),
            early: round.early_spills(),
            palette: round.palette.iter().map(|&register| ids[node_of(register)]).collect(),
            values: nodes.into_iter().map(value).collect(),
            moves: moves(round).into_iter().map(|(from, to)| (ids[from], ids[to])).collect(),
            steps: round.colouring.steps.iter().map(step).collect(),
            reasons,
        }
    }

    pub fn spill_count(&self) -> usize {
        self.early + self.values.iter().filter(|value| value.register.is_none()).count()
    }
}

fn subjects(step: &Step) -> (Action, Node, Node) {
    match *step {
        Step::Simplify { node, .. } => (Action::Simplify, node, node),
        Step::Coalesce { copy, rule: Rule::Already, .. } => (Action::Redundant, copy.to, copy.from),
        Step::Coalesce { kept, merged, .. } => (Action::Coalesce, merged, kept),
        Step::Constrain { copy } => (Action::Constrain, copy.to, copy.from),
        Step::Freeze { node } => (Action::Freeze, node, node),
        Step::PotentialSpill { node, .. } => (Action::Potential, node, node),
        Step::Select { node, colour, .. } => (Action::Select, node, colour),
        Step::ActualSpill { node } => (Action::Spill, node, node),
    }
}

/// A machine register outside the palette takes no part in the colouring.
fn takes_part(round: &Round, node: Node) -> bool {
    temporary_of(node).machine().is_none_or(|register| round.palette.contains(&register))
}

/// The neighbours that come before the node, in order.
pub fn lower_neighbours(round: &Round, node: Node) -> Vec<Node> {
    let entry = &round.graph.nodes[node];
    let all = entry.forbidden.iter().chain(entry.neighbours.iter().copied());
    let mut lower: Vec<_> = all.filter(|&other| other < node && takes_part(round, other)).collect();
    lower.sort_unstable();
    lower
}

/// The ends of the moves that the colouring may coalesce, each pair once.
pub fn moves(round: &Round) -> Vec<(Node, Node)> {
    let matters = |&&Move { from, to, .. }: &&Move| {
        let has_pseudo = !round.graph.is_precoloured(from.max(to));
        from != to && has_pseudo && takes_part(round, from.min(to))
    };
    let mut ends: Vec<_> =
        round.graph.moves.iter().filter(matters).map(|copy| (copy.from, copy.to)).collect();
    let pair = |&(from, to): &(Node, Node)| (from.max(to), from.min(to));
    ends.sort_by_key(pair);
    ends.dedup_by_key(|ends| pair(ends));
    ends
}

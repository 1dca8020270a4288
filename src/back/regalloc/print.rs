//! Prints a round of allocation: its liveness, its graph and its colouring.

use super::allocate::Round;
use super::colouring::{Move, Node, Rule, Step};
use super::interference::temporary_of;
use super::liveness::Live;
use crate::back::ertl::{self, Names};
use crate::base::listing::{Context, Listing, comma_separated};
use crate::base::support::Lists;

fn heading(round: &Round, context: Context) -> String {
    format!("function {}, {}", context.label(round.function.symbol), round.title())
}

/// No column is made wider than this for the sake of a few long entries.
const WIDEST_COLUMN: usize = 80;

/// The ERTL, with what is live into and out of each instruction.
pub fn print_liveness(round: &Round, context: Context) -> Listing {
    let (function, names) = (round.function, Names::new(round.function, context));
    let mut live = Live::new(function, round.liveness);
    let spell = |temporaries: &[_]| {
        format!("{{{}}}", comma_separated(temporaries.iter().map(|&live| names.temporary(live))))
    };
    let mut rows = Vec::new();
    for (block, body) in function.blocks.iter_enumerated() {
        live.start(block);
        let mut sets = vec![spell(round.liveness.at_end(block)), spell(&live.all())];
        for instruction in body.instructions.iter().rev() {
            live.step(&instruction.operation);
            sets.push(spell(&live.all()));
        }
        rows.extend(sets.windows(2).rev().map(|pair| (pair[1].clone(), pair[0].clone())));
    }
    let mut listing = ertl::print(function, context);
    listing.lines[0].text = heading(round, context);
    let lines: Vec<_> = listing.lines.iter_mut().filter(|line| line.position.is_some()).collect();
    let code_width = column_width(lines.iter().map(|line| &line.text));
    let set_width = column_width(rows.iter().map(|(before, _)| before));
    for (line, (before, after)) in lines.into_iter().zip(rows) {
        line.text = format!("{:code_width$}  in {before:set_width$}  out {after}", line.text);
    }
    listing
}

fn column_width<'a>(entries: impl Iterator<Item = &'a String>) -> usize {
    entries.map(|entry| entry.chars().count().min(WIDEST_COLUMN)).max().unwrap_or(0)
}

pub fn print_interference(round: &Round, context: Context) -> Listing {
    let names = Names::new(round.function, context);
    let mut listing = Listing::default();
    listing.heading(heading(round, context));
    for (node, edges) in describe_edges(round, &names) {
        listing.heading(format!("    {:8} {edges}", names.temporary(temporary_of(node))));
    }
    listing
}

/// Each node that needs a colour, with its neighbours and the other ends of its moves.
pub fn describe_edges(round: &Round, names: &Names) -> Vec<(Node, String)> {
    let graph = round.graph;
    let spell = |mut nodes: Vec<Node>| {
        nodes.sort_unstable();
        nodes.dedup();
        comma_separated(nodes.into_iter().map(|node| names.temporary(temporary_of(node))))
    };
    let partners = Lists::group(
        graph.nodes.len(),
        graph.moves.iter().flat_map(|copy| [(copy.from, copy.to), (copy.to, copy.from)]),
    );
    let describe = |node: Node| {
        let entry = &graph.nodes[node];
        let neighbours =
            spell(entry.forbidden.iter().chain(entry.neighbours.iter().copied()).collect());
        (node, format!("interferes {{{neighbours}}}  moves {{{}}}", spell(partners[node].to_vec())))
    };
    graph.uncoloured().map(describe).collect()
}

pub fn print_colouring(round: &Round, context: Context) -> Listing {
    let names = Names::new(round.function, context);
    let name = |node| names.temporary(temporary_of(node));
    let mut listing = Listing::default();
    listing.heading(format!("{}, K = {}", heading(round, context), round.palette.len()));
    if let count @ 1.. = round.early_spills() {
        let (action, reason) = (
            format!("spill {count} early"),
            "So many are live at once that the graph would be too large.",
        );
        listing.heading(format!("    {action:32} {reason}"));
    }
    for step in &round.colouring.steps {
        let (action, reason) = describe_step(step, &names, round.palette.len());
        listing.heading(format!("    {action:32} {reason}"));
    }
    listing.heading("  result".to_owned());
    for node in round.graph.uncoloured() {
        listing.heading(format!(
            "    {:8} → {}",
            name(node),
            round.colouring.colours[node].map_or("spilled", name)
        ));
    }
    listing
}

/// What the step does, and a sentence that says why.
pub fn describe_step(step: &Step, names: &Names, k: usize) -> (String, String) {
    let name = |node| names.temporary(temporary_of(node));
    let arrow = |copy: Move| format!("{} ← {}", name(copy.to), name(copy.from));
    let action = match *step {
        Step::Simplify { node, .. } => format!("simplify {}", name(node)),
        Step::Coalesce { copy, rule: Rule::Already, .. } => format!("drop move {}", arrow(copy)),
        Step::Coalesce { copy, .. } => format!("coalesce {}", arrow(copy)),
        Step::Constrain { copy } => format!("constrain {}", arrow(copy)),
        Step::Freeze { node } => format!("freeze {}", name(node)),
        Step::PotentialSpill { node, .. } => format!("potential spill {}", name(node)),
        Step::Select { node, colour, .. } => format!("select {} → {}", name(node), name(colour)),
        Step::ActualSpill { node } => format!("spill {}", name(node)),
    };
    (action, reason(step, names, k))
}

fn reason(step: &Step, names: &Names, k: usize) -> String {
    let name = |node| names.temporary(temporary_of(node));
    match *step {
        Step::Simplify { degree, .. } => {
            format!("Its degree is {degree}, less than {k}, so a register will be left for it.")
        }
        Step::Coalesce { rule: Rule::Briggs { significant }, .. } => format!(
            "Briggs: merged, they have fewer than {k} neighbours of degree {k} or more \
             ({significant})."
        ),
        Step::Coalesce { rule: Rule::George, kept, merged, .. } => format!(
            "George: each neighbour of {} has a degree below {k} or interferes with {} already.",
            name(merged),
            name(kept)
        ),
        Step::Coalesce { rule: Rule::Aggressive, .. } => {
            "Aggressive: both outlive their blocks, as the parts of one variable do, and are best \
             kept or spilled together."
                .into()
        }
        Step::Coalesce { rule: Rule::Already, .. } => {
            "This is another move between values that are one node already.".into()
        }
        Step::Constrain { .. } => "Its ends interfere, so the move stays.".into(),
        Step::Freeze { .. } => {
            "Nothing can be simplified or safely coalesced, so its moves are given up.".into()
        }
        Step::PotentialSpill { cost, degree, .. } => format!(
            "Every degree is {k} or more, and its cost over its degree, {cost:.1} / {degree}, \
             is the least."
        ),
        Step::Select { free, .. } => {
            format!("Its neighbours leave {} free.", comma_separated(free.iter().map(name)))
        }
        Step::ActualSpill { .. } => "Its neighbours have taken every register.".into(),
    }
}

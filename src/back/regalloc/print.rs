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

/// The ERTL, with what is live into and out of each instruction.
pub fn print_liveness(round: &Round, context: Context) -> Listing {
    let (function, names) = (round.function, Names::new(round.function, context));
    let mut listing = ertl::print(function, context);
    listing.lines[0].text = heading(round, context);
    let mut lines = listing.lines.iter_mut().filter(|line| line.position.is_some());
    let mut live = Live::new(function, round.liveness);
    let spell =
        |temporaries: &[_]| comma_separated(temporaries.iter().map(|&live| names.temporary(live)));
    for (block, body) in function.blocks.iter_enumerated() {
        live.start(block);
        let mut sets = vec![spell(round.liveness.at_end(block)), spell(&live.all())];
        for instruction in body.instructions.iter().rev() {
            live.step(&instruction.operation);
            sets.push(spell(&live.all()));
        }
        for (pair, line) in sets.windows(2).rev().zip(&mut lines) {
            line.text = format!("{:40} in {{{}}}  out {{{}}}", line.text, pair[1], pair[0]);
        }
    }
    listing
}

pub fn print_interference(round: &Round, context: Context) -> Listing {
    let (graph, names) = (round.graph, Names::new(round.function, context));
    let spell = |mut nodes: Vec<Node>| {
        nodes.sort_unstable();
        nodes.dedup();
        comma_separated(nodes.into_iter().map(|node| names.temporary(temporary_of(node))))
    };
    let partners = Lists::group(
        graph.nodes.len(),
        graph.moves.iter().flat_map(|copy| [(copy.from, copy.to), (copy.to, copy.from)]),
    );
    let mut listing = Listing::default();
    listing.heading(heading(round, context));
    for node in graph.uncoloured() {
        let entry = &graph.nodes[node];
        let neighbours =
            spell(entry.forbidden.iter().chain(entry.neighbours.iter().copied()).collect());
        let name = names.temporary(temporary_of(node));
        listing.heading(format!(
            "    {name:8} interferes {{{neighbours}}}  moves {{{}}}",
            spell(partners[node].to_vec())
        ));
    }
    listing
}

pub fn print_colouring(round: &Round, context: Context) -> Listing {
    let names = Names::new(round.function, context);
    let name = |node| names.temporary(temporary_of(node));
    let mut listing = Listing::default();
    listing.heading(format!("{}, K = {}", heading(round, context), round.palette.len()));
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
        Step::Coalesce { rule: Rule::Already, .. } => {
            "Other moves have merged its ends already.".into()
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

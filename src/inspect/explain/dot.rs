//! The control-flow graph and the interference graph, in Graphviz's language. Each function,
//! or each round of its allocation, is a cluster, so that a whole file makes one picture.

use super::code::blocks;
use super::round::{lower_neighbours, moves};
use crate::back::ertl::Names;
use crate::back::regalloc::colouring::Node;
use crate::back::regalloc::{Round, temporary_of};
use crate::back::x86::Register;
use crate::base::graph::Shape;
use crate::base::listing::{Context, Listing};
use crate::middle::rtl::{self, Terminator};

/// By the registers' numbers in their class, in the hues that the page gives them.
const FILLS: [&str; Register::PER_CLASS] = [
    "#9cc7ff", "#8fdca0", "#ffbb7a", "#d9b3ff", "#dcb5b0", "#c9c2b0", "#6fdde0", "#ffadd0",
    "#b9bdff", "#bfd67a", "#7fd0f5", "#ffb3a1", "#e6cf6b", "#74ddc1", "#efaff0", "#aebfcc",
];

/// What comes before the clusters of [`flow_dot`].
pub const FLOW_OPENING: &str = "digraph {
  graph [fontname=monospace, color=gray]
  node [fontname=monospace, shape=box, style=rounded]
  edge [fontname=monospace]
";

/// What comes before the clusters of [`interference_dot`].
pub const INTERFERENCE_OPENING: &str = "graph {
  graph [fontname=monospace, color=gray, layout=fdp, outputorder=edgesfirst]
  node [fontname=monospace, style=filled]
  edge [color=gray50, len=1.6]
";

/// The text as it must stand between double quotes.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn flow_dot(function: &rtl::Function, context: Context) -> Listing {
    let (code, mut dot) = (rtl::print(function, context), Listing::default());
    let name = escape(context.label(function.symbol));
    dot.heading(format!("  subgraph \"cluster {name}\" {{"));
    dot.heading(format!("    label=\"{}\"", escape(&code.lines[0].text)));
    let shape = Shape::new(function.flow());
    let ranks = shape.flow.ranks(&shape.flow.reverse_postorder);
    for ((block, body), lines) in function.blocks.iter_enumerated().zip(blocks(&code)) {
        let from = block.raw();
        let text: String =
            lines.iter().map(|line| format!("  {}\\l", escape(line.text.trim()))).collect();
        dot.heading(format!("    \"{name} L{from}\" [label=\"L{from}:\\l{text}\"]"));
        for (index, edge) in body.terminator.edges().iter().enumerate() {
            let mut attributes = Vec::new();
            if let Terminator::Branch(..) = body.terminator {
                attributes.push(["label=\" yes\"", "label=\" no\""][index]);
            }
            if ranks[edge.target] <= ranks[block] {
                attributes.push("style=bold, color=\"#8250df\"");
            }
            let edge = format!("    \"{name} L{from}\" -> \"{name} L{}\"", edge.target.raw());
            dot.heading(match attributes[..] {
                [] => edge,
                _ => format!("{edge} [{}]", attributes.join(", ")),
            });
        }
    }
    dot.heading("  }".to_owned());
    dot
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colours {
    Shown,
    /// But for those of the machine registers, which are given.
    Hidden,
}

/// Shows a machine register only if it has an edge.
pub fn interference_dot(round: &Round, colours: Colours, context: Context) -> Listing {
    let names = Names::new(round.function, context);
    let name = |node| escape(names.temporary(temporary_of(node)));
    let edges = |node| lower_neighbours(round, node).into_iter().map(move |lower| (lower, node));
    let (edges, moves): (Vec<_>, _) =
        (round.graph.uncoloured().flat_map(edges).collect(), moves(round));
    let ends = edges.iter().chain(&moves).flat_map(|&(first, second)| [first, second]);
    let mut nodes: Vec<Node> = ends.chain(round.graph.uncoloured()).collect();
    nodes.sort_unstable();
    nodes.dedup();

    let mut dot = Listing::default();
    let function = escape(context.label(round.function.symbol));
    let (number, title, registers) = (round.number, round.title(), round.palette.len());
    let cluster = format!("{function} {number}");
    let id = |node| format!("\"{cluster} {}\"", name(node));
    dot.heading(format!("  subgraph \"cluster {cluster}\" {{"));
    dot.heading(format!("    label=\"function {function}, {title}, K = {registers}\""));
    for node in nodes {
        let (fate, look) = match round.colouring.colours[node] {
            Some(colour) if colour == node => {
                (String::new(), format!("shape=box, {}", fill(colour)))
            }
            _ if colours == Colours::Hidden => (String::new(), "fillcolor=white".to_owned()),
            Some(colour) => (format!(r"\n{}", name(colour)), fill(colour)),
            None => (r"\nspilled".to_owned(), "fillcolor=white, color=red, penwidth=2".to_owned()),
        };
        dot.heading(format!("    {} [label=\"{}{fate}\", {look}]", id(node), name(node)));
    }
    for (ends, attributes) in [(edges, ""), (moves, " [style=dashed, color=blue, penwidth=2]")] {
        for (first, second) in ends {
            dot.heading(format!("    {} -- {}{attributes}", id(first), id(second)));
        }
    }
    dot.heading("  }".to_owned());
    dot
}

fn fill(colour: Node) -> String {
    format!("fillcolor=\"{}\"", FILLS[colour.index() % Register::PER_CLASS])
}

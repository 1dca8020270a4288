//! Builds the interference graph: what an instruction writes interferes with all that is live
//! after it, but for the source of a move.

use super::colouring::{Colours, Graph, Move, Node, Price};
use super::liveness::{Live, Liveness};
use crate::back::ertl::{Function, Operation, Temporary};
use crate::back::x86::{Register, RegisterClass, RegisterSet};

pub fn node_of(temporary: impl Into<Temporary>) -> Node {
    Node::new(temporary.into().index())
}

pub fn temporary_of(node: Node) -> Temporary {
    Temporary::new(node.index())
}

fn colours_of(registers: RegisterSet) -> Colours {
    Colours((registers & RegisterClass::General.registers()).bits())
}

pub fn build_graph(
    function: &Function,
    liveness: &Liveness,
    price: impl Fn(Temporary) -> Option<Price>,
) -> Graph {
    let mut graph = Graph::new(Register::COUNT, function.temporaries.len());
    graph
        .nodes
        .iter_mut_enumerated()
        .for_each(|(node, entry)| entry.price = price(temporary_of(node)));
    let mut live = Live::new(function);
    for (block, body) in function.blocks.iter_enumerated() {
        live.start(liveness, block, body);
        for instruction in body.instructions.iter().rev() {
            let copy = instruction.operation.as_copy();
            add_edges(&mut graph, &instruction.operation, copy.map(|(from, _)| from), &live);
            if let Some((from, to)) = copy {
                let moves = if body.splits_ranges { &mut graph.hints } else { &mut graph.moves };
                moves.push(Move { from: node_of(from), to: node_of(to), weight: body.frequency });
            }
            live.step(&instruction.operation);
        }
    }
    graph
}

fn add_edges(
    graph: &mut Graph,
    operation: &Operation<Temporary>,
    source: Option<Temporary>,
    live: &Live,
) {
    let others = live.pseudos.members().iter().copied().filter(|&other| Some(other) != source);
    let mut written = operation.fixed_writes();
    operation.for_each(|temporary, role| match temporary.machine() {
        _ if !role.writes() => {}
        Some(register) => written |= register,
        None => {
            let spared =
                source.and_then(Temporary::machine).map_or(RegisterSet::EMPTY, RegisterSet::from);
            graph.forbid(node_of(temporary), colours_of(live.machine - spared));
            for other in others.clone().filter(|&other| other != temporary) {
                graph.add_edge(node_of(temporary), node_of(other));
            }
        }
    });
    if !written.is_empty() {
        others.for_each(|other| graph.forbid(node_of(other), colours_of(written)));
    }
}

//! Builds the interference graph (Chaitin, 1982): what an instruction writes interferes with all
//! that is live after it, except the source of a move.
//!
//! ```text
//! movq a, b    with a, b and c live afterwards    gives    the edge b — c, and the move b ← a
//! ```

use super::classes::class_of;
use super::colouring::{Colours, Graph, Move, Node, SpillCost};
use super::liveness::{Live, Liveness};
use crate::back::ertl::{Function, Instruction, Operation, Place, Temporary};
use crate::back::x86::{Register, RegisterClass, RegisterSet};
use crate::base::ir::Extension;

pub fn node_of(temporary: impl Into<Temporary>) -> Node {
    Node::new(temporary.into().index())
}

pub fn temporary_of(node: Node) -> Temporary {
    Temporary::new(node.index())
}

/// `cost` is asked only about the temporaries of the liveness's class. A move between two that
/// are `is_eager` is coalesced without the conservative test.
pub fn build_graph(
    function: &Function,
    liveness: &Liveness,
    cost: impl Fn(Temporary) -> Option<SpillCost>,
    is_eager: impl Fn(Temporary) -> bool,
) -> Graph {
    let graph = Graph::new(Register::COUNT, function.temporaries.len());
    let mut builder = Builder { function, class: liveness.class, graph };
    for temporary in function.temporaries.indices() {
        if builder.takes_part(temporary) {
            builder.graph.nodes[node_of(temporary)].cost = cost(temporary);
        }
    }
    let mut live = Live::new(function, liveness);
    for (block, body) in function.blocks.iter_enumerated() {
        live.start(block);
        for Instruction { operation, .. } in body.instructions.iter().rev() {
            let copy = operation.as_copy().filter(|&(from, _)| builder.takes_part(from));
            builder.add_edges(operation, copy.map(|(from, _)| from), &live);
            if let Some((from, to)) = copy {
                let is_eager = is_eager(from) && is_eager(to);
                let (from, to) = (node_of(from), node_of(to));
                match body.splits_ranges {
                    true => builder.graph.hints.push((from, to)),
                    false => builder.graph.moves.push(Move {
                        from,
                        to,
                        weight: body.frequency,
                        is_eager,
                    }),
                }
            } else if let Operation::Extend {
                extension: Extension::UNSIGNED_LONG,
                from: Place::Register(from),
                to,
                ..
            } = *operation
            {
                // Within one register, the extension has most often been done already.
                let (from, to) = (node_of(from), node_of(to));
                builder.graph.hints.extend([(from, to), (to, from)]);
            }
            live.step(operation);
        }
    }
    builder.graph
}

struct Builder<'a> {
    function: &'a Function,
    class: RegisterClass,
    graph: Graph,
}

impl Builder<'_> {
    fn takes_part(&self, temporary: Temporary) -> bool {
        class_of(self.function, temporary) == self.class
    }

    fn forbid(&mut self, temporary: Temporary, registers: RegisterSet) {
        self.graph.forbid(node_of(temporary), Colours((registers & self.class.registers()).bits()));
    }

    /// `source` is what the operation copies, if it is a move.
    fn add_edges(
        &mut self,
        operation: &Operation<Temporary>,
        source: Option<Temporary>,
        live: &Live,
    ) {
        let others = live.pseudos.members().iter().copied().filter(|&other| Some(other) != source);
        let mut written = operation.fixed_writes();
        operation.for_each(|temporary, role| match temporary.machine() {
            _ if !role.writes() || !self.takes_part(temporary) => {}
            Some(register) => written |= register,
            None => {
                let spared = source
                    .and_then(Temporary::machine)
                    .map_or(RegisterSet::EMPTY, RegisterSet::from);
                self.forbid(temporary, live.machine - spared);
                let others = others.clone().filter(|&other| other != temporary);
                self.graph.add_edges(node_of(temporary), others.map(node_of));
            }
        });
        if !written.is_empty() {
            others.for_each(|other| self.forbid(other, written));
        }
    }
}

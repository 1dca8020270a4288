//! Covers a finished tree with the machine's cheap forms, from the root down, so that the largest
//! tile wins: addressing modes, `lea`, shifts, and multiplication in place of division.

use smallvec::SmallVec;

use super::nodes::{Node, NodeKind, Nodes};
use crate::base::algebra::{Terms, expand_division};
use crate::base::ir::{Load, Operation, Store};
use crate::base::machine::{tile, tile_address};
use crate::base::support::with_stack;

pub fn cover(nodes: &mut Nodes, node: Node) {
    nodes.position = nodes[node].position;
    if let Some(kind) = better_form(nodes, node) {
        nodes.replace(node, kind);
    }
    let mut children = SmallVec::<[Node; 4]>::new();
    nodes[node].kind.for_each_child(|child| children.push(child));
    for child in children {
        if !nodes.same(child, child) {
            with_stack(|| cover(nodes, child));
        }
    }
}

fn better_form(nodes: &mut Nodes, node: Node) -> Option<NodeKind> {
    let width = nodes[node].type_.width();
    match nodes[node].kind {
        NodeKind::Load(load) => {
            Some(NodeKind::Load(Load { address: tile_address(nodes, load.address), ..load }))
        }
        NodeKind::Store(store) => {
            Some(NodeKind::Store(Store { address: tile_address(nodes, store.address), ..store }))
        }
        NodeKind::Compute(division @ Operation::Binary(operator, dividend, divisor, _))
            if operator.is_division() && !division.may_trap(|operand| nodes.constant(operand)) =>
        {
            let expanded = nodes.share(dividend, |nodes, dividend| {
                expand_division(nodes, width, operator, dividend, divisor)
                    .expect("the divisor is a safe constant")
            });
            Some(nodes[expanded].kind.clone())
        }
        NodeKind::Compute(operation) => tile(nodes, width, operation).map(NodeKind::Compute),
        _ => None,
    }
}

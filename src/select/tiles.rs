//! Covers a finished tree with the machine's cheap forms, from the root down, so that the largest
//! tile wins: addressing modes, `lea`, shifts, and multiplication in place of division.

use smallvec::SmallVec;

use super::memory::{Load, Store};
use super::nodes::{Kind, Node, Nodes};
use crate::algebra::{Operation, Terms, expand_division, tile, tile_address};
use crate::support::with_stack;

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

fn better_form(nodes: &mut Nodes, node: Node) -> Option<Kind> {
    let width = nodes[node].width;
    match nodes[node].kind {
        Kind::Load(load) => {
            Some(Kind::Load(Load { address: tile_address(nodes, load.address), ..load }))
        }
        Kind::Store(store) => {
            Some(Kind::Store(Store { address: tile_address(nodes, store.address), ..store }))
        }
        Kind::Compute(division @ Operation::Binary(operator, dividend, divisor, _))
            if operator.is_division() && !division.may_trap(|operand| nodes.constant(operand)) =>
        {
            let expanded = nodes.share(dividend, |nodes, dividend| {
                expand_division(nodes, width, operator, dividend, divisor)
                    .expect("the divisor is a safe constant")
            });
            Some(nodes[expanded].kind.clone())
        }
        Kind::Compute(operation) => tile(nodes, width, operation).map(Kind::Compute),
        _ => None,
    }
}

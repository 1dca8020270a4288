//! Arithmetic on 128-bit integers, as pairs of 64-bit halves. Each function takes steps, and both
//! its operands and its results may be evaluated many times.

use super::nodes::{Node, Nodes};
use crate::base::algebra::Terms;
use crate::base::ir::BinaryOperator::{self, *};
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::Width::{self, W32, W64};
use crate::base::ir::{Condition, Operation, Test};

/// The low half, and then the high one.
pub type Halves = [Node; 2];

/// Takes a 64-bit value.
pub fn extend(nodes: &mut Nodes, value: Node, signedness: Signedness) -> Halves {
    let low = nodes.keep(value);
    let high = match signedness {
        Signed => nodes.apply_constant(W64, ShiftRight(Signed), low, 63),
        Unsigned => nodes.number(W64, 0),
    };
    [low, high]
}

/// Any operator but a division or a shift.
pub fn binary(nodes: &mut Nodes, operator: BinaryOperator, left: Halves, right: Halves) -> Halves {
    if operator == Multiply {
        return product(nodes, left, right);
    }
    let low = nodes.apply(W64, operator, left[0], right[0]);
    let low = nodes.keep(low);
    let high = match operator {
        Add | Subtract => {
            let [first, second] =
                if operator == Add { [low, right[0]] } else { [left[0], right[0]] };
            let carry = nodes.build(W64, Operation::Test(test(Condition::Below, first, second)));
            let high = nodes.apply(W64, operator, left[1], right[1]);
            nodes.apply(W64, operator, high, carry)
        }
        _ => nodes.apply(W64, operator, left[1], right[1]),
    };
    [low, nodes.keep(high)]
}

/// The high half comes first, since the instruction that gives it leaves the low one too.
fn product(nodes: &mut Nodes, left: Halves, right: Halves) -> Halves {
    let high = high_half_of_product(nodes, left, right);
    let high = nodes.keep(high);
    let low = nodes.apply(W64, Multiply, left[0], right[0]);
    [nodes.keep(low), high]
}

fn high_half_of_product(nodes: &mut Nodes, left: Halves, right: Halves) -> Node {
    let is_sign_extended = |[low, high]: Halves| {
        let shift = nodes.split_constant(ShiftRight(Signed), high);
        shift.is_some_and(|(value, count, _)| count == 63 && nodes.same(value, low))
    };
    if is_sign_extended(left) && is_sign_extended(right) {
        return nodes.apply(W64, MultiplyHigh(Signed), left[0], right[0]);
    }
    let carried = nodes.apply(W64, MultiplyHigh(Unsigned), left[0], right[0]);
    [(left[0], right[1]), (left[1], right[0])].into_iter().fold(carried, |sum, (first, second)| {
        let product = nodes.apply(W64, Multiply, first, second);
        nodes.apply(W64, Add, sum, product)
    })
}

/// The count has 32 bits.
pub fn shift(
    nodes: &mut Nodes,
    operator: BinaryOperator,
    [low, high]: Halves,
    count: Node,
) -> Halves {
    let within = nodes.apply_constant(W32, And, count, 63);
    // Bits cross from the source half to the target half.
    let (source, target, forward, backward) = match operator {
        ShiftLeft => (low, high, ShiftLeft, ShiftRight(Unsigned)),
        _ => (high, low, ShiftRight(Unsigned), ShiftLeft),
    };
    // A shift by 64 - count goes in two parts, since the machine cannot shift by 64.
    let (crossing, rest) = (
        nodes.apply_constant(W64, backward, source, 1),
        nodes.apply_constant(W32, Xor, within, 63),
    );
    let crossing = nodes.apply(W64, backward, crossing, rest);
    let staying = nodes.apply(W64, forward, target, within);
    let near_target = nodes.apply(W64, Or, staying, crossing);
    let near_source = nodes.apply(W64, operator, source, within);
    let emptied = match operator {
        ShiftRight(Signed) => nodes.apply_constant(W64, operator, source, 63),
        _ => nodes.number(W64, 0),
    };
    let (far, zero) = (nodes.apply_constant(W32, And, count, 64), nodes.number(W32, 0));
    let is_near = Test { width: W32, ..test(Condition::Equal, far, zero) };
    let [source, target] =
        [(near_source, emptied), (near_target, near_source)].map(|(near, far)| {
            let half = nodes.build(W64, Operation::Select(is_near, near, far));
            nodes.keep(half)
        });
    if operator == ShiftLeft { [source, target] } else { [target, source] }
}

pub fn compare(
    nodes: &mut Nodes,
    width: Width,
    condition: Condition,
    left: Halves,
    right: Halves,
) -> Node {
    if condition.is_equality() {
        let [low, high] = [0, 1].map(|half| nodes.apply(W64, Xor, left[half], right[half]));
        let difference = nodes.apply(W64, Or, low, high);
        return nodes.compare(width, difference, condition, 0);
    }
    let by_low = nodes.build(width, Operation::Test(test(condition.unsigned(), left[0], right[0])));
    let by_high = nodes.build(width, Operation::Test(test(condition, left[1], right[1])));
    nodes
        .build(width, Operation::Select(test(Condition::Equal, left[1], right[1]), by_low, by_high))
}

fn test(condition: Condition, left: Node, right: Node) -> Test<Node> {
    Test { condition, width: W64, left, right }
}

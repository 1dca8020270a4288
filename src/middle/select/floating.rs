//! Conversions between integers and `float` or `double`. The machine converts only signed
//! integers, so unsigned ones of 64 bits go round about.

use super::nodes::{Node, NodeKind, Nodes};
use crate::base::algebra::Terms;
use crate::base::ir::BinaryOperator::{And, Or, ShiftRight, Xor};
use crate::base::ir::FloatOperation::{self, Binary, FromInteger, ToInteger};
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::Width::{self, W32, W64};
use crate::base::ir::{Condition, FloatCondition, FloatOperator, Operation, Precision};

/// The least number that no signed 64-bit integer reaches.
pub const SIGNED_LIMIT: f64 = (1u64 << 63) as f64;

pub fn constant(nodes: &mut Nodes, precision: Precision, number: f64) -> Node {
    nodes.float(precision, FloatOperation::Constant(precision.encode(number)))
}

pub fn compare(
    nodes: &mut Nodes,
    width: Width,
    condition: FloatCondition,
    [left, right]: [Node; 2],
    precision: Precision,
) -> Node {
    nodes.build(width, Operation::Float(precision, FloatOperation::Compare(condition, left, right)))
}

pub fn from_integer(nodes: &mut Nodes, value: Node, signedness: Signedness, to: Precision) -> Node {
    let width = nodes[value].type_.width();
    if signedness == Signed || nodes.bounds(width, value).is_natural() {
        return nodes.float(to, FromInteger(width, value));
    }
    if width == W32 {
        let wide = nodes.resize(value, W64);
        return nodes.float(to, FromInteger(W64, wide));
    }
    nodes.share(value, |nodes, value| {
        let is_small = nodes.compare(W32, value, Condition::GreaterOrEqual, 0);
        let small = nodes.float(to, FromInteger(W64, value));
        // The bit that halving drops is kept in the half, so that the rounding is the same.
        let half = nodes.apply_constant(W64, ShiftRight(Unsigned), value, 1);
        let last_bit = nodes.apply_constant(W64, And, value, 1);
        let half = nodes.apply(W64, Or, half, last_bit);
        let (half, two) = (nodes.float(to, FromInteger(W64, half)), constant(nodes, to, 2.0));
        let large = nodes.float(to, Binary(FloatOperator::Multiply, half, two));
        nodes.add(to, NodeKind::Conditional(is_small, small, large))
    })
}

pub fn to_signed(nodes: &mut Nodes, value: Node, from: Precision, to: Width) -> Node {
    nodes.build(to, Operation::Float(from, ToInteger(value)))
}

pub fn to_unsigned(nodes: &mut Nodes, value: Node, from: Precision, to: Width) -> Node {
    if to == W32 {
        let wide = to_signed(nodes, value, from, W64);
        return nodes.resize(wide, W32);
    }
    nodes.share(value, |nodes, value| {
        let limit = constant(nodes, from, SIGNED_LIMIT);
        let is_large = compare(nodes, W32, FloatCondition::GreaterOrEqual, [value, limit], from);
        let small = to_signed(nodes, value, from, W64);
        let excess = nodes.float(from, Binary(FloatOperator::Subtract, value, limit));
        let excess = to_signed(nodes, excess, from, W64);
        let large = nodes.apply_constant(W64, Xor, excess, i64::MIN);
        nodes.add(W64, NodeKind::Conditional(is_large, large, small))
    })
}

//! C's operators and conversions in terms of the machine's.

use super::layout::Layout;
use super::nodes::{Node, NodeKind, Nodes};
use crate::base::algebra::{Interval, Terms};
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{BinaryOperator, Condition, Extension, Operation, Overflow, Size, Width};
use crate::front::typing::tree::{self as typed, Comparison};
use crate::front::typing::types::{Type, TypeKind};

#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    pub layout: Layout<'a>,
    pub wraps: bool,
}

impl Arithmetic<'_> {
    pub fn convert(self, nodes: &mut Nodes, value: Node, from: Type, to: Type) -> Node {
        let layout = self.layout;
        match layout.types.kind(to) {
            TypeKind::Bool => return nodes.compare(W32, value, Condition::NotEqual, 0),
            TypeKind::Integer(_) | TypeKind::Pointer(_) => {}
            _ => return value,
        }
        let range = |type_| Interval::extended(self.extension(type_), W64);
        match (layout.width(from), layout.width(to)) {
            (W64, W64) => value,
            (W32, W64) => {
                let extension = Extension { from: Size::Long, signedness: layout.signedness(from) };
                nodes.build(W64, Operation::Extend(extension, value))
            }
            (W64, W32) => {
                let low_half = nodes.build(W32, Operation::Truncate(value));
                self.narrow(nodes, low_half, to)
            }
            (W32, W32) if range(from).is_within(range(to)) => value,
            (W32, W32) => self.narrow(nodes, value, to),
        }
    }

    /// A value of fewer than 32 bits is kept extended to 32. Other functions need not do so.
    pub fn narrow(self, nodes: &mut Nodes, value: Node, type_: Type) -> Node {
        match self.extension(type_) {
            extension if extension.from < Size::Long => {
                nodes.build(W32, Operation::Extend(extension, value))
            }
            _ => value,
        }
    }

    fn extension(self, type_: Type) -> Extension {
        Extension { from: self.layout.size(type_), signedness: self.layout.signedness(type_) }
    }

    pub fn binary(
        self,
        nodes: &mut Nodes,
        operator: typed::BinaryOperator,
        type_: Type,
        left: Node,
        right: Node,
    ) -> Node {
        use typed::BinaryOperator as C;
        let (width, sign) = (self.layout.width(type_), self.layout.signedness(type_));
        let exact = Overflow::never_if(sign == Signed && !self.wraps);
        let (operator, overflow) = match operator {
            C::Add => (BinaryOperator::Add, exact),
            C::Subtract => (BinaryOperator::Subtract, exact),
            C::Multiply => (BinaryOperator::Multiply, exact),
            C::Divide => (BinaryOperator::Divide(sign), Overflow::Wraps),
            C::DivideExactly => return divide_exactly(nodes, width, left, right),
            C::Remainder => (BinaryOperator::Remainder(sign), Overflow::Wraps),
            C::BitAnd => (BinaryOperator::And, Overflow::Wraps),
            C::BitOr => (BinaryOperator::Or, Overflow::Wraps),
            C::BitXor => (BinaryOperator::Xor, Overflow::Wraps),
            C::ShiftLeft => (BinaryOperator::ShiftLeft, Overflow::Wraps),
            C::ShiftRight => (BinaryOperator::ShiftRight(sign), Overflow::Wraps),
        };
        if self.wraps && sign == Signed && operator.is_division() && nodes.constant(right).is_none()
        {
            return divide_wrapping(nodes, width, operator, left, right);
        }
        let is_wide_count = operator.right_width(width) < nodes[right].type_.width();
        let right =
            if is_wide_count { nodes.build(W32, Operation::Truncate(right)) } else { right };
        nodes.build(width, Operation::Binary(operator, left, right, overflow))
    }

    pub fn condition(self, comparison: Comparison, operands: Type) -> Condition {
        let signed = match comparison {
            Comparison::Unordered => todo!(),
            Comparison::Equal => Condition::Equal,
            Comparison::NotEqual => Condition::NotEqual,
            Comparison::Less => Condition::Less,
            Comparison::LessOrEqual => Condition::LessOrEqual,
            Comparison::Greater => Condition::Greater,
            Comparison::GreaterOrEqual => Condition::GreaterOrEqual,
        };
        if self.layout.signedness(operands) == Unsigned { signed.unsigned() } else { signed }
    }
}

/// A compound assignment, increment or decrement of a place of type `type_`.
pub struct Change<'a> {
    pub arithmetic: Arithmetic<'a>,
    pub update: &'a typed::Update,
    pub type_: Type,
    pub yields_old_value: bool,
}

impl Change<'_> {
    /// Evaluates the operand and then `old`, and hands the new value to `write`.
    pub fn build(
        &self,
        nodes: &mut Nodes,
        old: Node,
        operand: Node,
        write: impl Fn(&mut Nodes, Node) -> Node,
    ) -> Node {
        let typed::Update { operator, computed_in, .. } = *self.update;
        nodes.before_reading(operand, |nodes, operand| {
            let write_new = |nodes: &mut Nodes, old| {
                let old = self.arithmetic.convert(nodes, old, self.type_, computed_in);
                let new = self.arithmetic.binary(nodes, operator, computed_in, old, operand);
                let new = self.arithmetic.convert(nodes, new, computed_in, self.type_);
                write(nodes, new)
            };
            if !self.yields_old_value {
                return write_new(nodes, old);
            }
            nodes.bind(old, |nodes, old| {
                let written = write_new(nodes, old);
                nodes.sequence(written, old)
            })
        })
    }
}

/// Without a remainder, dividing by an odd number is multiplying by its inverse modulo 2^64.
fn divide_exactly(nodes: &mut Nodes, width: Width, dividend: Node, divisor: Node) -> Node {
    let Some(constant @ 1..) = nodes.constant(divisor) else {
        return nodes.apply(width, BinaryOperator::Divide(Signed), dividend, divisor);
    };
    let zeros = constant.trailing_zeros();
    let odd = constant >> zeros;
    // Each of Newton's steps doubles the number of correct bits, from three.
    let inverse =
        (0..5).fold(odd, |guess, _| guess.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(guess))));
    let shifted =
        nodes.apply_constant(width, BinaryOperator::ShiftRight(Signed), dividend, zeros.into());
    nodes.apply_constant(width, BinaryOperator::Multiply, shifted, inverse)
}

/// The machine traps on dividing the least value by -1, where `-fwrapv` promises to wrap.
fn divide_wrapping(
    nodes: &mut Nodes,
    width: Width,
    operator: BinaryOperator,
    left: Node,
    right: Node,
) -> Node {
    nodes.bind(left, |nodes, left| {
        nodes.share(right, |nodes, right| {
            let is_minus_one = nodes.compare(W32, right, Condition::Equal, -1);
            let wrapped = nodes.apply_constant(width, operator, left, -1);
            let usual = nodes.apply(width, operator, left, right);
            nodes.add(width, NodeKind::Conditional(is_minus_one, wrapped, usual))
        })
    })
}

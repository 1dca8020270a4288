//! C's operators and conversions on scalars, in terms of the IR's.

use super::floating;
use super::layout::Layout;
use super::nodes::{Node, NodeKind, Nodes};
use crate::base::algebra::{Interval, Terms};
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{
    BinaryOperator, Condition, Extension, FloatCondition, FloatOperation, FloatOperator,
    FloatUnary, Helpers, Operation, Overflow, Size, Test, ValueType, Width,
};
use crate::front::typing::tree::{self as typed, Comparison};
use crate::front::typing::types::{Type, TypeKind};

#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    pub layout: Layout<'a>,
    pub wraps: bool,
    pub helpers: &'a Helpers,
}

impl Arithmetic<'_> {
    pub fn convert(self, nodes: &mut Nodes, value: Node, from: Type, to: Type) -> Node {
        let layout = self.layout;
        match (nodes[value].type_, layout.format(to).type_()) {
            _ if layout.types.is_void(to) || !layout.is_scalar(to) => value,
            _ if *layout.types.kind(to) == TypeKind::Bool => self.is_nonzero(nodes, value),
            (ValueType::Vector, _) | (_, ValueType::Vector) => value,
            (ValueType::Integer(_), ValueType::Integer(_)) => {
                self.convert_integer(nodes, value, from, to)
            }
            (ValueType::Integer(_), ValueType::Float(precision)) => {
                floating::from_integer(nodes, value, layout.signedness(from), precision)
            }
            (ValueType::Float(own), ValueType::Float(precision)) if own == precision => value,
            (ValueType::Float(_), ValueType::Float(precision)) => {
                nodes.float(precision, FloatOperation::Convert(value))
            }
            (ValueType::Float(precision), ValueType::Integer(width)) => match self.extension(to) {
                Extension { from: Size::Long | Size::Quad, signedness: Unsigned } => {
                    floating::to_unsigned(nodes, value, precision, width)
                }
                _ => {
                    let signed = floating::to_signed(nodes, value, precision, width);
                    self.narrow(nodes, signed, to)
                }
            },
        }
    }

    /// Yields 0 or 1, in 32 bits.
    pub fn is_nonzero(self, nodes: &mut Nodes, value: Node) -> Node {
        let ValueType::Float(precision) = nodes[value].type_ else {
            return nodes.compare(W32, value, Condition::NotEqual, 0);
        };
        let zero = nodes.zero(precision.into());
        floating::compare(nodes, W32, FloatCondition::NotEqual, [value, zero], precision)
    }

    fn convert_integer(self, nodes: &mut Nodes, value: Node, from: Type, to: Type) -> Node {
        let layout = self.layout;
        let range = |type_| Interval::extended(self.extension(type_), W64);
        match (layout.width(from), layout.width(to)) {
            (W64, W64) | (Width::W128, _) | (_, Width::W128) => value,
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
        Extension {
            from: self.layout.format(type_).size(),
            signedness: self.layout.signedness(type_),
        }
    }

    pub fn binary(
        self,
        nodes: &mut Nodes,
        operator: typed::BinaryOperator,
        type_: Type,
        left: Node,
        right: Node,
    ) -> Node {
        if let ValueType::Float(precision) = nodes[left].type_ {
            return nodes
                .float(precision, FloatOperation::Binary(float_operator(operator), left, right));
        }
        let (width, sign) = (self.layout.width(type_), self.layout.signedness(type_));
        if operator == typed::BinaryOperator::DivideExactly {
            return divide_exactly(nodes, width, left, right);
        }
        let operator = self.integer_operator(operator, type_);
        let may_overflow = matches!(
            operator,
            BinaryOperator::Add | BinaryOperator::Subtract | BinaryOperator::Multiply
        );
        let overflow = Overflow::never_if(may_overflow && sign == Signed && !self.wraps);
        if self.wraps && sign == Signed && operator.is_division() && nodes.constant(right).is_none()
        {
            return divide_wrapping(nodes, width, operator, left, right);
        }
        let is_wide_count = operator.right_width(width) < nodes[right].type_.width();
        let right =
            if is_wide_count { nodes.build(W32, Operation::Truncate(right)) } else { right };
        if self.layout.format(type_).size() >= Size::Long {
            return nodes.build(width, Operation::Binary(operator, left, right, overflow));
        }
        // Only the parts of a complex integer are not promoted.
        let result = nodes.apply(width, operator, left, right);
        self.narrow(nodes, result, type_)
    }

    pub fn integer_operator(self, operator: typed::BinaryOperator, type_: Type) -> BinaryOperator {
        use typed::BinaryOperator as C;
        let sign = self.layout.signedness(type_);
        match operator {
            C::Add => BinaryOperator::Add,
            C::Subtract => BinaryOperator::Subtract,
            C::Multiply => BinaryOperator::Multiply,
            C::Divide | C::DivideExactly => BinaryOperator::Divide(sign),
            C::Remainder => BinaryOperator::Remainder(sign),
            C::BitAnd => BinaryOperator::And,
            C::BitOr => BinaryOperator::Or,
            C::BitXor => BinaryOperator::Xor,
            C::ShiftLeft => BinaryOperator::ShiftLeft,
            C::ShiftRight => BinaryOperator::ShiftRight(sign),
        }
    }

    pub fn negate(self, nodes: &mut Nodes, value: Node, type_: Type) -> Node {
        if let ValueType::Float(precision) = nodes[value].type_ {
            return nodes.float(precision, FloatOperation::Unary(FloatUnary::Negate, value));
        }
        let zero = nodes.zero(nodes[value].type_);
        self.binary(nodes, typed::BinaryOperator::Subtract, type_, zero, value)
    }

    /// Yields 0 or 1, in this width.
    pub fn compare(
        self,
        nodes: &mut Nodes,
        width: Width,
        comparison: Comparison,
        operands: Type,
        [left, right]: [Node; 2],
    ) -> Node {
        match nodes[left].type_ {
            ValueType::Float(precision) => floating::compare(
                nodes,
                width,
                float_condition(comparison),
                [left, right],
                precision,
            ),
            ValueType::Vector => unreachable!("vectors are compared lane by lane"),
            ValueType::Integer(own) => {
                let condition = self.condition(comparison, operands);
                nodes.build(width, Operation::Test(Test { condition, width: own, left, right }))
            }
        }
    }

    pub fn condition(self, comparison: Comparison, operands: Type) -> Condition {
        let signed = match comparison {
            Comparison::Unordered => unreachable!("integers are ordered"),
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

pub fn float_operator(operator: typed::BinaryOperator) -> FloatOperator {
    match operator {
        typed::BinaryOperator::Add => FloatOperator::Add,
        typed::BinaryOperator::Subtract => FloatOperator::Subtract,
        typed::BinaryOperator::Multiply => FloatOperator::Multiply,
        typed::BinaryOperator::Divide => FloatOperator::Divide,
        _ => unreachable!("the other operators are for integers"),
    }
}

pub fn float_condition(comparison: Comparison) -> FloatCondition {
    match comparison {
        Comparison::Equal => FloatCondition::Equal,
        Comparison::NotEqual => FloatCondition::NotEqual,
        Comparison::Less => FloatCondition::Less,
        Comparison::LessOrEqual => FloatCondition::LessOrEqual,
        Comparison::Greater => FloatCondition::Greater,
        Comparison::GreaterOrEqual => FloatCondition::GreaterOrEqual,
        Comparison::Unordered => FloatCondition::Unordered,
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

/// Counts in ever wider fields, since the baseline machine has no instruction for it
/// (Warren, *Hacker's Delight*, section 5-1).
pub fn count_ones(nodes: &mut Nodes, value: Node) -> Node {
    use BinaryOperator::{Add, And, Multiply, ShiftRight};
    let (width, start) = (nodes[value].type_.width(), nodes.open());
    let repeated = |byte: u8| i64::from_le_bytes([byte; 8]);
    let mut counts = value;
    for (field, mask) in [(1, 0x55), (2, 0x33), (4, 0x0f)] {
        counts = nodes.keep(counts);
        let upper = nodes.apply_constant(width, ShiftRight(Unsigned), counts, field);
        let [lower, upper] =
            [counts, upper].map(|half| nodes.apply_constant(width, And, half, repeated(mask)));
        counts = nodes.apply(width, Add, lower, upper);
    }
    let sums = nodes.apply_constant(width, Multiply, counts, repeated(1));
    let total = nodes.apply_constant(width, ShiftRight(Unsigned), sums, (width.bits() - 8).into());
    nodes.close(start, total)
}

/// Takes steps.
pub fn absolute(nodes: &mut Nodes, width: Width, value: Node) -> Node {
    let (value, zero) = (nodes.keep(value), nodes.number(width, 0));
    let negated = nodes.apply(width, BinaryOperator::Subtract, zero, value);
    let is_negative = Test { condition: Condition::Less, width, left: value, right: zero };
    nodes.build(width, Operation::Select(is_negative, negated, value))
}

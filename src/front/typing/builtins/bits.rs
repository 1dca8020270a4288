//! The builtins that count bits and swap bytes.

use crate::base::ir::{UnaryOperator, Width};
use crate::front::builtins::BitOperation;
use crate::front::typing::operations::builder::Builder;
use crate::front::typing::state::Context;
use crate::front::typing::tree::BinaryOperator::{
    Add, BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight,
};
use crate::front::typing::tree::{Comparison, ExpressionId, ExpressionKind};
use crate::front::typing::types::Type;

/// Where `unsigned` has 64 bits, a `uint32_t` is still counted in 32, as on the platform.
pub fn operand_type(cx: &Context, parameter: Type, argument: ExpressionId) -> Type {
    let is_narrow = cx.dialect.has_wide_int() && cx.types.size(cx.body.type_of(argument)) <= 4;
    if parameter == Type::UNSIGNED && is_narrow { Type::UINT32 } else { parameter }
}

pub fn lower(build: &mut Builder, operation: BitOperation, value: ExpressionId) -> ExpressionId {
    match operation {
        BitOperation::LeadingZeros => unary(build, UnaryOperator::LeadingZeros, value),
        BitOperation::TrailingZeros => unary(build, UnaryOperator::TrailingZeros, value),
        BitOperation::CountOnes => unary(build, UnaryOperator::CountOnes, value),
        BitOperation::Parity => {
            let ones = unary(build, UnaryOperator::CountOnes, value);
            build.binary_with(BitAnd, ones, 1)
        }
        BitOperation::FirstSet => {
            let value = build.hold(value);
            let zeros = unary(build, UnaryOperator::TrailingZeros, value);
            let position = build.binary_with(Add, zeros, 1);
            build.choose(value, position, value)
        }
        BitOperation::RedundantSignBits => redundant_sign_bits(build, value),
        BitOperation::SwapBytes => swap_bytes(build, value),
        BitOperation::Absolute => {
            let value = build.hold(value);
            let (is_negative, negated) =
                (build.compare_with(Comparison::Less, value, 0), build.negate(value));
            build.choose(is_negative, negated, value)
        }
    }
}

fn unary(build: &mut Builder, operator: UnaryOperator, value: ExpressionId) -> ExpressionId {
    let type_ = build.type_of(value);
    let width = if build.size_of(value) == 8 { Width::W64 } else { Width::W32 };
    match build.constant(value) {
        Some(number) => build.number(operator.apply(width, number.bits() as i64).into(), type_),
        None => build.node(ExpressionKind::Unary(operator, value), type_),
    }
}

/// Makes the copies of the sign zeros, and puts a one at the end in place of the sign itself.
fn redundant_sign_bits(build: &mut Builder, value: ExpressionId) -> ExpressionId {
    let value = build.hold(value);
    let signed = build.with_sign(value, true);
    let signs = build.binary_with(ShiftRight, signed, (8 * build.size_of(value) - 1).into());
    let differences = build.binary(BitXor, value, signs);
    let shifted = build.binary_with(ShiftLeft, differences, 1);
    let bounded = build.binary_with(BitOr, shifted, 1);
    unary(build, UnaryOperator::LeadingZeros, bounded)
}

fn swap_bytes(build: &mut Builder, value: ExpressionId) -> ExpressionId {
    let swap_as = |build: &mut Builder, value, type_| {
        let value = build.convert(value, type_);
        unary(build, UnaryOperator::SwapBytes, value)
    };
    match build.size_of(value) {
        2 => {
            let swapped = swap_as(build, value, Type::UINT32);
            build.binary_with(ShiftRight, swapped, 16)
        }
        16 => {
            let value = build.hold(value);
            let [high, low] = [value, build.binary_with(ShiftRight, value, 64)].map(|half| {
                let swapped = swap_as(build, half, Type::UNSIGNED_LONG);
                build.convert(swapped, Type::UINT128)
            });
            let high = build.binary_with(ShiftLeft, high, 64);
            build.binary(BitOr, high, low)
        }
        _ => unary(build, UnaryOperator::SwapBytes, value),
    }
}

//! Checked arithmetic: whether the exact sum, difference or product of two integers of any types
//! fits a third. The tests are those of Warren, "Hacker's Delight", section 2-13.

use super::site::Site;
use crate::front::builtins::Arithmetic;
use crate::front::typing::operations::builder::{Builder, integer_of_size};
use crate::front::typing::operations::conversions::bit_field_width;
use crate::front::typing::operations::pointers::dereference;
use crate::front::typing::state::Checked;
use crate::front::typing::tree::BinaryOperator::{self, BitAnd, BitXor, ShiftRight, Subtract};
use crate::front::typing::tree::Comparison::{Greater, Less, NotEqual};
use crate::front::typing::tree::{ExpressionId, ExpressionKind};
use crate::front::typing::types::Type;

/// `__builtin_add_overflow(a, b, &result)`
pub fn compute(build: &mut Builder, operator: Arithmetic, site: &Site) -> Checked<ExpressionId> {
    let operands = operands(build, site)?;
    let types = &build.cx.types;
    let is_changeable =
        |&target: &Type| types.as_integer(target).is_some() && !types.is_const(target);
    let Some(target) = types.pointee(build.type_of(site.arguments[2])).filter(is_changeable) else {
        return Err(site.mismatch(build.cx, 2, "a pointer to an integer that can be changed"));
    };
    let pointer = build.hold(site.arguments[2]);
    let outcome = operate(build, operator, operands, build.cx.types.unqualified(target));
    let place = dereference(build.cx, pointer, site.span)?;
    build.write(place, outcome.wrapped);
    Ok(outcome.overflows)
}

/// `__builtin_add_overflow_p(a, b, (type) 0)`
pub fn test(build: &mut Builder, operator: Arithmetic, site: &Site) -> Checked<ExpressionId> {
    let (operands, model) = (operands(build, site)?, site.arguments[2]);
    let mut target = build.type_of(model);
    if build.cx.types.as_integer(target).is_none() {
        return Err(site.mismatch(build.cx, 2, "an integer"));
    } else if let Some(width) = bit_field_width(build.cx, model) {
        let word = integer_of_size(8, build.cx.types.is_signed(target));
        target = build.cx.types.narrowed(word, width);
    }
    build.run(model);
    Ok(operate(build, operator, operands, target).overflows)
}

fn operands(build: &mut Builder, site: &Site) -> Checked<[ExpressionId; 2]> {
    for index in 0..2 {
        if !build.cx.types.is_integer(build.type_of(site.arguments[index])) {
            return Err(site.mismatch(build.cx, index, "an integer"));
        }
    }
    Ok([0, 1].map(|index| build.hold(site.arguments[index])))
}

struct Outcome {
    /// The low bits of the exact result, at least as many as the target has.
    wrapped: ExpressionId,
    overflows: ExpressionId,
}

/// The integers from `least` to `greatest`. Zero is always among them.
#[derive(Clone, Copy)]
struct Range {
    least: i128,
    greatest: u128,
}

impl Range {
    fn of_type(build: &Builder, type_: Type) -> Range {
        let greatest = u128::MAX >> (128 - build.cx.types.width(type_));
        match build.cx.types.is_signed(type_) {
            true => Range { least: !(greatest >> 1).cast_signed(), greatest: greatest >> 1 },
            false => Range { least: 0, greatest },
        }
    }

    fn of_value(build: &Builder, value: ExpressionId) -> Range {
        let whole = Range::of_type(build, build.type_of(value));
        match build.constant(value).map(|number| number.bits()) {
            Some(greatest) if greatest <= whole.greatest => Range { least: 0, greatest },
            Some(negative) => Range { least: negative.cast_signed(), greatest: 0 },
            None => whole,
        }
    }

    /// `None` if some result needs more than 128 bits.
    fn of_result(operator: Arithmetic, left: Range, right: Range) -> Option<Range> {
        let [(a, b), (c, d)] =
            [left, right].map(|range| (range.least.unsigned_abs(), range.greatest));
        let (below, greatest) = match operator {
            Arithmetic::Add => (a.checked_add(c)?, b.checked_add(d)?),
            Arithmetic::Subtract => (a.checked_add(d)?, b.checked_add(c)?),
            Arithmetic::Multiply => {
                (a.checked_mul(d)?.max(b.checked_mul(c)?), a.checked_mul(c)?.max(b.checked_mul(d)?))
            }
        };
        Some(Range { least: 0i128.checked_sub_unsigned(below)?, greatest })
    }

    fn fits(self, build: &Builder, type_: Type) -> bool {
        let room = Range::of_type(build, type_);
        room.least <= self.least && self.greatest <= room.greatest
    }
}

/// Takes the cheapest method that is exact for these operands.
fn operate(
    build: &mut Builder,
    operator: Arithmetic,
    operands: [ExpressionId; 2],
    target: Type,
) -> Outcome {
    let [left, right] = operands.map(|operand| Range::of_value(build, operand));
    let is_word = matches!(build.cx.types.width(target), 32 | 64 | 128);
    if operator != Arithmetic::Multiply
        && is_word
        && left.fits(build, target)
        && right.fits(build, target)
    {
        return in_target_type(build, operator, operands, target);
    }
    let exact = Range::of_result(operator, left, right);
    let wider = [Type::UNSIGNED_LONG, Type::LONG, Type::UINT128, Type::INT128]
        .into_iter()
        .find(|&type_| exact.is_some_and(|exact| exact.fits(build, type_)));
    match (wider, operator) {
        (Some(wider), _) => {
            let wrapped = operate_in(build, wider, operator, operands);
            Outcome { wrapped, overflows: exceeds(build, wrapped, target) }
        }
        (None, Arithmetic::Multiply) => product_of_magnitudes(build, operands, target),
        (None, _) => sum_with_carry(build, operator, operands, target),
    }
}

fn operate_in(
    build: &mut Builder,
    type_: Type,
    operator: Arithmetic,
    operands: [ExpressionId; 2],
) -> ExpressionId {
    let [left, right] = operands.map(|operand| build.convert(operand, type_));
    let operator = match operator {
        Arithmetic::Add => BinaryOperator::Add,
        Arithmetic::Subtract => BinaryOperator::Subtract,
        Arithmetic::Multiply => BinaryOperator::Multiply,
    };
    let result = build.binary(operator, left, right);
    build.hold(result)
}

/// A sum or a difference of two values of the target's own type.
fn in_target_type(
    build: &mut Builder,
    operator: Arithmetic,
    operands: [ExpressionId; 2],
    target: Type,
) -> Outcome {
    let unsigned = integer_of_size(build.cx.types.size(target), false);
    let [left, right] = operands.map(|operand| build.convert(operand, unsigned));
    let wrapped = operate_in(build, unsigned, operator, [left, right]);
    if !build.cx.types.is_signed(target) {
        return Outcome { wrapped, overflows: carries(build, operator, [left, right], wrapped) };
    }
    // A sum overflows if its sign differs from that of both terms. A difference is such a term.
    let (sum, terms) = match operator {
        Arithmetic::Add => (wrapped, [left, right]),
        _ => (left, [wrapped, right]),
    };
    let [first, second] = terms.map(|term| build.binary(BitXor, sum, term));
    let both = build.binary(BitAnd, first, second);
    let both = build.with_sign(both, true);
    Outcome { wrapped, overflows: build.compare_with(Less, both, 0) }
}

/// The carry of an unsigned sum, or the borrow of a difference.
fn carries(
    build: &mut Builder,
    operator: Arithmetic,
    [left, right]: [ExpressionId; 2],
    wrapped: ExpressionId,
) -> ExpressionId {
    match operator {
        Arithmetic::Add => build.compare(Less, wrapped, left),
        _ => build.compare(Less, left, right),
    }
}

/// Whether a value is outside the target's range.
fn exceeds(build: &mut Builder, value: ExpressionId, target: Type) -> ExpressionId {
    let type_ = build.type_of(value);
    let (own, room) = (Range::of_type(build, type_), Range::of_type(build, target));
    if own.greatest <= room.greatest && room.least < 0 {
        build.number(0, Type::INT)
    } else if own.greatest <= room.greatest {
        build.compare_with(Less, value, 0)
    } else if own.least == 0 || room.least == 0 {
        let excess = build.binary_with(ShiftRight, value, room.greatest.count_ones().into());
        build.compare_with(NotEqual, excess, 0)
    } else {
        let cut = build.convert(value, target);
        let restored = build.convert(cut, type_);
        build.compare(NotEqual, restored, value)
    }
}

/// Adds in two words, of which the upper is only the signs and the carry. The result fits if the
/// target's value, extended again, gives the same two words.
fn sum_with_carry(
    build: &mut Builder,
    operator: Arithmetic,
    operands: [ExpressionId; 2],
    target: Type,
) -> Outcome {
    let lows = operands.map(|operand| build.convert(operand, Type::UINT128));
    let wrapped = operate_in(build, Type::UINT128, operator, lows);
    let carry = carries(build, operator, lows, wrapped);
    // Minus the upper word, so that a negative number has a one there.
    let signs = operands.map(|operand| is_negative(build, operand));
    let signs = operate_in(build, Type::INT, operator, signs);
    let carry = if operator == Arithmetic::Add { carry } else { build.negate(carry) };
    let upper = build.binary(Subtract, signs, carry);

    let result = build.convert(wrapped, target);
    let (low, sign) = (build.convert(result, Type::UINT128), is_negative(build, result));
    let [low_differs, upper_differs] =
        [(low, wrapped), (sign, upper)].map(|(found, exact)| build.compare(NotEqual, found, exact));
    Outcome {
        wrapped,
        overflows: build.node(ExpressionKind::Or(low_differs, upper_differs), Type::INT),
    }
}

/// The product fits if one magnitude is at most the target's limit divided by the other.
fn product_of_magnitudes(
    build: &mut Builder,
    operands: [ExpressionId; 2],
    target: Type,
) -> Outcome {
    let signs = operands.map(|operand| is_negative(build, operand));
    let [left, right] = [0, 1].map(|side| {
        let bits = build.convert(operands[side], Type::UINT128);
        let negated = build.negate(bits);
        let magnitude = build.choose(signs[side], negated, bits);
        build.hold(magnitude)
    });
    let room = Range::of_type(build, target);
    let [below, above] =
        [room.least.unsigned_abs(), room.greatest].map(|bits| build.with_bits(bits, Type::UINT128));
    let signs_differ = build.compare(NotEqual, signs[0], signs[1]);
    let limit = build.choose(signs_differ, below, above);
    let greatest = build.binary(BinaryOperator::Divide, limit, right);
    let is_too_large = build.compare(Greater, left, greatest);
    let overflows = build.node(ExpressionKind::And(right, is_too_large), Type::INT);
    Outcome { wrapped: operate_in(build, Type::UINT128, Arithmetic::Multiply, operands), overflows }
}

fn is_negative(build: &mut Builder, value: ExpressionId) -> ExpressionId {
    let signed = build.cx.types.is_signed(build.type_of(value));
    let wide = build.convert(value, integer_of_size(16, signed));
    build.compare_with(Less, wide, 0)
}

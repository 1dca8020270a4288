//! What each vector operation computes. Every operand is given as its bits, a scalar's lowest.

use super::floating::{FloatOperation, FloatOperator, FloatUnary};
use super::operator::Signedness::{self, Signed, Unsigned};
use super::types::{Precision, Size, Width};
use super::vector::{
    Lane, Permutation, VectorBits, VectorOperation, VectorOperator, VectorShift, VectorUnary,
};

impl VectorOperation<u128> {
    pub fn evaluate(self) -> u128 {
        use VectorOperation::*;
        match self {
            Constant(bits) => bits.into(),
            Unary(operator, vector) => unary(operator, vector),
            Binary(operator, lane, left, right) => binary(operator, lane, left, right),
            Shift(shift, size, vector, count) => {
                build(size, |index| shifted(shift, size, vector, index, count as u32))
            }
            ShiftBytes(count @ 0.., vector) => vector.checked_shl(8 * count as u32).unwrap_or(0),
            ShiftBytes(count, vector) => {
                vector.checked_shr(8 * u32::from(count.unsigned_abs())).unwrap_or(0)
            }
            Permute(permutation, pattern, vector) => permuted(permutation, pattern, vector),
            Shuffle(precision, pattern, low, high) => {
                let (size, half) = (precision.width().size(), Lane::Float(precision).count() / 2);
                let choice = |index| u32::from(pattern) >> (index * half) & (2 * half - 1);
                build(size, |index| {
                    read(if index < half { low } else { high }, size, choice(index), Signed)
                })
            }
            FromScalar(type_, bits) | ToScalar(type_, bits) => {
                type_.width().unsigned(bits as i64).into()
            }
            SignBits(size, vector) => {
                let sign = |index| u128::from(read(vector, size, index, Signed) < 0) << index;
                (0..Lane::Integer(size).count()).map(sign).sum()
            }
        }
    }
}

/// The number in one lane.
fn read(vector: u128, size: Size, index: u32, signedness: Signedness) -> i128 {
    let bits = (vector >> (index * size.bits())) as i64;
    match signedness {
        Signed => size.sign_extend(bits).into(),
        Unsigned => (size.zero_extend(bits) as u64).into(),
    }
}

fn build(size: Size, lane: impl Fn(u32) -> i128) -> u128 {
    VectorBits::of_lanes(size, |index| lane(index) as i64).into()
}

fn saturated(number: i128, size: Size, signedness: Signedness) -> i128 {
    let least = if signedness == Signed { -1 << (size.bits() - 1) } else { 0 };
    number.clamp(least, least + (1 << size.bits()) - 1)
}

fn shifted(shift: VectorShift, size: Size, vector: u128, index: u32, count: u32) -> i128 {
    let count = count.min(size.bits());
    match shift {
        VectorShift::Left => read(vector, size, index, Unsigned) << count,
        VectorShift::Right(signedness) => read(vector, size, index, signedness) >> count,
    }
}

fn permuted(permutation: Permutation, pattern: u8, vector: u128) -> u128 {
    let (size, first) = match permutation {
        Permutation::Longs => (Size::Long, 0),
        Permutation::LowWords => (Size::Word, 0),
        Permutation::HighWords => (Size::Word, 4),
    };
    let source = |index: u32| match index.checked_sub(first) {
        Some(place @ 0..4) => first + u32::from(pattern >> (2 * place) & 3),
        _ => index,
    };
    build(size, |index| read(vector, size, source(index), Signed))
}

fn unary(operator: VectorUnary, vector: u128) -> u128 {
    use VectorUnary::*;
    let (precision, from, to) = match operator {
        SquareRoot(precision) => (precision, precision.width(), precision.width()),
        FromIntegers(precision) => (precision, Width::W32, precision.width()),
        Truncate(precision) | Round(precision) => (precision, precision.width(), Width::W32),
        Convert(precision) => (precision, precision.other().width(), precision.width()),
    };
    let scalar = |bits: i64| match operator {
        SquareRoot(_) => FloatOperation::Unary(FloatUnary::SquareRoot, bits),
        FromIntegers(_) => FloatOperation::FromInteger(Width::W32, bits),
        Truncate(_) => FloatOperation::ToInteger(bits),
        Round(_) => FloatOperation::ToInteger(
            precision.encode(precision.decode(bits as u64).round_ties_even()) as i64,
        ),
        Convert(_) => FloatOperation::Convert(bits),
    };
    build(to.size(), |index| match index < Lane::Integer(from.size()).count() {
        true => {
            scalar(read(vector, from.size(), index, Signed) as i64).evaluate(precision, to).into()
        }
        false => 0,
    })
}

fn binary(operator: VectorOperator, lane: Lane, left: u128, right: u128) -> u128 {
    use VectorOperator::*;
    let (size, count) = (lane.size(), lane.count());
    let pair =
        |index, signedness| [left, right].map(|vector| read(vector, size, index, signedness));
    let product =
        |index, signedness| pair(index, signedness).into_iter().fold(1, i128::wrapping_mul);
    let (doubled, halved) = (Size::within(2 * size.bytes()), Size::within(size.bytes() / 2));
    match (operator, lane) {
        (And, _) => left & right,
        (Or, _) => left | right,
        (Xor, _) => left ^ right,
        (AndNot, _) => !left & right,
        (InterleaveLow, _) => build(size, |index| pair(index / 2, Signed)[index as usize % 2]),
        (InterleaveHigh, _) => {
            build(size, |index| pair((count + index) / 2, Signed)[index as usize % 2])
        }
        (Pack(signedness), _) => build(halved, |index| {
            saturated(pair(index % count, Signed)[(index / count) as usize], halved, signedness)
        }),
        (MultiplyEven, _) => build(doubled, |index| product(2 * index, Unsigned)),
        (MultiplyAdd, _) => {
            build(doubled, |index| product(2 * index, Signed) + product(2 * index + 1, Signed))
        }
        (SumOfDifferences, _) => build(Size::Quad, |half| {
            (8 * half..8 * half + 8)
                .map(|index| pair(index, Unsigned))
                .map(|[left, right]| (left - right).abs())
                .sum()
        }),
        (_, Lane::Float(precision)) => build(size, |index| {
            of_floats(operator, precision, pair(index, Signed).map(|bits| bits as i64)).into()
        }),
        (_, Lane::Integer(_)) => {
            build(size, |index| of_integers(operator, size, |signedness| pair(index, signedness)))
        }
    }
}

fn of_integers(
    operator: VectorOperator,
    size: Size,
    pair: impl Fn(Signedness) -> [i128; 2],
) -> i128 {
    use VectorOperator::*;
    let [left, right] = pair(match operator {
        Minimum(own)
        | Maximum(own)
        | Greater(own)
        | MultiplyHigh(own)
        | AddSaturating(own)
        | SubtractSaturating(own) => own,
        Average => Unsigned,
        _ => Signed,
    });
    match operator {
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Minimum(_) => left.min(right),
        Maximum(_) => left.max(right),
        Equal => -i128::from(left == right),
        Greater(_) => -i128::from(left > right),
        AddSaturating(signedness) => saturated(left + right, size, signedness),
        SubtractSaturating(signedness) => saturated(left - right, size, signedness),
        Average => (left + right + 1) >> 1,
        MultiplyHigh(_) => (left * right) >> size.bits(),
        _ => unreachable!("{operator:?} is not for integers"),
    }
}

fn of_floats(operator: VectorOperator, precision: Precision, [left, right]: [i64; 2]) -> i64 {
    let evaluate =
        |operation: FloatOperation<i64>| operation.evaluate(precision, precision.width());
    let arithmetic = match operator {
        VectorOperator::Minimum(_) => FloatOperator::Minimum,
        VectorOperator::Maximum(_) => FloatOperator::Maximum,
        VectorOperator::Compare(condition) => {
            return -evaluate(FloatOperation::Compare(condition, left, right));
        }
        VectorOperator::Add => FloatOperator::Add,
        VectorOperator::Subtract => FloatOperator::Subtract,
        VectorOperator::Multiply => FloatOperator::Multiply,
        VectorOperator::Divide => FloatOperator::Divide,
        _ => unreachable!("{operator:?} is not for floating lanes"),
    };
    evaluate(FloatOperation::Binary(arithmetic, left, right))
}

//! The vector operations that SSE2 and SSE4.1 have, and the others made of those.

use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::VectorOperation::{
    self, Binary, Constant, FromScalar, Permute, Shift, Shuffle,
};
use crate::base::ir::VectorOperator::{self, *};
use crate::base::ir::{Lane, Permutation, Precision, Size, VectorBits, VectorShift};

/// Whether one instruction does it.
pub fn has_operator(operator: VectorOperator, lane: Lane, has_sse41: bool) -> bool {
    match (operator, lane) {
        (And | Or | Xor | AndNot | Add | Subtract | InterleaveLow | InterleaveHigh, _) => true,
        (Multiply | Divide | Minimum(_) | Maximum(_) | Compare(_), Lane::Float(_)) => true,
        (Equal | Greater(Signed), Lane::I8 | Lane::I16 | Lane::I32) => true,
        (AddSaturating(_) | SubtractSaturating(_) | Average, Lane::I8 | Lane::I16) => true,
        (Multiply | MultiplyHigh(_) | MultiplyAdd | Pack(_), Lane::I16) => true,
        (Minimum(Signed) | Maximum(Signed), Lane::I16) => true,
        (Minimum(Unsigned) | Maximum(Unsigned) | SumOfDifferences, Lane::I8) => true,
        (MultiplyEven | Pack(Signed), Lane::I32) => true,
        (Minimum(_) | Maximum(_), Lane::I8 | Lane::I16 | Lane::I32) => has_sse41,
        (Multiply | Pack(Unsigned), Lane::I32) | (Equal, Lane::I64) => has_sse41,
        _ => false,
    }
}

pub fn has_shift(shift: VectorShift, size: Size) -> bool {
    size != Size::Byte && (shift, size) != (VectorShift::Right(Signed), Size::Quad)
}

/// The pattern that puts these lanes in the four places, from the lowest up.
pub const fn pattern(lanes: [u8; 4]) -> u8 {
    lanes[0] | lanes[1] << 2 | lanes[2] << 4 | lanes[3] << 6
}

/// Builds vector code from the operations that the machine has. A value may be used many times.
pub trait VectorBuilder: Sized {
    type Value: Copy;

    fn vector(&mut self, operation: VectorOperation<Self::Value>) -> Self::Value;

    /// A 32-bit integer.
    fn count(&mut self, count: u32) -> Self::Value;

    fn has_sse41(&self) -> bool;

    /// The constant with these bits in each lane.
    fn repeated(&mut self, size: Size, bits: i64) -> Self::Value {
        self.vector(Constant(VectorBits::of_lanes(size, |_| bits)))
    }

    /// The scalar in each lane.
    fn splat(&mut self, lane: Lane, scalar: Self::Value) -> Self::Value {
        let mut vector = self.vector(FromScalar(lane.type_(), scalar));
        for narrow in [Size::Byte, Size::Word].into_iter().filter(|&narrow| lane.size() <= narrow) {
            vector = self.lanewise(InterleaveLow, Lane::Integer(narrow), vector, vector);
        }
        let lanes = if lane.size() == Size::Quad { [0, 1, 0, 1] } else { [0; 4] };
        self.permuted(vector, lanes)
    }

    fn permuted(&mut self, vector: Self::Value, longs: [u8; 4]) -> Self::Value {
        self.vector(Permute(Permutation::Longs, pattern(longs), vector))
    }

    /// The low 32 bits of each 64-bit lane of the two.
    fn low_halves(&mut self, first: Self::Value, second: Self::Value) -> Self::Value {
        self.vector(Shuffle(Precision::Single, pattern([0, 2, 0, 2]), first, second))
    }

    fn complement(&mut self, lane: Lane, vector: Self::Value) -> Self::Value {
        let ones = self.repeated(Size::Quad, -1);
        self.lanewise(Xor, lane, vector, ones)
    }

    /// The bits of `then` where the mask has ones, and of `otherwise` elsewhere.
    fn blend(
        &mut self,
        lane: Lane,
        mask: Self::Value,
        then: Self::Value,
        otherwise: Self::Value,
    ) -> Self::Value {
        let (then, otherwise) =
            (self.lanewise(And, lane, then, mask), self.lanewise(AndNot, lane, mask, otherwise));
        self.lanewise(Or, lane, then, otherwise)
    }

    /// Takes what the machine has, and any arithmetic, minimum, maximum or comparison of integers.
    fn lanewise(
        &mut self,
        operator: VectorOperator,
        lane: Lane,
        left: Self::Value,
        right: Self::Value,
    ) -> Self::Value {
        match (operator, lane) {
            _ if has_operator(operator, lane, self.has_sse41()) => {
                self.vector(Binary(operator, lane, left, right))
            }
            (Multiply, _) => multiply(self, lane, left, right),
            (Minimum(signedness) | Maximum(signedness), _) => {
                extreme(self, operator, signedness, lane, left, right)
            }
            (Greater(Unsigned), _) => {
                let bias = self.repeated(lane.size(), 1 << (lane.size().bits() - 1));
                let [left, right] = [left, right].map(|side| self.lanewise(Xor, lane, side, bias));
                self.lanewise(Greater(Signed), lane, left, right)
            }
            (Greater(Signed), Lane::I64) => {
                // Where the high halves are equal, the borrow of the low ones decides.
                let (equal, borrow) = (
                    self.lanewise(Equal, Lane::I32, left, right),
                    self.lanewise(Subtract, lane, right, left),
                );
                let (by_low, by_high) = (
                    self.lanewise(And, lane, equal, borrow),
                    self.lanewise(operator, Lane::I32, left, right),
                );
                let either = self.lanewise(Or, lane, by_low, by_high);
                self.permuted(either, [1, 1, 3, 3])
            }
            (Equal, Lane::I64) => {
                let halves = self.lanewise(Equal, Lane::I32, left, right);
                let swapped = self.permuted(halves, [1, 0, 3, 2]);
                self.lanewise(And, lane, halves, swapped)
            }
            _ => unreachable!("{operator:?} is not for {lane:?}"),
        }
    }

    /// The count is less than a lane's bits.
    fn shifted(
        &mut self,
        shift: VectorShift,
        size: Size,
        vector: Self::Value,
        count: Self::Value,
    ) -> Self::Value {
        let lane = Lane::Integer(size);
        if has_shift(shift, size) {
            self.vector(Shift(shift, size, vector, count))
        } else if shift == VectorShift::Right(Signed) {
            let sign = self.repeated(size, 1 << (size.bits() - 1));
            let [bits, sign] = [vector, sign]
                .map(|operand| self.shifted(VectorShift::Right(Unsigned), size, operand, count));
            let flipped = self.lanewise(Xor, lane, bits, sign);
            self.lanewise(Subtract, lane, flipped, sign)
        } else {
            // Each byte of a word is shifted by itself, and loses what would cross into the other.
            let [low, high] = [0x00ff, 0xff00].map(|mask| {
                let mask = self.repeated(Size::Word, mask);
                let own = self.lanewise(And, lane, vector, mask);
                let moved = self.shifted(shift, Size::Word, own, count);
                self.lanewise(And, lane, moved, mask)
            });
            self.lanewise(Or, lane, low, high)
        }
    }

    fn shifted_by(
        &mut self,
        shift: VectorShift,
        size: Size,
        vector: Self::Value,
        count: u32,
    ) -> Self::Value {
        let count = self.count(count);
        self.shifted(shift, size, vector, count)
    }
}

fn multiply<B: VectorBuilder>(
    builder: &mut B,
    lane: Lane,
    left: B::Value,
    right: B::Value,
) -> B::Value {
    const DOWN: VectorShift = VectorShift::Right(Unsigned);
    let (wide, narrow, product) = match lane {
        Lane::I8 => (Size::Word, Lane::I16, Multiply),
        _ => (Size::Quad, Lane::I32, MultiplyEven),
    };
    let half = wide.bits() / 2;
    let [left_high, right_high] =
        [left, right].map(|side| builder.shifted_by(DOWN, wide, side, half));
    let low = builder.lanewise(product, narrow, left, right);
    if lane == Lane::I64 {
        let [first, second] = [(left_high, right), (left, right_high)]
            .map(|(left, right)| builder.lanewise(product, narrow, left, right));
        let middle = builder.lanewise(Add, lane, first, second);
        let middle = builder.shifted_by(VectorShift::Left, wide, middle, half);
        return builder.lanewise(Add, lane, low, middle);
    }
    let high = builder.lanewise(product, narrow, left_high, right_high);
    if lane == Lane::I32 {
        let gathered = builder.low_halves(low, high);
        return builder.permuted(gathered, [0, 2, 1, 3]);
    }
    let (high, mask) =
        (builder.shifted_by(VectorShift::Left, wide, high, half), builder.repeated(wide, 0xff));
    let low = builder.lanewise(And, lane, low, mask);
    builder.lanewise(Or, lane, low, high)
}

fn extreme<B: VectorBuilder>(
    builder: &mut B,
    operator: VectorOperator,
    signedness: Signedness,
    lane: Lane,
    left: B::Value,
    right: B::Value,
) -> B::Value {
    let is_maximum = operator == Maximum(signedness);
    if (signedness, lane) == (Unsigned, Lane::I16) {
        let excess = builder.lanewise(SubtractSaturating(Unsigned), lane, left, right);
        return if is_maximum {
            builder.lanewise(Add, lane, right, excess)
        } else {
            builder.lanewise(Subtract, lane, left, excess)
        };
    }
    let is_greater = builder.lanewise(Greater(signedness), lane, left, right);
    let [then, otherwise] = if is_maximum { [left, right] } else { [right, left] };
    builder.blend(lane, is_greater, then, otherwise)
}

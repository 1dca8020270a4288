//! Operations on 128-bit vectors. A vector is only bits: each operation says what lanes it sees.
//! `machine::vectors` tells which of them the machine has, and builds the rest from those.

use super::floating::FloatCondition;
use super::operator::Signedness;
use super::types::{Precision, Size, ValueType};

pub const VECTOR_BYTES: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lane {
    Integer(Size),
    Float(Precision),
}

impl Lane {
    pub const I8: Lane = Lane::Integer(Size::Byte);
    pub const I16: Lane = Lane::Integer(Size::Word);
    pub const I32: Lane = Lane::Integer(Size::Long);
    pub const I64: Lane = Lane::Integer(Size::Quad);
    pub const F32: Lane = Lane::Float(Precision::Single);
    pub const F64: Lane = Lane::Float(Precision::Double);

    pub fn size(self) -> Size {
        match self {
            Lane::Integer(size) => size,
            Lane::Float(precision) => precision.width().size(),
        }
    }

    pub fn count(self) -> u32 {
        VECTOR_BYTES / self.size().bytes()
    }

    /// The type of a scalar that holds one lane.
    pub fn type_(self) -> ValueType {
        match self {
            Lane::Integer(size) => size.width().into(),
            Lane::Float(precision) => precision.into(),
        }
    }

    /// As in `i16x8`.
    pub fn name(self) -> String {
        let class = if self.type_().is_float() { "f" } else { "i" };
        format!("{class}{}x{}", self.size().bits(), self.count())
    }
}

/// Kept as words, since a `u128` would make every instruction larger by its alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VectorBits([u32; 4]);

impl VectorBits {
    /// Takes the low bits of each lane, from the lowest lane up.
    pub fn of_lanes(size: Size, lane: impl Fn(u32) -> i64) -> VectorBits {
        let placed =
            |index| u128::from(size.zero_extend(lane(index)) as u64) << (index * size.bits());
        (0..VECTOR_BYTES / size.bytes()).map(placed).sum::<u128>().into()
    }
}

impl From<u128> for VectorBits {
    fn from(bits: u128) -> VectorBits {
        VectorBits(std::array::from_fn(|index| (bits >> (32 * index)) as u32))
    }
}

impl From<VectorBits> for u128 {
    fn from(VectorBits(words): VectorBits) -> u128 {
        words.into_iter().rfold(0, |high, word| high << 32 | u128::from(word))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VectorOperation<T> {
    Constant(VectorBits),
    Unary(VectorUnary, T),
    Binary(VectorOperator, Lane, T, T),
    /// Shifts each lane by one 32-bit integer. A count of all its bits or more leaves none of them.
    Shift(VectorShift, Size, T, T),
    /// Moves the whole vector towards its high end, or its low end if the count is negative.
    ShiftBytes(i8, T),
    /// Each two bits of the pattern choose one of four lanes.
    Permute(Permutation, u8, T),
    /// The low half of the result is chosen from the first operand's lanes, and the high half from
    /// the second's. The pattern has two bits for each single, or one for each double.
    Shuffle(Precision, u8, T, T),
    /// The scalar in the lowest lane. Above an integer are zeros, and above a float any bits.
    FromScalar(ValueType, T),
    /// The lowest lane.
    ToScalar(ValueType, T),
    /// A 32-bit integer with the top bit of each lane.
    SignBits(Size, T),
}

/// A conversion to wider lanes takes the low half, and one to narrower lanes leaves zeros above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VectorUnary {
    SquareRoot(Precision),
    /// From and to signed 32-bit integers. A number out of range gives the least.
    FromIntegers(Precision),
    Truncate(Precision),
    Round(Precision),
    /// To this precision from the other.
    Convert(Precision),
}

/// A comparison gives all ones in the lanes where it holds, and zeros in the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VectorOperator {
    Add,
    Subtract,
    Multiply,
    /// Only of floating lanes.
    Divide,
    /// Of floating lanes, `left < right ? left : right` and its mirror, whatever the signedness.
    Minimum(Signedness),
    Maximum(Signedness),
    And,
    Or,
    Xor,
    /// `~left & right`
    AndNot,
    Equal,
    Greater(Signedness),
    Compare(FloatCondition),
    AddSaturating(Signedness),
    SubtractSaturating(Signedness),
    /// Of unsigned lanes, rounded up.
    Average,
    MultiplyHigh(Signedness),
    /// The unsigned products of the even lanes, in lanes twice as wide.
    MultiplyEven,
    /// The sums of neighbouring signed products, in lanes twice as wide.
    MultiplyAdd,
    /// In each 64-bit half, the sum of the absolute differences of the unsigned bytes.
    SumOfDifferences,
    /// Takes lanes in turn from the two operands' low halves, or from their high halves.
    InterleaveLow,
    InterleaveHigh,
    /// All the signed lanes of both operands, each saturated to half its size and this signedness.
    Pack(Signedness),
}

impl VectorOperator {
    /// A floating minimum is not, since it gives its second operand for a NaN.
    pub fn is_commutative(self) -> bool {
        use VectorOperator::*;
        matches!(
            self,
            Add | Multiply
                | And
                | Or
                | Xor
                | Equal
                | AddSaturating(_)
                | Average
                | MultiplyHigh(_)
                | MultiplyEven
                | MultiplyAdd
                | SumOfDifferences
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VectorShift {
    Left,
    Right(Signedness),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Permutation {
    Longs,
    /// The 16-bit lanes of one half, while the other half stays.
    LowWords,
    HighWords,
}

impl<T: Copy> VectorOperation<T> {
    pub fn result_type(&self) -> ValueType {
        match *self {
            VectorOperation::ToScalar(type_, _) => type_,
            VectorOperation::SignBits(..) => ValueType::I32,
            _ => ValueType::Vector,
        }
    }

    #[inline]
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> VectorOperation<U> {
        self.map_with_type(|operand, _| convert(operand))
    }

    /// Converts the operands from left to right, and tells the type that each must have.
    #[inline]
    pub fn map_with_type<U>(
        self,
        mut convert: impl FnMut(T, ValueType) -> U,
    ) -> VectorOperation<U> {
        use VectorOperation::*;
        const VECTOR: ValueType = ValueType::Vector;
        match self {
            Constant(bits) => Constant(bits),
            Unary(operator, operand) => Unary(operator, convert(operand, VECTOR)),
            Binary(operator, lane, left, right) => {
                Binary(operator, lane, convert(left, VECTOR), convert(right, VECTOR))
            }
            Shift(shift, size, operand, count) => {
                Shift(shift, size, convert(operand, VECTOR), convert(count, ValueType::I32))
            }
            ShiftBytes(count, operand) => ShiftBytes(count, convert(operand, VECTOR)),
            Permute(permutation, pattern, operand) => {
                Permute(permutation, pattern, convert(operand, VECTOR))
            }
            Shuffle(precision, pattern, low, high) => {
                Shuffle(precision, pattern, convert(low, VECTOR), convert(high, VECTOR))
            }
            FromScalar(type_, scalar) => FromScalar(type_, convert(scalar, type_)),
            ToScalar(type_, operand) => ToScalar(type_, convert(operand, VECTOR)),
            SignBits(size, operand) => SignBits(size, convert(operand, VECTOR)),
        }
    }
}

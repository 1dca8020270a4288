//! What each builtin does.

use crate::base::ir::{self, VectorOperator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Bits(BitOperation),
    /// Its third argument says what the result must fit: it points there, or has that type.
    Overflow(Arithmetic),
    OverflowTest(Arithmetic),
    Float(FloatOperation),
    Atomic(AtomicOperation),
    Vector(VectorBuiltin),
    Query(Query),
    StartVariadic,
    CopyVariadic,
    Allocate,
    Expect,
    /// Yields its first argument. The others are hints, evaluated only for their effects.
    First,
    Prefetch,
    Trap,
    Unreachable,
    FrameAddress,
    ReturnAddress,
    SetJump,
    LongJump,
    /// A call of the C library's function of that name.
    Library,
    /// `__NAME_chk`, which is `NAME` with the size of the destination as one more argument.
    Fortified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitOperation {
    LeadingZeros,
    TrailingZeros,
    FirstSet,
    RedundantSignBits,
    CountOnes,
    Parity,
    SwapBytes,
    Absolute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatOperation {
    IsNan,
    IsInfinite,
    InfinitySign,
    IsFinite,
    IsNormal,
    SignBit,
    Classify,
    IsGreater,
    IsGreaterOrEqual,
    IsLess,
    IsLessOrEqual,
    IsUnordered,
    IsLessOrGreater,
    Infinity,
    QuietNan,
    SignalingNan,
    Absolute,
    CopySign,
    SquareRoot,
    Complex,
    Part(u8),
    Conjugate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomicOperation {
    Load(Passing),
    Store(Passing),
    Exchange(Passing),
    CompareExchange(Passing),
    /// The `__sync` form, which takes the expected value itself.
    CompareAndSwap(Yield),
    Update(AtomicOperator, Yield),
    TestAndSet,
    Clear,
    Release,
    ThreadFence,
    SignalFence,
    IsLockFree,
}

/// How an atomic operation takes and gives the object's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    ByValue,
    ByPointer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yield {
    Old,
    New,
    Success,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomicOperator {
    /// As in gcc, these two move a pointer by bytes.
    Add,
    Subtract,
    /// These two move it by elements, as `<stdatomic.h>` must.
    Advance,
    Retreat,
    And,
    Or,
    Xor,
    Nand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VectorBuiltin {
    Shuffle,
    ShuffleByConstants,
    Convert,
    Packed(PackedOperation),
}

/// The instructions of SSE2 that no operator of C stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PackedOperation {
    /// For signed lanes, and for any others.
    Binary(VectorOperator, VectorOperator),
    ShiftLeft,
    ShiftRight,
    ShiftBytes,
    SignBits,
    SquareRoot,
    Truncate,
    Round,
    ToFloating(ir::Precision),
}

/// The builtins that the compiler answers without evaluating every argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    IsConstant,
    Choose,
    ClassifyType,
    ObjectSize,
    File,
    Line,
    Function,
}

#[derive(Clone, Copy)]
pub struct Definition {
    pub builtin: Builtin,
    /// As C would write it, with some more types. `any` is not converted. `int32` and `uint32` are
    /// the platform's `int` and `unsigned`. `real` and `complex` have the precision below.
    pub prototype: &'static str,
    /// What the name's suffix says: `sin` is on `double`, `sinf` and `sinl` on the others.
    pub precision: Precision,
}

#[derive(Clone, Copy)]
pub enum Precision {
    Float,
    Double,
    LongDouble,
}

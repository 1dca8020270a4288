//! The instructions of ERTL and LTL, generic over what a register is, and the operands that they
//! name. `effects.rs` says what else each does, and `expand.rs` which machine instructions it is.

use std::num::NonZeroU32;

use super::operand::{Callee, Place, Role, Source};
use crate::back::x86::RegisterSet;
use crate::base::graph::Block;
use crate::base::ir::{
    Address, Base, BinaryOperator, Condition, Extension, FloatCondition, FloatOperator, FloatUnary,
    Intrinsic, Precision, Signedness, Size, Slot, Symbol, ValueType, VectorOperation, Width,
};
use crate::base::source::Position;

#[derive(Clone, Copy, Debug)]
pub struct Instruction<R> {
    pub operation: Operation<R>,
    pub position: Position,
    /// Under `-fverbose-asm`, one more than the index of the function's remark on it.
    pub remark: Option<NonZeroU32>,
}

impl<R> Instruction<R> {
    pub fn new(operation: Operation<R>, position: Position) -> Instruction<R> {
        Instruction { operation, position, remark: None }
    }
}

/// At most one operand of an instruction is in memory. Flags never outlive their block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation<R> {
    /// Serves both classes of register, but never moves from one class to the other. A size
    /// below 32 bits only writes memory, and an immediate never goes to an SSE register.
    Move {
        size: Size,
        from: Source<R>,
        to: Place<R>,
    },
    /// A value that no immediate can hold.
    Constant {
        value: i64,
        to: R,
    },
    Extend {
        extension: Extension,
        width: Width,
        from: Place<R>,
        to: R,
    },
    Lea {
        width: Width,
        address: Address<R>,
        to: R,
    },
    /// The address of a symbol that only the dynamic linker can place.
    LinkedAddress {
        symbol: Symbol,
        to: R,
    },
    /// The address of the jump table that `block` ends with.
    TableAddress {
        block: Block,
        to: R,
    },
    Unary {
        operator: Unary,
        size: Size,
        to: Place<R>,
    },
    /// `to ← to operator from`
    Alu {
        operator: Alu,
        size: Size,
        from: Source<R>,
        to: Place<R>,
    },
    /// Adds or subtracts `from`, and one more if the flags say "below".
    WithCarry {
        subtracts: bool,
        width: Width,
        from: Source<R>,
        to: R,
    },
    /// `to ← to * from`
    Multiply {
        width: Width,
        from: Place<R>,
        to: R,
    },
    /// `to ← from * factor`
    MultiplyBy {
        width: Width,
        factor: i32,
        from: Place<R>,
        to: R,
    },
    /// Without a count, shifts by `%cl`.
    Shift {
        operator: Shift,
        width: Width,
        count: Option<u8>,
        to: Place<R>,
    },
    /// BMI2's shift, which takes its count from any register. It cannot rotate.
    ShiftBy {
        operator: Shift,
        width: Width,
        from: Place<R>,
        count: R,
        to: R,
    },
    /// Shifts `to` right, and fills it from the low bits of `high`.
    ShiftDouble {
        width: Width,
        count: u8,
        high: R,
        to: R,
    },
    CountBits {
        operator: BitCount,
        width: Width,
        from: Place<R>,
        to: R,
    },
    SwapBytes {
        width: Width,
        to: R,
    },
    /// Fills `%rdx` with the sign of `%rax`.
    SpreadSign(Width),
    Wide {
        operator: Wide,
        signedness: Signedness,
        width: Width,
        by: Place<R>,
    },
    /// Sets the flags, so that a condition asks how `left` stands to `right`.
    Compare {
        size: Size,
        left: Place<R>,
        right: Source<R>,
    },
    /// Sets the flags as comparing `left & right` with zero does.
    Test {
        size: Size,
        left: Place<R>,
        right: Source<R>,
    },
    /// Sets the flags to "below" if the bit is set. Only the low bits of `index` matter.
    TestBit {
        width: Width,
        bits: R,
        index: R,
    },
    /// `to ← 1` if the flags meet the condition, else `to ← 0`.
    Set {
        condition: Condition,
        to: R,
    },
    MoveIf {
        condition: Condition,
        width: Width,
        from: Place<R>,
        to: R,
    },
    FloatConstant {
        precision: Precision,
        bits: u64,
        to: R,
    },
    FloatUnary {
        operator: FloatUnary,
        precision: Precision,
        to: R,
    },
    /// `to ← to operator from`
    FloatBinary {
        operator: Sse,
        precision: Precision,
        from: Place<R>,
        to: R,
    },
    /// Sets the flags as comparing two unsigned integers in the same order does, or both "below"
    /// and "equal" if one is a NaN. Only `Above`, `AboveOrEqual` and their negations may be asked.
    FloatCompare {
        precision: Precision,
        /// Whether a quiet NaN leaves the "invalid" flag alone.
        is_quiet: bool,
        left: R,
        right: Place<R>,
    },
    /// Gives a value of type `source` the type `target`. At least one of the two is floating.
    Convert {
        conversion: Conversion,
        source: ValueType,
        target: ValueType,
        from: Place<R>,
        to: R,
    },
    /// A vector in memory must be aligned, so only the allocator puts one there.
    Vector {
        operation: VectorOperation<Input>,
        from: Option<Place<R>>,
        to: R,
    },
    /// Loads an extended-precision number onto the x87 stack, where a result travels.
    PushExtended(Address<R>),
    /// Takes the number on top of the x87 stack, and stores it.
    PopExtended(Address<R>),
    /// Copies `%rcx` words from where `%rsi` points to where `%rdi` does, and destroys all three.
    CopyWords,
    /// Stores argument registers, which need not hold values, in a `va_list`'s save area.
    SaveArguments {
        registers: RegisterSet,
        area: Address<R>,
    },
    /// Works like a call with a convention of its own, which `x86/intrinsics.rs` gives.
    Intrinsic(Intrinsic),
    /// Leaves anything at all in the caller-saved registers that are not `results`.
    Call {
        callee: Callee<R>,
        arguments: RegisterSet,
        results: RegisterSet,
    },
    /// Saves the callee-saved registers, which frees them for other use, and makes the frame.
    /// The stack is then aligned for calls.
    Enter,
    /// Removes the frame, and restores the callee-saved registers.
    Leave,
}

/// Where a vector instruction finds an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// In `to`, which the result replaces.
    Old,
    /// In `from`. The count of a shift is there as the lowest lane of a vector.
    Source,
    Count(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Alu {
    Add,
    Subtract,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shift {
    Left,
    Right(Signedness),
    RotateLeft,
}

/// The two searches give any value for an operand that is zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BitCount {
    LeadingZeros,
    /// The number of the highest bit that is set, and of the lowest.
    Highest,
    Lowest,
    Ones,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sse {
    Arithmetic(FloatOperator),
    /// Sets every bit if the condition holds, and else none. It asks of equality or of NaNs.
    Mask(FloatCondition),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    /// Keeps the number. An integer is signed, and is made by rounding toward zero.
    Value,
    /// Keeps the bits. The two types have one width and different classes.
    Bits,
}

/// An operator on the double-width value in `%rdx:%rax`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wide {
    /// `%rdx:%rax ← %rax * by`
    Multiply,
    /// The quotient goes to `%rax`, and the remainder to `%rdx`.
    Divide,
}

impl Alu {
    const ALL: [Alu; 5] = [Alu::Add, Alu::Subtract, Alu::And, Alu::Or, Alu::Xor];

    pub fn of(operator: BinaryOperator) -> Option<Alu> {
        Alu::ALL.into_iter().find(|alu| alu.meaning() == operator)
    }

    pub fn meaning(self) -> BinaryOperator {
        match self {
            Alu::Add => BinaryOperator::Add,
            Alu::Subtract => BinaryOperator::Subtract,
            Alu::And => BinaryOperator::And,
            Alu::Or => BinaryOperator::Or,
            Alu::Xor => BinaryOperator::Xor,
        }
    }
}

impl<R: Copy> Operation<R> {
    pub fn copy(width: Width, from: R, to: R) -> Operation<R> {
        Operation::Move {
            size: width.size(),
            from: Source::register(from),
            to: Place::Register(to),
        }
    }

    /// The source and destination of a move between registers.
    #[inline]
    pub fn as_copy(&self) -> Option<(R, R)> {
        match *self {
            Operation::Move {
                from: Source::Place(Place::Register(from)),
                to: Place::Register(to),
                ..
            } => Some((from, to)),
            _ => None,
        }
    }

    /// Converts each register that the instruction names, those that it only reads first.
    #[inline]
    pub fn map<S>(self, mut convert: impl FnMut(R, Role) -> S) -> Operation<S> {
        use Operation::*;
        use Role::{Modify, Read, Write};
        let convert = &mut convert;
        match self {
            Move { size, from, to } => {
                Move { size, from: from.map(convert), to: to.map(Write, convert) }
            }
            Constant { value, to } => Constant { value, to: convert(to, Write) },
            Extend { extension, width, from, to } => {
                Extend { extension, width, from: from.map(Read, convert), to: convert(to, Write) }
            }
            Lea { width, address, to } => Lea {
                width,
                address: address.map(|part| convert(part, Read)),
                to: convert(to, Write),
            },
            LinkedAddress { symbol, to } => LinkedAddress { symbol, to: convert(to, Write) },
            TableAddress { block, to } => TableAddress { block, to: convert(to, Write) },
            Unary { operator, size, to } => Unary { operator, size, to: to.map(Modify, convert) },
            Alu { operator, size, from, to } => {
                Alu { operator, size, from: from.map(convert), to: to.map(Modify, convert) }
            }
            WithCarry { subtracts, width, from, to } => {
                WithCarry { subtracts, width, from: from.map(convert), to: convert(to, Modify) }
            }
            Multiply { width, from, to } => {
                Multiply { width, from: from.map(Read, convert), to: convert(to, Modify) }
            }
            MultiplyBy { width, factor, from, to } => {
                MultiplyBy { width, factor, from: from.map(Read, convert), to: convert(to, Write) }
            }
            Shift { operator, width, count, to } => {
                Shift { operator, width, count, to: to.map(Modify, convert) }
            }
            ShiftBy { operator, width, from, count, to } => {
                let (from, count) = (from.map(Read, convert), convert(count, Read));
                ShiftBy { operator, width, from, count, to: convert(to, Write) }
            }
            ShiftDouble { width, count, high, to } => {
                ShiftDouble { width, count, high: convert(high, Read), to: convert(to, Modify) }
            }
            CountBits { operator, width, from, to } => {
                CountBits { operator, width, from: from.map(Read, convert), to: convert(to, Write) }
            }
            SwapBytes { width, to } => SwapBytes { width, to: convert(to, Modify) },
            SpreadSign(width) => SpreadSign(width),
            Wide { operator, signedness, width, by } => {
                Wide { operator, signedness, width, by: by.map(Read, convert) }
            }
            Compare { size, left, right } => {
                Compare { size, left: left.map(Read, convert), right: right.map(convert) }
            }
            Test { size, left, right } => {
                Test { size, left: left.map(Read, convert), right: right.map(convert) }
            }
            TestBit { width, bits, index } => {
                TestBit { width, bits: convert(bits, Read), index: convert(index, Read) }
            }
            Set { condition, to } => Set { condition, to: convert(to, Write) },
            MoveIf { condition, width, from, to } => {
                MoveIf { condition, width, from: from.map(Read, convert), to: convert(to, Modify) }
            }
            FloatConstant { precision, bits, to } => {
                FloatConstant { precision, bits, to: convert(to, Write) }
            }
            FloatUnary { operator, precision, to } => {
                FloatUnary { operator, precision, to: convert(to, Modify) }
            }
            FloatBinary { operator, precision, from, to } => {
                let from = from.map(Read, convert);
                FloatBinary { operator, precision, from, to: convert(to, Modify) }
            }
            FloatCompare { precision, is_quiet, left, right } => {
                let left = convert(left, Read);
                FloatCompare { precision, is_quiet, left, right: right.map(Read, convert) }
            }
            Convert { conversion, source, target, from, to } => {
                let from = from.map(Read, convert);
                Convert { conversion, source, target, from, to: convert(to, Write) }
            }
            Vector { operation, from, to } => {
                let (from, mut role) = (from.map(|from| from.map(Read, convert)), Write);
                operation.map(|input| role = if input == Input::Old { Modify } else { role });
                Vector { operation, from, to: convert(to, role) }
            }
            PushExtended(address) => PushExtended(address.map(|part| convert(part, Read))),
            PopExtended(address) => PopExtended(address.map(|part| convert(part, Read))),
            CopyWords => CopyWords,
            SaveArguments { registers, area } => {
                SaveArguments { registers, area: area.map(|part| convert(part, Read)) }
            }
            Intrinsic(intrinsic) => Intrinsic(intrinsic),
            Call { callee, arguments, results } => {
                Call { callee: callee.map(|pointer| convert(pointer, Read)), arguments, results }
            }
            Enter => Enter,
            Leave => Leave,
        }
    }

    #[inline]
    pub fn for_each(&self, visit: impl FnMut(R, Role)) {
        self.map(visit);
    }

    /// The operands that may be either a register or memory.
    #[inline]
    pub fn places_mut(&mut self) -> [Option<&mut Place<R>>; 2] {
        use Operation::*;
        match self {
            Move { from, to, .. } | Alu { from, to, .. } => [from.place_mut(), Some(to)],
            WithCarry { from, .. } => [from.place_mut(), None],
            Compare { left, right, .. } | Test { left, right, .. } => {
                [Some(left), right.place_mut()]
            }
            Extend { from, .. }
            | Multiply { from, .. }
            | MultiplyBy { from, .. }
            | ShiftBy { from, .. }
            | CountBits { from, .. }
            | MoveIf { from, .. }
            | FloatBinary { from, .. }
            | FloatCompare { right: from, .. }
            | Convert { from, .. } => [Some(from), None],
            Unary { to: place, .. } | Shift { to: place, .. } | Wide { by: place, .. } => {
                [Some(place), None]
            }
            Vector { operation: VectorOperation::SignBits(..), .. } => [None, None],
            Vector { from, .. } => [from.as_mut(), None],
            _ => [None, None],
        }
    }

    /// The address that the instruction reads, writes or computes.
    #[inline]
    pub fn address(mut self) -> Option<Address<R>> {
        if let Operation::Lea { address, .. }
        | Operation::PushExtended(address)
        | Operation::PopExtended(address)
        | Operation::SaveArguments { area: address, .. } = self
        {
            return Some(address);
        }
        self.places_mut().into_iter().find_map(|place| match *place? {
            Place::Memory(address) => Some(address),
            Place::Register(_) => None,
        })
    }

    /// The slot that its address is in.
    pub fn slot(self) -> Option<Slot> {
        if let Base::Slot(slot) = self.address()?.base { Some(slot) } else { None }
    }
}

//! Intrinsics: operations that are written as calls, but that the back end expands in line.
//! Each declares its signature and its effect, and the optimizer knows no more of it than that.

use super::floating::{FloatCondition, FloatOperator};
use super::signature::Signature;
use super::symbols::Symbol;
use super::types::{Size, ValueType};

/// The atomic operations are sequentially consistent. One on fewer than 32 bits ignores the rest
/// of its operands, and gives its result zero-extended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Intrinsic {
    /// `(address) → value`
    AtomicLoad(Size),
    /// `(address, new) → old`
    AtomicExchange(Size),
    /// `(address, addend) → old`
    AtomicAdd(Size),
    /// `(address, expected, new) → old`: stores only if the old value is the expected one.
    AtomicCompareExchange(Size),
    /// No access moves across it, in the compiler or in the processor.
    Fence,
    /// No access moves across it in the compiler. It takes no code.
    Barrier,
    /// `(address)`: anything may use that object from now on. It takes no code.
    Escape,
    /// `(size) → address` of a new part of the stack, which lasts until the function returns.
    Allocate {
        alignment: u32,
    },
    /// `() → mark` and `(mark)`: frees what has been allocated between the two.
    SaveStack,
    RestoreStack,
    /// `(address)`: makes that `va_list` stand before the function's first unnamed argument.
    StartVariadic,
    /// `() → address` where the caller's frame pointer is saved. The return address lies above.
    FrameAddress,
    /// `() → address` of this thread's own copy of an object.
    ThreadAddress(Symbol),
    /// `(address)`: a hint that the address will soon be used.
    Prefetch,
    /// `(value) → 0 or 1`: whether the optimizer finds it to be a constant. It takes no code.
    IsConstant,
    /// Stops the program.
    Trap,
    Extended(Extended),
    /// The text is leaked, which keeps instructions `Copy`, and is needed until the very end.
    Assembly(&'static Assembly),
}

/// Arithmetic on extended-precision numbers, which always live in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extended {
    /// `(address of the result, address of the left, address of the right)`
    Binary(FloatOperator),
    /// `(address of the left, address of the right) → 0 or 1`
    Compare(FloatCondition),
    /// `(address of the result, value)`, from a signed 64-bit integer or a floating value.
    From(ValueType),
    /// `(address) → value`, to the same types. An integer is rounded toward zero.
    To(ValueType),
}

/// Inline assembly whose operands have been given their registers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Assembly {
    /// Ready for the assembler, except that `%=` stands for a number that no other copy has.
    pub text: String,
    /// One for each argument, and one for each result.
    pub inputs: Vec<AssemblyOperand>,
    pub outputs: Vec<AssemblyOperand>,
    /// The other registers that it changes, as a set of their numbers. It may change the flags.
    pub clobbers: u32,
    pub effect: Effect,
}

impl Assembly {
    /// Whether it has no instructions, and is there only to restrain the optimizer.
    pub fn is_blank(&self) -> bool {
        self.text.trim_ascii().is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AssemblyOperand {
    /// The target's number for it.
    pub register: u8,
    pub type_: ValueType,
}

/// What an intrinsic may do besides giving its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    None,
    /// Reads and writes what pointers can reach.
    Memory,
    /// Touches no memory, but must happen where and as often as it is written.
    Volatile,
    /// As much as a call of an unknown function.
    Any,
}

impl Intrinsic {
    pub fn effect(self) -> Effect {
        use Intrinsic::*;
        match self {
            FrameAddress | ThreadAddress(_) | IsConstant => Effect::None,
            StartVariadic | Extended(_) => Effect::Memory,
            Prefetch | Trap => Effect::Volatile,
            AtomicLoad(_) | AtomicExchange(_) | AtomicAdd(_) | AtomicCompareExchange(_) => {
                Effect::Any
            }
            Fence | Barrier | Escape | Allocate { .. } | SaveStack | RestoreStack => Effect::Any,
            Assembly(assembly) => assembly.effect,
        }
    }

    /// Whether it needs the function to have a frame of its own, for as long as it runs.
    pub fn uses_frame(self) -> bool {
        use Intrinsic::*;
        matches!(self, Allocate { .. } | SaveStack | RestoreStack | StartVariadic | FrameAddress)
    }

    pub fn signature(self) -> Signature {
        use Intrinsic::*;
        const WORD: ValueType = ValueType::I64;
        let of = Signature::of_values;
        let value = |size: Size| ValueType::from(size.width());
        match self {
            AtomicLoad(size) => of(&[WORD], &[value(size)]),
            AtomicExchange(size) | AtomicAdd(size) => of(&[WORD, value(size)], &[value(size)]),
            AtomicCompareExchange(size) => of(&[WORD, value(size), value(size)], &[value(size)]),
            Fence | Barrier | Trap => of(&[], &[]),
            Escape | RestoreStack | StartVariadic | Prefetch => of(&[WORD], &[]),
            IsConstant => of(&[WORD], &[ValueType::I32]),
            Allocate { .. } => of(&[WORD], &[WORD]),
            SaveStack | FrameAddress | ThreadAddress(_) => of(&[], &[WORD]),
            Extended(self::Extended::Binary(_)) => of(&[WORD; 3], &[]),
            Extended(self::Extended::Compare(_)) => of(&[WORD; 2], &[ValueType::I32]),
            Extended(self::Extended::From(type_)) => of(&[WORD, type_], &[]),
            Extended(self::Extended::To(type_)) => of(&[WORD], &[type_]),
            Assembly(assembly) => {
                let [inputs, outputs] = [&assembly.inputs, &assembly.outputs].map(|operands| {
                    operands.iter().map(|operand| operand.type_).collect::<Vec<_>>()
                });
                Signature::of_values(&inputs, &outputs)
            }
        }
    }
}

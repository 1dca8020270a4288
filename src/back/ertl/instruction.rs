//! x86's instructions, generic over what a register is, with what each reads and writes.
//! ERTL and LTL share them.

use std::num::NonZeroU32;

use super::operand::{Place, Role, Source};
use crate::back::x86::Register::{self, Rax, Rcx, Rdx};
use crate::back::x86::{RegisterSet, abi};
use crate::base::graph::Block;
use crate::base::ir::{
    Address, Base, BinaryOperator, Callee, Condition, Extension, Signedness, Size, Slot, Symbol,
    Width,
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation<R> {
    /// A size below 32 bits only writes memory.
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
    /// Leaves its result in `%rax`, and anything at all in the other caller-saved registers.
    Call {
        callee: Callee<R>,
        arguments: RegisterSet,
    },
    /// Saves the callee-saved registers, which frees them for other use, and makes the frame.
    /// The stack is then aligned for calls.
    Enter,
    /// Removes the frame, and restores the callee-saved registers.
    Leave,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alu {
    Add,
    Subtract,
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    Left,
    Right(Signedness),
    RotateLeft,
}

/// An operator on the double-width value in `%rdx:%rax`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
            Multiply { width, from, to } => {
                Multiply { width, from: from.map(Read, convert), to: convert(to, Modify) }
            }
            MultiplyBy { width, factor, from, to } => {
                MultiplyBy { width, factor, from: from.map(Read, convert), to: convert(to, Write) }
            }
            Shift { operator, width, count, to } => {
                Shift { operator, width, count, to: to.map(Modify, convert) }
            }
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
            Set { condition, to } => Set { condition, to: convert(to, Write) },
            MoveIf { condition, width, from, to } => {
                MoveIf { condition, width, from: from.map(Read, convert), to: convert(to, Modify) }
            }
            Call { callee, arguments } => {
                Call { callee: callee.map(|pointer| convert(pointer, Read)), arguments }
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
            Compare { left, right, .. } | Test { left, right, .. } => {
                [Some(left), right.place_mut()]
            }
            Extend { from, .. }
            | Multiply { from, .. }
            | MultiplyBy { from, .. }
            | MoveIf { from, .. } => [Some(from), None],
            Unary { to: place, .. } | Shift { to: place, .. } | Wide { by: place, .. } => {
                [Some(place), None]
            }
            _ => [None, None],
        }
    }

    /// The address that the instruction reads, writes or computes.
    #[inline]
    pub fn address(mut self) -> Option<Address<R>> {
        if let Operation::Lea { address, .. } = self {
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

    pub fn is_call(&self) -> bool {
        matches!(self, Operation::Call { .. })
    }

    /// The machine registers that the instruction reads without naming them.
    #[inline]
    pub fn fixed_reads(&self) -> RegisterSet {
        match *self {
            Operation::Shift { count: None, .. } => Rcx.into(),
            Operation::SpreadSign(_) | Operation::Wide { operator: Wide::Multiply, .. } => {
                Rax.into()
            }
            Operation::Wide { operator: Wide::Divide, .. } => RegisterSet::from(Rax) | Rdx,
            Operation::Call { arguments, .. } => arguments,
            Operation::Enter => abi::CALLEE_SAVED,
            _ => RegisterSet::EMPTY,
        }
    }

    /// The machine registers that the instruction writes without naming them.
    #[inline]
    pub fn fixed_writes(&self) -> RegisterSet {
        match *self {
            Operation::SpreadSign(_) => Rdx.into(),
            Operation::Wide { .. } => RegisterSet::from(Rax) | Rdx,
            Operation::Call { .. } => abi::CALLER_SAVED,
            Operation::Leave => abi::CALLEE_SAVED,
            _ => RegisterSet::EMPTY,
        }
    }

    pub fn reads_flags(&self) -> bool {
        matches!(self, Operation::Set { .. } | Operation::MoveIf { .. })
    }

    /// Whether the flags may differ afterwards.
    pub fn changes_flags(&self) -> bool {
        use Operation::*;
        let only_moves = matches!(
            self,
            Move { .. }
                | Constant { .. }
                | Extend { .. }
                | Lea { .. }
                | LinkedAddress { .. }
                | TableAddress { .. }
        );
        !only_moves && !self.reads_flags()
    }
}

impl Operation<Register> {
    /// Every register that the instruction writes.
    pub fn writes(&self) -> RegisterSet {
        let mut written = self.fixed_writes();
        self.for_each(|register, role| {
            if role.writes() {
                written |= register;
            }
        });
        written
    }
}

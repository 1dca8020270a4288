//! The instructions for each intrinsic. Their operands are where [`IntrinsicRegisters`] has them.

use super::output::Output;
use crate::back::assembly::Statement;
use crate::back::ertl::zero_extend;
use crate::back::ltl::Frame;
use crate::back::x86::Register::{self, Rax, Rcx, Rdx, Rsp, Xmm0};
use crate::back::x86::abi::{FRAME_POINTER, PAGE, STACK_ALIGNMENT};
use crate::back::x86::instruction::Mnemonic::{self, *};
use crate::back::x86::instruction::{Operand, Sink};
use crate::back::x86::{IntrinsicRegisters, Label, Relocation};
use crate::base::ir::Size::{Byte, Long, Quad, Word};
use crate::base::ir::{
    Assembly, Condition, Extended, FloatCondition, FloatOperator, Intrinsic, Linkage, Precision,
    Size, Symbol, Symbols, ValueType,
};

const ACCUMULATOR: Operand<Register> = Operand::quad(Rax);
const STACK_POINTER: Operand<Register> = Operand::quad(Rsp);

pub struct IntrinsicWriter<'a> {
    function: Symbol,
    frame: &'a Frame,
    symbols: &'a Symbols,
    /// How many pieces of inline assembly the function has had so far.
    assembly_count: u64,
}

impl<'a> IntrinsicWriter<'a> {
    pub fn new(function: Symbol, frame: &'a Frame, symbols: &'a Symbols) -> IntrinsicWriter<'a> {
        IntrinsicWriter { function, frame, symbols, assembly_count: 0 }
    }

    pub fn write(&mut self, out: &mut Output, intrinsic: Intrinsic) {
        match intrinsic {
            // The x86 keeps loads in order, and an atomic store is an exchange, which is a fence.
            Intrinsic::AtomicLoad(size) => {
                out.emit(Mov, size, [Operand::at(Rax, 0), Operand::Register(Rax, size)]);
                zero_extend(out, size, Rax);
            }
            Intrinsic::AtomicExchange(size) => exchange(out, Xchg, size, Rax),
            Intrinsic::AtomicAdd(size) => exchange(out, Xadd, size, Rax),
            Intrinsic::AtomicCompareExchange(size) => exchange(out, Cmpxchg, size, Rdx),
            Intrinsic::Fence => out.plain(Mfence, []),
            Intrinsic::Allocate { alignment } => self.allocate(out, alignment.max(STACK_ALIGNMENT)),
            Intrinsic::SaveStack => out.emit(Mov, Quad, [STACK_POINTER, ACCUMULATOR]),
            Intrinsic::RestoreStack => out.emit(Mov, Quad, [ACCUMULATOR, STACK_POINTER]),
            Intrinsic::FrameAddress => {
                out.emit(Mov, Quad, [Operand::quad(FRAME_POINTER), ACCUMULATOR])
            }
            Intrinsic::ThreadAddress(symbol) => self.thread_address(out, symbol),
            Intrinsic::Prefetch => out.plain(Prefetch, [Operand::at(Rax, 0)]),
            Intrinsic::Trap => out.plain(Ud2, []),
            Intrinsic::Extended(Extended::Binary(operator)) => extended_binary(out, operator),
            Intrinsic::Extended(Extended::Compare(condition)) => {
                extended_comparison(out, condition)
            }
            Intrinsic::Extended(Extended::From(type_)) => to_extended(out, type_),
            Intrinsic::Extended(Extended::To(type_)) => from_extended(out, type_),
            Intrinsic::Assembly(assembly) => self.assembly(out, assembly),
            Intrinsic::Barrier
            | Intrinsic::IsConstant
            | Intrinsic::Escape
            | Intrinsic::StartVariadic => {
                unreachable!("ERTL has no such instruction")
            }
        }
    }

    /// The new block starts above the outgoing arguments, whose old place becomes its end. The
    /// stack pointer goes down a page at a time, so that it cannot step over the guard page.
    fn allocate(&self, out: &mut Output, alignment: u32) {
        let outgoing = self.frame.outgoing.next_multiple_of(STACK_ALIGNMENT);
        let start = outgoing.next_multiple_of(alignment);
        let step = Operand::quad(Rcx);
        out.emit(Neg, Quad, [ACCUMULATOR]);
        out.emit(Add, Quad, [STACK_POINTER, ACCUMULATOR]);
        if start > outgoing {
            out.emit(Sub, Quad, [Operand::Immediate((start - outgoing).into()), ACCUMULATOR]);
        }
        out.emit(And, Quad, [Operand::Immediate(-i64::from(alignment)), ACCUMULATOR]);
        out.add(Statement::Label(Label::Repeat));
        out.emit(Test, Quad, [ACCUMULATOR, Operand::at(Rsp, 0)]);
        out.emit(Lea, Quad, [Operand::at(Rsp, -(PAGE as i32)), step]);
        out.emit(Cmp, Quad, [step, ACCUMULATOR]);
        out.emit(Cmov, Condition::AboveOrEqual, [ACCUMULATOR, step]);
        out.emit(Mov, Quad, [step, STACK_POINTER]);
        out.emit(J, Condition::Below, [Operand::Target(Label::Repeat.into())]);
        out.emit(Test, Quad, [ACCUMULATOR, Operand::at(Rsp, 0)]);
        if start > 0 {
            out.emit(Add, Quad, [Operand::Immediate(start.into()), ACCUMULATOR]);
        }
    }

    /// The local and the initial exec models. The first word of a thread's block points at itself.
    fn thread_address(&self, out: &mut Output, symbol: Symbol) {
        let distance = match self.symbols[symbol].linkage {
            Linkage::Imported => {
                Operand::relative(Label::Symbol(symbol).through(Relocation::ThreadOffsetEntry))
            }
            Linkage::Local | Linkage::Exported => Operand::ThreadOffset(symbol),
        };
        out.emit(Mov, Quad, [Operand::in_thread(0), ACCUMULATOR]);
        out.emit(Add, Quad, [distance, ACCUMULATOR]);
    }

    fn assembly(&mut self, out: &mut Output, assembly: &'static Assembly) {
        if assembly.is_blank() {
            return;
        }
        // Cantor's pairing gives a number that no other piece in the file has.
        let sum = u64::from(self.function.raw()) + self.assembly_count;
        let number = sum * (sum + 1) / 2 + self.assembly_count;
        self.assembly_count += 1;
        let text = assembly.text.replace("%=", &number.to_string());
        let clobbered = IntrinsicRegisters::of(Intrinsic::Assembly(assembly)).scratch;
        let saves_pointer = self.frame.has_frame_pointer && clobbered.contains(FRAME_POINTER);
        // It is pushed twice, to keep the stack aligned.
        let around = |out: &mut Output, mnemonic| {
            (0..2)
                .filter(|_| saves_pointer)
                .for_each(|_| out.emit(mnemonic, Quad, [Operand::quad(FRAME_POINTER)]))
        };
        around(out, Push);
        out.add(Statement::Verbatim(text.into(), Some(out.position)));
        around(out, Pop);
    }
}

/// Each of these leaves the old value in `%rax`. `xchg` locks by itself.
fn exchange(out: &mut Output, mnemonic: Mnemonic, size: Size, value: Register) {
    if mnemonic != Xchg {
        out.plain(Lock, []);
    }
    out.emit(mnemonic, size, [Operand::Register(value, size), Operand::at(Rcx, 0)]);
    zero_extend(out, size, Rax);
}

/// Loads two numbers through these pointers, so that the first is on top.
fn load_pair(out: &mut Output, [first, second]: [Register; 2]) {
    out.plain(Fldt, [Operand::at(second, 0)]);
    out.plain(Fldt, [Operand::at(first, 0)]);
}

/// In AT&T's names, `fsubp` and `fdivp` take the top of the stack as their left operand.
fn extended_binary(out: &mut Output, operator: FloatOperator) {
    let mnemonic = match operator {
        FloatOperator::Add => Faddp,
        FloatOperator::Subtract => Fsubp,
        FloatOperator::Multiply => Fmulp,
        FloatOperator::Divide => Fdivp,
        FloatOperator::Minimum | FloatOperator::Maximum => unreachable!("the x87 has neither"),
    };
    load_pair(out, [Rcx, Rdx]);
    out.plain(mnemonic, [Operand::Stacked(0), Operand::Stacked(1)]);
    out.plain(Fstpt, [Operand::at(Rax, 0)]);
}

/// A NaN looks both below and equal, and sets the parity flag.
fn extended_comparison(out: &mut Output, condition: FloatCondition) {
    use FloatCondition::*;
    let [answer, parity] = [Rax, Rcx].map(|register| Operand::Register(register, Byte));
    load_pair(out, if matches!(condition, Less | LessOrEqual) { [Rdx, Rcx] } else { [Rcx, Rdx] });
    let is_quiet = matches!(condition, Equal | NotEqual | Unordered);
    out.plain(if is_quiet { Fucomip } else { Fcomip }, [Operand::Stacked(1), Operand::Stacked(0)]);
    out.plain(Fstp, [Operand::Stacked(0)]);
    match condition {
        Less | Greater => out.emit(Set, Condition::Above, [answer]),
        LessOrEqual | GreaterOrEqual => out.emit(Set, Condition::AboveOrEqual, [answer]),
        Unordered => out.plain(Setp, [answer]),
        Equal | NotEqual => {
            out.emit(Set, Condition::Equal, [answer]);
            out.plain(Setnp, [parity]);
            out.emit(And, Byte, [parity, answer]);
        }
    }
    if condition == NotEqual {
        out.emit(Xor, Byte, [Operand::Immediate(1), answer]);
    }
    zero_extend(out, Byte, Rax);
}

/// The x87 loads only from memory, so the value passes through the place of the result.
fn to_extended(out: &mut Output, type_: ValueType) {
    let result = Operand::at(Rcx, 0);
    match type_ {
        ValueType::Float(precision) => {
            out.emit(Mov, precision, [Operand::quad(Xmm0), result]);
            out.plain(if precision == Precision::Single { Flds } else { Fldl }, [result]);
        }
        _ => {
            out.emit(Mov, Quad, [ACCUMULATOR, result]);
            out.plain(Fildq, [result]);
        }
    }
    out.plain(Fstpt, [result]);
}

fn from_extended(out: &mut Output, type_: ValueType) {
    /// The two bits of the control word that make the x87 round toward zero.
    const TRUNCATE: i64 = 0xc00;
    let [value, control, truncating] = [0, 8, 10].map(|offset| Operand::at(Rdx, offset));
    out.plain(Fldt, [Operand::at(Rcx, 0)]);
    if let ValueType::Float(precision) = type_ {
        out.plain(if precision == Precision::Single { Fstps } else { Fstpl }, [value]);
        return out.emit(Mov, precision, [value, Operand::quad(Xmm0)]);
    }
    out.plain(Fnstcw, [control]);
    out.emit(Movzw, Long, [control, Operand::Register(Rax, Long)]);
    out.emit(Or, Long, [Operand::Immediate(TRUNCATE), Operand::Register(Rax, Long)]);
    out.emit(Mov, Word, [Operand::Register(Rax, Word), truncating]);
    out.plain(Fldcw, [truncating]);
    out.plain(Fistpq, [value]);
    out.plain(Fldcw, [control]);
    out.emit(Mov, Quad, [value, ACCUMULATOR]);
}

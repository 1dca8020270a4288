//! Prologues and epilogues, with the unwind information that lets a debugger or a profiler walk
//! the stack from any instruction.

use super::output::Output;
use crate::back::assembly::{Statement, Unwind};
use crate::back::ltl::Frame;
use crate::back::x86::Register::{self, Rsp};
use crate::back::x86::abi::{FRAME_POINTER, PAGE, WORD};
use crate::back::x86::instruction::Mnemonic::{
    Add, Call, Cmp, J, Lea, Mov, Or, Pop, Push, Sub, Xor,
};
use crate::back::x86::instruction::{Operand, Sink};
use crate::back::x86::{Label, Relocation};
use crate::base::ir::Condition::NotEqual;
use crate::base::ir::Size::{Long, Quad};

const STACK_POINTER: Operand<Register> = Operand::quad(Rsp);
/// Where the C library keeps each thread's secret for stack guards.
const SECRET: Operand<Register> = Operand::in_thread(40);

pub struct FrameWriter<'a> {
    frame: &'a Frame,
    /// Whether the code being written runs between `Enter` and `Leave`.
    pub is_framed: bool,
    /// Whether the unwind information says that the saved registers are on the stack.
    notes_saves: bool,
}

/// How far the caller's stack pointer is above ours, once `count` registers are pushed.
fn distance(count: usize) -> u32 {
    WORD * (count as u32 + 1)
}

impl<'a> FrameWriter<'a> {
    pub fn new(frame: &'a Frame) -> FrameWriter<'a> {
        FrameWriter { frame, is_framed: false, notes_saves: false }
    }

    /// Notes a change in the stack pointer, which does not matter if there is a frame pointer.
    fn note_move(&self, out: &mut Output, unwind: Unwind) {
        if !self.frame.has_frame_pointer {
            out.unwind(unwind);
        }
    }

    /// The operand for what is `offset` bytes above the stack pointer as `Enter` leaves it.
    fn fixed(&self, offset: i64) -> Operand<Register> {
        let (base, offset) = self.frame.fixed_place(offset);
        Operand::at(base, offset as i32)
    }

    pub fn enter(&mut self, out: &mut Output) {
        let frame = self.frame;
        for (index, &register) in frame.saved.iter().enumerate() {
            out.emit(Push, Quad, [Operand::quad(register)]);
            self.note_move(out, Unwind::Distance(distance(index + 1)));
            out.unwind(Unwind::Saved(register, distance(index + 1)));
            if frame.has_frame_pointer && index == 0 {
                out.unwind(Unwind::Distance(distance(1)));
                out.emit(Mov, Quad, [STACK_POINTER, Operand::quad(FRAME_POINTER)]);
                out.unwind(Unwind::Base(FRAME_POINTER));
            }
        }
        let rest = if frame.is_probed() { self.probe(out) } else { frame.size };
        if rest > 0 {
            out.emit(Sub, Quad, [Operand::Immediate(rest.into()), STACK_POINTER]);
            self.note_move(out, Unwind::Distance(WORD + frame.depth()));
        }
        if let Some(guard) = frame.guard_offset() {
            out.emit(Mov, Quad, [SECRET, Operand::quad(Frame::ENTER_SCRATCH)]);
            out.emit(Mov, Quad, [Operand::quad(Frame::ENTER_SCRATCH), self.fixed(guard)]);
            // A copy of the secret must not stay in a register, from where it could leak.
            out.emit(Xor, Long, [Operand::Register(Frame::ENTER_SCRATCH, Long); 2]);
        }
        (self.is_framed, self.notes_saves) = (true, true);
    }

    /// Lowers the stack pointer page by page, and gives the bytes that are left.
    fn probe(&self, out: &mut Output) -> u32 {
        let (end, rest) = (Frame::ENTER_SCRATCH, self.frame.size % PAGE);
        out.emit(
            Lea,
            Quad,
            [Operand::at(Rsp, -((self.frame.size - rest) as i32)), Operand::quad(end)],
        );
        self.note_move(out, Unwind::Frame(end, WORD + self.frame.depth() - rest));
        out.add(Statement::Label(Label::Repeat));
        out.emit(Sub, Quad, [Operand::Immediate(PAGE.into()), STACK_POINTER]);
        out.emit(Or, Quad, [Operand::Immediate(0), Operand::at(Rsp, 0)]);
        out.emit(Cmp, Quad, [Operand::quad(end), STACK_POINTER]);
        out.emit(J, NotEqual, [Operand::Target(Label::Repeat.into())]);
        self.note_move(out, Unwind::Base(Rsp));
        rest
    }

    pub fn leave(&mut self, out: &mut Output) {
        let frame = self.frame;
        if let Some(guard) = frame.guard_offset() {
            out.emit(Mov, Quad, [self.fixed(guard), Operand::quad(Frame::LEAVE_SCRATCH)]);
            out.emit(Sub, Quad, [SECRET, Operand::quad(Frame::LEAVE_SCRATCH)]);
            out.emit(J, NotEqual, [Operand::Target(Label::Overrun.into())]);
        }
        if frame.is_dynamic {
            out.emit(Lea, Quad, [self.fixed(frame.size.into()), STACK_POINTER]);
        } else if frame.size > 0 {
            out.emit(Add, Quad, [Operand::Immediate(frame.size.into()), STACK_POINTER]);
            self.note_move(out, Unwind::Distance(distance(frame.saved.len())));
        }
        for (index, &register) in frame.saved.iter().enumerate().rev() {
            out.emit(Pop, Quad, [Operand::quad(register)]);
            self.note_move(out, Unwind::Distance(distance(index)));
        }
        if frame.has_frame_pointer {
            out.unwind(Unwind::Frame(Rsp, distance(0)));
        }
        self.is_framed = false;
    }

    /// Comes after the function's last block.
    pub fn finish(&mut self, out: &mut Output) {
        if self.frame.has_guard {
            out.add(Statement::Label(Label::Overrun));
            self.start_block(out, true);
            out.plain(Call, [Operand::Target(Label::OverrunReport.through(Relocation::Stub))]);
        }
    }

    /// The information describes the text from top to bottom, so it must be set right where a
    /// block starts in another state than the line above ended in.
    pub fn start_block(&mut self, out: &mut Output, is_framed: bool) {
        let frame = self.frame;
        if is_framed != self.is_framed && frame.depth() > 0 {
            out.unwind(match (frame.has_frame_pointer, is_framed) {
                (true, true) => Unwind::Frame(FRAME_POINTER, distance(1)),
                (true, false) => Unwind::Frame(Rsp, distance(0)),
                (false, true) => Unwind::Distance(WORD + frame.depth()),
                (false, false) => Unwind::Distance(distance(0)),
            });
        }
        if is_framed != self.notes_saves {
            for (index, &register) in frame.saved.iter().enumerate() {
                let saved = Unwind::Saved(register, distance(index + 1));
                out.unwind(if is_framed { saved } else { Unwind::Restored(register) });
            }
        }
        (self.is_framed, self.notes_saves) = (is_framed, is_framed);
    }
}

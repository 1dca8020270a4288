//! Prologues and epilogues, with the unwind information that lets a debugger or a profiler walk
//! the stack from any instruction.

use crate::back::ltl::Frame;
use crate::back::x86::abi::{PAGE, WORD};
use crate::base::ir::Size;
use crate::base::support::put;

pub struct Unwinder<'a> {
    frame: &'a Frame,
    /// Whether the code being written runs between `Enter` and `Leave`.
    pub is_framed: bool,
    /// Whether the unwind information says that the saved registers are on the stack.
    notes_saves: bool,
}

impl<'a> Unwinder<'a> {
    pub fn new(frame: &'a Frame) -> Unwinder<'a> {
        Unwinder { frame, is_framed: false, notes_saves: false }
    }

    /// How far the caller's stack pointer is above ours, once `count` registers are pushed.
    fn distance(count: usize) -> u32 {
        WORD * (count as u32 + 1)
    }

    fn note_distance(&self, text: &mut String, distance: u32) {
        if !self.frame.has_frame_pointer {
            put!(*text, "\t.cfi_def_cfa_offset ", distance, "\n");
        }
    }

    fn note_save(&self, text: &mut String, index: usize) {
        put!(
            *text,
            "\t.cfi_offset ",
            self.frame.saved[index].name(Size::Quad),
            ", -",
            Self::distance(index + 1),
            "\n"
        );
    }

    pub fn enter(&mut self, text: &mut String) {
        let frame = self.frame;
        for (index, register) in frame.saved.iter().enumerate() {
            put!(*text, "\tpushq   ", register.name(Size::Quad), "\n");
            self.note_distance(text, Self::distance(index + 1));
            self.note_save(text, index);
            if frame.has_frame_pointer && index == 0 {
                put!(
                    *text,
                    "\t.cfi_def_cfa_offset 16\n\tmovq    %rsp, %rbp\n\t.cfi_def_cfa_register %rbp\n"
                );
            }
        }
        let rest = if frame.is_probed() { self.probe(text) } else { frame.size };
        if rest > 0 {
            put!(*text, "\tsubq    $", rest, ", %rsp\n");
            self.note_distance(text, WORD + frame.depth());
        }
        (self.is_framed, self.notes_saves) = (true, true);
    }

    /// Lowers the stack pointer page by page, and gives the bytes that are left.
    fn probe(&self, text: &mut String) -> u32 {
        let (end, rest) = (Frame::PROBE_REGISTER.name(Size::Quad), self.frame.size % PAGE);
        put!(*text, "\tleaq    -", self.frame.size - rest, "(%rsp), ", end, "\n");
        if !self.frame.has_frame_pointer {
            put!(*text, "\t.cfi_def_cfa ", end, ", ", WORD + self.frame.depth() - rest, "\n");
        }
        put!(
            *text,
            "1:\tsubq    $",
            PAGE,
            ", %rsp\n\torq     $0, (%rsp)\n\tcmpq    ",
            end,
            ", %rsp\n\tjne     1b\n"
        );
        if !self.frame.has_frame_pointer {
            put!(*text, "\t.cfi_def_cfa_register %rsp\n");
        }
        rest
    }

    pub fn leave(&mut self, text: &mut String) {
        let frame = self.frame;
        if frame.size > 0 {
            put!(*text, "\taddq    $", frame.size, ", %rsp\n");
            self.note_distance(text, Self::distance(frame.saved.len()));
        }
        for (index, register) in frame.saved.iter().enumerate().rev() {
            put!(*text, "\tpopq    ", register.name(Size::Quad), "\n");
            self.note_distance(text, Self::distance(index));
        }
        if frame.has_frame_pointer {
            put!(*text, "\t.cfi_def_cfa %rsp, 8\n");
        }
        self.is_framed = false;
    }

    /// The information describes the text from top to bottom, so it must be set right where a
    /// block starts in another state than the line above ended in.
    pub fn start_block(&mut self, text: &mut String, is_framed: bool) {
        let frame = self.frame;
        if is_framed != self.is_framed && frame.depth() > 0 {
            self.note_distance(text, WORD + if is_framed { frame.depth() } else { 0 });
            if frame.has_frame_pointer {
                put!(*text, "\t.cfi_def_cfa ", if is_framed { "%rbp, 16\n" } else { "%rsp, 8\n" });
            }
        }
        for (index, register) in
            frame.saved.iter().enumerate().filter(|_| is_framed != self.notes_saves)
        {
            if is_framed {
                self.note_save(text, index);
            } else {
                put!(*text, "\t.cfi_restore ", register.name(Size::Quad), "\n");
            }
        }
        (self.is_framed, self.notes_saves) = (is_framed, is_framed);
    }
}

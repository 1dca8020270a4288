//! Writes one function.

use super::annotations::{Annotator, start_of_body};
use super::data::declare;
use super::frame::Unwinder;
use super::spelling::write_label;
use crate::back::ertl::{Instruction, Operation, Spelling, padding, write_callee, write_operation};
use crate::back::linear::{Function, Line};
use crate::back::x86::Register;
use crate::base::graph::Block;
use crate::base::ir::{Linkage, Size, Slot, Symbol};
use crate::base::listing::{self, Context, Listing};
use crate::base::pass::Pass;
use crate::base::settings::Settings;
use crate::base::source::Position;
use crate::base::support::put;

pub struct Assembly {
    pub text: String,
    /// Where in the text each instruction starts, with its place in the source.
    origins: Vec<(usize, Position)>,
}

impl Assembly {
    pub fn listing(&self) -> Listing {
        let mut start = 0;
        let line = |text: &str| {
            start += text.len() + 1;
            let is_instruction = text.starts_with('\t') && !text.starts_with("\t.");
            let origin =
                self.origins[..self.origins.partition_point(|&(offset, _)| offset < start)].last();
            listing::Line {
                text: text.to_owned(),
                position: origin.filter(|_| is_instruction).map(|&(_, position)| position),
            }
        };
        Listing { lines: self.text.lines().map(line).collect() }
    }
}

pub fn emit(function: &Function, context: Context, settings: &Settings) -> Assembly {
    let mut text = String::with_capacity(200 + 28 * function.lines.len());
    put!(text, if settings.runs(Pass::AlignLoops) { "\n\t.p2align 4\n" } else { "\n" });
    let mut emitter = Emitter {
        annotator: Annotator::open(&mut text, function, context, settings),
        text,
        origins: Vec::with_capacity(function.lines.len()),
        names: Names {
            function,
            context,
            for_shared_library: settings.for_shared_library,
            unwinder: Unwinder::new(&function.frame),
        },
    };
    let (prologue, body) = function.lines.split_at(start_of_body(function));
    emitter.open();
    prologue.iter().for_each(|line| emitter.line(line));
    emitter.annotator.start_body();
    body.iter().for_each(|line| emitter.line(line));
    emitter.close();
    Assembly { text: emitter.text, origins: emitter.origins }
}

struct Emitter<'a> {
    text: String,
    origins: Vec<(usize, Position)>,
    annotator: Annotator<'a>,
    names: Names<'a>,
}

impl Emitter<'_> {
    fn open(&mut self) {
        let Function { symbol, position, .. } = *self.names.function;
        declare(&mut self.text, symbol, "function", self.names.context);
        self.names.symbol(&mut self.text, symbol);
        put!(self.text, ":\n\t.cfi_startproc\n");
        self.locate(position);
    }

    fn close(&mut self) {
        let (text, names) = (&mut self.text, &self.names);
        put!(*text, "\t.cfi_endproc\n\t.size   ");
        names.symbol(text, names.function.symbol);
        put!(*text, ", .-");
        names.symbol(text, names.function.symbol);
        put!(*text, "\n");
        self.annotator.close(text);
        for (table, targets) in &names.function.tables {
            put!(*text, "\t.section .data.rel.ro,\"aw\"\n\t.balign 8\n");
            names.table(text, *table);
            put!(*text, ":\n");
            for &target in targets {
                put!(*text, "\t.quad   ");
                names.block(text, target);
                put!(*text, "\n");
            }
            put!(*text, "\t.text\n");
        }
    }

    fn locate(&mut self, position: Position) {
        self.annotator.locate(&mut self.text, position);
        self.origins.push((self.text.len(), position));
    }

    fn line(&mut self, line: &Line) {
        match *line {
            Line::Start { block, is_target, is_aligned, is_framed } => {
                return self.start(block, is_target, is_aligned, is_framed);
            }
            Line::Instruction(ref instruction) => return self.instruction(instruction),
            Line::Jump { condition, target, position } => {
                self.locate(position);
                let suffix = condition.map_or("mp", |condition| condition.suffix());
                put!(self.text, "\tj", suffix, padding(1 + suffix.len()));
                self.names.block(&mut self.text, target);
            }
            Line::JumpThroughTable { table, index, position } => {
                self.locate(position);
                put!(
                    self.text,
                    "\tjmp     *(",
                    table.name(Size::Quad),
                    ",",
                    index.name(Size::Quad),
                    ",8)"
                );
            }
            Line::Return(position) => {
                self.locate(position);
                put!(self.text, "\tret");
            }
            Line::TailCall(callee, position) => {
                self.locate(position);
                put!(self.text, "\tjmp     ");
                write_callee(&mut self.text, callee, &self.names);
            }
            Line::Trap => put!(self.text, "\tud2"),
        }
        put!(self.text, "\n");
    }

    fn start(&mut self, block: Block, is_target: bool, is_aligned: bool, is_framed: bool) {
        if is_aligned {
            put!(self.text, "\t.p2align 5\n");
        }
        if is_target {
            self.names.block(&mut self.text, block);
            put!(self.text, ":\n");
            self.annotator.forget();
        }
        self.names.unwinder.start_block(&mut self.text, is_framed);
    }

    fn instruction(&mut self, instruction: &Instruction<Register>) {
        self.locate(instruction.position);
        match instruction.operation {
            Operation::Enter => self.names.unwinder.enter(&mut self.text),
            Operation::Leave => self.names.unwinder.leave(&mut self.text),
            ref operation => {
                put!(self.text, "\t");
                write_operation(&mut self.text, operation, &self.names);
                if let Some(remark) = instruction.remark {
                    put!(
                        self.text,
                        "\t# ",
                        &*self.names.function.remarks[remark.get() as usize - 1]
                    );
                }
                put!(self.text, "\n");
            }
        }
    }
}

struct Names<'a> {
    function: &'a Function,
    context: Context<'a>,
    for_shared_library: bool,
    unwinder: Unwinder<'a>,
}

impl Names<'_> {
    fn block(&self, text: &mut String, block: Block) {
        put!(*text, ".L", self.function.symbol.raw(), "_", block.raw());
    }
}

impl Spelling<Register> for Names<'_> {
    const SEPARATOR: &'static str = "\n\t";

    fn register(&self, text: &mut String, register: Register, size: Size) {
        put!(*text, register.name(size));
    }

    fn slot(&self, text: &mut String, slot: Slot, offset: i32) {
        match self.function.frame.offset(slot, self.unwinder.is_framed) + i64::from(offset) {
            0 => put!(*text, "(%rsp"),
            offset => put!(*text, offset, "(%rsp"),
        }
    }

    fn symbol(&self, text: &mut String, symbol: Symbol) {
        write_label(text, self.context.label(symbol));
    }

    fn callee(&self, text: &mut String, symbol: Symbol) {
        self.symbol(text, symbol);
        let linkage = self.context.symbols[symbol].linkage;
        if linkage == Linkage::Imported || (linkage == Linkage::Exported && self.for_shared_library)
        {
            put!(*text, "@PLT");
        }
    }

    fn table(&self, text: &mut String, block: Block) {
        self.block(text, block);
        put!(*text, "_table");
    }
}

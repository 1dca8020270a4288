//! Makes the statements of one function, with its jump tables and constants.

use rustc_hash::FxHashMap;

use super::annotations::Annotator;
use super::frame::FrameWriter;
use super::intrinsics::IntrinsicWriter;
use super::output::Output;
use super::sections;
use super::symbols::scope;
use crate::back::assembly::{Fragment, Property, Section, Statement, Unwind};
use crate::back::debug::Subprogram;
use crate::back::ertl::{self, Expansion, Literal, expand};
use crate::back::linear::{Function, Line};
use crate::back::x86::abi::WORD;
use crate::back::x86::instruction::{Base, Instruction, Memory, Mnemonic, Operand, Sink};
use crate::back::x86::linking::needs_stub;
use crate::back::x86::{Label, Reference, Register, RegisterClass, Relocation};
use crate::base::graph::Block;
use crate::base::ir::{Index, Intrinsic, Scale, Size, Slot, Symbol, SymbolEntry};
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::settings::Settings;
use crate::base::source::Position;

/// Of functions and of hot loops.
const CODE_ALIGNMENT: u32 = 16;

/// Only under `-g` is there a `subprogram`.
pub fn emit(
    function: &Function,
    subprogram: Option<&Subprogram>,
    context: Context,
    settings: &Settings,
) -> Fragment {
    let Function { symbol, position, ref frame, ref lines, .. } = *function;
    let mut emitter = Emitter {
        function,
        entry: &context.symbols[symbol],
        context,
        settings,
        out: Output { statements: Vec::with_capacity(32 + lines.len()), position },
        annotator: Annotator::new(subprogram, context, settings),
        frame: FrameWriter::new(frame),
        intrinsics: IntrinsicWriter::new(symbol, frame, context.symbols),
        literals: FxHashMap::default(),
    };
    let section = sections::for_function(emitter.entry, settings);
    emitter.open(&section);
    for (index, line) in lines.iter().enumerate() {
        emitter.annotator.reach(&mut emitter.out, index);
        emitter.line(line);
    }
    emitter.close(&section);
    emitter.tables();
    emitter.literals();
    emitter.registrations();
    Fragment { function: Some(symbol), statements: emitter.out.statements }
}

struct Emitter<'a> {
    function: &'a Function,
    entry: &'a SymbolEntry,
    context: Context<'a>,
    settings: &'a Settings,
    out: Output,
    annotator: Annotator<'a>,
    frame: FrameWriter<'a>,
    intrinsics: IntrinsicWriter<'a>,
    /// The constants so far, each with the number of its label.
    literals: FxHashMap<Literal, u32>,
}

impl Emitter<'_> {
    fn open(&mut self, section: &Section) {
        let alignment = self.alignment();
        let (Function { symbol, position, .. }, out) = (self.function, &mut self.out);
        out.add(Statement::Paragraph);
        if *section != Section::TEXT {
            out.add(Statement::Section(section.clone()));
        }
        if alignment > 1 {
            out.add(Statement::AlignCode(alignment));
        }
        out.statements.extend(scope(*symbol, self.entry));
        out.add(Statement::Declare(*symbol, Property::Type));
        out.add(Statement::Label(Label::Symbol(*symbol)));
        out.unwind(Unwind::Start);
        self.locate(*position);
    }

    fn alignment(&self) -> u32 {
        let usual = if self.settings.runs(Pass::AlignLoops) { CODE_ALIGNMENT } else { 1 };
        self.entry.function().map_or(usual, |traits| traits.alignment.max(usual))
    }

    fn close(&mut self, section: &Section) {
        self.frame.finish(&mut self.out);
        self.out.unwind(Unwind::End);
        self.out.add(Statement::Declare(self.function.symbol, Property::End));
        self.annotator.reach(&mut self.out, self.function.lines.len());
        if *section != Section::TEXT {
            self.out.add(Statement::Section(Section::TEXT));
        }
    }

    fn locate(&mut self, position: Position) {
        self.out.position = position;
        self.annotator.locate(&mut self.out);
    }

    fn line(&mut self, line: &Line) {
        match *line {
            Line::Start { block, is_target, is_aligned, is_framed } => {
                self.start(block, is_target, is_aligned, is_framed)
            }
            Line::Instruction(ref instruction) => self.instruction(instruction),
            Line::Jump { condition, target, position } => {
                self.locate(position);
                let target = Operand::Target(Label::Block(target).into());
                match condition {
                    Some(condition) => self.emit(Mnemonic::J, condition, [target]),
                    None => self.plain(Mnemonic::Jmp, [target]),
                }
            }
            Line::JumpThroughTable { table, index, position } => {
                self.locate(position);
                let index = Some(Index { value: index, scale: Scale::new(WORD as u8) });
                self.plain(
                    Mnemonic::Jmp,
                    [Operand::Memory(Memory { base: Base::Register(table), index, offset: 0 })],
                );
            }
            Line::Return(position) => {
                self.locate(position);
                self.plain(Mnemonic::Ret, []);
            }
            Line::TailCall(callee, position) => {
                self.locate(position);
                self.plain(Mnemonic::Jmp, [self.destination(callee)]);
            }
            Line::Trap => self.plain(Mnemonic::Ud2, []),
        }
    }

    fn start(&mut self, block: Block, is_target: bool, is_aligned: bool, is_framed: bool) {
        if is_aligned {
            self.out.add(Statement::AlignCode(CODE_ALIGNMENT));
        }
        if is_target {
            self.out.add(Statement::Label(Label::Block(block)));
            self.annotator.forget();
        }
        self.frame.start_block(&mut self.out, is_framed);
    }

    fn instruction(&mut self, instruction: &ertl::Instruction<Register>) {
        self.locate(instruction.position);
        expand(self, &instruction.operation);
        if let Some(remark) = instruction.remark {
            let remark = &self.function.remarks[remark.get() as usize - 1];
            self.out.add(Statement::Remark(remark.as_str().into()));
        }
    }

    fn tables(&mut self) {
        for (table, targets) in &self.function.tables {
            let head = [Statement::AlignData(WORD), Statement::Label(Label::Table(*table))];
            let entries = targets.iter().map(|&target| Statement::Address(Label::Block(target), 0));
            self.out.aside(
                sections::for_jump_table(self.entry, self.settings),
                head.into_iter().chain(entries),
            );
        }
    }

    fn literals(&mut self) {
        let mut literals: Vec<_> = self.literals.drain().collect();
        literals.sort_unstable_by_key(|&(literal, number)| (literal.size(), number));
        for alike in literals.chunk_by(|first, second| first.0.size() == second.0.size()) {
            let size = alike[0].0.size();
            let mut pool = vec![Statement::AlignData(size.into())];
            for &(literal, number) in alike {
                pool.push(Statement::Label(Label::Literal(number)));
                match literal {
                    Literal::Number(precision, bits) => {
                        pool.push(Statement::Integer(precision.width().size(), bits as i64))
                    }
                    Literal::Vector(bits) => pool.extend([0, 64].map(|shift| {
                        Statement::Integer(Size::Quad, (u128::from(bits) >> shift) as i64)
                    })),
                }
            }
            self.out.aside(sections::for_literals(size), pool);
        }
    }

    /// Enters the function in the lists of those that run before and after `main`.
    fn registrations(&mut self) {
        let Some(traits) = self.entry.function() else { return };
        for (list, priority) in
            [(".init_array", traits.constructor), (".fini_array", traits.destructor)]
        {
            if let Some(priority) = priority {
                let address = Statement::Address(Label::Symbol(self.function.symbol), 0);
                self.out.aside(
                    sections::for_priority(list, priority),
                    [Statement::AlignData(WORD), address],
                );
            }
        }
    }
}

impl Sink<Register> for Emitter<'_> {
    #[inline]
    fn push(&mut self, instruction: Instruction<Register>) {
        self.out.push(instruction);
    }
}

impl Expansion<Register> for Emitter<'_> {
    fn class(&self, register: Register) -> RegisterClass {
        register.class()
    }

    fn slot(&self, slot: Slot) -> (Register, i32) {
        let (base, offset) = self.function.frame.place(slot, self.frame.is_framed);
        (base, offset as i32)
    }

    fn literal(&mut self, literal: Literal) -> Label {
        let next = self.literals.len() as u32;
        Label::Literal(*self.literals.entry(literal).or_insert(next))
    }

    fn function(&self, symbol: Symbol) -> Reference {
        let is_far = needs_stub(symbol, self.context.symbols, self.settings.for_shared_library);
        Label::Symbol(symbol).through(if is_far { Relocation::Stub } else { Relocation::Direct })
    }

    fn enter(&mut self) {
        self.frame.enter(&mut self.out);
    }

    fn leave(&mut self) {
        self.frame.leave(&mut self.out);
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic) {
        self.intrinsics.write(&mut self.out, intrinsic);
    }
}

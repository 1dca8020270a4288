//! The machine that runs ERTL and LTL: jumps, calls and returns, with the calling convention
//! enforced at each.

use std::convert::Infallible;

use index_vec::IndexVec;

use super::core::{Core, Frame, Operand, table_address};
use super::layout::{ALIGNMENT, Layout, WORD};
use super::memory::{Locals, decode, encode};
use super::process::{FIRST_TOP, Interpreter, Process};
use super::registers::Registers;
use super::stop::{Fault, Step, exit, unreachable_code};
use crate::back::ertl::{self, BasicBlock, Callee, Code, Operation, Temporary, Terminator};
use crate::back::ltl;
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::graph::{Block, ENTRY};
use crate::base::ir::{Size, Symbol, Width};
use crate::base::source::Position;

/// Stands on the stack in place of a return address, and must still be there at the return.
const RETURN_ADDRESS: i64 = 0x7e70_7e70_7e70_7e70;

pub struct Routine<R> {
    symbol: Symbol,
    code: Code<R>,
    layout: Layout,
    pseudo_count: usize,
}

impl Routine<Temporary> {
    pub fn of_ertl(function: &ertl::Function) -> Routine<Temporary> {
        let mut named = RegisterSet::EMPTY;
        for block in &function.blocks {
            block.for_each(|it, _| it.machine().into_iter().for_each(|it| named |= it));
        }
        let saved = (named & abi::CALLEE_SAVED).iter().collect();
        let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
        let addresses = instructions.filter_map(|it| it.operation.address());
        Routine {
            symbol: function.symbol,
            code: function.blocks.clone(),
            layout: Layout::plain(&function.slots, addresses, saved),
            pseudo_count: function.temporaries.len() - Register::COUNT,
        }
    }
}

impl Routine<Register> {
    pub fn of_ltl(function: &ltl::Function) -> Routine<Register> {
        let (code, layout) = (function.blocks.clone(), Layout::of(&function.frame));
        Routine { symbol: function.symbol, code, layout, pseudo_count: 0 }
    }
}

#[derive(Clone, Copy)]
struct Cursor<'a, R> {
    routine: &'a Routine<R>,
    block: Block,
    body: &'a BasicBlock<R>,
    /// How many lines of the block have been started.
    started: usize,
}

impl<'a, R> Cursor<'a, R> {
    fn at(routine: &'a Routine<R>, block: Block) -> Cursor<'a, R> {
        Cursor { routine, block, body: &routine.code[block], started: 0 }
    }

    fn place(&self) -> (Symbol, Position) {
        let instruction = self.body.instructions.get(self.started.saturating_sub(1));
        (self.routine.symbol, instruction.map_or(self.body.position, |it| it.position))
    }
}

/// A function that waits for a call to return.
struct Caller<'a, R> {
    cursor: Cursor<'a, R>,
    frame: Frame<'a>,
    base: usize,
    promise: Promise,
}

/// What a call must leave as it was.
#[derive(Clone, Copy)]
struct Promise {
    contents: [i64; Register::COUNT],
    /// The registers that will still hold their values.
    kept: RegisterSet,
}

pub struct Machine<'a, R> {
    routines: &'a IndexVec<Symbol, Option<Routine<R>>>,
    core: Core<'a>,
    cursor: Cursor<'a, R>,
    callers: Vec<Caller<'a, R>>,
}

impl<R: Operand> Interpreter for Machine<'_, R> {
    fn run(&mut self, arguments: [i64; 3]) -> Step<Infallible> {
        for (register, value) in abi::ARGUMENTS.into_iter().zip(arguments) {
            self.core.registers.set(register, Width::W64, value);
        }
        self.push_return_address(FIRST_TOP)?;
        self.start(self.cursor.routine, FIRST_TOP, 0)?;
        loop {
            let Cursor { body, started, .. } = self.cursor;
            self.cursor.started += 1;
            match body.instructions.get(started).map(|it| &it.operation) {
                Some(&Operation::Call { callee, arguments, .. }) => {
                    self.call(callee, arguments)?;
                }
                Some(operation) => self.core.execute(operation)?,
                None => self.terminator(&body.terminator)?,
            }
        }
    }

    fn backtrace(&self) -> impl Iterator<Item = (Symbol, Position)> {
        let callers = self.callers.iter().rev().map(|caller| &caller.cursor);
        std::iter::once(&self.cursor).chain(callers).map(Cursor::place)
    }
}

impl<'a, R: Operand> Machine<'a, R> {
    pub fn new(
        routines: &'a IndexVec<Symbol, Option<Routine<R>>>,
        main: &'a Routine<R>,
        process: Process<'a>,
    ) -> Machine<'a, R> {
        let (layout, locals) = (&main.layout, Locals::default());
        let frame = Frame { layout, top: FIRST_TOP, locals, is_entered: false };
        let core = Core { registers: Registers::new(), process, frame };
        Machine { routines, core, cursor: Cursor::at(main, ENTRY), callers: Vec::new() }
    }

    #[inline]
    fn terminator(&mut self, terminator: &Terminator<R>) -> Step {
        let registers = &self.core.registers;
        let target = match *terminator {
            Terminator::Jump(target) => target,
            Terminator::Branch { condition, targets, .. } => {
                targets[usize::from(!registers.holds(condition)?)]
            }
            Terminator::Table { table, index, ref targets } => {
                let is_own = registers.get(table)? == table_address(self.cursor.block);
                match targets.get(registers.get(index)? as usize).filter(|_| is_own) {
                    Some(&target) => target,
                    None => return Fault::Miscompiled.stop("a jump misses its table"),
                }
            }
            Terminator::Return { results } => {
                registers.expect(results - abi::CALLEE_SAVED)?;
                return self.return_(results.contains(abi::RESULT));
            }
            Terminator::TailCall { callee, arguments } => {
                return self.tail_call(callee, arguments - abi::CALLEE_SAVED);
            }
            Terminator::Unreachable => return unreachable_code(),
        };
        self.cursor = Cursor::at(self.cursor.routine, target);
        self.core.registers.flags = None;
        Ok(())
    }

    /// Finds the function to call, and destroys what the call may but for its arguments.
    fn prepare(&mut self, callee: Callee<R>, arguments: RegisterSet) -> Step<Symbol> {
        let Core { registers, process, .. } = &mut self.core;
        let symbol = match callee {
            Callee::ThreadLocal(_) => todo!(),
            Callee::Direct(symbol) => symbol,
            Callee::Indirect(pointer) => process.memory.function_at(registers.get(pointer)?)?,
        };
        registers.expect(arguments)?;
        registers.destroy(abi::CALLER_SAVED - arguments);
        registers.flags = None;
        Ok(symbol)
    }

    fn call(&mut self, callee: Callee<R>, arguments: RegisterSet) -> Step {
        let symbol = self.prepare(callee, arguments)?;
        let Core { frame, registers: Registers { contents, occupied, base, .. }, .. } = self.core;
        if !frame.stack_pointer().is_multiple_of(ALIGNMENT) {
            return Fault::Miscompiled.stop("the stack is not aligned at this call");
        }
        let Some(routine) = &self.routines[symbol] else { return self.call_library(symbol) };
        let promise = Promise { contents, kept: occupied - abi::CALLER_SAVED };
        let caller = Caller { cursor: self.cursor, frame, base, promise };
        let top = frame.stack_pointer() - WORD;
        self.push_return_address(top)?;
        self.start(routine, top, base + caller.cursor.routine.pseudo_count)?;
        self.callers.push(caller);
        Ok(())
    }

    fn tail_call(&mut self, callee: Callee<R>, arguments: RegisterSet) -> Step {
        let symbol = self.prepare(callee, arguments)?;
        let Some(routine) = &self.routines[symbol] else {
            self.call_library(symbol)?;
            return self.return_(self.core.registers.occupied.contains(abi::RESULT));
        };
        self.close_frame()?;
        self.start(routine, self.core.frame.top, self.core.registers.base)
    }

    /// The library uses every register that it may, whatever the call expects.
    fn call_library(&mut self, function: Symbol) -> Step {
        let Core { registers, process, .. } = &mut self.core;
        let arguments = std::array::from_fn(|it| registers.contents[abi::ARGUMENTS[it] as usize]);
        registers.destroy(abi::CALLER_SAVED);
        if let Some((value, width)) = process.call_library(function, arguments)? {
            registers.set(abi::RESULT, width, value);
        }
        Ok(())
    }

    fn push_return_address(&mut self, top: usize) -> Step {
        encode(self.core.process.memory.stack_bytes(top, Size::Quad)?, RETURN_ADDRESS);
        Ok(())
    }

    fn start(&mut self, routine: &'a Routine<R>, top: usize, base: usize) -> Step {
        let layout = &routine.layout;
        self.core.registers.open(base..base + routine.pseudo_count)?;
        let locals = self.core.process.memory.open_frame(layout, top)?;
        self.core.frame = Frame { layout, top, locals, is_entered: false };
        self.cursor = Cursor::at(routine, ENTRY);
        Ok(())
    }

    /// Checks that the function leaves the stack and the callee-saved registers as it found them.
    fn close_frame(&mut self) -> Step {
        let Core { registers, process, frame } = &mut self.core;
        let on_top = decode(process.memory.stack_bytes(frame.stack_pointer(), Size::Quad)?);
        if frame.is_entered || on_top != RETURN_ADDRESS {
            return Fault::Miscompiled.stop("the return address is not on top of the stack");
        }
        let promised = match self.callers.last() {
            Some(caller) => &caller.promise.contents,
            None => &Registers::new().contents,
        };
        let is_lost = |&it: &Register| registers.contents[it as usize] != promised[it as usize];
        if let Some(lost) = abi::CALLEE_SAVED.iter().find(is_lost) {
            return Fault::Miscompiled.stop(format!("{} is not restored", lost.name(Size::Quad)));
        }
        process.memory.close_frame(frame.locals);
        Ok(())
    }

    fn return_(&mut self, has_result: bool) -> Step {
        self.close_frame()?;
        let registers = &mut self.core.registers;
        let Some(Caller { cursor, frame, base, promise }) = self.callers.pop() else {
            return exit(if has_result { registers.get(abi::RESULT)? } else { 0 });
        };
        registers.occupied = if has_result { promise.kept | abi::RESULT } else { promise.kept };
        (registers.base, registers.flags) = (base, None);
        (self.cursor, self.core.frame) = (cursor, frame);
        Ok(())
    }
}

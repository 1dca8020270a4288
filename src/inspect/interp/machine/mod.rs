//! The machine that runs ERTL and LTL: jumps, calls and returns, with the calling convention
//! enforced at each.

mod operators;
mod processor;
mod registers;

use index_vec::IndexVec;

use self::processor::{Frame, Operand, Processor, table_address};
use self::registers::Registers;
use super::arguments::Arguments;
use super::layout::{ALIGNMENT, Layout, RETURN_ADDRESS, WORD};
use super::library::{self, Interpreter, Library};
use super::memory::{Locals, Memory, decode, encode, lower_stack};
use super::process::FIRST_TOP;
use super::stop::{Continuation, Fault, STALE_JUMP, Step, Stop, unreachable_code};
use super::value::Value;
use crate::back::ertl::{self, BasicBlock, Callee, Code, Operation, Temporary, Terminator};
use crate::back::ltl;
use crate::back::x86::{Register, RegisterSet, abi};
use crate::base::graph::{Block, ENTRY};
use crate::base::ir::{Size, Symbol, Width};
use crate::base::machine::convention::ArgumentSpace;
use crate::base::source::Position;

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
            block.for_each(|temporary, _| {
                temporary.machine().into_iter().for_each(|one| named |= one)
            });
        }
        let instructions = function.blocks.iter().flat_map(|block| &block.instructions);
        let saved = (named & abi::CALLEE_SAVED).iter().collect();
        let addresses = instructions.filter_map(|line| line.operation.address());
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
    /// How many instructions of the block have been started.
    started: usize,
}

impl<'a, R> Cursor<'a, R> {
    fn at(routine: &'a Routine<R>, block: Block) -> Cursor<'a, R> {
        Cursor { routine, block, body: &routine.code[block], started: 0 }
    }

    fn place(&self) -> (Symbol, Position) {
        let instruction = self.body.instructions.get(self.started.saturating_sub(1));
        (self.routine.symbol, instruction.map_or(self.body.position, |line| line.position))
    }
}

/// A function that waits for a call to return.
struct Caller<'a, R> {
    cursor: Cursor<'a, R>,
    frame: Frame<'a>,
    serial: usize,
    base: usize,
    /// What the registers contained at the call, and those that will still hold their values.
    contents: [i64; Register::COUNT],
    preserved: RegisterSet,
}

pub struct Machine<'a, R> {
    routines: &'a IndexVec<Symbol, Option<Routine<R>>>,
    processor: Processor<'a>,
    library: Library<'a>,
    cursor: Cursor<'a, R>,
    /// The number of the running call, and how many there have been.
    serial: usize,
    call_count: usize,
    /// The first stands for the code that starts the program.
    callers: Vec<Caller<'a, R>>,
}

impl<'a, R: Operand> Interpreter<'a> for Machine<'a, R> {
    fn process(&mut self) -> (&mut Memory<'a>, &mut Library<'a>) {
        (&mut self.processor.memory, &mut self.library)
    }

    fn defines(&self, function: Symbol) -> bool {
        self.routines[function].is_some()
    }

    fn run(&mut self, function: Symbol, arguments: &[i64]) -> Step<i64> {
        let routine = self.routines[function].as_ref().expect("the program defines it");
        let Processor { registers, frame, .. } = &mut self.processor;
        registers.destroy(abi::CALLER_SAVED);
        for (register, &value) in abi::ARGUMENTS.into_iter().zip(arguments) {
            registers.set(register, Width::W64, value);
        }
        let floor = self.callers.len();
        let stack_pointer = lower_stack(frame.state.stack_pointer, library::FRAME_SIZE)?;
        self.push(routine, stack_pointer & !(ALIGNMENT - 1))?;
        loop {
            match self.run_above(floor).map_err(|stop| *stop) {
                Err(Stop::LongJump(to, value)) if to.depth > floor => self.resume(to, value)?,
                Err(stop) => return Err(Box::new(stop)),
                Ok(()) => return Ok(self.processor.registers.get(abi::RESULT).unwrap_or(0)),
            }
        }
    }

    fn continuation(&self) -> Continuation {
        let (Cursor { block, started, .. }, serial) = (self.cursor, self.serial);
        let stack_pointer = self.processor.frame.state.stack_pointer;
        let mut registers = [0; 6];
        for (word, register) in registers.iter_mut().zip(abi::CALLEE_SAVED.iter()) {
            *word = self.processor.registers.contents[register as usize];
        }
        let (depth, block) = (self.callers.len(), block.index());
        Continuation { depth, serial, block, started, stack_pointer, registers }
    }

    fn backtrace(&self, limit: usize) -> Vec<(Symbol, Position)> {
        let running = self.callers.iter().map(|caller| &caller.cursor).chain([&self.cursor]);
        running.rev().take(limit.min(self.callers.len())).map(Cursor::place).collect()
    }
}

impl<'a, R: Operand> Machine<'a, R> {
    pub fn new(
        routines: &'a IndexVec<Symbol, Option<Routine<R>>>,
        main: &'a Routine<R>,
        (memory, library): (Memory<'a>, Library<'a>),
    ) -> Machine<'a, R> {
        let frame = Frame::new(&main.layout, FIRST_TOP, Locals::default());
        let processor = Processor { registers: Registers::new(), memory, frame };
        let (cursor, callers) = (Cursor::at(main, ENTRY), Vec::new());
        Machine { routines, processor, library, cursor, serial: 0, call_count: 0, callers }
    }

    /// Runs until a return leaves only `floor` callers.
    fn run_above(&mut self, floor: usize) -> Step {
        while self.callers.len() > floor {
            let Cursor { body, started, .. } = self.cursor;
            self.cursor.started += 1;
            match body.instructions.get(started).map(|line| &line.operation) {
                Some(&Operation::Call { callee, arguments, .. }) => self.call(callee, arguments)?,
                Some(operation) => self.processor.execute(operation)?,
                None => self.terminator(&body.terminator)?,
            }
        }
        Ok(())
    }

    #[inline]
    fn terminator(&mut self, terminator: &Terminator<R>) -> Step {
        let registers = &self.processor.registers;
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
                return self.return_(results - abi::CALLEE_SAVED);
            }
            Terminator::TailCall { callee, arguments } => {
                return self.tail_call(callee, arguments - abi::CALLEE_SAVED);
            }
            Terminator::Unreachable => return unreachable_code(),
        };
        self.cursor = Cursor::at(self.cursor.routine, target);
        self.processor.registers.flags = None;
        Ok(())
    }

    /// Gives the callee's address, and destroys what the call may but for its arguments.
    fn prepare(&mut self, callee: Callee<R>, arguments: RegisterSet) -> Step<i64> {
        let Processor { registers, memory, .. } = &mut self.processor;
        let address = match callee {
            Callee::Direct(symbol) | Callee::ThreadLocal(symbol) => memory.addresses[symbol],
            Callee::Indirect(pointer) => registers.get(pointer)?,
        };
        if !registers.extended.is_empty() {
            return Fault::Miscompiled.stop("the x87 stack is not empty at this call");
        }
        registers.expect(arguments)?;
        registers.destroy(abi::CALLER_SAVED - arguments);
        registers.flags = None;
        Ok(address)
    }

    fn call(&mut self, callee: Callee<R>, arguments: RegisterSet) -> Step {
        let address = self.prepare(callee, arguments)?;
        let stack_pointer = self.processor.frame.state.stack_pointer;
        if !stack_pointer.is_multiple_of(ALIGNMENT) {
            return Fault::Miscompiled.stop("the stack is not aligned at this call");
        }
        if let Callee::ThreadLocal(_) = callee {
            self.processor.registers.set(abi::RESULT, Width::W64, address);
            return Ok(());
        }
        let function = self.processor.memory.function_at(address)?;
        match &self.routines[function] {
            Some(routine) => self.push(routine, stack_pointer),
            None => self.call_library(function, arguments, stack_pointer),
        }
    }

    fn tail_call(&mut self, callee: Callee<R>, arguments: RegisterSet) -> Step {
        let address = self.prepare(callee, arguments)?;
        let function = self.processor.memory.function_at(address)?;
        let top = self.processor.frame.state.top;
        let Some(routine) = &self.routines[function] else {
            self.call_library(function, arguments, top + WORD)?;
            return self.return_(self.processor.registers.occupied & abi::CALLER_SAVED);
        };
        self.close_frame()?;
        self.start(routine, top, self.processor.registers.base)
    }

    /// The library uses every register that it may, whatever the call expects. `stack` is where
    /// the arguments on the stack are.
    fn call_library(&mut self, function: Symbol, passed: RegisterSet, stack: usize) -> Step {
        let arguments = self.library_arguments(passed, stack);
        let results = library::call(self, function, arguments)?;
        let registers = &mut self.processor.registers;
        registers.destroy(abi::CALLER_SAVED);
        let mut free = [abi::RESULTS.iter(), abi::SSE_RESULTS.iter()];
        for value in results {
            match value {
                Value::Extended(number) => registers.extended.insert(0, number),
                Value::Bits(type_, bits) => {
                    let register = free[usize::from(type_.is_float())].next();
                    registers.set(*register.expect("there are two at most"), type_.width(), bits);
                }
            }
        }
        Ok(())
    }

    /// A variadic function sees only as many floating arguments as `%al` tells of.
    fn library_arguments(&self, passed: RegisterSet, stack: usize) -> Arguments {
        let contents = |register: Register| self.processor.registers.contents[register as usize];
        let count = |class: &[Register]| (passed & RegisterSet::of(class)).iter().count() as u8;
        let is_variadic = passed.contains(abi::VECTOR_COUNT);
        let announced = if is_variadic { contents(abi::VECTOR_COUNT) as u8 } else { u8::MAX };
        let floats = count(&abi::SSE_ARGUMENTS).min(announced);
        Arguments {
            integers: abi::ARGUMENTS.map(contents),
            floats: abi::SSE_ARGUMENTS.map(contents),
            stack: self.processor.memory.stack_address(stack),
            passed: ArgumentSpace { integers: count(&abi::ARGUMENTS), floats, stack: u32::MAX },
            ..Arguments::default()
        }
    }

    /// Pushes a return address and starts the function.
    fn push(&mut self, routine: &'a Routine<R>, stack_pointer: usize) -> Step {
        let Processor { frame, registers: Registers { contents, occupied, base, .. }, .. } =
            self.processor;
        let (cursor, serial, preserved) = (self.cursor, self.serial, occupied - abi::CALLER_SAVED);
        let top = lower_stack(stack_pointer, WORD)?;
        encode(self.processor.memory.stack_bytes(top, Size::Quad)?, RETURN_ADDRESS);
        self.start(routine, top, base + cursor.routine.pseudo_count)?;
        self.callers.push(Caller { cursor, frame, serial, base, contents, preserved });
        Ok(())
    }

    fn start(&mut self, routine: &'a Routine<R>, top: usize, base: usize) -> Step {
        self.processor.registers.open(base..base + routine.pseudo_count)?;
        let locals = self.processor.memory.open_frame(&routine.layout, top)?;
        self.processor.frame = Frame::new(&routine.layout, top, locals);
        self.call_count += 1;
        (self.cursor, self.serial) = (Cursor::at(routine, ENTRY), self.call_count);
        Ok(())
    }

    /// Checks that the function leaves the stack and the callee-saved registers as it found them.
    fn close_frame(&mut self) -> Step {
        let Processor { registers, memory, frame } = &mut self.processor;
        let on_top = decode(memory.stack_bytes(frame.state.stack_pointer, Size::Quad)?);
        if frame.is_entered || on_top != RETURN_ADDRESS {
            return Fault::Miscompiled.stop("the return address is not on top of the stack");
        }
        let old = &self.callers.last().expect("every function has a caller").contents;
        let is_lost = |&one: &Register| registers.contents[one as usize] != old[one as usize];
        if let Some(lost) = abi::CALLEE_SAVED.iter().find(is_lost) {
            return Fault::Miscompiled.stop(format!("{} is not restored", lost.name(Size::Quad)));
        }
        memory.close_frame(frame.locals);
        Ok(())
    }

    fn return_(&mut self, results: RegisterSet) -> Step {
        self.close_frame()?;
        self.pop();
        self.processor.registers.occupied |= results;
        Ok(())
    }

    fn pop(&mut self) {
        let caller = self.callers.pop().expect("every function has a caller");
        let registers = &mut self.processor.registers;
        (registers.occupied, registers.base, registers.flags) =
            (caller.preserved, caller.base, None);
        (self.cursor, self.serial, self.processor.frame) =
            (caller.cursor, caller.serial, caller.frame);
    }

    /// Makes a call of `setjmp` return again. As natively, the callee-saved registers get their old
    /// contents back, and the frame stays as it is.
    fn resume(&mut self, to: Continuation, value: i64) -> Step {
        if self.callers.get(to.depth).map_or(self.serial, |caller| caller.serial) != to.serial {
            return Fault::Access.stop(STALE_JUMP);
        }
        while self.callers.len() > to.depth {
            self.processor.memory.close_frame(self.processor.frame.locals);
            self.pop();
        }
        let Processor { registers, memory, frame } = &mut self.processor;
        for (register, contents) in abi::CALLEE_SAVED.iter().zip(to.registers) {
            registers.set(register, Width::W64, contents);
        }
        registers.set(abi::RESULT, Width::W32, value);
        (frame.state.stack_pointer, frame.is_entered) = (to.stack_pointer, true);
        memory.release_below(to.stack_pointer);
        let block = Cursor::at(self.cursor.routine, Block::new(to.block));
        self.cursor = Cursor { started: to.started, ..block };
        Ok(())
    }
}

//! The RTL interpreter, in or out of SSA form. It holds a floating value as its bits, and any
//! 32-bit value sign-extended. Arguments travel as the calling convention says, so `va_arg` and
//! calls without a prototype work as they do natively.

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::arguments::Arguments;
use super::intrinsics::{self, FrameState};
use super::layout::{ALIGNMENT, Layout, WORD};
use super::library::{self, Interpreter, Library};
use super::memory::{Locals, Memory, lower_stack};
use super::objects::{Object, Storage};
use super::process::{FIRST_TOP, MOST_PSEUDOS};
use super::stop::{
    Continuation, Fault, STALE_JUMP, Step, Stop, failed_division, stack_overflow, unreachable_code,
};
use super::value::Value;
use crate::back::ertl::FrameSlot;
use crate::base::graph::{Block, ENTRY};
use crate::base::ir::{
    Address, Call, Callee, Operation, Parameter, Size, Symbol, Symbols, ValueType, Width,
};
use crate::base::machine::convention::{ArgumentSpace, EXTENDED_SIZE, va_list};
use crate::base::source::Position;
use crate::middle::rtl::{
    BasicBlock, Edge, Function, InstructionKind, Operand, Pseudo, Terminator,
};

/// Scalars are in the low halves.
type Values = SmallVec<[u128; 4]>;

pub struct Routine {
    function: Function,
    layout: Layout,
    /// What the parameters take.
    space: ArgumentSpace,
    may_make_tail_calls: bool,
}

impl Routine {
    pub fn new(function: &Function, symbols: &Symbols) -> Routine {
        let slots = function.slots.iter().copied().map(FrameSlot::Object).collect();
        let addresses = function.instructions().filter_map(|line| line.address().copied());
        Routine {
            function: function.clone(),
            layout: Layout::plain(&slots, addresses, Vec::new()),
            space: ArgumentSpace::of(&function.signature),
            may_make_tail_calls: !function.exposes_frame() && !function.may_be_resumed(symbols),
        }
    }
}

/// One call of a function.
#[derive(Clone, Copy)]
struct Activation<'a> {
    routine: &'a Routine,
    /// No other call has this number.
    serial: usize,
    block: Block,
    body: &'a BasicBlock,
    /// How many instructions of the block have been started.
    started: usize,
    /// Where its pseudo-registers start among all.
    base: usize,
    frame: FrameState,
    locals: Locals,
}

impl<'a> Activation<'a> {
    fn new(routine: &'a Routine, serial: usize, base: usize, top: usize) -> Activation<'a> {
        let stack_pointer = top - routine.layout.depth;
        let frame =
            FrameState { top, stack_pointer, named: routine.space, ..FrameState::default() };
        let (block, body) = (ENTRY, &routine.function.blocks[ENTRY]);
        Activation {
            routine,
            serial,
            block,
            body,
            started: 0,
            base,
            frame,
            locals: Locals::default(),
        }
    }

    #[inline]
    fn go_to(&mut self, block: Block, started: usize) {
        (self.block, self.body, self.started) =
            (block, &self.routine.function.blocks[block], started);
    }

    fn place(&self) -> (Symbol, Position) {
        let instruction = self.body.instructions.get(self.started.saturating_sub(1));
        (self.routine.function.symbol, instruction.map_or(self.body.position, |line| line.position))
    }

    /// Where the pseudo-registers of a function that it calls start.
    fn end(&self) -> usize {
        self.base + self.routine.function.pseudos.len()
    }

    /// The pseudo-registers that await the results of the call just started.
    fn awaiting(&self) -> &'a [Pseudo] {
        self.body.instructions[self.started - 1].results()
    }

    /// Whether the call just started is one that the back end makes without using the stack.
    fn is_in_tail_call(&self, stack_arguments: u32) -> bool {
        let Routine { function, space, may_make_tail_calls, .. } = self.routine;
        self.started == self.body.instructions.len()
            && *may_make_tail_calls
            && function.tail_call_in(self.body).is_some()
            && stack_arguments <= space.stack
    }
}

pub struct RtlInterpreter<'a> {
    routines: &'a IndexVec<Symbol, Option<Routine>>,
    memory: Memory<'a>,
    library: Library<'a>,
    current: Activation<'a>,
    /// The first stands for the code that starts the program.
    callers: Vec<Activation<'a>>,
    call_count: usize,
    values: Vec<u128>,
}

impl<'a> Interpreter<'a> for RtlInterpreter<'a> {
    fn process(&mut self) -> (&mut Memory<'a>, &mut Library<'a>) {
        (&mut self.memory, &mut self.library)
    }

    fn defines(&self, function: Symbol) -> bool {
        self.routines[function].is_some()
    }

    fn run(&mut self, function: Symbol, words: &[i64]) -> Step<i64> {
        let routine = self.routines[function].as_ref().expect("the program defines it");
        let floor = self.callers.len();
        let stack_pointer = lower_stack(self.current.frame.stack_pointer, library::FRAME_SIZE)?;
        let stack = self.memory.stack_address(stack_pointer);
        self.push(routine, Arguments { stack, ..Arguments::of_words(words) })?;
        loop {
            match self.run_above(floor).map_err(|stop| *stop) {
                Err(Stop::LongJump(to, value)) if to.depth > floor => self.resume(to, value)?,
                result => return result.map_err(Box::new),
            }
        }
    }

    fn continuation(&self) -> Continuation {
        let Activation { serial, block, started, frame, .. } = self.current;
        let (depth, block, stack_pointer) =
            (self.callers.len(), block.index(), frame.stack_pointer);
        Continuation { depth, serial, block, started, stack_pointer, registers: [0; 6] }
    }

    fn backtrace(&self, limit: usize) -> Vec<(Symbol, Position)> {
        let running = self.callers.iter().chain([&self.current]);
        running.rev().take(limit.min(self.callers.len())).map(Activation::place).collect()
    }
}

impl<'a> RtlInterpreter<'a> {
    pub fn new(
        routines: &'a IndexVec<Symbol, Option<Routine>>,
        main: &'a Routine,
        (memory, library): (Memory<'a>, Library<'a>),
    ) -> RtlInterpreter<'a> {
        let frame = FrameState { stack_pointer: FIRST_TOP - WORD, ..FrameState::default() };
        let current = Activation { frame, ..Activation::new(main, 0, 0, usize::MAX) };
        let (callers, call_count, values) = Default::default();
        RtlInterpreter { routines, memory, library, current, callers, call_count, values }
    }

    /// Runs until a return leaves only `floor` callers, and gives the first result.
    fn run_above(&mut self, floor: usize) -> Step<i64> {
        loop {
            let Activation { body, started, .. } = self.current;
            self.current.started += 1;
            if let Some(instruction) = body.instructions.get(started) {
                self.instruction(&instruction.kind)?;
                continue;
            }
            match &body.terminator {
                Terminator::Jump(edge) => self.take(edge),
                Terminator::Branch(test, edges) => {
                    self.take(&edges[usize::from(!test.map(|operand| self.get(operand)).holds())]);
                }
                Terminator::Switch(switch) => {
                    self.take(&switch.edges[switch.choose(self.get(switch.value))]);
                }
                Terminator::Return(operands) => {
                    let results = self.get_all(operands);
                    self.pop();
                    if self.callers.len() == floor {
                        return Ok(results.first().map_or(0, |&result| result as i64));
                    }
                    self.set_all(self.current.awaiting(), &results);
                }
                Terminator::Unreachable => return unreachable_code(),
            }
        }
    }

    #[inline]
    fn get(&self, operand: Operand) -> i64 {
        self.get_whole(operand) as i64
    }

    #[inline]
    fn get_whole(&self, operand: Operand) -> u128 {
        match operand {
            Operand::Pseudo(pseudo) => self.values[self.current.base + pseudo.index()],
            Operand::Immediate(value) => value as u128,
        }
    }

    #[inline]
    fn get_all(&self, operands: &[Operand]) -> Values {
        operands.iter().map(|&operand| self.get_whole(operand)).collect()
    }

    #[inline]
    fn width(&self, pseudo: Pseudo) -> Width {
        self.current.routine.function.width(pseudo)
    }

    #[inline]
    fn set(&mut self, pseudo: Pseudo, value: i64) {
        self.set_whole(pseudo, value as u128);
    }

    #[inline]
    fn set_whole(&mut self, pseudo: Pseudo, value: u128) {
        let value = if self.width(pseudo) == Width::W32 { value as i32 as u128 } else { value };
        self.values[self.current.base + pseudo.index()] = value;
    }

    /// A call without a prototype may expect more results than there are.
    #[inline]
    fn set_all(&mut self, pseudos: &[Pseudo], values: &[u128]) {
        for (index, &pseudo) in pseudos.iter().enumerate() {
            self.set_whole(pseudo, values.get(index).copied().unwrap_or(0));
        }
    }

    #[inline]
    fn address(&self, address: Address<Operand>) -> i64 {
        let Activation { routine, locals, .. } = self.current;
        let address = address.map(|part| self.get(part));
        self.memory.resolve(address, locals, |slot| routine.layout.object_of(slot))
    }

    #[inline]
    fn instruction(&mut self, kind: &InstructionKind) -> Step {
        match *kind {
            InstructionKind::Compute { result, operation: Operation::Address(address) } => {
                self.set(result, self.address(address));
            }
            InstructionKind::Compute { result, operation: Operation::Copy(operand) } => {
                self.set_whole(result, self.get_whole(operand))
            }
            InstructionKind::Compute { result, operation: Operation::Vector(operation) } => {
                self.set_whole(result, operation.map(|operand| self.get_whole(operand)).evaluate());
            }
            InstructionKind::Load { result, ref load, .. } if load.access.size() == Size::Octa => {
                self.set_whole(result, self.memory.load_vector(self.address(load.address))?);
            }
            InstructionKind::Store(ref store) if store.access.size() == Size::Octa => {
                self.memory.store_bytes(
                    self.address(store.address),
                    &self.get_whole(store.value).to_le_bytes(),
                )?;
            }
            InstructionKind::Compute { result, operation } => {
                let operation = operation.map(|operand| self.get(operand));
                match (operation.evaluate(self.width(result)), operation) {
                    (Some(value), _) => self.set(result, value),
                    (None, Operation::Binary(_, _, divisor, _)) => return failed_division(divisor),
                    (None, _) => unreachable!("only a division traps"),
                }
            }
            InstructionKind::Load { result, ref load, .. } => {
                let value = self.memory.load(self.address(load.address), load.access.size())?;
                self.set(result, load.extension().apply(value));
            }
            InstructionKind::Store(ref store) => {
                let (address, value) = (self.address(store.address), self.get(store.value));
                self.memory.store(address, store.access.size(), value)?;
            }
            InstructionKind::Call { ref results, ref call } => self.call(call, results)?,
        }
        Ok(())
    }

    #[inline]
    fn take(&mut self, edge: &Edge) {
        self.current.go_to(edge.target, 0);
        if !edge.arguments.is_empty() {
            self.set_all(&self.current.body.parameters, &self.get_all(&edge.arguments));
        }
    }

    fn call(&mut self, call: &Call<Operand>, results: &[Pseudo]) -> Step {
        let pointer = match call.callee {
            Callee::Direct(symbol) => self.memory.addresses[symbol],
            Callee::Indirect(pointer) => self.get(pointer),
            Callee::Intrinsic(intrinsic) => {
                let operands: SmallVec<[_; 4]> =
                    call.arguments.iter().map(|&operand| self.get(operand)).collect();
                let frame = &mut self.current.frame;
                let result = intrinsics::execute(intrinsic, &operands, frame, &mut self.memory)?;
                self.set_all(results, &[result as u128]);
                return Ok(());
            }
        };
        let callee = self.memory.function_at(pointer)?;
        let (caller, size) = (self.current, ArgumentSpace::of(&call.signature).stack);
        match &self.routines[callee] {
            Some(routine) if caller.is_in_tail_call(size) => {
                let arguments = self.pass(call, caller.frame.top + WORD)?;
                self.memory.close_frame(caller.locals);
                self.activate(routine, caller.base, arguments)
            }
            routine => {
                let lowered = lower_stack(caller.frame.stack_pointer, size as usize)?;
                let arguments = self.pass(call, lowered & !(stack_alignment(call) - 1))?;
                match routine {
                    Some(routine) => self.push(routine, arguments),
                    None => self.call_library(callee, arguments, results),
                }
            }
        }
    }

    /// `stack_pointer` is where the arguments on the stack go.
    fn pass(&mut self, call: &Call<Operand>, stack_pointer: usize) -> Step<Arguments> {
        let stack = self.memory.stack_address(stack_pointer);
        let mut arguments = Arguments { stack, ..Arguments::default() };
        for (&parameter, &operand) in call.signature.parameters.iter().zip(&call.arguments) {
            arguments.pass(parameter, self.get_whole(operand), &mut self.memory)?;
        }
        Ok(arguments)
    }

    fn call_library(&mut self, function: Symbol, arguments: Arguments, results: &[Pseudo]) -> Step {
        let (mut words, mut place) = (Values::new(), arguments.extended_results);
        for value in library::call(self, function, arguments)? {
            match value {
                Value::Bits(type_, bits) => words.push(type_.width().wrap(bits) as u128),
                Value::Extended(number) => {
                    self.memory.store_real(place, number)?;
                    place += i64::from(EXTENDED_SIZE);
                }
            }
        }
        self.set_all(results, &words);
        Ok(())
    }

    fn push(&mut self, routine: &'a Routine, arguments: Arguments) -> Step {
        let caller = self.current;
        self.activate(routine, caller.end(), arguments)?;
        self.callers.push(caller);
        Ok(())
    }

    fn pop(&mut self) {
        self.memory.close_frame(self.current.locals);
        self.current = self.callers.pop().expect("every function has a caller");
    }

    fn activate(&mut self, routine: &'a Routine, base: usize, mut arguments: Arguments) -> Step {
        let Function { pseudos, signature, .. } = &routine.function;
        if base + pseudos.len() > MOST_PSEUDOS {
            return stack_overflow();
        }
        self.values.resize((base + pseudos.len()).max(self.values.len()), 0);
        let top = lower_stack(self.memory.stack_offset(arguments.stack), WORD)?;
        let locals = self.memory.open_frame(&routine.layout, top)?;
        self.call_count += 1;
        self.current =
            Activation { locals, ..Activation::new(routine, self.call_count, base, top) };
        if signature.variadic {
            self.save_registers(&mut arguments)?;
        }
        for (&pseudo, &parameter) in routine.function.parameters().iter().zip(&signature.parameters)
        {
            if parameter == Parameter::Value(ValueType::Vector) {
                self.set_whole(pseudo, arguments.take_vector());
                continue;
            }
            let mut value = arguments.take(parameter, &self.memory)?;
            if let Parameter::Block { size, alignment } = parameter {
                let storage = Storage::Local(pseudos[pseudo].name);
                let copy = Object::on_stack(storage, self.memory.stack_offset(value), size);
                value = self.memory.add_local(copy, alignment);
            }
            self.set(pseudo, value);
        }
        Ok(())
    }

    /// Fills the register save area of a variadic function.
    fn save_registers(&mut self, arguments: &mut Arguments) -> Step {
        let frame = &mut self.current.frame;
        frame.stack_pointer = lower_stack(frame.stack_pointer, va_list::FLOATS_END as usize)?;
        frame.save_area = self.memory.stack_address(frame.stack_pointer);
        arguments.registers().try_for_each(|(register, offset)| {
            self.memory.store_bytes(frame.save_area + i64::from(offset), &register.to_le_bytes())
        })
    }

    /// Makes a call of `setjmp` return again.
    fn resume(&mut self, to: Continuation, value: i64) -> Step {
        if self.callers.get(to.depth).unwrap_or(&self.current).serial != to.serial {
            return Fault::Access.stop(STALE_JUMP);
        }
        while self.callers.len() > to.depth {
            self.pop();
        }
        self.current.go_to(Block::new(to.block), to.started);
        self.current.frame.stack_pointer = to.stack_pointer;
        self.memory.release_below(to.stack_pointer);
        self.set_all(self.current.awaiting(), &[value as u128]);
        Ok(())
    }
}

/// What the stack pointer must be a multiple of at the call.
fn stack_alignment(call: &Call<Operand>) -> usize {
    let alignments = call.signature.parameters.iter().map(|parameter| match *parameter {
        Parameter::Block { alignment, .. } => alignment as usize,
        _ => 0,
    });
    alignments.fold(ALIGNMENT, usize::max)
}

//! The RTL interpreter, in or out of SSA form. It holds a 32-bit value sign-extended.

use std::convert::Infallible;

use index_vec::IndexVec;

use super::layout::{Layout, WORD};
use super::memory::Locals;
use super::process::{FIRST_TOP, Interpreter, MOST_PSEUDOS, Process};
use super::stop::{Step, exit, failed_division, stack_overflow, unreachable_code};
use crate::back::ertl::FrameSlot;
use crate::back::x86::abi;
use crate::base::graph::ENTRY;
use crate::base::ir::{Address, Call, Callee, Operation, Symbol, Width};
use crate::base::source::Position;
use crate::middle::rtl::{
    BasicBlock, Edge, Function, InstructionKind, Operand, Pseudo, Terminator,
};

pub struct Routine {
    function: Function,
    layout: Layout,
    frame_is_private: bool,
}

impl Routine {
    pub fn new(function: &Function) -> Routine {
        let slots = function.slots.iter().copied().map(FrameSlot::Object).collect();
        let addresses = function.instructions().filter_map(|it| it.address().copied());
        Routine {
            function: function.clone(),
            layout: Layout::plain(&slots, addresses, Vec::new()),
            frame_is_private: !function.exposes_frame(),
        }
    }
}

/// One call of a function.
#[derive(Clone, Copy)]
struct Activation<'a> {
    routine: &'a Routine,
    block: &'a BasicBlock,
    /// How many lines of the block have been started.
    started: usize,
    /// Where its pseudo-registers start among all.
    base: usize,
    /// Where its return address would be on the stack.
    top: usize,
    locals: Locals,
}

impl<'a> Activation<'a> {
    fn new(routine: &'a Routine, base: usize, top: usize, locals: Locals) -> Activation<'a> {
        Activation {
            routine,
            block: &routine.function.blocks[ENTRY],
            started: 0,
            base,
            top,
            locals,
        }
    }

    fn place(&self) -> (Symbol, Position) {
        let instruction = self.block.instructions.get(self.started.saturating_sub(1));
        (self.routine.function.symbol, instruction.map_or(self.block.position, |it| it.position))
    }

    /// Whether the call just started is one that the back end makes without using the stack.
    fn is_in_tail_call(&self, call: &Call<Operand>) -> bool {
        let Routine { function, frame_is_private, .. } = self.routine;
        self.started == self.block.instructions.len()
            && *frame_is_private
            && function.tail_call_in(self.block).is_some()
            && call.arguments.len() <= function.parameters().len().max(abi::ARGUMENTS.len())
    }
}

pub struct RtlInterpreter<'a> {
    routines: &'a IndexVec<Symbol, Option<Routine>>,
    process: Process<'a>,
    current: Activation<'a>,
    /// Each with the pseudo-register that awaits the result.
    callers: Vec<(Activation<'a>, Option<Pseudo>)>,
    values: Vec<i64>,
    /// The arguments of a call or an edge, on their way to the parameters.
    passing: Vec<i64>,
}

impl Interpreter for RtlInterpreter<'_> {
    fn run(&mut self, arguments: [i64; 3]) -> Step<Infallible> {
        self.passing = arguments.into();
        self.current = self.activate(self.current.routine, 0, FIRST_TOP)?;
        self.bind_parameters();
        loop {
            let Activation { block, started, .. } = self.current;
            self.current.started += 1;
            match block.instructions.get(started) {
                Some(instruction) => self.instruction(&instruction.kind)?,
                None => self.terminator(&block.terminator)?,
            }
        }
    }

    fn backtrace(&self) -> impl Iterator<Item = (Symbol, Position)> {
        let callers = self.callers.iter().rev().map(|(caller, _)| caller);
        std::iter::once(&self.current).chain(callers).map(Activation::place)
    }
}

impl<'a> RtlInterpreter<'a> {
    pub fn new(
        routines: &'a IndexVec<Symbol, Option<Routine>>,
        main: &'a Routine,
        process: Process<'a>,
    ) -> RtlInterpreter<'a> {
        let current = Activation::new(main, 0, FIRST_TOP, Locals::default());
        let (callers, values, passing) = Default::default();
        RtlInterpreter { routines, process, current, callers, values, passing }
    }

    #[inline]
    fn get(&self, operand: Operand) -> i64 {
        match operand {
            Operand::Pseudo(pseudo) => self.values[self.current.base + pseudo.index()],
            Operand::Immediate(value) => value.into(),
        }
    }

    #[inline]
    fn width(&self, pseudo: Pseudo) -> Width {
        self.current.routine.function.width(pseudo)
    }

    #[inline]
    fn set(&mut self, pseudo: Pseudo, value: i64) {
        self.values[self.current.base + pseudo.index()] = self.width(pseudo).wrap(value);
    }

    #[inline]
    fn address(&self, address: Address<Operand>) -> i64 {
        let Activation { routine, locals, .. } = self.current;
        let address = address.map(|part| self.get(part));
        self.process.memory.resolve(address, locals, |slot| routine.layout.object_of(slot))
    }

    #[inline]
    fn instruction(&mut self, kind: &InstructionKind) -> Step {
        match *kind {
            InstructionKind::Compute { result, operation: Operation::Address(address) } => {
                self.set(result, self.address(address));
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
                let value =
                    self.process.memory.load(self.address(load.address), load.access.size())?;
                self.set(result, load.extension().apply(value));
            }
            InstructionKind::Store(ref store) => {
                let (address, value) = (self.address(store.address), self.get(store.value));
                self.process.memory.store(address, store.access.size(), value)?;
            }
            InstructionKind::Call { ref results, ref call } => {
                self.call(call, results.first().copied())?
            }
        }
        Ok(())
    }

    #[inline]
    fn terminator(&mut self, terminator: &Terminator) -> Step {
        match terminator {
            Terminator::Jump(edge) => self.take(edge),
            Terminator::Branch(test, edges) => {
                self.take(&edges[usize::from(!test.map(|operand| self.get(operand)).holds())]);
            }
            Terminator::Switch(switch) => {
                self.take(&switch.edges[switch.choose(self.get(switch.value))]);
            }
            Terminator::Return(value) => {
                self.return_(value.first().map_or(0, |&it| self.get(it)))?
            }
            Terminator::Unreachable => return unreachable_code(),
        }
        Ok(())
    }

    #[inline]
    fn take(&mut self, edge: &Edge) {
        self.current.block = &self.current.routine.function.blocks[edge.target];
        self.current.started = 0;
        if !edge.arguments.is_empty() {
            self.pass(&edge.arguments);
            self.bind_parameters();
        }
    }

    fn pass(&mut self, arguments: &[Operand]) {
        self.passing.clear();
        for &argument in arguments {
            self.passing.push(self.get(argument));
        }
    }

    /// A call without a prototype may pass too few arguments.
    fn passed(&self, index: usize) -> i64 {
        self.passing.get(index).copied().unwrap_or(0)
    }

    fn bind_parameters(&mut self) {
        for (index, &parameter) in self.current.block.parameters.iter().enumerate() {
            self.set(parameter, self.passed(index));
        }
    }

    fn call(&mut self, call: &Call<Operand>, result: Option<Pseudo>) -> Step {
        let callee = match call.callee {
            Callee::Intrinsic(_) => todo!(),
            Callee::Direct(symbol) => symbol,
            Callee::Indirect(pointer) => self.process.memory.function_at(self.get(pointer))?,
        };
        self.pass(&call.arguments);
        let Some(routine) = &self.routines[callee] else {
            let arguments = std::array::from_fn(|index| self.passed(index));
            let returned = self.process.call_library(callee, arguments)?;
            self.receive(result, returned.map_or(0, |(value, _)| value));
            return Ok(());
        };
        let caller = self.current;
        if caller.is_in_tail_call(call) {
            self.process.memory.close_frame(caller.locals);
            self.current = self.activate(routine, caller.base, caller.top)?;
        } else {
            let base = caller.base + caller.routine.function.pseudos.len();
            let top = caller.top - caller.routine.layout.depth - WORD;
            self.current = self.activate(routine, base, top)?;
            self.callers.push((caller, result));
        }
        self.bind_parameters();
        Ok(())
    }

    fn activate(&mut self, routine: &'a Routine, base: usize, top: usize) -> Step<Activation<'a>> {
        let end = base + routine.function.pseudos.len();
        if end > MOST_PSEUDOS {
            return stack_overflow();
        }
        self.values.resize(end.max(self.values.len()), 0);
        let locals = self.process.memory.open_frame(&routine.layout, top)?;
        Ok(Activation::new(routine, base, top, locals))
    }

    fn return_(&mut self, value: i64) -> Step {
        let Some((caller, result)) = self.callers.pop() else { return exit(value) };
        self.process.memory.close_frame(self.current.locals);
        self.current = caller;
        self.receive(result, value);
        Ok(())
    }

    fn receive(&mut self, result: Option<Pseudo>, value: i64) {
        result.into_iter().for_each(|result| self.set(result, value));
    }
}

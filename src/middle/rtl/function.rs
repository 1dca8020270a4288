//! An RTL function and its basic blocks.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::instruction::{
    Edge, Instruction, InstructionKind, Operand, Operands, Pseudo, Terminator,
};
use crate::base::graph::{Block, ENTRY, Flow, Shape};
use crate::base::ir::{
    Base, Call, Callee, FunctionBody, FunctionTraits, Inlining, Intrinsic, Operation, Signature,
    Slot, SlotInfo, Symbol, Symbols, Test, ValueType, VariableInfo, Width,
};
use crate::base::source::Position;
use crate::base::support::Lists;

#[derive(Clone, Debug)]
pub struct Function {
    pub symbol: Symbol,
    pub position: Position,
    pub declared_inline: bool,
    pub signature: Signature,
    /// The parameters that are `restrict` pointers, as a set of their indices.
    pub restricted: u64,
    /// No edge leads to the entry block, and its parameters are the function's.
    pub blocks: IndexVec<Block, BasicBlock>,
    pub pseudos: IndexVec<Pseudo, VariableInfo>,
    pub slots: IndexVec<Slot, SlotInfo>,
    pub debug: DebugNotes,
}

/// What a debugger must be told of how the function has been compiled.
#[derive(Clone, Debug, Default)]
pub struct DebugNotes {
    /// Where each local of the source is, if they are all kept in the frame.
    pub homes: Vec<Home>,
    /// Whether a call of itself has become a jump, after which the parameters have other values.
    pub loops_for_recursion: bool,
    /// Whether it makes no tail calls, and so is seen in every backtrace.
    pub keeps_frame: bool,
    /// Whether some of the source's parameters are no longer passed.
    pub lacks_parameters: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Home {
    In(Slot),
    /// The slot holds its address.
    Behind(Slot),
}

#[derive(Clone, Debug, Default)]
pub struct BasicBlock {
    pub parameters: SmallVec<[Pseudo; 4]>,
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
    /// Where the terminator comes from.
    pub position: Position,
}

impl BasicBlock {
    /// A block that does nothing but take the edge.
    pub fn forwarding(edge: Edge, position: Position) -> BasicBlock {
        BasicBlock { terminator: Terminator::Jump(edge), position, ..BasicBlock::default() }
    }

    #[inline]
    pub fn for_each_use(&self, mut visit: impl FnMut(Pseudo)) {
        self.instructions.iter().for_each(|instruction| instruction.for_each_use(&mut visit));
        self.terminator.for_each_use(visit);
    }

    pub fn replace_uses(&mut self, mut replace: impl FnMut(Pseudo) -> Operand) {
        self.instructions.iter_mut().for_each(|instruction| instruction.replace_uses(&mut replace));
        self.terminator.replace_uses(replace);
    }

    /// Where the block's first instruction, or else its terminator, comes from.
    pub fn start(&self) -> Position {
        self.instructions.first().map_or(self.position, |first| first.position)
    }

    /// The parameters, and then the results of the instructions.
    pub fn definitions(&self) -> impl Iterator<Item = Pseudo> + Clone {
        self.parameters
            .iter()
            .copied()
            .chain(self.instructions.iter().flat_map(Instruction::results).copied())
    }

    /// Each result of each instruction, with that instruction.
    pub fn results(&self) -> impl Iterator<Item = (Pseudo, &Instruction)> {
        self.instructions.iter().flat_map(|instruction| {
            instruction.results().iter().map(move |&result| (result, instruction))
        })
    }

    pub fn definitions_mut(&mut self) -> impl Iterator<Item = &mut Pseudo> {
        self.parameters
            .iter_mut()
            .chain(self.instructions.iter_mut().flat_map(Instruction::results_mut))
    }

    /// What an operand in this block stands for when the block is entered along `edge`.
    pub fn as_passed(&self, operand: Operand, edge: &Edge) -> Operand {
        let index = self.parameters.iter().position(|&parameter| operand == parameter.into());
        index.map_or(operand, |index| edge.arguments[index])
    }

    /// A rough count of machine instructions.
    pub fn size(&self) -> usize {
        let size = |instruction: &Instruction| match &instruction.kind {
            InstructionKind::Compute {
                operation: Operation::Copy(_) | Operation::Truncate(_),
                ..
            } => 0,
            InstructionKind::Call { call, .. } => 2 + call.arguments.len(),
            _ => 1,
        };
        self.instructions.iter().map(size).sum::<usize>()
            + self.terminator.edges().len().saturating_sub(1)
    }
}

impl Function {
    pub fn parameters(&self) -> &[Pseudo] {
        &self.blocks[ENTRY].parameters
    }

    #[inline]
    pub fn type_of(&self, pseudo: Pseudo) -> ValueType {
        self.pseudos[pseudo].type_
    }

    #[inline]
    pub fn width(&self, pseudo: Pseudo) -> Width {
        self.type_of(pseudo).width()
    }

    pub fn new_pseudo(&mut self, type_: impl Into<ValueType>) -> Pseudo {
        self.pseudos.push(VariableInfo { name: None, type_: type_.into() })
    }

    /// A new pseudo-register with the name and type of another.
    pub fn twin(&mut self, pseudo: Pseudo) -> Pseudo {
        self.pseudos.push(self.pseudos[pseudo])
    }

    pub fn flow(&self) -> Flow {
        Flow::new(
            self.blocks.iter().map(|block| block.terminator.edges().iter().map(|edge| edge.target)),
        )
    }

    /// The edges that lead to each block: the source, and the index among its edges.
    pub fn incoming_edges(&self) -> Lists<Block, (Block, usize)> {
        let edges = self.blocks.iter_enumerated().flat_map(|(from, block)| {
            block
                .terminator
                .edges()
                .iter()
                .enumerate()
                .map(move |(index, edge)| (edge.target, (from, index)))
        });
        Lists::group(self.blocks.len(), edges)
    }

    pub fn edge(&self, (from, index): (Block, usize)) -> &Edge {
        &self.blocks[from].terminator.edges()[index]
    }

    pub fn edge_mut(&mut self, (from, index): (Block, usize)) -> &mut Edge {
        &mut self.blocks[from].terminator.edges_mut()[index]
    }

    /// Adds an instruction at the end of a block, and gives its result.
    pub fn append(&mut self, block: Block, width: Width, operation: Operation<Operand>) -> Operand {
        let result = self.new_pseudo(operation.result_type(width));
        let block = &mut self.blocks[block];
        block.instructions.push(Instruction::compute(result, operation, block.position));
        result.into()
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> + Clone {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    pub fn size(&self) -> usize {
        self.blocks.iter().map(BasicBlock::size).sum()
    }

    pub fn use_counts(&self) -> IndexVec<Pseudo, u32> {
        let mut counts = index_vec![0; self.pseudos.len()];
        self.blocks.iter().for_each(|block| block.for_each_use(|pseudo| counts[pseudo] += 1));
        counts
    }

    /// Whether a pointer into the frame may exist, so that the frame must outlive every call.
    pub fn exposes_frame(&self) -> bool {
        let exposes = |instruction: &Instruction| match &instruction.kind {
            InstructionKind::Compute { operation: Operation::Address(address), .. } => {
                matches!(address.base, Base::Slot(_))
            }
            InstructionKind::Call { call, .. } => {
                call.intrinsic().is_some_and(Intrinsic::uses_frame)
            }
            _ => false,
        };
        !self.signature.has_only_values() || self.instructions().any(exposes)
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call<Operand>> {
        self.instructions().filter_map(Instruction::call)
    }

    /// Whether it calls a function such as `setjmp`, and so may be resumed at any later time.
    pub fn may_be_resumed(&self, symbols: &Symbols) -> bool {
        self.callee_traits(symbols).any(|traits| traits.returns_twice)
    }

    pub fn calls_always_inline(&self, symbols: &Symbols) -> bool {
        self.callee_traits(symbols).any(|traits| traits.inlining == Inlining::Always)
    }

    fn callee_traits<'a>(&self, symbols: &'a Symbols) -> impl Iterator<Item = &'a FunctionTraits> {
        self.calls().filter_map(|call| symbols[call.direct()?].function())
    }

    /// What the function returns, if it returns straight after the block's instructions.
    pub fn returned_after(&self, block: &BasicBlock) -> Option<Operands> {
        match &block.terminator {
            Terminator::Return(values) => Some(values.clone()),
            Terminator::Jump(edge) => match &self.blocks[edge.target] {
                next @ BasicBlock { terminator: Terminator::Return(values), .. }
                    if next.instructions.is_empty() =>
                {
                    Some(values.iter().map(|&value| next.as_passed(value, edge)).collect())
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The test that holds in a block because its only way in is one side of a branch.
    pub fn guard_of(&self, block: Block, shape: &Shape) -> Option<Test<Operand>> {
        match &self.blocks[shape.sole_predecessor(block)?].terminator {
            Terminator::Branch(test, [then, _]) => Some(test.negated_unless(then.target == block)),
            _ => None,
        }
    }

    /// Appends the block that `block` jumps to, which nothing else may lead to, and empties that.
    pub fn absorb_successor(&mut self, block: Block) {
        let Terminator::Jump(edge) = std::mem::take(&mut self.blocks[block].terminator) else {
            unreachable!("the block ends with a jump")
        };
        let mut successor = std::mem::take(&mut self.blocks[edge.target]);
        let block = &mut self.blocks[block];
        let bindings = successor.parameters.iter().zip(edge.arguments);
        block.instructions.extend(
            bindings.map(|(&parameter, argument)| {
                Instruction::copy(parameter, argument, block.position)
            }),
        );
        block.instructions.append(&mut successor.instructions);
        (block.terminator, block.position) = (successor.terminator, successor.position);
    }

    /// Closes the gaps that removed instructions have left.
    pub fn renumber_pseudos(&mut self) {
        let mut numbers: IndexVec<Pseudo, Option<Pseudo>> = index_vec![None; self.pseudos.len()];
        let old = std::mem::replace(&mut self.pseudos, IndexVec::with_capacity(numbers.len()));
        for pseudo in self.blocks.iter_mut().flat_map(|block| block.definitions_mut()) {
            *pseudo = *numbers[*pseudo].get_or_insert_with(|| self.pseudos.push(old[*pseudo]));
        }
        for block in &mut self.blocks {
            block.replace_uses(|pseudo| numbers[pseudo].expect("what is used is defined").into());
        }
    }

    /// The calls whose result the function returns at once.
    pub fn tail_calls(&self) -> impl Iterator<Item = &Call<Operand>> {
        self.blocks.iter().filter_map(|block| self.tail_call_in(block))
    }

    /// A call that passes anything but plain values needs this function's frame.
    pub fn tail_call_in<'a>(&self, block: &'a BasicBlock) -> Option<&'a Call<Operand>> {
        let InstructionKind::Call { results, call } = &block.instructions.last()?.kind else {
            return None;
        };
        let returned = self.returned_after(block)?;
        let passes_results = returned.is_empty()
            || returned.into_iter().eq(results.iter().map(|&result| result.into()));
        (passes_results && call.intrinsic().is_none() && call.signature.has_only_values())
            .then_some(call)
    }

    pub fn is_recursive(&self) -> bool {
        self.calls().any(|call| call.direct() == Some(self.symbol))
    }

    /// The slots that have not been promoted or optimized away.
    pub fn used_slots(&self) -> impl Iterator<Item = (Slot, &SlotInfo)> {
        let mut is_used: IndexVec<Slot, bool> = index_vec![false; self.slots.len()];
        for address in self.instructions().filter_map(Instruction::address) {
            if let Base::Slot(slot) = address.base {
                is_used[slot] = true;
            }
        }
        self.slots.iter_enumerated().filter(move |&(slot, _)| is_used[slot])
    }

    pub fn frame_size(&self) -> u64 {
        self.used_slots().map(|(_, slot)| u64::from(slot.size)).sum()
    }

    /// Puts a new, empty block on an edge, which takes over the edge's arguments.
    pub fn split_edge(&mut self, from: Block, edge: usize) -> Block {
        let (middle, block) = (self.blocks.next_idx(), &mut self.blocks[from]);
        let edge = &mut block.terminator.edges_mut()[edge];
        let onward = Edge::new(
            std::mem::replace(&mut edge.target, middle),
            std::mem::take(&mut edge.arguments),
        );
        let forwarding = BasicBlock::forwarding(onward, block.position);
        self.blocks.push(forwarding)
    }
}

impl FunctionBody for Function {
    fn symbol(&self) -> Symbol {
        self.symbol
    }

    fn is_declared_inline(&self) -> bool {
        self.declared_inline
    }

    fn for_each_symbol(&self, mut visit: impl FnMut(Symbol)) {
        for instruction in self.instructions() {
            if let Some(Callee::Direct(used) | Callee::Intrinsic(Intrinsic::ThreadAddress(used))) =
                instruction.call().map(|call| call.callee)
            {
                visit(used);
            }
            if let Some(Base::Symbol(used)) = instruction.address().map(|address| address.base) {
                visit(used);
            }
        }
    }
}

//! The terms that the algebraic rules see in SSA form, for passes that walk down the dominator
//! tree and write each block anew. An operation that is available already is not made again.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use index_vec::IndexVec;
use rustc_hash::FxBuildHasher;

use crate::base::algebra::{Interval, Terms, simplify};
use crate::base::graph::{Block, ENTRY, Shape};
use crate::base::ir::{BinaryOperator, Operation, ValueType, VariableInfo, Width};
use crate::base::source::Position;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

pub struct Values<'a> {
    shape: &'a Shape,
    pseudos: IndexVec<Pseudo, VariableInfo>,
    entries: IndexVec<Pseudo, Entry>,
    /// The walk never comes back below a block that it has left, so one entry each is enough.
    /// Holds each pseudo under the hash of its definition.
    available: HashTable<Pseudo>,
    /// The block being written, and what has been written of it.
    pub block: Block,
    pub output: Vec<Instruction>,
    pub position: Position,
}

#[derive(Clone, Copy)]
struct Entry {
    definition: Option<Operation<Operand>>,
    bounds: Interval,
    block: Block,
    uses: u32,
    is_parameter: bool,
}

impl Entry {
    fn key(&self) -> Option<Operation<Operand>> {
        self.definition.map(key)
    }
}

/// Equal for operations that differ only in the order of commuting operands.
fn key(operation: Operation<Operand>) -> Operation<Operand> {
    match operation {
        Operation::Binary(operator, left, right, overflow)
            if operator.is_commutative() && right < left =>
        {
            Operation::Binary(operator, right, left, overflow)
        }
        _ => operation,
    }
}

impl<'a> Values<'a> {
    /// Borrows the function's table of pseudo-registers until [`Values::finish`].
    pub fn new(function: &mut Function, shape: &'a Shape) -> Values<'a> {
        let entry = |(info, &uses): (&VariableInfo, &u32)| Entry {
            definition: None,
            bounds: Interval::full(info.type_.width()),
            block: ENTRY,
            uses,
            is_parameter: false,
        };
        let entries = function.pseudos.iter().zip(&function.use_counts()).map(entry).collect();
        let pseudos = std::mem::take(&mut function.pseudos);
        Values {
            shape,
            pseudos,
            entries,
            available: HashTable::new(),
            block: ENTRY,
            output: Vec::new(),
            position: function.position,
        }
    }

    pub fn finish(self, function: &mut Function) {
        function.pseudos = self.pseudos;
    }

    /// Starts a block, and gives its old instructions.
    pub fn open(&mut self, function: &mut Function, block: Block) -> Vec<Instruction> {
        let body = &mut function.blocks[block];
        for &parameter in &body.parameters {
            (self.entries[parameter].block, self.entries[parameter].is_parameter) = (block, true);
        }
        self.block = block;
        self.output.reserve_exact(body.instructions.len());
        std::mem::take(&mut body.instructions)
    }

    /// Leaves a block as it is, and unknown to the rules.
    pub fn pass_over(&mut self, function: &Function, block: Block) {
        function.blocks[block].definitions().for_each(|pseudo| self.entries[pseudo].block = block);
    }

    pub fn close(&mut self, function: &mut Function) {
        function.blocks[self.block].instructions = std::mem::take(&mut self.output);
    }

    /// Makes room to number this many operations.
    pub fn expect(&mut self, operations: usize) {
        self.available = HashTable::with_capacity(operations);
    }

    pub fn width(&self, pseudo: Pseudo) -> Width {
        self.type_of(pseudo).width()
    }

    pub fn type_of(&self, pseudo: Pseudo) -> ValueType {
        self.pseudos[pseudo].type_
    }

    pub fn block_of(&self, pseudo: Pseudo) -> Block {
        self.entries[pseudo].block
    }

    pub fn is_parameter(&self, operand: Operand) -> bool {
        operand.pseudo().is_some_and(|pseudo| self.entries[pseudo].is_parameter)
    }

    /// Gives the old bounds.
    pub fn set_bounds(&mut self, pseudo: Pseudo, bounds: Interval) -> Interval {
        std::mem::replace(&mut self.entries[pseudo].bounds, bounds)
    }

    /// Notes that `value` takes over the uses of `old`, and its name if it has none.
    pub fn inherit(&mut self, old: Pseudo, value: Operand, uses_lost: u32) {
        if let Some(new) = value.pseudo() {
            self.entries[new].uses =
                (self.entries[new].uses + self.entries[old].uses).saturating_sub(uses_lost);
            self.pseudos[new].name = self.pseudos[new].name.or(self.pseudos[old].name);
        }
    }

    /// Writes an instruction as it is.
    #[inline]
    pub fn keep(&mut self, instruction: Instruction) {
        match instruction.kind {
            InstructionKind::Compute { result, operation } => {
                self.entries[result].bounds = self.bounds_of(self.width(result), operation);
                self.entries[result].definition = Some(operation);
            }
            InstructionKind::Load { result, ref load, .. } => {
                self.entries[result].bounds =
                    Interval::extended(load.extension(), self.width(result));
            }
            InstructionKind::Store(_) | InstructionKind::Call { .. } => {}
        }
        instruction.results().iter().for_each(|&result| self.entries[result].block = self.block);
        self.output.push(instruction);
    }

    fn bounds_of(&self, width: Width, operation: Operation<Operand>) -> Interval {
        Interval::of_terms(width, operation, |operand| self.bounds(width, operand))
    }

    /// Notes that the operand is about to be used several times more.
    pub fn share(&mut self, operand: Operand) {
        operand.pseudo().into_iter().for_each(|pseudo| self.entries[pseudo].uses += 2);
    }

    /// The value of `left operator constant`, if it is at hand.
    pub fn find(
        &self,
        width: Width,
        operator: BinaryOperator,
        left: Operand,
        constant: i64,
    ) -> Option<Operand> {
        let right = Operand::of_constant(constant)?;
        let key = key(Operation::wrapping(operator, left, right));
        let known = *self.available.find(FxBuildHasher.hash_one(key), |&pseudo| {
            self.entries[pseudo].key() == Some(key) && self.width(pseudo) == width
        })?;
        self.shape
            .dominators
            .dominates(self.entries[known].block, self.block)
            .then_some(known.into())
    }

    /// The value of an operation that is simplified already. If it must be computed, it is
    /// computed into `result`, or else into a new pseudo-register.
    pub fn number_of(
        &mut self,
        width: Width,
        operation: Operation<Operand>,
        result: Option<Pseudo>,
    ) -> Operand {
        let key = match operation {
            Operation::Copy(value) => return value,
            Operation::Constant(value) => match Operand::of_constant(value) {
                Some(immediate) => return immediate,
                None => operation,
            },
            _ => key(operation),
        };
        let (entries, wanted) = (&self.entries, result.unwrap_or(self.pseudos.next_idx()));
        let is_same = |&pseudo: &Pseudo| {
            entries[pseudo].key() == Some(key) && self.pseudos[pseudo].type_.width() == width
        };
        let rehash =
            |&pseudo: &Pseudo| entries[pseudo].key().map_or(0, |key| FxBuildHasher.hash_one(key));
        let known = self
            .available
            .entry(FxBuildHasher.hash_one(key), is_same, rehash)
            .or_insert(wanted)
            .into_mut();
        if *known != wanted && self.shape.dominators.dominates(entries[*known].block, self.block) {
            return (*known).into();
        }
        *known = wanted;
        if result.is_none() {
            self.pseudos.push(VariableInfo { name: None, type_: operation.result_type(width) });
            self.entries.push(Entry {
                definition: None,
                bounds: Interval::full(width),
                block: self.block,
                uses: 1,
                is_parameter: false,
            });
        }
        self.keep(Instruction::compute(wanted, operation, self.position));
        wanted.into()
    }
}

impl Terms for Values<'_> {
    type Term = Operand;

    #[inline]
    fn definition(&self, operand: Operand) -> Option<Operation<Operand>> {
        match operand {
            Operand::Pseudo(pseudo) => self.entries[pseudo].definition,
            Operand::Immediate(value) => Some(Operation::Constant(value.into())),
        }
    }

    fn build(&mut self, width: Width, operation: Operation<Operand>) -> Operand {
        let operation = simplify(self, width, operation);
        self.number_of(width, operation, None)
    }

    #[inline]
    fn bounds(&self, _: Width, operand: Operand) -> Interval {
        match operand {
            Operand::Pseudo(pseudo) => self.entries[pseudo].bounds,
            Operand::Immediate(value) => Interval::point(value.into()),
        }
    }

    /// Whatever a value's instruction did, it has done already.
    fn is_pure(&self, _: Operand) -> bool {
        true
    }

    fn same(&self, first: Operand, second: Operand) -> bool {
        first == second
    }

    /// A loop uses a value from outside it many times.
    fn has_one_use(&self, operand: Operand) -> bool {
        let Some(pseudo) = operand.pseudo() else { return true };
        let (Entry { uses, block, .. }, loops) = (self.entries[pseudo], &self.shape.loops);
        uses <= 1 && loops.innermost(self.block).is_none_or(|loop_| loops.contains(loop_, block))
    }
}

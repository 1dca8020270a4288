//! Collects the instructions of the vector loop before there is a block for them.

use rustc_hash::FxHashSet;

use crate::base::ir::{Operation, ValueType, VectorOperation};
use crate::base::machine::vectors::VectorBuilder;
use crate::base::source::Position;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

pub struct Writer<'a> {
    pub function: &'a mut Function,
    /// What is the same in every iteration, and so goes before the loop.
    pub setup: Vec<Instruction>,
    pub body: Vec<Instruction>,
    varying: FxHashSet<Pseudo>,
    position: Position,
    has_sse41: bool,
}

impl<'a> Writer<'a> {
    pub fn new(function: &'a mut Function, position: Position, has_sse41: bool) -> Writer<'a> {
        Writer {
            function,
            setup: Vec::new(),
            body: Vec::new(),
            varying: FxHashSet::default(),
            position,
            has_sse41,
        }
    }

    /// A new pseudo-register for something that changes as the loop runs.
    pub fn variable(&mut self, type_: ValueType) -> Pseudo {
        let variable = self.function.new_pseudo(type_);
        self.varying.insert(variable);
        variable
    }

    pub fn push(&mut self, kind: InstructionKind) {
        self.body.push(Instruction { kind, position: self.position });
    }

    pub fn compute(
        &mut self,
        type_: impl Into<ValueType>,
        operation: Operation<Operand>,
    ) -> Operand {
        let mut varies = false;
        operation.for_each(|operand| {
            varies |= operand.pseudo().is_some_and(|pseudo| self.varying.contains(&pseudo))
        });
        let result =
            if varies { self.variable(type_.into()) } else { self.function.new_pseudo(type_) };
        let output = if varies { &mut self.body } else { &mut self.setup };
        output.push(Instruction::compute(result, operation, self.position));
        result.into()
    }
}

impl VectorBuilder for Writer<'_> {
    type Value = Operand;

    fn vector(&mut self, operation: VectorOperation<Operand>) -> Operand {
        self.compute(operation.result_type(), Operation::Vector(operation))
    }

    fn count(&mut self, count: u32) -> Operand {
        Operand::Immediate(count as i32)
    }

    fn has_sse41(&self) -> bool {
        self.has_sse41
    }
}

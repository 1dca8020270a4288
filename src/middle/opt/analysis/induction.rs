//! The two edges into a loop's header, and the variables that step as it goes round.

use super::definitions::Definitions;
use crate::base::graph::{Block, Loop, Shape};
use crate::base::ir::{BinaryOperator, Operation, Overflow, Test};
use crate::middle::rtl::{Function, Operand, Pseudo, Terminator};

/// Between passes, every loop has one preheader, which only jumps to it, and one back edge.
#[derive(Clone, Copy)]
pub struct CanonicalLoop {
    pub loop_: Loop,
    pub header: Block,
    pub preheader: Block,
    pub latch: Block,
    /// The index of the back edge among the latch's edges.
    back: usize,
}

/// A parameter of the header to which each iteration adds the same amount.
#[derive(Clone, Copy)]
pub struct Induction {
    pub variable: Pseudo,
    pub start: Operand,
    pub step: Operand,
    /// `variable + step`
    pub next: Pseudo,
    pub overflow: Overflow,
}

impl CanonicalLoop {
    pub fn new(shape: &Shape, loop_: Loop) -> CanonicalLoop {
        let header = shape.loops.header(loop_);
        let &[preheader, latch] = &shape.flow.predecessors[header] else {
            unreachable!("loops are in normal form")
        };
        let back = shape.flow.successors[latch]
            .iter()
            .position(|&target| target == header)
            .expect("it is a predecessor");
        CanonicalLoop { loop_, header, preheader, latch, back }
    }

    /// Every loop, inner ones first.
    pub fn all(shape: &Shape) -> impl Iterator<Item = CanonicalLoop> {
        shape.loops.all().map(|loop_| CanonicalLoop::new(shape, loop_))
    }

    pub fn entry_edge(self) -> (Block, usize) {
        (self.preheader, 0)
    }

    pub fn back_edge(self) -> (Block, usize) {
        (self.latch, self.back)
    }

    /// The latch's test, so that it holds when the loop goes round again.
    pub fn continuation(self, function: &Function) -> Option<Test<Operand>> {
        let Terminator::Branch(test, _) = function.blocks[self.latch].terminator else {
            return None;
        };
        Some(test.negated_unless(self.back == 0))
    }

    /// The latch's other edge.
    pub fn exit_edge(self) -> (Block, usize) {
        (self.latch, 1 - self.back)
    }

    /// The variable as an induction variable of this loop, if it is one.
    pub fn induction(
        self,
        function: &Function,
        shape: &Shape,
        definitions: &Definitions,
        variable: Pseudo,
    ) -> Option<Induction> {
        let index = definitions
            .parameter_index(variable)
            .filter(|_| definitions.block(variable) == self.header)?;
        let (start, next) = (
            function.edge(self.entry_edge()).arguments[index],
            function.edge(self.back_edge()).arguments[index],
        );
        let Operation::Binary(BinaryOperator::Add, left, right, overflow) =
            definitions.operation(function, next)?
        else {
            return None;
        };
        let (_, step) =
            [(left, right), (right, left)].into_iter().find(|&(old, _)| old == variable.into())?;
        definitions.is_invariant(&shape.loops, self.loop_, step).then_some(Induction {
            variable,
            start,
            step,
            next: next.pseudo()?,
            overflow,
        })
    }

    /// Gives the header a new parameter, with its values on entry and from the latch.
    pub fn add_parameter(
        self,
        function: &mut Function,
        parameter: Pseudo,
        start: Operand,
        next: Operand,
    ) {
        function.blocks[self.header].parameters.push(parameter);
        function.edge_mut(self.entry_edge()).arguments.push(start);
        function.edge_mut(self.back_edge()).arguments.push(next);
    }
}

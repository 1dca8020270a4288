//! Loop versioning: puts the vector loop in front of the scalar one, which stays for the last few
//! iterations, and for arrays that turn out to overlap.
//!
//!     preheader ─ enough iterations, no overlap ─▶ vector loop ─ none left ─▶ exit
//!         └─ else ─▶ scalar loop ◀─ else ─────────────┘

use super::code::Code;
use super::dependences::OverlapCheck;
use crate::base::graph::Block;
use crate::base::ir::BinaryOperator::{self, Add, And, Multiply, Subtract};
use crate::base::ir::Width::W64;
use crate::base::ir::{Condition, Operation, Test};
use crate::middle::opt::analysis::{CountedLoop, LiveOuts, Recurrences};
use crate::middle::rtl::{BasicBlock, Edge, Function, Instruction, Operand, Pseudo, Terminator};

pub struct Plan<'a> {
    pub recurrences: Recurrences<'a>,
    pub counted: CountedLoop,
    pub factor: u32,
    pub checks: Vec<OverlapCheck>,
    pub code: Code,
}

pub fn carry_out(function: &mut Function, plan: Plan, live_outs: &LiveOuts) {
    let Plan { recurrences, counted, factor, checks, code } = plan;
    let (canonical, live_outs) = (recurrences.canonical, live_outs.of(recurrences.canonical.loop_));
    let scalar = function.edge(canonical.entry_edge()).clone();
    let mut builder = Builder { function, recurrences: &recurrences, block: canonical.preheader };
    let total_of = |value: Pseudo| {
        code.accumulators.iter().find(|sum| sum.next == value.into()).map(|sum| sum.total)
    };
    // If some other value is needed afterwards, the scalar loop must do the last iteration.
    let may_finish =
        live_outs.iter().all(|&value| recurrences.is_affine(value) || total_of(value).is_some());
    let trip_count = counted.trip_count(builder.function, canonical.preheader);
    let available = builder.apply_constant(Subtract, trip_count, (!may_finish).into());
    let end = builder.apply_constant(And, available, -i64::from(factor));
    builder.require(test(Condition::NotEqual, end, Operand::ZERO), &scalar);
    checks.iter().for_each(|check| builder.check(check, factor, trip_count, &scalar));
    builder.vector_loop(&code, &scalar, factor, end);
    let parameters = builder.function.blocks[canonical.header].parameters.clone();
    let resume =
        |parameter: Pseudo| match code.accumulators.iter().find(|sum| sum.variable == parameter) {
            Some(sum) => sum.total,
            None => recurrences.value_at(builder.function, builder.block, parameter, end),
        };
    let rest = Edge::new(canonical.header, parameters.into_iter().map(resume).collect());
    if !may_finish {
        builder.function.blocks[builder.block].terminator = Terminator::Jump(rest);
        return;
    }
    builder.require(test(Condition::Equal, end, trip_count), &rest);
    let Builder { function, block, .. } = builder;
    let affine: Vec<_> =
        live_outs.iter().copied().filter(|&value| total_of(value).is_none()).collect();
    recurrences.define_final_values(function, block, &affine, trip_count);
    let exit = function.edge(canonical.exit_edge()).clone();
    let body = &mut function.blocks[block];
    body.instructions.extend(
        live_outs
            .iter()
            .filter_map(|&value| Some(Instruction::copy(value, total_of(value)?, body.position))),
    );
    body.terminator = Terminator::Jump(exit);
}

fn test(condition: Condition, left: Operand, right: Operand) -> Test<Operand> {
    Test { condition, width: W64, left, right }
}

struct Builder<'a> {
    function: &'a mut Function,
    recurrences: &'a Recurrences<'a>,
    /// The block being filled.
    block: Block,
}

impl Builder<'_> {
    fn apply(&mut self, operator: BinaryOperator, left: Operand, right: Operand) -> Operand {
        self.function.append(self.block, W64, Operation::wrapping(operator, left, right))
    }

    fn apply_constant(
        &mut self,
        operator: BinaryOperator,
        left: Operand,
        constant: i64,
    ) -> Operand {
        let right = self.function.append(self.block, W64, Operation::Constant(constant));
        self.apply(operator, left, right)
    }

    fn new_block(&mut self) -> Block {
        let position = self.function.blocks[self.block].position;
        self.function.blocks.push(BasicBlock { position, ..BasicBlock::default() })
    }

    /// Goes on in a new block if the test holds, and else takes the edge.
    fn require(&mut self, test: Test<Operand>, otherwise: &Edge) {
        let next = self.new_block();
        self.function.blocks[self.block].terminator =
            Terminator::Branch(test, [next.into(), otherwise.clone()]);
        self.block = next;
    }

    /// Takes the edge if the later array starts at a distance from the earlier that is not safe.
    fn check(&mut self, check: &OverlapCheck, factor: u32, trip_count: Operand, scalar: &Edge) {
        let [earlier, later] = [check.earlier, check.later]
            .map(|(address, _)| self.recurrences.first_address(self.function, address));
        let [earlier_size, later_size] =
            [check.earlier, check.later].map(|(_, size)| i64::from(size.bytes()));
        let distance = self.apply(Subtract, later, earlier);
        let distance = self.apply_constant(Subtract, distance, check.offsets.start() + 1);
        // Arrays that step alike only must not be close. Others must not overlap at all.
        let (distance, span) = if earlier_size == later_size {
            (distance, Operand::Immediate(factor as i32 * earlier_size as i32))
        } else {
            let later_length = self.apply_constant(Multiply, trip_count, later_size);
            (
                self.apply(Add, distance, later_length),
                self.apply_constant(Multiply, trip_count, earlier_size + later_size),
            )
        };
        let span = self.apply_constant(Add, span, check.offsets.end() - check.offsets.start() - 1);
        self.require(
            test(Condition::AboveOrEqual, distance, span),
            &Edge { is_unlikely: true, ..scalar.clone() },
        );
    }

    /// Leaves the builder after the loop, where the reductions have their totals.
    fn vector_loop(&mut self, code: &Code, scalar: &Edge, factor: u32, end: Operand) {
        let (position, header) = (self.function.blocks[self.block].position, self.new_block());
        let mut inputs: Vec<_> = code
            .firsts
            .iter()
            .map(|&(first, value)| (first, self.recurrences.first_value(self.function, value)))
            .collect();
        for (&parameter, &start) in
            self.function.blocks[scalar.target].parameters.iter().zip(&scalar.arguments)
        {
            inputs.extend(
                code.accumulators
                    .iter()
                    .filter(|sum| sum.variable == parameter)
                    .map(|sum| (sum.start, start)),
            );
        }
        let before = &mut self.function.blocks[self.block];
        before.instructions.extend(
            inputs.into_iter().map(|(input, value)| Instruction::copy(input, value, position)),
        );
        before.instructions.extend_from_slice(&code.setup);
        let firsts = code.accumulators.iter().map(|sum| sum.first);
        before.terminator =
            Terminator::Jump(Edge::new(header, firsts.chain([Operand::ZERO]).collect()));
        let body = &mut self.function.blocks[header];
        body.parameters =
            code.accumulators.iter().map(|sum| sum.vector).chain([code.index]).collect();
        body.instructions.clone_from(&code.body);
        self.block = header;
        let next = self.apply(Add, code.index.into(), Operand::Immediate(factor as i32));
        let again =
            Edge::new(header, code.accumulators.iter().map(|sum| sum.last).chain([next]).collect());
        self.require(test(Condition::Equal, next, end), &again);
        self.function.blocks[self.block].instructions.clone_from(&code.finish);
    }
}

//! Reassociation (Briggs and Cooper, PLDI 1994): reorders a long sum in a loop so that the term
//! that is ready last is added last. One iteration then waits for the one before through a single
//! addition. Does the same for `&`, `|` and `^`.
//!
//!     s = ((s + a) + b) + c;    becomes    s = s + ((a + b) + c);
//!
//! Needs SSA form, and keeps it.

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use crate::base::algebra::Terms;
use crate::base::graph::Shape;
use crate::base::ir::BinaryOperator::{self, Add, And, Multiply, MultiplyHigh, Or, Xor};
use crate::base::ir::{Base, Operation};
use crate::middle::opt::analysis::{CanonicalLoop, Definitions};
use crate::middle::opt::outcome::Outcome;
use crate::middle::opt::values::Values;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

/// All the terms are live at once.
const MOST_TERMS: usize = 6;

/// The cycle in which each value is ready, counted from when the last iteration's results are.
/// `None` for a value that does not wait for those.
struct Times(IndexVec<Pseudo, Option<u32>>);

impl Times {
    /// Knows only the variables of the inner loops. A counter runs ahead by itself, and so does a
    /// pointer that follows a list.
    fn at_headers(function: &Function, shape: &Shape) -> Times {
        let definitions = Definitions::new(function);
        let mut times = Times(index_vec![None; function.pseudos.len()]);
        for canonical in
            CanonicalLoop::all(shape).filter(|canonical| !shape.loops.has_children(canonical.loop_))
        {
            let parameters = &function.blocks[canonical.header].parameters;
            let next_values = &function.edge(canonical.back_edge()).arguments;
            for (&variable, &next) in parameters.iter().zip(next_values) {
                let load = definitions
                    .instruction(function, next)
                    .filter(|instruction| instruction.access().is_some());
                let base = load.and_then(Instruction::address).map(|address| address.base);
                let follows_list = base == Some(Base::Value(variable.into()));
                let counts = canonical.induction(function, shape, &definitions, variable).is_some();
                times.0[variable] = (!follows_list && !counts).then_some(0);
            }
        }
        times
    }

    fn of(&self, operand: Operand) -> Option<u32> {
        *self.0.get(operand.pseudo()?)?
    }

    fn note(&mut self, instruction: &Instruction) {
        let latency = match instruction.kind {
            InstructionKind::Compute {
                operation: Operation::Binary(Multiply | MultiplyHigh(_), ..),
                ..
            } => 3,
            InstructionKind::Compute { .. } if instruction.is_pure() => 1,
            _ => 5,
        };
        let mut start = None;
        instruction.for_each_use(|pseudo| start = start.max(self.of(pseudo.into())));
        if let Some(result) = instruction.result() {
            self.0.resize(self.0.len().max(result.index() + 1), None);
            self.0[result] = start.map(|start| start + latency);
        }
    }
}

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let mut times = Times::at_headers(function, shape);
    let mut values = Values::new(function, shape);
    let mut has_reordered = false;
    for &block in &shape.dominators.preorder {
        if shape.loops.innermost(block).is_none_or(|loop_| shape.loops.has_children(loop_)) {
            values.pass_over(function, block);
            continue;
        }
        for mut instruction in values.open(function, block) {
            let written = values.output.len();
            values.position = instruction.position;
            if let InstructionKind::Compute { result, operation } = &mut instruction.kind
                && let Some(better) = reorder(&mut values, &times, *result, *operation)
            {
                *operation = better;
                has_reordered = true;
            }
            values.keep(instruction);
            values.output[written..].iter().for_each(|new| times.note(new));
        }
        values.close(function);
    }
    values.finish(function);
    Outcome::Changed.provided(has_reordered)
}

fn reorder(
    values: &mut Values,
    times: &Times,
    result: Pseudo,
    operation: Operation<Operand>,
) -> Option<Operation<Operand>> {
    let Operation::Binary(operator @ (Add | And | Or | Xor), left, right @ Operand::Pseudo(_), _) =
        operation
    else {
        return None;
    };
    let before = times.of(left).max(times.of(right))? + 1;
    let mut terms = gather(values, operator, [left, right]);
    terms.sort_by_key(|&term| times.of(term));
    let after = terms[1..]
        .iter()
        .fold(times.of(terms[0]), |sum, &term| sum.max(times.of(term)).map(|time| time + 1));
    let last = terms.pop().filter(|_| after < Some(before))?;
    let width = values.width(result);
    let combined = |first, second| Operation::wrapping(operator, first, second);
    let rest =
        terms.into_iter().reduce(|sum, term| values.number_of(width, combined(sum, term), None))?;
    Some(combined(last, rest))
}

/// Takes apart the operands that are themselves such sums, in this block and needed nowhere else.
fn gather(
    values: &Values,
    operator: BinaryOperator,
    operands: [Operand; 2],
) -> SmallVec<[Operand; MOST_TERMS]> {
    let mut terms = SmallVec::from_slice(&operands);
    let parts = |term: Operand| {
        let is_local = values.has_one_use(term) && values.block_of(term.pseudo()?) == values.block;
        values.split(operator, term).filter(|&(_, right, _)| is_local && right.pseudo().is_some())
    };
    while terms.len() < MOST_TERMS
        && let Some((index, (left, right, _))) =
            terms.iter().enumerate().find_map(|(index, &term)| Some((index, parts(term)?)))
    {
        terms[index] = right;
        terms.insert(index, left);
    }
    terms
}

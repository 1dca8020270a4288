//! Strength reduction: a counter times an invariant becomes a counter of its own.
//!
//! Needs SSA form, and keeps it. Leaves the products that an addressing mode computes.

use crate::algebra::Operation;
use crate::graph::Shape;
use crate::opt::analysis::{Definitions, Induction, Point, Skeleton};
use crate::opt::outcome::Outcome;
use crate::rtl::{Function, Instruction, Kind, Operand, Pseudo};
use crate::x86::BinaryOperator::{Add, Multiply};
use crate::x86::Scale;

/// Each new counter takes a register.
const MOST_PER_LOOP: usize = 3;

struct Product {
    point: Point,
    result: Pseudo,
    counter: Induction,
    factor: Operand,
}

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let definitions = Definitions::new(function);
    let mut has_reduced = false;
    for skeleton in Skeleton::all(shape).filter(|it| !shape.loops.has_children(it.this)) {
        for product in products(function, shape, &definitions, skeleton) {
            reduce(function, skeleton, &product);
            has_reduced = true;
        }
    }
    Outcome::Changed.provided(has_reduced)
}

/// Those that every iteration computes.
fn products(
    function: &Function,
    shape: &Shape,
    definitions: &Definitions,
    skeleton: Skeleton,
) -> Vec<Product> {
    let product = |point, instruction: &Instruction| {
        let Kind::Compute { result, operation: Operation::Binary(Multiply, left, right, _) } =
            instruction.kind
        else {
            return None;
        };
        [(left, right), (right, left)].into_iter().find_map(|(variable, factor)| {
            let is_costly = factor.immediate().is_none_or(|it| Scale::of(it).is_none())
                && definitions.is_invariant(&shape.loops, skeleton.this, factor);
            let counter = skeleton.induction(
                function,
                shape,
                definitions,
                variable.pseudo().filter(|_| is_costly)?,
            )?;
            Some(Product { point, result, counter, factor })
        })
    };
    let blocks = shape
        .loops
        .blocks(skeleton.this)
        .iter()
        .filter(|&&block| shape.dominators.dominates(block, skeleton.latch));
    let instructions = blocks.flat_map(|&block| {
        function.blocks[block]
            .instructions
            .iter()
            .enumerate()
            .map(move |(index, it)| (Point { block, index }, it))
    });
    instructions
        .filter_map(|(point, instruction)| product(point, instruction))
        .take(MOST_PER_LOOP)
        .collect()
}

fn reduce(
    function: &mut Function,
    skeleton: Skeleton,
    &Product { point, result, counter, factor }: &Product,
) {
    let (width, running) = (function.width(result), function.twin(result));
    let [start, step] = [counter.start, counter.step].map(|it| {
        function.append(skeleton.preheader, width, Operation::wrapping(Multiply, it, factor))
    });
    let next =
        function.append(skeleton.latch, width, Operation::wrapping(Add, running.into(), step));
    skeleton.add_parameter(function, running, start, next);
    function.blocks[point.block].instructions[point.index].kind =
        Kind::Compute { result, operation: Operation::Copy(running.into()) };
}

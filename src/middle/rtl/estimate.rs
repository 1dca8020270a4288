//! Static branch prediction (Ball and Larus, PLDI 1993): guesses how likely each edge is, from
//! what the program says and from the shape of its code. Inlining, code motion, spilling and
//! layout all go by this one estimate.

use index_vec::{IndexVec, index_vec};

use super::function::{BasicBlock, Function};
use super::instruction::{Edge, Operand, Terminator};
use crate::base::graph::{self, Block, ENTRY, Flow, ITERATIONS, Shape};
use crate::base::ir::{Condition, Symbols, Test};
use crate::base::support::Lists;

/// The weights of edges, where 1 is neutral.
const COLD: f32 = 0.001;
const UNLIKELY: f32 = 0.03;
const RETURNS_ERROR: f32 = 0.3;
const CALLS: f32 = 0.6;
const RETURNS: f32 = 0.8;
const ENTERS_LOOP: f32 = 3.0;

pub struct Estimate {
    /// For each block, the probability of each of its edges.
    pub chances: Lists<Block, f32>,
    /// The shape that the estimate goes by, if the true one is irreducible.
    natural: Option<Shape>,
}

impl Estimate {
    pub fn new(function: &Function, shape: &Shape, symbols: &Symbols) -> Estimate {
        let natural = shape.is_irreducible.then(|| without_resumptions(function, shape));
        let shape = natural.as_ref().unwrap_or(shape);
        let is_cold = cold_blocks(function, shape, symbols);
        let predictor = Predictor { function, shape, is_cold: &is_cold };
        let (mut chances, mut weights) =
            (Lists::with_capacity(is_cold.len(), 2 * is_cold.len()), Vec::new());
        for (block, body) in function.blocks.iter_enumerated() {
            match &body.terminator {
                Terminator::Jump(_) => weights.push(1.0),
                terminator => weights
                    .extend(terminator.edges().iter().map(|edge| predictor.weight(block, edge))),
            }
            if let Terminator::Branch(test, _) = body.terminator {
                weights[0] *= odds(test);
            }
            let total: f32 = weights.iter().sum();
            chances.push(weights.drain(..).map(|weight| weight / total));
        }
        Estimate { chances, natural }
    }

    /// How often each block runs for each call.
    pub fn frequencies(&self, shape: &Shape) -> IndexVec<Block, f32> {
        let shape = self.natural.as_ref().unwrap_or(shape);
        let successors = |block: Block| shape.flow.successors[block].iter().copied();
        graph::frequencies(&shape.loops, |block| {
            successors(block).zip(self.chances[block].iter().copied())
        })
    }
}

/// A function that can be suspended starts with a switch whose cases lie inside its loops, and so
/// unmakes them. In this shape, a case that can also be reached from an earlier one is not taken
/// by the switch: its edge leads to the first case instead.
fn without_resumptions(function: &Function, shape: &Shape) -> Shape {
    let successors = &shape.flow.successors;
    let is_switch = |block: Block| {
        matches!(function.blocks[block].terminator, Terminator::Switch(_))
            && shape.loops.depth(block) == 0
    };
    let mut targets: IndexVec<Block, Vec<Block>> =
        function.blocks.indices().map(|block| successors[block].to_vec()).collect();
    let mut is_reached = index_vec![false; targets.len()];
    let (mut pending, mut cases) = (vec![ENTRY], Vec::new());
    loop {
        while let Some(block) = pending.pop() {
            if std::mem::replace(&mut is_reached[block], true) {
                continue;
            }
            if is_switch(block) {
                // The default is the first edge, and is taken last.
                let count = successors[block].len();
                cases.extend((1..=count).rev().map(|index| (block, index % count)));
            } else {
                pending.extend(&successors[block]);
            }
        }
        let Some((switch, index)) = cases.pop() else { break };
        match successors[switch][index] {
            target if is_reached[target] && index > 1 => {
                targets[switch][index] = targets[switch][1]
            }
            target => pending.push(target),
        }
    }
    Shape::new(Flow::new(targets.into_iter()))
}

/// The blocks from which every path leads to an error, or to a function that is `cold`.
fn cold_blocks(function: &Function, shape: &Shape, symbols: &Symbols) -> IndexVec<Block, bool> {
    let mut is_cold = index_vec![false; function.blocks.len()];
    for &block in shape.loops.order.iter().rev() {
        let body = &function.blocks[block];
        let mut callees = body
            .instructions
            .iter()
            .filter_map(|instruction| symbols[instruction.call()?.direct()?].function());
        let leads_to_cold = !matches!(body.terminator, Terminator::Return(_))
            && shape.flow.successors[block].iter().all(|&next| is_cold[next]);
        is_cold[block] = leads_to_cold || callees.any(|traits| traits.is_cold);
    }
    is_cold
}

/// Values are seldom equal, and seldom negative.
fn odds(test: Test<Operand>) -> f32 {
    match (test.condition, test.right == Operand::ZERO) {
        (Condition::Equal, _) | (Condition::Less | Condition::LessOrEqual, true) => 0.5,
        (Condition::NotEqual, _) | (Condition::Greater | Condition::GreaterOrEqual, true) => 2.0,
        _ => 1.0,
    }
}

struct Predictor<'a> {
    function: &'a Function,
    shape: &'a Shape,
    is_cold: &'a IndexVec<Block, bool>,
}

impl Predictor<'_> {
    fn weight(&self, from: Block, edge: &Edge) -> f32 {
        let (loops, body) = (&self.shape.loops, &self.function.blocks[edge.target]);
        let by_shape = match &body.terminator {
            _ if self.is_cold[edge.target] => return COLD,
            _ if loops.innermost(from).is_some_and(|loop_| !loops.contains(loop_, edge.target)) => {
                1.0 / (ITERATIONS - 1.0)
            }
            Terminator::Jump(next) if loops.depth(next.target) > loops.depth(from) => ENTERS_LOOP,
            Terminator::Return(values) if is_error(values, body, edge) => RETURNS_ERROR,
            _ if body.instructions.iter().any(|instruction| instruction.call().is_some()) => CALLS,
            Terminator::Return(_) => RETURNS,
            _ => 1.0,
        };
        if edge.is_unlikely { UNLIKELY * by_shape } else { by_shape }
    }
}

/// A negative constant usually tells of a failure.
fn is_error(returned: &[Operand], block: &BasicBlock, edge: &Edge) -> bool {
    matches!(returned, &[value] if matches!(block.as_passed(value, edge), Operand::Immediate(..0)))
}

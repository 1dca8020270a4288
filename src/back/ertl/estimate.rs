//! Static branch prediction (Ball and Larus, *Branch Prediction for Free*, 1993): guesses how
//! likely each branch is, and from that how often each block runs.
//!
//!     while (p) { if (p->key == k) found(p); ... }    gives the body 9 runs, and the call 2

use index_vec::{IndexVec, index_vec};

use super::function::{BasicBlock, Code, Temporary, Terminator, flow_of};
use super::instruction::Operation;
use super::operand::{Callee, Source};
use crate::base::graph::{Block, ENTRY, Loop, Loops, Shape};
use crate::base::ir::{Condition, Symbol, Symbols};

/// How many times a loop is taken to run.
const ITERATIONS: f32 = 10.0;
/// Keeps long chains and deep nests within the range of a float.
const FREQUENCIES: std::ops::Range<f32> = 1e-6..1e12;

pub fn estimate_frequencies(code: &mut Code<Temporary>, symbols: &Symbols) -> Shape {
    let shape = Shape::new(flow_of(code));
    let calls: IndexVec<Block, Calls> =
        code.iter().map(|block| Calls::of(block, symbols)).collect();
    for &block in &shape.loops.order {
        if let Terminator::Branch { condition, targets, .. } = code[block].terminator {
            let appeals =
                targets.map(|target| appeal(code, &shape.loops, block, target, calls[target]));
            let odds = odds_of_condition(&code[block], condition) * appeals[0] / appeals[1];
            code[block].terminator =
                Terminator::Branch { condition, targets, probability: odds / (1.0 + odds) };
        }
    }
    propagate(code, &shape.loops);
    shape
}

/// Values are seldom equal, and seldom negative.
fn odds_of_condition(block: &BasicBlock<Temporary>, condition: Condition) -> f32 {
    let setter =
        block.instructions.iter().rfind(|instruction| instruction.operation.changes_flags());
    let Some(Operation::Compare { right, .. }) = setter.map(|setter| setter.operation) else {
        return 1.0;
    };
    match (condition, right == Source::Immediate(0)) {
        (Condition::Equal, _) | (Condition::Less | Condition::LessOrEqual, true) => 0.5,
        (Condition::NotEqual, _) | (Condition::Greater | Condition::GreaterOrEqual, true) => 2.0,
        _ => 1.0,
    }
}

/// How much a branch in `from` is drawn to `target`, where 1 is neutral.
fn appeal(code: &Code<Temporary>, loops: &Loops, from: Block, target: Block, calls: Calls) -> f32 {
    match code[target].terminator {
        Terminator::Unreachable => 0.001,
        _ if calls == Calls::ColdFunction => 0.01,
        _ if loops.innermost(from).is_some_and(|this| !loops.contains(this, target)) => {
            1.0 / (ITERATIONS - 1.0)
        }
        Terminator::Jump(next) if loops.depth(next) > loops.depth(from) => 3.0,
        Terminator::Table { .. } => 20.0,
        _ if calls == Calls::Function => 0.6,
        Terminator::Return { .. } => 0.8,
        _ => 1.0,
    }
}

/// What a block calls. One that calls a function with the attribute `cold` is seldom run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Calls {
    Nothing,
    Function,
    ColdFunction,
}

impl Calls {
    fn of(block: &BasicBlock<Temporary>, symbols: &Symbols) -> Calls {
        let is_cold =
            |callee: Symbol| symbols[callee].function().is_some_and(|traits| traits.is_cold);
        let calls = block.instructions.iter().map(|instruction| match instruction.operation {
            Operation::Call { callee: Callee::Direct(callee), .. } if is_cold(callee) => {
                Calls::ColdFunction
            }
            Operation::Call { .. } => Calls::Function,
            _ => Calls::Nothing,
        });
        calls.max().unwrap_or(Calls::Nothing)
    }
}

/// Whatever flows into a loop flows out of it, shared among its exits.
fn propagate(code: &mut Code<Temporary>, loops: &Loops) {
    let mut exits: IndexVec<Loop, Vec<(Block, f32)>> = index_vec![Vec::new(); loops.all().len()];
    let deliver = |code: &mut Code<Temporary>,
                   exits: &mut IndexVec<Loop, Vec<_>>,
                   within: Option<Loop>,
                   target,
                   flow| match within {
        Some(this) if !loops.contains(this, target) => exits[this].push((target, flow)),
        Some(this) if loops.header(this) == target => {}
        _ => code[target].frequency += flow,
    };
    code[ENTRY].frequency = 1.0;
    let mut flows = Vec::new();
    for &block in &loops.order {
        let repeats = if loops.headed_by(block).is_some() { ITERATIONS } else { 1.0 };
        let frequency = (code[block].frequency * repeats).clamp(FREQUENCIES.start, FREQUENCIES.end);
        code[block].frequency = frequency;
        flows.extend(code[block].terminator.chances());
        for (target, chance) in flows.drain(..) {
            deliver(code, &mut exits, loops.innermost(block), target, frequency * chance);
        }
        for this in
            loops.around(block).take_while(|&this| loops.blocks(this).last() == Some(&block))
        {
            let leaving = std::mem::take(&mut exits[this]);
            let entering = code[loops.header(this)].frequency / ITERATIONS;
            let total: f32 = leaving.iter().map(|&(_, flow)| flow).sum();
            for (target, flow) in leaving {
                deliver(code, &mut exits, loops.parent(this), target, entering * (flow / total));
            }
        }
    }
}

//! Turns tail recursion into a loop. Sums and products that wait for the result, as in
//! `n * f(n - 1)`, go into two accumulators: the function then returns `factor * value + addend`.
//!
//! Needs SSA form.

use smallvec::SmallVec;

use super::splice::fits;
use crate::algebra::{Operation, Overflow};
use crate::graph::{Block, ENTRY, Shape};
use crate::opt::analysis::{Facts, Footprint, Oracle};
use crate::opt::outcome::Outcome;
use crate::rtl::{BasicBlock, Edge, Function, Instruction, Kind, Operand, Pseudo, Terminator};
use crate::support::remove_at;
use crate::x86::BinaryOperator::{self, Add, Multiply, Subtract};

/// What is done to a call's result before it is returned.
#[derive(Clone, Copy)]
enum Pending {
    Add(Operand),
    Subtract(Operand),
    SubtractFrom(Operand),
    Multiply(Operand),
}

struct Site {
    block: Block,
    /// The indices of the call and of the instructions that depend on it.
    removed: SmallVec<[usize; 4]>,
    arguments: SmallVec<[Operand; 2]>,
    pending: SmallVec<[Pending; 2]>,
}

pub fn run(function: &mut Function, shape: &Shape, facts: &Facts) -> Outcome {
    if !function.is_recursive() || function.takes_slot_address() {
        return Outcome::Unchanged;
    }
    let only_reads = Oracle::new(function, shape, facts).summarize(function, shape).only_reads();
    // A null pointer must not stop the program ahead of a division by zero deeper down.
    let could_divide = |it: &Instruction| match it.call() {
        Some(call) => call.direct() != Some(function.symbol) && facts.effects(call).may_not_return,
        None => it.operation().is_some() && !it.is_pure(),
    };
    let loads_may_move = only_reads && !function.instructions().any(could_divide);
    // An accumulator is work to do after every other tail call, which then uses stack. That adds
    // up only if the callee comes back here, and then its effects cannot be known yet.
    let may_accumulate = function.tail_calls().all(|call| {
        call.direct() == Some(function.symbol)
            || facts.effects(call).writes != Footprint::EVERYTHING
    });
    let sites =
        function.blocks.indices().filter_map(|block| Site::find(function, block, loads_may_move));
    let sites: Vec<_> = sites.filter(|site| may_accumulate || site.pending.is_empty()).collect();
    if sites.is_empty() {
        return Outcome::Unchanged;
    }
    let header = function.blocks.next_idx();
    let accumulators =
        function.result.filter(|_| sites.iter().any(|site| !site.pending.is_empty()));
    let accumulators = accumulators.map(|width| Accumulators {
        factor: function.new_pseudo(width),
        addend: function.new_pseudo(width),
    });
    for site in sites {
        let block = &mut function.blocks[site.block];
        remove_at(&mut block.instructions, site.removed);
        block.terminator = Terminator::Jump(Edge { target: header, arguments: site.arguments });
        if let Some(accumulators) = accumulators {
            for &pending in site.pending.iter().rev() {
                accumulators.absorb(function, site.block, pending);
            }
        }
    }
    move_entry_to(function, header);
    if let Some(accumulators) = accumulators {
        accumulators.start_and_finish(function);
    }
    Outcome::COPIED_BLOCKS
}

/// No edge may lead to the entry, so its code moves to `header`, which is the next new block.
fn move_entry_to(function: &mut Function, header: Block) {
    let parameters = function.blocks[ENTRY].parameters.clone();
    let start =
        Edge { target: header, arguments: parameters.iter().map(|&it| it.into()).collect() };
    let entry = BasicBlock { parameters, ..BasicBlock::forwarding(start, function.position) };
    let body = std::mem::replace(&mut function.blocks[ENTRY], entry);
    function.blocks.push(body);
}

impl Site {
    /// What follows the call and does not depend on it moves before it. A load may, if the
    /// function changes nothing and can trap in no other way.
    fn find(function: &Function, block: Block, loads_may_move: bool) -> Option<Site> {
        let body = &function.blocks[block];
        let returned = function.returned_after(body)?;
        let index =
            body.instructions.iter().rposition(|instruction| instruction.call().is_some())?;
        let Kind::Call { result, ref call } = body.instructions[index].kind else { return None };
        if call.direct() != Some(function.symbol) || !fits(function, call, result, function) {
            return None;
        }
        let mut site = Site {
            block,
            removed: smallvec::smallvec![index],
            arguments: call.arguments.iter().copied().collect(),
            pending: SmallVec::new(),
        };
        let mut chain: SmallVec<[Pseudo; 4]> = result.into_iter().collect();
        for (index, instruction) in body.instructions.iter().enumerate().skip(index + 1) {
            let mut dependences = 0;
            instruction.for_each_use(|pseudo| dependences += usize::from(chain.contains(&pseudo)));
            match dependences {
                0 if instruction.is_pure()
                    || (loads_may_move && matches!(instruction.kind, Kind::Load { .. })) => {}
                1 if chain.len() < 8 => {
                    site.pending.push(Pending::of(instruction, (*chain.last()?).into())?);
                    site.removed.push(index);
                    chain.extend(instruction.result());
                }
                _ => return None,
            }
        }
        let passes_result = returned.is_none() || returned == chain.last().map(|&it| it.into());
        let is_always_returned =
            || chain.is_empty() && returned.is_some_and(|value| always_returns(function, value));
        (passes_result || is_always_returned()).then_some(site)
    }
}

/// Whether the function has only one constant to return, as a procedure in mini-C has.
fn always_returns(function: &Function, value: Operand) -> bool {
    value.immediate().is_some()
        && function.blocks.iter().all(
            |block| !matches!(block.terminator, Terminator::Return(other) if other != Some(value)),
        )
}

impl Pending {
    fn of(instruction: &Instruction, result: Operand) -> Option<Pending> {
        let Kind::Compute { operation: Operation::Binary(operator, left, right, _), .. } =
            instruction.kind
        else {
            return None;
        };
        let other = if left == result { right } else { (right == result).then_some(left)? };
        match operator {
            Add => Some(Pending::Add(other)),
            Multiply => Some(Pending::Multiply(other)),
            Subtract if left == result => Some(Pending::Subtract(other)),
            Subtract => Some(Pending::SubtractFrom(other)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
struct Accumulators {
    factor: Pseudo,
    addend: Pseudo,
}

/// In another order the arithmetic may wrap, and still comes to the same.
fn wrapping(operator: BinaryOperator, left: Pseudo, right: Operand) -> Operation<Operand> {
    Operation::Binary(operator, left.into(), right, Overflow::Wraps)
}

impl Accumulators {
    fn absorb(self, function: &mut Function, block: Block, pending: Pending) {
        let (addition, multiplier) = match pending {
            Pending::Add(value) => (Some((Add, value)), None),
            Pending::Subtract(value) => (Some((Subtract, value)), None),
            Pending::SubtractFrom(value) => (Some((Add, value)), Some(Operand::Immediate(-1))),
            Pending::Multiply(value) => (None, Some(value)),
        };
        let position = function.blocks[block].position;
        if let Some((operator, value)) = addition {
            let scaled = function.append(
                block,
                function.width(self.factor),
                wrapping(Multiply, self.factor, value),
            );
            function.blocks[block].instructions.push(Instruction::compute(
                self.addend,
                wrapping(operator, self.addend, scaled),
                position,
            ));
        }
        if let Some(value) = multiplier {
            function.blocks[block].instructions.push(Instruction::compute(
                self.factor,
                wrapping(Multiply, self.factor, value),
                position,
            ));
        }
    }

    fn start_and_finish(self, function: &mut Function) {
        let first_values = [(self.factor, 1), (self.addend, 0)]
            .map(|(it, value)| Instruction::copy(it, Operand::Immediate(value), function.position));
        function.blocks[ENTRY].instructions.extend(first_values);
        let width = function.width(self.factor);
        for block in function.blocks.indices() {
            if let Terminator::Return(Some(value)) = function.blocks[block].terminator {
                let scaled = function.append(block, width, wrapping(Multiply, self.factor, value));
                let total = function.append(block, width, wrapping(Add, self.addend, scaled));
                function.blocks[block].terminator = Terminator::Return(Some(total));
            }
        }
    }
}

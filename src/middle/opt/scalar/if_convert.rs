//! If-conversion (Allen, Kennedy, Porterfield and Warren, POPL 1983): computes both arms of a short
//! conditional and selects between their results. That costs a few instructions, where a
//! mispredicted branch would cost some twenty cycles.
//!
//!     if (a < b) m = a; else m = b;    becomes    m = select a < b, a, b;
//!
//! Needs SSA form, and keeps it. What an arm does either cannot trap and is done regardless, or is
//! an access or a call that the other arm matches: the two become one, with selected operands.

use index_vec::IndexVec;

use super::merge::{Merger, can_merge};
use super::returns::join_returns;
use crate::base::graph::{Block, Shape};
use crate::base::ir::{
    Access, Address, BinaryOperator, Condition, FloatCondition, FloatOperation, FloatOperator,
    Load, Operation, Test,
};
use crate::base::machine::Addressing;
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Edge, Function, Instruction, InstructionKind, Operand, Terminator};

/// The cycles of work that may be done in vain, where the test is anybody's guess.
const BUDGET: u32 = 10;
/// A test for one particular value, or for a sign, mostly goes one way.
const BUDGET_IF_BIASED: u32 = 2;
const MOST_INSTRUCTIONS: usize = 20;
/// How far back a mask is looked for, or an access that makes a load safe.
const LOOK_BACK: usize = 12;

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let mut entrances: IndexVec<Block, usize> =
        function.blocks.indices().map(|block| shape.flow.predecessors[block].len()).collect();
    let mut has_converted = false;
    // Inner conditionals come first, and then count as plain code in the ones around them.
    for &block in shape.loops.order.iter().rev() {
        has_converted |= join_returns(function, &mut entrances, block);
        if let Some(diamond) = Diamond::at(function, shape, &entrances, block)
            .filter(|diamond| diamond.pays(function, shape))
        {
            let join = diamond.arms[0].onward.target;
            diamond.convert(function);
            entrances[join] -= 1;
            if entrances[join] == 1 && function.blocks[join].instructions.len() <= MOST_INSTRUCTIONS
            {
                function.absorb_successor(block);
            }
            has_converted = true;
        }
    }
    Outcome::Reshaped.provided(has_converted)
}

struct Diamond {
    block: Block,
    test: Test<Operand>,
    arms: [Arm; 2],
}

struct Arm {
    /// Each with whether it needs a match in the other arm.
    instructions: Vec<(Instruction, bool)>,
    onward: Edge,
}

impl Arm {
    fn new(
        function: &Function,
        shape: &Shape,
        branch: Block,
        instructions: &[Instruction],
        onward: &Edge,
    ) -> Arm {
        let needs_match = |(index, instruction): (usize, &Instruction)| match instruction.kind {
            InstructionKind::Compute { .. } => false,
            InstructionKind::Load { load, .. } => {
                !is_safe(function, shape, branch, &load)
                    || instructions[..index].iter().any(Instruction::may_write)
            }
            InstructionKind::Store(_) | InstructionKind::Call { .. } => true,
        };
        Arm {
            instructions: instructions
                .iter()
                .cloned()
                .zip(instructions.iter().enumerate().map(needs_match))
                .collect(),
            onward: onward.clone(),
        }
    }

    fn to_match(&self) -> impl Iterator<Item = &Instruction> {
        self.instructions
            .iter()
            .filter_map(|(instruction, needs_match)| needs_match.then_some(instruction))
    }
}

impl Diamond {
    fn at(
        function: &Function,
        shape: &Shape,
        entrances: &IndexVec<Block, usize>,
        block: Block,
    ) -> Option<Diamond> {
        let Terminator::Branch(test, edges) = &function.blocks[block].terminator else {
            return None;
        };
        let arms = edges.each_ref().map(|edge| match &function.blocks[edge.target].terminator {
            Terminator::Jump(onward)
                if entrances[edge.target] == 1 && edge.arguments.is_empty() =>
            {
                (&function.blocks[edge.target].instructions[..], onward)
            }
            _ => (&[][..], edge),
        });
        let is_short = arms[0].0.len() + arms[1].0.len() <= MOST_INSTRUCTIONS;
        (is_short && arms[0].1.target == arms[1].1.target).then(|| Diamond {
            block,
            test: *test,
            arms: arms.map(|(instructions, onward)| {
                Arm::new(function, shape, block, instructions, onward)
            }),
        })
    }

    fn pays(&self, function: &Function, shape: &Shape) -> bool {
        let [then, otherwise] = &self.arms;
        let budget = if self.is_biased(function, shape) { BUDGET_IF_BIASED } else { BUDGET };
        let selects = then
            .onward
            .arguments
            .iter()
            .zip(&otherwise.onward.arguments)
            .filter(|(first, second)| first != second)
            .count();
        let work = then
            .instructions
            .iter()
            .chain(&otherwise.instructions)
            .map(|(instruction, _)| cost(instruction))
            .sum::<Option<u32>>();
        // Each further access that the arms share needs a select for its address or its value.
        let merges = then.to_match().skip(1).count() as u32;
        let join = &function.blocks[then.onward.target];
        let mut passed = join
            .parameters
            .iter()
            .zip(then.onward.arguments.iter().zip(&otherwise.onward.arguments));
        let has_no_instruction = passed.any(|(&parameter, (&first, &second))| {
            first != second
                && !function.type_of(parameter).is_integer()
                && self.extreme(function, [first, second]).is_none()
        });
        !has_no_instruction
            && work.is_some_and(|work| work + selects as u32 + merges <= budget)
            && then.to_match().count() == otherwise.to_match().count()
            && then
                .to_match()
                .zip(otherwise.to_match())
                .all(|(first, second)| can_merge(first, second))
    }

    /// The floating minimum or maximum that the choice between the two is.
    fn extreme(&self, function: &Function, mut arms: [Operand; 2]) -> Option<Operation<Operand>> {
        let Operation::Float(precision, FloatOperation::Compare(condition, left, right)) =
            self.tested(function)?
        else {
            return None;
        };
        match (self.test.condition, self.test.right) {
            (Condition::NotEqual, Operand::ZERO) => {}
            (Condition::Equal, Operand::ZERO) => arms.reverse(),
            _ => return None,
        }
        let operator = match condition {
            _ if arms != [left, right] && arms != [right, left] => return None,
            FloatCondition::Less | FloatCondition::Greater
                if (condition == FloatCondition::Less) == (arms[0] == left) =>
            {
                FloatOperator::Minimum
            }
            FloatCondition::Less | FloatCondition::Greater => FloatOperator::Maximum,
            _ => return None,
        };
        Some(Operation::Float(precision, FloatOperation::Binary(operator, arms[0], arms[1])))
    }

    /// What the block has just computed for its test.
    fn tested(&self, function: &Function) -> Option<Operation<Operand>> {
        let mut latest = function.blocks[self.block].instructions.iter().rev().take(LOOK_BACK);
        latest
            .find(|instruction| instruction.result().map(Operand::from) == Some(self.test.left))?
            .operation()
    }

    /// A single bit is as likely to be set as not.
    fn is_biased(&self, function: &Function, shape: &Shape) -> bool {
        if function.blocks[self.block].terminator.edges().iter().any(|edge| edge.is_unlikely) {
            return true;
        }
        let is_mask = |instruction: &Instruction| {
            instruction.result() == self.test.left.pseudo()
                && matches!(
                    instruction.operation(),
                    Some(Operation::Binary(BinaryOperator::And, ..))
                )
        };
        let is_special = self.test.condition.is_equality() || self.test.right == Operand::ZERO;
        is_special && !recent(function, shape, self.block).any(is_mask)
    }

    fn convert(self, function: &mut Function) {
        let pairs = self.arms[0].onward.arguments.iter().zip(&self.arms[1].onward.arguments);
        let extremes: Vec<_> =
            pairs.map(|(&first, &second)| self.extreme(function, [first, second])).collect();
        let Diamond { block, test, arms: [then, otherwise] } = self;
        let parameters = function.blocks[then.onward.target].parameters.iter();
        let widths: Vec<_> = parameters.map(|&parameter| function.width(parameter)).collect();
        let mut merger = Merger::new(function, block, test);
        let mut rests = [then.instructions.into_iter(), otherwise.instructions.into_iter()];
        while let [Some(first), Some(second)] =
            rests.each_mut().map(|rest| merger.next_to_match(rest))
        {
            merger.merge(first, second);
        }
        let mut edge = Edge { is_unlikely: false, ..then.onward };
        let pairs = edge.arguments.iter_mut().zip(otherwise.onward.arguments);
        for (((argument, other), width), extreme) in pairs.zip(widths).zip(extremes) {
            *argument = match extreme {
                Some(extreme) => merger.function.append(block, width, extreme),
                None => merger.select(width, *argument, other),
            };
        }
        function.blocks[block].terminator = Terminator::Jump(edge);
    }
}

/// `None` for an instruction that must not run unless its arm is taken.
fn cost(instruction: &Instruction) -> Option<u32> {
    use BinaryOperator::{Multiply, MultiplyHigh};
    match instruction.kind {
        InstructionKind::Compute { operation, .. } => match operation {
            Operation::Binary(operator, ..) if operator.is_division() => None,
            Operation::Binary(Multiply | MultiplyHigh(_), ..) | Operation::Select(..) => Some(2),
            Operation::Float(..) => None,
            Operation::Copy(_) | Operation::Truncate(_) | Operation::Constant(_) => Some(0),
            _ => Some(1),
        },
        InstructionKind::Call { .. } => Some(1),
        _ => instruction.access().filter(|access| !access.volatile).map(|_| 1),
    }
}

/// The last few instructions on the only way to the end of `block`, the latest first.
fn recent<'a>(
    function: &'a Function,
    shape: &'a Shape,
    block: Block,
) -> impl Iterator<Item = &'a Instruction> {
    let above = std::iter::successors(Some(block), |&block| shape.sole_predecessor(block)).take(3);
    above.flat_map(|block| function.blocks[block].instructions.iter().rev()).take(LOOK_BACK)
}

/// Whether the load is of a field of a struct that has just been accessed, with no call since that
/// could free it.
fn is_safe(function: &Function, shape: &Shape, branch: Block, load: &Load<Operand>) -> bool {
    let whole = |address: &Address<Operand>, access: Access| {
        Some((address.displaced(-i64::from(access.member?.offset))?, access.member?.record))
    };
    let mut accessed = recent(function, shape, branch)
        .take_while(|instruction| instruction.call().is_none())
        .filter_map(|instruction| whole(instruction.address()?, instruction.access()?));
    whole(&load.address, load.access).is_some_and(|wanted| accessed.any(|record| record == wanted))
}

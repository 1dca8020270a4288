//! If-conversion: computes both arms of a short conditional and selects between their results,
//! which costs a few instructions where a mispredicted branch would cost some twenty cycles.
//!
//! Needs SSA form, and keeps it. An arm may compute, read other fields of a struct that has just
//! been used, and store where the other arm stores too. It may not trap.

use index_vec::IndexVec;
use smallvec::SmallVec;

use super::returns::join_returns;
use crate::algebra::{Operation, Test};
use crate::graph::{Block, Shape};
use crate::opt::outcome::Outcome;
use crate::rtl::{Edge, Function, Instruction, Kind, Operand, Terminator};
use crate::select::{Access, Store};
use crate::x86::{Address, Base, BinaryOperator};

/// The cycles of work that may be done in vain, where the test is anybody's guess.
const BUDGET: u32 = 10;
/// A test for one particular value mostly goes one way.
const BUDGET_IF_BIASED: u32 = 2;
/// How far back an access is looked for that makes a load safe.
const LOOK_BACK: usize = 12;

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let mut entrances: IndexVec<Block, usize> =
        function.blocks.indices().map(|block| shape.flow.predecessors[block].len()).collect();
    let mut has_converted = false;
    // Inner conditionals come first, and then count as plain code in the ones around them.
    for &block in shape.loops.order.iter().rev() {
        has_converted |= join_returns(function, &mut entrances, block);
        if let Some(diamond) =
            Diamond::at(function, &entrances, block).filter(|it| it.pays(function, shape))
        {
            let join = diamond.arms[0].onward.target;
            diamond.convert(function);
            entrances[join] -= 1;
            if entrances[join] == 1
                && function.blocks[join].instructions.len() <= 2 * BUDGET as usize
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
    /// `None` if the branch goes straight to the join.
    block: Option<Block>,
    onward: Edge,
}

impl Diamond {
    fn at(
        function: &Function,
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
                Arm { block: Some(edge.target), onward: onward.clone() }
            }
            _ => Arm { block: None, onward: edge.clone() },
        });
        (arms[0].onward.target == arms[1].onward.target).then_some(Diamond {
            block,
            test: *test,
            arms,
        })
    }

    fn instructions<'a>(&self, function: &'a Function) -> [&'a [Instruction]; 2] {
        self.arms
            .each_ref()
            .map(|arm| arm.block.map_or(&[][..], |block| &function.blocks[block].instructions))
    }

    fn pays(&self, function: &Function, shape: &Shape) -> bool {
        let budget = if self.is_biased(function) { BUDGET_IF_BIASED } else { BUDGET };
        let arms = self.instructions(function);
        let [then, otherwise] = self.arms.each_ref().map(|arm| &arm.onward.arguments);
        let selects =
            then.iter().zip(otherwise).filter(|(first, second)| first != second).count() as u32;
        let work = || {
            arms.into_iter().flatten().map(|it| self.cost(function, shape, it)).sum::<Option<u32>>()
        };
        arms[0].len() + arms[1].len() <= 2 * BUDGET as usize
            && arms.iter().all(|arm| loads_precede_conflicts(arm))
            && stores(arms[0])
                .map(|it| (it.address, it.access))
                .eq(stores(arms[1]).map(|it| (it.address, it.access)))
            && work().is_some_and(|work| work + selects <= budget)
    }

    /// A single bit is as likely to be set as not.
    fn is_biased(&self, function: &Function) -> bool {
        let is_mask = |instruction: &Instruction| matches!(instruction.kind, Kind::Compute { result, operation: Operation::Binary(BinaryOperator::And, ..) } if self.test.left == result.into());
        self.test.condition.is_equality()
            && !function.blocks[self.block].instructions.iter().rev().take(LOOK_BACK).any(is_mask)
    }

    /// `None` for an instruction that must not run unless its arm is taken.
    fn cost(&self, function: &Function, shape: &Shape, instruction: &Instruction) -> Option<u32> {
        use BinaryOperator::{Multiply, MultiplyHigh};
        match instruction.kind {
            Kind::Compute { operation, .. } => match operation {
                Operation::Binary(operator, ..) if operator.is_division() => None,
                Operation::Binary(Multiply | MultiplyHigh(_), ..) | Operation::Select(..) => {
                    Some(2)
                }
                Operation::Copy(_) | Operation::Truncate(_) | Operation::Constant(_) => Some(0),
                _ => Some(1),
            },
            Kind::Load { load, .. } => {
                self.is_safe(function, shape, load.address, load.access).then_some(1)
            }
            Kind::Store(store) => (!store.access.volatile).then_some(1),
            Kind::Call { .. } => None,
        }
    }

    /// Whether the struct that the field is in has been accessed, with no call since that could free it.
    fn is_safe(
        &self,
        function: &Function,
        shape: &Shape,
        address: Address<Operand>,
        access: Access,
    ) -> bool {
        let whole = |address: Address<Operand>, access: Access| {
            Some((address.displaced(-i64::from(access.member?.offset))?, access.member?.record))
        };
        let above =
            std::iter::successors(Some(self.block), |&block| shape.sole_predecessor(block)).take(3);
        let earlier = above
            .flat_map(|block| function.blocks[block].instructions.iter().rev())
            .take(LOOK_BACK);
        let mut accessed =
            earlier.take_while(|it| it.call().is_none()).filter_map(|it| match it.kind {
                Kind::Load { load, .. } => whole(load.address, load.access),
                Kind::Store(store) => whole(store.address, store.access),
                _ => None,
            });
        let is_through_pointer = matches!(address.base, Base::Value(_));
        !access.volatile
            && is_through_pointer
            && whole(address, access).is_some_and(|wanted| accessed.any(|it| it == wanted))
    }

    fn convert(self, function: &mut Function) {
        let Diamond { block, test, arms: [then, otherwise] } = self;
        let mut held_back = [SmallVec::<[Instruction; 2]>::new(), SmallVec::new()];
        for (arm, stores) in [&then, &otherwise].into_iter().zip(&mut held_back) {
            for instruction in arm
                .block
                .map_or(Vec::new(), |arm| std::mem::take(&mut function.blocks[arm].instructions))
            {
                if matches!(instruction.kind, Kind::Store(_)) {
                    stores.push(instruction)
                } else {
                    function.blocks[block].instructions.push(instruction)
                }
            }
        }
        let select = |function: &mut Function, width, first, second| {
            if first == second {
                first
            } else {
                function.append(block, width, Operation::Select(test, first, second))
            }
        };
        let mut edge = then.onward;
        for (index, argument) in edge.arguments.iter_mut().enumerate() {
            let width = function.width(function.blocks[edge.target].parameters[index]);
            *argument = select(function, width, *argument, otherwise.onward.arguments[index]);
        }
        for (first, second) in stores(&held_back[0]).zip(stores(&held_back[1])) {
            let value = select(function, first.access.size.width(), first.value, second.value);
            let block = &mut function.blocks[block];
            block.instructions.push(Instruction {
                kind: Kind::Store(Store { value, ..first }),
                position: block.position,
            });
        }
        function.blocks[block].terminator = Terminator::Jump(edge);
    }
}

fn stores(instructions: &[Instruction]) -> impl Iterator<Item = Store<Operand>> {
    instructions
        .iter()
        .filter_map(|it| if let Kind::Store(store) = it.kind { Some(store) } else { None })
}

/// Whether the arm's stores can wait until after its loads.
fn loads_precede_conflicts(arm: &[Instruction]) -> bool {
    arm.iter().enumerate().all(|(index, instruction)| match instruction.kind {
        Kind::Load { load, .. } => {
            !stores(&arm[..index]).any(|store| store.access.class.may_overlap(load.access.class))
        }
        _ => true,
    })
}

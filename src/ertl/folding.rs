//! Plans which RTL instructions become a part of their only user: a load that becomes a memory
//! operand, a mask that becomes a `test`, an update that happens in memory. Also notes which
//! operand a two-address instruction had best overwrite.

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use super::instruction::Alu;
use crate::algebra::{Operation, Test};
use crate::graph::Block;
use crate::rtl::{self, Kind, Operand, Pseudo, Terminator};
use crate::select::{Load, Store};
use crate::x86::BinaryOperator;

pub struct Plan<'a> {
    facts: IndexVec<Pseudo, Facts<'a>>,
}

#[derive(Clone, Copy, Default)]
struct Facts<'a> {
    definitions: u32,
    uses: u32,
    lowered_uses: u32,
    /// The latest definition, with its block and the stretch of code that it is in.
    definition: Option<(&'a Kind, Block, u32)>,
    is_folded: bool,
    /// The variable that this value, or what is computed from it, is copied to.
    destination: Option<Pseudo>,
    /// Whether the value is computed by overwriting its destination's old value.
    continues_destination: bool,
}

/// How good an operand is to overwrite, from the worst to the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Merit {
    LivesOn,
    InMemory,
    Constant,
    Dies,
    ContinuesDestination,
}

impl<'a> Plan<'a> {
    pub fn new(function: &'a rtl::Function) -> Plan<'a> {
        let mut plan = Plan { facts: index_vec![Facts::default(); function.pseudos.len()] };
        for block in &function.blocks {
            block.definitions().for_each(|pseudo| plan.facts[pseudo].definitions += 1);
            block.for_each_use(|pseudo| plan.facts[pseudo].uses += 1);
        }
        let mut stretch = 0;
        for (block, body) in function.blocks.iter_enumerated() {
            stretch = plan.fold_block(block, body, stretch + 1);
        }
        // The copies on the way back to the top of an inner loop matter most, so they come first.
        let mut blocks: Vec<_> = function.blocks.iter_enumerated().rev().collect();
        blocks.sort_by_key(|&(block, body)| match &body.terminator {
            Terminator::Jump(edge) if edge.target <= block => Reverse(Some(edge.target)),
            _ => Reverse(None),
        });
        for (_, block) in blocks {
            block
                .instructions
                .iter()
                .rev()
                .for_each(|instruction| plan.note_destination(&instruction.kind));
        }
        plan
    }

    /// Within a stretch, nothing changes memory or a variable, and only a load can trap.
    fn fold_block(&mut self, block: Block, body: &'a rtl::BasicBlock, mut stretch: u32) -> u32 {
        for instruction in &body.instructions {
            match instruction.kind {
                Kind::Compute { operation: Operation::Address(_), .. } => {}
                Kind::Compute { operation, .. } => {
                    if let Operation::Test(test) | Operation::Select(test, ..) = operation {
                        self.fold_mask(test, stretch);
                    }
                    operation.for_each(|operand| self.fold_load(operand, stretch));
                }
                Kind::Store(ref store) => self.fold_update(store, stretch),
                Kind::Load { .. } | Kind::Call { .. } => {}
            }
            let is_quiet = instruction.is_pure()
                || matches!(instruction.kind, Kind::Load { load, .. } if !load.access.volatile);
            if let Some(result) = instruction.result() {
                self.facts[result].definition = Some((&instruction.kind, block, stretch));
            }
            stretch += u32::from(
                !is_quiet || instruction.result().is_some_and(|it| !self.is_constant_once_set(it)),
            );
        }
        if let Terminator::Branch(test, _) = body.terminator {
            self.fold_mask(test, stretch);
            test.map(|operand| self.fold_load(operand, stretch));
        }
        stretch
    }

    /// The operand's definition, if it can move down to its only use.
    fn movable(&self, operand: Operand, stretch: u32) -> Option<(Pseudo, &'a Kind)> {
        let pseudo = operand.pseudo()?;
        let Facts { uses, definition, .. } = self.facts[pseudo];
        let (kind, _, defined_in) = definition?;
        (uses == 1 && defined_in == stretch).then_some((pseudo, kind))
    }

    fn fold_load(&mut self, operand: Operand, stretch: u32) {
        if let Some((pseudo, Kind::Load { .. })) = self.movable(operand, stretch) {
            self.facts[pseudo].is_folded = true;
        }
    }

    fn fold_mask(&mut self, test: Test<Operand>, stretch: u32) {
        if let Some((
            pseudo,
            Kind::Compute { operation: Operation::Binary(BinaryOperator::And, ..), .. },
        )) = self.movable(test.left, stretch)
            && test.right == Operand::ZERO
        {
            self.facts[pseudo].is_folded = true;
        }
    }

    fn fold_update(&mut self, store: &Store<Operand>, stretch: u32) {
        if let Some((pseudo, kind)) = self.movable(store.value, stretch)
            && self.as_update(kind, store).is_some()
        {
            self.facts[pseudo].is_folded = true;
        }
    }

    fn as_update(&self, value: &Kind, store: &Store<Operand>) -> Option<(Alu, Operand)> {
        let Kind::Compute { operation: Operation::Binary(operator, left, right, _), .. } = *value
        else {
            return None;
        };
        let is_old_value = |operand| {
            self.load(operand).is_some_and(|load| {
                load.address == store.address && load.access.size == store.access.size
            })
        };
        let other = match (is_old_value(left), is_old_value(right) && operator.is_commutative()) {
            (true, _) => right,
            (false, true) => left,
            (false, false) => return None,
        };
        Some((Alu::of(operator)?, other))
    }

    fn note_destination(&mut self, kind: &Kind) {
        let Kind::Compute { result, operation } = *kind else { return };
        let destination = if self.is_constant_once_set(result) {
            self.facts[result].destination
        } else {
            Some(result)
        };
        self.facts[result].destination = destination;
        operation.for_each(|operand| {
            if let Some(pseudo) = operand.pseudo().filter(|&it| self.is_constant_once_set(it)) {
                self.facts[pseudo].destination = self.facts[pseudo].destination.or(destination);
            }
        });
    }

    pub fn is_constant_once_set(&self, pseudo: Pseudo) -> bool {
        self.facts[pseudo].definitions == 1
    }

    pub fn is_used(&self, pseudo: Pseudo) -> bool {
        self.facts[pseudo].uses > 0
    }

    /// The instruction that stands for this operand, if it was folded into its user.
    pub fn folded(&self, operand: Operand) -> Option<&'a Kind> {
        let facts = self.facts[operand.pseudo()?];
        facts.definition.filter(|_| facts.is_folded).map(|(kind, ..)| kind)
    }

    pub fn load(&self, operand: Operand) -> Option<&'a Load<Operand>> {
        match self.folded(operand)? {
            Kind::Load { load, .. } => Some(load),
            _ => None,
        }
    }

    /// The operator and operand with which the store changes memory in place, if it does.
    pub fn update(&self, store: &Store<Operand>) -> Option<(Alu, Operand)> {
        self.as_update(self.folded(store.value)?, store)
    }

    /// Counts the uses of an instruction that is about to be lowered.
    pub fn pass(&mut self, instruction: &rtl::Instruction) {
        instruction.for_each_use(|pseudo| self.facts[pseudo].lowered_uses += 1);
    }

    /// Whether `result` had better start as a copy of `second` than of `first`: as a copy of the
    /// one that dies here, the move can be coalesced.
    pub fn prefers_second(
        &mut self,
        block: Block,
        result: Pseudo,
        first: Operand,
        second: Operand,
    ) -> bool {
        let destination = self.facts[result].destination;
        let merit = |operand: Operand| {
            let Some(pseudo) = operand.pseudo() else { return Merit::Constant };
            let facts = self.facts[pseudo];
            let dies = facts.uses == facts.lowered_uses
                && facts.definition.is_none_or(|(_, home, _)| home == block);
            let continues = Some(pseudo) == destination
                || (facts.continues_destination && facts.destination == destination);
            if facts.is_folded {
                Merit::InMemory
            } else if continues {
                Merit::ContinuesDestination
            } else if dies {
                Merit::Dies
            } else {
                Merit::LivesOn
            }
        };
        let (first, second) = (merit(first), merit(second));
        self.facts[result].continues_destination = first.max(second) == Merit::ContinuesDestination;
        second > first
    }
}

//! What the branches and accesses above a block, in the dominator tree, prove about values in it.

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::base::algebra::{Interval, Terms};
use crate::base::graph::{Block, Dominators, UndoLog};
use crate::base::ir::{Address, Base, Condition, Test};
use crate::base::machine::Addressing;
use crate::middle::opt::values::Values;
use crate::middle::rtl::{Operand, Pseudo};

pub struct Assumptions<'a> {
    dominators: &'a Dominators,
    /// How two operands compare, from which block on.
    relations: FxHashMap<(Operand, Operand), (Condition, Block)>,
    nonzero_from: IndexVec<Pseudo, Option<Block>>,
    /// The bounds to go back to on leaving a block's subtree.
    narrowed: UndoLog<(Pseudo, Interval)>,
}

impl<'a> Assumptions<'a> {
    pub fn new(dominators: &'a Dominators, pseudo_count: usize) -> Assumptions<'a> {
        Assumptions {
            dominators,
            relations: FxHashMap::default(),
            nonzero_from: index_vec![None; pseudo_count],
            narrowed: UndoLog::default(),
        }
    }

    /// Forgets what does not hold in the block that `values` has just opened.
    pub fn enter(&mut self, values: &mut Values) {
        self.narrowed.unwind(self.dominators, values.block, |(pseudo, old)| {
            _ = values.set_bounds(pseudo, old)
        });
    }

    pub fn assume(&mut self, values: &mut Values, test: Test<Operand>) {
        for Test { condition, width, left, right } in [test, test.mirrored()] {
            let Some(pseudo) = left.pseudo() else { continue };
            if let Some(bounds) =
                values.bounds(width, left).such_that(condition, values.bounds(width, right))
            {
                self.narrowed.record(values.block, (pseudo, values.set_bounds(pseudo, bounds)));
            }
        }
        match (test.condition, test.left, test.right) {
            (Condition::NotEqual, Operand::Pseudo(pseudo), Operand::ZERO) => {
                self.assume_nonzero(pseudo, values.block)
            }
            // The bounds say as much.
            (condition, _, Operand::Immediate(_))
                if condition != Condition::NotEqual && !condition.is_unsigned() => {}
            _ => _ = self.relations.insert(key(test), (ordered(test).condition, values.block)),
        }
    }

    fn assume_nonzero(&mut self, pseudo: Pseudo, block: Block) {
        if pseudo < self.nonzero_from.len() && !self.is_nonzero(pseudo.into(), block) {
            self.nonzero_from[pseudo] = Some(block);
        }
    }

    pub fn is_nonzero(&self, operand: Operand, block: Block) -> bool {
        let since = operand.pseudo().and_then(|pseudo| *self.nonzero_from.get(pseudo)?);
        since.is_some_and(|since| self.dominators.dominates(since, block))
    }

    /// Past an access near a pointer, the pointer is not null. Tells whether that was known before.
    pub fn assume_accessed(&mut self, address: Address<Operand>, block: Block) -> bool {
        let Base::Value(base) = address.base else { return true };
        let was_known = self.is_nonzero(base, block);
        if let Some(pointer) = base.pseudo().filter(|_| address.traps_at_null()) {
            self.assume_nonzero(pointer, block);
        }
        was_known
    }

    pub fn decide(&self, test: Test<Operand>, block: Block) -> Option<bool> {
        if test.right == Operand::ZERO
            && test.condition.is_equality()
            && self.is_nonzero(test.left, block)
        {
            return Some(test.condition == Condition::NotEqual);
        }
        let &(known, since) = self.relations.get(&key(test))?;
        known.decides(ordered(test).condition).filter(|_| self.dominators.dominates(since, block))
    }
}

fn ordered(test: Test<Operand>) -> Test<Operand> {
    if test.left <= test.right { test } else { test.mirrored() }
}

fn key(test: Test<Operand>) -> (Operand, Operand) {
    (ordered(test).left, ordered(test).right)
}

//! Recognizes a counted loop, whose last test compares an induction variable with an invariant, and
//! finds its trip count.

use crate::base::graph::Shape;
use crate::base::ir::Test;
use crate::middle::opt::analysis::{CanonicalLoop, Definitions, Induction};
use crate::middle::rtl::{Function, Operand, Terminator};

pub struct CountedLoop {
    pub counter: Induction,
    /// The loop goes round again while this holds. The counter, old or new, is on its left.
    pub goes_on: Test<Operand>,
}

impl CountedLoop {
    pub fn of(
        function: &Function,
        shape: &Shape,
        definitions: &Definitions,
        canonical: CanonicalLoop,
    ) -> Option<CountedLoop> {
        let Terminator::Branch(test, _) = function.blocks[canonical.latch].terminator else {
            return None;
        };
        let goes_on = test.negated_unless(canonical.back_edge().1 == 0);
        let parameters = function.blocks[canonical.header].parameters.iter();
        let mut inductions = parameters
            .filter_map(|&parameter| canonical.induction(function, shape, definitions, parameter));
        let counter = inductions.find(|induction| {
            [induction.variable, induction.next].map(Operand::from).contains(&test.left)
        })?;
        definitions
            .is_invariant(&shape.loops, canonical.loop_, test.right)
            .then_some(CountedLoop { counter, goes_on })
    }

    /// How often the last test is reached before it fails, if it counts from one constant to another.
    pub fn trip_count(&self) -> Option<usize> {
        let Test { condition, width, left, right } = self.goes_on;
        let (start, step, bound) =
            (self.counter.start.immediate()?, self.counter.step.immediate()?, right.immediate()?);
        let lag = i64::from(left != self.counter.next.into());
        let tested = |count: i64| start + (count - lag) * step;
        let holds = |count| condition.holds(tested(count), bound);
        let least = if condition.is_unsigned() { 0 } else { width.least() };
        let stays_in_order = |count| {
            [1, count]
                .into_iter()
                .all(|iteration| (least..=width.greatest()).contains(&tested(iteration)))
        };
        let estimate = (bound - start).checked_div(step)?.max(1);
        let is_last = |&count: &i64| {
            !holds(count) && (count == 1 || (holds(1) && holds(count - 1) && stays_in_order(count)))
        };
        [1, estimate, estimate + 1, estimate + 2]
            .into_iter()
            .find(is_last)
            .map(|count| count as usize)
    }
}

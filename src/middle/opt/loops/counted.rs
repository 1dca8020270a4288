//! Recognizes a rotated loop whose last test compares a counter with an invariant.

use crate::base::graph::Shape;
use crate::base::ir::Test;
use crate::middle::opt::analysis::{Definitions, Induction, Skeleton};
use crate::middle::rtl::{Function, Operand, Terminator};

pub struct Counted {
    pub counter: Induction,
    /// The loop goes round again while this holds. The counter, old or new, is on its left.
    pub goes_on: Test<Operand>,
}

impl Counted {
    pub fn of(
        function: &Function,
        shape: &Shape,
        definitions: &Definitions,
        skeleton: Skeleton,
    ) -> Option<Counted> {
        let Terminator::Branch(test, _) = function.blocks[skeleton.latch].terminator else {
            return None;
        };
        let goes_on = test.negated_unless(skeleton.back_edge().1 == 0);
        let parameters = function.blocks[skeleton.header].parameters.iter();
        let mut inductions =
            parameters.filter_map(|&it| skeleton.induction(function, shape, definitions, it));
        let counter =
            inductions.find(|it| [it.variable, it.next].map(Operand::from).contains(&test.left))?;
        definitions
            .is_invariant(&shape.loops, skeleton.this, test.right)
            .then_some(Counted { counter, goes_on })
    }

    /// How often the last test is reached before it fails, if it counts from one constant to another.
    pub fn iterations(&self) -> Option<usize> {
        let Test { condition, width, left, right } = self.goes_on;
        let (start, step, bound) =
            (self.counter.start.immediate()?, self.counter.step.immediate()?, right.immediate()?);
        let lag = i64::from(left != self.counter.next.into());
        let tested = |count: i64| start + (count - lag) * step;
        let holds = |count| condition.holds(tested(count), bound);
        let least = if condition.is_unsigned() { 0 } else { width.least() };
        let stays_in_order = |count| {
            [1, count].into_iter().all(|it| (least..=width.greatest()).contains(&tested(it)))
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

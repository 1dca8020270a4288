//! Recognizes a counted loop, whose last test compares an induction variable with an invariant, and
//! finds its trip count.

use super::definitions::Definitions;
use super::induction::{CanonicalLoop, Induction};
use crate::base::graph::{Block, Shape};
use crate::base::ir::BinaryOperator::{Add, Divide, Subtract};
use crate::base::ir::Signedness::Unsigned;
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{Condition, Extension, Operation, Overflow, Test};
use crate::middle::rtl::{Function, Operand};

#[derive(Clone, Copy)]
pub struct CountedLoop {
    pub latch: Block,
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
        let test = canonical.continuation(function)?;
        let is_invariant =
            |operand| definitions.is_invariant(&shape.loops, canonical.loop_, operand);
        let goes_on = [test, test.mirrored()].into_iter().find(|test| is_invariant(test.right))?;
        let parameters = function.blocks[canonical.header].parameters.iter();
        let mut inductions = parameters
            .filter_map(|&parameter| canonical.induction(function, shape, definitions, parameter));
        let counter = inductions.find(|induction| {
            [induction.variable, induction.next].map(Operand::from).contains(&goes_on.left)
        })?;
        Some(CountedLoop { latch: canonical.latch, counter, goes_on })
    }

    /// Whether the counter moves towards its bound, and cannot wrap round or step over it. The loop
    /// must also step through memory, which a 64-bit counter would run out of before it wrapped.
    pub fn is_countable(&self) -> bool {
        use Condition::*;
        let (Test { condition, width, .. }, Some(step)) =
            (self.goes_on, self.counter.step.immediate())
        else {
            return false;
        };
        let cannot_wrap = width == W64 || self.counter.overflow == Overflow::Never;
        match condition.signed() {
            NotEqual => step != 0 && (cannot_wrap || step.abs() == 1),
            Less => step == 1 || (step > 0 && cannot_wrap),
            Greater => step == -1 || (step < 0 && cannot_wrap),
            LessOrEqual => step > 0 && cannot_wrap,
            GreaterOrEqual => step < 0 && cannot_wrap,
            _ => false,
        }
    }

    /// Appends code that finds, in 64 bits, how many iterations a countable loop makes.
    pub fn trip_count(&self, function: &mut Function, block: Block) -> Operand {
        let (Test { condition, width, left, right: bound }, Induction { start, step, next, .. }) =
            (self.goes_on, self.counter);
        let stride = step.immediate().expect("the loop is countable");
        let mut append = |width, operation| function.append(block, width, operation);
        let first = if left == next.into() {
            append(width, Operation::wrapping(Add, start, step))
        } else {
            start
        };
        let [low, high] = if stride > 0 { [first, bound] } else { [bound, first] };
        let mut distance = append(width, Operation::wrapping(Subtract, high, low));
        if width == W32 {
            distance = append(W64, Operation::Extend(Extension::UNSIGNED_LONG, distance));
        }
        // The test holds this many times: the distance in strides, rounded up, and at the bound itself.
        let includes_bound =
            matches!(condition.signed(), Condition::LessOrEqual | Condition::GreaterOrEqual);
        let rounding = append(W64, Operation::Constant(stride.abs() - i64::from(!includes_bound)));
        let (distance, stride) = (
            append(W64, Operation::wrapping(Add, distance, rounding)),
            append(W64, Operation::Constant(stride.abs())),
        );
        let repeats = append(W64, Operation::wrapping(Divide(Unsigned), distance, stride));
        let repeats = append(
            W64,
            Operation::Select(Test { left: first, ..self.goes_on }, repeats, Operand::ZERO),
        );
        append(W64, Operation::wrapping(Add, repeats, Operand::Immediate(1)))
    }

    /// How often the last test is reached before it fails, if it counts from one constant to another.
    pub fn constant_trip_count(&self) -> Option<usize> {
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

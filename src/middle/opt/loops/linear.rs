//! Finds the values of a loop that are linear in its counters, and computes their terms ahead of it.

use rustc_hash::FxHashMap;

use crate::base::graph::Shape;
use crate::base::ir::BinaryOperator::{Add, Multiply, Subtract};
use crate::base::ir::{Extension, Operation, Overflow, Width};
use crate::base::target;
use crate::middle::opt::analysis::{CanonicalLoop, Definitions, Induction};
use crate::middle::rtl::{Function, Instruction, Operand, Pseudo};

const MOST_OPERATIONS: u32 = 12;

/// A value to which each iteration adds the same amount.
#[derive(Clone, Copy)]
pub struct Linear {
    source: Source,
    /// How many instructions in the loop compute it from the counters.
    pub operations: u32,
    /// Whether one of them is a product that no addressing mode could compute.
    pub multiplies: bool,
    /// The only counter that it depends on, and that counter's factor, if that is a constant.
    pub stride: Option<(Pseudo, i64)>,
    /// Whether nothing on the way wraps, so that the same can be computed in 64 bits.
    is_exact: bool,
    /// How often it is an operand of another such value.
    pub linear_uses: u32,
}

#[derive(Clone, Copy)]
enum Source {
    Counter(Induction),
    Computed(Operation<Operand>),
}

pub struct Linears<'a> {
    shape: &'a Shape,
    definitions: &'a Definitions,
    canonical: CanonicalLoop,
    values: FxHashMap<Pseudo, Linear>,
    /// Those that instructions compute, in order.
    order: Vec<Pseudo>,
}

impl<'a> Linears<'a> {
    pub fn new(
        function: &Function,
        shape: &'a Shape,
        definitions: &'a Definitions,
        canonical: CanonicalLoop,
    ) -> Linears<'a> {
        let counter = |&variable: &Pseudo| {
            let counter = canonical.induction(function, shape, definitions, variable)?;
            let linear = Linear {
                source: Source::Counter(counter),
                operations: 0,
                multiplies: false,
                stride: Some((variable, 1)),
                is_exact: counter.overflow == Overflow::Never,
                linear_uses: 0,
            };
            Some((variable, linear))
        };
        let values =
            function.blocks[canonical.header].parameters.iter().filter_map(counter).collect();
        let mut linears = Linears { shape, definitions, canonical, values, order: Vec::new() };
        for &block in shape.loops.blocks(canonical.loop_) {
            function.blocks[block]
                .instructions
                .iter()
                .for_each(|instruction| linears.note(instruction));
        }
        linears
    }

    pub fn computed(&self) -> impl Iterator<Item = (Pseudo, Linear)> {
        self.order.iter().map(|value| (*value, self.values[value]))
    }

    fn get(&self, operand: Operand) -> Option<Linear> {
        self.values.get(&operand.pseudo()?).copied()
    }

    fn note(&mut self, instruction: &Instruction) {
        let linear = instruction.operation().and_then(|operation| self.combine(operation));
        let linear = linear.filter(|linear| linear.operations <= MOST_OPERATIONS);
        let Some((result, linear)) = instruction.result().zip(linear) else { return };
        instruction.for_each_use(|operand| {
            self.values.entry(operand).and_modify(|linear| linear.linear_uses += 1);
        });
        self.values.insert(result, linear);
        self.order.push(result);
    }

    fn combine(&self, operation: Operation<Operand>) -> Option<Linear> {
        let from = |part: Linear| Linear {
            source: Source::Computed(operation),
            operations: part.operations + 1,
            linear_uses: 0,
            ..part
        };
        let (operator, left, right, overflow) = match operation {
            Operation::Extend(Extension::SIGNED_LONG, value) => {
                return self.get(value).filter(|linear| linear.is_exact).map(from);
            }
            Operation::Binary(operator, left, right, overflow) => (operator, left, right, overflow),
            _ => return None,
        };
        let is_invariant = |operand| {
            self.definitions.is_invariant(&self.shape.loops, self.canonical.loop_, operand)
        };
        let part = match (operator, self.get(left), self.get(right)) {
            (Add | Subtract, Some(first), Some(second)) => first.with(second),
            (Add | Subtract, Some(part), None) if is_invariant(right) => part,
            (Add, None, Some(part)) if is_invariant(left) => part,
            (Subtract, None, Some(part)) if is_invariant(left) => part.negated(),
            (Multiply, Some(part), None) if is_invariant(right) => part.times(right),
            (Multiply, None, Some(part)) if is_invariant(left) => part.times(left),
            _ => return None,
        };
        Some(Linear { is_exact: part.is_exact && overflow == Overflow::Never, ..from(part) })
    }

    /// Computes in the preheader what the value is where each counter is `point(counter)[0]`, and
    /// how it changes as each changes by `point(counter)[1]`. Value numbering drops the zero terms.
    pub fn evaluate(
        &self,
        function: &mut Function,
        value: Operand,
        width: Width,
        point: fn(Induction) -> [Operand; 2],
    ) -> [Operand; 2] {
        let (operator, left, right) = match self.get(value).map(|linear| linear.source) {
            None => return [self.widened(function, value, width), Operand::ZERO],
            Some(Source::Counter(counter)) => {
                return point(counter).map(|operand| self.widened(function, operand, width));
            }
            Some(Source::Computed(Operation::Extend(_, narrow))) => {
                return self.evaluate(function, narrow, width, point);
            }
            Some(Source::Computed(Operation::Binary(operator, left, right, _))) => {
                (operator, left, right)
            }
            Some(Source::Computed(_)) => unreachable!("nothing else is linear"),
        };
        let [[left_value, left_change], [right_value, right_change]] =
            [left, right].map(|operand| self.evaluate(function, operand, width, point));
        let changes = match operator {
            Multiply if self.get(left).is_some() => (left_change, right_value),
            Multiply => (left_value, right_change),
            _ => (left_change, right_change),
        };
        [(left_value, right_value), changes].map(|(left, right)| {
            function.append(
                self.canonical.preheader,
                width,
                Operation::wrapping(operator, left, right),
            )
        })
    }

    fn widened(&self, function: &mut Function, operand: Operand, width: Width) -> Operand {
        if operand.pseudo().is_none_or(|pseudo| function.width(pseudo) == width) {
            return operand;
        }
        let extension = Operation::Extend(Extension::SIGNED_LONG, operand);
        function.append(self.canonical.preheader, width, extension)
    }
}

impl Linear {
    /// The sum or difference of the two.
    fn with(self, other: Linear) -> Linear {
        Linear {
            operations: self.operations + other.operations,
            multiplies: self.multiplies || other.multiplies,
            stride: None,
            is_exact: self.is_exact && other.is_exact,
            ..self
        }
    }

    fn negated(self) -> Linear {
        Linear {
            stride: self.stride.map(|(counter, factor)| (counter, factor.wrapping_neg())),
            ..self
        }
    }

    fn times(self, factor: Operand) -> Linear {
        let stride = self.stride.zip(factor.immediate());
        Linear {
            multiplies: self.multiplies || factor.immediate().and_then(target::scale).is_none(),
            stride: stride.map(|((counter, first), second)| (counter, first.wrapping_mul(second))),
            ..self
        }
    }
}

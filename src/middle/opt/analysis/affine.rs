//! Induction variable analysis (Wolfe, *Beyond Induction Variables*, PLDI 1992): finds the values of
//! a loop that are affine in its counters, and writes code for what they are in any iteration.
//! Strength reduction, loop idioms and the vectorizer all go by it.

use rustc_hash::FxHashMap;

use super::definitions::Definitions;
use super::induction::{CanonicalLoop, Induction};
use super::trip_count::CountedLoop;
use crate::base::graph::{Block, Shape};
use crate::base::ir::BinaryOperator::{Add, Multiply, Subtract};
use crate::base::ir::{Address, Base, Condition, Extension, Operation, Overflow, Width};
use crate::base::machine;
use crate::middle::rtl::{Function, Instruction, Operand, Pseudo};

const MOST_OPERATIONS: u32 = 12;

/// A value to which each iteration adds the same amount.
#[derive(Clone, Copy)]
pub struct Affine {
    source: Source,
    /// How many instructions in the loop compute it from the counters.
    pub operations: u32,
    /// Whether one of them is a product that no addressing mode could compute.
    pub multiplies: bool,
    /// The only counter that it depends on, and that counter's factor, if that is a constant.
    pub stride: Option<(Pseudo, i64)>,
    /// What each iteration adds, if that is a constant.
    step: Option<i64>,
    /// Whether nothing on the way wraps, so that the same can be computed in 64 bits.
    is_exact: bool,
    /// How often it is an operand of another such value.
    pub affine_uses: u32,
}

#[derive(Clone, Copy)]
enum Source {
    Counter(Induction),
    Computed(Operation<Operand>),
}

pub struct Recurrences<'a> {
    pub shape: &'a Shape,
    pub definitions: &'a Definitions,
    pub canonical: CanonicalLoop,
    pub counted: Option<CountedLoop>,
    /// A 32-bit counter, old and new, that is kept from wrapping as an unsigned number by its test.
    unsigned_counter: Option<[Operand; 2]>,
    values: FxHashMap<Pseudo, Affine>,
    /// Those that instructions compute, in order.
    order: Vec<Pseudo>,
}

impl<'a> Recurrences<'a> {
    pub fn new(
        function: &Function,
        shape: &'a Shape,
        definitions: &'a Definitions,
        canonical: CanonicalLoop,
    ) -> Recurrences<'a> {
        let counter = |&variable: &Pseudo| {
            let counter = canonical.induction(function, shape, definitions, variable)?;
            let affine = Affine {
                source: Source::Counter(counter),
                operations: 0,
                multiplies: false,
                stride: Some((variable, 1)),
                step: counter.step.immediate(),
                is_exact: counter.overflow == Overflow::Never,
                affine_uses: 0,
            };
            Some((variable, affine))
        };
        let values =
            function.blocks[canonical.header].parameters.iter().filter_map(counter).collect();
        let counted = CountedLoop::of(function, shape, definitions, canonical);
        let stays_below = |CountedLoop { counter, goes_on, .. }: &CountedLoop| {
            (counter.step, goes_on.condition) == (Operand::Immediate(1), Condition::Below)
                && definitions.bounds(function, counter.start).is_natural()
        };
        let unsigned_counter = counted
            .filter(stays_below)
            .map(|CountedLoop { counter, goes_on, .. }| [counter.variable.into(), goes_on.left]);
        let mut recurrences = Recurrences {
            shape,
            definitions,
            canonical,
            counted,
            unsigned_counter,
            values,
            order: Vec::new(),
        };
        for &block in shape.loops.blocks(canonical.loop_) {
            function.blocks[block]
                .instructions
                .iter()
                .for_each(|instruction| recurrences.note(instruction));
        }
        recurrences
    }

    pub fn computed(&self) -> impl Iterator<Item = (Pseudo, Affine)> {
        self.order.iter().map(|value| (*value, self.values[value]))
    }

    pub fn is_affine(&self, value: Pseudo) -> bool {
        self.values.contains_key(&value)
    }

    pub fn is_invariant(&self, operand: Operand) -> bool {
        self.definitions.is_invariant(&self.shape.loops, self.canonical.loop_, operand)
    }

    pub fn step(&self, operand: Operand) -> Option<i64> {
        self.get(operand)?.step
    }

    /// Whether the instruction is an access that moves on by its own size with each iteration.
    pub fn is_contiguous(&self, instruction: &Instruction) -> bool {
        let (Some(&Address { base: Base::Value(pointer), index: None, .. }), Some(access)) =
            (instruction.address(), instruction.access())
        else {
            return false;
        };
        !access.volatile && self.step(pointer) == Some(access.size().bytes().into())
    }

    fn get(&self, operand: Operand) -> Option<Affine> {
        self.values.get(&operand.pseudo()?).copied()
    }

    fn note(&mut self, instruction: &Instruction) {
        let affine = instruction.operation().and_then(|operation| self.combine(operation));
        let affine = affine.filter(|affine| affine.operations <= MOST_OPERATIONS);
        let Some((result, affine)) = instruction.result().zip(affine) else { return };
        instruction.for_each_use(|operand| {
            self.values.entry(operand).and_modify(|affine| affine.affine_uses += 1);
        });
        self.values.insert(result, affine);
        self.order.push(result);
    }

    fn combine(&self, operation: Operation<Operand>) -> Option<Affine> {
        let from = |part: Affine| Affine {
            source: Source::Computed(operation),
            operations: part.operations + 1,
            affine_uses: 0,
            ..part
        };
        let (operator, left, right, overflow) = match operation {
            Operation::Extend(Extension::SIGNED_LONG, value) => {
                return self.get(value).filter(|affine| affine.is_exact).map(from);
            }
            Operation::Extend(Extension::UNSIGNED_LONG, value)
                if self.unsigned_counter?.contains(&value) =>
            {
                return self.get(value).map(|counter| Affine {
                    stride: None,
                    is_exact: true,
                    ..from(counter)
                });
            }
            Operation::Binary(operator, left, right, overflow) => (operator, left, right, overflow),
            _ => return None,
        };
        let part = match (operator, self.get(left), self.get(right)) {
            (Add, Some(first), Some(second)) => first.plus(second),
            (Subtract, Some(first), Some(second)) => first.plus(second.negated()),
            (Add | Subtract, Some(part), None) if self.is_invariant(right) => part,
            (Add, None, Some(part)) if self.is_invariant(left) => part,
            (Subtract, None, Some(part)) if self.is_invariant(left) => part.negated(),
            (Multiply, Some(part), None) if self.is_invariant(right) => part.times(right),
            (Multiply, None, Some(part)) if self.is_invariant(left) => part.times(left),
            _ => return None,
        };
        Some(Affine { is_exact: part.is_exact && overflow == Overflow::Never, ..from(part) })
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
        let (operator, left, right) = match self.get(value).map(|affine| affine.source) {
            None => return [self.widened(function, value, width), Operand::ZERO],
            Some(Source::Counter(counter)) => {
                return point(counter).map(|operand| self.widened(function, operand, width));
            }
            Some(Source::Computed(Operation::Extend(Extension::UNSIGNED_LONG, narrow))) => {
                let [first, step] = self.evaluate(function, narrow, Width::W32, point);
                let first = function.append(
                    self.canonical.preheader,
                    width,
                    Operation::Extend(Extension::UNSIGNED_LONG, first),
                );
                return [first, self.widened(function, step, width)];
            }
            Some(Source::Computed(Operation::Extend(_, narrow))) => {
                return self.evaluate(function, narrow, width, point);
            }
            Some(Source::Computed(Operation::Binary(operator, left, right, _))) => {
                (operator, left, right)
            }
            Some(Source::Computed(_)) => unreachable!("nothing else is affine"),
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

    /// Computes in the preheader what the value is in the first iteration, and what each adds.
    pub fn first_and_step(&self, function: &mut Function, value: Pseudo) -> [Operand; 2] {
        self.evaluate(function, value.into(), function.width(value), |counter| {
            [counter.start, counter.step]
        })
    }

    pub fn first_value(&self, function: &mut Function, value: Operand) -> Operand {
        value.pseudo().map_or(value, |value| self.first_and_step(function, value)[0])
    }

    /// Where a contiguous access starts.
    pub fn first_address(&self, function: &mut Function, address: Address<Operand>) -> Operand {
        let Base::Value(pointer) = address.base else { unreachable!("the address steps") };
        let sum = Operation::wrapping(
            Add,
            self.first_value(function, pointer),
            Operand::Immediate(address.offset),
        );
        function.append(self.canonical.preheader, Width::W64, sum)
    }

    /// Appends to the block what the value is after `count` iterations, a 64-bit number.
    pub fn value_at(
        &self,
        function: &mut Function,
        block: Block,
        value: Pseudo,
        mut count: Operand,
    ) -> Operand {
        let ([first, step], width) = (self.first_and_step(function, value), function.width(value));
        if width == Width::W32 {
            count = function.append(block, width, Operation::Truncate(count));
        }
        let distance = function.append(block, width, Operation::wrapping(Multiply, count, step));
        function.append(block, width, Operation::wrapping(Add, first, distance))
    }

    /// Gives each value a second definition in the block: what it is in the last iteration.
    pub fn define_final_values(
        &self,
        function: &mut Function,
        block: Block,
        values: &[Pseudo],
        trip_count: Operand,
    ) {
        let earlier = function.append(
            block,
            Width::W64,
            Operation::wrapping(Add, trip_count, Operand::Immediate(-1)),
        );
        for &value in values {
            let (last, body) =
                (self.value_at(function, block, value, earlier), &mut function.blocks[block]);
            body.instructions.push(Instruction::copy(value, last, body.position));
        }
    }

    fn widened(&self, function: &mut Function, operand: Operand, width: Width) -> Operand {
        if operand.pseudo().is_none_or(|pseudo| function.width(pseudo) == width) {
            return operand;
        }
        let extension = Operation::Extend(Extension::SIGNED_LONG, operand);
        function.append(self.canonical.preheader, width, extension)
    }
}

impl Affine {
    fn plus(self, other: Affine) -> Affine {
        Affine {
            operations: self.operations + other.operations,
            multiplies: self.multiplies || other.multiplies,
            stride: None,
            step: self.step.zip(other.step).map(|(first, second)| first.wrapping_add(second)),
            is_exact: self.is_exact && other.is_exact,
            ..self
        }
    }

    fn negated(self) -> Affine {
        Affine {
            stride: self.stride.map(|(counter, factor)| (counter, factor.wrapping_neg())),
            step: self.step.map(i64::wrapping_neg),
            ..self
        }
    }

    fn times(self, factor: Operand) -> Affine {
        let stride = self.stride.zip(factor.immediate());
        Affine {
            multiplies: self.multiplies || factor.immediate().and_then(machine::scale).is_none(),
            stride: stride.map(|((counter, first), second)| (counter, first.wrapping_mul(second))),
            step: self.step.zip(factor.immediate()).map(|(step, factor)| step.wrapping_mul(factor)),
            ..self
        }
    }
}

//! The values of one iteration as a graph without control flow, in which equal values are one node.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::base::algebra::Interval;
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::{
    BinaryOperator, Condition, Extension, FloatCondition, FloatOperation, Operation, Size, Test,
    ValueType, Width,
};
use crate::base::support::index_type;
use crate::middle::rtl::{Operand, Pseudo};

index_type!(pub Value);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Definition {
    Invariant(Operand),
    /// The load with this place among the accesses.
    Loaded(usize),
    /// An affine value, which each iteration changes by this much.
    Stepping(Pseudo, i64),
    /// Another parameter of the header.
    Carried(Pseudo),
    /// Here a selection may be between floating values too.
    Computed(Operation<Value>),
    Minimum(Signedness, Value, Value),
    Maximum(Signedness, Value, Value),
    Absolute(Value),
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub definition: Definition,
    pub type_: ValueType,
    pub bounds: Interval,
    /// Whether it depends on a carried value.
    pub is_carried: bool,
}

#[derive(Default)]
pub struct Graph {
    entries: IndexVec<Value, Entry>,
    numbers: FxHashMap<(Definition, ValueType), Value>,
}

impl std::ops::Index<Value> for Graph {
    type Output = Entry;

    fn index(&self, value: Value) -> &Entry {
        &self.entries[value]
    }
}

impl Graph {
    pub fn add(&mut self, definition: Definition, type_: ValueType, bounds: Interval) -> Value {
        let mut is_carried = false;
        match definition {
            Definition::Carried(_) => is_carried = true,
            Definition::Computed(operation) => {
                operation.for_each(|operand| is_carried |= self[operand].is_carried)
            }
            Definition::Minimum(_, left, right) | Definition::Maximum(_, left, right) => {
                is_carried = self[left].is_carried || self[right].is_carried
            }
            Definition::Absolute(operand) => is_carried = self[operand].is_carried,
            Definition::Invariant(_) | Definition::Loaded(_) | Definition::Stepping(..) => {}
        }
        *self
            .numbers
            .entry((definition, type_))
            .or_insert_with(|| self.entries.push(Entry { definition, type_, bounds, is_carried }))
    }

    pub fn number(&mut self, type_: ValueType, bits: i64) -> Value {
        self.compute(type_, Operation::of_bits(type_, bits))
    }

    pub fn operation(&self, value: Value) -> Option<Operation<Value>> {
        if let Definition::Computed(operation) = self[value].definition {
            Some(operation)
        } else {
            None
        }
    }

    /// The bits of an integer or floating constant.
    pub fn constant(&self, value: Value) -> Option<i64> {
        self.operation(value)?.bits()
    }

    /// The operands of `left operator right`.
    pub fn split(&self, operator: BinaryOperator, value: Value) -> Option<[Value; 2]> {
        match self.operation(value)? {
            Operation::Binary(found, left, right, _) if found == operator => Some([left, right]),
            _ => None,
        }
    }

    pub fn compute(&mut self, type_: ValueType, operation: Operation<Value>) -> Value {
        let special = match operation {
            Operation::Copy(value) => Some(value),
            Operation::Select(_, then, otherwise) if then == otherwise => Some(then),
            Operation::Select(test, then, otherwise) if type_.is_float() => {
                self.float_extreme(test, then, otherwise)
            }
            Operation::Select(test, then, otherwise) => {
                let forms = [(test, then, otherwise), (test.negated(), otherwise, then)];
                forms.into_iter().find_map(|(test, then, otherwise)| {
                    self.choice(test, then, otherwise)
                        .or_else(|| self.choice(test.mirrored(), then, otherwise))
                })
            }
            _ => None,
        };
        special.unwrap_or_else(|| {
            let bounds =
                Interval::of_terms(type_.width(), operation, |operand| self[operand].bounds);
            self.add(Definition::Computed(operation), type_, bounds)
        })
    }

    /// The minimum, maximum, clamp or absolute value that a selection on `left < right` spells.
    fn choice(&mut self, test: Test<Value>, then: Value, otherwise: Value) -> Option<Value> {
        let Test { condition, left, right, width } = test;
        if !matches!(condition.signed(), Condition::Less | Condition::LessOrEqual)
            || self[then].type_ != width.into()
        {
            return None;
        }
        let signedness = if condition.is_unsigned() { Unsigned } else { Signed };
        let negated = self
            .split(BinaryOperator::Subtract, then)
            .filter(|&[zero, _]| self.constant(zero) == Some(0));
        match self[otherwise].definition {
            _ if (then, otherwise) == (left, right) => {
                Some(self.extreme(Definition::Minimum(signedness, left, right)))
            }
            _ if (then, otherwise) == (right, left) => {
                Some(self.extreme(Definition::Maximum(signedness, left, right)))
            }
            _ if signedness == Signed && otherwise == left && negated == Some([right, left]) => {
                Some(self.absolute(left))
            }
            // a < b ? b - a : a - b
            _ if [left, right].iter().all(|&side| self.fits(side, Size::Word, Unsigned))
                && [then, otherwise].map(|arm| self.split(BinaryOperator::Subtract, arm))
                    == [Some([right, left]), Some([left, right])] =>
            {
                Some(self.absolute(otherwise))
            }
            // x < low ? low : min(x, high)
            Definition::Minimum(Signed, first, second) if signedness == Signed && then == right => {
                let high = self.other_than(left, [first, second])?;
                (self[right].bounds.greatest <= self[high].bounds.least)
                    .then(|| self.extreme(Definition::Maximum(Signed, otherwise, right)))
            }
            // high < x ? high : max(x, low)
            Definition::Maximum(Signed, first, second) if signedness == Signed && then == left => {
                let low = self.other_than(right, [first, second])?;
                (self[low].bounds.greatest <= self[left].bounds.least)
                    .then(|| self.extreme(Definition::Minimum(Signed, otherwise, left)))
            }
            _ => None,
        }
    }

    pub fn other_than(&self, one: Value, [first, second]: [Value; 2]) -> Option<Value> {
        if first == one { Some(second) } else { (second == one).then_some(first) }
    }

    fn extreme(&mut self, definition: Definition) -> Value {
        let (Definition::Minimum(signedness, left, right)
        | Definition::Maximum(signedness, left, right)) = definition
        else {
            unreachable!("it is a minimum or a maximum")
        };
        let (first, second) = (self[left].bounds, self[right].bounds);
        let pick = if matches!(definition, Definition::Minimum(..)) { i64::min } else { i64::max };
        let bounds = match signedness == Signed || first.union(second).is_natural() {
            true => Interval::new(
                pick(first.least, second.least),
                pick(first.greatest, second.greatest),
            ),
            false => first.union(second),
        };
        self.add(
            definition,
            self[left].type_,
            if self[left].type_.is_float() { first } else { bounds },
        )
    }

    fn absolute(&mut self, value: Value) -> Value {
        let Entry { type_, bounds, .. } = self[value];
        let bounds = match bounds.least == type_.width().least() {
            true => Interval::full(type_.width()),
            false => Interval::new(0, bounds.greatest.max(-bounds.least)),
        };
        self.add(Definition::Absolute(value), type_, bounds)
    }

    /// Only a strict comparison treats NaNs and zeros as the machine's minimum and maximum do.
    fn float_extreme(&mut self, test: Test<Value>, then: Value, otherwise: Value) -> Option<Value> {
        let (condition, [left, right], holds) = self.float_test(test)?;
        let [then, otherwise] = if holds { [then, otherwise] } else { [otherwise, then] };
        let [less, greater] = match condition {
            FloatCondition::Less => [left, right],
            FloatCondition::Greater => [right, left],
            _ => return None,
        };
        match [then, otherwise] {
            arms if arms == [less, greater] => {
                Some(self.extreme(Definition::Minimum(Signed, then, otherwise)))
            }
            arms if arms == [greater, less] => {
                Some(self.extreme(Definition::Maximum(Signed, then, otherwise)))
            }
            _ => None,
        }
    }

    /// The floating comparison that a test looks at, and whether it asks for that to hold.
    pub fn float_test(&self, test: Test<Value>) -> Option<(FloatCondition, [Value; 2], bool)> {
        let Operation::Float(_, FloatOperation::Compare(condition, left, right)) =
            self.operation(test.left)?
        else {
            return None;
        };
        (test.condition.is_equality() && self.constant(test.right) == Some(0)).then_some((
            condition,
            [left, right],
            test.condition == Condition::NotEqual,
        ))
    }

    /// Whether a lane of this size and signedness holds each value that the integer may have.
    pub fn fits(&self, value: Value, size: Size, signedness: Signedness) -> bool {
        let all = Interval::extended(Extension { from: size, signedness }, Width::W64);
        self[value].bounds.is_within(all)
            && (signedness == Signed || self[value].bounds.is_natural())
    }
}

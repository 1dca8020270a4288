//! Reductions: variables that only gather one term from each iteration, by an associative
//! operator. Each lane gathers its own share, and the lanes are combined after the loop.

use rustc_hash::FxHashMap;

use super::body::{Body, Carried};
use super::remark::Obstacle;
use super::values::{Definition, Graph, Value};
use super::widen::{Widened, Widener};
use super::writer::Writer;
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::VectorOperator::{
    self, Add, And, Maximum, Minimum, MultiplyAdd, Or, SumOfDifferences, Xor,
};
use crate::base::ir::{
    BinaryOperator, Condition, Extension, FloatOperation, FloatOperator, FloatUnary, Lane,
    Operation, Size, Test, ValueType, VectorOperation,
};
use crate::base::machine::vectors::VectorBuilder;
use crate::middle::rtl::{Operand, Pseudo};

pub struct Reduction {
    variable: Pseudo,
    next: Operand,
    type_: ValueType,
    operator: VectorOperator,
    term: Value,
    /// What the variable is cut to after each iteration, if it is narrower than an `int`.
    wrap: Option<Extension>,
}

/// A reduction's vector, in the loop and after it.
pub struct Accumulator {
    /// The scalar loop's variable, and what that passes round for it.
    pub variable: Pseudo,
    pub next: Operand,
    pub vector: Pseudo,
    pub first: Operand,
    pub last: Operand,
    /// Is still to be given the variable's value on entry.
    pub start: Pseudo,
    pub total: Operand,
    lane: Lane,
    operator: VectorOperator,
}

impl Reduction {
    pub fn all(body: &mut Body, is_associative: bool) -> Result<Vec<Reduction>, Obstacle> {
        let reduction = |carried: &Carried| {
            let reduction = Reduction::of(&mut body.graph, carried).ok_or(Obstacle::Recurrence)?;
            if reduction.type_.is_float() && !is_associative {
                Err(Obstacle::FloatingReduction)
            } else {
                Ok(reduction)
            }
        };
        body.carried.iter().map(reduction).collect()
    }

    fn of(graph: &mut Graph, &Carried { variable, old, new, next }: &Carried) -> Option<Reduction> {
        let (new, wrap) = match graph.operation(new) {
            Some(Operation::Extend(extension, inner)) if extension.from < Size::Long => {
                (inner, Some(extension))
            }
            _ => (new, None),
        };
        let type_ = graph[old].type_;
        let (operator, term) = match graph[new].definition {
            Definition::Minimum(signedness, left, right) if wrap.is_none() => {
                (Minimum(signedness), graph.other_than(old, [left, right])?)
            }
            Definition::Maximum(signedness, left, right) if wrap.is_none() => {
                (Maximum(signedness), graph.other_than(old, [left, right])?)
            }
            _ => [Add, Or, Xor, And].into_iter().find_map(|operator| {
                Some((
                    operator,
                    Terms { graph, old, operator, known: FxHashMap::default() }.of(new)?,
                ))
            })?,
        };
        (!graph[term].is_carried).then_some(Reduction {
            variable,
            next,
            type_,
            operator,
            term,
            wrap,
        })
    }

    pub fn accumulate(&self, widener: &mut Widener) -> Result<Accumulator, Obstacle> {
        let (lane, operator) = match (self.type_, self.operator) {
            (ValueType::Float(precision), operator) => (Lane::Float(precision), operator),
            (_, Minimum(signedness) | Maximum(signedness)) => {
                let (size, own) = widener.lanes_as(&[self.term], signedness)?;
                (
                    Lane::Integer(size),
                    if matches!(self.operator, Minimum(_)) { Minimum(own) } else { Maximum(own) },
                )
            }
            // The machine sums bytes into the two halves of a vector.
            (_, Add)
                if widener.narrowest == Size::Byte
                    && widener.body.graph.fits(self.term, Size::Byte, Unsigned) =>
            {
                (Lane::I64, Add)
            }
            (type_, operator) => (Lane::Integer(type_.size().max(widener.narrowest)), operator),
        };
        let terms = match self.partial_sums(widener, lane) {
            Some(sums) => sums?,
            None => widener.bits(self.term, lane.size())?,
        };
        let writer = &mut widener.writer;
        let (vector, first) = (
            writer.variable(ValueType::Vector),
            writer.repeated(lane.size(), identity(operator, lane)),
        );
        let all = terms
            .into_iter()
            .reduce(|all, term| writer.lanewise(operator, lane, all, term))
            .expect("there is a vector");
        let (last, start) = (
            writer.lanewise(operator, lane, all, vector.into()),
            writer.function.new_pseudo(self.type_),
        );
        Ok(Accumulator {
            variable: self.variable,
            next: self.next,
            vector,
            first,
            last,
            start,
            total: start.into(),
            lane,
            operator,
        })
    }

    /// Vectors with the same sum as the terms, where the machine can add neighbours as it widens them.
    fn partial_sums(&self, widener: &mut Widener, lane: Lane) -> Option<Widened> {
        let (graph, term) = (&widener.body.graph, self.term);
        let mut inner = term;
        while let Some(Operation::Extend(extension, operand)) = graph.operation(inner)
            && graph.fits(operand, extension.from, extension.signedness)
        {
            inner = operand;
        }
        let fits = |value, size, signedness| {
            widener.narrowest <= size && graph.fits(value, size, signedness)
        };
        let factors = graph
            .split(BinaryOperator::Multiply, inner)
            .filter(|factors| factors.iter().all(|&factor| fits(factor, Size::Word, Signed)));
        let (operator, narrow, neutral) = match (lane, factors) {
            _ if self.operator != Add || self.type_.is_float() => return None,
            _ if fits(term, Size::Byte, Unsigned) => (SumOfDifferences, Lane::I8, 0),
            (Lane::I32, Some(factors)) => {
                return Some(widener.lanewise(MultiplyAdd, Lane::I16, factors));
            }
            (Lane::I32, None) if fits(term, Size::Word, Signed) => (MultiplyAdd, Lane::I16, 1),
            _ => return None,
        };
        if let Some(terms) =
            widener.distance_between(inner, Size::Byte).filter(|_| operator == SumOfDifferences)
        {
            return Some(widener.lanewise(operator, narrow, terms));
        }
        let neutral = widener.writer.repeated(narrow.size(), neutral);
        Some(widener.bits(term, narrow.size()).map(|vectors| {
            vectors
                .into_iter()
                .map(|vector| widener.writer.lanewise(operator, narrow, vector, neutral))
                .collect()
        }))
    }

    /// Combines the lanes with one another, and then with the variable's value on entry.
    pub fn finish(&self, writer: &mut Writer, accumulator: &mut Accumulator) {
        let Accumulator { lane, operator, last: mut all, start, .. } = *accumulator;
        for bytes in [8, 4, 2, 1].into_iter().filter(|&bytes| bytes >= lane.size().bytes()) {
            let upper = match bytes {
                8 => writer.permuted(all, [2, 3, 2, 3]),
                4 => writer.permuted(all, [1; 4]),
                _ => writer.vector(VectorOperation::ShiftBytes(-(bytes as i8), all)),
            };
            all = writer.lanewise(operator, lane, all, upper);
        }
        let (width, start) = (self.type_.width(), start.into());
        if self.type_.is_float() {
            let start = writer.vector(VectorOperation::FromScalar(self.type_, start));
            let total = writer.lanewise(operator, lane, all, start);
            accumulator.total = writer.vector(VectorOperation::ToScalar(self.type_, total));
            return;
        }
        let is_narrow = lane.size() < self.type_.size();
        let mut share = writer.vector(VectorOperation::ToScalar(
            if is_narrow { ValueType::I32 } else { self.type_ },
            all,
        ));
        if let (Minimum(signedness) | Maximum(signedness), true) = (operator, is_narrow) {
            share = writer.compute(
                width,
                Operation::Extend(Extension { from: lane.size(), signedness }, share),
            );
        }
        let choice = |condition: Condition, signedness: Signedness| {
            let condition = if signedness == Signed { condition } else { condition.unsigned() };
            Operation::Select(Test { condition, width, left: share, right: start }, share, start)
        };
        let total = writer.compute(
            width,
            match self.operator {
                Minimum(signedness) => choice(Condition::Less, signedness),
                Maximum(signedness) => choice(Condition::Greater, signedness),
                operator => Operation::wrapping(scalar_operator(operator), share, start),
            },
        );
        accumulator.total = self
            .wrap
            .map_or(total, |extension| writer.compute(width, Operation::Extend(extension, total)));
    }
}

/// Finds the `term` of a value that is `old operator term`.
struct Terms<'a> {
    graph: &'a mut Graph,
    old: Value,
    operator: VectorOperator,
    /// Both arms of a selection may lead to one value, again and again.
    known: FxHashMap<Value, Value>,
}

impl Terms<'_> {
    fn of(&mut self, value: Value) -> Option<Value> {
        let type_ = self.graph[value].type_;
        let term = match self.graph.operation(value) {
            _ if self.known.contains_key(&value) => self.known[&value],
            _ if value == self.old => {
                let lane = if let ValueType::Float(precision) = type_ {
                    Lane::Float(precision)
                } else {
                    Lane::Integer(type_.size())
                };
                self.graph.number(type_, identity(self.operator, lane))
            }
            Some(Operation::Select(test, then, otherwise)) => {
                let (then, otherwise) = (self.of(then)?, self.of(otherwise)?);
                self.graph.compute(type_, Operation::Select(test, then, otherwise))
            }
            operation => match self.link(type_, operation?)? {
                [chain, term] if chain == self.old => term,
                [chain, term] => {
                    let earlier = self.of(chain)?;
                    self.combine(type_, earlier, term)
                }
            },
        };
        self.known.insert(value, term);
        Some(term)
    }

    /// The operand that leads back to the variable, and what the operation adds to it.
    fn link(&mut self, type_: ValueType, operation: Operation<Value>) -> Option<[Value; 2]> {
        use FloatOperation::{Binary, Unary};
        let (left, right) = match operation {
            Operation::Binary(operator, left, right, _)
                if operator == scalar_operator(self.operator) =>
            {
                (left, right)
            }
            _ if self.operator != Add => return None,
            Operation::Float(_, Binary(FloatOperator::Add, left, right)) => (left, right),
            Operation::Binary(BinaryOperator::Subtract, left, right, _)
                if !self.graph[right].is_carried =>
            {
                let zero = self.graph.number(type_, 0);
                (
                    left,
                    self.graph
                        .compute(type_, Operation::wrapping(BinaryOperator::Subtract, zero, right)),
                )
            }
            Operation::Float(precision, Binary(FloatOperator::Subtract, left, right))
                if !self.graph[right].is_carried =>
            {
                (
                    left,
                    self.graph.compute(
                        type_,
                        Operation::Float(precision, Unary(FloatUnary::Negate, right)),
                    ),
                )
            }
            _ => return None,
        };
        Some(if self.graph[right].is_carried { [right, left] } else { [left, right] })
    }

    fn combine(&mut self, type_: ValueType, left: Value, right: Value) -> Value {
        let operation = match type_ {
            ValueType::Float(precision) => {
                Operation::Float(precision, FloatOperation::Binary(FloatOperator::Add, left, right))
            }
            _ => Operation::wrapping(scalar_operator(self.operator), left, right),
        };
        self.graph.compute(type_, operation)
    }
}

fn scalar_operator(operator: VectorOperator) -> BinaryOperator {
    match operator {
        And => BinaryOperator::And,
        Or => BinaryOperator::Or,
        Xor => BinaryOperator::Xor,
        _ => BinaryOperator::Add,
    }
}

/// The bits of the lane that the operator leaves any other alone with.
fn identity(operator: VectorOperator, lane: Lane) -> i64 {
    let sign = 1i64 << (lane.size().bits() - 1);
    match (operator, lane) {
        (Minimum(_), Lane::Float(precision)) => precision.encode(f64::INFINITY) as i64,
        (Maximum(_), Lane::Float(precision)) => precision.encode(f64::NEG_INFINITY) as i64,
        (Add, Lane::Float(_)) | (Maximum(Signed), _) => sign,
        (Minimum(Signed), _) => !sign,
        (Minimum(Unsigned) | And, _) => -1,
        _ => 0,
    }
}

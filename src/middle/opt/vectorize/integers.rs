//! Integer arithmetic in vectors, with the idioms that the machine has single instructions for.

use super::remark::Obstacle;
use super::resize::{Contents, resize};
use super::values::{Definition, Value};
use super::widen::{Widened, Widener};
use crate::base::ir::Signedness::{self, Signed, Unsigned};
use crate::base::ir::Width::W32;
use crate::base::ir::{BinaryOperator, Lane, Operation, Size, VectorOperator, VectorShift};
use crate::base::machine::vectors::VectorBuilder;
use crate::middle::rtl::Operand;

impl Widener<'_> {
    pub(super) fn binary(
        &mut self,
        value: Value,
        operator: BinaryOperator,
        operands @ [left, right]: [Value; 2],
        size: Size,
    ) -> Widened {
        let lane = Lane::Integer(size);
        match operator {
            BinaryOperator::Add => self.lanewise(VectorOperator::Add, lane, operands),
            BinaryOperator::Subtract => self.lanewise(VectorOperator::Subtract, lane, operands),
            BinaryOperator::And => self.lanewise(VectorOperator::And, lane, operands),
            BinaryOperator::Or => self.lanewise(VectorOperator::Or, lane, operands),
            BinaryOperator::Xor => self.lanewise(VectorOperator::Xor, lane, operands),
            BinaryOperator::Multiply => self.product(operands, size),
            BinaryOperator::ShiftLeft => self.shifted(VectorShift::Left, left, right, size),
            BinaryOperator::ShiftRight(signedness) => {
                if let Some(average) = self.average(left, right, size) {
                    return average;
                }
                let lanes = self.lanes_as(&[left], signedness)?;
                let shifted = self.shifted(VectorShift::Right(lanes.1), left, right, lanes.0)?;
                Ok(self.moved(value, shifted, lanes, size))
            }
            BinaryOperator::RotateLeft => {
                let own = self.body.graph[value].type_.size();
                let (count, vectors) = (
                    self.body.graph.constant(right).ok_or(Obstacle::Operation)? as u32,
                    self.bits(left, own)?,
                );
                let rotated = self.each(vectors, |writer, vector| {
                    let high = writer.shifted_by(VectorShift::Left, own, vector, count);
                    let low = writer.shifted_by(
                        VectorShift::Right(Unsigned),
                        own,
                        vector,
                        own.bits() - count,
                    );
                    writer.lanewise(VectorOperator::Or, Lane::Integer(own), high, low)
                });
                Ok(self.moved(value, rotated, (own, Signed), size))
            }
            BinaryOperator::MultiplyHigh(_)
            | BinaryOperator::Divide(_)
            | BinaryOperator::Remainder(_) => Err(Obstacle::Operation),
        }
    }

    /// The machine shifts all lanes by one count.
    fn shifted(&mut self, shift: VectorShift, value: Value, count: Value, size: Size) -> Widened {
        let bits = self.body.graph[value].type_.width().bits();
        let count = match (self.body.graph.constant(count), self.body.graph[count].definition) {
            (Some(count), _) if size != Size::Byte || shift != VectorShift::Right(Signed) => {
                Operand::Immediate(count as i32)
            }
            (Some(count), _) => Operand::Immediate(count.min(7) as i32),
            (None, Definition::Invariant(count)) if size != Size::Byte => self.writer.compute(
                W32,
                Operation::wrapping(
                    BinaryOperator::And,
                    count,
                    Operand::Immediate(bits as i32 - 1),
                ),
            ),
            _ => return Err(Obstacle::Operation),
        };
        let vectors = self.bits(value, size)?;
        Ok(self.each(vectors, |writer, vector| writer.shifted(shift, size, vector, count)))
    }

    /// Factors that fit lanes of half the size have cheaper products.
    fn product(&mut self, factors @ [left, right]: [Value; 2], size: Size) -> Widened {
        let (graph, lane) = (&self.body.graph, Lane::Integer(size));
        let fit = |size, signedness| {
            size >= self.narrowest
                && factors.iter().all(|&factor| graph.fits(factor, size, signedness))
        };
        let in_words = [Signed, Unsigned]
            .into_iter()
            .find(|&signedness| size == Size::Long && fit(Size::Word, signedness));
        if let Some(factor) = graph
            .constant(right)
            .filter(|factor| factor.count_ones() == 1 && factor.ilog2() < size.bits())
        {
            let vectors = self.bits(left, size)?;
            Ok(self.each(vectors, |writer, vector| {
                writer.shifted_by(VectorShift::Left, size, vector, factor.ilog2())
            }))
        } else if let Some(signedness) = in_words {
            let low = self.lanewise(VectorOperator::Multiply, Lane::I16, factors)?;
            let high =
                self.lanewise(VectorOperator::MultiplyHigh(signedness), Lane::I16, factors)?;
            let halves = [VectorOperator::InterleaveLow, VectorOperator::InterleaveHigh];
            Ok(low
                .into_iter()
                .zip(high)
                .flat_map(|(low, high)| {
                    halves.map(|half| self.writer.lanewise(half, Lane::I16, low, high))
                })
                .collect())
        } else if size == Size::Quad
            && factors.iter().all(|&factor| graph.fits(factor, Size::Long, Unsigned))
        {
            let (left, right) = (self.bits(left, size)?, self.bits(right, size)?);
            Ok(self.zip(VectorOperator::MultiplyEven, Lane::I32, left, right))
        } else {
            self.lanewise(VectorOperator::Multiply, lane, factors)
        }
    }

    /// `(a + b + 1) >> 1` of unsigned bytes or words.
    fn average(&mut self, total: Value, count: Value, size: Size) -> Option<Widened> {
        let graph = &self.body.graph;
        let [sum, one] = graph.split(BinaryOperator::Add, total)?;
        let terms = graph.split(BinaryOperator::Add, sum)?;
        let fit = size <= Size::Word && terms.iter().all(|&term| graph.fits(term, size, Unsigned));
        (fit && [one, count].map(|value| graph.constant(value)) == [Some(1); 2])
            .then(|| self.lanewise(VectorOperator::Average, Lane::Integer(size), terms))
    }

    /// A value that is clamped to just the range of the lanes is saturated to them.
    pub(super) fn saturated(&mut self, value: Value, size: Size) -> Option<Widened> {
        let graph = &self.body.graph;
        let signedness = [Unsigned, Signed]
            .into_iter()
            .find(|&signedness| size <= Size::Word && graph.fits(value, size, signedness))?;
        let least = if signedness == Signed { -1 << (size.bits() - 1) } else { 0 };
        let unclamped = |&value: &Value| {
            let (operands, limit) = match graph[value].definition {
                Definition::Maximum(Signed, left, right) => ([left, right], least),
                Definition::Minimum(Signed, left, right) => {
                    ([left, right], least + size.zero_extend(-1))
                }
                _ => return None,
            };
            graph.other_than(
                operands.into_iter().find(|&operand| graph.constant(operand) == Some(limit))?,
                operands,
            )
        };
        let raw = std::iter::successors(unclamped(&value), unclamped)
            .last()
            .filter(|_| !graph[value].type_.is_float())?;
        let narrow = |operator| {
            graph
                .split(operator, raw)
                .filter(|terms| terms.iter().all(|&term| graph.fits(term, size, signedness)))
        };
        let sum = narrow(BinaryOperator::Add)
            .map(|terms| (VectorOperator::AddSaturating(signedness), terms));
        if let Some((operator, terms)) = sum.or(narrow(BinaryOperator::Subtract)
            .map(|terms| (VectorOperator::SubtractSaturating(signedness), terms)))
        {
            return Some(self.lanewise(operator, Lane::Integer(size), terms));
        }
        let wide = [Size::Word, Size::Long]
            .into_iter()
            .find(|&wide| wide > size && graph.fits(raw, wide, Signed))?;
        ((size, signedness) != (Size::Word, Unsigned)).then(|| {
            let vectors = self.bits(raw, wide)?;
            Ok(resize(&mut self.writer, vectors, wide, size, Contents::Numbers(signedness)))
        })
    }

    pub(super) fn extreme(
        &mut self,
        value: Value,
        operator: fn(Signedness) -> VectorOperator,
        signedness: Signedness,
        operands: [Value; 2],
        size: Size,
    ) -> Widened {
        if self.body.graph[value].type_.is_float() {
            return self.lanewise(operator(Signed), self.lane(value, size), operands);
        }
        let lanes = self.lanes_as(&operands, signedness)?;
        let vectors = self.lanewise(operator(lanes.1), Lane::Integer(lanes.0), operands)?;
        Ok(self.moved(value, vectors, lanes, size))
    }

    /// The unsigned terms of `abs(a - b)`, if they fit lanes of this size.
    pub fn distance_between(&self, value: Value, size: Size) -> Option<[Value; 2]> {
        let Definition::Absolute(difference) = self.body.graph[value].definition else {
            return None;
        };
        let terms = self.body.graph.split(BinaryOperator::Subtract, difference)?;
        terms
            .iter()
            .all(|&term| size <= Size::Word && self.body.graph.fits(term, size, Unsigned))
            .then_some(terms)
    }

    pub(super) fn absolute(&mut self, value: Value, operand: Value, size: Size) -> Widened {
        if let Some([left, right]) = self.distance_between(value, size) {
            let (lane, excess) =
                (Lane::Integer(size), VectorOperator::SubtractSaturating(Unsigned));
            let (over, under) = (
                self.lanewise(excess, lane, [left, right])?,
                self.lanewise(excess, lane, [right, left])?,
            );
            return Ok(self.zip(VectorOperator::Or, lane, over, under));
        }
        let (own, signedness) = self.exact_lanes(&[operand]);
        let (lane, vectors) = (Lane::Integer(own), self.bits(operand, own)?);
        let magnitudes = self.each(vectors, |writer, vector| {
            let zero = writer.repeated(own, 0);
            let sign = if signedness == Signed {
                writer.lanewise(VectorOperator::Greater(Signed), lane, zero, vector)
            } else {
                zero
            };
            let flipped = writer.lanewise(VectorOperator::Xor, lane, vector, sign);
            writer.lanewise(VectorOperator::Subtract, lane, flipped, sign)
        });
        Ok(self.moved(value, magnitudes, (own, Unsigned), size))
    }
}

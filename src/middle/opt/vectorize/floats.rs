//! Floating arithmetic in vectors. Each lane gets the very bits that the scalar code would give.

use super::remark::Obstacle;
use super::resize::{Contents, Vectors, resize};
use super::values::Value;
use super::widen::{Widened, Widener};
use crate::base::ir::Signedness::Signed;
use crate::base::ir::Width::W64;
use crate::base::ir::{
    FloatOperation, FloatOperator, FloatUnary, Lane, Precision, Size, VectorOperation,
    VectorOperator, VectorUnary,
};
use crate::base::machine::vectors::VectorBuilder;

impl Widener<'_> {
    pub(super) fn floating(
        &mut self,
        value: Value,
        precision: Precision,
        operation: FloatOperation<Value>,
        size: Size,
    ) -> Widened {
        let lane = Lane::Float(precision);
        match operation {
            FloatOperation::Binary(operator, left, right) => {
                self.lanewise(vector_operator(operator), lane, [left, right])
            }
            FloatOperation::Unary(operator, operand) => {
                let (vectors, sign) = (self.bits(operand, size)?, precision.width().least());
                let (operator, mask) = match operator {
                    FloatUnary::Negate => (VectorOperator::Xor, sign),
                    FloatUnary::Absolute => (VectorOperator::And, !sign),
                    FloatUnary::SquareRoot => {
                        return Ok(self.converted(
                            VectorUnary::SquareRoot(precision),
                            vectors,
                            size,
                            size,
                        ));
                    }
                };
                let mask = self.writer.repeated(size, mask);
                Ok(self.zip(operator, lane, vectors, self.uniform(mask, size)))
            }
            FloatOperation::Compare(condition, left, right) => {
                let mask =
                    self.lanewise(VectorOperator::Compare(condition), lane, [left, right])?;
                let mask = resize(&mut self.writer, mask, lane.size(), size, Contents::Mask);
                Ok(self.truth((mask, true), size))
            }
            FloatOperation::Convert(operand) => {
                let from = precision.other().width().size();
                let vectors = self.bits(operand, from)?;
                Ok(self.converted(VectorUnary::Convert(precision), vectors, from, size))
            }
            FloatOperation::FromInteger(_, operand)
                if self.body.graph.fits(operand, Size::Long, Signed) =>
            {
                let vectors = self.bits(operand, Size::Long)?;
                Ok(self.converted(VectorUnary::FromIntegers(precision), vectors, Size::Long, size))
            }
            FloatOperation::ToInteger(operand)
                if self.body.graph[value].type_.width() != W64 && self.narrowest <= Size::Long =>
            {
                let vectors = self.bits(operand, lane.size())?;
                let integers = self.converted(
                    VectorUnary::Truncate(precision),
                    vectors,
                    lane.size(),
                    Size::Long,
                );
                Ok(self.moved(value, integers, (Size::Long, Signed), size))
            }
            FloatOperation::FromBits(operand) => self.bits(operand, size),
            FloatOperation::ToBits(operand) => {
                let vectors = self.bits(operand, lane.size())?;
                Ok(self.moved(value, vectors, (lane.size(), Signed), size))
            }
            _ => Err(Obstacle::Operation),
        }
    }

    /// The machine converts between 32-bit and 64-bit lanes in the low half of a vector.
    fn converted(
        &mut self,
        conversion: VectorUnary,
        mut vectors: Vectors,
        from: Size,
        to: Size,
    ) -> Vectors {
        if from < to {
            vectors = vectors
                .into_iter()
                .flat_map(|vector| [vector, self.writer.permuted(vector, [2, 3, 2, 3])])
                .collect();
        }
        let results = self.each(vectors, |writer, vector| {
            writer.vector(VectorOperation::Unary(conversion, vector))
        });
        if from <= to {
            return results;
        }
        results
            .chunks(2)
            .map(|pair| {
                self.writer.lanewise(VectorOperator::InterleaveLow, Lane::I64, pair[0], pair[1])
            })
            .collect()
    }
}

pub fn vector_operator(operator: FloatOperator) -> VectorOperator {
    match operator {
        FloatOperator::Add => VectorOperator::Add,
        FloatOperator::Subtract => VectorOperator::Subtract,
        FloatOperator::Multiply => VectorOperator::Multiply,
        FloatOperator::Divide => VectorOperator::Divide,
        FloatOperator::Minimum => VectorOperator::Minimum(Signed),
        FloatOperator::Maximum => VectorOperator::Maximum(Signed),
    }
}

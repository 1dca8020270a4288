//! Tests and selections in vectors. A test gives a mask, which has all ones where it holds.

use super::remark::Obstacle;
use super::resize::{Contents, Vectors, resize};
use super::values::Value;
use super::widen::{Widened, Widener};
use crate::base::ir::Signedness::{Signed, Unsigned};
use crate::base::ir::{Condition, Lane, Size, Test, VectorOperator};
use crate::base::machine::vectors::VectorBuilder;

impl Widener<'_> {
    /// A mask in lanes of this size, and whether it has its ones where the test holds.
    pub(super) fn mask(
        &mut self,
        test: Test<Value>,
        size: Size,
    ) -> Result<(Vectors, bool), Obstacle> {
        let (operator, lane, operands, holds) = match self.body.graph.float_test(test) {
            Some((condition, operands, holds)) => {
                (VectorOperator::Compare(condition), self.lane(operands[0], size), operands, holds)
            }
            None => {
                let (operands, mirrored) = ([test.left, test.right], [test.right, test.left]);
                let (own, signedness) = self.lanes_as(
                    &operands,
                    if test.condition.is_unsigned() { Unsigned } else { Signed },
                )?;
                let (greater, lane) = (VectorOperator::Greater(signedness), Lane::Integer(own));
                match test.condition.signed() {
                    Condition::Equal => (VectorOperator::Equal, lane, operands, true),
                    Condition::NotEqual => (VectorOperator::Equal, lane, operands, false),
                    Condition::Greater => (greater, lane, operands, true),
                    Condition::LessOrEqual => (greater, lane, operands, false),
                    Condition::Less => (greater, lane, mirrored, true),
                    _ => (greater, lane, mirrored, false),
                }
            }
        };
        let mask = self.lanewise(operator, lane, operands)?;
        Ok((resize(&mut self.writer, mask, lane.size(), size, Contents::Mask), holds))
    }

    pub(super) fn truth(&mut self, (mask, holds): (Vectors, bool), size: Size) -> Vectors {
        let (one, operator) = (
            self.writer.repeated(size, 1),
            if holds { VectorOperator::And } else { VectorOperator::AndNot },
        );
        self.zip(operator, Lane::Integer(size), mask, self.uniform(one, size))
    }

    pub(super) fn select(&mut self, test: Test<Value>, arms: [Value; 2], lane: Lane) -> Widened {
        let (mask, holds) = self.mask(test, lane.size())?;
        let [then, otherwise] = if holds { arms } else { [arms[1], arms[0]] };
        let (chosen, others) = (self.bits(then, lane.size())?, self.bits(otherwise, lane.size())?);
        Ok(match [then, otherwise].map(|arm| self.body.graph.constant(arm)) {
            [_, Some(0)] => self.zip(VectorOperator::And, lane, mask, chosen),
            [Some(0), _] => self.zip(VectorOperator::AndNot, lane, mask, others),
            _ => (0..mask.len())
                .map(|part| self.writer.blend(lane, mask[part], chosen[part], others[part]))
                .collect(),
        })
    }
}

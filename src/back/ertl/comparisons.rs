//! Lowers comparisons to instructions that set the flags.

use super::builder::Builder;
use super::function::Temporary;
use super::instruction::{Conversion, Operation, Sse};
use super::operand::{Place, Source};
use crate::base::ir::{
    self, Condition, FloatCondition, FloatOperation, Precision, Signedness, Size, Test, ValueType,
    Width,
};
use crate::middle::rtl::Operand;

impl Builder<'_> {
    /// Sets the flags, unless they are set already, and tells which condition means that the
    /// test holds.
    pub fn compare(&mut self, test: Test<Operand>) -> Condition {
        match self.flags {
            Some((known, condition)) if known == test => return condition,
            Some((known, condition)) if known == test.negated() => return condition.negated(),
            _ => {}
        }
        let condition = self.set_flags(test);
        self.flags = Some((test, condition));
        condition
    }

    fn set_flags(&mut self, test: Test<Operand>) -> Condition {
        let Test { condition, width, left, right } = test;
        let size = width.size();
        if let Some(operation) = self.folds.operation(left) {
            return self.compare_with_zero(condition, width, operation);
        }
        if let (Some(load), Operand::Immediate(constant)) = (self.folds.load(left), right)
            && load.access.size() == Size::Byte
            && load.extension().apply(constant.into()) == i64::from(constant)
        {
            let left = Place::Memory(self.address(load.address));
            self.push(Operation::Compare {
                size: Size::Byte,
                left,
                right: Source::Immediate(constant),
            });
            return if load.signedness == Signedness::Signed {
                condition
            } else {
                condition.unsigned()
            };
        }
        // Comparing with zero is shorter, and often needless.
        let (condition, right) = match (condition, right) {
            (Condition::Less, Operand::Immediate(1)) => (Condition::LessOrEqual, Operand::ZERO),
            (Condition::GreaterOrEqual, Operand::Immediate(1)) => {
                (Condition::Greater, Operand::ZERO)
            }
            (Condition::Above, Operand::ZERO) => (Condition::NotEqual, right),
            (Condition::BelowOrEqual, Operand::ZERO) => (Condition::Equal, right),
            other => other,
        };
        let (left, right) = self.pair(width, left, right);
        self.push(Operation::Compare { size, left, right });
        condition
    }

    /// Compares the value of an operation that was folded into the test, without computing it.
    fn compare_with_zero(
        &mut self,
        condition: Condition,
        width: Width,
        operation: ir::Operation<Operand>,
    ) -> Condition {
        match operation {
            ir::Operation::Binary(_, value, mask, _) => {
                for (bits, single) in [(value, mask), (mask, value)] {
                    if let Some(ir::Operation::Binary(_, _, index, _)) =
                        self.folds.operation(single)
                    {
                        let (bits, index) =
                            (self.register(width, bits), self.register(Width::W32, index));
                        self.push(Operation::TestBit { width, bits, index });
                        return if condition == Condition::NotEqual {
                            Condition::Below
                        } else {
                            Condition::AboveOrEqual
                        };
                    }
                }
                // A byte has the shortest immediate, and needs no register to be widened in.
                if let (Some(bits @ 0..=0xff), true) = (mask.immediate(), condition.is_equality()) {
                    let load = self.folds.load(value).filter(|load| !load.access.volatile);
                    let left = match load {
                        Some(load) => Place::Memory(self.address(load.address)),
                        None => Place::Register(self.register(width, value)),
                    };
                    self.push(Operation::Test {
                        size: Size::Byte,
                        left,
                        right: Source::Immediate((bits as i8).into()),
                    });
                    return condition;
                }
                let (left, right) = self.pair(width, value, mask);
                self.push(Operation::Test { size: width.size(), left, right });
                condition
            }
            ir::Operation::Float(precision, FloatOperation::Compare(asked, left, right)) => {
                let holds = self.compare_floats(precision, asked, [left, right]);
                if condition == Condition::NotEqual { holds } else { holds.negated() }
            }
            _ => unreachable!("only masks and floating comparisons are folded into tests"),
        }
    }

    /// Sets the flags, and tells which condition means that the comparison holds.
    ///
    /// After `comisd`, a NaN looks both below and equal, so only "above" can be trusted, and
    /// `a < b` is asked as `b > a`. Equality goes through a mask, which needs no second branch.
    /// A test for NaN needs no mask, since no other value is "below" itself.
    pub fn compare_floats(
        &mut self,
        precision: Precision,
        condition: FloatCondition,
        [left, right]: [Operand; 2],
    ) -> Condition {
        use FloatCondition::*;
        let (greater, lesser, holds) = match condition {
            Greater => (left, right, Condition::Above),
            GreaterOrEqual => (left, right, Condition::AboveOrEqual),
            Less => (right, left, Condition::Above),
            LessOrEqual => (right, left, Condition::AboveOrEqual),
            Equal if left == right => (left, left, Condition::AboveOrEqual),
            NotEqual | Unordered if left == right => (left, left, Condition::Below),
            Equal | NotEqual | Unordered => {
                self.test_mask(precision, condition, [left, right]);
                return Condition::NotEqual;
            }
        };
        let left = self.register(precision.width(), greater);
        let right = self.place(precision.width(), lesser);
        let is_quiet = matches!(condition, Equal | NotEqual | Unordered);
        self.push(Operation::FloatCompare { precision, is_quiet, left, right });
        holds
    }

    fn test_mask(
        &mut self,
        precision: Precision,
        condition: FloatCondition,
        [left, right]: [Operand; 2],
    ) {
        let width = precision.width();
        let [mask, bits] = [ValueType::from(precision), width.into()]
            .map(|type_| self.function.new_temporary(type_));
        let from = self.place(width, right);
        self.move_to(width, left, mask);
        self.push(Operation::FloatBinary {
            operator: Sse::Mask(condition),
            precision,
            from,
            to: mask,
        });
        self.push(Operation::Convert {
            conversion: Conversion::Bits,
            source: precision.into(),
            target: width.into(),
            from: Place::Register(mask),
            to: bits,
        });
        let (left, right) = (Place::Register(bits), Source::Immediate(1));
        self.push(Operation::Test { size: Size::Long, left, right });
    }

    fn pair(
        &mut self,
        width: Width,
        left: Operand,
        right: Operand,
    ) -> (Place<Temporary>, Source<Temporary>) {
        let left = self.place(width, left);
        let right = match left {
            Place::Memory(_) => self.beside_memory(width.size(), right),
            Place::Register(_) => self.source(width, right),
        };
        (left, right)
    }
}

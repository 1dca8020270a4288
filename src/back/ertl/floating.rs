//! Lowers floating operations, but for comparisons, to SSE's scalar instructions.

use super::builder::Builder;
use super::function::Temporary;
use super::instruction::{Conversion, Operation, Sse};
use super::operand::Source;
use crate::base::ir::{FloatOperation, Precision, ValueType};
use crate::middle::rtl::{Operand, Pseudo};

pub fn compute_float(
    builder: &mut Builder,
    result: Pseudo,
    precision: Precision,
    operation: FloatOperation<Operand>,
) {
    use Conversion::{Bits, Value};
    use FloatOperation::*;
    let (to, width) = (Temporary::from(result), precision.width());
    let mut convert = |conversion, source: ValueType, operand| {
        let from = builder.place(source.width(), operand);
        let target = builder.function.temporaries[to].type_;
        builder.push(Operation::Convert { conversion, source, target, from, to });
    };
    match operation {
        Convert(operand) => convert(Value, precision.other().into(), operand),
        FromInteger(from, operand) => convert(Value, from.into(), operand),
        ToInteger(operand) => convert(Value, precision.into(), operand),
        FromBits(operand) => convert(Bits, width.into(), operand),
        ToBits(operand) => convert(Bits, precision.into(), operand),
        Constant(bits) => builder.push(Operation::FloatConstant { precision, bits, to }),
        Unary(operator, operand) => {
            builder.move_to(width, operand, to);
            builder.push(Operation::FloatUnary { operator, precision, to });
        }
        Binary(operator, left, right) => {
            let swaps = builder.prefers_second(result, [left, right]) && operator.is_commutative();
            let (first, second) = if swaps { (right, left) } else { (left, right) };
            let (operator, from) = (Sse::Arithmetic(operator), builder.place(width, second));
            builder.overwrite(first, Source::Place(from), to, |to| Operation::FloatBinary {
                operator,
                precision,
                from,
                to,
            });
        }
        Compare(condition, left, right) => {
            let condition = builder.compare_floats(precision, condition, [left, right]);
            builder.push(Operation::Set { condition, to });
        }
    }
}

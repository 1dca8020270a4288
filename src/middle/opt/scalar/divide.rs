//! Division by invariant integers using multiplication (Granlund and Montgomery, PLDI 1994), with
//! the help of what value numbering knows of the dividend.
//!
//!     x / 10    becomes    (x *high 0xcccccccd) >> 3

use crate::base::algebra::{Interval, Terms, expand_division};
use crate::base::ir::{BinaryOperator, Operation, Width};
use crate::middle::opt::values::Values;
use crate::middle::rtl::Operand;

pub fn without_dividing(
    values: &mut Values,
    width: Width,
    operator: BinaryOperator,
    dividend: Operand,
    divisor: Operand,
) -> Option<Operand> {
    let constant = values.constant(divisor)?;
    if let BinaryOperator::Divide(sign) = operator
        && has_low_bits_clear(values, width, dividend, constant)
    {
        let (shift, count) = (BinaryOperator::ShiftRight(sign), constant.ilog2().into());
        return Some(values.apply_constant(width, shift, dividend, count));
    }
    let division = Operation::wrapping(operator, dividend, divisor);
    let bounds = Interval::of_terms(width, division, |operand| values.bounds(width, operand));
    values.share(dividend);
    let result = expand_division(values, width, operator, dividend, divisor)?;
    // More is known of a quotient or a remainder than its expansion shows.
    if let Some(pseudo) = result.pseudo().filter(|&pseudo| values.block_of(pseudo) == values.block)
    {
        let tighter = bounds.intersection(values.bounds(width, result)).unwrap_or(bounds);
        values.set_bounds(pseudo, tighter);
    }
    Some(result)
}

/// Whether a branch has found the value to be a multiple of `power`, a power of two. There is then
/// nothing to round.
fn has_low_bits_clear(values: &Values, width: Width, value: Operand, power: i64) -> bool {
    power > 0
        && power.count_ones() == 1
        && values
            .find(width, BinaryOperator::And, value, power - 1)
            .is_some_and(|bits| values.bounds(width, bits).as_point() == Some(0))
}

//! Shifts by a constant that is negative, or no less than the width of what is shifted.

use crate::base::source::Warning;
use crate::front::syntax::operator::BinaryOperator::{self, ShiftLeft, ShiftRight};
use crate::front::typing::operations::constant;
use crate::front::typing::state::{Context, Evaluation};
use crate::front::typing::tree::ExpressionId;
use crate::front::typing::types::Type;

/// Looks at any operator, whose left operand has the type `shifted`.
pub fn count(cx: &mut Context, operator: BinaryOperator, shifted: Type, count: ExpressionId) {
    if !matches!(operator, ShiftLeft | ShiftRight)
        || cx.evaluation != Evaluation::Live
        || !cx.types.is_integer(shifted)
    {
        return;
    }
    let Ok(places) = constant::integer(cx, count) else { return };
    let width = match cx.types.unqualified(shifted) {
        Type::UINT32 => 32,
        _ => 8 * cx.types.size(shifted).max(cx.types.size(Type::INT)),
    };
    let span = cx.body.span_of(count);
    if places < 0 {
        let message = format!("a shift by {places} is undefined");
        let help = "shift the other way, by a positive count";
        cx.advise(Warning::ShiftCountNegative, span, message, help);
    } else if places >= width.into() {
        let message = format!("a shift by {places} is undefined for a value of {width} bits");
        let help = match width {
            32 if places < 64 => "convert the value to `unsigned long` first".into(),
            _ => format!("the count must be from 0 to {}", width - 1),
        };
        cx.advise(Warning::ShiftCountOverflow, span, message, help);
    }
}

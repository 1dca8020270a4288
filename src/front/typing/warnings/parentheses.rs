//! Operators that do not mean or group as they seem to: `if (a = b)`, `a & 1 == 0`, `a < b < c`.
//! Parentheses say that it is meant.

use crate::base::source::Warning;
use crate::front::syntax::ast::{ExpressionId, ExpressionKind, Operands};
use crate::front::syntax::operator::BinaryOperator::{self, *};
use crate::front::typing::state::Context;

pub fn condition(cx: &mut Context, written: ExpressionId) {
    if let ExpressionKind::Assign(None, operands) = cx.ast.expressions[written].kind
        && !operands.is_parenthesized
    {
        let message = "this condition is an assignment";
        let help = "write `==` to compare, or put the assignment in parentheses of its own";
        cx.advise(Warning::Parentheses, operands.operator_span, message, help);
    }
}

pub fn infix(cx: &mut Context, operator: BinaryOperator, operands: Operands) {
    match operator {
        BitAnd | BitOr | BitXor => bitwise(cx, operator, operands),
        _ if is_ordering(operator) => chain(cx, operator, operands),
        _ => {}
    }
}

/// `a < b | c < d` is left alone: it joins two truths without a branch.
fn bitwise(cx: &mut Context, operator: BinaryOperator, operands: Operands) {
    let (inner, other, is_left) =
        match [operands.left, operands.right].map(|side| bare_comparison(cx, side)) {
            [Some(inner), None] => (inner, operands.right, true),
            [None, Some(inner)] => (inner, operands.left, false),
            _ => return,
        };
    if is_truth(cx, other) {
        return;
    }
    let (outer, inner) = (operator.spelling(), inner.spelling());
    let message = format!("`{inner}` binds tighter than `{outer}`, and so is computed first");
    let help = match is_left {
        true => format!("write `a {inner} (b {outer} c)` to compare the result of `{outer}`"),
        false => format!("write `(a {outer} b) {inner} c` to compare the result of `{outer}`"),
    };
    cx.advise(Warning::Parentheses, operands.operator_span, message, help);
}

fn chain(cx: &mut Context, operator: BinaryOperator, operands: Operands) {
    if let Some(first) = bare_comparison(cx, operands.left) {
        let (first, second) = (first.spelling(), operator.spelling());
        let message = format!("this `{second}` compares the 0 or 1 that the first `{first}` gives");
        let help = format!("write `a {first} b && b {second} c`");
        cx.advise(Warning::Parentheses, operands.operator_span, message, help);
    }
}

/// The operator of a comparison that has no parentheses around it.
fn bare_comparison(cx: &Context, written: ExpressionId) -> Option<BinaryOperator> {
    let ExpressionKind::Binary(operator, operands) = cx.ast.expressions[written].kind else {
        return None;
    };
    (operator.is_comparison() && !operands.is_parenthesized).then_some(operator)
}

/// Whether this is a comparison, or a chain of bitwise operators that ends in one.
fn is_truth(cx: &Context, mut written: ExpressionId) -> bool {
    loop {
        match cx.ast.expressions[written].kind {
            ExpressionKind::Binary(BitAnd | BitOr | BitXor, operands) => written = operands.right,
            ExpressionKind::Binary(operator, _) => return operator.is_comparison(),
            _ => return false,
        }
    }
}

fn is_ordering(operator: BinaryOperator) -> bool {
    matches!(operator, Less | LessOrEqual | Greater | GreaterOrEqual)
}

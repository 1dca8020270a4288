//! Values that are computed and dropped, as in `x == 1;` or `*p++;`.

use super::text::{is_written, is_written_literal};
use crate::base::source::{Position, Warning};
use crate::front::syntax::ast::{self, ExpressionKind as Written};
use crate::front::syntax::operator::{BinaryOperator, UnaryOperator};
use crate::front::typing::state::{Context, Evaluation};
use crate::front::typing::tree::{ExpressionId, ExpressionKind};
use crate::front::typing::types::Type;

const GENERAL_HELP: &str = "use the value, or cast it to `void` if it is not needed";

/// An expression that stands only for its effects: a statement, the step of a `for`, or the left
/// operand of a comma.
pub fn dropped(cx: &mut Context, mut written: ast::ExpressionId, mut value: ExpressionId) {
    use ExpressionKind::{And, Comma, Or};
    while let (Written::Binary(_, operands), And(_, last) | Or(_, last) | Comma(_, last)) =
        (&cx.ast.expressions[written].kind, &cx.body.expressions[value].kind)
    {
        (written, value) = (operands.right, *last);
    }
    if cx.body.type_of(value) != Type::VOID
        && cx.evaluation != Evaluation::Never
        && !cx.body.control.is_damaged
        && let Some(help) = cure(cx, written, value)
    {
        let span = cx.ast.expressions[written].span;
        cx.advise(Warning::UnusedValue, span, "this value is computed, but never used", help);
    }
}

/// What to do about an expression whose last operation has no effect. A macro may well yield a
/// value that only some of its users want, so what it wrote needs no cure.
fn cure(cx: &Context, written: ast::ExpressionId, value: ExpressionId) -> Option<&'static str> {
    use UnaryOperator::{AddressOf, Complement, Dereference, Negate, Not, Plus};
    let ast::Expression { ref kind, span } = cx.ast.expressions[written];
    let is_idle = match *kind {
        Written::Binary(operator, operands) => {
            is_written(cx, operands.operator_span.start, operator.spelling())
        }
        Written::Unary(operator @ (Plus | Negate | Not | Complement | AddressOf), _) => {
            is_written(cx, span.start, operator.spelling())
        }
        Written::Integer(_) | Written::Floating(_) | Written::Character(_) | Written::String(_) => {
            is_written_literal(cx, span.start)
        }
        _ if !is_plain_access(cx, value) => false,
        Written::Name(name) => is_written(cx, span.start, cx.spelling(name)),
        Written::Member { member, .. } => {
            is_written(cx, member.span.start, cx.spelling(member.name))
        }
        Written::Index(..) => is_written(cx, Position(span.end.0.saturating_sub(1)), "]"),
        Written::Unary(Dereference, _) => is_written(cx, span.start, "*"),
        _ => false,
    };
    is_idle.then(|| help(cx, kind, value))
}

/// Reading a `volatile` or atomic object is an effect.
fn is_plain_access(cx: &Context, value: ExpressionId) -> bool {
    match cx.body.expressions[value].kind {
        ExpressionKind::Read(place) => !cx.types.holds_volatile(cx.body.places[place].type_),
        ExpressionKind::AddressOf(_) => true,
        _ => false,
    }
}

fn help(cx: &Context, written: &Written, value: ExpressionId) -> &'static str {
    let target = cx.types.pointee(cx.body.type_of(value));
    match *written {
        Written::Binary(BinaryOperator::Equal, _) => "write `=` to assign",
        Written::Binary(operator, _) if !operator.is_comparison() => {
            "an operator leaves its operands as they are: assign the result"
        }
        Written::Unary(UnaryOperator::Dereference, pointer) => {
            match cx.ast.expressions[pointer].kind {
                Written::Unary(operator, _) if operator.is_postfix() => {
                    "`*p++` steps the pointer: write `(*p)++` to step what it points to"
                }
                _ => GENERAL_HELP,
            }
        }
        _ if target.is_some_and(|target| cx.types.signature(target).is_some()) => {
            "add `()` to call the function"
        }
        _ => GENERAL_HELP,
    }
}

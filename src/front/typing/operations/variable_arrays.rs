//! Variable-length arrays, lowered to a length in a temporary and a pointer into the stack.
//!
//!     { int a[n]; use(sizeof a); }
//!     becomes    { length = n; mark = save; a = allocate(length * 4); use(length * 4); restore(mark); }

use super::constant::{self, Obstacle};
use super::conversions::convert;
use super::guards;
use super::temporaries::Temporary;
use super::values::{check_integer, not_constant, type_of};
use crate::base::ir::Intrinsic;
use crate::base::source::Span;
use crate::base::support::with_stack;
use crate::front::syntax::ast::{self, Identifier};
use crate::front::typing::state::control::Reason;
use crate::front::typing::state::{Checked, Context, Evaluation, Operand};
use crate::front::typing::tree::{
    BinaryOperator, ExpressionId, ExpressionKind, Local, PlaceKind, StatementId,
};
use crate::front::typing::types::{Type, TypeKind};

/// The System V ABI aligns every variable-length array to this at least.
const LEAST_ALIGNMENT: u32 = 16;

pub enum Length {
    Constant(u64),
    /// The temporary that will hold it, for `Types::variable_array_of`.
    Variable(Local),
}

/// Checks what stands between an array's brackets. The evaluation of a variable length is left
/// pending, for [`declare`] or [`evaluate_lengths`].
pub fn check_length(cx: &mut Context, written: ast::ExpressionId) -> Checked<Length> {
    let (subject, span) = ("the length of an array", cx.ast.expressions[written].span);
    let mark = cx.body.mark();
    let length = check_integer(cx, written, subject)?;
    match constant::integer(cx, length) {
        Ok(length) => {
            cx.body.rewind(mark);
            let length = u128::try_from(length)
                .map_err(|_| cx.error(span, format!("{subject} cannot be negative")))?;
            Ok(Length::Constant(length.try_into().unwrap_or(u64::MAX)))
        }
        Err(Obstacle::Variable(_)) if !cx.bindings.is_at_file_scope() => {
            let length = convert(cx, length, Type::LONG);
            let temporary = Temporary::new(cx, Type::LONG, span);
            let store = temporary.assign(cx, length);
            cx.body.pending_lengths.push(store);
            Ok(Length::Variable(temporary.local))
        }
        Err(obstacle) => Err(not_constant(cx, obstacle, subject)),
    }
}

/// The type for `typeof (expression)`. The expression runs only if its type is variably modified,
/// and is then left pending as a length is.
pub fn check_type_of(cx: &mut Context, written: ast::ExpressionId) -> Checked<Type> {
    let mark = cx.body.mark();
    let mut operand = cx.evaluating(Evaluation::Never, |cx| (cx.check_expression)(cx, written))?;
    if let Operand::Place(place) = operand
        && cx.body.bits(place, &cx.types).is_some()
    {
        let span = cx.body.places[place].span;
        return Err(cx.error(span, "a bit-field has no size or type of its own"));
    }
    let type_ = type_of(cx, operand);
    if !cx.types.is_variably_modified(type_) {
        cx.body.rewind(mark);
        return Ok(type_);
    }
    // It is checked again as code that runs, unless nothing here does: nested operands would
    // otherwise take exponential time.
    if cx.evaluation != Evaluation::Never {
        cx.body.rewind(mark);
        operand = (cx.check_expression)(cx, written)?;
    }
    leave_pending(cx, operand);
    Ok(type_of(cx, operand))
}

/// Has the operand evaluated for its effects, without reading the object that it may be.
fn leave_pending(cx: &mut Context, operand: Operand) {
    let effects = match operand {
        Operand::Value(value) => value,
        Operand::Place(place) => match *cx.body.root(place) {
            PlaceKind::Dereference(value) | PlaceKind::Temporary(value) => value,
            _ => return,
        },
    };
    let is_variable = matches!(cx.body.expressions[effects].kind, ExpressionKind::Read(place)
        if matches!(cx.body.places[place].kind, PlaceKind::Local(_)));
    if !is_variable {
        cx.body.pending_lengths.push(effects);
    }
}

/// Adds the statements that evaluate the pending lengths.
pub fn evaluate_lengths(cx: &mut Context, statements: &mut Vec<StatementId>) {
    for store in std::mem::take(&mut cx.body.pending_lengths) {
        statements.push(cx.body.evaluate(store));
    }
}

/// To be called for each name that a block declares, typedefs included, before its initializer.
pub fn declare(cx: &mut Context, name: Identifier, type_: Type, statements: &mut Vec<StatementId>) {
    evaluate_lengths(cx, statements);
    if cx.types.is_variably_modified(type_) {
        guards::open(cx, Reason::VariableLength(name.name), name.span, None);
    }
}

/// Makes an automatic object of a variable size, and returns the local to bind its name to.
pub fn allocate(
    cx: &mut Context,
    Identifier { name, span }: Identifier,
    type_: Type,
    alignment: u32,
    statements: &mut Vec<StatementId>,
) -> Local {
    let mark = Temporary::new(cx, Type::VOID_POINTER, span);
    let top = cx.body.intrinsic(Intrinsic::SaveStack, &[], Type::VOID_POINTER, span);
    let save = mark.assign(cx, top);

    let (size, pointer_type) = (size_of(cx, type_, span), cx.types.pointer_to(type_));
    let allocate = Intrinsic::Allocate { alignment: alignment.max(LEAST_ALIGNMENT) };
    let address = cx.body.intrinsic(allocate, &[size], pointer_type, span);
    let pointer = Temporary::new(cx, pointer_type, span);
    let store = pointer.assign(cx, address);
    cx.body.locals[pointer.local].name = Some(name);
    cx.body.usage[pointer.local].is_indirect = true;
    statements.extend([save, store].map(|step| cx.body.evaluate(step)));

    let top = mark.read(cx);
    let restore = cx.body.intrinsic(Intrinsic::RestoreStack, &[top], Type::VOID, span);
    let restore = cx.body.evaluate(restore);
    guards::open(cx, Reason::VariableLength(name), span, Some(restore));
    pointer.local
}

/// The size in bytes of any complete type, as a `long`.
pub fn size_of(cx: &mut Context, type_: Type, span: Span) -> ExpressionId {
    let (element, length) = match *cx.types.kind(type_) {
        TypeKind::VariableArray { element, length: Some(length) } => {
            (element, cx.body.read(PlaceKind::Local(length), Type::LONG, span))
        }
        TypeKind::Array { element, length: Some(length) }
            if cx.types.has_variable_size(element) =>
        {
            (element, cx.body.integer(length.into(), Type::LONG, span))
        }
        _ => return cx.body.integer(cx.types.size(type_).into(), Type::LONG, span),
    };
    let each = with_stack(|| size_of(cx, element, span));
    cx.body.expression(
        ExpressionKind::Binary(BinaryOperator::Multiply, length, each),
        Type::LONG,
        span,
    )
}

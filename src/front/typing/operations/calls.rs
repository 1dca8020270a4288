//! Function calls.

use super::arguments::Arguments;
use super::assignment::{Destination, coerce};
use super::casts::{into_union, union_members};
use super::conversions::{convert, promote_argument};
use super::undeclared::Role;
use super::values::{address, check_value, is_null, value};
use super::{guards, identifiers};
use crate::base::source::{Diagnostic, Name, Span};
use crate::front::syntax::ast::{self, Identifier};
use crate::front::typing::library::own_results;
use crate::front::typing::state::control::Reason;
use crate::front::typing::state::{Checked, Context, Operand};
use crate::front::typing::tree::{Call, ExpressionId, ExpressionKind};
use crate::front::typing::types::{Arity, Signature, Type, composite};

/// Checks what is called. Gives its name too, if it is one.
pub fn callee(
    cx: &mut Context,
    callee: ast::ExpressionId,
) -> (Checked<ExpressionId>, Option<Name>) {
    let ast::Expression { ref kind, span } = cx.ast.expressions[callee];
    let name = if let ast::ExpressionKind::Name(name) = *kind { Some(name) } else { None };
    let callee = match name {
        Some(name) => identifiers::name(cx, name, Role::Callee, span).and_then(|f| value(cx, f)),
        None => check_value(cx, callee),
    };
    (callee, name)
}

/// Has `function(&variable)` called on every way out of the current scope. The variable has just
/// been declared and initialized.
pub fn add_cleanup(cx: &mut Context, variable: Identifier, function: Identifier) -> Checked<()> {
    let span = function.span;
    let callee = identifiers::name(cx, function.name, Role::Callee, span)
        .and_then(|callee| value(cx, callee))?;
    let Operand::Place(place) = identifiers::name(cx, variable.name, Role::Other, span)? else {
        unreachable!("a variable is a place")
    };
    let argument = address(cx, place, cx.body.places[place].type_, span);
    let call = apply(cx, callee, Some(function.name), &[argument], span)?;
    let call = cx.body.evaluate(call);
    guards::open(cx, Reason::Cleanup(variable.name), variable.span, Some(call));
    Ok(())
}

/// Calls a pointer to a function with arguments that are checked, but not yet converted.
pub fn apply(
    cx: &mut Context,
    callee: ExpressionId,
    name: Option<Name>,
    arguments: &[Checked<ExpressionId>],
    span: Span,
) -> Checked<ExpressionId> {
    let signature = signature(cx, callee, name, span)?;
    check_count(cx, callee, &signature, arguments.len(), span)?;

    let site = Site { name, signature: &signature };
    let passed: Arguments = arguments
        .iter()
        .enumerate()
        .map(|(index, &argument)| site.pass(cx, index, argument?))
        .collect();
    let mut passed = passed.into_iter().collect::<Checked<Box<[_]>>>()?;
    if cx.dialect.has_wide_int() {
        site.extend_arguments(cx, &mut passed);
    }
    let call = Call { callee, arguments: passed, variadic: signature.arity != Arity::Fixed };
    Ok(own_results::call(cx, call, signature.result, span))
}

fn signature(
    cx: &mut Context,
    callee: ExpressionId,
    name: Option<Name>,
    span: Span,
) -> Checked<Signature> {
    let type_ = cx.body.type_of(callee);
    let Some(signature) =
        cx.types.pointee(type_).and_then(|target| cx.types.signature(target)).cloned()
    else {
        let what = name.map_or("this".into(), |name| format!("`{}`", cx.spelling(name)));
        let message = format!("{what} is not a function: its type is {}", cx.quote(type_));
        return Err(cx.error(cx.body.span_of(callee), message));
    };
    if cx.types.as_record(signature.result).is_some() {
        cx.require_complete(signature.result, span, "the result of this call")?;
    }
    Ok(signature)
}

/// The message for a call of `what` with too few or too many arguments.
pub fn wrong_count(what: &str, signature: &Signature, given: usize) -> String {
    let wanted = signature.parameters.len();
    let at_least = if signature.arity == Arity::Variadic { "at least " } else { "" };
    let plural = if wanted == 1 { "" } else { "s" };
    format!("{what} takes {at_least}{wanted} argument{plural}, but is given {given}")
}

fn check_count(
    cx: &mut Context,
    callee: ExpressionId,
    signature: &Signature,
    given: usize,
    span: Span,
) -> Checked<()> {
    let wanted = signature.parameters.len();
    if given == wanted || given > wanted && signature.arity != Arity::Fixed {
        return Ok(());
    }
    let symbol = cx.body.direct_callee(callee);
    let what = symbol
        .map_or("this function".into(), |symbol| format!("`{}`", cx.globals.symbols[symbol].label));
    let error = Diagnostic::error(span, wrong_count(&what, signature, given));
    Err(cx.report(match symbol.and_then(|symbol| cx.globals.entities[symbol].written_at()) {
        Some(declaration) => error.with_note(declaration, "it is declared here"),
        None => error,
    }))
}

/// The type of the member that takes an argument, if the parameter is a transparent union.
fn transparent_member(cx: &mut Context, parameter: Type, argument: ExpressionId) -> Option<Type> {
    let given = cx.body.type_of(argument);
    cx.types
        .as_record(parameter)
        .filter(|&record| cx.types.record(record).is_transparent && given != parameter)?;
    let (members, is_null) = (union_members(cx, parameter), is_null(cx, argument));
    let suits = |&&member: &&Type| match (cx.types.pointee(member), cx.types.pointee(given)) {
        (Some(wanted), Some(found)) => {
            let [wanted, found] = [wanted, found].map(|target| cx.types.unqualified(target));
            wanted == Type::VOID || composite(&mut cx.types, wanted, found).is_some()
        }
        (Some(_), None) => is_null,
        (None, _) => member == given,
    };
    members.iter().find(suits).or(members.first()).copied()
}

/// `va_arg(list, type)`. A `float` has arrived as a `double`.
pub fn next_argument(
    cx: &mut Context,
    list: ExpressionId,
    type_: Type,
    span: Span,
) -> Checked<ExpressionId> {
    let (given, type_) = (cx.body.type_of(list), cx.types.unqualified(type_));
    if cx.types.pointee(given).map(|target| cx.types.unqualified(target))
        != Some(Type::VA_LIST_RECORD)
    {
        return Err(cx.error(
            cx.body.span_of(list),
            format!("`va_arg` needs a `va_list`, not {}", cx.quote(given)),
        ));
    } else if cx.types.element(type_).is_some() {
        return Err(cx.error(span, "no argument is an array: ask `va_arg` for a pointer"));
    }
    cx.require_complete(type_, span, "this argument")?;
    let passed = if type_ == Type::FLOAT { Type::DOUBLE } else { type_ };
    let argument = cx.body.expression(ExpressionKind::NextArgument(list), passed, span);
    Ok(convert(cx, argument, type_))
}

struct Site<'a> {
    name: Option<Name>,
    signature: &'a Signature,
}

impl Site<'_> {
    fn pass(
        &self,
        cx: &mut Context,
        index: usize,
        argument: ExpressionId,
    ) -> Checked<ExpressionId> {
        let span = cx.body.span_of(argument);
        let type_ = cx.body.type_of(argument);
        let destination = Destination::Argument { position: index + 1, callee: self.name };
        match self.signature.parameters.get(index) {
            Some(&parameter) => match transparent_member(cx, parameter, argument) {
                Some(member) => coerce(cx, argument, member, destination)
                    .map(|value| into_union(cx, value, parameter, span)),
                None => coerce(cx, argument, parameter, destination),
            },
            None if type_ == Type::VOID => {
                Err(cx.error(span, "this argument has no value: its type is `void`"))
            }
            None if cx.dialect.has_wide_int() && cx.types.is_integer(type_) => Ok(argument),
            None => Ok(promote_argument(cx, argument)),
        }
    }

    /// Passes in 64 bits every argument that the callee may read as a wide `int`.
    fn extend_arguments(&self, cx: &mut Context, arguments: &mut [ExpressionId]) {
        for (index, argument) in arguments.iter_mut().enumerate() {
            let type_ = cx.body.type_of(*argument);
            let is_variadic = index >= self.signature.parameters.len();
            if matches!(type_, Type::INT32 | Type::UINT32)
                || is_variadic && cx.types.is_integer(type_) && cx.types.size(type_) < 8
            {
                *argument = convert(cx, *argument, Type::INT);
            }
        }
    }
}

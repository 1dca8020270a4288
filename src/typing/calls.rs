//! Function calls.

use smallvec::SmallVec;

use super::assignment::{Destination, coerce};
use super::context::{Checked, Context, Reported};
use super::formats;
use super::identifiers::{self, Role, static_place};
use super::libc::{self, FormatFamily};
use super::tree::{Call, ExpressionId, ExpressionKind, PlaceKind};
use super::types::{Arity, Signature, Type};
use super::values::{address, check_integer, check_value, convert, promote, value};
use crate::source::{Diagnostic, Name, Span};
use crate::symbols::Symbol;
use crate::syntax::ast;

pub const RECORDS_BY_VALUE: &str = "passing or returning a struct or a union by value is";

pub fn call(
    cx: &mut Context,
    callee: ast::ExpressionId,
    written: &[ast::ExpressionId],
    span: Span,
) -> Checked<ExpressionId> {
    let ast::Expression { ref kind, span: callee_span } = cx.ast.expressions[callee];
    let name = if let ast::ExpressionKind::Name(name) = *kind { Some(name) } else { None };
    let callee = match name {
        Some(name) if is_expect(cx, name) && written.len() == 2 => return expect(cx, written),
        Some(name) => {
            identifiers::name(cx, name, Role::Callee, callee_span).and_then(|f| value(cx, f))
        }
        None => check_value(cx, callee),
    };
    let arguments = match callee.ok().and_then(|callee| Format::of(cx, callee, written.len())) {
        Some(format) => format.check_arguments(cx, written),
        None => check_arguments(cx, written),
    };
    let callee = callee?;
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
    Ok(cx.body.expression(ExpressionKind::Call(Box::new(call)), signature.result, span))
}

type Arguments = SmallVec<[Checked<ExpressionId>; 8]>;

fn check_arguments(cx: &mut Context, written: &[ast::ExpressionId]) -> Arguments {
    written.iter().map(|&argument| check_value(cx, argument)).collect()
}

fn is_expect(cx: &Context, name: Name) -> bool {
    cx.bindings.get(name).is_none() && cx.spelling(name) == "__builtin_expect" && !cx.is_strict()
}

/// `__builtin_expect(value, likely)` is its first argument.
fn expect(cx: &mut Context, written: &[ast::ExpressionId]) -> Checked<ExpressionId> {
    let subject = "an argument of `__builtin_expect`";
    let value = check_value(cx, written[0])?;
    cx.unevaluated(|cx| check_integer(cx, written[1], subject))?;
    coerce(cx, value, Type::LONG, Destination::Argument { position: 1, callee: None })
}

/// The function that a call names directly.
pub fn direct_callee(cx: &Context, callee: ExpressionId) -> Option<Symbol> {
    let ExpressionKind::AddressOf(place) = cx.body.expressions[callee].kind else { return None };
    if let PlaceKind::Static(symbol) = cx.body.places[place].kind { Some(symbol) } else { None }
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
        return Err(cx.unsupported(span, RECORDS_BY_VALUE));
    }
    Ok(signature)
}

fn check_count(
    cx: &mut Context,
    callee: ExpressionId,
    signature: &Signature,
    given: usize,
    span: Span,
) -> Result<(), Reported> {
    let wanted = signature.parameters.len();
    if given == wanted || given > wanted && signature.arity != Arity::Fixed {
        return Ok(());
    }
    let symbol = direct_callee(cx, callee);
    let what = symbol
        .map_or("this function".into(), |symbol| format!("`{}`", cx.globals.symbols[symbol].label));
    let at_least = if signature.arity == Arity::Variadic { "at least " } else { "" };
    let plural = if wanted == 1 { "" } else { "s" };
    let error = Diagnostic::error(
        span,
        format!("{what} takes {at_least}{wanted} argument{plural}, but is given {given}"),
    );
    Err(cx.report(match symbol.and_then(|symbol| cx.globals.entities[symbol].written_at()) {
        Some(declaration) => error.with_note(declaration, "it is declared here"),
        None => error,
    }))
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
        let passed = match self.signature.parameters.get(index) {
            Some(&parameter) => coerce(
                cx,
                argument,
                parameter,
                Destination::Argument { position: index + 1, callee: self.name },
            )?,
            None if cx.body.type_of(argument) == Type::VOID => {
                return Err(cx.error(span, "this argument has no value: its type is `void`"));
            }
            None if cx.dialect.has_wide_int() => argument,
            None => promote(cx, argument),
        };
        match cx.types.is_scalar(cx.body.type_of(passed)) {
            true => Ok(passed),
            false => Err(cx.unsupported(span, RECORDS_BY_VALUE)),
        }
    }

    /// Passes in 64 bits every argument that the callee may read as a wide `int`.
    fn extend_arguments(&self, cx: &mut Context, arguments: &mut [ExpressionId]) {
        for (index, argument) in arguments.iter_mut().enumerate() {
            let type_ = cx.body.type_of(*argument);
            let is_variadic = index >= self.signature.parameters.len();
            if matches!(type_, Type::INT32 | Type::UINT32)
                || is_variadic && cx.types.size(type_) < 8
            {
                *argument = convert(cx, *argument, Type::INT);
            }
        }
    }
}

/// Where `int` has 64 bits, the format among the arguments of `printf` or its kin.
struct Format {
    family: FormatFamily,
    position: usize,
}

impl Format {
    fn of(cx: &Context, callee: ExpressionId, argument_count: usize) -> Option<Format> {
        let symbol = direct_callee(cx, callee).filter(|_| cx.dialect.has_wide_int())?;
        let signature = cx.types.signature(cx.globals.entities[symbol].type_)?;
        let position = signature.parameters.len().checked_sub(1)?;
        if signature.arity != Arity::Variadic || argument_count <= position + 1 {
            return None;
        }
        Some(Format { family: libc::format_family(&cx.globals.symbols[symbol].label)?, position })
    }

    /// A literal is rewritten now, knowing the types of the arguments after it.
    fn check_arguments(&self, cx: &mut Context, written: &[ast::ExpressionId]) -> Arguments {
        let ast::Expression { kind: ast::ExpressionKind::String(literal), span } =
            cx.ast.expressions[written[self.position]]
        else {
            let mut arguments = check_arguments(cx, written);
            arguments[self.position] =
                arguments[self.position].and_then(|format| widen_when_run(cx, format));
            return arguments;
        };
        let mut arguments = check_arguments(cx, &written[..self.position]);
        let variadic = check_arguments(cx, &written[self.position + 1..]);
        let is_wide = |index: usize| {
            let Some(&Ok(argument)) = variadic.get(index) else { return true };
            let type_ = cx.body.type_of(argument);
            cx.types.size(cx.types.pointee(type_).unwrap_or(type_)) != 4
        };
        let widened = formats::widen(cx.names.string(literal), self.family, is_wide);
        let place = identifiers::string(cx, &widened, span);
        arguments.push(address(cx, place, Type::CHAR, span));
        arguments.extend(variadic);
        arguments
    }
}

/// Passes a format through the widening function of `<stdio.h>`, if that is included.
fn widen_when_run(cx: &mut Context, format: ExpressionId) -> Checked<ExpressionId> {
    let (type_, span) = (cx.body.type_of(format), cx.body.span_of(format));
    let Some(widener) = cx.globals.format_widener.filter(|_| cx.types.pointee(type_).is_some())
    else {
        return Ok(format);
    };
    cx.globals.entities[widener].is_used = true;
    let place = static_place(cx, widener, span);
    let callee = address(cx, place, cx.globals.entities[widener].type_, span)?;
    let call = Call { callee, arguments: Box::new([format]), variadic: false };
    Ok(cx.body.expression(ExpressionKind::Call(Box::new(call)), type_, span))
}

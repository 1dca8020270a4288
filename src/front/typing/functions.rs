//! Function definitions, and the warnings that need a whole function.

use super::declarators::resolve::{self, Parameter, Parameters, Position};
use super::declarators::specifiers::Specified;
use super::operations::calls::RECORDS_BY_VALUE;
use super::operations::values::convert;
use super::state::{Binding, Body, Checked, Context, Reach, State};
use super::statements::{self, Labels};
use super::tree::{
    Function, Initializer, InitializerPart, Local, PlaceKind, StatementId, StatementKind,
};
use super::types::{Arity, Type};
use super::{capacity, declarations, flow};
use crate::base::ir::Symbol;
use crate::base::source::{Diagnostic, Span, Warning};
use crate::front::syntax::ast::{self, Identifier};

/// The head of a definition.
pub struct Head {
    pub identifier: Identifier,
    pub specified: Specified,
    pub type_: Type,
    parameters: Parameters,
}

impl Head {
    fn is_main(&self, cx: &Context) -> bool {
        cx.spelling(self.identifier.name) == "main"
    }
}

pub fn head(cx: &mut Context, written: &ast::Function) -> Checked<Head> {
    let declarator = &cx.ast.declarators[written.head.declarator];
    let identifier = declarator.name.expect("a definition names its function");
    let specified =
        resolve::specifiers(cx, written.head.specifiers, false).with(&declarator.attributes);
    if declarator.parameters().is_none() {
        declarations::poison(cx, identifier);
        let message =
            format!("`{}` has a body, but no list of parameters", cx.spelling(identifier.name));
        return Err(cx.error(identifier.span, message));
    }
    let (type_, parameters) =
        resolve::declarator(cx, specified.type_, written.head.declarator, Position::Definition);
    Ok(Head { identifier, specified, type_, parameters })
}

/// Checks the body even if the head is faulty.
pub fn define(cx: &mut Context, head: &Head, written: &ast::Function) -> Checked<Function> {
    let errors_before = cx.error_count;
    let symbol = resolve::valid(head.type_)
        .and_then(|type_| {
            declarations::function(cx, head.identifier, type_, &head.specified, State::Defined)
        })
        .inspect_err(|_| declarations::poison(cx, head.identifier));
    let result = result_type(cx, head, symbol.ok());
    let is_main = head.is_main(cx);
    let first_new_symbol = cx.globals.symbols.next_idx();

    let Code { parameters, body, labels } = check_body(cx, head, written, result);

    let symbol = symbol?;
    capacity::check_frame(cx);
    if cx.error_count == errors_before && !written.damaged {
        warn_of_unused(cx, first_new_symbol);
        check_exits(cx, symbol, body, result != Type::VOID && !is_main, written.closing_brace);
    }
    let Body { locals, statements, expressions, places, .. } = cx.body.take();
    Ok(Function {
        is_variadic: false,
        computed_targets: labels.computed_targets,
        symbol,
        span: head.identifier.span,
        closing_brace: written.closing_brace,
        declared_inline: cx.globals.entities[symbol].is_inline,
        // Even a `void main` owes its caller an exit status.
        result: if is_main && result == Type::VOID { Type::INT } else { result },
        parameters,
        body,
        label_count: labels.count,
        locals,
        statements,
        expressions,
        places,
    })
}

/// A checked body, whose nodes are still in the context.
struct Code {
    parameters: Vec<Local>,
    body: StatementId,
    labels: Labels,
}

fn check_body(cx: &mut Context, head: &Head, written: &ast::Function, result: Type) -> Code {
    let ast::Statement { kind: ast::StatementKind::Block(ref items), span } =
        cx.ast.statements[written.body]
    else {
        unreachable!("a function's body is a block")
    };
    cx.body.clear();
    cx.function_name = Some(head.identifier.name);
    let mut list = Vec::new();
    // The parameters share the scope of the outermost block.
    let (parameters, labels) = cx.scoped(|cx| {
        head.parameters.declare_types(cx);
        let mut parameters: Vec<_> =
            head.parameters.list.iter().filter_map(|one| parameter(cx, one).ok()).collect();
        if let Some(count) = parameters.first_mut().filter(|_| head.is_main(cx)) {
            list.extend(widen_argument_count(cx, count));
        }
        (parameters, statements::function_body(cx, result, written.damaged, items, &mut list))
    });
    cx.function_name = None;
    cx.undeclared.clear();
    Code { parameters, body: cx.body.statement(StatementKind::Block(list.into()), span), labels }
}

/// The result as the function's callers see it.
fn result_type(cx: &mut Context, head: &Head, symbol: Option<Symbol>) -> Type {
    let type_ = symbol.map_or(head.type_, |symbol| cx.globals.entities[symbol].type_);
    let Some(signature) = cx.types.signature(type_) else { return Type::INVALID };
    let (result, span) = (signature.result, head.identifier.span);
    if signature.arity == Arity::Variadic {
        cx.unsupported(span, "defining a variadic function is");
    }
    if cx.types.as_record(result).is_some()
        && cx.require_complete(result, span, "the result of this function").is_ok()
    {
        cx.unsupported(span, RECORDS_BY_VALUE);
    }
    result
}

fn parameter(
    cx: &mut Context,
    &Parameter { name, type_, is_register, span }: &Parameter,
) -> Checked<Local> {
    let local = cx.require_complete(type_, span, "this parameter").and_then(|()| {
        if cx.types.as_record(type_).is_some() {
            cx.unsupported(span, RECORDS_BY_VALUE);
        }
        name.ok_or_else(|| cx.error(span, "a parameter of a function with a body needs a name"))?;
        let local =
            cx.body.local(name.map(|name| name.name), type_, cx.types.alignment(type_), span);
        cx.body.usage[local].is_used = true;
        cx.body.usage[local].is_register = is_register;
        Ok(local)
    });
    if let Some(Identifier { name, span }) = name {
        cx.bindings.declare(name, span, local.map_or(Binding::Invalid, Binding::Local));
    }
    local
}

/// `argc` arrives in 32 bits. Makes that the parameter, and sets a wide `argc` from it.
fn widen_argument_count(cx: &mut Context, parameter: &mut Local) -> Option<StatementId> {
    let variable = &cx.body.locals[*parameter];
    let (name, span) = (variable.name, variable.span);
    if !cx.dialect.has_wide_int() || cx.types.unqualified(variable.type_) != Type::INT {
        return None;
    }
    let local = std::mem::replace(parameter, cx.body.local(name, Type::INT32, 4, span));
    cx.body.usage[*parameter].is_used = true;
    let narrow = cx.body.read(PlaceKind::Local(*parameter), Type::INT32, span);
    let parts =
        vec![InitializerPart { offset: 0, bits: None, value: convert(cx, narrow, Type::INT) }];
    Some(cx.body.statement(StatementKind::Initialize(Box::new(Initializer { local, parts })), span))
}

fn warn_of_unused(cx: &mut Context, first_new_symbol: Symbol) {
    let locals = cx.body.locals.iter().zip(&cx.body.usage).filter(|(_, usage)| !usage.is_used);
    let statics = cx.globals.entities.raw[first_new_symbol.index()..].iter();
    let statics = statics.filter(|entity| entity.reach == Reach::Block && !entity.is_used);
    let unused = locals
        .map(|(local, _)| (local.name, local.span))
        .chain(statics.map(|entity| (entity.name, entity.span)));
    for (name, span) in unused {
        if let Some(name) = name {
            let message = format!("the variable `{}` is never used", cx.names.spelling(name));
            cx.diagnostics.warn(Warning::UnusedVariable, span, message);
        }
    }
}

fn check_exits(
    cx: &mut Context,
    symbol: Symbol,
    body: StatementId,
    needs_value: bool,
    closing_brace: Span,
) {
    let exits = flow::exits(cx, body);
    cx.globals.entities[symbol].is_endless = !exits.runs_off_the_end && !exits.has_return;
    if needs_value && exits.runs_off_the_end {
        let message =
            format!("`{}` can reach its end without a `return`", cx.globals.symbols[symbol].label);
        let warning = Diagnostic::warning(Warning::ReturnType, closing_brace, message);
        cx.diagnostics.report(warning.with_help("it then returns 0"));
    }
}

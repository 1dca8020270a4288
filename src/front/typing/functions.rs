//! Function definitions, and the warnings that need a whole function.

use super::declarators::old_style;
use super::declarators::parameters::{Parameter, Parameters};
use super::declarators::resolve::{self, Position};
use super::linkage::Named;
use super::operations::conversions::convert;
use super::operations::variable_arrays;
use super::state::{Binding, Body, Checked, Context, Evaluation, Nested, Reach, State};
use super::statements::{self, Labels};
use super::tree::{
    Function, Initializer, InitializerPart, Local, PlaceKind, StatementId, StatementKind,
};
use super::types::{Arity, Signature, Type};
use super::{capacity, declarations, describe, flow, nested};
use crate::base::ir::Symbol;
use crate::base::source::{Diagnostic, Name, Span, Warning};
use crate::front::language::Standard;
use crate::front::syntax::ast::{self, DerivationKind, Identifier};

/// The head of a definition.
pub struct Head {
    pub named: Named,
    parameters: Parameters,
    is_old_style: bool,
}

pub fn head(cx: &mut Context, written: &ast::Function) -> Checked<Head> {
    let declarator = &cx.ast.declarators[written.head.declarator];
    let identifier = declarator.name.expect("a definition names its function");
    let specified = resolve::specifiers(cx, written.head.specifiers, false);
    if declarator.parameters().is_none() {
        declarations::poison(cx, identifier);
        let message =
            format!("`{}` has a body, but no list of parameters", cx.spelling(identifier.name));
        return Err(cx.error(identifier.span, message));
    }
    let (specified, type_, parameters) =
        resolve::declared(cx, specified, written.head.declarator, Position::Definition);
    let named = Named { identifier, type_, specified, label: None };
    let mut head = Head { named, parameters, is_old_style: false };
    if let DerivationKind::OldStyleFunction { names } = &declarator.derivations[0].kind {
        head.parameters = old_style::parameters(cx, names, &written.parameter_declarations);
        head.is_old_style = true;
        head.named.type_ = with_earlier_prototype(cx, &head).unwrap_or(type_);
    } else if let Some(&stray) = written.parameter_declarations.first() {
        cx.error(cx.ast.declarations[stray].span, "these parameters have their types already");
    }
    Ok(head)
}

/// As in gcc, an old-style definition takes its arguments as an earlier prototype passes them.
fn with_earlier_prototype(cx: &mut Context, head: &Head) -> Option<Type> {
    let Identifier { name, span } = head.named.identifier;
    let Binding::Global(earlier) = cx.bindings.get_in_this_scope(name)?.meaning else {
        return None;
    };
    let result = cx.types.signature(head.named.type_)?.result;
    let earlier = &cx.globals.entities[earlier];
    let prototype =
        cx.types.signature(earlier.type_).filter(|found| found.arity != Arity::Unknown)?;
    let agrees = |(&passed, own): (&Type, &Parameter)| {
        let own = cx.types.unqualified(own.type_);
        own == passed
            || own == Type::INVALID
            || cx.types.is_scalar(own) && cx.types.is_scalar(passed)
    };
    let list = &head.parameters.list;
    if prototype.parameters.len() != list.len()
        || !prototype.parameters.iter().zip(list).all(agrees)
    {
        let error = Diagnostic::error(span, "these parameters do not match the prototype");
        cx.report(error.with_note(earlier.span, "the prototype is here"));
        return Some(Type::INVALID);
    }
    Some(cx.types.function(Signature { result, ..prototype.clone() }))
}

/// Defines a function at file scope. Adds it to `functions`, after those that are nested in it.
pub fn define(
    cx: &mut Context,
    head: &Head,
    written: &ast::Function,
    functions: &mut Vec<Function>,
) {
    cx.body.clear();
    let (errors_before, first_new_symbol) = (cx.error_count, cx.globals.symbols.next_idx());
    let function = check(cx, head, written);
    let inner = std::mem::take(&mut cx.globals.nested);
    cx.undeclared.clear();
    let Ok(function) = function else { return };
    if cx.error_count == errors_before && !written.damaged {
        warn_of_unused_statics(cx, first_new_symbol);
    }
    match inner.is_empty() || cx.error_count > errors_before {
        true => functions.push(function),
        false => functions.extend(nested::add_static_links(cx, function, inner)),
    }
}

/// Defines a function inside the current one. Its locals start as a copy of that one's, so that
/// the names in scope keep their meanings; `nested` later leads those to the originals.
pub fn define_nested(cx: &mut Context, written: &ast::Function) {
    let Ok(head) = head(cx, written) else { return };
    let mut inner =
        Body { locals: cx.body.locals.clone(), usage: cx.body.usage.clone(), ..Body::default() };
    let control = &cx.body.control;
    inner.control.outer_labels =
        control.labels_by_name.keys().chain(&control.outer_labels).copied().collect();
    let inherited = inner.locals.len();
    let outer = std::mem::replace(&mut cx.body, inner);
    let evaluation = std::mem::replace(&mut cx.evaluation, Evaluation::Live);
    let function = check(cx, &head, written);
    cx.evaluation = evaluation;
    let inner = std::mem::replace(&mut cx.body, outer);
    for (original, copy) in cx.body.usage.iter_mut().zip(inner.usage) {
        original.is_used |= copy.is_used;
    }
    if let (Ok(function), Some(&parent)) = (function, cx.globals.open_functions.last())
        && evaluation != Evaluation::Never
    {
        cx.globals.nested.push(Nested { function, parent, inherited });
    }
}

/// Checks the body even if the head is faulty.
fn check(cx: &mut Context, head: &Head, written: &ast::Function) -> Checked<Function> {
    let Named { identifier, type_, .. } = head.named;
    let (errors_before, first_local) = (cx.error_count, cx.body.locals.len());
    let is_main = cx.spelling(identifier.name) == "main" && cx.bindings.is_at_file_scope();
    let symbol = resolve::valid(type_)
        .and_then(|_| declarations::function(cx, &head.named, State::Defined))
        .inspect_err(|_| declarations::poison(cx, identifier));
    let signature = signature(cx, head, symbol.ok());
    let result = signature.result;

    let outer_name = cx.function_name.replace(identifier.name);
    cx.globals.open_functions.extend(symbol);
    let Code { parameters, body, labels } = check_body(cx, head, &signature, is_main, written);
    cx.function_name = outer_name;
    let symbol = symbol?;
    cx.globals.open_functions.pop();

    describe::function(cx, symbol, &parameters);
    capacity::check_frame(cx);
    if cx.error_count == errors_before && !written.damaged {
        warn_of_unused_locals(cx, first_local);
        check_exits(cx, symbol, body, result != Type::VOID && !is_main, written.closing_brace);
    }
    let usage = std::mem::take(&mut cx.body.usage);
    let Body { locals, statements, expressions, places, .. } = cx.body.take();
    cx.body.usage = usage;
    cx.body.usage.truncate(first_local);
    Ok(Function {
        is_variadic: signature.arity == Arity::Variadic,
        computed_targets: labels.computed_targets,
        symbol,
        span: identifier.span,
        closing_brace: written.closing_brace,
        declared_inline: head.named.specified.is_inline
            || cx.globals.entities[symbol].inline.is_inline(),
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

/// The function's type as its callers see it.
fn signature(cx: &mut Context, head: &Head, symbol: Option<Symbol>) -> Signature {
    let type_ = symbol.map_or(head.named.type_, |symbol| cx.globals.entities[symbol].type_);
    let faulty = || Signature {
        result: Type::INVALID,
        parameters: Default::default(),
        arity: Arity::Unknown,
    };
    let mut signature = cx.types.signature(type_).cloned().unwrap_or_else(faulty);
    let span = head.named.identifier.span;
    if cx.types.as_record(signature.result).is_some()
        && cx.require_complete(signature.result, span, "the result of this function").is_err()
    {
        signature.result = Type::INVALID;
    }
    signature
}

/// A checked body, whose nodes are still in the context.
struct Code {
    parameters: Vec<Local>,
    body: StatementId,
    labels: Labels,
}

fn check_body(
    cx: &mut Context,
    head: &Head,
    signature: &Signature,
    is_main: bool,
    written: &ast::Function,
) -> Code {
    let ast::Statement { kind: ast::StatementKind::Block(ref items), span } =
        cx.ast.statements[written.body]
    else {
        unreachable!("a function's body is a block")
    };
    let (mut parameters, mut list) = (Vec::new(), Vec::new());
    // The parameters share the scope of the outermost block.
    let labels = cx.in_block(span, |cx| {
        head.parameters.declare_types(cx);
        for (index, written) in head.parameters.list.iter().enumerate() {
            let Ok(local) = parameter(cx, written) else { continue };
            let own = cx.types.unqualified(cx.body.locals[local].type_);
            let passed = match signature.parameters.get(index) {
                // `argc` arrives in 32 bits.
                _ if is_main && index == 0 && own == Type::INT && cx.dialect.has_wide_int() => {
                    Type::INT32
                }
                _ if !head.is_old_style || !cx.types.is_scalar(own) => own,
                Some(&prototyped) => prototyped,
                None => old_style::promoted(cx, own),
            };
            parameters.push(if passed == own {
                local
            } else {
                receive(cx, passed, local, &mut list)
            });
        }
        evaluate_parameter_lengths(cx, head, &mut list);
        statements::function_body(cx, signature.result, written.damaged, items, &mut list)
    });
    Code { parameters, body: cx.body.statement(StatementKind::Block(list.into()), span), labels }
}

fn parameter(cx: &mut Context, written: &Parameter) -> Checked<Local> {
    let Parameter { name, type_, is_register, is_array, span, .. } = *written;
    let local = cx.require_complete(type_, span, "this parameter").and_then(|()| {
        if name.is_none() && cx.language.standard < Standard::C23 && !cx.is_lenient() {
            return Err(cx.error(span, "a parameter of a function with a body needs a name"));
        }
        let local =
            cx.body.local(name.map(|name| name.name), type_, cx.types.alignment(type_), span);
        cx.body.usage[local].is_used = true;
        cx.body.usage[local].is_register = is_register;
        cx.body.usage[local].is_array_parameter = is_array;
        Ok(local)
    });
    if let Some(Identifier { name, span }) = name {
        cx.bindings.declare(name, span, local.map_or(Binding::Invalid, Binding::Local));
    }
    local
}

/// Makes a parameter of the type in which the argument is `passed`, and sets `local` from it.
fn receive(cx: &mut Context, passed: Type, local: Local, list: &mut Vec<StatementId>) -> Local {
    let variable = &cx.body.locals[local];
    let (name, own, span) = (variable.name, cx.types.unqualified(variable.type_), variable.span);
    let parameter = cx.body.local(name, passed, cx.types.alignment(passed), span);
    cx.body.usage[parameter].is_used = true;
    let argument = cx.body.read(PlaceKind::Local(parameter), passed, span);
    let parts = vec![InitializerPart { offset: 0, bits: None, value: convert(cx, argument, own) }];
    list.push(
        cx.body.statement(StatementKind::Initialize(Box::new(Initializer { local, parts })), span),
    );
    parameter
}

/// Reads each declaration such as `int a[n][n]` again, now that `n` is a local of the body.
fn evaluate_parameter_lengths(cx: &mut Context, head: &Head, list: &mut Vec<StatementId>) {
    for parameter in &head.parameters.list {
        let Some(typed) = parameter.variable.filter(|_| parameter.type_ != Type::INVALID) else {
            continue;
        };
        let type_ = cx.scoped(|cx| {
            let specified = resolve::specifiers(cx, typed.specifiers, false);
            resolve::parameter_type(cx, specified, typed.declarator, Position::DefinedParameter)
        });
        variable_arrays::evaluate_lengths(cx, list);
        let Some(Identifier { name, span }) = parameter.name else { continue };
        match cx.bindings.get(name).map(|declared| declared.meaning) {
            Some(Binding::Local(local)) if type_ != Type::INVALID => {
                cx.body.locals[local].type_ = type_
            }
            _ => cx.bindings.declare(name, span, Binding::Invalid),
        }
    }
}

fn warn_of_unused_locals(cx: &mut Context, first: usize) {
    for local in cx.body.locals.indices().skip(first) {
        if !cx.body.usage[local].is_used {
            warn_of_unused(cx, cx.body.locals[local].name, cx.body.locals[local].span);
        }
    }
}

fn warn_of_unused_statics(cx: &mut Context, first: Symbol) {
    for symbol in (first.index()..cx.globals.entities.len()).map(Symbol::new) {
        let entity = &cx.globals.entities[symbol];
        if entity.reach == Reach::Block
            && !entity.is_used
            && cx.globals.symbols[symbol].object().is_some()
        {
            warn_of_unused(cx, entity.name, entity.span);
        }
    }
}

fn warn_of_unused(cx: &mut Context, name: Option<Name>, span: Span) {
    if let Some(name) = name {
        let message = format!("the variable `{}` is never used", cx.spelling(name));
        cx.diagnostics.warn(Warning::UnusedVariable, span, message);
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
        let name = cx.globals.entities[symbol].name.map_or("", |name| cx.spelling(name));
        let message = format!("`{name}` can reach its end without a `return`");
        let warning = Diagnostic::warning(Warning::ReturnType, closing_brace, message);
        cx.diagnostics.report(warning.with_help("it then returns 0"));
    }
}

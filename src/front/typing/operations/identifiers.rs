//! What a name in an expression stands for.

use smallvec::smallvec;

use super::undeclared::{self, Role};
use crate::base::ir::Symbol;
use crate::base::source::{Name, Span, Warning};
use crate::front::Standard;
use crate::front::typing::library::libc::predeclared_names;
use crate::front::typing::library::{adapters, prototypes, wide_int};
use crate::front::typing::state::{
    Binding, Checked, Context, Entity, Evaluation, Operand, Reach, State,
};
use crate::front::typing::tree::{Local, PlaceId, PlaceKind};
use crate::front::typing::types::{Arity, Qualifiers, Signature, Type};

pub fn name(cx: &mut Context, name: Name, role: Role, span: Span) -> Checked<Operand> {
    let symbol = match cx.bindings.get(name).map(|declared| declared.meaning) {
        Some(Binding::Local(local)) => {
            cx.body.usage[local].is_used = true;
            return Ok(Operand::Place(local_place(cx, local, span)));
        }
        Some(Binding::Enumerator(value, type_)) => {
            return Ok(Operand::Value(cx.body.integer(value, type_, span)));
        }
        Some(Binding::Global(symbol)) => symbol,
        Some(Binding::Typedef(_)) => {
            return Err(cx.error(
                span,
                format!("expected an expression, but `{}` is a type", cx.spelling(name)),
            ));
        }
        Some(Binding::Invalid) => return Err(cx.echo()),
        None if is_function_name(cx, name) => return Ok(Operand::Place(function_name(cx, span))),
        None => predeclared(cx, name, span)
            .or_else(|| implicit_function(cx, name, role, span))
            .ok_or_else(|| undeclared::report(cx, name, role, span))?,
    };
    // `sizeof f()` needs no body for `f`, while `sizeof x` spares `x` the warning that it is unused.
    let entity = &mut cx.globals.entities[symbol];
    entity.is_used |= cx.evaluation != Evaluation::Never || entity.reach == Reach::Block;
    let symbol = match role {
        Role::Callee => symbol,
        Role::Other if cx.is_strict() => {
            return Err(cx.extension(span, "using a function without calling it"));
        }
        Role::Other => adapters::addressable(cx, symbol),
    };
    Ok(Operand::Place(static_place(cx, symbol, span)))
}

/// The object that a local's name stands for.
fn local_place(cx: &mut Context, local: Local, span: Span) -> PlaceId {
    let type_ = cx.body.locals[local].type_;
    match cx.types.pointee(type_).filter(|_| cx.body.usage[local].is_indirect) {
        Some(array) => {
            let pointer = cx.body.read(PlaceKind::Local(local), type_, span);
            cx.body.place(PlaceKind::Dereference(pointer), array, span)
        }
        None => cx.body.place(PlaceKind::Local(local), type_, span),
    }
}

pub fn static_place(cx: &mut Context, symbol: Symbol, span: Span) -> PlaceId {
    cx.body.place(PlaceKind::Static(symbol), cx.globals.entities[symbol].type_, span)
}

fn is_function_name(cx: &Context, name: Name) -> bool {
    matches!(cx.spelling(name), "__func__" | "__FUNCTION__" | "__PRETTY_FUNCTION__")
        && cx.function_name.is_some()
        && !cx.is_strict()
}

/// `__func__`, whose characters are `const`, unlike those of a string literal.
fn function_name(cx: &mut Context, span: Span) -> PlaceId {
    let name = cx.function_name.expect("a function is being checked");
    let symbol = cx.globals.string(cx.spelling(name).as_bytes(), &mut cx.types);
    let place = static_place(cx, symbol, span);
    let type_ = &mut cx.body.places[place].type_;
    *type_ = cx.types.qualify(*type_, Qualifiers::CONST);
    place
}

/// The function, if it is one of those that need no declaration.
fn predeclared(cx: &mut Context, name: Name, span: Span) -> Option<Symbol> {
    let spelling = cx.spelling(name);
    if !predeclared_names(cx.dialect).contains(&spelling) {
        return None;
    }
    let (result, parameters) = match spelling {
        "putchar" => (Type::INT, smallvec![Type::INT]),
        "getchar" => (Type::INT, smallvec![]),
        _ => (cx.types.pointer_to(Type::VOID), smallvec![Type::INT]),
    };
    Some(declare_unwritten(cx, name, Signature { result, parameters, arity: Arity::Fixed }, span))
}

/// Old C takes a name that is called, and has no declaration, for that of an `int name()`.
fn implicit_function(cx: &mut Context, name: Name, role: Role, span: Span) -> Option<Symbol> {
    let (spelling, is_c89) = (cx.spelling(name), cx.language.standard == Standard::C89);
    let is_allowed = (is_c89 || cx.language.is_permissive) && !cx.is_strict();
    if role != Role::Callee || !is_allowed || undeclared::is_built_in(spelling) {
        return None;
    } else if !is_c89 {
        let message = format!("function `{spelling}` is not declared");
        cx.diagnostics.warn(Warning::ImplicitFunctionDeclaration, span, message);
    }
    let known = (cx.language.library.assumes(spelling)
        && !cx.globals.defined_functions.contains(&name))
    .then(|| prototypes::of_library_function(cx, spelling));
    let signature = known.flatten().unwrap_or(Signature {
        result: Type::INT,
        parameters: smallvec![],
        arity: Arity::Unknown,
    });
    let symbol = declare_unwritten(cx, name, signature, span);
    cx.bindings.declare(name, span, Binding::Global(symbol));
    Some(symbol)
}

/// The function of this name, which a later declaration in the file may give another type.
fn declare_unwritten(cx: &mut Context, name: Name, signature: Signature, span: Span) -> Symbol {
    if let Some(&symbol) = cx.globals.linked.get(&name) {
        return symbol;
    }
    let type_ = cx.types.function(signature);
    let type_ = wide_int::true_type(cx, name, type_);
    let entity = Entity::new(Some(name), type_, span, Reach::Program, State::Predeclared);
    let symbol = cx.globals.add(cx.spelling(name), entity, &cx.types);
    cx.globals.linked.insert(name, symbol);
    symbol
}

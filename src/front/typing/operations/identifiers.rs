//! The leaves of expressions: names, numbers and strings.

use smallvec::smallvec;

use super::undeclared::{self, Role};
use crate::base::ir::Symbol;
use crate::base::source::{Name, Span};
use crate::front::syntax::token::IntegerLiteral;
use crate::front::typing::library::libc::predeclared_names;
use crate::front::typing::library::wide_int;
use crate::front::typing::state::{
    Binding, Checked, Context, Entity, Evaluation, Operand, Reach, State,
};
use crate::front::typing::tree::{ExpressionId, Local, PlaceId, PlaceKind};
use crate::front::typing::types::{Arity, Qualifiers, Rank, Signature, Type};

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
        None => {
            predeclared(cx, name, span).ok_or_else(|| undeclared::report(cx, name, role, span))?
        }
    };
    // `sizeof f()` needs no body for `f`, while `sizeof x` spares `x` the warning that it is unused.
    let entity = &mut cx.globals.entities[symbol];
    entity.is_used |= cx.evaluation != Evaluation::Never || entity.reach == Reach::Block;
    let symbol = match role {
        Role::Callee => symbol,
        Role::Other if cx.is_strict() => {
            return Err(cx.extension(span, "using a function without calling it"));
        }
        Role::Other => wide_int::addressable(cx, symbol),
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
    let place = string(cx, cx.spelling(name).as_bytes(), span);
    let type_ = &mut cx.body.places[place].type_;
    *type_ = cx.types.qualify(*type_, Qualifiers::CONST);
    place
}

/// The function, if it is one of those that need no declaration.
fn predeclared(cx: &mut Context, name: Name, span: Span) -> Option<Symbol> {
    let spelling = cx.spelling(name);
    if !predeclared_names(cx.dialect).contains(&spelling) {
        return None;
    } else if let Some(&symbol) = cx.globals.linked.get(&name) {
        return Some(symbol);
    }
    let (result, parameters) = match spelling {
        "putchar" => (Type::INT, smallvec![Type::INT]),
        "getchar" => (Type::INT, smallvec![]),
        _ => (cx.types.pointer_to(Type::VOID), smallvec![Type::INT]),
    };
    let type_ = cx.types.function(Signature { result, parameters, arity: Arity::Fixed });
    let type_ = wide_int::true_type(cx, name, type_);
    let entity = Entity::new(Some(name), type_, span, Reach::Program, State::Predeclared);
    let symbol = cx.globals.add(spelling, entity, &cx.types);
    cx.globals.linked.insert(name, symbol);
    Some(symbol)
}

/// A number has the first type that its suffix allows and its value fits.
pub fn integer(cx: &mut Context, literal: IntegerLiteral, span: Span) -> Checked<ExpressionId> {
    let IntegerLiteral { value, decimal, unsigned, longs, .. } = literal;
    let is_plain = !unsigned && longs == 0;
    if is_plain && cx.dialect.has_wide_int() && (!decimal || i64::try_from(value).is_ok()) {
        // Mini-C has no other type to give it, so a hexadecimal number from 2^63 on wraps.
        return Ok(cx.body.integer(value.cast_signed(), Type::INT, span));
    } else if is_plain && cx.is_strict() {
        return Err(
            cx.error(span, format!("this number is too large: the largest `int` is {}", i64::MAX))
        );
    }
    let ranks = &[Rank::Int, Rank::Long, Rank::LongLong][longs.into()..];
    let signs: &[bool] = match (unsigned, decimal) {
        (true, _) => &[false],
        (false, true) => &[true],
        (false, false) => &[true, false],
    };
    let mut candidates =
        ranks.iter().flat_map(|&rank| signs.iter().map(move |&signed| Type::integer(rank, signed)));
    let fits = |&type_: &Type| {
        let bits = 8 * cx.types.size(type_) - u32::from(cx.types.is_signed(type_));
        value.unbounded_shr(bits) == 0
    };
    let type_ = candidates.find(fits).unwrap_or(Type::UNSIGNED_LONG);
    Ok(cx.body.integer(value.cast_signed(), type_, span))
}

pub fn string(cx: &mut Context, text: &[u8], span: Span) -> PlaceId {
    let symbol = cx.globals.string(text, &mut cx.types);
    static_place(cx, symbol, span)
}

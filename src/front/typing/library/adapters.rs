//! Functions that stand in for others behind a pointer, and convert between the widths of `int`.
//!
//!     int toupper.wide(int c) { return toupper(c); }
//!     void handler.narrow(__int32 number) { handler(number); }

use super::wide_int::widened;
use super::{libc, own_results};
use crate::base::ir::Symbol;
use crate::front::syntax::ast::Provenance;
use crate::front::typing::state::{Context, Entity, Reach, State};
use crate::front::typing::tree::{
    Call, ExpressionId, ExpressionKind, Function, PlaceKind, StatementKind,
};
use crate::front::typing::types::{Arity, Signature, Type, composite};

/// The function that stands for `symbol` wherever it is not called directly. A call through a
/// pointer cannot know that the result has only 32 bits, so the library's function gets an adapter.
pub fn addressable(cx: &mut Context, symbol: Symbol) -> Symbol {
    let Entity { name: Some(name), type_, provenance, .. } = cx.globals.entities[symbol] else {
        return symbol;
    };
    let is_narrow =
        |signature: &Signature| signature.result == Type::INT32 && signature.arity == Arity::Fixed;
    if !cx.types.signature(type_).is_some_and(is_narrow)
        || provenance == Provenance::Program && !libc::returns_int(cx.spelling(name))
    {
        return symbol;
    }
    let wide = widened(&mut cx.types, type_);
    adapter(cx, symbol, wide, "wide")
}

/// Makes the address of a named function fit a pointer whose target differs only in the widths of
/// `int`, as that of a signal handler does.
pub fn callback(cx: &mut Context, value: ExpressionId, pointer: Type) -> Option<ExpressionId> {
    let (symbol, wanted) = (cx.body.direct_callee(value)?, cx.types.pointee(pointer)?);
    let types = [cx.globals.entities[symbol].type_, wanted];
    let is_fixed =
        |type_| cx.types.signature(type_).is_some_and(|found| found.arity == Arity::Fixed);
    if !types.into_iter().all(is_fixed) || cx.globals.entities[symbol].reach == Reach::Block {
        return None;
    }
    let [own, wide] = types.map(|type_| widened(&mut cx.types, type_));
    composite(&mut cx.types, own, wide)?;
    // An adapter converts integers, but cannot wrap the function that a parameter points to.
    let [own, seen] = types.map(|type_| cx.types.signature(type_).expect("it is a function"));
    let parts = own.parameters.iter().zip(&seen.parameters).chain([(&own.result, &seen.result)]);
    if !parts.into_iter().all(|(&own, &seen)| own == seen || cx.types.is_integer(own)) {
        return None;
    }
    let (adapter, span) = (adapter(cx, symbol, wanted, "narrow"), cx.body.span_of(value));
    let place = cx.body.place(PlaceKind::Static(adapter), wanted, span);
    Some(cx.body.expression(ExpressionKind::AddressOf(place), pointer, span))
}

fn adapter(cx: &mut Context, target: Symbol, type_: Type, suffix: &str) -> Symbol {
    let Entity { name, span, .. } = cx.globals.entities[target];
    let earlier = cx.globals.adapters.iter().filter(|&&(of, _)| of == target);
    let earlier: Vec<_> = earlier.map(|&(_, adapter)| adapter).collect();
    if let Some(&same) =
        earlier.iter().find(|&&adapter| cx.globals.entities[adapter].type_ == type_)
    {
        return same;
    }
    let label = format!("{}.{suffix}", name.map_or("", |name| cx.spelling(name)));
    let entity = Entity::new(None, type_, span, Reach::Block, State::Defined);
    let adapter = match earlier.is_empty() {
        true => cx.globals.add(label, entity, &cx.types),
        false => cx.globals.add_numbered(&label, entity, &cx.types),
    };
    cx.globals.adapters.push((target, adapter));
    adapter
}

pub fn define(cx: &mut Context, target: Symbol, adapter: Symbol) -> Function {
    let Entity { type_, span, .. } = cx.globals.entities[target];
    let signature = |symbol: Symbol| {
        cx.types.signature(cx.globals.entities[symbol].type_).cloned().expect("both are functions")
    };
    let (inner, outer) = (signature(target), signature(adapter));
    cx.body.clear();
    let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
    for (&given, &taken) in outer.parameters.iter().zip(&inner.parameters) {
        let local = cx.body.local(None, given, cx.types.alignment(given), span);
        parameters.push(local);
        let argument = cx.body.read(PlaceKind::Local(local), given, span);
        // An argument stays wide if it is: that suits a callee of either width.
        let is_narrower = cx.types.size(given) < cx.types.size(taken);
        arguments.push(if is_narrower { convert(cx, argument, taken) } else { argument });
    }
    let place = cx.body.place(PlaceKind::Static(target), type_, span);
    let callee =
        cx.body.expression(ExpressionKind::AddressOf(place), cx.types.pointer_to(type_), span);
    let call = Call { callee, arguments: arguments.into(), variadic: false };
    let value = own_results::call(cx, call, inner.result, span);
    let statement = match outer.result {
        Type::VOID => StatementKind::Evaluate(value),
        result => StatementKind::Return(Some(convert(cx, value, result))),
    };
    let body = cx.body.statement(statement, span);
    let nodes = cx.body.take();
    Function {
        is_variadic: false,
        computed_targets: Vec::new(),
        symbol: adapter,
        span,
        closing_brace: span,
        declared_inline: false,
        result: outer.result,
        parameters,
        body,
        label_count: 0,
        locals: nodes.locals,
        statements: nodes.statements,
        expressions: nodes.expressions,
        places: nodes.places,
    }
}

fn convert(cx: &mut Context, value: ExpressionId, type_: Type) -> ExpressionId {
    match cx.body.type_of(value) == type_ {
        true => value,
        false => cx.body.expression(ExpressionKind::Convert(value), type_, cx.body.span_of(value)),
    }
}

//! Tells the library's function from one of the same name in another file of the program.
//!
//! After `int remove(int);`, only the linker knows whether a call reaches the library, whose result
//! has 32 bits, or the program's own `remove`, whose result has 64. So such a definition also
//! exports the marker `remove.own`, and a caller extends the result unless that exists:
//!
//!     spare = &remove.own ? 0 : 32;    result = remove(x) << spare >> spare;

use super::libc;
use crate::base::ir::Symbol;
use crate::base::source::{Dialect, Span};
use crate::front::syntax::ast::Provenance;
use crate::front::syntax::library::is_well_known;
use crate::front::typing::state::{Context, Entity, Reach, State};
use crate::front::typing::tree::{BinaryOperator, Call, ExpressionId, ExpressionKind, PlaceKind};
use crate::front::typing::types::{Qualifiers, Type};

/// Whether the program declares this function, and may mean its own or the library's.
fn is_ambiguous(cx: &Context, symbol: Symbol) -> bool {
    let Entity { name: Some(name), provenance, reach, .. } = cx.globals.entities[symbol] else {
        return false;
    };
    let spelling = cx.spelling(name);
    cx.dialect == Dialect::Extended
        && (provenance, reach) == (Provenance::Program, Reach::Program)
        && libc::returns_int(spelling)
        && !is_well_known(spelling)
}

fn marker(cx: &mut Context, function: Symbol, state: State) -> Symbol {
    if let Some(&marker) = cx.globals.markers.get(&function) {
        return marker;
    }
    let Entity { name, span, .. } = cx.globals.entities[function];
    let label = format!("{}.own", name.map_or("", |name| cx.spelling(name)));
    let type_ = cx.types.qualify(Type::CHAR, Qualifiers::CONST);
    let entity = Entity { is_used: true, ..Entity::new(None, type_, span, Reach::Program, state) };
    let marker = cx.globals.add(label, entity, &cx.types);
    cx.globals.symbols[marker].placement.is_weak = true;
    cx.globals.markers.insert(function, marker);
    marker
}

/// Exports the marker of each function that needs one.
pub fn mark_definitions(cx: &mut Context) {
    for symbol in cx.globals.symbols.indices() {
        let Entity { type_, state, inline, .. } = cx.globals.entities[symbol];
        let is_wide =
            cx.types.signature(type_).is_some_and(|found| cx.types.size(found.result) == 8);
        if state == State::Defined
            && is_wide
            && !inline.is_inline_definition()
            && is_ambiguous(cx, symbol)
        {
            marker(cx, symbol, State::Defined);
        }
    }
}

/// The value of a call of a function that is declared to return `result`.
pub fn call(cx: &mut Context, call: Call, result: Type, span: Span) -> ExpressionId {
    let callee = (result == Type::INT32).then(|| cx.body.direct_callee(call.callee)).flatten();
    let is_elsewhere = |symbol: Symbol| cx.globals.entities[symbol].state <= State::Declared;
    let call = ExpressionKind::Call(Box::new(call));
    let Some(function) = callee.filter(|&symbol| is_ambiguous(cx, symbol) && is_elsewhere(symbol))
    else {
        return cx.body.expression(call, result, span);
    };
    let marker = marker(cx, function, State::Declared);
    let value = cx.body.expression(call, Type::INT, span);
    let value = shift(cx, BinaryOperator::ShiftLeft, value, Type::UNSIGNED, marker);
    shift(cx, BinaryOperator::ShiftRight, value, Type::INT, marker)
}

/// Shifts by 32 bits in `type_`, unless the marker exists.
fn shift(
    cx: &mut Context,
    operator: BinaryOperator,
    value: ExpressionId,
    type_: Type,
    marker: Symbol,
) -> ExpressionId {
    let (span, body) = (cx.body.span_of(value), &mut cx.body);
    let place = body.place(PlaceKind::Static(marker), Type::CHAR, span);
    let condition = body.expression(ExpressionKind::AddressOf(place), Type::VOID_POINTER, span);
    let [then, otherwise] = [0, 32].map(|bits| body.integer(bits, Type::INT, span));
    let count = body.expression(
        ExpressionKind::Conditional { condition, then, otherwise },
        Type::INT,
        span,
    );
    let value = body.expression(ExpressionKind::Convert(value), type_, span);
    body.expression(ExpressionKind::Binary(operator, value, count), type_, span)
}

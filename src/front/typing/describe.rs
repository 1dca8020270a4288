//! Gathers the [`DebugInfo`] of each function, and of the file.

use rustc_hash::FxHashMap;

use super::debug_info::{DebugInfo, Declaration, FunctionInfo, Parameter, Variable};
use super::state::{Body, Context, Reach, State};
use super::tree::{ExpressionKind, Local, PlaceKind};
use crate::base::ir::Symbol;
use crate::base::source::Position;

/// Takes the scopes from the body that has just been checked.
pub fn function(cx: &mut Context, symbol: Symbol, parameters: &[Local]) {
    let (Some(info), body) = (&mut cx.debug_info, &mut cx.body) else { return };
    let (mut scopes, changes) = (std::mem::take(&mut body.scopes), first_changes(body));
    let outermost = &mut scopes[FunctionInfo::BODY].variables;
    let parameter = |&passed: &Local| {
        let argument = body.declaration(passed);
        let is_namesake = |found: &Variable| match found {
            Variable::Local(_, own) => own.name == argument.name,
            _ => false,
        };
        let namesake = outermost.iter().position(is_namesake).map(|index| outermost.remove(index));
        let (local, declaration) = match namesake {
            Some(Variable::Local(local, own)) => (local, own),
            _ => (passed, argument),
        };
        let first_change = changes.get(&local).copied();
        Parameter { local, declaration, passed_as: argument.type_, first_change }
    };
    let parameters = parameters.iter().map(parameter).collect();
    info.functions.insert(symbol, FunctionInfo { parameters, scopes });
}

fn first_changes(body: &Body) -> FxHashMap<Local, Position> {
    let mut changes = FxHashMap::default();
    for expression in &body.expressions {
        let place = match &expression.kind {
            ExpressionKind::Assign(place, _) | ExpressionKind::AddressOf(place) => *place,
            ExpressionKind::Update(update) => update.place,
            _ => continue,
        };
        if let PlaceKind::Local(local) = *body.root(place) {
            let end = expression.span.end;
            changes.entry(local).and_modify(|first| *first = end.min(*first)).or_insert(end);
        }
    }
    changes
}

/// Adds what is known only at the end of the file.
pub fn file(cx: &mut Context) -> Option<DebugInfo> {
    let mut info = DebugInfo { types: cx.types.clone(), ..cx.debug_info.take()? };
    for (symbol, entity) in cx.globals.entities.iter_enumerated() {
        if entity.name.is_some() && (entity.is_used || entity.state > State::Declared) {
            let (name, position, type_) = (entity.name, entity.span.start, entity.type_);
            info.symbols.insert(symbol, Declaration { name, position, type_ });
            let is_object = cx.globals.symbols[symbol].object().is_some();
            info.globals.extend((is_object && entity.reach != Reach::Block).then_some(symbol));
        }
    }
    Some(info)
}

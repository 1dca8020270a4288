//! Where a 64-bit `int` meets the C library, whose `int` is `__int32`.

use rustc_hash::FxHashMap;

use super::libc;
use crate::base::source::{Name, Names};
use crate::base::support::with_stack;
use crate::front::syntax::ast::{Ast, DeclarationKind, Declarator, ItemKind, Provenance};
use crate::front::typing::state::{Context, Entity, State};
use crate::front::typing::types::{Arity, Signature, Type, Types, composite};

/// The type with `int` for each `__int32` that a function takes or returns.
pub fn widened(types: &mut Types, type_: Type) -> Type {
    widen(types, type_, &mut FxHashMap::default())
}

/// `done` has the function types met so far: typedefs can repeat one exponentially often.
fn widen(types: &mut Types, type_: Type, done: &mut FxHashMap<Type, Type>) -> Type {
    if let Some(&known) = done.get(&type_) {
        return known;
    } else if let Some(Signature { result, parameters, arity }) = types.signature(type_).cloned() {
        let mut part = |type_| with_stack(|| widen(types, type_, done));
        let (result, parameters) = (part(result), parameters.into_iter().map(part).collect());
        let function = types.function(Signature { result, parameters, arity });
        done.insert(type_, function);
        return function;
    }
    match types.pointee(type_) {
        Some(target) if types.signature(target).is_some() => {
            let function = widen(types, target, done);
            types.pointer_to(function)
        }
        _ if type_ == Type::INT32 => Type::INT,
        _ if type_ == Type::UINT32 => Type::UNSIGNED,
        _ => type_,
    }
}

/// The true type of a declared function. The library's result has 32 bits however it is declared,
/// unless this file defines a function of that name.
pub fn true_type(cx: &mut Context, name: Name, type_: Type) -> Type {
    if !cx.dialect.has_wide_int() {
        return type_;
    }
    let is_wide = cx.globals.defined_functions.contains(&name) || long_twin(cx, name).is_some();
    let is_system = cx.bindings.provenance == Provenance::System;
    if is_wide && (is_system || libc::returns_int(cx.spelling(name))) {
        return widened(&mut cx.types, type_);
    } else if is_system {
        return type_;
    }
    let Some(signature) = cx.types.signature(type_).cloned() else { return type_ };
    let result = match system_result(cx, name, type_) {
        Some(result) => result,
        None if signature.result == Type::INT && libc::returns_int(cx.spelling(name)) => {
            Type::INT32
        }
        None => return type_,
    };
    cx.types.function(Signature { result, ..signature })
}

/// The function's result as a header has declared it, if that differs from `type_` only in widths.
fn system_result(cx: &mut Context, name: Name, type_: Type) -> Option<Type> {
    let Entity { type_: earlier, provenance, .. } =
        cx.globals.entities[*cx.globals.linked.get(&name)?];
    let result = cx.types.signature(earlier)?.result;
    let wide = [earlier, type_].map(|type_| widened(&mut cx.types, type_));
    let is_narrow =
        provenance != Provenance::Program && matches!(result, Type::INT32 | Type::UINT32);
    composite(&mut cx.types, wide[0], wide[1]).filter(|_| is_narrow).map(|_| result)
}

/// The entries of [`libc::LONG_TWINS`] whose twin's name the file does not take for itself.
pub fn available_twins(ast: &Ast, names: &Names) -> Vec<(&'static str, &'static str)> {
    let mut twins = libc::LONG_TWINS.to_vec();
    let mut take = |declarator: &Declarator| {
        if let Some(identifier) = declarator.name {
            twins.retain(|&(_, twin)| twin != names.spelling(identifier.name));
        }
    };
    for item in &ast.items {
        match item.kind {
            ItemKind::Function(ref function) => take(&ast.declarators[function.head.declarator]),
            ItemKind::Declaration(declaration) => {
                if let DeclarationKind::Names(_, list) = &ast.declarations[declaration].kind {
                    let declarators = list.iter().map(|one| &ast.declarators[one.declarator]);
                    declarators.filter(|one| one.parameters().is_none()).for_each(&mut take);
                }
            }
            ItemKind::Assembly(_) | ItemKind::Empty => {}
        }
    }
    twins
}

/// The library's function that stands in for `abs` or `atoi`.
fn long_twin(cx: &Context, name: Name) -> Option<&'static str> {
    let mut twins = cx.globals.long_twins.iter();
    twins.find(|&&(narrow, _)| narrow == cx.spelling(name)).map(|&(_, twin)| twin)
}

/// Links each imported function that has a twin on `long` to that twin.
pub fn link_to_long_twins(cx: &mut Context) {
    for (symbol, entity) in cx.globals.entities.iter_enumerated() {
        let is_wide = cx
            .types
            .signature(entity.type_)
            .is_some_and(|signature| cx.types.size(signature.result) == 8);
        if is_wide
            && entity.state == State::Declared
            && let Some(twin) = entity.name.and_then(|name| long_twin(cx, name))
        {
            cx.globals.symbols[symbol].label = twin.into();
        }
    }
}

/// Whether two declarations of one function differ only in `int` for `__int32` among its
/// parameters. Such an argument is always passed in all 64 bits, which suits both.
pub fn declarations_agree(types: &mut Types, first: Type, second: Type) -> bool {
    let results =
        [first, second].map(|type_| types.signature(type_).map(|signature| signature.result));
    let (first, second) = (widened(types, first), widened(types, second));
    results[0].is_some() && results[0] == results[1] && composite(types, first, second).is_some()
}

/// Whether a function of type `actual` may be called through a pointer to `seen_as`: the caller
/// may read the low half of a 64-bit result, as `qsort` does, and the callee that of an argument.
pub fn is_callable_as(types: &mut Types, actual: Type, seen_as: Type) -> bool {
    let (Some(callee), Some(caller)) = (types.signature(actual), types.signature(seen_as)) else {
        return false;
    };
    let narrows = |from: Type, to: Type| types.size(from) >= types.size(to);
    // No adapter can stand in for a variadic function, and `printf` has no negative result to lose.
    let result_fits = narrows(callee.result, caller.result) || callee.arity == Arity::Variadic;
    let arguments_fit =
        caller.parameters.iter().zip(&callee.parameters).all(|(&from, &to)| narrows(from, to));
    let (actual, seen_as) = (widened(types, actual), widened(types, seen_as));
    result_fits && arguments_fit && composite(types, actual, seen_as).is_some()
}

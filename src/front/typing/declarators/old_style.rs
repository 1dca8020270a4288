//! The parameters of an old-style (K&R) definition: `f(a, b) char *b; { ... }`.

use rustc_hash::FxHashMap;

use super::parameters::{Parameter, Parameters, allow_untyped_parameter};
use super::resolve;
use crate::front::syntax::ast::{DeclarationId, DeclarationKind, Identifier, Typed};
use crate::front::typing::state::{Binding, Context};
use crate::front::typing::types::Type;

/// The parameters in the order of `names`.
pub fn parameters(
    cx: &mut Context,
    names: &[Identifier],
    declarations: &[DeclarationId],
) -> Parameters {
    Parameters::gather(cx, |cx| {
        let mut declared = Vec::new();
        declarations.iter().for_each(|&declaration| declare(cx, declaration, &mut declared));
        let mut by_name: FxHashMap<_, _> =
            declared.iter().filter_map(|&one| Some((one.name?.name, one))).collect();
        let list = names
            .iter()
            .map(|&name| by_name.remove(&name.name).unwrap_or_else(|| undeclared(cx, name)))
            .collect();
        for stray in declared.iter().filter_map(|one| one.name) {
            if by_name.contains_key(&stray.name) {
                let message =
                    format!("`{}` is not in the list of parameters", cx.spelling(stray.name));
                cx.error(stray.span, message);
            }
        }
        list
    })
}

fn declare(cx: &mut Context, id: DeclarationId, declared: &mut Vec<Parameter>) {
    let declaration = &cx.ast.declarations[id];
    let DeclarationKind::Names(specifiers, ref names) = declaration.kind else {
        cx.error(declaration.span, "expected the declaration of a parameter");
        return;
    };
    let specified = resolve::specifiers(cx, specifiers, names.is_empty());
    for one in names {
        if let Some(initializer) = one.initializer {
            cx.error(
                cx.ast.initializer_span(initializer),
                "a parameter cannot have an initializer",
            );
        }
        declared.push(resolve::parameter(
            cx,
            specified,
            Typed { specifiers, declarator: one.declarator },
        ));
    }
}

fn undeclared(cx: &mut Context, name: Identifier) -> Parameter {
    // Binding the name finds one that is in the list twice.
    let local = cx.body.local(Some(name.name), Type::INT, 1, name.span);
    let allowed =
        cx.bind(name, Binding::Local(local)).and_then(|()| allow_untyped_parameter(cx, name));
    let type_ = allowed.map_or(Type::INVALID, |()| Type::INT);
    Parameter {
        name: Some(name),
        type_,
        is_register: false,
        is_array: false,
        variable: None,
        span: name.span,
    }
}

/// The type in which an argument arrives when no prototype tells the caller otherwise.
pub fn promoted(cx: &Context, type_: Type) -> Type {
    match cx.types.unqualified(type_) {
        Type::FLOAT => Type::DOUBLE,
        narrow
            if cx.types.is_integer(narrow) && cx.types.size(narrow) < cx.types.size(Type::INT) =>
        {
            Type::INT
        }
        other => other,
    }
}

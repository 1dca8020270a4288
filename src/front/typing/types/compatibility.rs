//! When two types agree, and the type that combines what each of them says.

use rustc_hash::FxHashMap;

use super::kinds::{Arity, Qualifiers, Rank, Signature, Type, TypeKind};
use super::table::Types;
use crate::base::support::with_stack;

/// C's composite type, if the two are compatible.
pub fn composite(types: &mut Types, first: Type, second: Type) -> Option<Type> {
    Composer { types, functions: FxHashMap::default() }.compose(first, second)
}

/// Whether two types are compatible, their outermost qualifiers aside. Unlike [`composite`], which
/// lets enumerations mix, it tells one from another, as a question about types must.
pub fn are_compatible(types: &mut Types, first: Type, second: Type) -> bool {
    let [a, b] = [first, second].map(|type_| {
        let inner = |&type_: &Type| types.pointee(type_).or(types.element(type_));
        std::iter::successors(Some(type_), inner).last().and_then(|last| types.as_enumeration(last))
    });
    (a == b || a.is_none() || b.is_none())
        && composite(types, types.unqualified(first), types.unqualified(second)).is_some()
}

struct Composer<'a> {
    types: &'a mut Types,
    /// The pairs of function types that are done: typedefs can repeat one exponentially often.
    functions: FxHashMap<[Type; 2], Type>,
}

impl Composer<'_> {
    fn compose(&mut self, first: Type, second: Type) -> Option<Type> {
        if first == second {
            return Some(first);
        } else if let Some(&known) = self.functions.get(&[first, second]) {
            return Some(known);
        }
        let qualifiers = self.types.qualifiers(first);
        let written = |type_| self.types.qualifiers(type_).without(Qualifiers::MAY_ALIAS);
        let plain = [first, second].map(|type_| self.types.unqualified(type_));
        if written(first) != written(second) {
            return None;
        } else if plain[0] == plain[1] {
            return Some(first);
        } else if plain.contains(&Type::NULL_POINTER) {
            return None;
        }
        with_stack(|| match (self.types.kind(first).clone(), self.types.kind(second).clone()) {
            (TypeKind::Pointer(target), TypeKind::Pointer(other)) => {
                let target = self.compose(target, other)?;
                let pointer = self.types.pointer_to(target);
                Some(self.types.qualify(pointer, qualifiers))
            }
            (
                TypeKind::Array { element, length },
                TypeKind::Array { element: other, length: known },
            ) => {
                let element = self.compose(element, other)?;
                let lengths_agree = length.is_none() || known.is_none() || length == known;
                lengths_agree.then(|| self.types.array_of(element, length.or(known)))
            }
            (
                TypeKind::VariableArray { element, .. },
                TypeKind::Array { element: other, length: known @ Some(_) },
            )
            | (
                TypeKind::Array { element, length: known @ Some(_) },
                TypeKind::VariableArray { element: other, .. },
            ) => {
                let element = self.compose(element, other)?;
                Some(self.types.array_of(element, known))
            }
            (
                TypeKind::VariableArray { element, length },
                TypeKind::Array { element: other, .. }
                | TypeKind::VariableArray { element: other, .. },
            )
            | (
                TypeKind::Array { element, .. },
                TypeKind::VariableArray { element: other, length },
            ) => {
                let element = self.compose(element, other)?;
                Some(self.types.variable_array_of(element, length))
            }
            (TypeKind::Function(signature), TypeKind::Function(other)) => {
                let signature = self.signature(signature, other)?;
                let function = self.types.function(signature);
                self.functions.insert([first, second], function);
                Some(function)
            }
            _ => None,
        })
    }

    fn signature(&mut self, first: Signature, second: Signature) -> Option<Signature> {
        let result = self.compose(first.result, second.result)?;
        if first.arity == Arity::Unknown || second.arity == Arity::Unknown {
            let known = if first.arity == Arity::Unknown { second } else { first };
            let survives_promotion = |&parameter: &Type| {
                parameter != Type::FLOAT
                    && (!self.types.is_integer(parameter) || self.types.size(parameter) >= 4)
            };
            let agrees =
                known.arity != Arity::Variadic && known.parameters.iter().all(survives_promotion);
            return agrees.then_some(Signature { result, ..known });
        }
        if first.arity != second.arity || first.parameters.len() != second.parameters.len() {
            return None;
        }
        let pairs = first.parameters.iter().zip(&second.parameters);
        let parameters = pairs.map(|(&a, &b)| self.compose(a, b)).collect::<Option<_>>()?;
        Some(Signature { result, parameters, arity: first.arity })
    }
}

/// Whether pointers to these two may be mixed without a cast. As in gcc and clang, qualifiers
/// at any depth and the signedness of an integer do not stand in the way.
pub fn similar(types: &mut Types, mut first: Type, mut second: Type) -> bool {
    if let (Some(a), Some(b)) = (types.as_integer(first), types.as_integer(second)) {
        let is_wide = types.size(Type::INT) == 8;
        return a.size == b.size && (is_wide || a.rank.max(Rank::Char) == b.rank.max(Rank::Char));
    }
    while let (Some(a), Some(b)) = (types.pointee(first), types.pointee(second)) {
        (first, second) = (a, b);
    }
    composite(types, types.unqualified(first), types.unqualified(second)).is_some()
}

//! Explicit conversions.

use super::conversions::convert_explicitly;
use super::temporaries::Temporary;
use super::values::is_null;
use super::vectors;
use crate::base::source::Span;
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::tree::{ExpressionId, Initializer, InitializerPart, PlaceKind};
use crate::front::typing::types::{Type, composite};

pub fn cast(
    cx: &mut Context,
    operand: ExpressionId,
    target: Type,
    span: Span,
) -> Checked<ExpressionId> {
    let (source, target) = (cx.body.type_of(operand), cx.types.unqualified(target));
    if target == Type::VOID || scalars_convert(cx, operand, target) {
        let converted = convert_explicitly(cx, operand, target);
        cx.body.expressions[converted].span = span;
        return Ok(converted);
    } else if source == target {
        return Ok(operand);
    } else if reinterprets(cx, [source, target]) {
        return Ok(vectors::reinterpret(cx, operand, target));
    }
    let has_member = union_members(cx, target)
        .into_iter()
        .any(|member| composite(&mut cx.types, member, source).is_some());
    if !has_member {
        return Err(
            cx.error(span, format!("cannot cast {} to {}", cx.quote(source), cx.quote(target)))
        );
    }
    Ok(into_union(cx, operand, target, span))
}

/// A vector may be cast to and from any vector or integer of its size.
fn reinterprets(cx: &Context, types: [Type; 2]) -> bool {
    let has_bits =
        |&type_: &Type| cx.types.as_vector(type_).is_some() || cx.types.as_integer(type_).is_some();
    types.iter().all(has_bits) && cx.types.size(types[0]) == cx.types.size(types[1])
}

fn scalars_convert(cx: &Context, operand: ExpressionId, target: Type) -> bool {
    let types = [cx.body.type_of(operand), target];
    let is_like_address = |type_| cx.types.is_integer(type_) || cx.types.pointee(type_).is_some();
    match target {
        Type::NULL_POINTER => is_null(cx, operand),
        _ => {
            types.iter().all(|&type_| cx.types.is_arithmetic(type_))
                || types.into_iter().all(is_like_address)
        }
    }
}

/// The unqualified types of a union's members, bit-fields aside. Any other type has none.
pub fn union_members(cx: &Context, type_: Type) -> Vec<Type> {
    let union = cx
        .types
        .as_record(type_)
        .map(|record| cx.types.record(record))
        .filter(|layout| layout.is_union);
    let fields = union.iter().flat_map(|layout| &layout.fields).map(|&field| cx.types.field(field));
    fields
        .filter(|field| field.bits.is_none())
        .map(|field| cx.types.unqualified(field.type_))
        .collect()
}

/// The union that holds this value in one of its members.
pub fn into_union(cx: &mut Context, value: ExpressionId, union: Type, span: Span) -> ExpressionId {
    let local = Temporary::new(cx, union, span).local;
    let initializer =
        Initializer { local, parts: vec![InitializerPart { offset: 0, bits: None, value }] };
    cx.body.read(PlaceKind::Literal(Box::new(initializer)), union, span)
}

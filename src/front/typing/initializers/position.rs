//! The position that an initializer has reached in its object, and how it moves on.

use crate::front::syntax::ast::{self, Designator};
use crate::front::typing::operations::places;
use crate::front::typing::operations::values::check_constant;
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::types::{Bits, Type, TypeKind};

/// A part of the object that is being initialized.
#[derive(Clone, Copy)]
pub struct Target {
    pub type_: Type,
    pub offset: u32,
    pub bits: Option<Bits>,
}

/// A position within an array or a record. A list keeps one for its own object, and one more
/// for each level that it has entered without braces.
pub struct Level {
    pub whole: Target,
    pub index: u32,
}

impl Level {
    pub fn first(cx: &Context, whole: Target) -> Level {
        let mut level = Level { whole, index: 0 };
        level.skip_padding(cx);
        level
    }

    /// A bit-field without a name takes no value.
    fn skip_padding(&mut self, cx: &Context) {
        let Some(record) = cx.types.as_record(self.whole.type_) else { return };
        let rest = cx.types.record(record).fields.iter().skip(self.index as usize);
        let fields = rest.map(|&field| cx.types.field(field));
        self.index +=
            fields.take_while(|field| field.name.is_none() && field.bits.is_some()).count() as u32;
    }
}

/// The offset of the flexible array member with which a type ends, however deep.
pub fn flexible_offset(cx: &Context, mut type_: Type) -> Option<u32> {
    let mut offset = 0;
    while cx.types.is_complete(type_) {
        let last = cx.types.field(*cx.types.record(cx.types.as_record(type_)?).fields.last()?);
        (type_, offset) = (last.type_, offset + last.offset);
    }
    Some(offset)
}

pub fn is_past_end(cx: &Context, whole: Type, index: u32) -> bool {
    match *cx.types.kind(whole) {
        TypeKind::Array { length, .. } => length.is_some_and(|length| index >= length),
        TypeKind::Vector(vector) => index >= vector.length,
        TypeKind::Record(record) => index as usize >= cx.types.record(record).fields.len(),
        _ => index > 0,
    }
}

/// Steps to the next part, out of any levels that are full.
pub fn advance(cx: &Context, levels: &mut Vec<Level>) {
    while let [outer @ .., level] = &mut levels[..] {
        let record = cx.types.as_record(level.whole.type_).map(|record| cx.types.record(record));
        level.index = match record {
            Some(union) if union.is_union => union.fields.len() as u32,
            _ => level.index + 1,
        };
        level.skip_padding(cx);
        if outer.is_empty() || !is_past_end(cx, level.whole.type_, level.index) {
            return;
        }
        levels.pop();
    }
}

/// Where a designator leads within an array or a record.
pub struct Designated {
    /// For a range, the last of `count`.
    pub index: u32,
    pub count: u32,
    /// False if the member lies within the anonymous one at `index`.
    pub is_reached: bool,
}

pub fn designate(cx: &mut Context, whole: Type, designator: &Designator) -> Checked<Designated> {
    let (first, last) = match *designator {
        Designator::Member(member) if cx.types.as_record(whole).is_some() => {
            let field = places::field_towards(cx, whole, member)?;
            let field = cx.types.field(field);
            return Ok(Designated {
                index: field.position,
                count: 1,
                is_reached: field.name.is_some(),
            });
        }
        Designator::Member(member) => {
            return Err(cx.error(member.span, format!("{} has no members", cx.quote(whole))));
        }
        Designator::Index(index) => element_index(cx, whole, index).map(|index| (index, index))?,
        Designator::Range(first, written) => {
            let (first, last) =
                (element_index(cx, whole, first)?, element_index(cx, whole, written)?);
            if first > last {
                return Err(
                    cx.error(cx.ast.expressions[written].span, "this range ends before it starts")
                );
            }
            (first, last)
        }
    };
    Ok(Designated { index: last, count: (last - first).saturating_add(1), is_reached: true })
}

fn element_index(cx: &mut Context, whole: Type, written: ast::ExpressionId) -> Checked<u32> {
    let span = cx.ast.expressions[written].span;
    let index = check_constant(cx, written, "the index in a designator")?;
    match u32::try_from(index) {
        _ if cx.types.element(whole).is_none() => {
            Err(cx.error(span, format!("{} is not an array", cx.quote(whole))))
        }
        Ok(index) if !is_past_end(cx, whole, index) => Ok(index),
        _ => Err(cx.error(span, format!("the index {index} is outside {}", cx.quote(whole)))),
    }
}

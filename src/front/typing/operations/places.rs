//! The operators that lead to a place: `[]`, `.`, `->`, `__real__` and `__imag__`.

use super::operators::{self, Infix};
use super::pointers::dereference;
use super::values::{address, type_of, value};
use super::{constant, literals, measures, vectors};
use crate::base::source::{Diagnostic, Span, nearest};
use crate::front::syntax::ast::Identifier;
use crate::front::syntax::operator::{BinaryOperator, UnaryOperator};
use crate::front::typing::state::{Checked, Context, Operand, Reported};
use crate::front::typing::tree::{ExpressionId, Place, PlaceId, PlaceKind};
use crate::front::typing::types::{Field, Qualifiers, Record, Type};

/// The same place, found after some effects.
pub fn after(cx: &mut Context, effects: &[ExpressionId], place: PlaceId) -> Checked<PlaceId> {
    if effects.is_empty() {
        return Ok(place);
    }
    let Place { type_, span, .. } = cx.body.places[place];
    let pointer = address(cx, place, type_, span)?;
    let pointer = cx.body.sequence(effects, pointer);
    dereference(cx, pointer, span)
}

pub fn index(
    cx: &mut Context,
    left: ExpressionId,
    right: ExpressionId,
    span: Span,
) -> Checked<PlaceId> {
    let (mut array, mut index) = (cx.body.type_of(left), cx.body.type_of(right));
    if cx.types.is_integer(array) && cx.types.pointee(index).is_some() {
        (array, index) = (index, array);
    }
    let Some(element) = cx.types.pointee(array) else {
        return Err(
            cx.error(span, format!("`[]` needs an array or a pointer, not {}", cx.quote(array)))
        );
    };
    if !cx.types.is_integer(index) {
        let message = format!("an index must be an integer, not {}", cx.quote(index));
        return Err(cx.error(cx.body.span_of(right), message));
    }
    if !(cx.types.is_void(element) && measures::counts_as_one_byte(cx, element)) {
        cx.require_complete(element, span, "this element")?;
    }
    let sum = Infix { operator: BinaryOperator::Add, left, right, operator_span: span, span };
    let pointer = operators::infix(cx, sum)?;
    dereference(cx, pointer, span)
}

/// `vector[index]`. Only a constant index lets the vector stay in a register.
pub fn lane(
    cx: &mut Context,
    vector: Operand,
    position: ExpressionId,
    span: Span,
) -> Checked<PlaceId> {
    let type_ = type_of(cx, vector);
    let length = cx.types.as_vector(type_).map_or(0, |vector| vector.length);
    let whole = match vector {
        Operand::Place(place) => place,
        Operand::Value(value) => cx.body.place(PlaceKind::Temporary(value), type_, span),
    };
    let element = vectors::lane_type(cx, whole);
    let known = constant::integer(cx, position).ok().and_then(|known| u32::try_from(known).ok());
    match known.filter(|&known| known < length && cx.types.is_integer(cx.body.type_of(position))) {
        Some(known) => Ok(cx.body.place(PlaceKind::Part(whole, known), element, span)),
        None => {
            address(cx, whole, element, span).and_then(|first| index(cx, first, position, span))
        }
    }
}

/// `object.member`, or with `arrow`, `object->member`.
pub fn member(
    cx: &mut Context,
    object: Operand,
    member: Identifier,
    arrow: bool,
    span: Span,
) -> Checked<PlaceId> {
    let object = if arrow { Operand::Value(value(cx, object)?) } else { object };
    let object_type = type_of(cx, object);
    let record_type = if arrow { cx.types.pointee(object_type) } else { Some(object_type) };
    let Some(record_type) = record_type.filter(|&type_| cx.types.as_record(type_).is_some()) else {
        return Err(not_a_record(cx, object_type, member, arrow));
    };
    let mut place = match object {
        Operand::Value(pointer) if arrow => {
            cx.body.place(PlaceKind::Dereference(pointer), record_type, span)
        }
        Operand::Value(record) => cx.body.place(PlaceKind::Temporary(record), record_type, span),
        Operand::Place(place) => place,
    };
    loop {
        let whole = cx.body.places[place].type_;
        let field = field_towards(cx, whole, member)?;
        let type_ = part_of(cx, cx.types.field(field).type_, whole);
        place = cx.body.place(PlaceKind::Member(place, field), type_, span);
        if cx.types.field(field).name.is_some() {
            return Ok(place);
        }
    }
}

/// A part inherits the qualifiers of its whole, but is not atomic by itself.
fn part_of(cx: &mut Context, part: Type, whole: Type) -> Type {
    cx.types.qualify(part, cx.types.qualifiers(whole).without(Qualifiers::ATOMIC))
}

/// `__real__ operand` or `__imag__ operand`, which also take a real number.
pub fn complex_part(
    cx: &mut Context,
    operator: UnaryOperator,
    operand: Operand,
    span: Span,
) -> Checked<Operand> {
    let (whole, is_imaginary) = (type_of(cx, operand), operator == UnaryOperator::Imaginary);
    let Some(part) = cx.types.complex_part(whole) else {
        if !cx.types.is_real(whole) {
            return Err(operators::invalid_operand(cx, operator, whole, span));
        } else if !is_imaginary {
            return Ok(operand);
        }
        let real = value(cx, operand)?;
        let zero = literals::zero(cx, cx.body.type_of(real), span);
        return Ok(Operand::Value(cx.body.sequence(&[real], zero)));
    };
    let place = match operand {
        Operand::Place(place) => place,
        Operand::Value(complex) => cx.body.place(PlaceKind::Temporary(complex), whole, span),
    };
    let type_ = part_of(cx, part, whole);
    Ok(Operand::Place(cx.body.place(PlaceKind::Part(place, is_imaginary.into()), type_, span)))
}

/// The field of a record type that has this name, or the anonymous field in which it lies.
pub fn field_towards(cx: &mut Context, whole: Type, member: Identifier) -> Checked<Field> {
    let record = cx.types.as_record(whole).expect("the type is a record");
    cx.require_complete(whole, member.span, "the object of this member")?;
    cx.types
        .field_towards(record, member.name)
        .ok_or_else(|| no_such_member(cx, whole, record, member))
}

fn no_such_member(cx: &mut Context, whole: Type, record: Record, member: Identifier) -> Reported {
    if cx.types.record(record).is_damaged || cx.diagnostics.should_stop() {
        return cx.echo();
    }
    let spelling = cx.spelling(member.name);
    let near =
        nearest(spelling, cx.types.member_names(record).into_iter().map(|name| cx.spelling(name)));
    let message = format!("{} has no member `{spelling}`", cx.quote(cx.types.unqualified(whole)));
    cx.report(Diagnostic::error(member.span, message).with_suggestion(near))
}

fn not_a_record(cx: &mut Context, type_: Type, member: Identifier, arrow: bool) -> Reported {
    let (operator, wanted, other) =
        if arrow { ("->", "a pointer to a struct", ".") } else { (".", "a struct", "->") };
    let message = format!("`{operator}` needs {wanted} on its left, not {}", cx.quote(type_));
    let other_fits = cx.types.as_record(cx.types.pointee(type_).unwrap_or(type_)).is_some();
    cx.report(Diagnostic::error(member.span, message).with_suggestion(other_fits.then_some(other)))
}

//! The tags of structs, unions and enumerations, and the constants of the last.

use crate::base::source::{Diagnostic, Span};
use crate::front::syntax::ast::{EnumSpecifier, ExpressionId, Identifier, RecordSpecifier};
use crate::front::typing::operations::values::check_constant;
use crate::front::typing::state::{Binding, Checked, Context, Declared, Reported, Tag};
use crate::front::typing::types::Type;

/// The type that a record specifier names or is about to define. `stands_alone` is for
/// `struct s;`, which hides any outer `s`.
pub fn record(cx: &mut Context, record: &RecordSpecifier, stands_alone: bool) -> Checked<Type> {
    let Some(tag) = record.tag else { return Ok(cx.types.new_record(None, record.is_union)) };
    let (keyword, is_defined) =
        (if record.is_union { "union" } else { "struct" }, record.members.is_some());
    let previous = match is_defined || stands_alone {
        true => cx.tags.get_in_this_scope(tag.name),
        false => cx.tags.get(tag.name),
    };
    let type_ = match previous {
        Some(previous) => redeclare(cx, previous, keyword, tag, is_defined)?,
        None if cx.is_strict() && !is_defined => return Err(undefined(cx, keyword, tag)),
        None => cx.types.new_record(Some(tag.name), record.is_union),
    };
    if previous.is_none() || is_defined {
        cx.tags.declare(tag.name, tag.span, Tag { type_, is_defined });
    }
    Ok(type_)
}

fn redeclare(
    cx: &mut Context,
    previous: Declared<Tag>,
    keyword: &str,
    tag: Identifier,
    defines: bool,
) -> Checked<Type> {
    let spelling = cx.spelling(tag.name);
    let earlier = match cx.types.as_record(previous.meaning.type_) {
        Some(record) if cx.types.record(record).is_union => "union",
        Some(_) => "struct",
        None => "enum",
    };
    if earlier != keyword {
        let error = Diagnostic::error(
            tag.span,
            format!("`{keyword} {spelling}` conflicts with `{earlier} {spelling}`"),
        );
        Err(cx.report(error.with_note(previous.span, "the tag is declared here")))
    } else if defines && previous.meaning.is_defined {
        Err(cx.redefinition(&format!("`{keyword} {spelling}`"), tag.span, previous.span))
    } else {
        Ok(previous.meaning.type_)
    }
}

fn undefined(cx: &mut Context, keyword: &str, tag: Identifier) -> Reported {
    if cx.diagnostics.should_stop() || !cx.undeclared.insert(tag.name) {
        return cx.echo();
    }
    let error = Diagnostic::error(
        tag.span,
        format!("`{keyword} {}` is not defined", cx.spelling(tag.name)),
    );
    cx.report(error.with_suggestion(cx.nearest_defined_tag(tag.name)))
}

/// An enumeration is one of the integer types.
pub fn enumeration(cx: &mut Context, specifier: &EnumSpecifier, span: Span) -> Checked<Type> {
    let Some(enumerators) = &specifier.enumerators else {
        let tag = specifier.tag.expect("an enum has a tag or a list");
        let previous = cx.tags.get(tag.name).ok_or_else(|| undefined(cx, "enum", tag))?;
        return redeclare(cx, previous, "enum", tag, false);
    };
    let (lowest, highest) = constants(cx, enumerators);
    // Without a negative constant, the platform's enumerations are unsigned.
    let first_choice =
        if lowest >= 0 && !cx.dialect.has_wide_int() { Type::UNSIGNED } else { Type::INT };
    let choices = [first_choice, if lowest >= 0 { Type::UNSIGNED_LONG } else { Type::LONG }];
    let type_ =
        choices.into_iter().find(|&type_| fits(cx, lowest, type_) && fits(cx, highest, type_));
    let type_ = type_.ok_or_else(|| cx.error(span, "no integer type holds all these constants"))?;
    if let Some(tag) = specifier.tag {
        if let Some(previous) = cx.tags.get_in_this_scope(tag.name) {
            redeclare(cx, previous, "enum", tag, true)?;
        }
        cx.tags.declare(tag.name, tag.span, Tag { type_, is_defined: true });
    }
    Ok(type_)
}

/// Declares the constants, and returns their range.
fn constants(cx: &mut Context, enumerators: &[(Identifier, Option<ExpressionId>)]) -> (i128, i128) {
    let (mut lowest, mut highest) = (0, 0);
    let mut next = Ok(0);
    for &(identifier, given) in enumerators {
        let value =
            given.map_or(next, |given| check_constant(cx, given, "the value of an enumerator"));
        let binding = value.map_or(Binding::Invalid, |value| {
            (lowest, highest) = (lowest.min(value), highest.max(value));
            let type_ = [Type::INT, Type::UNSIGNED, Type::LONG]
                .into_iter()
                .find(|&type_| fits(cx, value, type_));
            Binding::Enumerator(value as i64, type_.unwrap_or(Type::UNSIGNED_LONG))
        });
        cx.bind(identifier, binding).ok();
        next = value.map(|value| value + 1);
    }
    (lowest, highest)
}

fn fits(cx: &Context, value: i128, type_: Type) -> bool {
    let count = 1 << (8 * cx.types.size(type_));
    let lowest = if cx.types.is_signed(type_) { -count / 2 } else { 0 };
    (lowest..lowest + count).contains(&value)
}

//! The tags of structs, unions and enumerations, and the constants of the last.

use super::attributes::Attributes;
use crate::base::source::{Diagnostic, Span};
use crate::front::syntax::ast::{EnumSpecifier, ExpressionId, Identifier, RecordSpecifier};
use crate::front::typing::debug_info::{Declaration, EnumerationInfo};
use crate::front::typing::library::own_names::{self, Winner};
use crate::front::typing::operations::values::check_constant;
use crate::front::typing::state::{Binding, Checked, Context, Declared, Reported, Tag};
use crate::front::typing::types::{Qualifiers, Rank, Type};

/// The type that a record specifier names or is about to define. `stands_alone` is for
/// `struct s;`, which hides any outer `s`.
pub fn record(
    cx: &mut Context,
    record: &RecordSpecifier,
    may_alias: bool,
    stands_alone: bool,
) -> Checked<Type> {
    let (keyword, is_defined) =
        (if record.is_union { "union" } else { "struct" }, record.members.is_some());
    let marks = if may_alias { Qualifiers::MAY_ALIAS } else { Qualifiers::NONE };
    let new = |cx: &mut Context| {
        let type_ = cx.types.new_record(record.tag.map(|tag| tag.name), record.is_union);
        cx.types.qualify(type_, marks)
    };
    let Some(tag) = record.tag else { return Ok(new(cx)) };
    let mut previous = match is_defined || stands_alone {
        true => cx.tags.get_in_this_scope(tag.name),
        false => cx.tags.get(tag.name),
    };
    match previous.and_then(|previous| winner(cx, previous, keyword, tag, is_defined)) {
        Some(Winner::Earlier) => return Ok(new(cx)),
        Some(Winner::Later) => previous = None,
        None => {}
    }
    let type_ = match previous {
        Some(previous) => redeclare(cx, previous, keyword, tag, is_defined)?,
        None if cx.is_strict() && !is_defined => return Err(undefined(cx, keyword, tag)),
        None => new(cx),
    };
    let type_ = cx.types.qualify(type_, marks);
    if previous.is_none() || is_defined {
        cx.tags.declare(tag.name, tag.span, Tag { type_, is_defined });
    }
    Ok(type_)
}

fn keyword_of(cx: &Context, tag: Tag) -> &'static str {
    match cx.types.as_record(tag.type_) {
        Some(record) if cx.types.record(record).is_union => "union",
        Some(_) => "struct",
        None => "enum",
    }
}

/// Which stands, if a program and a header have conflicting declarations of a tag.
fn winner(
    cx: &Context,
    previous: Declared<Tag>,
    keyword: &str,
    tag: Identifier,
    defines: bool,
) -> Option<Winner> {
    let conflicts =
        keyword_of(cx, previous.meaning) != keyword || defines && previous.meaning.is_defined;
    conflicts.then(|| own_names::winner(cx, tag.name, previous.provenance))?
}

fn redeclare(
    cx: &mut Context,
    previous: Declared<Tag>,
    keyword: &str,
    tag: Identifier,
    defines: bool,
) -> Checked<Type> {
    let spelling = cx.spelling(tag.name);
    let earlier = keyword_of(cx, previous.meaning);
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

/// An enumeration is one of the integer types. `int` is the rank that it has if nothing says more.
pub fn enumeration(
    cx: &mut Context,
    specifier: &EnumSpecifier,
    underlying: Option<Type>,
    int: Rank,
    span: Span,
) -> Checked<Type> {
    let Some(enumerators) = &specifier.enumerators else {
        return mention(cx, specifier.tag.expect("an enum has a tag or a list"), underlying);
    };
    let mut attributes = Attributes::default();
    attributes.gather(cx, &specifier.attributes);
    let range = constants(cx, enumerators, underlying);
    let type_ = underlying.or_else(|| narrowest(cx, range, int, attributes.is_packed));
    let type_ = type_.ok_or_else(|| cx.error(span, "no integer type holds all these constants"))?;
    let type_ = attributes.resize(cx, type_);
    let is_unsigned = range.0 >= 0 && underlying.is_none() && type_ == Type::INT;
    let type_ = cx.types.new_enumeration(type_);
    note_enumeration(cx, type_, specifier, span);
    if is_unsigned {
        cx.globals.unsigned_enumerations.extend(cx.types.as_enumeration(type_));
    }
    let Some(tag) = specifier.tag else { return Ok(type_) };
    if let Some(previous) = cx.tags.get_in_this_scope(tag.name) {
        match winner(cx, previous, "enum", tag, true) {
            Some(Winner::Earlier) => return Ok(type_),
            Some(Winner::Later) => {}
            None => drop(redeclare(cx, previous, "enum", tag, true)?),
        }
    }
    cx.tags.declare(tag.name, tag.span, Tag { type_, is_defined: true });
    Ok(type_)
}

/// Tells a debugger of the constants, which have just been declared.
fn note_enumeration(cx: &mut Context, type_: Type, specifier: &EnumSpecifier, span: Span) {
    let (Some(info), Some(key)) = (&mut cx.debug_info, cx.types.as_enumeration(type_)) else {
        return;
    };
    let constant = |&(Identifier { name, .. }, _): &_| match cx.bindings.get(name)?.meaning {
        Binding::Enumerator(value, _) => Some((name, value)),
        _ => None,
    };
    let constants = specifier.enumerators.iter().flatten().filter_map(constant).collect();
    let declaration =
        Declaration { name: specifier.tag.map(|tag| tag.name), position: span.start, type_ };
    info.enumerations.insert(key, EnumerationInfo { declaration, constants });
}

/// `enum e`, or `enum e : long`. gcc lets the first come before the constants too.
fn mention(cx: &mut Context, tag: Identifier, underlying: Option<Type>) -> Checked<Type> {
    if let Some(previous) = cx.tags.get(tag.name) {
        return redeclare(cx, previous, "enum", tag, false);
    }
    let type_ = underlying.or(cx.is_lenient().then_some(Type::UNSIGNED));
    let type_ = type_.ok_or_else(|| undefined(cx, "enum", tag))?;
    cx.tags.declare(tag.name, tag.span, Tag { type_, is_defined: false });
    Ok(type_)
}

/// The type of an enumeration whose constants have this range.
fn narrowest(
    cx: &Context,
    (lowest, highest): (i128, i128),
    int: Rank,
    is_packed: bool,
) -> Option<Type> {
    let platform_int = if cx.dialect.has_wide_int() { Rank::Int32 } else { Rank::Int };
    let ranks: &[Rank] = match is_packed {
        true => &[Rank::Char, Rank::Short, platform_int, Rank::Long],
        false => &[int, Rank::Long],
    };
    // Without a negative constant, the platform's enumerations are unsigned.
    let is_signed = |rank| lowest < 0 || rank == Rank::Int && cx.dialect.has_wide_int();
    let mut choices = ranks.iter().map(|&rank| Type::integer(rank, is_signed(rank)));
    choices.find(|&type_| fits(cx, lowest, type_) && fits(cx, highest, type_))
}

/// Declares the constants, and returns their range.
fn constants(
    cx: &mut Context,
    enumerators: &[(Identifier, Option<ExpressionId>)],
    underlying: Option<Type>,
) -> (i128, i128) {
    let (mut lowest, mut highest) = (0, 0);
    let mut next = Ok(0);
    for &(identifier, given) in enumerators {
        let value =
            given.map_or(next, |given| check_constant(cx, given, "the value of an enumerator"));
        let binding = value.and_then(|value| {
            (lowest, highest) = (lowest.min(value), highest.max(value));
            let type_ = constant_type(cx, value, underlying, identifier.span)?;
            Ok(Binding::Enumerator(value as i64, type_))
        });
        own_names::bind(cx, identifier, binding.unwrap_or(Binding::Invalid)).ok();
        next = value.map(|value| value.saturating_add(1));
    }
    (lowest, highest)
}

fn constant_type(
    cx: &mut Context,
    value: i128,
    underlying: Option<Type>,
    span: Span,
) -> Checked<Type> {
    match underlying {
        Some(type_) if fits(cx, value, type_) => Ok(type_),
        Some(type_) => Err(cx.error(span, format!("{value} does not fit in {}", cx.quote(type_)))),
        None => {
            let mut choices = [Type::INT, Type::UNSIGNED, Type::LONG].into_iter();
            Ok(choices.find(|&type_| fits(cx, value, type_)).unwrap_or(Type::UNSIGNED_LONG))
        }
    }
}

fn fits(cx: &Context, value: i128, type_: Type) -> bool {
    cx.types.wrap(value, type_) == value
}

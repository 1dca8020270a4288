//! From specifiers and declarators to types. A faulty type comes out as [`Type::INVALID`].

use super::attributes::{self, Attributes};
use super::layout::Layout;
use super::members::{make_bit_field, member};
use super::parameters::{Parameter, Parameters, allow_untyped_parameter, arity_of_empty_list};
use super::specifiers::{Gatherer, Specified, qualified, qualifier};
use super::tags;
use crate::base::source::{Name, Span, StringLiteral};
use crate::base::support::with_stack;
use crate::front::syntax::ast::*;
use crate::front::syntax::token::Keyword;
use crate::front::typing::debug_info;
use crate::front::typing::operations::values::check_constant;
use crate::front::typing::operations::variable_arrays::{Length, check_length, check_type_of};
use crate::front::typing::state::{Binding, Checked, Context, Declared, Reported};
use crate::front::typing::types::{Arity, LARGEST_OBJECT, Qualifiers, Rank, Signature, Type};

/// Where a declarator stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Parameter,
    /// A parameter that is read again, in the body of its function.
    DefinedParameter,
    /// In the head of a function's definition.
    Definition,
    Elsewhere,
}

/// The type in a cast, a `sizeof` or the like.
pub fn type_name(cx: &mut Context, typed: Typed) -> Checked<Type> {
    let specified = specifiers(cx, typed.specifiers, false);
    specified.allow_only(cx, &[], "a type name");
    specified.refuse_alignment(cx, "a type name");
    specified.refuse_function_words(cx);
    let (specified, type_, _) = declared(cx, specified, typed.declarator, Position::Elsewhere);
    valid(specified.attributes.mark_type(cx, type_))
}

pub fn valid(type_: Type) -> Checked<Type> {
    if type_ == Type::INVALID { Err(Reported) } else { Ok(type_) }
}

/// `stands_alone` tells that no declarator follows.
pub fn specifiers(cx: &mut Context, id: SpecifiersId, stands_alone: bool) -> Specified {
    let written = &cx.ast.specifiers[id];
    let mut gatherer = Gatherer::new(cx, written);
    for &Specifier { ref kind, span } in &written.words {
        let specified = &mut gatherer.specified;
        let named = match *kind {
            SpecifierKind::Keyword(keyword) => {
                gatherer.keyword(cx, keyword, span);
                continue;
            }
            SpecifierKind::Alignas(bytes) => {
                let alignment = attributes::alignment(cx, bytes, span).unwrap_or(0);
                specified.alignment = specified.alignment.max(alignment);
                continue;
            }
            SpecifierKind::Attributes(ref list) => {
                specified.attributes.gather(cx, list);
                continue;
            }
            SpecifierKind::TypedefName(name) => {
                specified.typedef = Some(name);
                typedef_name(cx, name, span)
            }
            SpecifierKind::Record(ref specifier) => record(cx, specifier, stands_alone),
            SpecifierKind::Enum(ref specifier) => enumeration(cx, specifier, gatherer.int, span),
            SpecifierKind::Atomic(typed) => with_stack(|| type_name(cx, typed))
                .map(|type_| qualified(cx, type_, Qualifiers::ATOMIC, span)),
            SpecifierKind::Typeof { operand, keeps_qualifiers } => type_of(cx, operand)
                .map(|type_| if keeps_qualifiers { type_ } else { cx.types.unqualified(type_) }),
        };
        gatherer.named_type(cx, named, span);
    }
    gatherer.finish(cx)
}

fn typedef_name(cx: &mut Context, name: Name, span: Span) -> Checked<Type> {
    match cx.bindings.get(name).map(|declared| declared.meaning) {
        Some(Binding::Typedef(type_)) => Ok(type_),
        Some(Binding::Invalid) => Err(cx.echo()),
        _ => Err(cx.error(span, format!("`{}` is not a type here", cx.spelling(name)))),
    }
}

fn type_of(cx: &mut Context, operand: TypeOrValue) -> Checked<Type> {
    with_stack(|| match operand {
        TypeOrValue::Type(typed) => type_name(cx, typed),
        TypeOrValue::Value(value) => check_type_of(cx, value),
    })
}

fn enumeration(
    cx: &mut Context,
    specifier: &EnumSpecifier,
    int: Rank,
    span: Span,
) -> Checked<Type> {
    let underlying = specifier.underlying.map(|words| {
        let Specified { type_, span, .. } = specifiers(cx, words, false);
        match cx.types.is_integer(valid(type_)?) && cx.types.size(type_) <= 8 {
            true => Ok(cx.types.unqualified(type_)),
            false => {
                Err(cx.error(span, "an enumeration's type must be an integer of at most 64 bits"))
            }
        }
    });
    tags::enumeration(cx, specifier, underlying.transpose()?, int, span)
}

fn record(cx: &mut Context, specifier: &RecordSpecifier, stands_alone: bool) -> Checked<Type> {
    let mut attributes = Attributes::default();
    attributes.gather(cx, &specifier.attributes);
    let type_ = tags::record(cx, specifier, attributes.may_alias, stands_alone)?;
    if let (Some(declarations), Some(record)) = (&specifier.members, cx.types.as_record(type_)) {
        let mut layout = Layout::new(record, &attributes, specifier.packing);
        for &declaration in declarations {
            with_stack(|| members(cx, declaration, &mut layout));
        }
        layout.finish(cx);
        cx.types.record_mut(record).is_transparent =
            attributes.is_transparent && specifier.is_union;
    }
    Ok(type_)
}

fn members(cx: &mut Context, id: DeclarationId, layout: &mut Layout) {
    let Declaration { ref kind, span } = cx.ast.declarations[id];
    let (words, names) = match kind {
        DeclarationKind::Names(words, names) => (*words, names),
        DeclarationKind::StaticAssert(condition, message) => {
            return static_assert(cx, *condition, *message, span);
        }
    };
    let specified = specifiers(cx, words, false);
    specified.allow_only(cx, &[], "a member");
    specified.refuse_function_words(cx);
    let is_anonymous = |word: &Specifier| match &word.kind {
        SpecifierKind::Record(record) => record.tag.is_none(),
        _ => false,
    };
    if names.is_empty() && cx.ast.specifiers[words].words.iter().any(is_anonymous) {
        let anonymous = member(cx, &specified, None, specified.type_, span);
        layout.add(cx, anonymous);
    } else if names.is_empty() {
        require_tag(cx, words, span);
    }
    for one in names {
        let name = cx.ast.declarators[one.declarator].name;
        let (specified, type_, _) = declared(cx, specified, one.declarator, Position::Elsewhere);
        let mut member = member(cx, &specified, name, type_, span);
        if let Some(width) = one.bit_width
            && valid(type_)
                .and_then(|_| make_bit_field(cx, &specified, &mut member, width))
                .is_err()
        {
            member.type_ = Type::INVALID;
        }
        layout.add(cx, member);
    }
}

/// A declaration without declarators makes sense only for a struct, a union or an enumeration.
pub fn require_tag(cx: &mut Context, words: SpecifiersId, span: Span) {
    let has_tag =
        |word: &Specifier| matches!(word.kind, SpecifierKind::Record(_) | SpecifierKind::Enum(_));
    if !cx.ast.specifiers[words].words.iter().any(has_tag) {
        cx.error(span, "this declaration declares no name");
    }
}

pub fn static_assert(
    cx: &mut Context,
    condition: ExpressionId,
    message: Option<StringLiteral>,
    span: Span,
) {
    if let Ok(0) = check_constant(cx, condition, "the condition of `_Static_assert`") {
        let reason =
            message.map(|text| format!(": {}", String::from_utf8_lossy(cx.names.string(text))));
        cx.error(span, format!("static assertion failed{}", reason.unwrap_or_default()));
    }
}

/// What one declarator makes of the specifiers: those with its attributes, the declared type, and
/// the parameters if it is a function's.
pub fn declared(
    cx: &mut Context,
    specified: Specified,
    id: DeclaratorId,
    position: Position,
) -> (Specified, Type, Parameters) {
    let declarator = &cx.ast.declarators[id];
    note_typedef(cx, specified.typedef, declarator.name);
    let mut specified = specified.with(cx, &declarator.attributes);
    let (mut type_, mut own_parameters) =
        (specified.attributes.vectorize(cx, specified.type_), Parameters::default());
    for (index, derivation) in declarator.derivations.iter().enumerate().rev() {
        let site = Site { position, is_outermost: index == 0, span: derivation.span };
        type_ =
            derive(cx, type_, &derivation.kind, site, &mut own_parameters).unwrap_or(Type::INVALID);
    }
    (specified, specified.attributes.resize(cx, type_), own_parameters)
}

/// Lets a debugger show a type as it was written.
fn note_typedef(cx: &mut Context, name: Option<Name>, declared: Option<Identifier>) {
    if let (Some(info), Some(declared)) = (&mut cx.debug_info, declared)
        && let Some(Declared { meaning: Binding::Typedef(type_), span, .. }) =
            name.and_then(|name| cx.bindings.get(name))
    {
        let typedef = debug_info::Declaration { name, position: span.start, type_ };
        // `typedef T T;` within one macro would stand for itself.
        if (name, span.start) != (Some(declared.name), declared.span.start) {
            info.typedefs.insert((declared.name, declared.span.start), typedef);
        }
    }
}

/// Where a derivation stands.
#[derive(Clone, Copy)]
struct Site {
    position: Position,
    /// Whether it gives the declared name its type, as the `[3]` of `*a[3]` does.
    is_outermost: bool,
    span: Span,
}

impl Site {
    fn is_parameter(self) -> bool {
        self.is_outermost
            && matches!(self.position, Position::Parameter | Position::DefinedParameter)
    }
}

fn derive(
    cx: &mut Context,
    base: Type,
    derivation: &DerivationKind,
    site: Site,
    own_parameters: &mut Parameters,
) -> Checked<Type> {
    let span = site.span;
    let is_defined = site.is_outermost && site.position == Position::Definition;
    match derivation {
        DerivationKind::Pointer { qualifiers } => {
            valid(base).map(|target| pointer(cx, target, qualifiers, span))
        }
        DerivationKind::Array { qualifiers, length } => {
            let array = array(cx, base, *length, site)?;
            adjusted(cx, array, qualifiers, site)
        }
        DerivationKind::UnspecifiedArray { qualifiers } if site.position == Position::Parameter => {
            cx.require_complete(base, span, "the element of this array")?;
            let array = cx.types.variable_array_of(base, None);
            adjusted(cx, array, qualifiers, site)
        }
        DerivationKind::UnspecifiedArray { .. } => {
            Err(cx.error(span, "`[*]` can stand only in a prototype without a body"))
        }
        DerivationKind::Function { parameters: written, variadic } => {
            let arity = match written[..] {
                _ if *variadic => Arity::Variadic,
                [] => arity_of_empty_list(cx, is_defined),
                _ => Arity::Fixed,
            };
            *own_parameters = with_stack(|| parameters(cx, written, arity));
            function(cx, base, &own_parameters.list, arity, span)
        }
        DerivationKind::OldStyleFunction { names } => {
            if !is_defined {
                allow_untyped_parameter(cx, names[0])?;
            }
            function(cx, base, &[], Arity::Unknown, span)
        }
    }
}

fn pointer(cx: &mut Context, target: Type, keywords: &[Keyword], span: Span) -> Type {
    let qualifiers = keywords.iter().filter_map(|&keyword| qualifier(keyword));
    let pointer = cx.types.pointer_to(target);
    qualified(cx, pointer, qualifiers.fold(Qualifiers::NONE, |all, one| all | one), span)
}

fn array(
    cx: &mut Context,
    element: Type,
    length: Option<ExpressionId>,
    site: Site,
) -> Checked<Type> {
    let length = length.map(|length| check_length(cx, length)).transpose();
    cx.require_complete(element, site.span, "the element of this array")?;
    let size = cx.types.size(element);
    if !size.is_multiple_of(cx.types.alignment(element)) {
        return Err(
            cx.error(site.span, "the size of this array's element is no multiple of its alignment")
        );
    }
    Ok(match length? {
        Some(Length::Variable(local)) => cx.types.variable_array_of(element, Some(local)),
        Some(Length::Constant(length)) if !site.is_parameter() => {
            if length > LARGEST_OBJECT / u64::from(size.max(1)) {
                return Err(cx.too_large(site.span));
            }
            cx.types.array_of(element, Some(length as u32))
        }
        _ => cx.types.array_of(element, None),
    })
}

/// A parameter written as an array is a pointer, with the qualifiers between its brackets.
fn adjusted(cx: &mut Context, array: Type, qualifiers: &[Keyword], site: Site) -> Checked<Type> {
    match (cx.types.element(array), qualifiers) {
        (Some(element), _) if site.is_parameter() => {
            Ok(pointer(cx, element, qualifiers, site.span))
        }
        (_, [word, ..]) => Err(
            cx.error(site.span, format!("only a parameter can have `{word}` between its brackets"))
        ),
        _ => Ok(array),
    }
}

fn function(
    cx: &mut Context,
    result: Type,
    parameters: &[Parameter],
    arity: Arity,
    span: Span,
) -> Checked<Type> {
    if cx.types.element(result).is_some() || cx.types.signature(result).is_some() {
        let what = if cx.types.element(result).is_some() { "an array" } else { "a function" };
        return Err(cx.error(span, format!("a function cannot return {what}")));
    }
    let result = cx.types.unqualified(valid(result)?);
    let parameters =
        parameters.iter().map(|parameter| valid(cx.types.unqualified(parameter.type_)));
    let signature = Signature { result, parameters: parameters.collect::<Checked<_>>()?, arity };
    Ok(cx.types.function(signature))
}

/// Each parameter is in scope for those after it.
fn parameters(cx: &mut Context, written: &[Typed], arity: Arity) -> Parameters {
    let each = |cx: &mut Context, typed: Typed| {
        let specified = specifiers(cx, typed.specifiers, false);
        parameter(cx, specified, typed)
    };
    let mut parameters =
        Parameters::gather(cx, |cx| written.iter().map(|&typed| each(cx, typed)).collect());
    let list = &mut parameters.list;
    if matches!(list[..], [Parameter { name: None, type_: Type::VOID, is_register: false, .. }])
        && arity == Arity::Fixed
    {
        list.clear();
    }
    for parameter in list {
        if cx.types.is_void(parameter.type_) {
            cx.error(parameter.span, "a parameter cannot have the type `void`");
            parameter.type_ = Type::INVALID;
        }
    }
    parameters
}

/// Declares a parameter.
pub fn parameter(cx: &mut Context, specified: Specified, typed: Typed) -> Parameter {
    specified.allow_only(cx, &[Keyword::Register], "a parameter");
    specified.refuse_alignment(cx, "a parameter");
    specified.refuse_function_words(cx);
    let pending = cx.body.pending_lengths.len();
    let mut type_ = parameter_type(cx, specified, typed.declarator, Position::Parameter);
    let name = cx.ast.declarators[typed.declarator].name;
    let span = name.map_or(specified.span, |name| name.span);
    if let Some(identifier) = name {
        let local = valid(type_).map(|type_| cx.body.local(Some(identifier.name), type_, 1, span));
        if cx.bind(identifier, local.map_or(Binding::Invalid, Binding::Local)).is_err() {
            type_ = Type::INVALID;
        }
    }
    let is_unspecified =
        |one: &Derivation| matches!(one.kind, DerivationKind::UnspecifiedArray { .. });
    let is_variable = cx.body.pending_lengths.len() > pending
        || cx.types.is_variably_modified(type_)
        || cx.ast.declarators[typed.declarator].derivations.iter().any(is_unspecified);
    let is_register = specified.is(Keyword::Register);
    let outermost = cx.ast.declarators[typed.declarator].derivations.first();
    let is_array = outermost.is_some_and(|one| matches!(one.kind, DerivationKind::Array { .. }));
    Parameter { name, type_, is_register, is_array, variable: is_variable.then_some(typed), span }
}

pub fn parameter_type(
    cx: &mut Context,
    specified: Specified,
    id: DeclaratorId,
    position: Position,
) -> Type {
    let (_, type_, _) = declared(cx, specified, id, position);
    let target = cx.types.element(type_).or(cx.types.signature(type_).map(|_| type_));
    target.map_or(type_, |target| cx.types.pointer_to(target))
}

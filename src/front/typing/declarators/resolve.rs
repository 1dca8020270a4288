//! From specifiers and declarators to types. A faulty type comes out as [`Type::INVALID`].

use super::layout::{Layout, Member};
use super::specifiers::{Gatherer, Specified, qualified, qualifier};
use super::tags;
use crate::base::source::{Name, Span, StringLiteral};
use crate::base::support::with_stack;
use crate::front::syntax::ast::*;
use crate::front::syntax::token::Keyword;
use crate::front::syntax::unsupported::VARIABLE_LENGTH_ARRAYS;
use crate::front::typing::operations::constant;
use crate::front::typing::operations::values::{
    check_constant, check_integer, exact_value, not_constant,
};
use crate::front::typing::state::{Binding, Checked, Context, Declared, Reported, Tag};
use crate::front::typing::types::{Arity, LARGEST_OBJECT, Qualifiers, Signature, Type};

/// The most that the stack is aligned to.
const LARGEST_ALIGNMENT: i128 = 16;

/// What a list of parameters declares.
#[derive(Default)]
pub struct Parameters {
    pub list: Vec<Parameter>,
    tags: Vec<(Name, Declared<Tag>)>,
    enumerators: Vec<(Name, Declared<Binding>)>,
}

impl Parameters {
    /// The tags and constants that the parameters' types declare are in scope in the body too.
    pub fn declare_types(&self, cx: &mut Context) {
        for (name, tag) in &self.tags {
            cx.tags.declare(*name, tag.span, tag.meaning);
        }
        for (name, enumerator) in &self.enumerators {
            cx.bindings.declare(*name, enumerator.span, enumerator.meaning);
        }
    }
}

pub struct Parameter {
    pub name: Option<Identifier>,
    /// With its qualifiers, and a pointer in place of an array or a function.
    pub type_: Type,
    pub is_register: bool,
    pub span: Span,
}

/// Where a declarator stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Parameter,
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
    valid(declarator(cx, specified.type_, typed.declarator, Position::Elsewhere).0)
}

pub fn valid(type_: Type) -> Checked<Type> {
    if type_ == Type::INVALID { Err(Reported) } else { Ok(type_) }
}

/// `stands_alone` tells that no declarator follows.
pub fn specifiers(cx: &mut Context, id: SpecifiersId, stands_alone: bool) -> Specified {
    let Specifiers { words, span, .. } = &cx.ast.specifiers[id];
    let mut gatherer = Gatherer::new(*span);
    for &Specifier { ref kind, span } in words {
        let named = match kind {
            SpecifierKind::Keyword(keyword) => {
                gatherer.keyword(cx, *keyword, span);
                continue;
            }
            SpecifierKind::Alignas(alignment) => {
                let alignment = requested_alignment(cx, *alignment, span).unwrap_or(0);
                gatherer.specified.alignment = gatherer.specified.alignment.max(alignment);
                continue;
            }
            SpecifierKind::Attributes(list) => {
                gatherer.specified = gatherer.specified.with(list);
                continue;
            }
            SpecifierKind::Atomic(_) | SpecifierKind::Typeof { .. } => todo!("syntax"),
            SpecifierKind::TypedefName(name) => typedef_name(cx, *name, span),
            SpecifierKind::Record(specifier) => record(cx, specifier, stands_alone),
            SpecifierKind::Enum(specifier) => tags::enumeration(cx, specifier, span),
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

fn requested_alignment(cx: &mut Context, alignment: ExpressionId, span: Span) -> Checked<u32> {
    match check_constant(cx, alignment, "an alignment")? {
        bytes if bytes < 0 || bytes.count_ones() > 1 => {
            Err(cx.error(span, "an alignment must be a power of two"))
        }
        bytes if bytes > LARGEST_ALIGNMENT => {
            Err(cx.unsupported(span, &format!("an alignment above {LARGEST_ALIGNMENT} is")))
        }
        bytes => Ok(bytes as u32),
    }
}

fn record(cx: &mut Context, specifier: &RecordSpecifier, stands_alone: bool) -> Checked<Type> {
    let type_ = tags::record(cx, specifier, stands_alone)?;
    if let (Some(declarations), Some(record)) = (&specifier.members, cx.types.as_record(type_)) {
        let mut layout = Layout::new(record);
        for &declaration in declarations {
            with_stack(|| members(cx, declaration, &mut layout));
        }
        layout.finish(cx);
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
        let alignment = specified.alignment_for(cx, specified.type_);
        layout.add(cx, Member { name: None, type_: specified.type_, alignment, span });
    } else if names.is_empty() {
        require_tag(cx, words, span);
    }
    for declared in names {
        let name = cx.ast.declarators[declared.declarator].name;
        let span = name.map_or(span, |name| name.span);
        let (mut type_, _) =
            declarator(cx, specified.type_, declared.declarator, Position::Elsewhere);
        if declared.bit_width.is_some() {
            cx.unsupported(span, "bit-fields are");
            type_ = Type::INVALID;
        }
        let alignment = specified.alignment_for(cx, type_);
        layout.add(cx, Member { name: name.map(|name| name.name), type_, alignment, span });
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

/// The declared type, and the parameters if it is a function's.
pub fn declarator(
    cx: &mut Context,
    base: Type,
    id: DeclaratorId,
    position: Position,
) -> (Type, Parameters) {
    let (mut type_, mut own_parameters) = (base, Parameters::default());
    for (index, &Derivation { ref kind, span }) in
        cx.ast.declarators[id].derivations.iter().enumerate().rev()
    {
        let position = if index == 0 { position } else { Position::Elsewhere };
        let derived = match kind {
            DerivationKind::Pointer { qualifiers } => {
                valid(type_).map(|target| pointer(cx, target, qualifiers, span))
            }
            DerivationKind::Array { qualifiers, length } if position == Position::Parameter => {
                array_parameter(cx, type_, *length, span)
                    .map(|()| pointer(cx, type_, qualifiers, span))
            }
            DerivationKind::Array { qualifiers, .. } if !qualifiers.is_empty() => Err(cx.error(
                span,
                format!("only a parameter can have `{}` between its brackets", qualifiers[0]),
            )),
            DerivationKind::Array { length, .. } => array(cx, type_, *length, span),
            DerivationKind::UnspecifiedArray { .. } | DerivationKind::OldStyleFunction { .. } => {
                todo!("syntax")
            }
            DerivationKind::Function { parameters: written, variadic } => {
                let arity = match written[..] {
                    _ if *variadic => Arity::Variadic,
                    [] if position != Position::Definition => Arity::Unknown,
                    _ => Arity::Fixed,
                };
                own_parameters = with_stack(|| parameters(cx, written, arity));
                function(cx, type_, &own_parameters.list, arity, span)
            }
        };
        type_ = derived.unwrap_or(Type::INVALID);
    }
    (type_, own_parameters)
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
    span: Span,
) -> Checked<Type> {
    let length = length.map(|length| array_length(cx, length, Position::Elsewhere)).transpose();
    cx.require_complete(element, span, "the element of this array")?;
    let length = length?;
    if length
        .is_some_and(|length| length > LARGEST_OBJECT / u64::from(cx.types.size(element).max(1)))
    {
        return Err(cx.too_large(span));
    }
    Ok(cx.types.array_of(element, length.map(|length| length as u32)))
}

/// A parameter written as an array is a pointer, so its length is checked and then forgotten.
fn array_parameter(
    cx: &mut Context,
    element: Type,
    length: Option<ExpressionId>,
    span: Span,
) -> Checked<()> {
    let length = length.map(|length| array_length(cx, length, Position::Parameter)).transpose();
    cx.require_complete(element, span, "the element of this array").and(length.map(drop))
}

fn array_length(cx: &mut Context, length: ExpressionId, position: Position) -> Checked<u64> {
    let (subject, span) = ("the length of an array", cx.ast.expressions[length].span);
    cx.unevaluated(|cx| {
        let mark = cx.body.mark();
        let length = check_integer(cx, length, subject)?;
        match exact_value(cx, length) {
            Ok(length) => u64::try_from(length)
                .map_err(|_| cx.error(span, format!("{subject} cannot be negative"))),
            Err(_) if position == Position::Parameter && !cx.body.has_effects_since(mark) => Ok(0),
            Err(constant::Obstacle::Variable(_)) if !cx.bindings.is_at_file_scope() => {
                Err(cx.unsupported(span, VARIABLE_LENGTH_ARRAYS))
            }
            Err(obstacle) => Err(not_constant(cx, obstacle, subject)),
        }
    })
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
    let mark = cx.body.mark();
    let is_enumerator = |(_, declared): &(Name, Declared<Binding>)| {
        matches!(declared.meaning, Binding::Enumerator(..))
    };
    let mut parameters = cx.scoped(|cx| Parameters {
        list: written.iter().map(|&typed| parameter(cx, typed)).collect(),
        tags: cx.tags.innermost().collect(),
        enumerators: cx.bindings.innermost().filter(is_enumerator).collect(),
    });
    cx.body.rewind(mark);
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

fn parameter(cx: &mut Context, typed: Typed) -> Parameter {
    let specified = specifiers(cx, typed.specifiers, false);
    specified.allow_only(cx, &[Keyword::Register], "a parameter");
    specified.refuse_alignment(cx, "a parameter");
    specified.refuse_function_words(cx);
    let (mut type_, _) = declarator(cx, specified.type_, typed.declarator, Position::Parameter);
    if let Some(target) = cx.types.element(type_).or(cx.types.signature(type_).map(|_| type_)) {
        type_ = cx.types.pointer_to(target);
    }
    let name = cx.ast.declarators[typed.declarator].name;
    let span = name.map_or(specified.span, |name| name.span);
    if let Some(identifier) = name {
        let local = valid(type_).map(|type_| cx.body.local(Some(identifier.name), type_, 1, span));
        if cx.bind(identifier, local.map_or(Binding::Invalid, Binding::Local)).is_err() {
            type_ = Type::INVALID;
        }
    }
    Parameter { name, type_, is_register: specified.is(Keyword::Register), span }
}

//! Checks the arguments of attributes, and gathers what they say of a declaration or a type.

use crate::base::ir::{FunctionTraits, Inlining, Visibility};
use crate::base::source::Span;
use crate::front::attributes::{self, AttributeName, plain_name};
use crate::front::syntax::ast::{Attribute, ExpressionId, ExpressionKind, Identifier, Text};
use crate::front::syntax::pragmas::visibility_named;
use crate::front::typing::operations::values::check_constant;
use crate::front::typing::state::{Checked, Context, Reported};
use crate::front::typing::types::{Qualifiers, Rank, Type};

/// What `aligned` without a number means: enough for any type.
const FUNDAMENTAL_ALIGNMENT: u32 = 16;

const LARGEST_ALIGNMENT: i128 = crate::base::source::limits::ALIGNMENT as i128;

/// Each operator on a vector is written out for every lane.
const LARGEST_VECTOR: i128 = 1 << 14;

#[derive(Clone, Copy, Default)]
pub struct Attributes {
    /// What `aligned` asks for, or zero.
    pub alignment: u32,
    pub is_packed: bool,
    pub may_alias: bool,
    pub is_transparent: bool,
    pub mode: Option<Identifier>,
    pub vector_size: Option<(i128, Span)>,
    pub may_be_unused: bool,
    pub cleanup: Option<Identifier>,
    pub is_retained: bool,
    pub is_weak: bool,
    pub is_weak_reference: bool,
    pub alias: Option<Text>,
    pub section: Option<Text>,
    pub visibility: Option<Visibility>,
    pub is_common: Option<bool>,
    pub is_gnu_inline: bool,
    pub format: Option<attributes::Format>,
    pub traits: FunctionTraits,
}

impl Attributes {
    pub fn gather(&mut self, cx: &mut Context, written: &[Attribute]) {
        for attribute in written {
            self.add(cx, attribute).ok();
        }
    }

    fn add(&mut self, cx: &mut Context, attribute: &Attribute) -> Checked<()> {
        use AttributeName::*;
        let span = attribute.span;
        match (attribute.name, &attribute.arguments[..]) {
            (Aligned, []) => self.alignment = self.alignment.max(FUNDAMENTAL_ALIGNMENT),
            (Aligned, &[bytes]) => self.alignment = self.alignment.max(alignment(cx, bytes, span)?),
            (Packed, []) => self.is_packed = true,
            (MayAlias, []) => self.may_alias = true,
            (TransparentUnion, []) => self.is_transparent = true,
            (Mode, &[name]) => self.mode = Some(identifier(cx, name)?),
            (VectorSize, &[bytes]) => {
                self.vector_size = Some((check_constant(cx, bytes, "the size of a vector")?, span))
            }
            (Unused, []) => self.may_be_unused = true,
            (Used, []) => (self.may_be_unused, self.is_retained) = (true, true),
            (Cleanup, &[function]) => self.cleanup = Some(identifier(cx, function)?),
            (Weak, []) => self.is_weak = true,
            (WeakRef, []) => self.is_weak_reference = true,
            (Alias | WeakRef, &[target]) => {
                self.is_weak_reference |= attribute.name == WeakRef;
                self.alias = Some(text(cx, target)?);
            }
            (Section, &[name]) => self.section = Some(text(cx, name)?),
            (Visibility, &[name]) => self.visibility = Some(visibility(cx, name)?),
            (Common | NoCommon, []) => self.is_common = Some(attribute.name == Common),
            (Format(format), _) => self.format = Some(format),
            (GnuInline, []) => self.is_gnu_inline = true,
            (AlwaysInline, []) => self.traits.inlining = Inlining::Always,
            (NoInline, []) => self.traits.inlining = Inlining::Never,
            (StackProtect, []) => self.traits.wants_stack_guard = Some(true),
            (NoStackProtector, []) => self.traits.wants_stack_guard = Some(false),
            (Cold, []) => self.traits.is_cold = true,
            (NoReturn, []) => self.traits.never_returns = true,
            (ReturnsTwice, []) => self.traits.returns_twice = true,
            (Constructor, given @ ([] | [_])) => {
                self.traits.constructor = Some(priority(cx, given)?)
            }
            (Destructor, given @ ([] | [_])) => self.traits.destructor = Some(priority(cx, given)?),
            (name, _) => {
                let message =
                    format!("wrong number of arguments for the attribute `{}`", name.spelling());
                return Err(cx.error(span, message));
            }
        }
        Ok(())
    }

    /// The type of a declared name, which `mode` changes.
    pub fn resize(&self, cx: &mut Context, type_: Type) -> Type {
        let Some(mode) = self.mode.filter(|_| type_ != Type::INVALID) else { return type_ };
        let resized = with_mode(cx, type_, mode).unwrap_or(Type::INVALID);
        cx.types.qualify(resized, cx.types.qualifiers(type_))
    }

    /// The type that a declarator starts from. `vector_size` changes it, wherever that is written.
    pub fn vectorize(&mut self, cx: &mut Context, type_: Type) -> Type {
        let Some((size, span)) = self.vector_size.filter(|_| type_ != Type::INVALID) else {
            return type_;
        };
        let element = self.resize(cx, type_);
        self.mode = None;
        let vector =
            vector_of(cx, cx.types.unqualified(element), size, span).unwrap_or(Type::INVALID);
        cx.types.qualify(vector, cx.types.qualifiers(type_))
    }

    /// The type that a typedef or a type name stands for. Here `aligned` may lower an alignment.
    pub fn mark_type(&self, cx: &mut Context, mut type_: Type) -> Type {
        if let Some(record) = cx.types.as_record(type_).filter(|_| self.is_transparent) {
            let layout = cx.types.record_mut(record);
            layout.is_transparent = layout.is_union;
        }
        if self.may_alias {
            type_ = cx.types.qualify(type_, Qualifiers::MAY_ALIAS);
        }
        if self.alignment > 0 { cx.types.aligned(type_, self.alignment) } else { type_ }
    }
}

/// The argument of `_Alignas` or `aligned`. Zero asks for nothing.
pub fn alignment(cx: &mut Context, written: ExpressionId, span: Span) -> Checked<u32> {
    match check_constant(cx, written, "an alignment")? {
        bytes if bytes < 0 || bytes.count_ones() > 1 => {
            Err(cx.error(span, "an alignment must be a power of two"))
        }
        bytes if bytes > LARGEST_ALIGNMENT => {
            Err(cx
                .error(span, format!("an alignment cannot pass the limit of {LARGEST_ALIGNMENT}")))
        }
        bytes => Ok(bytes as u32),
    }
}

fn priority(cx: &mut Context, given: &[ExpressionId]) -> Checked<u16> {
    let &[written] = given else { return Ok(FunctionTraits::LAST) };
    let priority = check_constant(cx, written, "a priority")?;
    priority.try_into().map_err(|_| expected(cx, "a priority from 0 to 65535", written))
}

fn visibility(cx: &mut Context, written: ExpressionId) -> Checked<Visibility> {
    let name = text(cx, written)?.value;
    let choices = r#""default", "hidden", "protected" or "internal""#;
    visibility_named(cx.names.string(name)).ok_or_else(|| expected(cx, choices, written))
}

fn text(cx: &mut Context, written: ExpressionId) -> Checked<Text> {
    let expression = &cx.ast.expressions[written];
    match expression.kind {
        ExpressionKind::String(value) => Ok(Text { value, span: expression.span }),
        _ => Err(expected(cx, "a string", written)),
    }
}

fn identifier(cx: &mut Context, written: ExpressionId) -> Checked<Identifier> {
    let expression = &cx.ast.expressions[written];
    match expression.kind {
        ExpressionKind::Name(name) => Ok(Identifier { name, span: expression.span }),
        _ => Err(expected(cx, "a name", written)),
    }
}

fn expected(cx: &mut Context, what: &str, found: ExpressionId) -> Reported {
    cx.error(cx.ast.expressions[found].span, format!("this attribute takes {what}"))
}

/// The type of the same kind and signedness that has one of gcc's machine modes.
fn with_mode(cx: &mut Context, type_: Type, mode: Identifier) -> Checked<Type> {
    let name = plain_name(cx.spelling(mode.name));
    // As in `V4SI`, which is four of `SI`.
    let unit = name
        .strip_prefix('V')
        .map_or(name, |rest| rest.trim_start_matches(|letter: char| letter.is_ascii_digit()));
    let length = name.get(1..name.len() - unit.len()).and_then(|digits| digits.parse::<u16>().ok());
    let is_signed = cx.types.is_signed(type_);
    let integer = |rank| cx.types.is_integer(type_).then_some(Type::integer(rank, is_signed));
    let real = |real| cx.types.as_floating(type_).map(|_| real);
    let complex = |part| cx.types.complex_part(type_).map(|_| part);
    let resized = match if length.is_some() { unit } else { name } {
        "QI" | "byte" => integer(Rank::Char),
        "HI" => integer(Rank::Short),
        "SI" => integer(if cx.dialect.has_wide_int() { Rank::Int32 } else { Rank::Int }),
        "DI" | "word" | "pointer" | "unwind_word" if cx.types.pointee(type_).is_some() => {
            Some(type_)
        }
        "DI" | "word" | "pointer" | "unwind_word" => integer(Rank::Long),
        "TI" => integer(Rank::Int128),
        "SF" => real(Type::FLOAT),
        "DF" => real(Type::DOUBLE),
        "XF" => real(Type::LONG_DOUBLE),
        "SC" => complex(Type::FLOAT),
        "DC" => complex(Type::DOUBLE),
        "XC" => complex(Type::LONG_DOUBLE),
        _ => return Err(cx.unsupported(mode.span, &format!("the mode `{name}` is"))),
    };
    let resized = resized.ok_or_else(|| {
        cx.error(mode.span, format!("the mode `{name}` does not suit {}", cx.quote(type_)))
    })?;
    if let Some(length) = length {
        return vector_of(
            cx,
            resized,
            i128::from(length) * i128::from(cx.types.size(resized)),
            mode.span,
        );
    }
    Ok(if cx.types.complex_part(type_).is_some() { cx.types.complex_of(resized) } else { resized })
}

fn vector_of(cx: &mut Context, element: Type, size: i128, span: Span) -> Checked<Type> {
    let unit = i128::from(cx.types.size(element));
    let message = if !cx.types.is_real(element) || element == Type::BOOL {
        format!("a vector holds integers or floating numbers, not {}", cx.quote(element))
    } else if size < unit || size.count_ones() != 1 {
        format!("the size of this vector must be a power of two, and at least {unit}")
    } else if size > LARGEST_VECTOR {
        format!("the size of a vector cannot pass the limit of {LARGEST_VECTOR}")
    } else {
        return Ok(cx.types.vector_of(element, (size / unit) as u32));
    };
    Err(cx.error(span, message))
}

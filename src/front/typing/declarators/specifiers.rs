//! The keywords that open a declaration: basic types, qualifiers and storage classes.

use crate::base::source::Span;
use crate::front::attributes::AttributeName;
use crate::front::syntax::ast::Attribute;
use crate::front::syntax::token::Keyword;
use crate::front::syntax::unsupported;
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::types::{Qualifiers, Rank, Type};

#[derive(Clone, Copy, Default)]
pub struct Attributes {
    pub never_returns: bool,
    pub may_be_unused: bool,
}

/// What a declaration's specifiers say.
#[derive(Clone, Copy)]
pub struct Specified {
    pub type_: Type,
    pub storage: Option<Keyword>,
    pub is_inline: bool,
    pub never_returns: bool,
    pub attributes: Attributes,
    /// What `_Alignas` asks for, or zero.
    pub alignment: u32,
    pub span: Span,
}

impl Specified {
    /// Adds the attributes of one declarator.
    pub fn with(mut self, attributes: &[Attribute]) -> Specified {
        for attribute in attributes {
            match attribute.name {
                AttributeName::NoReturn => self.attributes.never_returns = true,
                AttributeName::Unused | AttributeName::Used => self.attributes.may_be_unused = true,
                _ => {}
            }
        }
        self
    }

    pub fn is(&self, storage: Keyword) -> bool {
        self.storage == Some(storage)
    }

    /// Refuses what only the declaration of a function may say.
    pub fn refuse_function_words(&self, cx: &mut Context) {
        if self.is_inline || self.never_returns {
            let word = if self.is_inline { Keyword::Inline } else { Keyword::Noreturn };
            cx.error(self.span, format!("only a function can be `{word}`"));
        }
    }

    /// Refuses any storage class but `allowed`. `what` is the thing that is declared.
    pub fn allow_only(&self, cx: &mut Context, allowed: &[Keyword], what: &str) {
        if let Some(storage) = self.storage.filter(|storage| !allowed.contains(storage)) {
            cx.error(self.span, format!("{what} cannot be `{storage}`"));
        }
    }

    /// Refuses `_Alignas`. `what` is the thing that is declared.
    pub fn refuse_alignment(&self, cx: &mut Context, what: &str) {
        if self.alignment > 0 {
            cx.error(self.span, format!("{what} cannot have `{}`", Keyword::Alignas));
        }
    }

    /// The alignment of an object or a member of this type.
    pub fn alignment_for(&self, cx: &mut Context, type_: Type) -> u32 {
        let natural = cx.types.alignment(type_);
        if (1..natural).contains(&self.alignment) {
            cx.error(
                self.span,
                format!("`_Alignas` cannot lower the alignment of {}", cx.quote(type_)),
            );
        }
        natural.max(self.alignment)
    }
}

pub fn qualifier(keyword: Keyword) -> Option<Qualifiers> {
    match keyword {
        Keyword::Const => Some(Qualifiers::CONST),
        Keyword::Volatile => Some(Qualifiers::VOLATILE),
        Keyword::Restrict => Some(Qualifiers::RESTRICT),
        _ => None,
    }
}

/// Adds the qualifiers that are written at `span`.
pub fn qualified(cx: &mut Context, type_: Type, qualifiers: Qualifiers, span: Span) -> Type {
    if qualifiers.contains(Qualifiers::RESTRICT) && !cx.types.can_be_restricted(type_) {
        cx.error(span, "only a pointer to an object can be `restrict`");
    }
    cx.types.qualify(type_, qualifiers)
}

/// Gathers specifiers, which may come in any order.
pub struct Gatherer {
    pub specified: Specified,
    qualifiers: Qualifiers,
    /// A struct, union, enum or typedef name.
    named: Option<Type>,
    /// `void`, `_Bool`, `char`, `int` or `__int32`.
    base: Option<Keyword>,
    sign: Option<Keyword>,
    shorts: u8,
    longs: u8,
    failed: bool,
}

impl Gatherer {
    pub fn new(span: Span) -> Gatherer {
        Gatherer {
            specified: Specified {
                type_: Type::INVALID,
                storage: None,
                is_inline: false,
                never_returns: false,
                attributes: Attributes::default(),
                alignment: 0,
                span,
            },
            qualifiers: Qualifiers::NONE,
            named: None,
            base: None,
            sign: None,
            shorts: 0,
            longs: 0,
            failed: false,
        }
    }

    pub fn keyword(&mut self, cx: &mut Context, keyword: Keyword, span: Span) {
        use Keyword::*;
        if let Some(feature) = unsupported::keyword(keyword).filter(|_| !self.failed) {
            cx.unsupported(span, feature);
            self.failed = true;
        }
        match keyword {
            _ if self.failed && !matches!(keyword, Typedef) => {}
            Typedef | Extern | Static | Auto | Register => {
                if let Some(earlier) = self.specified.storage.replace(keyword) {
                    cx.error(span, format!("`{keyword}` cannot be combined with `{earlier}`"));
                }
            }
            Inline => self.specified.is_inline = true,
            Noreturn => self.specified.never_returns = true,
            Const | Volatile | Restrict => {
                self.qualifiers = self.qualifiers | qualifier(keyword).unwrap_or_default()
            }
            _ => {
                let is_repeated = match keyword {
                    Signed | Unsigned => self.sign.replace(keyword).is_some(),
                    Short => std::mem::replace(&mut self.shorts, 1) == 1,
                    Long => {
                        self.longs += 1;
                        self.longs > 2
                    }
                    _ => self.base.replace(keyword).is_some(),
                };
                if is_repeated || self.named.is_some() || self.basic_type(cx).is_none() {
                    self.conflict(cx, &format!("`{keyword}`"), span);
                }
            }
        }
    }

    pub fn named_type(&mut self, cx: &mut Context, type_: Checked<Type>, span: Span) {
        let has_keywords =
            self.base.is_some() || self.sign.is_some() || self.shorts + self.longs > 0;
        match type_ {
            Ok(_) if !self.failed && (has_keywords || self.named.is_some()) => {
                self.conflict(cx, "this type", span)
            }
            Ok(type_) => self.named = Some(type_),
            Err(_) => self.failed = true,
        }
    }

    fn conflict(&mut self, cx: &mut Context, what: &str, span: Span) {
        let hint = if self.named.is_some() { ": is a `;` missing?" } else { "" };
        cx.error(span, format!("{what} cannot be combined with the type before it{hint}"));
        self.failed = true;
    }

    fn basic_type(&self, cx: &Context) -> Option<Type> {
        let rank = match (self.base, self.shorts, self.longs) {
            (Some(Keyword::Void), 0, 0) if self.sign.is_none() => return Some(Type::VOID),
            (Some(Keyword::Bool), 0, 0) if self.sign.is_none() => return Some(Type::BOOL),
            (Some(Keyword::Char), 0, 0) if self.sign.is_none() => Rank::PlainChar,
            (Some(Keyword::Char), 0, 0) => Rank::Char,
            (Some(Keyword::Int32), 0, 0) if cx.dialect.has_wide_int() => Rank::Int32,
            (None | Some(Keyword::Int | Keyword::Int32), 0, 0) => Rank::Int,
            (None | Some(Keyword::Int), 1, 0) => Rank::Short,
            (None | Some(Keyword::Int), 0, 1) => Rank::Long,
            (None | Some(Keyword::Int), 0, 2) => Rank::LongLong,
            _ => return None,
        };
        Some(Type::integer(rank, self.sign != Some(Keyword::Unsigned)))
    }

    pub fn finish(self, cx: &mut Context) -> Specified {
        let Some(type_) = self.named.or_else(|| self.basic_type(cx)).filter(|_| !self.failed)
        else {
            return self.specified;
        };
        Specified {
            type_: qualified(cx, type_, self.qualifiers, self.specified.span),
            ..self.specified
        }
    }
}

//! The keywords that open a declaration: basic types, qualifiers and storage classes.

use super::attributes::Attributes;
use crate::base::source::{Diagnostic, Name, Span, Warning};
use crate::front::language::Standard;
use crate::front::syntax::ast::{Attribute, Specifiers};
use crate::front::syntax::token::Keyword;
use crate::front::typing::state::{Checked, Context};
use crate::front::typing::types::{Qualifiers, Rank, Type};

/// What a declaration's specifiers say.
#[derive(Clone, Copy)]
pub struct Specified {
    /// For an inferred type, `void` with the qualifiers.
    pub type_: Type,
    /// The typedef that names the type.
    pub typedef: Option<Name>,
    /// `__auto_type`, or C23's `auto`: the initializer gives the type.
    pub is_inferred: bool,
    pub storage: Option<Keyword>,
    pub is_thread_local: bool,
    pub is_constexpr: bool,
    pub is_inline: bool,
    pub never_returns: bool,
    pub attributes: Attributes,
    /// What `_Alignas` asks for, or zero.
    pub alignment: u32,
    pub span: Span,
}

impl Specified {
    /// Adds the attributes of one declarator.
    pub fn with(mut self, cx: &mut Context, attributes: &[Attribute]) -> Specified {
        self.attributes.gather(cx, attributes);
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
        let written = [
            self.storage,
            self.is_thread_local.then_some(Keyword::ThreadLocal),
            self.is_constexpr.then_some(Keyword::Constexpr),
            self.is_inferred.then_some(Keyword::AutoType),
        ];
        if let Some(word) = written.into_iter().flatten().find(|word| !allowed.contains(word)) {
            cx.error(self.span, format!("{what} cannot be `{word}`"));
        }
    }

    /// Refuses `_Alignas`. `what` is the thing that is declared.
    pub fn refuse_alignment(&self, cx: &mut Context, what: &str) {
        if self.alignment > 0 {
            cx.error(self.span, format!("{what} cannot have `{}`", Keyword::Alignas));
        }
    }

    /// What `_Alignas` and `aligned` ask of an object or a member of this type, or zero.
    pub fn requested_alignment(&self, cx: &mut Context, type_: Type) -> u32 {
        if (1..cx.types.alignment(type_)).contains(&self.alignment) {
            cx.error(
                self.span,
                format!("`_Alignas` cannot lower the alignment of {}", cx.quote(type_)),
            );
        }
        self.alignment.max(self.attributes.alignment)
    }
}

pub fn qualifier(keyword: Keyword) -> Option<Qualifiers> {
    match keyword {
        Keyword::Const => Some(Qualifiers::CONST),
        Keyword::Volatile => Some(Qualifiers::VOLATILE),
        Keyword::Restrict => Some(Qualifiers::RESTRICT),
        Keyword::Atomic => Some(Qualifiers::ATOMIC),
        _ => None,
    }
}

/// Adds the qualifiers that are written at `span`.
pub fn qualified(cx: &mut Context, type_: Type, qualifiers: Qualifiers, span: Span) -> Type {
    if qualifiers.contains(Qualifiers::RESTRICT) && !cx.types.can_be_restricted(type_) {
        cx.error(span, "only a pointer to an object can be `restrict`");
    }
    if qualifiers.contains(Qualifiers::ATOMIC)
        && (cx.types.element(type_).is_some() || cx.types.signature(type_).is_some())
    {
        cx.error(span, format!("{} cannot be `_Atomic`", cx.quote(type_)));
    }
    cx.types.qualify(type_, qualifiers)
}

/// Gathers specifiers, which may come in any order.
pub struct Gatherer {
    pub specified: Specified,
    /// The rank of a plain `int`, which in a system header is the platform's.
    pub int: Rank,
    qualifiers: Qualifiers,
    /// A struct, union, enum or typedef name.
    named: Option<Type>,
    /// `void`, `char`, `int`, `double` or the like.
    base: Option<Keyword>,
    sign: Option<Keyword>,
    shorts: u8,
    longs: u8,
    is_complex: bool,
    has_auto: bool,
    failed: bool,
}

impl Gatherer {
    pub fn new(cx: &Context, written: &Specifiers) -> Gatherer {
        let is_platforms = written.is_system;
        Gatherer {
            specified: Specified {
                type_: Type::INVALID,
                typedef: None,
                is_inferred: false,
                storage: None,
                is_thread_local: false,
                is_constexpr: false,
                is_inline: false,
                never_returns: false,
                attributes: Attributes { visibility: written.visibility, ..Attributes::default() },
                alignment: 0,
                span: written.span,
            },
            int: if is_platforms && cx.dialect.has_wide_int() { Rank::Int32 } else { Rank::Int },
            qualifiers: Qualifiers::NONE,
            named: None,
            base: None,
            sign: None,
            shorts: 0,
            longs: 0,
            is_complex: false,
            has_auto: false,
            failed: false,
        }
    }

    pub fn keyword(&mut self, cx: &mut Context, keyword: Keyword, span: Span) {
        use Keyword::*;
        match keyword {
            _ if self.failed && !matches!(keyword, Typedef) => {}
            Auto if cx.language.standard >= Standard::C23 => self.has_auto = true,
            Typedef | Extern | Static | Auto | Register => self.storage(cx, keyword, span),
            ThreadLocal => self.specified.is_thread_local = true,
            Constexpr => self.specified.is_constexpr = true,
            Inline => self.specified.is_inline = true,
            Noreturn => self.specified.never_returns = true,
            Const | Volatile | Restrict | Atomic => {
                self.qualifiers = self.qualifiers | qualifier(keyword).unwrap_or_default()
            }
            _ => self.type_word(cx, keyword, span),
        }
    }

    fn storage(&mut self, cx: &mut Context, keyword: Keyword, span: Span) {
        if let Some(earlier) = self.specified.storage.replace(keyword) {
            cx.error(span, format!("`{keyword}` cannot be combined with `{earlier}`"));
        }
    }

    fn type_word(&mut self, cx: &mut Context, keyword: Keyword, span: Span) {
        let is_repeated = match keyword {
            Keyword::Signed | Keyword::Unsigned => self.sign.replace(keyword).is_some(),
            Keyword::Short => std::mem::replace(&mut self.shorts, 1) == 1,
            Keyword::Complex => std::mem::replace(&mut self.is_complex, true),
            Keyword::Long => {
                self.longs += 1;
                self.longs > 2
            }
            _ => self.base.replace(keyword).is_some(),
        };
        if is_repeated || self.named.is_some() || self.basic_type(cx).is_none() {
            self.conflict(cx, &format!("`{keyword}`"), span);
        }
    }

    fn has_type(&self) -> bool {
        let has_keyword =
            self.base.is_some() || self.sign.is_some() || self.shorts + self.longs > 0;
        has_keyword || self.is_complex || self.named.is_some()
    }

    pub fn named_type(&mut self, cx: &mut Context, type_: Checked<Type>, span: Span) {
        match type_ {
            Ok(_) if !self.failed && self.has_type() => self.conflict(cx, "this type", span),
            Ok(type_) => self.named = Some(type_),
            Err(_) => self.failed = true,
        }
    }

    fn conflict(&mut self, cx: &mut Context, what: &str, span: Span) {
        let hint = if self.named.is_some() { ": is a `;` missing?" } else { "" };
        cx.error(span, format!("{what} cannot be combined with the type before it{hint}"));
        self.failed = true;
    }

    /// The type that the keywords spell, but for `_Complex`.
    fn basic_type(&self, cx: &Context) -> Option<Type> {
        use Keyword::*;
        let signless = |type_| self.sign.is_none().then_some(type_);
        let alone = |type_| signless(type_).filter(|_| !self.is_complex);
        let rank = match (self.base, self.shorts, self.longs) {
            (Some(Void | AutoType), 0, 0) => return alone(Type::VOID),
            (Some(Bool), 0, 0) => return alone(Type::BOOL),
            (Some(VaList), 0, 0) => return alone(Type::VA_LIST),
            (Some(UnsignedInt128), 0, 0) => return alone(Type::UINT128),
            (Some(Float), 0, 0) => return signless(Type::FLOAT),
            (Some(Double), 0, 0) => return signless(Type::DOUBLE),
            (Some(Double), 0, 1) => return signless(Type::LONG_DOUBLE),
            (None, 0, 0) if self.is_complex && self.sign.is_none() => return Some(Type::DOUBLE),
            (Some(Char), 0, 0) if self.sign.is_none() => return Some(Type::CHAR),
            (Some(Char), 0, 0) => Rank::Char,
            (Some(Int32), 0, 0) if cx.dialect.has_wide_int() => Rank::Int32,
            (None | Some(Int | Int32), 0, 0) => self.int,
            (None | Some(Int), 1, 0) => Rank::Short,
            (None | Some(Int), 0, 1) => Rank::Long,
            (None | Some(Int), 0, 2) => Rank::LongLong,
            (Some(Int128), 0, 0) => Rank::Int128,
            _ => return None,
        };
        Some(Type::integer(rank, self.sign != Some(Unsigned)))
    }

    pub fn finish(mut self, cx: &mut Context) -> Specified {
        let span = self.specified.span;
        let lacks_type = !self.has_type();
        if lacks_type && self.has_auto {
            self.base = Some(Keyword::AutoType);
        } else if self.has_auto {
            self.storage(cx, Keyword::Auto, span);
        } else if lacks_type && !self.failed {
            self.failed = allow_implicit_int(cx, span, "this declaration has no type").is_err();
        }
        let Some(mut type_) = self.named.or_else(|| self.basic_type(cx)).filter(|_| !self.failed)
        else {
            return self.specified;
        };
        if self.is_complex {
            type_ = cx.types.complex_of(type_);
        }
        Specified {
            type_: qualified(cx, type_, self.qualifiers, span),
            is_inferred: self.base == Some(Keyword::AutoType),
            ..self.specified
        }
    }
}

/// Until C99, a missing type meant `int`.
pub fn allow_implicit_int(cx: &mut Context, span: Span, complaint: &str) -> Checked<()> {
    match cx.language.standard {
        Standard::C89 => Ok(()),
        _ if cx.is_lenient() => {
            cx.violation(Warning::ImplicitInt, span, format!("{complaint}, and `int` is assumed"))
        }
        _ => {
            let help = "write `int`, or compile old code with `-std=gnu89` or `-fpermissive`";
            Err(cx.report(Diagnostic::error(span, complaint).with_help(help)))
        }
    }
}

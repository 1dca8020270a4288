//! The tokens that the parser reads.

use std::fmt;

use crate::base::ir::Visibility;
use crate::base::source::{Name, Span, StringLiteral};
use crate::front::Standard;
use crate::front::attributes::AttributeName;

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// Whether a system header spelled it, in its text or in one of its macros.
    pub is_system: bool,
    pub pragmas: Pragmas,
}

/// What the pragmas before a token have put in force.
#[derive(Clone, Copy, Default)]
pub struct Pragmas {
    /// `#pragma pack`: the most that a member is aligned to.
    pub packing: Option<std::num::NonZeroU8>,
    /// `#pragma GCC visibility`.
    pub visibility: Option<Visibility>,
}

impl Token {
    pub fn new(kind: TokenKind, span: Span) -> Token {
        Token { kind, span, is_system: false, pragmas: Pragmas::default() }
    }

    pub fn punctuator(&self) -> Option<Punctuator> {
        match self.kind {
            TokenKind::Punctuator(punctuator) => Some(punctuator),
            _ => None,
        }
    }

    pub fn keyword(&self) -> Option<Keyword> {
        match self.kind {
            TokenKind::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    pub fn name(&self) -> Option<Name> {
        match self.kind {
            TokenKind::Identifier(name) => Some(name),
            _ => None,
        }
    }

    pub fn is(&self, punctuator: Punctuator) -> bool {
        self.punctuator() == Some(punctuator)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Identifier(Name),
    Keyword(Keyword),
    /// A digraph arrives as the punctuator that it stands for.
    Punctuator(Punctuator),
    Integer(IntegerLiteral),
    Floating(FloatingLiteral),
    Character(i32, Encoding),
    /// A run of adjacent string literals, joined.
    String(StringLiteral, Encoding),
    /// The name of an attribute in either syntax. Its arguments follow as ordinary tokens.
    Attribute(AttributeName),
    /// Closes a run of attributes.
    AttributesEnd,
    /// Stands before the declarations of an old-style definition's parameters.
    ParameterDeclarations,
    /// Text that is no token, or a literal that is refused. It has been reported already.
    Error,
}

/// An integer constant, with all that decides its type. Packed, it makes every token smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed(4))]
pub struct IntegerLiteral {
    pub value: u64,
    /// Without a `u`, a decimal constant never takes an unsigned type.
    pub decimal: bool,
    /// The suffix has a `u`.
    pub unsigned: bool,
    /// The number of `l`s in the suffix: 0, 1 or 2.
    pub longs: u8,
    /// The suffix has an `i` or a `j`.
    pub is_imaginary: bool,
}

/// A floating constant, not yet rounded to its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FloatingLiteral {
    /// As in `1.5e3` or `0x1.8p3`, without the suffix and the digit separators.
    pub digits: StringLiteral,
    pub suffix: FloatingSuffix,
    pub is_imaginary: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatingSuffix {
    Float,
    Double,
    LongDouble,
}

/// The prefix of a character constant or a string literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Plain,
    /// `u8`.
    Utf8,
    /// `u`, for `char16_t`.
    Utf16,
    /// `U`, for `char32_t`.
    Utf32,
    /// `L`, for `wchar_t`.
    Wide,
}

impl Encoding {
    /// The size of a code unit in bytes.
    pub fn unit_size(self) -> usize {
        match self {
            Encoding::Plain | Encoding::Utf8 => 1,
            Encoding::Utf16 => 2,
            Encoding::Utf32 | Encoding::Wide => 4,
        }
    }

    pub fn prefix(self) -> &'static str {
        match self {
            Encoding::Plain => "",
            Encoding::Utf8 => "u8",
            Encoding::Utf16 => "u",
            Encoding::Utf32 => "U",
            Encoding::Wide => "L",
        }
    }
}

/// Defines an enum of fixed tokens from their spellings; the first of each is the usual one.
macro_rules! spelled {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $usual:literal $(| $other:literal)*,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)*
        }

        impl $name {
            pub fn from_spelling(spelling: &str) -> Option<$name> {
                match spelling {
                    $($usual $(| $other)* => Some($name::$variant),)*
                    _ => None,
                }
            }

            pub fn spelling(self) -> &'static str {
                match self {
                    $($name::$variant => $usual,)*
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(self.spelling())
            }
        }
    };
}

spelled! {
    /// Under `-std=mini-c` only those [in mini-C](Keyword::is_in_mini_c) are keywords, and the rest
    /// arrive as identifiers. [`Keyword::in_standard`] tells which spellings are reserved.
    Keyword {
        Alignas = "_Alignas",
        Alignof = "_Alignof" | "__alignof__" | "__alignof",
        Asm = "__asm__" | "__asm",
        Atomic = "_Atomic",
        Attribute = "__attribute__" | "__attribute",
        Auto = "auto",
        AutoType = "__auto_type",
        Bool = "_Bool",
        Break = "break",
        Case = "case",
        Char = "char",
        Complex = "_Complex" | "__complex__" | "__complex",
        Const = "const" | "__const__" | "__const",
        Constexpr = "constexpr",
        Continue = "continue",
        Default = "default",
        Do = "do",
        Double = "double",
        Else = "else",
        Enum = "enum",
        Extern = "extern",
        False = "false",
        Float = "float",
        For = "for",
        Generic = "_Generic",
        Goto = "goto",
        If = "if",
        Imag = "__imag__" | "__imag",
        Inline = "inline" | "__inline__" | "__inline",
        Int = "int",
        Int32 = "__int32",
        Int128 = "__int128" | "__int128_t",
        Label = "__label__",
        Long = "long",
        Noreturn = "_Noreturn",
        Nullptr = "nullptr",
        OffsetOf = "__builtin_offsetof",
        Real = "__real__" | "__real",
        Register = "register",
        Restrict = "restrict" | "__restrict__" | "__restrict",
        Return = "return",
        Short = "short",
        Signed = "signed" | "__signed__" | "__signed",
        Sizeof = "sizeof",
        Static = "static",
        StaticAssert = "_Static_assert",
        Struct = "struct",
        Switch = "switch",
        ThreadLocal = "_Thread_local" | "__thread",
        True = "true",
        Typedef = "typedef",
        Typeof = "__typeof__" | "__typeof",
        TypeofUnqual = "__typeof_unqual__" | "__typeof_unqual",
        TypesCompatible = "__builtin_types_compatible_p",
        Union = "union",
        Unsigned = "unsigned",
        UnsignedInt128 = "__uint128_t",
        VaArg = "__builtin_va_arg",
        VaList = "__builtin_va_list",
        Void = "void",
        Volatile = "volatile" | "__volatile__" | "__volatile",
        While = "while",
    }
}

impl Keyword {
    pub fn in_standard(spelling: &str, standard: Standard) -> Option<Keyword> {
        let added_by_c23 = match spelling {
            "alignas" => Keyword::Alignas,
            "alignof" => Keyword::Alignof,
            "bool" => Keyword::Bool,
            "static_assert" => Keyword::StaticAssert,
            "thread_local" => Keyword::ThreadLocal,
            "typeof" => Keyword::Typeof,
            "typeof_unqual" => Keyword::TypeofUnqual,
            "constexpr" | "false" | "nullptr" | "true" => Keyword::from_spelling(spelling)?,
            _ => return Keyword::from_spelling(spelling),
        };
        (standard >= Standard::C23).then_some(added_by_c23)
    }

    /// Whether it is one of the words that make up types such as `unsigned long`.
    pub fn is_basic_type(self) -> bool {
        use Keyword::*;
        matches!(self, Void | Bool | Char | Short | Int | Int32 | Long | Signed | Unsigned)
            || matches!(self, Int128 | UnsignedInt128 | Float | Double | Complex | VaList)
    }

    pub fn is_in_mini_c(self) -> bool {
        use Keyword::{Else, If, Int, Return, Sizeof, Struct, While};
        matches!(self, Else | If | Int | Return | Sizeof | Struct | While)
    }
}

spelled! {
    /// `#` and `##` belong to the preprocessor, and never reach the parser.
    Punctuator {
        LeftParen = "(",
        RightParen = ")",
        LeftBracket = "[" | "<:",
        RightBracket = "]" | ":>",
        LeftBrace = "{" | "<%",
        RightBrace = "}" | "%>",
        Dot = ".",
        Arrow = "->",
        PlusPlus = "++",
        MinusMinus = "--",
        Ampersand = "&",
        Star = "*",
        Plus = "+",
        Minus = "-",
        Tilde = "~",
        Bang = "!",
        Slash = "/",
        Percent = "%",
        ShiftLeft = "<<",
        ShiftRight = ">>",
        Less = "<",
        Greater = ">",
        LessEqual = "<=",
        GreaterEqual = ">=",
        EqualEqual = "==",
        BangEqual = "!=",
        Caret = "^",
        Pipe = "|",
        AmpersandAmpersand = "&&",
        PipePipe = "||",
        Question = "?",
        Colon = ":",
        Semicolon = ";",
        Ellipsis = "...",
        Equal = "=",
        StarEqual = "*=",
        SlashEqual = "/=",
        PercentEqual = "%=",
        PlusEqual = "+=",
        MinusEqual = "-=",
        ShiftLeftEqual = "<<=",
        ShiftRightEqual = ">>=",
        AmpersandEqual = "&=",
        CaretEqual = "^=",
        PipeEqual = "|=",
        Comma = ",",
        Hash = "#" | "%:",
        HashHash = "##" | "%:%:",
    }
}

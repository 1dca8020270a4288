//! The tokens that the parser reads.

use std::fmt;

use crate::base::source::{Name, Span, StringLiteral};

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// Those that stand just before it.
    pub attributes: Attributes,
}

impl Token {
    pub fn new(kind: TokenKind, span: Span) -> Token {
        Token { kind, span, attributes: Attributes::default() }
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
    /// The value of a character constant, whose type is `int`.
    Character(i32),
    /// A run of adjacent string literals, joined.
    String(StringLiteral),
    /// Text that is no token, or a literal that is refused. It has been reported already.
    Error,
}

/// An integer constant, with all that decides its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegerLiteral {
    pub value: u64,
    /// Without a `u`, a decimal constant never takes an unsigned type.
    pub decimal: bool,
    /// The suffix has a `u`.
    pub unsigned: bool,
    /// The number of `l`s in the suffix: 0, 1 or 2.
    pub longs: u8,
}

/// What `__attribute__` says that matters to the type checker.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attributes {
    pub never_returns: bool,
    pub may_be_unused: bool,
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
    /// arrive as identifiers. A plain `asm` is a keyword only where it opens inline assembly.
    /// `__attribute__((...))` and `__extension__` never reach the parser.
    Keyword {
        Alignas = "_Alignas",
        Alignof = "_Alignof" | "__alignof__" | "__alignof",
        Asm = "__asm__" | "__asm",
        Atomic = "_Atomic",
        Auto = "auto",
        Bool = "_Bool",
        Break = "break",
        Case = "case",
        Char = "char",
        Complex = "_Complex" | "_Imaginary",
        Const = "const" | "__const__" | "__const",
        Continue = "continue",
        Default = "default",
        Do = "do",
        Double = "double",
        Else = "else",
        Enum = "enum",
        Extern = "extern",
        Float = "float",
        For = "for",
        Generic = "_Generic",
        Goto = "goto",
        If = "if",
        Inline = "inline" | "__inline__" | "__inline",
        Int = "int",
        Int32 = "__int32",
        Long = "long",
        Noreturn = "_Noreturn",
        Register = "register",
        Restrict = "restrict" | "__restrict__" | "__restrict",
        Return = "return",
        Short = "short",
        Signed = "signed" | "__signed__",
        Sizeof = "sizeof",
        Static = "static",
        StaticAssert = "_Static_assert",
        Struct = "struct",
        Switch = "switch",
        ThreadLocal = "_Thread_local" | "__thread",
        Typedef = "typedef",
        Union = "union",
        Unsigned = "unsigned",
        Void = "void",
        Volatile = "volatile" | "__volatile__" | "__volatile",
        While = "while",
    }
}

impl Keyword {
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

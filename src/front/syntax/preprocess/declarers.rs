//! Follows the preprocessor's output closely enough to know where only a name can come next.

use crate::base::source::{Name, Names};
use crate::front::syntax::lexeme::{Kind, Lexeme};
use crate::front::syntax::token::Punctuator::{
    Comma, LeftBrace, LeftParen, RightBrace, RightParen,
};

pub struct Declarers {
    enum_keyword: Name,
    previous: Kind,
    enumeration: Enumeration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Enumeration {
    Outside,
    /// After `enum`, and perhaps its tag.
    Head,
    /// Between its braces, and inside this many parentheses.
    Body(u32),
}

impl Declarers {
    pub fn new(names: &mut Names) -> Declarers {
        let enum_keyword = names.intern("enum");
        Declarers { enum_keyword, previous: Kind::End, enumeration: Enumeration::Outside }
    }

    #[inline]
    pub fn follow(&mut self, lexeme: Lexeme) {
        use Enumeration::{Body, Head, Outside};
        self.previous = lexeme.kind;
        self.enumeration = match (self.enumeration, lexeme.punctuator()) {
            (Outside, _) if lexeme.name() == Some(self.enum_keyword) => Head,
            (Head, Some(LeftBrace)) => Body(0),
            (Head, Some(_)) | (Body(0), Some(RightBrace)) => Outside,
            (Body(depth), Some(LeftParen)) => Body(depth + 1),
            (Body(depth), Some(RightParen)) => Body(depth.saturating_sub(1)),
            (unchanged, _) => unchanged,
        };
    }

    /// True after a type's name, and where an enumerator starts.
    pub fn expects_name(&self, names: &Names) -> bool {
        match self.previous {
            Kind::Identifier(name) => !matches!(
                names.spelling(name),
                "return" | "case" | "else" | "do" | "sizeof" | "__extension__"
            ),
            Kind::Punctuator { punctuator: LeftBrace | Comma, .. } => {
                self.enumeration == Enumeration::Body(0)
            }
            _ => false,
        }
    }
}

//! Hands tokens to the generated parser, and tells it which names are types.

use std::cell::RefCell;

use super::typedefs::Typedefs;
use crate::base::source::Name;
use crate::front::attributes::AttributeName;
use crate::front::syntax::token::{Keyword, Punctuator, Token, TokenKind};

#[derive(Clone, Copy, Debug)]
pub enum Terminal {
    Read(TokenKind),
    /// A name that is a type in some scope. One of the next two follows it.
    Ambiguous(Name),
    TypedefName,
    OtherName,
    /// Keywords that the grammar need not tell apart share a terminal, which keeps its tables small.
    BasicType,
    OtherQualifier,
    OtherModifier,
    /// The `_Atomic` of `_Atomic(int)`, which is no qualifier.
    AtomicSpecifier,
    /// The colon of `enum e : long`, which starts no bit-field's width.
    EnumColon,
}

pub struct Feed<'a> {
    tokens: &'a [Token],
    typedefs: &'a RefCell<Typedefs>,
    next: u32,
    unclassified: Option<Name>,
}

impl<'a> Feed<'a> {
    pub fn new(tokens: &'a [Token], typedefs: &'a RefCell<Typedefs>) -> Feed<'a> {
        Feed { tokens, typedefs, next: 0, unclassified: None }
    }

    /// The terminal for the token at `at`, which takes a look at its neighbours.
    fn terminal(&self, at: usize) -> Terminal {
        use Keyword::*;
        let (kind, next) = (self.tokens[at].kind, self.tokens.get(at + 1));
        match kind {
            TokenKind::Keyword(Atomic)
                if next.is_some_and(|next| next.is(Punctuator::LeftParen)) =>
            {
                Terminal::AtomicSpecifier
            }
            TokenKind::Punctuator(Punctuator::Colon)
                if self.follows_enum(at) && next.is_some_and(|next| self.is_type(next)) =>
            {
                Terminal::EnumColon
            }
            TokenKind::Keyword(Const | Restrict | Atomic) => Terminal::OtherQualifier,
            TokenKind::Keyword(
                Typedef | Extern | Auto | Register | ThreadLocal | Constexpr | Noreturn,
            ) => Terminal::OtherModifier,
            TokenKind::Keyword(word) if word.is_basic_type() || word == AutoType => {
                Terminal::BasicType
            }
            _ => Terminal::Read(kind),
        }
    }

    /// In `mode(byte)`, the word is no type even if the program has one of that name.
    fn is_mode(&self, at: usize) -> bool {
        at >= 2 && self.tokens[at - 2].kind == TokenKind::Attribute(AttributeName::Mode)
    }

    fn follows_enum(&self, at: usize) -> bool {
        let mut before = self.tokens[..at].iter().rev().take(2);
        before.any(|token| token.keyword() == Some(Keyword::Enum))
    }

    fn is_type(&self, token: &Token) -> bool {
        token.keyword().is_some_and(Keyword::is_basic_type)
            || token.name().is_some_and(|name| self.typedefs.borrow().is_type(name))
    }
}

impl Iterator for Feed<'_> {
    type Item = (u32, Terminal, u32);

    fn next(&mut self) -> Option<Self::Item> {
        let terminal = match self.unclassified.take() {
            Some(name) if self.typedefs.borrow().is_type(name) => Terminal::TypedefName,
            Some(_) => Terminal::OtherName,
            None => {
                let token = self.tokens.get(self.next as usize)?;
                self.next += 1;
                self.unclassified = token.name().filter(|&name| {
                    self.typedefs.borrow().was_ever_type(name)
                        && !self.is_mode(self.next as usize - 1)
                });
                self.unclassified
                    .map_or_else(|| self.terminal(self.next as usize - 1), Terminal::Ambiguous)
            }
        };
        Some((self.next - 1, terminal, self.next))
    }
}

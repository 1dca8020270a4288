//! Hands tokens to the generated parser, and tells it which names are types.

use std::cell::RefCell;

use super::typedefs::Typedefs;
use crate::source::{Name, Span};
use crate::syntax::token::{Attributes, Keyword, Punctuator, Token};

/// A token and its place.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// Those that stand just before it.
    pub attributes: Attributes,
}

impl Lexeme {
    pub fn new(token: Token, span: Span) -> Lexeme {
        Lexeme { token, span, attributes: Attributes::default() }
    }

    pub fn punctuator(&self) -> Option<Punctuator> {
        match self.token {
            Token::Punctuator(punctuator) => Some(punctuator),
            _ => None,
        }
    }

    pub fn keyword(&self) -> Option<Keyword> {
        match self.token {
            Token::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    pub fn name(&self) -> Option<Name> {
        match self.token {
            Token::Identifier(name) => Some(name),
            _ => None,
        }
    }

    pub fn is(&self, punctuator: Punctuator) -> bool {
        self.punctuator() == Some(punctuator)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Terminal {
    Read(Token),
    /// A name that is a type in some scope. One of the next two follows it.
    Ambiguous(Name),
    TypedefName,
    OtherName,
}

pub struct Feed<'a> {
    lexemes: &'a [Lexeme],
    typedefs: &'a RefCell<Typedefs>,
    next: u32,
    unclassified: Option<Name>,
}

impl<'a> Feed<'a> {
    pub fn new(lexemes: &'a [Lexeme], typedefs: &'a RefCell<Typedefs>) -> Feed<'a> {
        Feed { lexemes, typedefs, next: 0, unclassified: None }
    }
}

impl Iterator for Feed<'_> {
    type Item = (u32, Terminal, u32);

    fn next(&mut self) -> Option<Self::Item> {
        let terminal = match self.unclassified.take() {
            Some(name) if self.typedefs.borrow().is_type(name) => Terminal::TypedefName,
            Some(_) => Terminal::OtherName,
            None => {
                let lexeme = self.lexemes.get(self.next as usize)?;
                self.next += 1;
                self.unclassified =
                    lexeme.name().filter(|&name| self.typedefs.borrow().was_ever_type(name));
                self.unclassified.map_or(Terminal::Read(lexeme.token), Terminal::Ambiguous)
            }
        };
        Some((self.next - 1, terminal, self.next))
    }
}

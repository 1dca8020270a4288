//! Hands tokens to the generated parser, and tells it which names are types.

use std::cell::RefCell;

use super::typedefs::Typedefs;
use crate::base::source::Name;
use crate::front::syntax::token::{Token, TokenKind};

#[derive(Clone, Copy, Debug)]
pub enum Terminal {
    Read(TokenKind),
    /// A name that is a type in some scope. One of the next two follows it.
    Ambiguous(Name),
    TypedefName,
    OtherName,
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
                self.unclassified =
                    token.name().filter(|&name| self.typedefs.borrow().was_ever_type(name));
                self.unclassified.map_or(Terminal::Read(token.kind), Terminal::Ambiguous)
            }
        };
        Some((self.next - 1, terminal, self.next))
    }
}

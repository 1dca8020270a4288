//! Sets aside the functions and objects that system headers declare, until something mentions
//! them. A short file uses few of the thousands that it includes, and the rest are never parsed.

use std::ops::Range;

use index_vec::IndexVec;

use super::typedefs::Typedefs;
use crate::base::source::Name;
use crate::base::support::roomy;
use crate::front::attributes::AttributeName::{Alias, Constructor, Destructor, Used};
use crate::front::syntax::token::Keyword::{Enum, Extern, Static, Struct, Union};
use crate::front::syntax::token::Punctuator::{
    Comma, Equal, LeftBrace, LeftParen, RightBrace, RightParen,
};
use crate::front::syntax::token::{Token, TokenKind};

pub struct Shelf {
    tokens: Vec<Token>,
    names: IndexVec<Name, State>,
    /// Mentioned, and yet to be taken.
    wanted: Vec<Shelved>,
}

#[derive(Clone, Default)]
enum State {
    #[default]
    Unseen,
    Shelved(Shelved),
    Mentioned,
}

#[derive(Clone)]
struct Shelved {
    tokens: Range<u32>,
    /// Its place among the items of the file.
    item: u32,
}

impl Default for Shelf {
    fn default() -> Shelf {
        Shelf { tokens: roomy(), names: roomy(), wanted: Vec::new() }
    }
}

impl Shelf {
    /// Keeps the piece that would be this item, if it can wait.
    pub fn accepts(&mut self, piece: &[Token], item: usize, typedefs: &Typedefs) -> bool {
        let Some(name) = only_declared_name(piece, typedefs) else { return false };
        let tokens = self.tokens.len() as u32..(self.tokens.len() + piece.len()) as u32;
        let state @ State::Unseen = self.state(name) else { return false };
        *state = State::Shelved(Shelved { tokens, item: item as u32 });
        self.tokens.extend_from_slice(piece);
        true
    }

    pub fn note_mentions(&mut self, piece: &[Token]) {
        for name in piece.iter().filter_map(Token::name) {
            if let State::Shelved(shelved) = std::mem::replace(self.state(name), State::Mentioned) {
                self.wanted.push(shelved);
            }
        }
    }

    /// A piece that has been mentioned, with its place among the items.
    pub fn take_wanted(&mut self) -> Option<(Vec<Token>, usize)> {
        let Shelved { tokens, item } = self.wanted.pop()?;
        let piece = self.tokens[tokens.start as usize..tokens.end as usize].to_vec();
        self.note_mentions(&piece);
        Some((piece, item as usize))
    }

    pub fn unmentioned_names(&self) -> impl Iterator<Item = Name> {
        self.names.indices().filter(|&name| matches!(self.names[name], State::Shelved(_)))
    }

    fn state(&mut self, name: Name) -> &mut State {
        if self.names.len() <= name.index() {
            self.names.resize(name.index() + 1, State::Unseen);
        }
        &mut self.names[name]
    }
}

/// The name that a piece from a system header declares, if it has no other effect.
fn only_declared_name(piece: &[Token], typedefs: &Typedefs) -> Option<Name> {
    let storage = piece[0].keyword()?;
    if !matches!(storage, Extern | Static) || piece.iter().any(|token| !token.is_system) {
        return None;
    }
    let (mut depth, mut declared, mut is_initialized) = (0, None, false);
    for token in piece {
        match token.kind {
            TokenKind::Punctuator(LeftBrace) if is_initialized => depth += 1,
            TokenKind::Punctuator(RightBrace) => depth -= 1,
            TokenKind::Punctuator(LeftParen) => depth += 1,
            TokenKind::Punctuator(RightParen) => depth -= 1,
            TokenKind::Attribute(Alias | Constructor | Destructor | Used) => return None,
            _ if depth > 0 => {}
            // Another name would follow, or a tag might be declared.
            TokenKind::Punctuator(Comma) | TokenKind::Keyword(Enum | Struct | Union) => {
                return None;
            }
            // A definition that other files can see is needed even if this one does not use it.
            TokenKind::Punctuator(LeftBrace | Equal) if storage != Static => return None,
            TokenKind::Punctuator(LeftBrace) => break,
            TokenKind::Punctuator(Equal) => is_initialized = true,
            TokenKind::Identifier(name) if !is_initialized && !typedefs.is_type(name) => {
                declared.replace(name).is_none().then_some(())?
            }
            _ => {}
        }
    }
    declared
}

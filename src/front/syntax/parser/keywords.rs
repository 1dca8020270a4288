//! C's keywords under strict mini-C, where `for` and `long` are ordinary names.
//!
//! Such a word stays a name from the function or structure that declares it as one. Otherwise it
//! is read as C's keyword, so that the extension can be refused by name.

use crate::base::source::Names;
use crate::front::Standard;
use crate::front::syntax::token::{Keyword, Punctuator, Token, TokenKind};

#[derive(Default)]
pub struct BorrowedKeywords {
    /// For each name met so far, the keyword that it is read as.
    readings: Vec<Option<Option<Keyword>>>,
}

impl BorrowedKeywords {
    pub fn restore(&mut self, piece: &mut [Token], names: &Names) {
        let mut any_keyword = false;
        for (index, token) in piece.iter().enumerate() {
            let Some(name) = token.name() else { continue };
            self.readings.resize(self.readings.len().max(name.index() + 1), None);
            let reading = self.readings[name.index()]
                .get_or_insert_with(|| Keyword::in_standard(names.spelling(name), Standard::C11));
            if reading.is_some() && is_declared(&piece[..index], &piece[index + 1..]) {
                *reading = None;
            }
            any_keyword |= reading.is_some();
        }
        if any_keyword {
            for token in piece {
                if let Some(keyword) = token.name().and_then(|name| self.readings[name.index()]?) {
                    token.kind = TokenKind::Keyword(keyword);
                }
            }
        }
    }
}

/// Whether the word between `before` and `after` stands where mini-C declares a name.
fn is_declared(before: &[Token], after: &[Token]) -> bool {
    use Punctuator::{Comma, LeftParen, RightParen, Semicolon, Star};
    let next = after.first().and_then(Token::punctuator);
    match before {
        [.., last] if last.keyword() == Some(Keyword::Struct) => true,
        [.., last] if last.keyword() == Some(Keyword::Int) || last.is(Star) => {
            matches!(next, Some(Semicolon | Comma | LeftParen | RightParen))
        }
        [.., name, last] if last.is(Comma) && name.name().is_some() => {
            matches!(next, Some(Semicolon | Comma))
        }
        _ => false,
    }
}

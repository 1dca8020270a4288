//! Cuts the stream of tokens into pieces that each hold one function or one declaration.

use super::feed::Lexeme;
use super::nesting::{self, TokenDepth};
use crate::source::Span;
use crate::syntax::preprocess::Tokens;
use crate::syntax::token::Punctuator;

/// Replaces `piece` with the next one, which is empty at the end of the file, or past the limit
/// on nesting.
pub fn read_piece(tokens: &mut Tokens, piece: &mut Vec<Lexeme>) {
    piece.clear();
    let mut depth = TokenDepth::default();
    let mut braces = 0_u32;
    let mut has_initializer = false;
    let mut is_body = false;
    while let Some((start, token, end)) = tokens.next() {
        let mut attributes = tokens.take_attributes();
        // Inside brackets, it may be about a parameter or a member.
        attributes.never_returns &= depth.is_outside_brackets();
        let lexeme = Lexeme { token, span: Span::new(start, end), attributes };
        if !depth.admits(&lexeme) {
            tokens.diagnostics().fatal(nesting::too_deep(lexeme.span));
            return piece.clear();
        }
        let is_last = match lexeme.punctuator() {
            Some(Punctuator::LeftBrace) => {
                if braces == 0 {
                    is_body = piece.last().is_none_or(|last| last.is(Punctuator::RightParen));
                }
                braces += 1;
                false
            }
            Some(Punctuator::RightBrace) if braces == 0 => true,
            Some(Punctuator::RightBrace) => {
                braces -= 1;
                braces == 0 && is_body && !has_initializer
            }
            Some(Punctuator::Equal) => {
                has_initializer |= braces == 0;
                false
            }
            Some(Punctuator::Semicolon) => braces == 0,
            _ => false,
        };
        piece.push(lexeme);
        if is_last {
            return;
        }
    }
}

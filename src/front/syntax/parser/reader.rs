//! Cuts the stream of tokens into pieces that each hold one function or one declaration.

use super::nesting::{self, TokenDepth};
use crate::front::syntax::preprocess::Tokens;
use crate::front::syntax::token::{Punctuator, Token};

/// Replaces `piece` with the next one, which is empty at the end of the file, or past the limit
/// on nesting.
pub fn read_piece(tokens: &mut Tokens, piece: &mut Vec<Token>) {
    piece.clear();
    let mut depth = TokenDepth::default();
    let mut braces = 0_u32;
    let mut has_initializer = false;
    let mut is_body = false;
    while let Some(mut token) = tokens.next() {
        let is_outermost = depth.is_outside_brackets();
        // Inside brackets, it may be about a parameter or a member.
        token.attributes.never_returns &= is_outermost;
        if !depth.admits(&token) {
            tokens.diagnostics().fatal(nesting::too_deep(token.span));
            return piece.clear();
        }
        let is_last = match token.punctuator() {
            Some(Punctuator::LeftBrace) => {
                if braces == 0 {
                    // In brackets or in an initializer, `){` opens a compound literal.
                    is_body = is_outermost
                        && !has_initializer
                        && piece.last().is_none_or(|last| last.is(Punctuator::RightParen));
                }
                braces += 1;
                false
            }
            Some(Punctuator::RightBrace) if braces == 0 => true,
            Some(Punctuator::RightBrace) => {
                braces -= 1;
                braces == 0 && is_body
            }
            Some(Punctuator::Equal) => {
                has_initializer |= braces == 0;
                false
            }
            Some(Punctuator::Semicolon) => braces == 0,
            _ => false,
        };
        piece.push(token);
        if is_last {
            return;
        }
    }
}

//! Brings `__attribute__((...))` and `[[...]]` into the one form that the grammar reads.
//!
//! ```text
//! __attribute__((__packed__, nothrow)) [[gnu::aligned(8)]]    becomes    packed aligned ( 8 ) END
//! ```
//!
//! A hint is left out here, because its arguments need not be C.

use crate::base::source::{Diagnostic, Names, Span, Warning};
use crate::front::attributes::{self, Meaning};
use crate::front::syntax::preprocess::Tokens;
use crate::front::syntax::token::Punctuator::{self, *};
use crate::front::syntax::token::{Token, TokenKind};

/// Reads what follows `__attribute__`.
pub fn read_gnu(keyword: Span, tokens: &mut Tokens, piece: &mut Vec<Token>) {
    let is_open = takes(tokens, LeftParen) && takes(tokens, LeftParen);
    if !(is_open && read_list(RightParen, tokens, piece).is_some()) {
        tokens.diagnostics().error(keyword, "expected `((...))` after `__attribute__`");
        piece.push(Token::new(TokenKind::Error, keyword));
    }
}

/// Reads what follows `[[`.
pub fn read_standard(opener: Span, tokens: &mut Tokens, piece: &mut Vec<Token>) {
    if read_list(RightBracket, tokens, piece).is_none() {
        tokens.diagnostics().error(opener, "expected attributes and `]]` after `[[`");
        piece.push(Token::new(TokenKind::Error, opener));
    }
}

fn takes(tokens: &mut Tokens, punctuator: Punctuator) -> bool {
    tokens.next().is_some_and(|token| token.is(punctuator))
}

/// Reads up to a doubled `closer`. Gives `None` if the list is malformed.
fn read_list(closer: Punctuator, tokens: &mut Tokens, piece: &mut Vec<Token>) -> Option<()> {
    let mut written = Vec::new();
    let mut depth = 0_usize;
    loop {
        let token = tokens.next()?;
        match token.punctuator() {
            Some(found) if depth == 0 && (found == Comma || found == closer) => {
                add(&written, tokens, piece)?;
                written.clear();
                if found == closer {
                    return takes(tokens, closer).then_some(());
                }
                continue;
            }
            Some(LeftParen) => depth += 1,
            Some(RightParen) => depth = depth.checked_sub(1)?,
            Some(Semicolon) if depth == 0 => return None,
            _ => {}
        }
        written.push(token);
    }
}

/// Adds one attribute to the run at the end of `piece`, or reports why not.
fn add(written: &[Token], tokens: &mut Tokens, piece: &mut Vec<Token>) -> Option<()> {
    let (vendor, name, arguments) = match written {
        [] => return Some(()),
        [vendor, first, second, name, rest @ ..] if first.is(Colon) && second.is(Colon) => {
            (spelling(vendor, tokens.names())?, name, rest)
        }
        [name, rest @ ..] => ("gnu", name, rest),
    };
    let spelling = spelling(name, tokens.names())?;
    if arguments.first().is_some_and(|first| !first.is(LeftParen)) {
        return None;
    }
    let diagnostic = match attributes::meaning(spelling) {
        Some(Meaning::Hint) => return Some(()),
        Some(Meaning::Obeyed(attribute)) if attributes::plain_name(vendor) == "gnu" => {
            piece.pop_if(|last| last.kind == TokenKind::AttributesEnd);
            piece.push(Token { kind: TokenKind::Attribute(attribute), ..*name });
            piece.extend_from_slice(arguments);
            piece.push(Token { kind: TokenKind::AttributesEnd, ..*written.last()? });
            return Some(());
        }
        Some(Meaning::Refused(help)) => {
            let message = format!("the attribute `{spelling}` is not supported");
            Diagnostic::error(name.span, message).with_help(help)
        }
        _ => {
            let message = format!("unknown attribute `{spelling}` is ignored");
            Diagnostic::warning(Warning::Attributes, name.span, message)
        }
    };
    tokens.diagnostics().report(diagnostic);
    Some(())
}

fn spelling<'a>(word: &Token, names: &'a Names) -> Option<&'a str> {
    match word.kind {
        TokenKind::Identifier(name) => Some(attributes::plain_name(names.spelling(name))),
        TokenKind::Keyword(keyword) => Some(keyword.spelling()),
        _ => None,
    }
}

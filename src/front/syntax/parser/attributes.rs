//! Brings `__attribute__((...))` and `[[...]]` into the one form that the grammar reads.
//!
//! ```text
//! __attribute__((__packed__, nothrow)) [[gnu::aligned(8)]]    becomes    packed aligned ( 8 ) END
//! ```
//!
//! A hint is left out here, because its arguments need not be C. Only `format` goes on, as one
//! token that holds its arguments.

use crate::base::source::{Diagnostic, Names, Span, Warning};
use crate::front::attributes::{self, AttributeName, Format, FormatFamily, Meaning};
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
    let mut keep = |attribute, arguments: &[Token]| {
        piece.pop_if(|last| last.kind == TokenKind::AttributesEnd);
        piece.push(Token { kind: TokenKind::Attribute(attribute), ..*name });
        piece.extend_from_slice(arguments);
        piece.push(Token { kind: TokenKind::AttributesEnd, ..*written.last()? });
        Some(())
    };
    let diagnostic = match attributes::meaning(spelling) {
        Some(Meaning::Hint) if spelling == "format" => {
            let format = read_format(arguments, tokens.names());
            return format.map_or(Some(()), |format| keep(AttributeName::Format(format), &[]));
        }
        Some(Meaning::Hint) => return Some(()),
        Some(Meaning::Obeyed(attribute)) if attributes::plain_name(vendor) == "gnu" => {
            return keep(attribute, arguments);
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

/// Reads `(printf, 1, 2)`. Other families, and positions that are not plain numbers, give `None`.
fn read_format(arguments: &[Token], names: &Names) -> Option<Format> {
    let is_word =
        |token: &&Token| !matches!(token.punctuator(), Some(LeftParen | RightParen | Comma));
    let words: Vec<_> = arguments.iter().filter(is_word).collect();
    let [family, position, first_argument] = words[..] else { return None };
    let family = match spelling(family, names)? {
        "printf" | "gnu_printf" => FormatFamily::Printf,
        "scanf" | "gnu_scanf" => FormatFamily::Scanf,
        _ => return None,
    };
    let number = |token: &Token| match token.kind {
        TokenKind::Integer(literal) => u8::try_from(literal.value).ok(),
        _ => None,
    };
    let (position, first_argument) = (number(position)?, number(first_argument)?);
    let first_argument = first_argument.checked_sub(1);
    Some(Format { family, position: position.checked_sub(1)?, first_argument })
}

fn spelling<'a>(word: &Token, names: &'a Names) -> Option<&'a str> {
    match word.kind {
        TokenKind::Identifier(name) => Some(attributes::plain_name(names.spelling(name))),
        TokenKind::Keyword(keyword) => Some(keyword.spelling()),
        _ => None,
    }
}

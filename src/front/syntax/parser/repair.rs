//! Mends a function's tokens after a syntax error, so that the rest of it can be parsed.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::base::source::{Name, Span};
use crate::front::attributes::AttributeName;
use crate::front::syntax::token::Punctuator::{self, *};
use crate::front::syntax::token::{Keyword, Token, TokenKind};

/// The brackets and the statement that are open at some token.
pub struct Surroundings {
    /// The brackets that are not yet closed, the innermost last.
    pub open: Vec<usize>,
    /// How many of those, from the outermost, open a block.
    pub blocks: usize,
    /// The first token of the statement or declaration.
    pub start: usize,
}

impl Surroundings {
    /// Looks at the tokens before an error, which the parser has accepted.
    pub fn after(accepted: &[Token]) -> Surroundings {
        let mut this = Surroundings { open: Vec::new(), blocks: 0, start: 0 };
        for (index, token) in accepted.iter().enumerate() {
            let in_block = this.open.len() == this.blocks;
            match token.punctuator() {
                Some(LeftBrace) if in_block && opens_block(&accepted[this.start..index]) => {
                    this.open.push(index);
                    this.blocks += 1;
                    this.start = index + 1;
                }
                Some(LeftBrace | LeftParen | LeftBracket) => this.open.push(index),
                Some(RightBrace | RightParen | RightBracket) => {
                    this.open.pop();
                    if in_block {
                        this.blocks = this.open.len();
                        this.start = index + 1;
                    }
                }
                Some(Semicolon) if in_block => this.start = index + 1,
                _ => {}
            }
        }
        this
    }
}

/// Whether a `{` after these first tokens of a statement opens a block, and not a list.
fn opens_block(before: &[Token]) -> bool {
    use Keyword::{Do, Else, Return, Sizeof};
    let Some(last) = before.last() else { return true };
    if !last.is(RightParen) {
        return last.is(Colon) || matches!(last.keyword(), Some(Else | Do));
    }
    // The parentheses of `if (x) {` and `f(void) {` follow a word, and those of `(T){` an operator.
    let mut depth = 0;
    let opener = before.iter().rposition(|token| {
        depth += i32::from(token.is(RightParen)) - i32::from(token.is(LeftParen));
        depth == 0
    });
    let Some(opener) = opener else { return true };
    before[..opener].last().is_some_and(|token| match token.kind {
        TokenKind::Keyword(keyword) => !matches!(keyword, Return | Sizeof | Else | Do),
        _ => token.name().is_some() || token.is(RightParen),
    })
}

/// Drops `unused`, `cold` and `format` at or just before the token `at`, where the grammar has no place for
/// them. They mean nothing there. Returns whether there were any.
pub fn drop_stray_hints(piece: &mut Vec<Token>, at: usize) -> bool {
    let is_hint = |token: &&Token| {
        use AttributeName::{Cold, Format, Unused};
        matches!(token.kind, TokenKind::Attribute(Unused | Cold | Format(_)))
    };
    let end = match piece[at..].iter().take_while(is_hint).count() {
        0 => at.saturating_sub(1),
        count => at + count,
    };
    let count = piece[..end].iter().rev().take_while(is_hint).count();
    let mut earlier = piece[..end - count].iter().rev().map(|token| token.kind);
    let last =
        earlier.find(|kind| matches!(kind, TokenKind::Attribute(_) | TokenKind::AttributesEnd));
    let is_whole_run = count > 0
        && piece[end].kind == TokenKind::AttributesEnd
        && last.is_none_or(|kind| kind == TokenKind::AttributesEnd);
    if is_whole_run {
        piece.drain(end - count..=end);
    }
    is_whole_run
}

pub fn insert_semicolon(piece: &mut Vec<Token>, at: usize) {
    let span = Span::at(piece[at - 1].span.end);
    piece.insert(at, Token::new(TokenKind::Punctuator(Semicolon), span));
}

/// Replaces the statement around the token `at` with `if (INVALID)`, which fits before a `;`, a
/// block and an `else` alike. Returns the position after it, or `None` if it has no clear end.
pub fn drop_statement(
    piece: &mut Vec<Token>,
    at: usize,
    surroundings: &Surroundings,
    skipped: &mut FxHashSet<Name>,
) -> Option<usize> {
    let mut start = surroundings.start;
    start += usize::from(start < at && piece[start].keyword() == Some(Keyword::Else));
    let end = statement_end(piece, start, at, &surroundings.open[surroundings.blocks..])?;
    let mut stand_in = vec![
        TokenKind::Keyword(Keyword::If),
        TokenKind::Punctuator(LeftParen),
        TokenKind::Error,
        TokenKind::Punctuator(RightParen),
    ];
    if piece[end].is(RightBrace) {
        stand_in.push(TokenKind::Punctuator(Semicolon));
    }
    replace(piece, start..end, &stand_in, skipped);
    Some(start + stand_in.len())
}

/// The `;`, the `{` of a body or the `}` of the enclosing block at which a statement ends.
fn statement_end(piece: &[Token], start: usize, at: usize, open: &[usize]) -> Option<usize> {
    let count = |bracket: Punctuator| open.iter().filter(|&&at| piece[at].is(bracket)).count();
    let (mut braces, mut parentheses) = (count(LeftBrace), count(LeftParen));
    let first = piece[start].keyword();
    let has_body =
        matches!(first, Some(Keyword::If | Keyword::While | Keyword::For | Keyword::Switch));
    for (index, token) in piece.iter().enumerate().skip(at) {
        let in_header = first == Some(Keyword::For) && parentheses > 0;
        let follows_header = || parentheses == 0 && opens_block(&piece[start..index]);
        match token.punctuator() {
            Some(Semicolon) if braces == 0 && !in_header => return Some(index),
            Some(LeftBrace) if braces == 0 && (has_body || follows_header()) => return Some(index),
            Some(RightBrace) if braces == 0 => return Some(index),
            Some(LeftBrace) => braces += 1,
            Some(RightBrace) => braces -= 1,
            Some(LeftParen) => parentheses += 1,
            Some(RightParen) => parentheses = parentheses.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// Empties the function's body, whose `{` is at `brace`.
pub fn drop_body(piece: &mut Vec<Token>, brace: usize, skipped: &mut FxHashSet<Name>) {
    let body = [TokenKind::Punctuator(LeftBrace), TokenKind::Punctuator(RightBrace)];
    replace(piece, brace..piece.len(), &body, skipped);
}

fn replace(
    piece: &mut Vec<Token>,
    range: Range<usize>,
    new: &[TokenKind],
    skipped: &mut FxHashSet<Name>,
) {
    let span = piece[range.start].span;
    let old = piece.splice(range, new.iter().map(|&kind| Token::new(kind, span)));
    skipped.extend(old.filter_map(|token| token.name()));
}

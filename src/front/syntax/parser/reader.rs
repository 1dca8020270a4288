//! Cuts the stream of tokens into pieces that each hold one function or one declaration.

use super::attributes;
use super::keywords::BorrowedKeywords;
use super::nesting::{self, TokenDepth};
use super::typedefs::Typedefs;
use crate::front::syntax::preprocess::Tokens;
use crate::front::syntax::token::Punctuator::*;
use crate::front::syntax::token::{Keyword, Token, TokenKind};

pub struct Pieces<'a, 'b> {
    pub tokens: &'a mut Tokens<'b>,
    /// Only under strict mini-C.
    keywords: Option<BorrowedKeywords>,
}

impl<'a, 'b> Pieces<'a, 'b> {
    pub fn new(tokens: &'a mut Tokens<'b>, is_strict: bool) -> Pieces<'a, 'b> {
        Pieces { tokens, keywords: is_strict.then(BorrowedKeywords::default) }
    }

    /// Replaces `piece` with the next one. There is none once errors have stopped the compilation.
    pub fn read(&mut self, typedefs: &Typedefs, piece: &mut Vec<Token>) -> bool {
        read_piece(self.tokens, typedefs, self.keywords.is_some(), piece);
        if let Some(keywords) = &mut self.keywords {
            keywords.restore(piece, self.tokens.names());
        }
        !piece.is_empty() && !self.tokens.diagnostics().should_stop()
    }
}

/// A piece that was read without knowing the types may have had `f(size_t)` taken for the head of
/// an old-style definition.
pub fn is_cut_rightly(piece: &[Token], typedefs: &Typedefs) -> bool {
    let mut head = piece.iter().take_while(|token| !token.is(LeftBrace));
    let mark = head.position(|token| token.kind == TokenKind::ParameterDeclarations);
    mark.is_none_or(|mark| ends_in_names(&piece[..mark - 1], typedefs))
}

fn read_piece(tokens: &mut Tokens, typedefs: &Typedefs, is_strict: bool, piece: &mut Vec<Token>) {
    piece.clear();
    let mut depth = TokenDepth::default();
    let mut outline = Outline::default();
    while let Some(token) = tokens.next() {
        let is_outermost = depth.is_outside_brackets();
        if token.keyword() == Some(Keyword::Attribute) {
            attributes::read_gnu(token.span, tokens, piece);
            continue;
        }
        if token.is(LeftBracket)
            && !is_strict
            && let Some(opener) = piece.pop_if(|last| last.is(LeftBracket))
        {
            depth.close_bracket();
            attributes::read_standard(opener.span, tokens, piece);
            continue;
        }
        if !depth.admits(&token) {
            return tokens.diagnostics().fatal(nesting::too_deep(token.span));
        }
        if is_outermost && outline.starts_parameter_declarations(piece, &token) {
            piece.push(Token { kind: TokenKind::ParameterDeclarations, ..token });
        }
        let is_last = outline.ends_with(piece, &token, is_outermost, typedefs);
        piece.push(token);
        if is_last {
            return;
        }
    }
}

/// What the tokens of a piece have shown of its shape so far.
#[derive(Default)]
struct Outline {
    braces: u32,
    has_initializer: bool,
    is_body: bool,
    /// There has been an old-style list of parameters, as in `f(a, b)`.
    has_parameter_names: bool,
    in_parameter_declarations: bool,
}

impl Outline {
    fn starts_parameter_declarations(&mut self, before: &[Token], next: &Token) -> bool {
        let starts = self.has_parameter_names
            && !self.in_parameter_declarations
            && !self.has_initializer
            && before.last().is_some_and(|last| last.is(RightParen) || last.is(RightBracket))
            && (next.name().is_some() || next.keyword().is_some_and(|word| word != Keyword::Asm));
        self.in_parameter_declarations |= starts;
        starts
    }

    /// Takes note of the next token, and tells whether it is the last.
    fn ends_with(
        &mut self,
        before: &[Token],
        next: &Token,
        is_outermost: bool,
        typedefs: &Typedefs,
    ) -> bool {
        match next.punctuator() {
            Some(LeftBrace) => {
                if self.braces == 0 {
                    // In brackets or in an initializer, `){` opens a compound literal.
                    self.is_body = is_outermost
                        && !self.has_initializer
                        && before
                            .last()
                            .is_none_or(|last| last.is(RightParen) || last.is(Semicolon));
                }
                self.braces += 1;
            }
            Some(RightBrace) if self.braces == 0 => return true,
            Some(RightBrace) => {
                self.braces -= 1;
                return self.braces == 0 && self.is_body;
            }
            _ if self.braces > 0 => {}
            Some(RightParen) => self.has_parameter_names |= ends_in_names(before, typedefs),
            Some(Equal) => self.has_initializer = true,
            Some(Semicolon) => return !self.in_parameter_declarations,
            _ => {}
        }
        false
    }
}

/// Whether the tokens end in `f(a, b`.
fn ends_in_names(mut tokens: &[Token], typedefs: &Typedefs) -> bool {
    while let [before @ .., separator, word] = tokens
        && word.name().is_some_and(|name| !typedefs.is_type(name))
    {
        if !separator.is(Comma) {
            let is_function = |last: &Token| last.name().is_some() || last.is(RightParen);
            return separator.is(LeftParen) && before.last().is_some_and(is_function);
        }
        tokens = before;
    }
    false
}

//! Runs the generated parser over each piece of the file, and recovers from its errors.

use std::borrow::Cow;
use std::cell::RefCell;

use lalrpop_util::ParseError;

use super::builder::Builder;
use super::explain::{Explanation, SyntaxError};
use super::feed::Feed;
use super::grammar::ItemsParser;
use super::nesting;
use super::repair::{self, Surroundings};
use super::shelf::Shelf;
use super::typedefs::Typedefs;
use crate::front::syntax::ast::{Ast, Item, ItemKind, Provenance};
use crate::front::syntax::preprocess::Tokens;
use crate::front::syntax::token::{Keyword, Punctuator, Token, TokenKind};

/// An error within this many tokens of a repair shows that the repair was wrong.
const ECHO_DISTANCE: usize = 3;

/// Tokens that may be parsed a second time in the search for further errors.
const RETRY_BUDGET: usize = 10_000_000;

/// How much of what the system's headers declare goes into the tree.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Coverage {
    #[default]
    Everything,
    WhatIsMentioned,
}

#[derive(Default)]
pub struct Parser {
    pub ast: Ast,
    pub typedefs: RefCell<Typedefs>,
    pub shelf: Shelf,
    coverage: Coverage,
    /// Whether a declaration outside any function was beyond repair.
    pub lost_a_piece: bool,
    /// Whether the previous piece was, so that this one may be the remainder of it.
    is_adrift: bool,
    /// Whether a piece with an error held a `typedef`.
    may_lack_a_type: bool,
    retried_tokens: usize,
}

/// The token that the parser refused, and the terminals that it would have accepted.
struct Refusal {
    at: usize,
    expected: Vec<String>,
}

/// What has been done to a piece so far, as positions in it.
struct Repairs {
    /// An error before this point is an echo of the last one.
    quiet_until: usize,
    /// The end of the last statement that was dropped, or zero.
    dropped_until: usize,
}

impl Parser {
    pub fn new(coverage: Coverage) -> Parser {
        Parser { ast: Ast::new(), coverage, ..Parser::default() }
    }

    /// Has `parse` add the piece to the tree, after the pieces on the shelf that it mentions. If
    /// the piece goes on the shelf itself, an empty item keeps its place.
    pub fn take(&mut self, piece: &[Token], mut parse: impl FnMut(&mut Parser, &[Token])) {
        if self.coverage == Coverage::Everything {
            return parse(self, piece);
        }
        if self.shelf.accepts(piece, self.ast.items.len(), self.typedefs.get_mut()) {
            let (end, provenance) = (piece[piece.len() - 1].span, Provenance::System);
            return self.ast.items.push(Item { kind: ItemKind::Empty, end, provenance });
        }
        self.shelf.note_mentions(piece);
        while let Some((earlier, place)) = self.shelf.take_wanted() {
            let count = self.ast.items.len();
            parse(self, &earlier);
            if self.ast.items.len() > count {
                self.ast.items.swap_remove(place);
            }
        }
        parse(self, piece);
    }

    /// Tells whether the piece was without fault.
    pub fn parse_as_it_is(&mut self, piece: &[Token]) -> bool {
        let first_statement = self.ast.statements.next_idx();
        self.attempt(piece, false).is_ok()
            && nesting::check_statements(&self.ast, first_statement).is_ok()
    }

    pub fn parse_with_repairs(&mut self, piece: &[Token], tokens: &mut Tokens) {
        let mut piece = Cow::Borrowed(piece);
        let was_adrift = std::mem::take(&mut self.is_adrift);
        let is_stray_body = self.lost_a_piece && piece[0].is(Punctuator::LeftBrace);
        let mut repairs =
            Repairs { quiet_until: usize::from(was_adrift || is_stray_body), dropped_until: 0 };
        let mut first_statement = self.ast.statements.next_idx();
        while let Err(refusal) = self.attempt(&piece, repairs.dropped_until > 0) {
            if !self.recover(piece.to_mut(), &refusal, &mut repairs, tokens) {
                self.ast.skipped_names.extend(piece.iter().filter_map(Token::name));
                (self.lost_a_piece, self.is_adrift) = (true, true);
                return;
            }
            first_statement = self.ast.statements.next_idx();
        }
        if let Err(too_deep) = nesting::check_statements(&self.ast, first_statement) {
            tokens.diagnostics().fatal(too_deep);
        }
    }

    /// Reports an error, and mends the piece. Returns whether it is worth another attempt.
    fn recover(
        &mut self,
        piece: &mut Vec<Token>,
        refusal: &Refusal,
        repairs: &mut Repairs,
        tokens: &mut Tokens,
    ) -> bool {
        let Refusal { at, ref expected } = *refusal;
        self.retried_tokens += piece.len();
        if at < piece.len()
            && self.retried_tokens <= RETRY_BUDGET
            && repair::drop_stray_hints(piece, at)
        {
            self.typedefs.get_mut().end_scope(0);
            return true;
        }
        let (before, after) = piece.split_at(at);
        let surroundings = &Surroundings::after(before);
        let is_echo = at < repairs.quiet_until
            || after.is_empty() && repairs.dropped_until > 0
            || self.is_accounted_for(piece, at);
        let typedefs = self.typedefs.get_mut();
        let error =
            SyntaxError { before, after, expected, surroundings, typedefs, names: tokens.names() };
        let Explanation { diagnostic, lacks_semicolon } = error.explain();
        if !is_echo {
            tokens.diagnostics().report(diagnostic);
        }
        typedefs.end_scope(0);
        self.may_lack_a_type |= piece.iter().any(|token| token.keyword() == Some(Keyword::Typedef));

        let skipped = &mut self.ast.skipped_names;
        if after.is_empty()
            || self.retried_tokens > RETRY_BUDGET
            || tokens.diagnostics().should_stop()
        {
            return false;
        } else if lacks_semicolon && !is_echo {
            skipped.extend(piece[at].name());
            repair::insert_semicolon(piece, at);
            repairs.quiet_until = at + ECHO_DISTANCE;
        } else if surroundings.blocks == 0 {
            return false;
        } else if at >= repairs.dropped_until
            && let Some(end) = repair::drop_statement(piece, at, surroundings, skipped)
        {
            *repairs = Repairs { quiet_until: end + 2, dropped_until: end + 1 };
        } else {
            repair::drop_body(piece, surroundings.open[0], skipped);
            *repairs = Repairs { quiet_until: usize::MAX, dropped_until: usize::MAX };
        }
        true
    }

    /// Adds the piece to the tree. After a refusal, the nodes made so far belong to no item.
    fn attempt(&mut self, tokens: &[Token], damaged: bool) -> Result<(), Refusal> {
        let item_count = self.ast.items.len();
        let typedefs = &self.typedefs;
        let mut builder = Builder {
            ast: &mut self.ast,
            tokens,
            typedefs,
            damaged,
            operators: Default::default(),
        };
        let (at, expected) =
            match ItemsParser::new().parse(&mut builder, Feed::new(tokens, typedefs)) {
                Ok(()) => {
                    typedefs.borrow_mut().commit();
                    return Ok(());
                }
                Err(ParseError::UnrecognizedToken { token: (at, ..), expected }) => {
                    (at as usize, expected)
                }
                Err(ParseError::UnrecognizedEof { expected, .. }) => (tokens.len(), expected),
                Err(_) => unreachable!("the feed cannot fail, and any token may be refused"),
            };
        self.ast.items.truncate(item_count);
        Err(Refusal { at, expected })
    }

    /// Whether the error is next to a token that the lexer refused, or to a name that dropped code
    /// may have made a type.
    fn is_accounted_for(&self, piece: &[Token], at: usize) -> bool {
        let near = &piece[at.saturating_sub(1)..piece.len().min(at + 1)];
        let may_be_type = |name| self.may_lack_a_type && self.ast.skipped_names.contains(&name);
        near.iter()
            .any(|token| token.kind == TokenKind::Error || token.name().is_some_and(may_be_type))
    }
}

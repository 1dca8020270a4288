//! Runs the generated parser over each piece of the file, and recovers from its errors.

use std::cell::RefCell;

use lalrpop_util::ParseError;

use super::builder::Builder;
use super::explain::{Explanation, SyntaxError};
use super::feed::Feed;
use super::grammar::ItemsParser;
use super::keywords::BorrowedKeywords;
use super::repair::{self, Surroundings};
use super::shelf::Shelf;
use super::typedefs::Typedefs;
use super::{nesting, reader};
use crate::base::source::{Diagnostics, Dialect, Input, Names, Origin, Sources, Span};
use crate::front::syntax::ast::{Ast, Item, ItemKind, Provenance};
use crate::front::syntax::preprocess::{Options, Tokens};
use crate::front::syntax::strict;
use crate::front::syntax::token::{Keyword, Punctuator, Token, TokenKind};

/// An error within this many tokens of a repair shows that the repair was wrong.
const ECHO_DISTANCE: usize = 3;

/// Tokens that may be parsed a second time in the search for further errors.
const RETRY_BUDGET: usize = 10_000_000;

/// How much of what the system's headers declare goes into the tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    Everything,
    WhatIsMentioned,
}

/// Preprocesses and parses a file.
///
/// There may be a tree although there are errors, if it is sound enough for the type checker to
/// find more of them. Without a tree, there is always an error.
pub fn parse(
    input: Input,
    options: &Options,
    coverage: Coverage,
    sources: &mut Sources,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) -> Option<Ast> {
    let is_strict = options.language.dialect == Dialect::MiniC;
    let mut tokens = Tokens::new(input, options, sources, names, diagnostics);
    let mut parser = Parser::default();
    let mut keywords = BorrowedKeywords::default();
    let mut piece = Vec::new();
    while !tokens.diagnostics().should_stop() {
        reader::read_piece(&mut tokens, parser.typedefs.get_mut(), is_strict, &mut piece);
        if piece.is_empty() {
            break;
        }
        if is_strict {
            keywords.restore(&mut piece, tokens.names());
        }
        match coverage {
            Coverage::Everything => parser.parse_with_repairs(&mut piece, &mut tokens),
            Coverage::WhatIsMentioned => parser.parse_or_shelve(&mut piece, &mut tokens),
        }
    }
    parser.ast.unmentioned_names = parser.shelf.unmentioned_names().collect();
    parser.ast.weak_pragmas = std::mem::take(&mut tokens.pragmas.weak);
    drop(tokens);
    let start = Span::at(sources.start_of_main());
    parser.ast.end = parser.ast.items.last().map_or(start, |last| last.end);
    for item in &mut parser.ast.items {
        item.provenance = match sources.origin(item.end.start) {
            Some(Origin::BuiltIn(_)) => Provenance::BuiltIn,
            _ if sources.is_system(item.end.start) => Provenance::System,
            _ => Provenance::Program,
        };
    }
    let is_in_dialect = !is_strict || strict::check(&parser.ast, diagnostics);
    (is_in_dialect && !parser.lost_a_piece && !diagnostics.should_stop()).then_some(parser.ast)
}

#[derive(Default)]
struct Parser {
    ast: Ast,
    typedefs: RefCell<Typedefs>,
    shelf: Shelf,
    /// Whether a declaration outside any function was beyond repair.
    lost_a_piece: bool,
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
    /// An empty item keeps the place of a piece that is on the shelf.
    fn parse_or_shelve(&mut self, piece: &mut Vec<Token>, tokens: &mut Tokens) {
        if self.shelf.accepts(piece, self.ast.items.len(), self.typedefs.get_mut()) {
            let (end, provenance) = (piece[piece.len() - 1].span, Provenance::System);
            return self.ast.items.push(Item { kind: ItemKind::Empty, end, provenance });
        }
        self.shelf.note_mentions(piece);
        while let Some((mut earlier, place)) = self.shelf.take_wanted() {
            let count = self.ast.items.len();
            self.parse_with_repairs(&mut earlier, tokens);
            if self.ast.items.len() > count {
                self.ast.items.swap_remove(place);
            }
        }
        self.parse_with_repairs(piece, tokens);
    }

    fn parse_with_repairs(&mut self, piece: &mut Vec<Token>, tokens: &mut Tokens) {
        let was_adrift = std::mem::take(&mut self.is_adrift);
        let is_stray_body = self.lost_a_piece && piece[0].is(Punctuator::LeftBrace);
        let mut repairs =
            Repairs { quiet_until: usize::from(was_adrift || is_stray_body), dropped_until: 0 };
        let mut first_statement = self.ast.statements.next_idx();
        while let Err(refusal) = self.attempt(piece, repairs.dropped_until > 0) {
            if !self.recover(piece, &refusal, &mut repairs, tokens) {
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

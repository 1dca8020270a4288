//! Runs the generated parser over each piece of the file, and recovers from its errors.

use std::cell::RefCell;

use lalrpop_util::ParseError;

use super::builder::Builder;
use super::explain::SyntaxError;
use super::feed::{Feed, Lexeme};
use super::grammar::ItemsParser;
use super::keywords::BorrowedKeywords;
use super::repair::{self, Surroundings};
use super::typedefs::Typedefs;
use super::{nesting, reader};
use crate::source::{Diagnostics, Dialect, Input, Names, Origin, Sources};
use crate::syntax::ast::Ast;
use crate::syntax::preprocess::{Options, Tokens};
use crate::syntax::strict;
use crate::syntax::token::Token;

/// An error within this many tokens of a repair shows that the repair was wrong.
const ECHO_DISTANCE: usize = 3;

/// Tokens that may be parsed a second time in the search for further errors.
const RETRY_BUDGET: usize = 10_000_000;

/// Preprocesses and parses a file.
///
/// There may be a tree although there are errors, if it is sound enough for the type checker to
/// find more of them. Without a tree, there is always an error.
pub fn parse(
    input: Input,
    options: &Options,
    sources: &mut Sources,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) -> Option<Ast> {
    let is_strict = options.dialect == Dialect::MiniC;
    let mut tokens = Tokens::new(input, options, sources, names, diagnostics);
    let mut parser = Parser::default();
    let mut keywords = BorrowedKeywords::default();
    let mut piece = Vec::new();
    while !tokens.diagnostics().should_stop() {
        reader::read_piece(&mut tokens, &mut piece);
        let Some(last) = piece.last() else { break };
        parser.ast.end = last.span;
        if is_strict {
            keywords.restore(&mut piece, tokens.names());
        }
        parser.parse_with_repairs(&mut piece, &mut tokens);
    }
    drop(tokens);
    for item in &mut parser.ast.items {
        item.is_built_in = matches!(sources.origin(item.end.start), Some(Origin::BuiltIn(_)));
    }
    let is_in_dialect = !is_strict || strict::check(&parser.ast, diagnostics);
    (is_in_dialect && !parser.lost_a_piece && !diagnostics.should_stop()).then_some(parser.ast)
}

#[derive(Default)]
struct Parser {
    ast: Ast,
    typedefs: RefCell<Typedefs>,
    /// Whether a declaration outside any function was beyond repair.
    lost_a_piece: bool,
    /// Whether the previous piece was, so that this one may be the remainder of it.
    is_adrift: bool,
    retried_tokens: usize,
}

/// The token that the parser refused, and the terminals that it would have accepted.
struct Refusal {
    at: usize,
    expected: Vec<String>,
}

impl Parser {
    fn parse_with_repairs(&mut self, piece: &mut Vec<Lexeme>, tokens: &mut Tokens) {
        let was_adrift = std::mem::take(&mut self.is_adrift);
        let mut quiet_until = usize::from(was_adrift);
        let mut dropped_until = 0;
        loop {
            let first_statement = self.ast.statements.next_idx();
            let Err(Refusal { at, expected }) = self.attempt(piece, dropped_until > 0) else {
                if let Err(too_deep) = nesting::check_statements(&self.ast, first_statement) {
                    tokens.diagnostics().fatal(too_deep);
                }
                return;
            };
            let surroundings = Surroundings::after(&piece[..at]);
            let is_echo = at < quiet_until || self.is_accounted_for(piece, at);
            let (before, after) = piece.split_at(at);
            let explanation = SyntaxError {
                before,
                after,
                expected: &expected,
                surroundings: &surroundings,
                typedefs: &self.typedefs.borrow(),
                names: tokens.names(),
            }
            .explain();
            if !is_echo {
                tokens.diagnostics().report(explanation.diagnostic);
            }
            self.typedefs.borrow_mut().end_scope(0);
            self.retried_tokens += piece.len();

            let skipped = &mut self.ast.skipped_names;
            let may_retry =
                self.retried_tokens < RETRY_BUDGET && !tokens.diagnostics().should_stop();
            if may_retry && explanation.lacks_semicolon && !is_echo && at < piece.len() {
                skipped.extend(piece[at].name());
                repair::insert_semicolon(piece, at);
                quiet_until = at + ECHO_DISTANCE;
            } else if !may_retry || surroundings.blocks == 0 || at == piece.len() {
                skipped.extend(piece.iter().filter_map(Lexeme::name));
                (self.lost_a_piece, self.is_adrift) = (true, true);
                return;
            } else if at >= dropped_until
                && let Some(end) = repair::drop_statement(piece, at, &surroundings, skipped)
            {
                (dropped_until, quiet_until) = (end + 1, end + 2);
            } else {
                repair::drop_body(piece, surroundings.open[0], skipped);
                (dropped_until, quiet_until) = (usize::MAX, usize::MAX);
            }
        }
    }

    /// Adds the piece to the tree. After a refusal, the nodes made so far belong to no item.
    fn attempt(&mut self, lexemes: &[Lexeme], damaged: bool) -> Result<(), Refusal> {
        let item_count = self.ast.items.len();
        let typedefs = &self.typedefs;
        let mut builder = Builder { ast: &mut self.ast, lexemes, typedefs, damaged };
        let (at, expected) =
            match ItemsParser::new().parse(&mut builder, Feed::new(lexemes, typedefs)) {
                Ok(()) => {
                    typedefs.borrow_mut().commit();
                    return Ok(());
                }
                Err(ParseError::UnrecognizedToken { token: (at, ..), expected }) => {
                    (at as usize, expected)
                }
                Err(ParseError::UnrecognizedEof { expected, .. }) => (lexemes.len(), expected),
                Err(_) => unreachable!("the feed cannot fail, and any token may be refused"),
            };
        self.ast.items.truncate(item_count);
        Err(Refusal { at, expected })
    }

    /// Whether the error is next to a token that the lexer refused, or to a name that dropped code
    /// may have made a type.
    fn is_accounted_for(&self, piece: &[Lexeme], at: usize) -> bool {
        let near = &piece[at.saturating_sub(1)..piece.len().min(at + 1)];
        let used_as_type = match &piece[at.saturating_sub(1)..] {
            [first, second, ..] if first.name().is_some() && second.name().is_some() => {
                first.name()
            }
            _ if self.lost_a_piece => piece.get(at).and_then(Lexeme::name),
            _ => None,
        };
        near.iter().any(|lexeme| lexeme.token == Token::Error)
            || used_as_type.is_some_and(|name| self.ast.skipped_names.contains(&name))
    }
}

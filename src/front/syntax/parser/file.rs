//! Takes a whole file from the preprocessor to the parser, on two threads if it can.

use std::sync::mpsc::{self, Receiver, SyncSender};

use super::parse::{Coverage, Parser};
use super::reader::{self, Pieces};
use super::typedefs::Typedefs;
use crate::base::source::{Diagnostics, Dialect, Input, Names, Origin, Sources, Span};
use crate::base::support::side_by_side;
use crate::front::syntax::ast::{Ast, Provenance};
use crate::front::syntax::preprocess::{Options, Tokens};
use crate::front::syntax::strict;
use crate::front::syntax::token::Token;

/// A shorter file that includes nothing is parsed sooner than a thread starts.
const LEAST_BYTES_FOR_THREAD: usize = 16 << 10;
/// The tokens that are handed over at once, and how many such batches may wait.
const BATCH: usize = 1024;
const MOST_WAITING: usize = 64;

/// Preprocesses and parses a file, into sources and names that are empty so far.
///
/// There may be a tree although there are errors, if it is sound enough for the type checker to
/// find more of them. Without a tree, there is always an error.
pub fn parse(
    input: Input,
    options: &Options,
    coverage: Coverage,
    most_threads: Option<usize>,
    sources: &mut Sources,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) -> Option<Ast> {
    let is_strict = options.language.dialect == Dialect::MiniC;
    let (untouched, mut weak_pragmas) = (diagnostics.clone(), Vec::new());
    let mut parsed = None;
    if input.bytes.len() >= LEAST_BYTES_FOR_THREAD || input.bytes.contains(&b'#') {
        let (sender, receiver) = mpsc::sync_channel(MOST_WAITING);
        let produce = || {
            let mut tokens = Tokens::new(input.clone(), options, sources, names, diagnostics);
            send_pieces(Pieces::new(&mut tokens, is_strict), sender);
            weak_pragmas = tokens.pragmas.weak;
        };
        parsed = side_by_side(most_threads, produce, || parse_received(receiver, coverage));
    }
    // Errors are explained and repaired with the preprocessor at hand, so after one all starts again.
    let parser = parsed.flatten().unwrap_or_else(|| {
        (*sources, *names, *diagnostics) = (Sources::default(), Names::default(), untouched);
        let mut tokens = Tokens::new(input, options, sources, names, diagnostics);
        let parser = parse_in_step(Pieces::new(&mut tokens, is_strict), coverage);
        weak_pragmas = tokens.pragmas.weak;
        parser
    });
    let unmentioned_names = parser.shelf.unmentioned_names().collect();
    let mut ast = Ast { weak_pragmas, unmentioned_names, ..parser.ast };
    note_origins(&mut ast, sources);
    let is_in_dialect = !is_strict || strict::check(&ast, diagnostics);
    (is_in_dialect && !parser.lost_a_piece && !diagnostics.should_stop()).then_some(ast)
}

fn parse_in_step(mut pieces: Pieces, coverage: Coverage) -> Parser {
    let (mut parser, mut piece) = (Parser::new(coverage), Vec::new());
    while pieces.read(parser.typedefs.get_mut(), &mut piece) {
        parser.take(&piece, |parser, piece| parser.parse_with_repairs(piece, pieces.tokens));
    }
    parser
}

struct Batch {
    tokens: Vec<Token>,
    /// Where each piece ends.
    ends: Vec<usize>,
}

impl Batch {
    fn new() -> Batch {
        Batch { tokens: Vec::with_capacity(2 * BATCH), ends: Vec::new() }
    }
}

/// Stops early if the parser has given up.
fn send_pieces(mut pieces: Pieces, sender: SyncSender<Batch>) {
    let (mut batch, mut piece) = (Batch::new(), Vec::new());
    while pieces.read(&Typedefs::default(), &mut piece) {
        batch.tokens.extend_from_slice(&piece);
        batch.ends.push(batch.tokens.len());
        if batch.tokens.len() >= BATCH
            && sender.send(std::mem::replace(&mut batch, Batch::new())).is_err()
        {
            return;
        }
    }
    _ = sender.send(batch);
}

/// Gives up at the first error.
fn parse_received(receiver: Receiver<Batch>, coverage: Coverage) -> Option<Parser> {
    let mut parser = Parser::new(coverage);
    for Batch { tokens, ends } in receiver {
        let mut start = 0;
        for end in ends {
            let piece = &tokens[std::mem::replace(&mut start, end)..end];
            let mut is_sound = reader::is_cut_rightly(piece, parser.typedefs.get_mut());
            parser.take(piece, |parser, piece| is_sound &= parser.parse_as_it_is(piece));
            is_sound.then_some(())?;
        }
    }
    Some(parser)
}

fn note_origins(ast: &mut Ast, sources: &Sources) {
    ast.end = ast.items.last().map_or(Span::at(sources.start_of_main()), |last| last.end);
    for item in &mut ast.items {
        item.provenance = match sources.origin(item.end.start) {
            Some(Origin::BuiltIn(_)) => Provenance::BuiltIn,
            _ if sources.is_system(item.end.start) => Provenance::System,
            _ => Provenance::Program,
        };
    }
}

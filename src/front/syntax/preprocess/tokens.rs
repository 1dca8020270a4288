//! Turns the preprocessor's lexemes into the parser's tokens: finds keywords, gives literals their
//! values, joins adjacent strings, and refuses what the dialect lacks.

use std::collections::VecDeque;
use std::mem::take;

use index_vec::IndexVec;

use super::attribute;
use super::context::Context;
use super::options::Options;
use super::preprocessor::Preprocessor;
use crate::base::source::{Diagnostics, Input, Name, Names, Sources, Span, Warning};
use crate::front::syntax::lexeme::{Kind, Lexeme};
use crate::front::syntax::literal::{self, BadLiteral};
use crate::front::syntax::stray::stray;
use crate::front::syntax::token::{Attributes, Keyword, Punctuator, Token, TokenKind};

/// The tokens of one file and its headers, made as the parser asks for them.
///
/// Errors go to the diagnostics as they are found; after a fatal one the stream ends early.
pub struct Tokens<'a> {
    preprocessor: Preprocessor<'a>,
    ahead: VecDeque<Lexeme>,
    /// Filled in as names are met.
    words: IndexVec<Name, Option<Word>>,
    /// Those read since the last token.
    attributes: Attributes,
}

/// What a name means to the parser.
#[derive(Clone, Copy)]
enum Word {
    Identifier,
    Keyword(Keyword),
    /// `asm`, which C does not reserve.
    Asm,
    Attribute,
    /// `__extension__`, which only silences gcc.
    Ignored,
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        loop {
            let lexeme = self.ahead.pop_front().unwrap_or_else(|| self.preprocessor.next());
            let mut span = lexeme.span;
            let context = &mut self.preprocessor.context;
            let kind = match lexeme.kind {
                Kind::Identifier(name) => self.word(name, lexeme),
                Kind::Punctuator { punctuator, digraph } => {
                    Some(self::punctuator(context, punctuator, digraph, span))
                }
                Kind::Number(_) => Some(integer(context, lexeme)),
                Kind::Character(_) => Some(character(context, lexeme)),
                Kind::String(_) => Some(self.strings(lexeme, &mut span)),
                Kind::Stray(_) => {
                    context.diagnostics.report(stray(context.lexicon.text(lexeme), span));
                    Some(TokenKind::Error)
                }
                Kind::Error => Some(TokenKind::Error),
                Kind::Pragma(_) | Kind::Newline => None,
                Kind::End => return None,
            };
            if let Some(kind) = kind {
                return Some(Token { kind, span, attributes: take(&mut self.attributes) });
            }
        }
    }
}

impl<'a> Tokens<'a> {
    pub fn new(
        input: Input,
        options: &'a Options,
        sources: &'a mut Sources,
        names: &'a mut Names,
        diagnostics: &'a mut Diagnostics,
    ) -> Tokens<'a> {
        let preprocessor =
            Preprocessor::new(Context::new(options, sources, names, diagnostics), input);
        Tokens {
            preprocessor,
            ahead: VecDeque::new(),
            words: IndexVec::new(),
            attributes: Attributes::default(),
        }
    }

    pub fn names(&self) -> &Names {
        self.preprocessor.context.lexicon.names
    }

    pub fn diagnostics(&mut self) -> &mut Diagnostics {
        self.preprocessor.context.diagnostics
    }

    fn peek(&mut self, distance: usize) -> Lexeme {
        while self.ahead.len() <= distance {
            let lexeme = self.preprocessor.next();
            if !matches!(lexeme.kind, Kind::Pragma(_)) {
                self.ahead.push_back(lexeme);
            }
        }
        self.ahead[distance]
    }

    fn take(&mut self) -> Lexeme {
        let lexeme = self.peek(0);
        self.ahead.pop_front();
        lexeme
    }

    fn word(&mut self, name: Name, lexeme: Lexeme) -> Option<TokenKind> {
        if self.words.len() <= name.index() {
            self.words.resize(name.index() + 1, None);
        }
        let context = &mut self.preprocessor.context;
        let word = *self.words[name].get_or_insert_with(|| classify(context, name, lexeme.span));
        match word {
            Word::Keyword(keyword) => Some(TokenKind::Keyword(keyword)),
            Word::Asm if self.opens_assembly() => Some(TokenKind::Keyword(Keyword::Asm)),
            Word::Identifier | Word::Asm => Some(TokenKind::Identifier(name)),
            Word::Attribute => self.attribute(lexeme),
            Word::Ignored => None,
        }
    }

    /// After `asm`: a qualifier, or a string in parentheses.
    fn opens_assembly(&mut self) -> bool {
        let next = self.peek(0);
        let text = self.preprocessor.context.lexicon.text(next);
        matches!(text, b"volatile" | b"__volatile__" | b"goto" | b"inline")
            || (next.is(Punctuator::LeftParen) && matches!(self.peek(1).kind, Kind::String(_)))
    }

    fn attribute(&mut self, keyword: Lexeme) -> Option<TokenKind> {
        let attributes = attribute::read(keyword, || self.take());
        let context = &mut self.preprocessor.context;
        match attributes {
            Ok(attributes) => {
                for name in attributes {
                    attribute::check(context, name, &mut self.attributes);
                }
                None
            }
            Err(error) => {
                context.diagnostics.report(error);
                Some(TokenKind::Error)
            }
        }
    }

    /// Joins the run of literals that starts with `first`, and stretches `span` over it.
    fn strings(&mut self, first: Lexeme, span: &mut Span) -> TokenKind {
        let mut value = Vec::new();
        let mut valid = string(&mut self.preprocessor.context, first, &mut value);
        while let Kind::String(_) = self.peek(0).kind {
            let next = self.take();
            valid &= string(&mut self.preprocessor.context, next, &mut value);
            span.end = next.span.end;
        }
        let context = &mut self.preprocessor.context;
        context.refuse_in_mini_c(*span, "a string literal");
        match valid {
            true => TokenKind::String(context.lexicon.names.intern_string(&value)),
            false => TokenKind::Error,
        }
    }
}

#[cold]
fn classify(context: &mut Context, name: Name, first_use: Span) -> Word {
    let spelling = context.lexicon.names.spelling(name);
    let keyword = Keyword::from_spelling(spelling);
    if context.is_mini_c() {
        if !spelling.is_ascii() {
            context.refuse_in_mini_c(first_use, "a name with letters beyond ASCII");
        }
        return keyword.filter(|it| it.is_in_mini_c()).map_or(Word::Identifier, Word::Keyword);
    }
    match spelling {
        "asm" => Word::Asm,
        "__attribute__" | "__attribute" => Word::Attribute,
        "__extension__" => Word::Ignored,
        _ => keyword.map_or(Word::Identifier, Word::Keyword),
    }
}

fn punctuator(
    context: &mut Context,
    punctuator: Punctuator,
    digraph: bool,
    span: Span,
) -> TokenKind {
    if matches!(punctuator, Punctuator::Hash | Punctuator::HashHash) {
        let message = format!("stray `{punctuator}` in the program: a directive starts its line");
        context.diagnostics.error(span, message);
        return TokenKind::Error;
    }
    if digraph {
        context.refuse_in_mini_c(span, "a digraph");
    }
    TokenKind::Punctuator(punctuator)
}

fn refuse(context: &mut Context, lexeme: Lexeme, problem: &BadLiteral) -> TokenKind {
    context.diagnostics.error(lexeme.span, problem.to_string());
    TokenKind::Error
}

fn integer(context: &mut Context, lexeme: Lexeme) -> TokenKind {
    let text = context.lexicon.text(lexeme);
    let literal = match literal::integer(text) {
        Ok(literal) => literal,
        Err(problem) => return refuse(context, lexeme, &problem),
    };
    if matches!(text, [b'0', b'b' | b'B', ..]) {
        context.refuse_in_mini_c(lexeme.span, "a binary literal");
    } else if literal.unsigned || literal.longs > 0 {
        context.refuse_in_mini_c(lexeme.span, "a suffix on an integer literal");
    }
    TokenKind::Integer(literal)
}

fn character(context: &mut Context, lexeme: Lexeme) -> TokenKind {
    warn_of_spelling(context, lexeme);
    let character = match literal::character(context.lexicon.text(lexeme)) {
        Ok(character) => character,
        Err(problem) => return refuse(context, lexeme, &problem),
    };
    if character.multiple && context.is_mini_c() {
        context.refuse_in_mini_c(lexeme.span, "a character constant of several bytes");
    } else if character.multiple {
        let message = "this character constant has several bytes, packed into one `int`";
        context.diagnostics.warn(Warning::Multichar, lexeme.span, message);
    }
    TokenKind::Character(character.value)
}

/// Appends the literal's bytes to `value`, and returns whether it is valid.
fn string(context: &mut Context, lexeme: Lexeme, value: &mut Vec<u8>) -> bool {
    warn_of_spelling(context, lexeme);
    let decoded = literal::string(context.lexicon.text(lexeme), value);
    decoded.map_err(|problem| refuse(context, lexeme, &problem)).is_ok()
}

/// Warns of what is in quotes but may not mean what its author thinks.
fn warn_of_spelling(context: &mut Context, lexeme: Lexeme) {
    let text = context.lexicon.text(lexeme);
    if let Some(escaped) = literal::unknown_escape(text) {
        let message = format!("unknown escape sequence `\\{escaped}` is read as `{escaped}`");
        context.diagnostics.warn(Warning::UnknownEscapeSequence, lexeme.span, message);
    }
    let is_trigraph = |three: &&[u8]| three[..2] == *b"??" && b"=/'()!<>-".contains(&three[2]);
    if let Some(trigraph) = text.windows(3).find(is_trigraph) {
        let message = format!("the trigraph `??{}` is not replaced", char::from(trigraph[2]));
        context.diagnostics.warn(Warning::Trigraphs, lexeme.span, message);
    }
}

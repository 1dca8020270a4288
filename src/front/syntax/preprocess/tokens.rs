//! Turns the preprocessor's lexemes into the parser's tokens: finds keywords, gives literals their
//! values, joins adjacent strings, and refuses what the dialect lacks.

use std::collections::VecDeque;

use index_vec::IndexVec;

use super::context::Context;
use super::options::Options;
use super::preprocessor::Preprocessor;
use crate::base::source::{Diagnostics, Input, Name, Names, Sources, Span, Warning};
use crate::base::support::roomy;
use crate::front::Standard;
use crate::front::syntax::lexeme::{Kind, Lexeme};
use crate::front::syntax::literal::{self, BadLiteral};
use crate::front::syntax::pragmas::PragmaState;
use crate::front::syntax::stray::stray;
use crate::front::syntax::token::{
    Encoding, FloatingLiteral, Keyword, Punctuator, Token, TokenKind,
};

/// The tokens of one file and its headers, made as the parser asks for them.
///
/// Errors go to the diagnostics as they are found; after a fatal one the stream ends early.
pub struct Tokens<'a> {
    preprocessor: Preprocessor<'a>,
    ahead: VecDeque<Lexeme>,
    /// Filled in as names are met.
    words: IndexVec<Name, Option<Word>>,
    /// The last three tokens, the latest first.
    previous: [TokenKind; 3],
    pub pragmas: PragmaState,
}

/// What a name means to the parser.
#[derive(Clone, Copy)]
enum Word {
    Identifier,
    Keyword(Keyword),
    /// `asm`, which C does not reserve.
    Asm,
    /// `typeof`, or one of C23's new keywords, until the program declares it as a name of its own.
    Yielding(Keyword),
    /// `__extension__`, which only silences gcc.
    Ignored,
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        loop {
            let lexeme = match self.ahead.pop_front() {
                Some(lexeme) => lexeme,
                None => self.preprocessor.next(),
            };
            let mut span = lexeme.span;
            let context = &mut self.preprocessor.context;
            let kind = match lexeme.kind {
                Kind::Identifier(name) => self.word(name, span),
                Kind::Punctuator { punctuator, digraph } => {
                    Some(self::punctuator(context, punctuator, digraph, span))
                }
                Kind::Number(_) => Some(number(context, lexeme)),
                Kind::Character(_) => Some(character(context, lexeme)),
                Kind::String(_) => Some(self.strings(lexeme, &mut span)),
                Kind::Stray(_) => {
                    context.diagnostics.report(stray(context.lexicon.text(lexeme), span));
                    Some(TokenKind::Error)
                }
                Kind::Error => Some(TokenKind::Error),
                Kind::Pragma(_) => {
                    let text = context.lexicon.text(lexeme).to_vec();
                    if let Err(error) = self.pragmas.obey(&text, span, context.lexicon.names) {
                        context.diagnostics.report(error);
                    }
                    None
                }
                Kind::Newline => None,
                Kind::End => return None,
            };
            if let Some(kind) = kind {
                self.previous = [kind, self.previous[0], self.previous[1]];
                let pragmas = self.pragmas.in_force;
                return Some(Token { kind, span, is_system: lexeme.is_system, pragmas });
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
            words: roomy(),
            previous: [TokenKind::Error; 3],
            pragmas: PragmaState::default(),
        }
    }

    pub fn names(&self) -> &Names {
        self.preprocessor.context.lexicon.names
    }

    pub fn diagnostics(&mut self) -> &mut Diagnostics {
        self.preprocessor.context.diagnostics
    }

    /// Looks past pragmas, which stay in the queue so that they are obeyed in their turn.
    #[inline(never)]
    fn peek(&mut self, mut distance: usize) -> (usize, Lexeme) {
        for index in 0.. {
            if index == self.ahead.len() {
                self.ahead.push_back(self.preprocessor.next());
            }
            match self.ahead[index].kind {
                Kind::Pragma(_) => {}
                _ if distance > 0 => distance -= 1,
                _ => return (index, self.ahead[index]),
            }
        }
        unreachable!("the file ends")
    }

    fn word(&mut self, name: Name, span: Span) -> Option<TokenKind> {
        if self.words.len() <= name.index() {
            self.words.resize(name.index() + 1, None);
        }
        let context = &mut self.preprocessor.context;
        let word = *self.words[name].get_or_insert_with(|| classify(context, name, span));
        Some(match word {
            Word::Keyword(keyword) => TokenKind::Keyword(keyword),
            Word::Asm if self.opens_assembly() => TokenKind::Keyword(Keyword::Asm),
            Word::Yielding(keyword) if !self.is_declared_here(keyword) => {
                TokenKind::Keyword(keyword)
            }
            Word::Yielding(_) => {
                self.words[name] = Some(Word::Identifier);
                TokenKind::Identifier(name)
            }
            Word::Identifier | Word::Asm => TokenKind::Identifier(name),
            Word::Ignored => return None,
        })
    }

    /// After `asm`: a qualifier, or a string in parentheses.
    fn opens_assembly(&mut self) -> bool {
        let (_, next) = self.peek(0);
        let keyword =
            next.name().and_then(|name| Keyword::from_spelling(self.names().spelling(name)));
        matches!(keyword, Some(Keyword::Volatile | Keyword::Goto | Keyword::Inline))
            || (next.is(Punctuator::LeftParen) && matches!(self.peek(1).1.kind, Kind::String(_)))
    }

    /// Whether the word stands where only a name can, as in `typedef int bool;`.
    fn is_declared_here(&mut self, keyword: Keyword) -> bool {
        use Punctuator::{
            Comma, Equal, LeftBrace, LeftBracket, LeftParen, RightBrace, Semicolon, Star,
        };
        use TokenKind::Punctuator as Mark;
        let next = self.peek(0).1.punctuator();
        let follows_type = match self.previous[0] {
            TokenKind::Keyword(word) => word.is_basic_type(),
            kind => matches!(kind, TokenKind::Identifier(_) | Mark(RightBrace)),
        };
        match (keyword, self.previous) {
            (Keyword::Typeof, [last, ..]) => {
                next != Some(LeftParen)
                    || last == Mark(Star)
                    || follows_type && last != Mark(RightBrace)
            }
            (_, [Mark(LeftBrace), second, third])
                if [second, third].contains(&TokenKind::Keyword(Keyword::Enum)) =>
            {
                true
            }
            // The second word of `enum { false, true }`.
            (Keyword::True, [Mark(Comma), TokenKind::Identifier(name), _])
                if self.names().spelling(name) == "false" =>
            {
                true
            }
            _ => {
                next == Some(Equal)
                    || follows_type && matches!(next, Some(Semicolon | Comma | LeftBracket))
            }
        }
    }

    /// Joins the run of literals that starts with `first`, and stretches `span` over it.
    fn strings(&mut self, first: Lexeme, span: &mut Span) -> TokenKind {
        let mut run = vec![first];
        while let (index, next @ Lexeme { kind: Kind::String(_), .. }) = self.peek(0) {
            run.extend(self.ahead.remove(index));
            span.end = next.span.end;
        }
        let context = &mut self.preprocessor.context;
        let mut encodings = run.iter().map(|&part| literal::encoding(context.lexicon.text(part)));
        let encoding = encodings.find(|&one| one != Encoding::Plain).unwrap_or(Encoding::Plain);
        let (mut value, mut valid) = (Vec::new(), true);
        for part in run {
            valid &= string(context, part, encoding, &mut value);
        }
        context.refuse_in_mini_c(*span, "a string literal");
        match valid {
            true => TokenKind::String(context.lexicon.names.intern_string(&value), encoding),
            false => TokenKind::Error,
        }
    }
}

#[cold]
fn classify(context: &mut Context, name: Name, first_use: Span) -> Word {
    let spelling = context.lexicon.names.spelling(name);
    let keyword = Keyword::in_standard(spelling, context.options.language.standard);
    if context.is_mini_c() {
        if !spelling.is_ascii() {
            context.refuse_in_mini_c(first_use, "a name with letters beyond ASCII");
        } else if spelling.contains('$') {
            context.refuse_in_mini_c(first_use, "a name with a `$`");
        }
        return keyword
            .filter(|keyword| keyword.is_in_mini_c())
            .map_or(Word::Identifier, Word::Keyword);
    }
    let is_new = keyword.is_some() && Keyword::in_standard(spelling, Standard::C11).is_none();
    match spelling {
        "asm" => Word::Asm,
        "typeof" => Word::Yielding(Keyword::Typeof),
        "__extension__" => Word::Ignored,
        _ if is_new && !context.options.language.follows_gcc => {
            keyword.map_or(Word::Identifier, Word::Yielding)
        }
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

fn number(context: &mut Context, lexeme: Lexeme) -> TokenKind {
    let text = context.lexicon.text(lexeme);
    let literal = match literal::integer(text) {
        Ok(literal) => literal,
        Err(BadLiteral::Floating) => return floating(context, lexeme),
        Err(problem) => return refuse(context, lexeme, &problem),
    };
    if matches!(text, [b'0', b'b' | b'B', ..]) {
        context.refuse_in_mini_c(lexeme.span, "a binary literal");
    } else if text.contains(&b'\'') {
        context.refuse_in_mini_c(lexeme.span, "a digit separator");
    } else if literal.unsigned || literal.longs > 0 || literal.is_imaginary {
        context.refuse_in_mini_c(lexeme.span, "a suffix on an integer literal");
    }
    TokenKind::Integer(literal)
}

fn floating(context: &mut Context, lexeme: Lexeme) -> TokenKind {
    match literal::floating(context.lexicon.text(lexeme)) {
        Ok(literal::Floating { digits, suffix, is_imaginary }) => {
            context.refuse_in_mini_c(lexeme.span, "a floating constant");
            let digits = context.lexicon.names.intern_string(&digits);
            TokenKind::Floating(FloatingLiteral { digits, suffix, is_imaginary })
        }
        Err(problem) => refuse(context, lexeme, &problem),
    }
}

fn character(context: &mut Context, lexeme: Lexeme) -> TokenKind {
    warn_of_spelling(context, lexeme);
    let character = match literal::character(context.lexicon.text(lexeme)) {
        Ok(character) => character,
        Err(problem) => return refuse(context, lexeme, &problem),
    };
    if character.encoding != Encoding::Plain {
        context.refuse_in_mini_c(lexeme.span, "a wide character constant");
    } else if character.multiple && context.is_mini_c() {
        context.refuse_in_mini_c(lexeme.span, "a character constant of several bytes");
    } else if character.multiple {
        let message = "this character constant has several bytes, packed into one `int`";
        context.diagnostics.warn(Warning::Multichar, lexeme.span, message);
    }
    let value = character.value(context.options.language.has_unsigned_char);
    TokenKind::Character(value, character.encoding)
}

/// Appends the literal's bytes to `value`, and returns whether it is valid.
fn string(context: &mut Context, lexeme: Lexeme, encoding: Encoding, value: &mut Vec<u8>) -> bool {
    warn_of_spelling(context, lexeme);
    let text = context.lexicon.text(lexeme);
    let decoded = match literal::encoding(text) {
        own if own != Encoding::Plain && own != encoding => Err(BadLiteral::MixedStrings),
        _ => literal::encode(text, encoding, value),
    };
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

//! Preprocessing tokens: what the lexer makes and the preprocessor rearranges.
//!
//! A literal is still only its spelling here, since `#` and `##` need that, and since a malformed
//! one is no error unless it reaches the parser.

use index_vec::IndexVec;

use super::literal;
use super::scan::Shape;
use super::token::Punctuator;
use crate::base::source::{Name, Names, Span};
use crate::base::support::index_type;

index_type! {
    /// Some text kept by a [`Lexicon`].
    pub Spelling
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    /// For a lexeme from the body of a macro, the place where the macro was used.
    pub span: Span,
    pub spacing: Spacing,
    /// A macro's name met inside its own expansion, which must never be expanded again.
    pub painted: bool,
    /// Written in a system header, even if a macro has since carried it into the program.
    pub is_system: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier(Name),
    Punctuator {
        punctuator: Punctuator,
        digraph: bool,
    },
    Number(Spelling),
    Character(Spelling),
    String(Spelling),
    Stray(Spelling),
    /// The text of a pragma, on its way to the output of `-E`.
    Pragma(Spelling),
    /// Stands for a use of a macro that has been reported as wrong.
    Error,
    Newline,
    End,
}

/// What comes before a lexeme.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spacing {
    #[default]
    Joined,
    Space,
    LineStart,
}

impl Lexeme {
    pub fn new(kind: Kind, span: Span, spacing: Spacing) -> Lexeme {
        Lexeme { kind, span, spacing, painted: false, is_system: false }
    }

    pub fn punctuator(self) -> Option<Punctuator> {
        match self.kind {
            Kind::Punctuator { punctuator, .. } => Some(punctuator),
            _ => None,
        }
    }

    pub fn is(self, punctuator: Punctuator) -> bool {
        self.punctuator() == Some(punctuator)
    }

    pub fn name(self) -> Option<Name> {
        match self.kind {
            Kind::Identifier(name) => Some(name),
            _ => None,
        }
    }
}

/// Holds the text of lexemes.
pub struct Lexicon<'a> {
    pub names: &'a mut Names,
    bytes: Vec<u8>,
    ranges: IndexVec<Spelling, (u32, u32)>,
}

impl<'a> Lexicon<'a> {
    pub fn new(names: &'a mut Names) -> Lexicon<'a> {
        Lexicon { names, bytes: Vec::new(), ranges: IndexVec::new() }
    }

    pub fn add(&mut self, text: &[u8]) -> Spelling {
        let start = self.bytes.len() as u32;
        self.bytes.extend_from_slice(text);
        self.ranges.push((start, self.bytes.len() as u32))
    }

    /// The kind of lexeme that scanned text is, if it is one.
    #[inline(always)]
    pub fn classify(&mut self, shape: Shape, text: &[u8]) -> Option<Kind> {
        Some(match shape {
            Shape::Identifier => Kind::Identifier(self.names.intern_utf8(text)),
            Shape::EscapedIdentifier => {
                Kind::Identifier(self.names.intern_utf8(&literal::identifier(text)))
            }
            Shape::Punctuator(punctuator) => Kind::Punctuator { punctuator, digraph: false },
            Shape::Digraph(punctuator) => Kind::Punctuator { punctuator, digraph: true },
            Shape::Number => Kind::Number(self.add(text)),
            Shape::Character => Kind::Character(self.add(text)),
            Shape::String => Kind::String(self.add(text)),
            Shape::Stray => Kind::Stray(self.add(text)),
            Shape::Newline => Kind::Newline,
            Shape::End => Kind::End,
            Shape::Blank | Shape::UnicodeBlank | Shape::UnclosedComment => return None,
        })
    }

    #[inline]
    pub fn text(&self, lexeme: Lexeme) -> &[u8] {
        match lexeme.kind {
            Kind::Identifier(name) => self.names.spelling(name).as_bytes(),
            Kind::Punctuator { punctuator, digraph: false } => punctuator.spelling().as_bytes(),
            Kind::Punctuator { punctuator, digraph: true } => digraph_spelling(punctuator),
            Kind::Number(spelling)
            | Kind::Character(spelling)
            | Kind::String(spelling)
            | Kind::Stray(spelling)
            | Kind::Pragma(spelling) => {
                let (start, end) = self.ranges[spelling];
                &self.bytes[start as usize..end as usize]
            }
            Kind::Error | Kind::Newline | Kind::End => b"",
        }
    }

    /// The lexeme as a message names it.
    pub fn describe(&self, lexeme: Lexeme) -> String {
        match lexeme.kind {
            Kind::Newline | Kind::End => "the end of the line".to_owned(),
            _ => format!("`{}`", String::from_utf8_lossy(self.text(lexeme))),
        }
    }

    /// The lexemes as they were written, with one space for each stretch of white space.
    pub fn join(&self, lexemes: &[Lexeme]) -> Vec<u8> {
        let mut text = Vec::new();
        for &lexeme in lexemes {
            if lexeme.spacing != Spacing::Joined && !text.is_empty() {
                text.push(b' ');
            }
            text.extend_from_slice(self.text(lexeme));
        }
        text
    }

    /// What a lexeme counts for against the limits on tokens.
    #[inline]
    pub fn weight(&self, lexeme: Lexeme) -> usize {
        match lexeme.kind {
            Kind::Punctuator { .. } => 1,
            _ => 1 + self.text(lexeme).len() / 8,
        }
    }
}

fn digraph_spelling(punctuator: Punctuator) -> &'static [u8] {
    match punctuator {
        Punctuator::LeftBracket => b"<:",
        Punctuator::RightBracket => b":>",
        Punctuator::LeftBrace => b"<%",
        Punctuator::RightBrace => b"%>",
        Punctuator::Hash => b"%:",
        _ => b"%:%:",
    }
}

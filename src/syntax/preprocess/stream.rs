//! The preprocessor's entry points. Their bodies arrive with the lexer.

use super::options::Options;
use crate::source::{Diagnostics, Input, Names, Position, Sources, Span};
use crate::syntax::token::Token;

/// The tokens of one file and its headers, made as the parser asks for them.
///
/// Errors go to the diagnostics as they are found; after a fatal one the stream ends early.
pub struct Tokens<'a> {
    names: &'a mut Names,
    diagnostics: &'a mut Diagnostics,
}

impl<'a> Tokens<'a> {
    pub fn new(
        _input: Input,
        _options: &'a Options,
        _sources: &'a mut Sources,
        names: &'a mut Names,
        diagnostics: &'a mut Diagnostics,
    ) -> Tokens<'a> {
        diagnostics.error(Span::default(), "the lexer is not written yet");
        Tokens { names, diagnostics }
    }

    pub fn names(&self) -> &Names {
        self.names
    }

    pub fn diagnostics(&mut self) -> &mut Diagnostics {
        self.diagnostics
    }
}

impl Iterator for Tokens<'_> {
    type Item = (Position, Token, Position);

    fn next(&mut self) -> Option<Self::Item> {
        None
    }
}

/// The text that `-E` prints, with `#line`-style markers unless `line_markers` is off (`-P`).
pub fn text(
    _input: Input,
    _options: &Options,
    _line_markers: bool,
    _sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<u8> {
    diagnostics.error(Span::default(), "the lexer is not written yet");
    Vec::new()
}

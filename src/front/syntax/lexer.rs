//! Cuts one file into lexemes.

use std::sync::Arc;

use super::lexeme::{Kind, Lexeme, Lexicon, Spacing};
use super::scan::{Shape, scan};
use super::token::Punctuator::Hash;
use crate::base::source::{
    Decoded, Diagnostic, Diagnostics, Name, Position, Sources, Span, Warning, first_character,
};

pub struct Lexer {
    content: Arc<Decoded>,
    /// The position of the first byte.
    start: Position,
    offset: usize,
    /// What has been passed since the last lexeme.
    spacing: Spacing,
    warned_of_blanks: bool,
}

impl Lexer {
    pub fn new(content: Arc<Decoded>, start: Position) -> Lexer {
        Lexer { content, start, offset: 0, spacing: Spacing::LineStart, warned_of_blanks: false }
    }

    /// Reads on from `position`, in the middle of a line.
    pub fn resume(sources: &Sources, position: Position) -> Lexer {
        let (content, start) = sources.content_at(position);
        let offset = (position.0 - start.0) as usize;
        Lexer { offset, spacing: Spacing::Joined, ..Lexer::new(content, start) }
    }

    /// The next lexeme. Every line ends in a `Newline`, and `End` then comes for ever.
    pub fn next(&mut self, lexicon: &mut Lexicon, diagnostics: &mut Diagnostics) -> Lexeme {
        loop {
            // Nearly all white space is plain spaces, which need no trip through the scanner.
            let spaces = self.rest().iter().take_while(|&&byte| byte == b' ').count();
            self.offset += spaces;
            self.spacing =
                self.spacing.max(if spaces > 0 { Spacing::Space } else { Spacing::Joined });
            let rest = &self.content.text[self.offset..];
            let (shape, length) = scan(rest);
            if let Some(kind) = lexicon.classify(shape, &rest[..length]) {
                let after =
                    if kind == Kind::Newline { Spacing::LineStart } else { Spacing::Joined };
                let spacing = std::mem::replace(&mut self.spacing, after);
                return Lexeme::new(kind, self.take(length), spacing);
            }
            self.pass(shape, length, diagnostics);
        }
    }

    /// The rest of this line, and the span of the newline that ends it.
    pub fn line(
        &mut self,
        lexicon: &mut Lexicon,
        diagnostics: &mut Diagnostics,
    ) -> (Vec<Lexeme>, Span) {
        let mut lexemes = Vec::with_capacity(16);
        loop {
            match self.next(lexicon, diagnostics) {
                Lexeme { kind: Kind::Newline | Kind::End, span, .. } => return (lexemes, span),
                lexeme => lexemes.push(lexeme),
            }
        }
    }

    /// Takes the `<name>` or `"name"` of an `#include`, in which `\` and `//` mean nothing.
    pub fn header_name(&mut self, lexicon: &mut Lexicon) -> Option<Lexeme> {
        while let (Shape::Blank, length) = scan(self.rest()) {
            self.offset += length;
        }
        let closer = match self.rest().first()? {
            b'<' => b'>',
            b'"' => b'"',
            _ => return None,
        };
        let last = 1 + memchr::memchr2(closer, b'\n', &self.rest()[1..])?;
        let text = Some(&self.rest()[..=last]).filter(|text| text[last] == closer)?;
        let kind = Kind::String(lexicon.add(text));
        Some(Lexeme::new(kind, self.take(last + 1), Spacing::Space))
    }

    /// Takes the next lexeme if it is a name.
    pub fn name(&mut self, lexicon: &mut Lexicon) -> Option<(Name, Span)> {
        self.offset += self.rest().iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let (Shape::Identifier, length) = scan(self.rest()) else { return None };
        Some((lexicon.names.intern_utf8(&self.rest()[..length]), self.take(length)))
    }

    /// Passes text that a conditional leaves out, up to and including the next `#` that starts a
    /// line. Returns false at the end of the file.
    pub fn skip_to_directive(&mut self, diagnostics: &mut Diagnostics) -> bool {
        loop {
            match scan(self.rest()) {
                (Shape::End, _) => return false,
                (shape @ (Shape::Blank | Shape::UnicodeBlank), length) => {
                    self.pass(shape, length, diagnostics)
                }
                (Shape::Punctuator(Hash) | Shape::Digraph(Hash), length)
                    if self.spacing == Spacing::LineStart =>
                {
                    (self.offset, self.spacing) = (self.offset + length, Spacing::Joined);
                    return true;
                }
                _ => self.skip_line(diagnostics),
            }
        }
    }

    /// Passes the rest of the line and its newline. Only a comment can hide a newline, and only a
    /// literal a comment, so text without either is passed in one step.
    pub fn skip_line(&mut self, diagnostics: &mut Diagnostics) {
        loop {
            let rest = self.rest();
            let plain = &rest[..memchr::memchr2(b'\n', b'/', rest).unwrap_or(rest.len())];
            let stop = self.offset + plain.len();
            if memchr::memchr2(b'"', b'\'', plain).is_none() {
                self.offset = stop;
            }
            while self.offset <= stop {
                let (shape, length) = scan(self.rest());
                self.pass(shape, length, diagnostics);
                if matches!(shape, Shape::Newline | Shape::End) {
                    self.spacing = Spacing::LineStart;
                    return;
                }
            }
        }
    }

    fn rest(&self) -> &[u8] {
        &self.content.text[self.offset..]
    }

    fn span(&self, length: usize) -> Span {
        let start = self.start.0 + self.offset as u32;
        Span::new(Position(start), Position(start + length as u32))
    }

    fn take(&mut self, length: usize) -> Span {
        let span = self.span(length);
        self.offset += length;
        span
    }

    /// Passes text that only separates lexemes.
    #[inline]
    fn pass(&mut self, shape: Shape, length: usize, diagnostics: &mut Diagnostics) {
        match shape {
            Shape::UnclosedComment => diagnostics.fatal(
                Diagnostic::error(self.span(2), "unclosed comment").with_help("end it with `*/`"),
            ),
            Shape::UnicodeBlank if !self.warned_of_blanks => self.warn_of_blank(diagnostics),
            _ => {}
        }
        self.offset += length;
        self.spacing = self.spacing.max(Spacing::Space);
    }

    /// Once for each file: text pasted from a slide has them on every line.
    #[cold]
    fn warn_of_blank(&mut self, diagnostics: &mut Diagnostics) {
        self.warned_of_blanks = true;
        let Some((blank, length)) = first_character(self.rest()) else { return };
        let name = match blank {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => "no-break space",
            '\u{200b}' | '\u{2060}' | '\u{feff}' => "zero-width space",
            _ => "Unicode space",
        };
        let code = u32::from(blank);
        let message = format!("{name} (U+{code:04X}) read as a plain space, here and from here on");
        diagnostics.warn(Warning::UnicodeWhitespace, self.span(length), message);
    }
}

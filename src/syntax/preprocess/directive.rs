//! The names of the directives, and the line that follows one.

use super::context::{Context, Result};
use crate::source::{Name, Span, nearest};
use crate::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::syntax::token::Punctuator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    If(Test),
    Elif(Test),
    Else,
    Endif,
    Include,
    Define,
    Undef,
    Line,
    Error,
    Warning,
    Pragma,
    /// Version strings for the object file, which gcc takes too.
    Ident,
}

/// What a conditional directive asks about its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Expression,
    Defined,
    Undefined,
}

const DIRECTIVES: [(&str, Directive); 16] = [
    ("define", Directive::Define),
    ("include", Directive::Include),
    ("if", Directive::If(Test::Expression)),
    ("ifdef", Directive::If(Test::Defined)),
    ("ifndef", Directive::If(Test::Undefined)),
    ("elif", Directive::Elif(Test::Expression)),
    ("elifdef", Directive::Elif(Test::Defined)),
    ("elifndef", Directive::Elif(Test::Undefined)),
    ("else", Directive::Else),
    ("endif", Directive::Endif),
    ("undef", Directive::Undef),
    ("line", Directive::Line),
    ("error", Directive::Error),
    ("warning", Directive::Warning),
    ("pragma", Directive::Pragma),
    ("ident", Directive::Ident),
];

impl Directive {
    pub fn named(name: &[u8]) -> Option<Directive> {
        DIRECTIVES.iter().find(|(known, _)| known.as_bytes() == name).map(|&(_, found)| found)
    }

    pub fn is_conditional(self) -> bool {
        matches!(self, Directive::If(_) | Directive::Elif(_) | Directive::Else | Directive::Endif)
    }

    pub fn name_near(misspelt: &str) -> Option<&'static str> {
        nearest(misspelt, DIRECTIVES.map(|(name, _)| name))
    }
}

/// A cursor over the rest of a directive.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub rest: &'a [Lexeme],
    pub newline: Span,
}

impl Line<'_> {
    pub fn peek(&self) -> Lexeme {
        self.rest.first().copied().unwrap_or(Lexeme::new(Kind::End, self.newline, Spacing::Joined))
    }

    pub fn take(&mut self) -> Lexeme {
        let lexeme = self.peek();
        self.rest = self.rest.get(1..).unwrap_or_default();
        lexeme
    }

    pub fn take_if(&mut self, punctuator: Punctuator) -> Option<Lexeme> {
        self.peek().is(punctuator).then(|| self.take())
    }

    pub fn macro_name(&mut self, context: &Context) -> Result<(Name, Span)> {
        let lexeme = self.take();
        let name = lexeme.name().ok_or_else(|| context.expected("the name of a macro", lexeme))?;
        Ok((name, lexeme.span))
    }
}

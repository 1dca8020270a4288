//! The names of the directives, and the line that follows one.

use super::context::{Context, Result};
use crate::base::source::{Name, Span, nearest};
use crate::front::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::front::syntax::token::Punctuator::{self, LeftParen, RightParen};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Conditional(Branch),
    /// Obeyed only in a group that is compiled.
    Command(Command),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Include,
    IncludeNext,
    Embed,
    Define,
    Undef,
    Line,
    Error,
    Warning,
    Pragma,
    /// Version strings for the object file, which gcc takes too.
    Ident,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    If(Test),
    Elif(Test),
    Else,
    Endif,
}

/// What a conditional directive asks about its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Expression,
    Defined,
    Undefined,
}

const DIRECTIVES: [(&str, Directive); 19] = [
    ("define", Directive::Command(Command::Define)),
    ("include", Directive::Command(Command::Include)),
    ("include_next", Directive::Command(Command::IncludeNext)),
    ("embed", Directive::Command(Command::Embed)),
    ("if", Directive::Conditional(Branch::If(Test::Expression))),
    ("ifdef", Directive::Conditional(Branch::If(Test::Defined))),
    ("ifndef", Directive::Conditional(Branch::If(Test::Undefined))),
    ("elif", Directive::Conditional(Branch::Elif(Test::Expression))),
    ("elifdef", Directive::Conditional(Branch::Elif(Test::Defined))),
    ("elifndef", Directive::Conditional(Branch::Elif(Test::Undefined))),
    ("else", Directive::Conditional(Branch::Else)),
    ("endif", Directive::Conditional(Branch::Endif)),
    ("undef", Directive::Command(Command::Undef)),
    ("line", Directive::Command(Command::Line)),
    ("error", Directive::Command(Command::Error)),
    ("warning", Directive::Command(Command::Warning)),
    ("pragma", Directive::Command(Command::Pragma)),
    ("ident", Directive::Command(Command::Ident)),
    ("sccs", Directive::Command(Command::Ident)),
];

impl Directive {
    pub fn named(name: &[u8]) -> Option<Directive> {
        DIRECTIVES.iter().find(|(known, _)| known.as_bytes() == name).map(|&(_, found)| found)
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

impl<'a> Line<'a> {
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

    /// Takes `( ... )`, and returns the inside.
    pub fn parenthesized(&mut self, context: &Context) -> Result<Line<'a>> {
        self.take_if(LeftParen).ok_or_else(|| context.expected("`(`", self.peek()))?;
        let inside = self.rest;
        let mut depth = 1;
        while depth > 0 {
            if self.rest.is_empty() {
                return Err(context.expected("`)`", self.peek()));
            }
            let lexeme = self.take();
            depth += i32::from(lexeme.is(LeftParen)) - i32::from(lexeme.is(RightParen));
        }
        Ok(Line { rest: &inside[..inside.len() - self.rest.len() - 1], ..*self })
    }

    pub fn macro_name(&mut self, context: &Context) -> Result<(Name, Span)> {
        let lexeme = self.take();
        let name = lexeme.name().ok_or_else(|| context.expected("the name of a macro", lexeme))?;
        Ok((name, lexeme.span))
    }
}

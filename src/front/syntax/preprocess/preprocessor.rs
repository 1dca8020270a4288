//! The preprocessor proper: the lexemes of a file, with directives obeyed and macros expanded.

use super::context::{Context, Result};
use super::expand::Expander;
use super::reader::Reader;
use crate::base::source::{Diagnostic, Input, Name, limits};
use crate::front::syntax::lexeme::{Kind, Lexeme};
use crate::front::syntax::token::Punctuator::{LeftParen, RightParen};

pub struct Preprocessor<'a> {
    pub context: Context<'a>,
    expander: Expander<Reader>,
    /// The name `_Pragma`, unless it is an ordinary one.
    pragma_operator: Option<Name>,
    /// The weight of the lexemes produced so far.
    produced: usize,
}

impl<'a> Preprocessor<'a> {
    pub fn new(mut context: Context<'a>, input: Input) -> Preprocessor<'a> {
        let expander = Expander::new(Reader::new(&mut context, input));
        let pragma_operator =
            (!context.is_mini_c()).then(|| context.lexicon.names.intern("_Pragma"));
        Preprocessor { context, expander, pragma_operator, produced: 0 }
    }

    /// Gives `End` at the end of the file, and once errors have stopped the compilation.
    #[inline(always)]
    pub fn next(&mut self) -> Lexeme {
        let mut lexeme = self.expander.next_in_line(&mut self.context);
        while lexeme.name().is_some_and(|name| Some(name) == self.pragma_operator) {
            lexeme = match self.pragma(lexeme) {
                Ok(pragma) => pragma.unwrap_or_else(|| self.expander.next(&mut self.context)),
                Err(error) => {
                    self.context.diagnostics.report(error);
                    Lexeme { kind: Kind::Error, ..lexeme }
                }
            };
        }
        if let Some(declarers) = &mut self.context.declarers {
            declarers.follow(lexeme);
        }
        self.produced += match lexeme.kind {
            // Only a string's bytes go on to the later stages.
            Kind::String(_) => self.context.lexicon.weight(lexeme),
            _ => 1,
        };
        if self.produced > limits::TOKENS {
            let millions = limits::TOKENS / 1_000_000;
            let message = format!("this file exceeds the size limit of {millions} million tokens");
            self.context.diagnostics.fatal(Diagnostic::error(lexeme.span, message));
        }
        if self.context.diagnostics.should_stop() {
            lexeme.kind = Kind::End;
        }
        lexeme
    }

    /// `_Pragma("text")`, which means `#pragma text`.
    #[cold]
    fn pragma(&mut self, operator: Lexeme) -> Result<Option<Lexeme>> {
        let context = &mut self.context;
        let [opener, string, closer] = [(); 3].map(|()| self.expander.next(context));
        let quoted = context.lexicon.text(string);
        let ([b'"', inside @ .., b'"'], true) =
            (quoted, opener.is(LeftParen) && closer.is(RightParen))
        else {
            let message = "`_Pragma` takes one string literal in parentheses";
            return Err(Diagnostic::error(operator.span, message));
        };
        let mut bytes = inside.iter().copied().peekable();
        let mut text = Vec::new();
        while let Some(byte) = bytes.next() {
            let escaped = bytes.next_if(|next| byte == b'\\' && matches!(next, b'"' | b'\\'));
            text.push(escaped.unwrap_or(byte));
        }
        self.expander.source.pragma(context, &text, operator.span)
    }
}

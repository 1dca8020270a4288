//! Builds the replacement for one use of a macro: its body, with the arguments put in and with
//! `#`, `##` and `__VA_OPT__` applied.
//!
//! A later `#` makes white space visible, so it is placed as gcc places it. A body or an argument
//! takes the spacing of the name that it replaces, and the space before something that expands to
//! nothing passes to whatever comes next.

use std::mem::take;

use super::context::{Context, Result};
use super::macros::{Operand, Part};
use crate::base::source::{Diagnostic, Span};
use crate::front::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::front::syntax::scan::{Shape, scan};
use crate::front::syntax::token::Punctuator::Comma;

#[derive(Default)]
pub struct Arguments {
    /// One for each parameter, without the space before it.
    pub written: Vec<Vec<Lexeme>>,
    /// `None` if the macro is not variadic.
    pub variadic: Option<Variadic>,
}

/// How the last argument of a variadic macro was written.
#[derive(Clone, Copy)]
pub enum Variadic {
    /// Left out together with its comma.
    Omitted,
    After(Spacing),
}

#[derive(Clone, Default)]
pub struct Expansion {
    pub lexemes: Vec<Lexeme>,
    /// The space that is left over for the lexeme after these.
    pub trailing: Spacing,
}

/// Expands the macros in an argument.
pub trait Expand: Fn(&mut Context, &[Lexeme]) -> Result<Expansion> {}
impl<F: Fn(&mut Context, &[Lexeme]) -> Result<Expansion>> Expand for F {}

pub fn substitute(
    context: &mut Context,
    body: &[Part],
    arguments: &Arguments,
    usage: Span,
    expand: impl Expand,
) -> Result<Expansion> {
    let expanded = vec![None; arguments.written.len()];
    Substitution { arguments, expanded, usage, expand }.parts(context, body)
}

struct Substitution<'a, E> {
    arguments: &'a Arguments,
    /// An argument is expanded once, and only if the body needs it so.
    expanded: Vec<Option<Expansion>>,
    usage: Span,
    expand: E,
}

impl<E: Expand> Substitution<'_, E> {
    fn parts(&mut self, context: &mut Context, parts: &[Part]) -> Result<Expansion> {
        let written: usize = self.arguments.written.iter().map(Vec::len).sum();
        let mut output: Vec<Lexeme> = Vec::with_capacity(parts.len() + written);
        // The part before this one, if `##` joins them, and where their run of pastes starts.
        let mut left: Option<&Part> = None;
        let mut run_start = 0;
        let mut spacing = Spacing::Joined;
        for part in parts {
            let start = output.len();
            if left.is_none() {
                run_start = start;
                spacing = spacing.max(part.spacing);
            }
            let trailing =
                self.append(context, part, part.pasted || left.is_some(), &mut output)?;
            let copied = output[start..].iter().map(|&lexeme| context.lexicon.weight(lexeme));
            context.spend(copied.sum::<usize>().max(1))?;
            if let Some(variadic) = left.and_then(|left| self.after_optional_comma(left, part)) {
                match (variadic, output.get_mut(start)) {
                    (Variadic::Omitted, _) => _ = output.pop(),
                    (Variadic::After(written), Some(first)) => first.spacing = written,
                    (Variadic::After(_), None) => {}
                }
            } else if start > run_start && start < output.len() {
                let right = output.remove(start);
                output[start - 1] = self.paste(context, output[start - 1], right)?;
            } else if let Some(first) = output.get_mut(start) {
                first.spacing = first.spacing.max(take(&mut spacing));
            }
            spacing = spacing.max(trailing);
            left = Some(part).filter(|part| part.pasted);
        }
        Ok(Expansion { lexemes: output, trailing: spacing })
    }

    /// GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma if there are no arguments.
    fn after_optional_comma(&self, left: &Part, right: &Part) -> Option<Variadic> {
        let (Operand::Lexeme(comma), Operand::Parameter(index)) = (&left.operand, &right.operand)
        else {
            return None;
        };
        let is_last = index + 1 == self.arguments.written.len();
        self.arguments.variadic.filter(|_| comma.is(Comma) && is_last && !right.stringized)
    }

    /// Returns the space that the part leaves over.
    fn append(
        &mut self,
        context: &mut Context,
        part: &Part,
        pasted: bool,
        output: &mut Vec<Lexeme>,
    ) -> Result<Spacing> {
        let start = output.len();
        let mut trailing = Spacing::Joined;
        let mut put = |expansion: &Expansion, output: &mut Vec<Lexeme>| {
            output.extend(&expansion.lexemes);
            trailing = expansion.trailing;
        };
        match &part.operand {
            Operand::Lexeme(lexeme) => output.push(Lexeme { span: self.usage, ..*lexeme }),
            Operand::Parameter(index) if pasted || part.stringized => {
                output.extend(&self.arguments.written[*index]);
            }
            Operand::Parameter(index) => put(self.expanded(context, *index)?, output),
            Operand::Optional(parts) => {
                if !self.expanded(context, self.arguments.written.len() - 1)?.lexemes.is_empty() {
                    put(&self.parts(context, parts)?, output);
                }
            }
        }
        if part.stringized {
            let string = self.stringize(context, &output.split_off(start))?;
            output.push(string);
            return Ok(Spacing::Joined);
        }
        Ok(trailing)
    }

    fn expanded(&mut self, context: &mut Context, index: usize) -> Result<&Expansion> {
        Ok(match &mut self.expanded[index] {
            Some(expansion) => expansion,
            empty => empty.insert((self.expand)(context, &self.arguments.written[index])?),
        })
    }

    fn stringize(&self, context: &mut Context, lexemes: &[Lexeme]) -> Result<Lexeme> {
        let mut text = vec![b'"'];
        for (index, &lexeme) in lexemes.iter().enumerate() {
            if index > 0 && lexeme.spacing != Spacing::Joined {
                text.push(b' ');
            }
            let is_literal = matches!(lexeme.kind, Kind::String(_) | Kind::Character(_));
            for &byte in context.lexicon.text(lexeme) {
                if byte == b'"' || (byte == b'\\' && is_literal) {
                    text.push(b'\\');
                }
                text.push(byte);
            }
        }
        text.push(b'"');
        let kind = self.one_token(context, &text, "`#`")?;
        Ok(Lexeme::new(kind, self.usage, Spacing::Joined))
    }

    fn paste(&self, context: &mut Context, left: Lexeme, right: Lexeme) -> Result<Lexeme> {
        let text = [context.lexicon.text(left), context.lexicon.text(right)].concat();
        Ok(Lexeme::new(self.one_token(context, &text, "`##`")?, self.usage, left.spacing))
    }

    fn one_token(&self, context: &mut Context, text: &[u8], operator: &str) -> Result<Kind> {
        context.spend(text.len())?;
        let kind = match scan(text) {
            (Shape::End, _) => Some(Kind::Error),
            (shape, length) if length == text.len() => context.lexicon.classify(shape, text),
            _ => None,
        };
        kind.ok_or_else(|| {
            let text = String::from_utf8_lossy(text);
            Diagnostic::error(
                self.usage,
                format!("{operator} gives `{text}`, which is not one token"),
            )
        })
    }
}

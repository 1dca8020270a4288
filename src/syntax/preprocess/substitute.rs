//! Builds the replacement for one use of a macro: its body, with the arguments put in and with
//! `#`, `##` and `__VA_OPT__` applied.

use std::mem::take;

use super::context::{Context, Result};
use super::macros::{Operand, Part};
use crate::source::{Diagnostic, Span};
use crate::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::syntax::scan::{Shape, scan};
use crate::syntax::token::Punctuator::Comma;

#[derive(Default)]
pub struct Arguments {
    pub written: Vec<Vec<Lexeme>>,
    /// The index of the variadic argument, if the macro has one.
    pub variadic: Option<usize>,
    /// The variadic argument was left out together with its comma.
    pub omitted: bool,
}

/// Expands the macros in an argument.
pub trait Expand: Fn(&mut Context, &[Lexeme]) -> Result<Vec<Lexeme>> {}
impl<F: Fn(&mut Context, &[Lexeme]) -> Result<Vec<Lexeme>>> Expand for F {}

pub fn substitute(
    context: &mut Context,
    body: &[Part],
    arguments: &Arguments,
    usage: Span,
    expand: impl Expand,
) -> Result<Vec<Lexeme>> {
    let expanded = vec![None; arguments.written.len()];
    Substitution { arguments, expanded, usage, expand }.parts(context, body)
}

struct Substitution<'a, E> {
    arguments: &'a Arguments,
    /// An argument is expanded once, and only if the body needs it so.
    expanded: Vec<Option<Vec<Lexeme>>>,
    usage: Span,
    expand: E,
}

impl<E: Expand> Substitution<'_, E> {
    fn parts(&mut self, context: &mut Context, parts: &[Part]) -> Result<Vec<Lexeme>> {
        let mut output: Vec<Lexeme> = Vec::with_capacity(parts.len());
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
            self.append(context, part, part.pasted || left.is_some(), &mut output)?;
            let copied = output[start..].iter().map(|&lexeme| context.lexicon.weight(lexeme));
            context.spend(copied.sum::<usize>().max(1))?;
            if left.is_some_and(|left| self.is_optional_comma(left, part)) {
                output.truncate(output.len() - usize::from(self.arguments.omitted));
            } else if start > run_start && start < output.len() {
                let right = output.remove(start);
                output[start - 1] = self.paste(context, output[start - 1], right)?;
            } else if let Some(first) = output.get_mut(start) {
                first.spacing = take(&mut spacing);
            }
            left = Some(part).filter(|part| part.pasted);
        }
        Ok(output)
    }

    /// GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma if there are no arguments.
    fn is_optional_comma(&self, left: &Part, right: &Part) -> bool {
        matches!(left.operand, Operand::Lexeme(lexeme) if lexeme.is(Comma))
            && matches!(right.operand, Operand::Parameter(index) if Some(index) == self.arguments.variadic)
            && !right.stringized
    }

    fn append(
        &mut self,
        context: &mut Context,
        part: &Part,
        pasted: bool,
        output: &mut Vec<Lexeme>,
    ) -> Result<()> {
        let start = output.len();
        match &part.operand {
            Operand::Lexeme(lexeme) => output.push(Lexeme { span: self.usage, ..*lexeme }),
            Operand::Parameter(index) if pasted || part.stringized => {
                output.extend(&self.arguments.written[*index]);
            }
            Operand::Parameter(index) => output.extend(self.expanded(context, *index)?),
            Operand::Optional(parts) => {
                if !self.expanded(context, self.arguments.written.len() - 1)?.is_empty() {
                    output.extend(self.parts(context, parts)?);
                }
            }
        }
        if part.stringized {
            let string = self.stringize(context, &output.split_off(start))?;
            output.push(string);
        }
        Ok(())
    }

    fn expanded(&mut self, context: &mut Context, index: usize) -> Result<&[Lexeme]> {
        Ok(match &mut self.expanded[index] {
            Some(lexemes) => lexemes,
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

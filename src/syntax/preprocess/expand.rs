//! Macro expansion: finds the uses of macros, collects their arguments, and rescans the result.
//!
//! Replacements being rescanned form a stack. While one is on it, its macro's name is *painted*
//! wherever it is read, and a painted name never expands: that is what stops recursion.

use std::mem::take;

use super::context::{Context, Result};
use super::directive::Line;
use super::macros::{Definition, Macro, Parameters};
use super::predefined::dynamic_value;
use super::substitute::{Arguments, substitute};
use crate::source::{Diagnostic, Name, Span, limits};
use crate::support::with_stack;
use crate::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::syntax::token::Punctuator::{Comma, LeftParen, RightParen};

/// Where lexemes come from before expansion. It ends by giving `End` for ever.
pub trait Source {
    fn next(&mut self, context: &mut Context) -> Lexeme;
}

impl Source for Line<'_> {
    fn next(&mut self, _: &mut Context) -> Lexeme {
        self.take()
    }
}

pub struct Expander<S> {
    pub source: S,
    replacements: Vec<(Name, std::vec::IntoIter<Lexeme>)>,
    /// Read in search of a `(`, which it was not.
    put_back: Option<Lexeme>,
    /// The spacing of the macro names just replaced, which passes to the next lexeme.
    spacing: Spacing,
    /// How many macro arguments the source is inside.
    depth: usize,
}

/// Expands every macro in a directive's line.
pub fn expand_line(context: &mut Context, line: Line) -> Vec<Lexeme> {
    Expander::new(line).collect(context)
}

impl<S: Source> Expander<S> {
    pub fn new(source: S) -> Expander<S> {
        let spacing = Spacing::Joined;
        Expander { source, replacements: Vec::new(), put_back: None, spacing, depth: 0 }
    }

    /// The next lexeme that is not a macro to be replaced.
    #[inline]
    pub fn next(&mut self, context: &mut Context) -> Lexeme {
        loop {
            let mut lexeme = self.next_unexpanded(context);
            lexeme.spacing = lexeme.spacing.max(take(&mut self.spacing));
            let Kind::Identifier(name) = lexeme.kind else { return lexeme };
            if context.macros.get(name).is_none() || lexeme.painted {
                return lexeme;
            }
            match self.replace(context, name, lexeme) {
                Ok(None) => self.spacing = lexeme.spacing,
                Ok(Some(result)) => return result,
                Err(error) => {
                    context.diagnostics.report(error);
                    return Lexeme { kind: Kind::Error, ..lexeme };
                }
            }
        }
    }

    #[inline]
    pub fn next_unexpanded(&mut self, context: &mut Context) -> Lexeme {
        if let Some(lexeme) = self.put_back.take() {
            return lexeme;
        }
        let mut lexeme = loop {
            let Some((name, rest)) = self.replacements.last_mut() else {
                break self.source.next(context);
            };
            if let Some(lexeme) = rest.next() {
                break lexeme;
            }
            context.macros.set_expanding(*name, false);
            self.replacements.pop();
        };
        lexeme.painted |= lexeme.name().is_some_and(|name| context.macros.is_expanding(name));
        lexeme
    }

    /// Drops what is left of the replacements, so that their macros can expand again.
    pub fn abandon(self, context: &mut Context) {
        for (name, _) in self.replacements {
            context.macros.set_expanding(name, false);
        }
    }

    fn collect(mut self, context: &mut Context) -> Vec<Lexeme> {
        let next = || (!context.diagnostics.should_stop()).then(|| self.next(context));
        std::iter::from_fn(next).take_while(|lexeme| lexeme.kind != Kind::End).collect()
    }

    /// Either stacks a replacement to be rescanned, or returns a lexeme that is final.
    fn replace(&mut self, context: &mut Context, name: Name, at: Lexeme) -> Result<Option<Lexeme>> {
        let outermost = self.depth == 0 && self.replacements.is_empty();
        if outermost {
            context.budget.start_use(at.span);
        }
        let definition = match context.macros.get(name).cloned() {
            _ if context.diagnostics.should_stop() => return Ok(Some(at)),
            Some(Macro::Defined(definition)) => definition,
            Some(Macro::Dynamic(dynamic)) => {
                return Ok(Some(Lexeme { kind: dynamic_value(context, dynamic, at.span)?, ..at }));
            }
            Some(Macro::Operator) | None => return Ok(Some(at)),
        };
        let (arguments, usage) = match definition.parameters {
            None => (Arguments::default(), at.span),
            Some(_) if !self.take_left_paren(context) => return Ok(Some(at)),
            Some(parameters) => {
                let (written, usage) = self.arguments(context, at, parameters)?;
                (match_arguments(context, at, &definition, parameters, written)?, usage)
            }
        };
        if outermost {
            context.sources.record_macro_use(usage, definition.span);
        }
        let depth = self.depth + 1;
        let expand = |context: &mut Context, argument: &[Lexeme]| {
            expand_argument(context, Line { rest: argument, newline: usage }, depth)
        };
        let replacement = substitute(context, &definition.body, &arguments, usage, expand)?;
        context.macros.set_expanding(name, true);
        self.replacements.push((name, replacement.into_iter()));
        Ok(None)
    }

    fn take_left_paren(&mut self, context: &mut Context) -> bool {
        self.put_back = Some(self.next_unexpanded(context)).filter(|next| !next.is(LeftParen));
        self.put_back.is_none()
    }

    /// Reads up to the closing parenthesis. Returns the arguments and the span of the whole use.
    fn arguments(
        &mut self,
        context: &mut Context,
        name: Lexeme,
        parameters: Parameters,
    ) -> Result<(Vec<Vec<Lexeme>>, Span)> {
        let mut arguments = Vec::with_capacity(parameters.count);
        let mut argument = Vec::new();
        let mut depth = 0;
        loop {
            let lexeme = self.next_unexpanded(context);
            let takes_commas = parameters.variadic && arguments.len() + 1 == parameters.count;
            context.spend(1)?;
            match lexeme.punctuator() {
                Some(RightParen) if depth == 0 => {
                    arguments.push(argument);
                    let end = lexeme.span.end.max(name.span.end);
                    return Ok((arguments, Span::new(name.span.start, end)));
                }
                Some(Comma) if depth == 0 && !takes_commas => {
                    arguments.push(take(&mut argument));
                    continue;
                }
                Some(LeftParen) if depth == limits::NESTING => {
                    return Err(context.too_deep(lexeme.span, "this macro argument"));
                }
                Some(LeftParen) => depth += 1,
                Some(RightParen) => depth -= 1,
                None if lexeme.kind == Kind::End => {
                    let quoted = context.lexicon.describe(name);
                    let message = format!("the arguments of macro {quoted} have no closing `)`");
                    return Err(context.fatal(Diagnostic::error(name.span, message)));
                }
                _ => {}
            }
            argument.push(Lexeme { spacing: lexeme.spacing.min(Spacing::Space), ..lexeme });
        }
    }
}

fn expand_argument(context: &mut Context, argument: Line, depth: usize) -> Result<Vec<Lexeme>> {
    if depth > limits::NESTING {
        return Err(context.too_deep(argument.newline, "this macro argument"));
    }
    Ok(with_stack(|| Expander { depth, ..Expander::new(argument) }.collect(context)))
}

/// Checks the number of arguments, and leaves exactly one for each parameter.
fn match_arguments(
    context: &Context,
    name: Lexeme,
    definition: &Definition,
    Parameters { count, variadic }: Parameters,
    mut written: Vec<Vec<Lexeme>>,
) -> Result<Arguments> {
    let required = count - usize::from(variadic);
    // `f()` has no argument or one empty argument, whichever the macro needs.
    if required == 0 && matches!(&written[..], [only] if only.is_empty()) {
        written.clear();
    }
    let given = written.len();
    if given < required || given > count {
        let name_text = context.lexicon.describe(name);
        let at_least = if variadic { "at least " } else { "" };
        let plural = if required == 1 { "" } else { "s" };
        let message = format!(
            "macro {name_text} takes {at_least}{required} argument{plural}, but is given {given}"
        );
        let error = Diagnostic::error(name.span, message);
        return Err(error.with_note(definition.span, "it is defined here"));
    }
    written.resize(count, Vec::new());
    Ok(Arguments { written, variadic: variadic.then_some(required), omitted: given < count })
}

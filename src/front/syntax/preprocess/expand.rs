//! Macro expansion: finds the uses of macros, collects their arguments, and rescans the result.
//!
//! Replacements being rescanned form a stack. While one is on it, its macro's name is *painted*
//! wherever it is read, and a painted name never expands: that is what stops recursion.

use std::mem::take;

use super::context::{Context, Result};
use super::define::meaning;
use super::directive::Line;
use super::macros::{Definition, Macro, Parameters};
use super::predefined::dynamic_value;
use super::substitute::{Arguments, Expansion, Variadic, substitute};
use super::{own_names, queries};
use crate::base::source::{Diagnostic, Name, Span, limits};
use crate::base::support::with_stack;
use crate::front::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::front::syntax::token::Punctuator::{Comma, LeftParen, RightParen};

/// In lexemes.
const USUAL_ARGUMENT: usize = 16;

/// Where lexemes come from before expansion. It ends by giving `End` for ever.
pub trait Source {
    fn next(&mut self, context: &mut Context) -> Lexeme;

    /// False of a directive's line and of a macro's argument.
    fn is_text(&self) -> bool;
}

impl Source for Line<'_> {
    fn next(&mut self, _: &mut Context) -> Lexeme {
        self.take()
    }

    fn is_text(&self) -> bool {
        false
    }
}

pub struct Expander<S> {
    pub source: S,
    replacements: Vec<Replacement>,
    /// Read in search of a `(`, which it was not.
    put_back: Option<Lexeme>,
    /// The space left over by the macros just replaced, which passes to the next lexeme.
    spacing: Spacing,
    /// How many macro arguments the source is inside.
    depth: usize,
}

/// What is still to be rescanned of one use of a macro.
struct Replacement {
    name: Name,
    rest: std::vec::IntoIter<Lexeme>,
    trailing: Spacing,
}

/// Expands every macro in a directive's line.
pub fn expand_line(context: &mut Context, line: Line) -> Vec<Lexeme> {
    Expander::new(line).collect(context).lexemes
}

impl<S: Source> Expander<S> {
    pub fn new(source: S) -> Expander<S> {
        let spacing = Spacing::Joined;
        Expander { source, replacements: Vec::new(), put_back: None, spacing, depth: 0 }
    }

    /// The next lexeme that is not a macro to be replaced.
    pub fn next(&mut self, context: &mut Context) -> Lexeme {
        self.next_in_line(context)
    }

    /// Every token passes here, and each call on its way would copy it through memory.
    #[inline(always)]
    pub fn next_in_line(&mut self, context: &mut Context) -> Lexeme {
        loop {
            let lexeme = self.take(context);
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

    pub fn next_unexpanded(&mut self, context: &mut Context) -> Lexeme {
        self.take(context)
    }

    #[inline(always)]
    fn take(&mut self, context: &mut Context) -> Lexeme {
        if let Some(lexeme) = self.put_back.take() {
            return lexeme;
        }
        let mut lexeme = loop {
            let Some(Replacement { name, rest, trailing }) = self.replacements.last_mut() else {
                break self.source.next(context);
            };
            if let Some(lexeme) = rest.next() {
                break lexeme;
            }
            context.macros.set_expanding(*name, false);
            self.spacing = self.spacing.max(*trailing);
            self.replacements.pop();
        };
        lexeme.spacing = lexeme.spacing.max(take(&mut self.spacing));
        lexeme.painted |= lexeme.name().is_some_and(|name| context.macros.is_expanding(name));
        lexeme
    }

    /// Drops what is left of the replacements, so that their macros can expand again.
    pub fn abandon(self, context: &mut Context) {
        for Replacement { name, .. } in self.replacements {
            context.macros.set_expanding(name, false);
        }
    }

    fn collect(mut self, context: &mut Context) -> Expansion {
        let mut lexemes = Vec::with_capacity(USUAL_ARGUMENT);
        loop {
            let lexeme = self.next_in_line(context);
            if lexeme.kind == Kind::End || context.diagnostics.should_stop() {
                return Expansion { lexemes, trailing: lexeme.spacing };
            }
            lexemes.push(lexeme);
        }
    }

    /// Either stacks a replacement to be rescanned, or returns a lexeme that is final.
    #[inline(never)]
    fn replace(&mut self, context: &mut Context, name: Name, at: Lexeme) -> Result<Option<Lexeme>> {
        let outermost = self.depth == 0 && self.replacements.is_empty();
        if outermost {
            context.budget.start_use(at.span);
        }
        let definition = match meaning(context, name)? {
            _ if context.diagnostics.should_stop() => return Ok(Some(at)),
            Some(Macro::Defined(definition)) => definition,
            Some(Macro::Dynamic(dynamic)) => {
                return Ok(Some(Lexeme { kind: dynamic_value(context, dynamic, at.span)?, ..at }));
            }
            Some(Macro::Query(query)) => {
                let kind =
                    queries::answer(context, query, |context| self.next_unexpanded(context))?;
                return Ok(Some(Lexeme { kind, ..at }));
            }
            Some(Macro::Operator | Macro::Unread(_)) | None => return Ok(Some(at)),
        };
        if outermost && self.source.is_text() {
            if own_names::is_declared_anew(context, &definition, at) {
                context.macros.set(name, None);
                return Ok(Some(at));
            } else if own_names::would_garble(context, &definition, name, at) {
                return Ok(Some(at));
            }
        }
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
        let Expansion { lexemes, trailing } =
            substitute(context, &definition.body, &arguments, usage, expand)?;
        context.macros.set_expanding(name, true);
        self.replacements.push(Replacement { name, rest: lexemes.into_iter(), trailing });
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
        let mut argument = Vec::with_capacity(USUAL_ARGUMENT);
        let mut depth = 0;
        loop {
            let lexeme = self.take(context);
            let takes_commas = parameters.variadic && arguments.len() + 1 == parameters.count;
            context.spend(1)?;
            match lexeme.punctuator() {
                Some(RightParen) if depth == 0 => {
                    arguments.push(argument);
                    let end = lexeme.span.end.max(name.span.end);
                    return Ok((arguments, Span::new(name.span.start, end)));
                }
                Some(Comma) if depth == 0 && !takes_commas => {
                    let next = Vec::with_capacity(USUAL_ARGUMENT);
                    arguments.push(std::mem::replace(&mut argument, next));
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

fn expand_argument(context: &mut Context, argument: Line, depth: usize) -> Result<Expansion> {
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
    let variadic = variadic.then(|| match written[required].first() {
        _ if given < count => Variadic::Omitted,
        first => Variadic::After(first.map_or(Spacing::Joined, |first| first.spacing)),
    });
    for first in written.iter_mut().filter_map(|argument| argument.first_mut()) {
        first.spacing = Spacing::Joined;
    }
    Ok(Arguments { written, variadic })
}

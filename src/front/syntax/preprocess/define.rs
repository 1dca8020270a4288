//! `#define` and `#undef`: checks a definition, and resolves its parameters once and for all.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::context::{Context, Result};
use super::directive::Line;
use super::macros::{Definition, Macro, Operand, Parameters, Part};
use crate::base::source::{Diagnostic, Name, Span, Warning};
use crate::front::syntax::lexeme::{Lexeme, Spacing};
use crate::front::syntax::lexer::Lexer;
use crate::front::syntax::token::Punctuator::{
    Comma, Ellipsis, Hash, HashHash, LeftParen, RightParen,
};

pub fn define(context: &mut Context, line: Line) -> Result<()> {
    let (name, definition) = definition(context, line)?;
    let old = meaning(context, name)?;
    warn_if_changed(context, name, old, &definition);
    context.macros.set(name, Some(Macro::Defined(Rc::new(definition))));
    Ok(())
}

/// What the name stands for, which is never [`Macro::Unread`].
pub fn meaning(context: &mut Context, name: Name) -> Result<Option<Macro>> {
    if let Some(&Macro::Unread(position)) = context.macros.get(name) {
        let mut lexer = Lexer::resume(context.sources, position);
        let (mut lexemes, newline) = lexer.line(&mut context.lexicon, context.diagnostics);
        lexemes.iter_mut().for_each(|lexeme| lexeme.is_system = true);
        let (_, definition) = definition(context, Line { rest: &lexemes, newline })?;
        context.macros.set(name, Some(Macro::Defined(Rc::new(definition))));
    }
    Ok(context.macros.get(name).cloned())
}

fn definition(context: &mut Context, mut line: Line) -> Result<(Name, Definition)> {
    let is_system = line.peek().is_system;
    let (name, span) = definable_name(context, &mut line)?;
    let mut scope = Scope::default();
    if line.peek().spacing == Spacing::Joined && line.take_if(LeftParen).is_some() {
        scope.read_parameters(context, &mut line)?;
    }
    let mut text = scope.signature.clone();
    text.push(b' ');
    text.extend(context.lexicon.join(line.rest));
    let body = scope.body(context, line, false)?;
    Ok((
        name,
        Definition { span, parameters: scope.parameters, body, text: text.into(), is_system },
    ))
}

pub fn undefine(context: &mut Context, mut line: Line) -> Result<()> {
    let (name, _) = definable_name(context, &mut line)?;
    context.macros.set(name, None);
    context.expect_no_more(line.rest);
    Ok(())
}

fn definable_name(context: &Context, line: &mut Line) -> Result<(Name, Span)> {
    let (name, span) = line.macro_name(context)?;
    if context.lexicon.names.spelling(name) == "defined" {
        return Err(Diagnostic::error(span, "`defined` cannot be the name of a macro"));
    }
    Ok((name, span))
}

fn warn_if_changed(context: &mut Context, name: Name, old: Option<Macro>, new: &Definition) {
    let warning = || {
        let message = format!("macro `{}` is redefined", context.lexicon.names.spelling(name));
        Diagnostic::warning(Warning::MacroRedefined, new.span, message)
    };
    let warning = match old {
        None => return,
        Some(Macro::Defined(old)) if old.text == new.text => return,
        // The program may take the library's names for itself.
        Some(Macro::Defined(old)) if old.is_system && !context.options.language.follows_gcc => {
            return;
        }
        Some(Macro::Defined(old)) => warning().with_note(old.span, "it was first defined here"),
        Some(_) => warning(),
    };
    context.diagnostics.report(warning);
}

/// The parameters of the macro being defined.
#[derive(Default)]
struct Scope {
    parameters: Option<Parameters>,
    indices: FxHashMap<Name, usize>,
    /// The parameter list without its spaces.
    signature: Vec<u8>,
}

impl Scope {
    /// Reads from after the `(`.
    fn read_parameters(&mut self, context: &mut Context, line: &mut Line) -> Result<()> {
        let list = line.rest;
        let mut variadic = false;
        let mut closed = line.take_if(RightParen).is_some();
        while !closed {
            let lexeme = line.take();
            let name = match lexeme.name() {
                Some(name) => name,
                None if lexeme.is(Ellipsis) => context.lexicon.names.intern("__VA_ARGS__"),
                None => return Err(context.expected("the name of a parameter", lexeme)),
            };
            if self.indices.insert(name, self.indices.len()).is_some() {
                let message = format!("duplicate parameter {}", context.lexicon.describe(lexeme));
                return Err(Diagnostic::error(lexeme.span, message));
            }
            variadic = lexeme.is(Ellipsis) || line.take_if(Ellipsis).is_some();
            closed = line.take_if(RightParen).is_some();
            if !closed && (variadic || line.take_if(Comma).is_none()) {
                let wanted = if variadic { "`)` after `...`" } else { "`,` or `)`" };
                return Err(context.expected(wanted, line.peek()));
            }
        }
        let list = &list[..list.len() - line.rest.len()];
        self.signature.push(b'(');
        self.signature.extend(list.iter().flat_map(|&lexeme| context.lexicon.text(lexeme)));
        self.parameters = Some(Parameters { count: self.indices.len(), variadic });
        Ok(())
    }

    fn body(&self, context: &Context, mut line: Line, in_optional: bool) -> Result<Vec<Part>> {
        let mut parts = Vec::with_capacity(line.rest.len());
        while let Some(&first) = line.rest.first() {
            if first.is(HashHash) {
                return Err(misplaced_paste(first));
            }
            let stringized = self.parameters.is_some() && line.take_if(Hash).is_some();
            let operand = self.operand(context, &mut line, in_optional)?;
            if stringized && matches!(operand, Operand::Lexeme(_)) {
                let message = "`#` must be followed by a parameter of the macro";
                return Err(Diagnostic::error(first.span, message));
            }
            let paste = std::iter::from_fn(|| line.take_if(HashHash)).last();
            if let Some(paste) = paste.filter(|_| line.rest.is_empty()) {
                return Err(misplaced_paste(paste));
            }
            let spacing = if parts.is_empty() { Spacing::Joined } else { first.spacing };
            parts.push(Part { operand, spacing, stringized, pasted: paste.is_some() });
        }
        Ok(parts)
    }

    fn operand(&self, context: &Context, line: &mut Line, in_optional: bool) -> Result<Operand> {
        let lexeme = line.take();
        if let Some(&index) = lexeme.name().and_then(|name| self.indices.get(&name)) {
            return Ok(Operand::Parameter(index));
        }
        let variadic = self.parameters.is_some_and(|parameters| parameters.variadic);
        let problem = match context.lexicon.text(lexeme) {
            b"__VA_OPT__" if in_optional => "cannot be nested",
            b"__VA_OPT__" if variadic => {
                let inside = line.parenthesized(context)?;
                return Ok(Operand::Optional(self.body(context, inside, true)?));
            }
            b"__VA_ARGS__" | b"__VA_OPT__" => "needs a macro whose last parameter is `...`",
            _ => return Ok(Operand::Lexeme(Lexeme { spacing: Spacing::Joined, ..lexeme })),
        };
        let message = format!("{} {problem}", context.lexicon.describe(lexeme));
        Err(Diagnostic::error(lexeme.span, message))
    }
}

fn misplaced_paste(paste: Lexeme) -> Diagnostic {
    Diagnostic::error(paste.span, "`##` needs a token on each side")
}

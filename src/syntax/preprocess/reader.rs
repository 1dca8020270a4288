//! Reads the stack of open files, obeys their directives, and passes on the other lines.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::conditional::Conditionals;
use super::context::{Context, Result};
use super::define::{define, undefine};
use super::directive::{Directive, Line};
use super::expand::{Source, expand_line};
use super::headers::HeaderName;
use super::include::{Includes, OpenFile};
use super::predefined;
use crate::source::{Diagnostic, Input, Origin, Span, Warning};
use crate::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::syntax::literal;
use crate::syntax::token::Punctuator::Hash;

pub struct Reader {
    file: OpenFile,
    conditionals: Conditionals,
    /// The files to go back to, last first.
    suspended: Vec<(OpenFile, Conditionals)>,
    includes: Includes,
}

impl Source for Reader {
    #[inline]
    fn next(&mut self, context: &mut Context) -> Lexeme {
        loop {
            let lexeme = self.file.lexer.next(&mut context.lexicon, context.diagnostics);
            match lexeme.kind {
                Kind::Newline => {}
                Kind::End if self.close(context) => {}
                _ if lexeme.spacing != Spacing::LineStart || !lexeme.is(Hash) => return lexeme,
                _ if context.diagnostics.should_stop() => {
                    return Lexeme { kind: Kind::End, ..lexeme };
                }
                _ => match self.directive(context, lexeme.span) {
                    Ok(None) => {}
                    Ok(Some(pragma)) => return pragma,
                    Err(error) => context.diagnostics.report(error),
                },
            }
        }
    }
}

impl Reader {
    pub fn new(context: &mut Context, input: Input) -> Reader {
        let file = OpenFile::main(context, input);
        let (conditionals, suspended, includes) = Default::default();
        let mut reader = Reader { file, conditionals, suspended, includes };
        for directive in predefined::command_line(context.options).rev() {
            reader.enter(OpenFile::prelude(context, "<command line>", directive));
        }
        if !context.is_mini_c() {
            predefined::install(context);
            let directives = predefined::directives(context.options);
            reader.enter(OpenFile::prelude(context, "<predefined>", directives));
        }
        reader
    }

    fn enter(&mut self, file: OpenFile) {
        let outer = std::mem::replace(&mut self.file, file);
        self.suspended.push((outer, std::mem::take(&mut self.conditionals)));
    }

    /// Returns false if there is no file to go back to.
    fn close(&mut self, context: &mut Context) -> bool {
        self.conditionals.finish(context);
        self.suspended.pop().map(|outer| (self.file, self.conditionals) = outer).is_some()
    }

    /// Obeys the line after a `#`. A pragma is also handed on, for `-E` to print.
    fn directive(&mut self, context: &mut Context, hash: Span) -> Result<Option<Lexeme>> {
        let name = self.file.lexer.next(&mut context.lexicon, context.diagnostics);
        let at_end = matches!(name.kind, Kind::Newline | Kind::End);
        let span = if at_end { hash } else { hash.to(name.span) };
        let mut directive = Directive::named(context.lexicon.text(name));
        let refused = context.is_mini_c() && self.file.origin != Origin::CommandLine;
        if refused {
            let name = String::from_utf8_lossy(context.lexicon.text(name));
            context.refuse_in_mini_c(span, &format!("the preprocessor directive `#{name}`"));
            directive = None;
        }
        let mut lexemes = Vec::new();
        match directive {
            _ if at_end => return Ok(None),
            Some(directive) if directive.is_conditional() => {
                self.conditionals.obey(context, &mut self.file, directive, span);
                return Ok(None);
            }
            Some(Directive::Include) => {
                lexemes.extend(self.file.lexer.header_name(&mut context.lexicon))
            }
            None => lexemes.push(name),
            _ => {}
        }
        let (rest, newline) = self.file.lexer.line(&mut context.lexicon, context.diagnostics);
        lexemes.extend(rest);
        if refused {
            return Ok(None);
        }
        self.obey(context, directive, span, Line { rest: &lexemes, newline })
    }

    fn obey(
        &mut self,
        context: &mut Context,
        directive: Option<Directive>,
        span: Span,
        line: Line,
    ) -> Result<Option<Lexeme>> {
        let message = |name: &str| {
            let text = context.lexicon.join(line.rest);
            format!("#{name} {}", String::from_utf8_lossy(&text)).trim_end().to_owned()
        };
        match directive {
            Some(Directive::Define) => define(context, line)?,
            Some(Directive::Undef) => undefine(context, line)?,
            Some(Directive::Include) => {
                // Without the header, most of what follows would be wrong too.
                self.include(context, line).map_err(|error| context.fatal(error))?;
            }
            Some(Directive::Line) => {
                let rest = expand_line(context, line);
                let rest = renumber(context, Line { rest: &rest, ..line })?;
                context.expect_no_more(rest);
            }
            Some(Directive::Error) => return Err(Diagnostic::error(span, message("error"))),
            Some(Directive::Warning) => {
                let message = message("warning");
                context.diagnostics.warn(Warning::Cpp, span, message);
            }
            Some(Directive::Pragma) => {
                let text = context.lexicon.join(line.rest);
                return Ok(Some(self.pragma(context, &text, span)));
            }
            Some(_) => {}
            // `# 12 "file.c" 1`, as `-E` writes it.
            None if matches!(line.peek().kind, Kind::Number(_)) => _ = renumber(context, line)?,
            None => {
                let name = String::from_utf8_lossy(context.lexicon.text(line.peek()));
                let error = Diagnostic::error(span, format!("unknown directive `#{name}`"));
                return Err(error.with_suggestion(Directive::name_near(&name)));
            }
        }
        Ok(None)
    }

    fn include(&mut self, context: &mut Context, line: Line) -> Result<()> {
        let expanded = expand_line(context, line);
        let mut line = Line { rest: &expanded, ..line };
        let header = HeaderName::read(context, &mut line)?;
        context.expect_no_more(line.rest);
        if let Some(file) = self.includes.open(context, &header, &self.file)? {
            self.enter(file);
        }
        Ok(())
    }

    /// Obeys `#pragma` or `_Pragma`, and returns the lexeme that stands for it.
    pub fn pragma(&mut self, context: &mut Context, text: &[u8], span: Span) -> Lexeme {
        let text = text.trim_ascii();
        match text.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_').next() {
            Some(b"once") => self.includes.mark_once(&self.file.place),
            Some(b"pack") => {
                let message = "`#pragma pack` is ignored: structs keep their natural layout";
                context.diagnostics.warn(Warning::IgnoredPragmas, span, message);
            }
            _ => {}
        }
        Lexeme::new(Kind::Pragma(context.lexicon.add(text)), span, Spacing::LineStart)
    }
}

/// Obeys the `number "file"` of a `#line`, and returns what follows.
fn renumber<'a>(context: &mut Context, mut line: Line<'a>) -> Result<&'a [Lexeme]> {
    let number = line.take();
    let value = str::from_utf8(context.lexicon.text(number)).ok();
    let value: Option<i32> = value.and_then(|digits| digits.parse().ok());
    let value = value.ok_or_else(|| context.expected("a line number up to 2147483647", number))?;
    let mut name = None;
    if !line.rest.is_empty() {
        let string = line.take();
        literal::string(context.lexicon.text(string), name.insert(Vec::new()))
            .map_err(|_| context.expected("a file name in double quotes", string))?;
    }
    let path = name.as_deref().map(|name| Path::new(OsStr::from_bytes(name)));
    context.sources.renumber(line.newline.start, value as u32, path);
    Ok(line.rest)
}

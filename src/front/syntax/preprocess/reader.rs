//! Reads the stack of open files, obeys their directives, and passes on the other lines.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::condition::evaluate;
use super::conditional::Conditionals;
use super::context::{Context, Result};
use super::define::{define, undefine};
use super::directive::{Command, Directive, Line};
use super::embed::Embed;
use super::expand::{Source, expand_line};
use super::headers::HeaderName;
use super::include::{Guard, Includes, OpenFile};
use super::macros::Macro;
use super::pragma::{self, Request};
use super::predefined;
use super::search::{Form, Place};
use crate::base::source::{Author, Diagnostic, Input, Origin, Span, Warning};
use crate::front::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::front::syntax::literal;
use crate::front::syntax::token::Punctuator::Hash;

pub struct Reader {
    file: OpenFile,
    conditionals: Conditionals,
    /// The files to go back to, last first.
    suspended: Vec<(OpenFile, Conditionals)>,
    includes: Includes,
}

impl Source for Reader {
    #[inline(always)]
    fn next(&mut self, context: &mut Context) -> Lexeme {
        loop {
            let mut lexeme = self.file.lexer.next(&mut context.lexicon, context.diagnostics);
            lexeme.is_system = self.is_system();
            self.file.items_read += usize::from(!matches!(lexeme.kind, Kind::Newline | Kind::End));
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

    fn is_text(&self) -> bool {
        true
    }
}

impl Reader {
    pub fn new(context: &mut Context, input: Input) -> Reader {
        let file = OpenFile::main(context, input);
        let (conditionals, suspended, includes) = Default::default();
        let mut reader = Reader { file, conditionals, suspended, includes };
        for directive in predefined::command_line(context.options).rev() {
            let place = Place::invented("<command line>", Author::Program);
            reader.enter(OpenFile::prelude(context, place, directive));
        }
        if !context.is_mini_c() {
            predefined::install(context);
            let directives = predefined::directives(context.options);
            let place = Place::invented("<predefined>", Author::System);
            reader.enter(OpenFile::prelude(context, place, directives));
        }
        reader
    }

    fn is_system(&self) -> bool {
        self.file.place.author == Author::System
    }

    fn enter(&mut self, file: OpenFile) {
        let outer = std::mem::replace(&mut self.file, file);
        self.suspended.push((outer, std::mem::take(&mut self.conditionals)));
    }

    /// Returns false if there is no file to go back to.
    #[inline(never)]
    fn close(&mut self, context: &mut Context) -> bool {
        self.conditionals.finish(context);
        if let Some(name) = self.conditionals.include_guard(&self.file) {
            self.includes.guard(&self.file.place, Guard::Macro(name));
        }
        self.suspended.pop().map(|outer| (self.file, self.conditionals) = outer).is_some()
    }

    /// Obeys the line after a `#`. A pragma is also handed on, for `-E` to print.
    #[inline(never)]
    fn directive(&mut self, context: &mut Context, hash: Span) -> Result<Option<Lexeme>> {
        let name = self.file.lexer.next(&mut context.lexicon, context.diagnostics);
        let is_empty = matches!(name.kind, Kind::Newline | Kind::End);
        let span = if is_empty { hash } else { hash.to(name.span) };
        let spelling = context.lexicon.text(name);
        if context.is_mini_c() && self.file.origin != Origin::CommandLine {
            let name = String::from_utf8_lossy(spelling);
            context.refuse_in_mini_c(span, &format!("the preprocessor directive `#{name}`"));
            if !is_empty {
                self.rest_of_line(context, None);
            }
            return Ok(None);
        }
        match Directive::named(spelling) {
            Some(Directive::Conditional(branch)) => {
                self.conditionals.obey(context, &mut self.file, branch, span);
            }
            Some(Directive::Command(command)) => return self.obey(context, command, span),
            None if is_empty => {}
            None => self.unnamed_directive(context, name, span)?,
        }
        Ok(None)
    }

    /// The lexemes of the line, of which `first` has been read already, and its newline.
    fn rest_of_line(
        &mut self,
        context: &mut Context,
        first: Option<Lexeme>,
    ) -> (Vec<Lexeme>, Span) {
        let (mut lexemes, newline) =
            self.file.lexer.line(&mut context.lexicon, context.diagnostics);
        first.into_iter().for_each(|first| lexemes.insert(0, first));
        lexemes.iter_mut().for_each(|lexeme| lexeme.is_system = self.is_system());
        (lexemes, newline)
    }

    fn obey(
        &mut self,
        context: &mut Context,
        command: Command,
        span: Span,
    ) -> Result<Option<Lexeme>> {
        if command == Command::Define
            && self.is_system()
            && let Some((name, span)) = self.file.lexer.name(&mut context.lexicon)
        {
            self.file.lexer.skip_line(context.diagnostics);
            context.macros.set(name, Some(Macro::Unread(span.start)));
            return Ok(None);
        }
        let header = match command {
            Command::Include | Command::IncludeNext | Command::Embed => {
                self.file.lexer.header_name(&mut context.lexicon)
            }
            _ => None,
        };
        let (lexemes, newline) = self.rest_of_line(context, header);
        let line = Line { rest: &lexemes, newline };
        let message = |name: &str| {
            let text = context.lexicon.join(line.rest);
            format!("#{name} {}", String::from_utf8_lossy(&text)).trim_end().to_owned()
        };
        match command {
            Command::Define => define(context, line)?,
            Command::Undef => undefine(context, line)?,
            // Without the header, most of what follows would be wrong too.
            Command::Include | Command::IncludeNext => {
                self.include(context, line, command).map_err(|error| context.fatal(error))?
            }
            Command::Embed => self.embed(context, line).map_err(|error| context.fatal(error))?,
            Command::Line => {
                let rest = expand_line(context, line);
                let rest = renumber(context, Line { rest: &rest, ..line })?;
                context.expect_no_more(rest);
            }
            Command::Error => return Err(Diagnostic::error(span, message("error"))),
            Command::Warning => {
                let message = message("warning");
                context.diagnostics.warn(Warning::Cpp, span, message);
            }
            Command::Pragma => {
                let text = context.lexicon.join(line.rest);
                return self.pragma(context, &text, span);
            }
            Command::Ident => {}
        }
        Ok(None)
    }

    /// A line marker such as `# 12 "file.c" 1`, as `-E` writes it, or else a mistake.
    fn unnamed_directive(
        &mut self,
        context: &mut Context,
        first: Lexeme,
        span: Span,
    ) -> Result<()> {
        let (lexemes, newline) = self.rest_of_line(context, Some(first));
        if let Kind::Number(_) = first.kind {
            let has_flag =
                |flag| lexemes[1..].iter().any(|&lexeme| context.lexicon.text(lexeme) == flag);
            let author = match (has_flag(b"3"), has_flag(b"4")) {
                (true, true) => Author::System,
                (true, false) => Author::Vendor,
                (false, _) => Author::Program,
            };
            self.set_author(context, author, newline);
            return renumber(context, Line { rest: &lexemes, newline }).map(drop);
        }
        let name = String::from_utf8_lossy(context.lexicon.text(first));
        let error = Diagnostic::error(span, format!("unknown directive `#{name}`"));
        Err(error.with_suggestion(Directive::name_near(&name)))
    }

    fn include(&mut self, context: &mut Context, line: Line, command: Command) -> Result<()> {
        let expanded = expand_line(context, line);
        let mut line = Line { rest: &expanded, ..line };
        let mut header = HeaderName::read(context, &mut line)?;
        context.expect_no_more(line.rest);
        if command == Command::IncludeNext {
            header.form = Form::Next;
        }
        let place = header.find(context, &self.file.place)?;
        if let Some(file) = self.includes.open(context, place, header.span, &self.file)? {
            self.enter(file);
        }
        Ok(())
    }

    fn embed(&mut self, context: &mut Context, line: Line) -> Result<()> {
        let expanded = expand_line(context, line);
        let embed = Embed::parse(context, Line { rest: &expanded, ..line })?;
        if let Some(unknown) = embed.unknown {
            return Err(context.expected("`limit`, `prefix`, `suffix` or `if_empty`", unknown));
        }
        let place = embed.resource.find(context, &self.file.place)?;
        let limit = embed.limit.map(|limit| evaluate(context, limit, &self.file.place));
        let text = embed.text(context, &embed.read(&place, limit.transpose()?)?);
        let file =
            self.includes.open_text(context, place, text, embed.resource.span, &self.file)?;
        self.enter(file);
        Ok(())
    }

    /// Obeys `#pragma` or `_Pragma`, or returns a lexeme that carries it on.
    pub fn pragma(
        &mut self,
        context: &mut Context,
        text: &[u8],
        span: Span,
    ) -> Result<Option<Lexeme>> {
        let text = text.trim_ascii();
        match pragma::obey(context, text, span)? {
            Request::Once => self.includes.guard(&self.file.place, Guard::Once),
            // As in gcc, only a header can call itself a system header.
            Request::Author(Author::Vendor)
                if self.file.origin == Origin::Main || self.is_system() => {}
            Request::Author(author) => self.set_author(context, author, span),
            Request::PassOn => {
                let kind = Kind::Pragma(context.lexicon.add(text));
                return Ok(Some(Lexeme::new(kind, span, Spacing::LineStart)));
            }
            Request::Nothing => {}
        }
        Ok(None)
    }

    /// From the line after `last` to the end of the file.
    fn set_author(&mut self, context: &mut Context, author: Author, last: Span) {
        self.file.place.author = author;
        context.sources.set_author(last.start, author);
        context.diagnostics.set_muted(last.start, author != Author::Program);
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
        let is_name = matches!(string.kind, Kind::String(_))
            && literal::string(context.lexicon.text(string), name.insert(Vec::new())).is_ok();
        if !is_name {
            return Err(context.expected("a file name in double quotes", string));
        }
    }
    let path = name.as_deref().map(|name| Path::new(OsStr::from_bytes(name)));
    context.sources.renumber(line.newline.start, value as u32, path);
    Ok(line.rest)
}

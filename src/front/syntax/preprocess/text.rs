//! Prints the preprocessor's output as text that reads back as the same tokens: `-E`.

use super::context::Context;
use super::define::meaning;
use super::macros::Macro;
use super::markers::Markers;
use super::options::Options;
use super::preprocessor::Preprocessor;
use crate::base::source::{Author, Diagnostic, Diagnostics, Input, Names, Sources, limits};
use crate::front::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::front::syntax::scan::scan;

const DEEPEST_INDENT: usize = 32;

/// What `-E` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// The text, with `# 12 "file.c"` markers.
    Marked,
    /// `-P`: the text alone.
    Bare,
    /// `-dM`: the macros that are defined at the end.
    Macros,
}

pub fn text(
    input: Input,
    options: &Options,
    listing: Listing,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<u8> {
    let mut names = Names::default();
    let context = Context::new(options, sources, &mut names, diagnostics);
    let mut preprocessor = Preprocessor::new(context, input);
    // The text need not be C, so nothing in it is taken for a declaration.
    preprocessor.context.declarers = None;
    if listing == Listing::Macros {
        while preprocessor.next().kind != Kind::End {}
        return definitions(&mut preprocessor.context);
    }
    let markers = (listing == Listing::Marked).then(Markers::default);
    let mut printer = Printer { markers, ..Printer::default() };
    loop {
        let lexeme = preprocessor.next();
        if lexeme.kind == Kind::End {
            return printer.finish(preprocessor.context.sources);
        }
        printer.print(&preprocessor.context, lexeme);
        if printer.output.len() > limits::TOTAL_SIZE {
            let limit = limits::TOTAL_SIZE >> 20;
            let message = format!("the output exceeds the total size limit of {limit} MiB");
            preprocessor.context.diagnostics.fatal(Diagnostic::error(lexeme.span, message));
        }
    }
}

fn definitions(context: &mut Context) -> Vec<u8> {
    let mut lines = Vec::new();
    for name in context.macros.names() {
        match meaning(context, name) {
            Ok(Some(Macro::Defined(definition))) => {
                let name = context.lexicon.names.spelling(name).as_bytes();
                lines.push([b"#define ", name, &definition.text, b"\n"].concat());
            }
            Ok(_) => {}
            Err(error) => context.diagnostics.report(error),
        }
    }
    lines.sort();
    lines.concat()
}

#[derive(Default)]
struct Printer {
    markers: Option<Markers>,
    output: Vec<u8>,
    /// Whose text a reader of the output takes the current line for.
    author: Author,
    /// Where the last lexeme starts in the output, unless the line is still empty.
    last_start: Option<usize>,
}

impl Printer {
    fn print(&mut self, context: &Context, lexeme: Lexeme) {
        let text = context.lexicon.text(lexeme);
        let is_pragma = matches!(lexeme.kind, Kind::Pragma(_));
        let author = author(context, lexeme);
        let starts_line = lexeme.spacing == Spacing::LineStart || self.last_start.is_none();
        if is_pragma || starts_line || author != self.author {
            self.end_line();
            self.start_line(context, lexeme, author);
        } else if lexeme.spacing == Spacing::Space || self.would_merge(text) {
            self.output.push(b' ');
        }
        self.last_start = Some(self.output.len());
        if is_pragma {
            self.output.extend([b"#pragma ", text].concat());
            self.end_line();
        } else {
            self.output.extend_from_slice(text);
        }
    }

    fn finish(mut self, sources: &Sources) -> Vec<u8> {
        self.end_line();
        if let Some(markers) = &mut self.markers {
            markers.announce_files(sources, None, &mut self.output);
        }
        self.output
    }

    /// Whether `next` would be read as part of the last lexeme, as `+` would after `+`.
    fn would_merge(&self, next: &[u8]) -> bool {
        let last = &self.output[self.last_start.unwrap_or(self.output.len())..];
        // Two dots are two tokens, but three are one.
        scan(&[last, next].concat()).1 != last.len() || (last == b"." && next == b".")
    }

    fn end_line(&mut self) {
        if self.last_start.take().is_some() {
            self.output.push(b'\n');
            self.markers.iter_mut().for_each(Markers::count_newline);
        }
    }

    fn start_line(&mut self, context: &Context, lexeme: Lexeme, author: Author) {
        let position = lexeme.span.start;
        let is_system = author == Author::System;
        if let Some(markers) = &mut self.markers {
            markers.go_to(context.sources, position, author, &mut self.output);
        } else if is_system != (self.author == Author::System)
            && context.options.language.dialect.has_wide_int()
        {
            // Even without markers, the text must say whose `int` this is.
            let whose = if is_system { "system" } else { "program" };
            self.output.extend(format!("#pragma minicc {whose}\n").bytes());
        }
        self.author = author;
        let column = context.sources.locate(position).map_or(1, |location| location.column);
        self.output.extend((1..column).take(DEEPEST_INDENT).map(|_| b' '));
    }
}

/// A lexeme goes with the text around it, unless its author decides the width of a type.
fn author(context: &Context, lexeme: Lexeme) -> Author {
    let around = context.sources.author(lexeme.span.start);
    let has_two_widths = context.options.language.dialect.has_wide_int()
        && matches!(context.lexicon.text(lexeme), b"int" | b"signed" | b"unsigned");
    match (has_two_widths, lexeme.is_system) {
        (true, true) => Author::System,
        (true, false) => around.min(Author::Vendor),
        (false, _) => around,
    }
}

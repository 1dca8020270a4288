//! Prints the preprocessor's output as text that reads back as the same tokens: `-E`.

use std::os::unix::ffi::OsStrExt;

use super::context::Context;
use super::options::Options;
use super::preprocessor::Preprocessor;
use crate::base::source::{
    Diagnostic, Diagnostics, FileName, Input, Location, Names, Sources, limits,
};
use crate::front::syntax::lexeme::{Kind, Lexeme, Spacing};
use crate::front::syntax::literal::quote;
use crate::front::syntax::scan::scan;

/// A longer gap is crossed by a line marker.
const MOST_BLANK_LINES: u32 = 8;
const DEEPEST_INDENT: usize = 32;

/// The text that `-E` prints, with `# 12 "file.c"` markers unless `line_markers` is off (`-P`).
pub fn text(
    input: Input,
    options: &Options,
    line_markers: bool,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<u8> {
    let mut names = Names::default();
    let context = Context::new(options, sources, &mut names, diagnostics);
    let mut preprocessor = Preprocessor::new(context, input);
    let mut printer = Printer { line_markers, output: Vec::new(), place: None, last_start: None };
    loop {
        let lexeme = preprocessor.next();
        if lexeme.kind == Kind::End {
            printer.end_line();
            return printer.output;
        }
        printer.print(&preprocessor.context, lexeme);
        if printer.output.len() > limits::TOTAL_SIZE {
            let limit = limits::TOTAL_SIZE >> 20;
            let message = format!("the output exceeds the total size limit of {limit} MiB");
            preprocessor.context.diagnostics.fatal(Diagnostic::error(lexeme.span, message));
        }
    }
}

struct Printer {
    line_markers: bool,
    output: Vec<u8>,
    /// The file and line that a reader of the output takes the current line for.
    place: Option<(FileName, u32)>,
    /// Where the last lexeme starts in the output, unless the line is still empty.
    last_start: Option<usize>,
}

impl Printer {
    fn print(&mut self, context: &Context, lexeme: Lexeme) {
        let text = context.lexicon.text(lexeme);
        let is_pragma = matches!(lexeme.kind, Kind::Pragma(_));
        if is_pragma && text == b"once" {
            return;
        }
        if is_pragma || lexeme.spacing == Spacing::LineStart || self.last_start.is_none() {
            self.end_line();
            if let Some(location) = context.sources.locate(lexeme.span.start) {
                self.start_line(context.sources, location);
            }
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

    /// Whether `next` would be read as part of the last lexeme, as `+` would after `+`.
    fn would_merge(&self, next: &[u8]) -> bool {
        let last = &self.output[self.last_start.unwrap_or(self.output.len())..];
        // Two dots are two tokens, but three are one.
        scan(&[last, next].concat()).1 != last.len() || (last == b"." && next == b".")
    }

    fn end_line(&mut self) {
        if self.last_start.take().is_some() {
            self.output.push(b'\n');
            self.place = self.place.map(|(file, line)| (file, line + 1));
        }
    }

    fn start_line(&mut self, sources: &Sources, Location { file, line, column }: Location) {
        let same_file = self.place.filter(|&(current, _)| current == file);
        match same_file.and_then(|(_, current)| line.checked_sub(current)) {
            _ if !self.line_markers => {}
            Some(gap @ ..=MOST_BLANK_LINES) => self.output.extend((0..gap).map(|_| b'\n')),
            _ => {
                self.output.extend(format!("# {line} ").bytes());
                self.output.extend(quote(sources.path(file).as_os_str().as_bytes()));
                self.output.push(b'\n');
            }
        }
        self.place = Some((file, line));
        self.output.extend((1..column).take(DEEPEST_INDENT).map(|_| b' '));
    }
}

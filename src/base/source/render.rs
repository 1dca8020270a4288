//! Prints a message: its place, its text, and the source line with a caret.

use unicode_width::UnicodeWidthChar;

use super::decode::first_character;
use super::diagnostic::Diagnostic;
use super::sources::Sources;
use super::span::Span;

const TAB_WIDTH: usize = 8;
/// Bytes of a long line that are shown on each side of the caret.
const CONTEXT: usize = 100;
/// Characters of a message that are shown; it can quote a token of any length.
const LONGEST_MESSAGE: usize = 500;
/// Levels of `#include` that are shown under a message.
const INCLUDE_NOTES: usize = 3;

const BOLD: &str = "1";
const GREEN: &str = "1;32";
const CYAN: &str = "1;36";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

pub struct Renderer<'a> {
    sources: &'a Sources,
    colour: bool,
    output: String,
}

impl<'a> Renderer<'a> {
    pub fn new(sources: &'a Sources, colour: bool) -> Renderer<'a> {
        Renderer { sources, colour, output: String::new() }
    }

    pub fn finish(self) -> String {
        self.output
    }

    pub fn diagnostic(&mut self, severity: Severity, diagnostic: &Diagnostic) {
        let Diagnostic { warning, span, message, help, notes } = diagnostic;
        let flag = match (warning, severity) {
            (None, _) => String::new(),
            (Some(warning), Severity::Error) => format!(" [-Werror={}]", warning.name()),
            (Some(warning), _) => format!(" [-W{}]", warning.name()),
        };
        self.heading(severity, *span, &format!("{message}{flag}"));
        self.excerpt(*span);
        for help in help {
            self.output += &format!("      = {} {}\n", self.paint(CYAN, "help:"), printable(help));
        }
        if let Some(definition) = self.sources.macro_behind(*span) {
            self.note(definition, "in the expansion of this macro");
        }
        for directive in self.sources.include_chain(span.start).take(INCLUDE_NOTES) {
            self.heading(Severity::Note, directive, "in the file included here");
        }
        for (span, note) in notes {
            self.note(*span, note);
        }
    }

    /// A line about the run as a whole.
    pub fn remark(&mut self, message: &str) {
        self.heading(Severity::Note, Span::default(), message);
    }

    fn note(&mut self, span: Span, message: &str) {
        self.heading(Severity::Note, span, message);
        self.excerpt(span);
    }

    fn heading(&mut self, severity: Severity, span: Span, message: &str) {
        let place = self.sources.locate(span.start).map_or("minicc:".to_owned(), |at| {
            format!("{}:{}:{}:", self.sources.path(at.file).display(), at.line, at.column)
        });
        let label = match severity {
            Severity::Error => self.paint("1;31", "error:"),
            Severity::Warning => self.paint("1;35", "warning:"),
            Severity::Note => self.paint(CYAN, "note:"),
        };
        let place = self.paint(BOLD, &place.chars().map(visible).collect::<String>());
        self.output += &format!("{place} {label} {}\n", self.paint(BOLD, &printable(message)));
    }

    fn excerpt(&mut self, span: Span) {
        let Some(location) = self.sources.locate(span.start) else { return };
        let Some((line, start)) = self.sources.line_around(span.start) else { return };
        if line.is_empty() {
            return;
        }
        let end = start + span.end.0.saturating_sub(span.start.0) as usize;
        let Excerpt { text, before, marked } = Excerpt::new(line, start, end);
        let caret = self.paint(GREEN, &format!("^{}", "~".repeat(marked.saturating_sub(1))));
        let number = format!("{:5}", location.line);
        let margin = " ".repeat(number.len());
        self.output += &format!("{number} | {text}\n{margin} | {:before$}{caret}\n", "");
    }

    fn paint(&self, style: &str, text: &str) -> String {
        if self.colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }
}

/// A line as a terminal shows it, with the widths of the part before the span and of the span.
#[derive(Default)]
struct Excerpt {
    text: String,
    before: usize,
    marked: usize,
}

impl Excerpt {
    fn new(line: &[u8], start: usize, end: usize) -> Excerpt {
        let mut excerpt = Excerpt::default();
        let mut offset = start.saturating_sub(CONTEXT);
        if offset > 0 {
            offset += line[offset..start].iter().take_while(|&&byte| byte & 0xc0 == 0x80).count();
            excerpt.text += "...";
            excerpt.before = 3;
        }
        let mut column = excerpt.before;
        while let Some((character, length)) = first_character(&line[offset..]) {
            if offset > start + CONTEXT {
                excerpt.text += "...";
                break;
            }
            let width = excerpt.push(character, column);
            if offset < start {
                excerpt.before += width;
            } else if offset < end {
                excerpt.marked += width;
            }
            column += width;
            offset += length;
        }
        excerpt
    }

    /// Returns the width that the character takes at this column.
    fn push(&mut self, character: char, column: usize) -> usize {
        if character == '\t' {
            let width = TAB_WIDTH - column % TAB_WIDTH;
            self.text += &" ".repeat(width);
            return width;
        }
        self.text.push(visible(character));
        visible(character).width().unwrap_or(1)
    }
}

/// Source text must not steer the terminal, nor reorder the line around it.
fn visible(character: char) -> char {
    match character {
        '\t' | '\x0b' | '\x0c' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Cuts a long message in the middle, where the quotation is.
fn printable(message: &str) -> String {
    let characters: Vec<char> = message.chars().map(visible).collect();
    if characters.len() <= LONGEST_MESSAGE {
        return String::from_iter(characters);
    }
    let head = String::from_iter(&characters[..LONGEST_MESSAGE / 4]);
    let tail = String::from_iter(&characters[characters.len() - LONGEST_MESSAGE / 4..]);
    format!("{head}...{tail}")
}

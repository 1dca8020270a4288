//! Ties the assembly to the source: line tables for debuggers, and comments for people.

use crate::settings::Settings;
use crate::source::{FileName, Position, Sources};
use crate::support::put;

/// A longer line of source is cut short in a comment.
const MOST_CHARACTERS: usize = 160;

pub struct Annotator<'a> {
    sources: &'a Sources,
    settings: &'a Settings,
    last_line: Option<(FileName, u32)>,
}

impl<'a> Annotator<'a> {
    pub fn new(sources: &'a Sources, settings: &'a Settings) -> Annotator<'a> {
        Annotator { sources, settings, last_line: None }
    }

    /// Makes the next instruction start a line again, as one that is jumped to should.
    pub fn forget(&mut self) {
        self.last_line = None;
    }

    /// Says that what follows comes from `position`, if that is on another line than before.
    pub fn locate(&mut self, text: &mut String, position: Position) {
        let is_wanted = self.settings.line_tables || self.settings.verbose_assembly;
        let Some(location) = is_wanted.then(|| self.sources.locate(position)).flatten() else {
            return;
        };
        let line = Some((location.file, location.line));
        if std::mem::replace(&mut self.last_line, line) == line {
            return;
        }
        if let Some((source, _)) =
            self.sources.line_around(position).filter(|_| self.settings.verbose_assembly)
        {
            let source = String::from_utf8_lossy(&source[..source.len().min(4 * MOST_CHARACTERS)]);
            put!(*text, "\t# ", location.line, ": ");
            text.extend(
                source
                    .trim()
                    .chars()
                    .take(MOST_CHARACTERS)
                    .map(|it| if it.is_control() { ' ' } else { it }),
            );
            put!(*text, "\n");
        }
        if self.settings.line_tables {
            put!(
                *text,
                "\t.loc    ",
                location.file.raw() + 1,
                " ",
                location.line,
                " ",
                location.column,
                "\n"
            );
        }
    }
}

//! Ties the assembly to the source: labels and line tables for debuggers, and comments for people.

use super::output::Output;
use crate::back::assembly::{Row, Statement};
use crate::back::debug::Subprogram;
use crate::base::listing::Context;
use crate::base::settings::Settings;
use crate::base::source::{FileName, Location, characters};

/// A longer line of source is cut short in a comment.
const MOST_CHARACTERS: usize = 160;

pub struct Annotator<'a> {
    context: Context<'a>,
    settings: &'a Settings,
    /// Only under `-g`.
    subprogram: Option<&'a Subprogram>,
    last_line: Option<(FileName, u32)>,
    /// Whether the next instruction needs a row of the line table even if its line is not new.
    needs_row: bool,
    starts_body: bool,
}

impl<'a> Annotator<'a> {
    pub fn new(
        subprogram: Option<&'a Subprogram>,
        context: Context<'a>,
        settings: &'a Settings,
    ) -> Annotator<'a> {
        let (last_line, needs_row, starts_body) = (None, false, false);
        Annotator { context, settings, subprogram, last_line, needs_row, starts_body }
    }

    /// Comes before each line of the linear code, and after the last.
    pub fn reach(&mut self, out: &mut Output, line: usize) {
        if let Some(subprogram) = self.subprogram {
            out.statements.extend(subprogram.label_at(line).map(Statement::Label));
            self.starts_body |= line == subprogram.start_of_body;
            self.needs_row |= self.starts_body || subprogram.changes_call_at(line);
        }
    }

    /// Makes the next instruction start a line again, as one that is jumped to should.
    pub fn forget(&mut self) {
        self.last_line = None;
    }

    /// Says where the next instructions come from, if that is another line than before.
    pub fn locate(&mut self, out: &mut Output) {
        let (sources, quotes_source) = (self.context.sources, self.settings.verbose_assembly);
        let is_wanted = self.subprogram.is_some() || quotes_source;
        let Some(location) = is_wanted.then(|| sources.locate(out.position)).flatten() else {
            return;
        };
        let Location { file, line, column } = location;
        let is_new = self.last_line.replace((file, line)) != Some((file, line));
        if is_new
            && quotes_source
            && let Some((source, _)) = sources.line_around(out.position)
        {
            let quoted: String = characters(source.trim_ascii()).take(MOST_CHARACTERS).collect();
            out.add(Statement::Comment(format!("{line}: {quoted}").into()));
        }
        if self.subprogram.is_some() && (std::mem::take(&mut self.needs_row) || is_new) {
            let ends_prologue = std::mem::take(&mut self.starts_body);
            out.add(Statement::Line(Row { file: file.raw() + 1, line, column, ends_prologue }));
        }
    }
}

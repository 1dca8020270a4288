//! Ties the assembly to the source: line tables for debuggers, and comments for people.

use super::debug_info::Subprogram;
use crate::back::linear::{Function, Line};
use crate::base::listing::Context;
use crate::base::settings::Settings;
use crate::base::source::{FileName, Location, Position, Sources, characters};
use crate::base::support::put;

/// A longer line of source is cut short in a comment.
const MOST_CHARACTERS: usize = 160;

pub struct Annotator<'a> {
    sources: &'a Sources,
    quotes_source: bool,
    /// Only under `-g`.
    subprogram: Option<Subprogram<'a>>,
    last_line: Option<(FileName, u32)>,
    starts_body: bool,
}

impl<'a> Annotator<'a> {
    /// Comes straight before the function's code.
    pub fn open(
        text: &mut String,
        function: &Function,
        context: Context<'a>,
        settings: &Settings,
    ) -> Annotator<'a> {
        let describe = || Subprogram::open(text, function.symbol, function.position, context);
        Annotator {
            sources: context.sources,
            quotes_source: settings.verbose_assembly,
            subprogram: settings.line_tables.then(describe),
            last_line: None,
            starts_body: false,
        }
    }

    /// Comes straight after the function's code.
    pub fn close(&mut self, text: &mut String) {
        if let Some(subprogram) = self.subprogram.take() {
            subprogram.close(text);
        }
    }

    /// Makes the next instruction start a line again, as one that is jumped to should.
    pub fn forget(&mut self) {
        self.last_line = None;
    }

    /// Makes the next instruction the one where `break FUNCTION` stops.
    pub fn start_body(&mut self) {
        self.starts_body = self.subprogram.is_some();
    }

    /// Says that what follows comes from `position`, if that is on another line than before.
    pub fn locate(&mut self, text: &mut String, position: Position) {
        let is_wanted = self.subprogram.is_some() || self.quotes_source;
        let Some(location) = is_wanted.then(|| self.sources.locate(position)).flatten() else {
            return;
        };
        let Location { file, line, column } = location;
        let changes_call = self.subprogram.as_mut().is_some_and(|it| it.reach(text, position));
        let is_new = self.last_line.replace((file, line)) != Some((file, line));
        if is_new
            && self.quotes_source
            && let Some((source, _)) = self.sources.line_around(position)
        {
            put!(*text, "\t# ", line, ": ");
            text.extend(characters(source.trim_ascii()).take(MOST_CHARACTERS));
            put!(*text, "\n");
        }
        if self.subprogram.is_some() && (is_new || changes_call || self.starts_body) {
            let mark = if std::mem::take(&mut self.starts_body) { " prologue_end" } else { "" };
            put!(*text, "\t.loc    ", file.raw() + 1, " ", line, " ", column, mark, "\n");
        }
    }
}

/// The index of the first line past the frame and the moves of the parameters. Every call must
/// get there exactly once, so it is never past a branch or inside a loop.
pub fn start_of_body(function: &Function) -> usize {
    let mut last = 0;
    for (index, line) in function.lines.iter().enumerate() {
        match line {
            Line::Start { is_target: false, .. } => {}
            Line::Start { is_target: true, .. } => break,
            Line::Instruction(it) if it.position == function.position => last = index,
            _ => return index,
        }
    }
    last
}

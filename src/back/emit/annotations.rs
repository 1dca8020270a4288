//! Ties the assembly to the source: line tables for debuggers, and comments for people.

use super::debug_info::Subprogram;
use super::output::Output;
use crate::back::assembly::{Row, Statement};
use crate::back::linear::{Function, Line};
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::settings::Settings;
use crate::base::source::{FileName, Location, characters};

/// A longer line of source is cut short in a comment.
const MOST_CHARACTERS: usize = 160;

pub struct Annotator<'a> {
    context: Context<'a>,
    settings: &'a Settings,
    /// Only under `-g`.
    subprogram: Option<Subprogram<'a>>,
    last_line: Option<(FileName, u32)>,
    starts_body: bool,
}

impl<'a> Annotator<'a> {
    pub fn new(context: Context<'a>, settings: &'a Settings) -> Annotator<'a> {
        Annotator { context, settings, subprogram: None, last_line: None, starts_body: false }
    }

    /// Comes straight before the function's code.
    pub fn open(&mut self, out: &mut Output, function: Symbol) {
        self.subprogram =
            self.settings.line_tables.then(|| Subprogram::open(out, function, self.context));
    }

    /// Comes straight after the function's code.
    pub fn close(&mut self, out: &mut Output) {
        if let Some(subprogram) = self.subprogram.take() {
            subprogram.close(out);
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

    /// Says where the next instructions come from, if that is another line than before.
    pub fn locate(&mut self, out: &mut Output) {
        let (sources, quotes_source) = (self.context.sources, self.settings.verbose_assembly);
        let is_wanted = self.subprogram.is_some() || quotes_source;
        let Some(location) = is_wanted.then(|| sources.locate(out.position)).flatten() else {
            return;
        };
        let Location { file, line, column } = location;
        let changes_call = self.subprogram.as_mut().is_some_and(|subprogram| subprogram.reach(out));
        let is_new = self.last_line.replace((file, line)) != Some((file, line));
        if is_new
            && quotes_source
            && let Some((source, _)) = sources.line_around(out.position)
        {
            let quoted: String = characters(source.trim_ascii()).take(MOST_CHARACTERS).collect();
            out.add(Statement::Comment(format!("{line}: {quoted}").into()));
        }
        if self.subprogram.is_some() && (is_new || changes_call || self.starts_body) {
            let ends_prologue = std::mem::take(&mut self.starts_body);
            out.add(Statement::Line(Row { file: file.raw() + 1, line, column, ends_prologue }));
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
            Line::Instruction(instruction) if instruction.position == function.position => {
                last = index
            }
            _ => return index,
        }
    }
    last
}

//! The source as the page shows it: files as they were saved, their lines numbered in one series.

use index_vec::{IndexVec, index_vec};
use serde::Serialize;

use crate::base::source::{Decoded, FileName, Origin, Position, Sources, characters};

/// A line of any file. Counts from one; zero stands for no line.
pub type Row = u32;

pub struct Rows {
    /// The row of each file's first line.
    firsts: IndexVec<FileName, Option<Row>>,
}

#[derive(Serialize)]
pub struct File {
    pub name: String,
    first: Row,
    lines: Vec<String>,
}

impl Rows {
    pub fn new(sources: &Sources) -> Rows {
        let mut firsts = index_vec![None; sources.file_names().count()];
        let mut next = 1;
        for (name, _, content) in sources.readings() {
            if firsts[name].is_none() {
                firsts[name] = Some(next);
                next += content.line_breaks().len() as Row + 1;
            }
        }
        Rows { firsts }
    }

    pub fn of(&self, position: Position, sources: &Sources) -> Row {
        let row = |(file, line)| Some(self.firsts.get(file).copied()?? + line as Row);
        sources.saved_line(position).and_then(row).unwrap_or(0)
    }

    /// The main file, and every other that has one of the `wanted` rows, which are in order.
    pub fn files(mut self, wanted: &[Row], sources: &Sources) -> Vec<File> {
        let file = |(name, origin, content): (FileName, Origin, &Decoded)| {
            let first = self.firsts[name].take()?;
            let last = first + content.line_breaks().len() as Row;
            let next_wanted = wanted.get(wanted.partition_point(|&row| row < first));
            (origin == Origin::Main || next_wanted.is_some_and(|&row| row <= last)).then(|| File {
                name: sources.path(name).to_string_lossy().into_owned(),
                first,
                lines: lines(content),
            })
        };
        sources.readings().filter_map(file).collect()
    }
}

fn lines(content: &Decoded) -> Vec<String> {
    let breaks = content.line_breaks().iter().map(|&offset| offset as usize);
    let spans = [0].into_iter().chain(breaks.clone()).zip(breaks.chain([content.text.len()]));
    let line = |(start, end)| match &content.text[start..end] {
        [text @ .., b'\n'] => characters(text).collect(),
        [] if content.text.is_empty() => String::new(),
        // Decoding took away the backslash that joins this line to the next.
        text => characters(text).chain(['\\']).collect(),
    };
    spans.map(line).collect()
}

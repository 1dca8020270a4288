//! The observer behind `--explain`: keeps a story for each function.

use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::code::Coder;
use super::source::{File, Row, Rows};
use super::story::{Narrator, Story};
use crate::base::ir::Symbol;
use crate::base::listing::{Context, Listing};
use crate::base::pass::Pass;
use crate::base::source::{Diagnostic, Diagnostics, Names, Origin, Position, Sources};
use crate::front::typing;
use crate::middle::opt::Remark;
use crate::middle::rtl;
use crate::pipeline::Source;
use crate::pipeline::observer::{Observer, View};

const UNPOISONED: &str = "a panic ends the process";

pub struct Recorder {
    rows: Rows,
    /// In the order of their positions.
    subjects: Vec<Subject>,
    indices: FxHashMap<Symbol, usize>,
}

struct Subject {
    name: String,
    /// From the function's name to its closing brace.
    extent: RangeInclusive<Position>,
    narrator: Mutex<Narrator>,
    /// The other subjects whose final RTL has instructions from this one.
    hosts: Mutex<Vec<usize>>,
}

/// What the page knows of a function before it reads the story.
#[derive(Serialize)]
pub struct Summary {
    name: String,
    rows: [Row; 2],
    compiled: bool,
    spills: usize,
    hosts: Vec<String>,
}

pub struct Record {
    pub files: Vec<File>,
    pub summaries: Vec<Summary>,
    pub stories: Vec<Story>,
    pub warnings: Vec<Warning>,
}

#[derive(Serialize)]
pub struct Warning {
    row: Row,
    name: &'static str,
    message: String,
    help: Vec<String>,
}

impl Recorder {
    pub fn new(source: &Source, names: &Names, sources: &Sources) -> Recorder {
        let mut functions = source.outline();
        functions.sort_by_key(|(_, span)| span.start);
        let subjects = functions.iter().map(|&(symbol, span)| Subject {
            name: source.symbols()[symbol].label.to_string(),
            extent: span.start..=span.end,
            narrator: Mutex::default(),
            hosts: Mutex::default(),
        });
        let recorder = Recorder {
            rows: Rows::new(sources),
            subjects: subjects.collect(),
            indices: functions.iter().map(|&(symbol, _)| symbol).zip(0..).collect(),
        };
        if let Source::C(program) = source {
            for function in &program.functions {
                let tree = typing::print_function(program, function, names);
                recorder.narrator(function.symbol).story.typed = recorder.rows.code(tree, sources);
            }
        }
        recorder
    }

    /// Keeps the syntax tree of the function whose name stands at `position`.
    pub fn add_syntax_tree(&self, position: Position, tree: Listing, sources: &Sources) {
        if let Some(index) = self.subject_around(position) {
            let mut narrator = self.subjects[index].narrator.lock().expect(UNPOISONED);
            narrator.story.syntax = self.rows.code(tree, sources);
        }
    }

    /// Leaves out the functions of headers that the program does not use.
    pub(super) fn finish(self, sources: &Sources, diagnostics: &Diagnostics) -> Record {
        let (mut summaries, mut stories) = (Vec::new(), Vec::new());
        for Subject { name, extent, narrator, hosts } in &self.subjects {
            let story = std::mem::take(&mut narrator.lock().expect(UNPOISONED).story);
            let mut hosts = hosts.lock().expect(UNPOISONED);
            hosts.sort_unstable();
            let is_own = sources.origin(*extent.start()) == Some(Origin::Main);
            if is_own || story.is_compiled() || !hosts.is_empty() {
                summaries.push(Summary {
                    name: name.clone(),
                    rows: [extent.start(), extent.end()].map(|&end| self.rows.of(end, sources)),
                    compiled: story.is_compiled(),
                    spills: story.spill_count(),
                    hosts: hosts.iter().map(|&host| self.subjects[host].name.clone()).collect(),
                });
                stories.push(story);
            }
        }
        let warning = |diagnostic: &Diagnostic| {
            let (row, name) =
                (self.rows.of(diagnostic.span.start, sources), diagnostic.warning?.name());
            Some(Warning {
                row,
                name,
                message: diagnostic.message.clone(),
                help: diagnostic.help.clone(),
            })
        };
        let mut warnings: Vec<_> = diagnostics.reported().filter_map(warning).collect();
        warnings.sort_by_key(|warning| warning.row);
        let mut wanted: Vec<Row> = stories.iter().flat_map(Story::rows).collect();
        wanted.extend(warnings.iter().map(|warning| warning.row));
        wanted.sort_unstable();
        Record { files: self.rows.files(&wanted, sources), summaries, stories, warnings }
    }

    fn narrator(&self, function: Symbol) -> MutexGuard<'_, Narrator> {
        self.subjects[self.indices[&function]].narrator.lock().expect(UNPOISONED)
    }

    fn subject_around(&self, position: Position) -> Option<usize> {
        let after = self.subjects.partition_point(|subject| *subject.extent.start() <= position);
        after.checked_sub(1).filter(|&index| self.subjects[index].extent.contains(&position))
    }

    /// An inlined instruction keeps its position, which tells whose it was.
    fn note_guests(&self, function: &rtl::Function, sources: &Sources) {
        let host = self.indices[&function.symbol];
        let instructions = function.instructions().map(|instruction| instruction.position);
        let positions = instructions.chain(function.blocks.iter().map(|block| block.position));
        let positions = positions.map(|position| sources.inlinings.in_file(position));
        let foreign = positions.filter(|position| !self.subjects[host].extent.contains(position));
        let mut guests: Vec<_> =
            foreign.filter_map(|position| self.subject_around(position)).collect();
        guests.sort_unstable();
        guests.dedup();
        for guest in guests {
            self.subjects[guest].hosts.lock().expect(UNPOISONED).push(host);
        }
    }
}

impl Observer for Recorder {
    fn saw(&self, pass: Pass, function: Symbol, view: View, context: Context) {
        self.narrator(function).saw(pass, view, Coder { rows: &self.rows, context });
    }

    fn heard(&self, function: Symbol, remark: Remark, context: Context) {
        let line = context.sources.locate(remark.position).map_or(0, |location| location.line);
        self.narrator(function).story.remarks.push(format!("Line {line}: {remark}."));
    }

    fn saw_final_rtl(&self, function: &rtl::Function, context: Context) {
        self.narrator(function.symbol).saw_final_rtl(function, Coder { rows: &self.rows, context });
        self.note_guests(function, context.sources);
    }

    fn watches_allocator(&self) -> bool {
        true
    }
}

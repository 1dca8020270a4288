//! The observer behind `--explain`: keeps a story for each function.

use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::code::Coder;
use super::source::{File, Row, Rows};
use super::story::{Narrator, Story};
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::pass::Pass;
use crate::base::source::{Origin, Position, Sources};
use crate::front::typing::tree::Program;
use crate::middle::opt::Remark;
use crate::middle::rtl;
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
}

impl Recorder {
    pub fn new(program: &Program, sources: &Sources) -> Recorder {
        let mut functions: Vec<_> = program.functions.iter().collect();
        functions.sort_by_key(|function| function.span.start);
        let subjects = functions.iter().map(|function| Subject {
            name: program.symbols[function.symbol].label.to_string(),
            extent: function.span.start..=function.closing_brace.start,
            narrator: Mutex::default(),
            hosts: Mutex::default(),
        });
        Recorder {
            rows: Rows::new(sources),
            subjects: subjects.collect(),
            indices: functions.iter().map(|function| function.symbol).zip(0..).collect(),
        }
    }

    /// Leaves out the functions of headers that the program does not use.
    pub(super) fn finish(self, sources: &Sources) -> Record {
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
        let mut wanted: Vec<Row> = stories.iter().flat_map(Story::rows).collect();
        wanted.sort_unstable();
        Record { files: self.rows.files(&wanted, sources), summaries, stories }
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

//! All that happened to one function, and how it is written down as the pipeline goes.

use serde::Serialize;

use super::change::Change;
use super::code::{Code, Coder};
use super::lineage::Lineage;
use super::ranges::ranges;
use super::round::Replay;
use super::source::Row;
use crate::back::assembly;
use crate::back::regalloc::Round;
use crate::back::{ertl, ltl};
use crate::base::pass::Pass;
use crate::middle::rtl::{self, Naming};
use crate::middle::select;
use crate::pipeline::observer::View;

/// From `optimized` on, the fields are empty for a function that was dropped.
#[derive(Default, Serialize)]
pub struct Story {
    /// The three trees are empty for a file of RTL.
    pub syntax: Code,
    pub typed: Code,
    select: Code,
    rtl: Code,
    /// Each run of a pass, and what it changed.
    passes: Vec<(&'static str, Change)>,
    /// What the vectorizer said of each loop.
    pub remarks: Vec<String>,
    optimized: Code,
    ertl: Code,
    rounds: Vec<Replay>,
    ltl: Code,
    assembly: Code,
}

impl Story {
    pub fn is_compiled(&self) -> bool {
        !self.assembly.is_empty()
    }

    pub fn spill_count(&self) -> usize {
        self.rounds.iter().map(Replay::spill_count).sum()
    }

    /// Every row of the source that the story mentions.
    pub fn rows(&self) -> impl Iterator<Item = Row> {
        let whole =
            [&self.select, &self.rtl, &self.optimized, &self.ertl, &self.ltl, &self.assembly];
        let changes = self.passes.iter().flat_map(|(_, change)| change.rows());
        whole.into_iter().flatten().map(|line| line.row).chain(changes)
    }
}

#[derive(Default)]
pub struct Narrator {
    pub story: Story,
    lineage: Option<Lineage>,
    /// The listing that the next change starts from.
    latest: Code,
}

impl Narrator {
    pub fn saw(&mut self, pass: Pass, view: View, coder: Coder) {
        let (story, context) = (&mut self.story, coder.context);
        match view {
            View::Select(function) => story.select = coder.plain(select::print(function, context)),
            View::Rtl(function) => self.saw_rtl(pass, function, coder),
            View::Ertl(function) => {
                story.ertl = coder.machine(ertl::print(function, context), &function.blocks);
                self.latest.clone_from(&story.ertl);
            }
            View::Round(round) => self.saw_round(round, coder),
            View::Ltl(function) => {
                story.ltl = coder.machine(ltl::print(function, context), &function.blocks);
            }
            View::Assembly(fragment) => {
                story.assembly = coder.plain(assembly::listing(fragment, context));
                story.assembly.retain(|line| !line.text.is_empty());
                self.latest = Code::new();
            }
            View::Allocation { .. } | View::Linear(_) => {}
        }
    }

    pub fn saw_final_rtl(&mut self, function: &rtl::Function, coder: Coder) {
        self.story.optimized = coder.rtl(function, &Naming::new(function, coder.context));
        self.lineage = None;
    }

    fn saw_rtl(&mut self, pass: Pass, function: &rtl::Function, coder: Coder) {
        if let Some(lineage) = &mut self.lineage {
            lineage.advance(function, coder.context);
            let code = coder.rtl(function, lineage.naming());
            let change = self.change_to(code);
            self.story.passes.push((pass.name(), change));
        } else {
            let lineage = self.lineage.insert(Lineage::new(function, coder.context));
            self.story.rtl = coder.rtl(function, lineage.naming());
            self.latest.clone_from(&self.story.rtl);
        }
    }

    fn saw_round(&mut self, round: &Round, coder: Coder) {
        let listing = ertl::print(round.function, coder.context);
        let ranges = ranges(round, listing.lines.len());
        let change = self.change_to(coder.machine(listing, &round.function.blocks));
        self.story.rounds.push(Replay::new(round, change, ranges, coder.context));
    }

    fn change_to(&mut self, code: Code) -> Change {
        let old = std::mem::replace(&mut self.latest, code);
        Change::new(&old, &self.latest)
    }
}

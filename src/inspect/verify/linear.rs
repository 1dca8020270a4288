//! Checks linear code: every jump has a label to go to, none is needless, and the frame is where
//! the unwind information will say that it is.

use rustc_hash::FxHashMap;

use super::flaw::{Locate, Verdict, require};
use super::ltl::{check_mark, step};
use crate::back::ertl::Operation;
use crate::back::linear::{Function, Line};
use crate::base::graph::{Block, ENTRY};

pub fn check(function: &Function) -> Verdict {
    let starts_well = matches!(function.lines.first(), Some(Line::Start { block: ENTRY, .. }));
    require!(starts_well, "the code does not start with the entry block");
    let checker = Checker::new(function)?;
    let (mut block, mut frame) = (ENTRY, Some(false));
    for (index, line) in function.lines.iter().enumerate() {
        if let Line::Start { block: next, .. } = *line {
            block = next;
        }
        frame = checker.line(index, frame).at(block, 0)?;
    }
    require!(frame.is_none(), "the code runs off its end");
    let mut entries = function.tables.iter().flat_map(|(_, entries)| entries);
    entries.try_for_each(|&target| checker.label(target).map(drop))
}

#[derive(Clone, Copy)]
struct Label {
    /// The first line from the label on that is not itself the start of a block.
    first_line: usize,
    is_written: bool,
    is_framed: bool,
}

struct Checker<'a> {
    function: &'a Function,
    labels: FxHashMap<Block, Label>,
    /// The block that has each table, in order.
    tables: Vec<Block>,
}

impl<'a> Checker<'a> {
    fn new(function: &'a Function) -> Verdict<Checker<'a>> {
        let (mut labels, mut first_line) = (FxHashMap::default(), function.lines.len());
        for (index, line) in function.lines.iter().enumerate().rev() {
            let Line::Start { block, is_target, is_framed, .. } = *line else {
                first_line = index;
                continue;
            };
            let label = Label { first_line, is_written: is_target, is_framed };
            require!(labels.insert(block, label).is_none(), "L{} stands twice", block.index());
        }
        let mut tables: Vec<_> = function.tables.iter().map(|&(block, _)| block).collect();
        tables.sort_unstable();
        Ok(Checker { function, labels, tables })
    }

    /// `frame` tells whether the frame exists, and is `None` after a line that never falls
    /// through. Gives the same for the next line.
    fn line(&self, index: usize, frame: Option<bool>) -> Verdict<Option<bool>> {
        let line = &self.function.lines[index];
        if let Line::Start { is_framed, .. } = *line {
            check_mark(is_framed, frame.unwrap_or(is_framed))?;
            return Ok(Some(is_framed));
        }
        require!(frame.is_some(), "nothing leads to the line after a jump");
        let is_framed = frame == Some(true);
        match *line {
            Line::Instruction(ref instruction) => {
                if let Operation::TableAddress { block, .. } = instruction.operation {
                    let exists = self.tables.binary_search(&block).is_ok();
                    require!(exists, "the jump table of L{} is missing", block.index());
                }
                step(&instruction.operation, &self.function.frame, is_framed).map(Some)
            }
            Line::Jump { condition, target, .. } => {
                self.jump(index, target, is_framed)?;
                Ok(condition.and(frame))
            }
            Line::Return(_) | Line::TailCall(..) => {
                require!(!is_framed, "the function ends without leaving its frame");
                Ok(None)
            }
            Line::Start { .. } | Line::JumpThroughTable { .. } | Line::Trap => Ok(None),
        }
    }

    fn jump(&self, index: usize, target: Block, is_framed: bool) -> Verdict {
        let (label, number) = (self.label(target)?, target.index());
        require!(label.is_framed == is_framed, "L{number} is marked for another frame");
        let mut following = self.function.lines[index + 1..].iter().map_while(|line| match *line {
            Line::Start { block, .. } => Some(block),
            _ => None,
        });
        require!(!following.any(|block| block == target), "a jump leads to the next line");
        Ok(())
    }

    /// The label that a jump to `target` needs.
    fn label(&self, target: Block) -> Verdict<Label> {
        let number = target.index();
        let is_written = self.labels.get(&target).is_some_and(|label| label.is_written);
        require!(is_written, "a jump leads to L{number}, which has no label");
        let label = self.labels[&target];
        if let Some(Line::Jump { condition: None, target: onward, .. }) =
            self.function.lines.get(label.first_line)
        {
            let is_endless =
                self.labels.get(onward).is_some_and(|next| next.first_line == label.first_line);
            require!(is_endless, "a jump leads to L{number}, which only jumps on");
        }
        Ok(label)
    }
}

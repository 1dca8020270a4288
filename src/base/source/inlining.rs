//! Positions for inlined code. Under `-g` each copy of an instruction gets a position of its own,
//! past those of the files, which also tells through which calls it came. Passes hand positions
//! on without looking at them, so the debugger learns of inlined calls at no cost to any pass.

use std::sync::RwLock;

use super::span::Position;
use crate::base::ir::Symbol;

/// Of calls that are inlined deeper than this, the innermost are not told apart.
const MOST_CALLS: usize = 32;
const UNPOISONED: &str = "a panic ends the process";

/// A call that a copy of its callee has replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InlinedCall {
    pub position: Position,
    pub callee: Symbol,
}

/// The numbers depend on how the threads ran, so no output may show them or go by their order.
#[derive(Default)]
pub struct Inlinings {
    /// The last position that is in a file.
    pub(super) last_in_files: Position,
    copies: RwLock<Vec<InlinedCopy>>,
}

#[derive(Clone, Copy)]
struct InlinedCopy {
    call: InlinedCall,
    /// The position in the callee, which may be that of a copy too.
    from: Position,
    in_file: Position,
}

impl Inlinings {
    /// The position for a copy of what is at `from` in the callee.
    pub fn copy(&self, from: Position, call: InlinedCall) -> Position {
        let copy = InlinedCopy { call, from, in_file: self.in_file(from) };
        let mut copies = self.copies.write().expect(UNPOISONED);
        copies.push(copy);
        Position(self.last_in_files.0 + copies.len() as u32)
    }

    /// Where the code at this position was written.
    pub fn in_file(&self, position: Position) -> Position {
        self.find(position).map_or(position, |copy| copy.in_file)
    }

    /// The inlined calls that the position is inside, the outermost first.
    pub fn calls_around(&self, position: Position) -> Vec<InlinedCall> {
        let mut calls = Vec::new();
        self.collect_calls(position, &mut calls);
        calls.truncate(MOST_CALLS);
        calls
    }

    fn collect_calls(&self, mut position: Position, calls: &mut Vec<InlinedCall>) {
        while let Some(InlinedCopy { call, from, .. }) = self.find(position)
            && calls.len() < MOST_CALLS
        {
            // A call is itself a copy only where recursion was inlined, which goes a few levels.
            self.collect_calls(call.position, calls);
            calls.push(InlinedCall { position: self.in_file(call.position), ..call });
            position = from;
        }
    }

    fn find(&self, position: Position) -> Option<InlinedCopy> {
        let index = position.0.checked_sub(self.last_in_files.0 + 1)?;
        self.copies.read().expect(UNPOISONED).get(index as usize).copied()
    }
}

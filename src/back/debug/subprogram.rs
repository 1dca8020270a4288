//! What the debugger is told of one function's code.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use gimli::write::Expression;
use index_vec::{IndexVec, index_vec};

use super::arguments::{Stay, track_arguments};
use crate::back::linear::{Function, Line};
use crate::back::x86::Label;
use crate::back::x86::abi::STACK_ALIGNMENT;
use crate::base::ir::Symbol;
use crate::base::listing::Context;
use crate::base::source::{InlinedCall, Position};
use crate::front::typing::debug_info::{FunctionInfo, ScopeId};
use crate::front::typing::tree::Local;
use crate::middle::rtl::{self, Home};

pub struct Subprogram {
    pub(super) symbol: Symbol,
    pub(super) position: Position,
    /// How many lines the function has.
    pub(super) length: usize,
    /// The line where `break FUNCTION` stops.
    pub start_of_body: usize,
    /// The lines that need a label, and those of them that enter or leave an inlined call.
    labelled: FixedBitSet,
    changes_call: FixedBitSet,
    /// The code of each scope.
    pub(super) scopes: IndexVec<ScopeId, Vec<Range<usize>>>,
    /// A call comes before those inside it.
    pub(super) calls: Vec<CallRange>,
    /// The address of each local that stays in the frame. Empty in optimized code.
    pub(super) homes: IndexVec<Local, Option<Expression>>,
    /// In optimized code, where each parameter is.
    pub(super) arguments: Vec<Vec<Stay>>,
    pub(super) can_be_called: bool,
}

/// An unbroken stretch of an inlined call's code.
pub struct CallRange {
    pub call: InlinedCall,
    pub lines: Range<usize>,
    /// The index of the one around it.
    pub parent: Option<usize>,
}

impl Subprogram {
    /// `source` is the RTL that `code` was made from. A function that was not written in C has no
    /// `info`.
    pub fn new(
        source: &rtl::Function,
        code: &Function,
        info: Option<&FunctionInfo>,
        context: Context,
    ) -> Subprogram {
        let length = code.lines.len();
        let mut this = Subprogram {
            symbol: code.symbol,
            position: code.position,
            length,
            start_of_body: start_of_body(code, info),
            labelled: FixedBitSet::with_capacity(length + 1),
            changes_call: FixedBitSet::with_capacity(length + 1),
            scopes: index_vec![Vec::new(); info.map_or(0, |info| info.scopes.len())],
            calls: Vec::new(),
            homes: source.debug.homes.iter().map(|&home| address(home, source, code)).collect(),
            arguments: Vec::new(),
            can_be_called: !source.debug.lacks_parameters,
        };
        this.find_ranges(code, info, context);
        if let Some(info) = info.filter(|_| this.homes.is_empty()) {
            this.arguments = track_arguments(source, code, info, this.start_of_body, context);
        }
        let ends = |lines: &Range<usize>| [lines.start, lines.end];
        this.changes_call.extend(this.calls.iter().flat_map(|call| ends(&call.lines)));
        this.labelled.extend(this.changes_call.ones().chain([0, length]));
        this.labelled.extend(this.scopes.iter().flatten().flat_map(ends));
        let stays = this.arguments.iter().flatten();
        this.labelled.extend(stays.flat_map(|stay| [stay.from.line, stay.to.line]));
        this
    }

    /// The label to put before a line, or after the last.
    pub fn label_at(&self, line: usize) -> Option<Label> {
        self.labelled.contains(line).then_some(Label::Line(self.symbol, line as u32))
    }

    pub fn changes_call_at(&self, line: usize) -> bool {
        self.changes_call.contains(line)
    }

    /// An instruction's position tells which inlined calls it is in, and which scopes.
    fn find_ranges(&mut self, code: &Function, info: Option<&FunctionInfo>, context: Context) {
        let positions = code.lines.iter().map(Line::position).enumerate();
        let mut starts: Vec<_> = positions.filter_map(|(line, at)| Some((line, at?))).collect();
        starts.dedup_by_key(|&mut (_, position)| position);
        let ends = starts.iter().skip(1).map(|&(line, _)| line).chain([self.length]);
        let mut open = Vec::new();
        for (&(start, position), end) in starts.iter().zip(ends) {
            let calls = context.sources.inlinings.calls_around(position);
            self.extend_calls(&mut open, &calls, start..end);
            let Some(info) = info else { continue };
            let scopes = info.scopes_around(calls.first().map_or(position, |call| call.position));
            for scope in scopes.filter(|&scope| !info.scopes[scope].variables.is_empty()) {
                match self.scopes[scope].last_mut() {
                    Some(last) if last.end == start => last.end = end,
                    _ => self.scopes[scope].push(start..end),
                }
            }
        }
    }

    /// `open` has the indices of the ranges that reach up to these lines, the outermost first.
    fn extend_calls(&mut self, open: &mut Vec<usize>, calls: &[InlinedCall], lines: Range<usize>) {
        let goes_on = |&(&index, &call): &(&usize, &InlinedCall)| self.calls[index].call == call;
        open.truncate(open.iter().zip(calls).take_while(goes_on).count());
        open.iter().for_each(|&index| self.calls[index].lines.end = lines.end);
        for &call in &calls[open.len()..] {
            self.calls.push(CallRange { call, lines: lines.clone(), parent: open.last().copied() });
            open.push(self.calls.len() - 1);
        }
    }
}

/// The first line past the frame and the moves of the parameters. Every call must get there exactly
/// once, so it is never past a branch or inside a loop.
fn start_of_body(code: &Function, info: Option<&FunctionInfo>) -> usize {
    let brace = info.map_or(code.position, |info| info.scopes[FunctionInfo::BODY].span.start);
    let is_in_head =
        |position| position == code.position || (code.position..brace).contains(&position);
    let mut last = 0;
    for (index, line) in code.lines.iter().enumerate() {
        match line {
            Line::Start { is_target: false, .. } => {}
            Line::Start { is_target: true, .. } => break,
            Line::Instruction(instruction) if is_in_head(instruction.position) => last = index,
            _ => return index,
        }
    }
    last
}

/// A slot that no instruction uses has no address.
fn address(home: Home, source: &rtl::Function, code: &Function) -> Option<Expression> {
    let (Home::In(slot) | Home::Behind(slot)) = home;
    let (offset, alignment) = (code.frame.below_call(slot)?, source.slots[slot].alignment);
    let mut address = Expression::new();
    // An object with more alignment than the stack is at the first address in its slot that suits.
    address.op_fbreg(offset + i64::from(alignment.saturating_sub(STACK_ALIGNMENT)));
    if alignment > STACK_ALIGNMENT {
        address.op_consts(-i64::from(alignment));
        address.op(gimli::DW_OP_and);
    }
    if let Home::Behind(_) = home {
        address.op_deref();
    }
    Some(address)
}

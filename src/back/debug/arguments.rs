//! Finds where optimized code keeps the values that its arguments came with, by following their
//! copies through registers and spill slots. It is a forward dataflow analysis of the final code,
//! so no pass needs to know of it.
//!
//!     movq %rdi, %rbx; call g; ...    the first is in %rdi until the call, and then in %rbx

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use crate::back::ertl::{FrameSlot, Operation, Place, Source};
use crate::back::linear::{Function, Line};
use crate::back::ltl::Frame;
use crate::back::x86::{Register, abi};
use crate::base::graph::Block;
use crate::base::ir::{Address, Base, Size};
use crate::base::listing::Context;
use crate::base::machine::convention::Location;
use crate::base::source::Position;
use crate::front::typing::debug_info::FunctionInfo;
use crate::middle::rtl;

/// The work for each instruction grows with the square of their number.
const MOST_ARGUMENTS: usize = 32;
/// A chain of backward jumps takes a sweep for each. After this many, no argument is shown.
const MOST_SWEEPS: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Register(Register),
    /// At this distance from where the stack pointer was before the call.
    Stack(i64),
}

/// A range of code in which an argument is in one place.
pub struct Stay {
    pub holder: Holder,
    pub from: Point,
    pub to: Point,
}

/// The start of a line, or one byte into it. What an instruction destroys is there until it starts,
/// but not while it runs, which for a call is when a backtrace looks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub line: usize,
    pub is_inside: bool,
}

/// The parameter with this index is in the low bytes of the holder.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Fact {
    parameter: usize,
    size: Size,
    holder: Holder,
}

type Facts = SmallVec<[Fact; 8]>;

/// Gives the stays of each parameter.
pub fn track_arguments(
    source: &rtl::Function,
    code: &Function,
    info: &FunctionInfo,
    start_of_body: usize,
    context: Context,
) -> Vec<Vec<Stay>> {
    let mut stays: Vec<Vec<Stay>> = info.parameters.iter().map(|_| Vec::new()).collect();
    let mut flow = Flow::new(code, on_entry(source, info));
    if flow.on_entry.is_empty() || (0..MOST_SWEEPS).all(|_| flow.sweep(|_, _| {})) {
        return stays;
    }
    let mut last = Point { line: 0, is_inside: false };
    flow.sweep(|end, facts| {
        extend_stays(&mut stays, last, end, facts);
        last = end;
    });
    for (parameter, stays) in info.parameters.iter().zip(&mut stays) {
        // Nothing tells where in the code a change happens, so only the breakpoint is safe.
        let in_next_round = source.debug.loops_for_recursion.then_some(Position(u32::MAX));
        if let Some(change) = parameter.first_change.or(in_next_round) {
            let is_inside = comes_before(&code.lines[start_of_body], change, context);
            let limit = Point { line: start_of_body, is_inside };
            stays.retain(|stay| stay.from < limit);
            stays.iter_mut().for_each(|stay| stay.to = stay.to.min(limit));
        }
    }
    stays
}

fn on_entry(source: &rtl::Function, info: &FunctionInfo) -> Facts {
    let fact = |(&pseudo, (_, location)): (&rtl::Pseudo, (_, Location))| {
        let name = Some(source.pseudos[pseudo].name?);
        let parameter = info.parameters.iter().position(|found| found.declaration.name == name)?;
        let holder = match location {
            Location::Stack(offset) => Holder::Stack(offset.into()),
            _ => Holder::Register(abi::argument_register(location)?),
        };
        Some(Fact { parameter, size: source.type_of(pseudo).size(), holder })
    };
    let arguments = source.parameters().iter().zip(abi::locate_arguments(&source.signature));
    arguments.take(MOST_ARGUMENTS).filter_map(fact).collect()
}

/// Whether the line has code of its own, from no later than `limit` in the source.
fn comes_before(line: &Line, limit: Position, context: Context) -> bool {
    let is_enter = matches!(line, Line::Instruction(line) if line.operation == Operation::Enter);
    line.position().filter(|_| !is_enter).is_some_and(|position| {
        let calls = context.sources.inlinings.calls_around(position);
        calls.first().map_or(position, |call| call.position) < limit
    })
}

/// The facts hold between the two points. A parameter stays with its holder for as long as it can.
fn extend_stays(stays: &mut [Vec<Stay>], from: Point, to: Point, facts: &[Fact]) {
    for &Fact { parameter, holder, .. } in facts {
        if let Some(stay) = stays[parameter].last_mut()
            && (stay.holder, stay.to) == (holder, from)
        {
            stay.to = to;
        }
    }
    for &Fact { parameter, holder, .. } in facts {
        if stays[parameter].last().is_none_or(|stay| stay.to != to) {
            stays[parameter].push(Stay { holder, from, to });
        }
    }
}

struct Flow<'a> {
    code: &'a Function,
    on_entry: Facts,
    /// What holds at every jump to each block, and at every jump through a table, once one is seen.
    at_blocks: IndexVec<Block, Option<Facts>>,
    at_tables: Option<Facts>,
}

impl<'a> Flow<'a> {
    fn new(code: &'a Function, on_entry: Facts) -> Flow<'a> {
        let count =
            |line: &Line| if let Line::Start { block, .. } = line { block.index() + 1 } else { 0 };
        let at_blocks = index_vec![None; code.lines.iter().map(count).max().unwrap_or(0)];
        Flow { code, on_entry, at_blocks, at_tables: None }
    }

    /// Goes once through the lines, and returns whether anything was learnt. `visit` is told of
    /// points in order, each with what holds from the one before up to it.
    fn sweep(&mut self, mut visit: impl FnMut(Point, &[Fact])) -> bool {
        let (mut current, mut has_changed) = (Some(self.on_entry.clone()), false);
        for (index, line) in self.code.lines.iter().enumerate() {
            match (line, &mut current) {
                (&Line::Start { block, .. }, _) => {
                    meet(&mut current, &self.at_blocks[block]);
                }
                (Line::Instruction(instruction), Some(facts)) => {
                    step(&instruction.operation, index, facts, &self.code.frame, &mut visit);
                    continue;
                }
                (&Line::Jump { target, .. }, _) => {
                    has_changed |= meet(&mut self.at_blocks[target], &current)
                }
                (Line::JumpThroughTable { .. }, _) => _ = meet(&mut self.at_tables, &current),
                _ => {}
            }
            visit(Point { line: index + 1, is_inside: false }, current.as_deref().unwrap_or(&[]));
            if !matches!(line, Line::Start { .. } | Line::Jump { condition: Some(_), .. }) {
                current = None;
            }
        }
        for &target in self.code.tables.iter().flat_map(|(_, targets)| targets) {
            has_changed |= meet(&mut self.at_blocks[target], &self.at_tables);
        }
        has_changed
    }
}

/// Takes the facts across the instruction on a line.
fn step(
    operation: &Operation<Register>,
    line: usize,
    facts: &mut Facts,
    frame: &Frame,
    mut visit: impl FnMut(Point, &[Fact]),
) {
    let mut copies = copies(operation, facts, frame);
    let survives = |fact: &Fact| !destroys(operation, fact.holder, frame);
    if !facts.iter().all(survives) {
        visit(Point { line, is_inside: true }, facts);
        facts.retain(|fact| survives(fact) || copies.contains(fact));
    }
    visit(Point { line: line + 1, is_inside: false }, facts);
    copies.retain(|copy| !facts.contains(copy));
    facts.extend(copies);
}

/// Keeps what holds on another path too, and returns whether that is a change. `None` is no path.
fn meet(known: &mut Option<Facts>, other: &Option<Facts>) -> bool {
    let Some(other) = other else { return false };
    let count = known.as_ref().map(Facts::len);
    let facts = known.get_or_insert_with(|| other.clone());
    facts.retain(|fact| other.contains(fact));
    count != Some(facts.len())
}

/// The facts that the instruction makes by copying.
fn copies(operation: &Operation<Register>, facts: &[Fact], frame: &Frame) -> Facts {
    let (size, from, to) = match *operation {
        Operation::Move { size, from: Source::Place(from), to } => (size, from, to),
        Operation::Extend { extension, from, to, .. } => {
            (extension.from, from, Place::Register(to))
        }
        _ => return Facts::new(),
    };
    let (Some(from), Some(to)) = (holder(from, frame), holder(to, frame)) else {
        return Facts::new();
    };
    let copied = facts.iter().filter(|fact| fact.holder == from && fact.size <= size);
    copied.map(|&fact| Fact { holder: to, ..fact }).collect()
}

/// Of memory, only the slots that no pointer can reach are followed.
fn holder(place: Place<Register>, frame: &Frame) -> Option<Holder> {
    match place {
        Place::Register(register) => Some(Holder::Register(register)),
        Place::Memory(Address { base: Base::Slot(slot), index: None, offset: 0 })
            if matches!(frame.slots[slot].0, FrameSlot::Spill(_) | FrameSlot::Incoming(_)) =>
        {
            frame.below_call(slot).map(Holder::Stack)
        }
        Place::Memory(_) => None,
    }
}

fn destroys(operation: &Operation<Register>, held: Holder, frame: &Frame) -> bool {
    use Operation::*;
    match (*operation, held) {
        (Enter, Holder::Register(register)) => {
            frame.scratch().contains(register) || register == abi::FRAME_POINTER
        }
        (Leave, Holder::Register(Frame::LEAVE_SCRATCH)) => frame.has_guard,
        (_, Holder::Register(register)) => operation.writes().contains(register),
        (Leave, Holder::Stack(offset)) => offset < 0,
        (Move { to, .. }, _) => holder(to, frame) == Some(held),
        (Compare { .. } | Test { .. } | Extend { .. } | Multiply { .. } | MoveIf { .. }, _) => {
            false
        }
        (Alu { to: Place::Register(_), .. }, _) => false,
        // Any other use of the slot may write it.
        (other, _) => {
            other.slot().and_then(|slot| frame.below_call(slot)).map(Holder::Stack) == Some(held)
        }
    }
}

//! Tail recursion elimination (Steele, 1977), with accumulators for the sums and products that
//! wait for the result (Burstall and Darlington, JACM 1977).
//!
//!     f(n) { return n ? n * f(n - 1) : 1; }    becomes    a = 1; while (n) a *= n--; return a;
//!
//! Needs SSA form.

use smallvec::SmallVec;

use super::accumulators::{Accumulators, Pending};
use super::splice::fits;
use crate::base::graph::{Block, ENTRY, Shape};
use crate::base::ir::ValueType;
use crate::base::support::remove_at;
use crate::middle::opt::analysis::{AliasAnalysis, Facts, Footprint};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{
    BasicBlock, Edge, Function, Instruction, InstructionKind, Operand, Pseudo, Terminator,
};

/// The longest chain of sums and products that may wait for a call.
const MOST_PENDING: usize = 7;

struct Site {
    block: Block,
    /// The indices of the call and of the instructions that depend on it.
    removed: SmallVec<[usize; 4]>,
    arguments: SmallVec<[Operand; 2]>,
    pending: SmallVec<[Pending; 2]>,
}

pub fn run(function: &mut Function, shape: &Shape, facts: &Facts) -> Outcome {
    if !function.is_recursive() || function.exposes_frame() || function.signature.results.len() > 1
    {
        return Outcome::Unchanged;
    }
    let sites = find_sites(function, shape, facts);
    if sites.is_empty() {
        return Outcome::Unchanged;
    }
    let header = function.blocks.next_idx();
    let width = function
        .signature
        .sole_result()
        .map(ValueType::width)
        .filter(|_| sites.iter().any(|site| !site.pending.is_empty()));
    let accumulators = width.map(|width| Accumulators::new(function, width));
    for site in sites {
        let block = &mut function.blocks[site.block];
        remove_at(&mut block.instructions, site.removed);
        block.terminator = Terminator::Jump(Edge::new(header, site.arguments));
        if let Some(accumulators) = accumulators {
            for &pending in site.pending.iter().rev() {
                accumulators.absorb(function, site.block, pending);
            }
        }
    }
    move_entry_to(function, header);
    function.debug.loops_for_recursion = true;
    if let Some(accumulators) = accumulators {
        accumulators.start_and_finish(function);
    }
    Outcome::COPIED_BLOCKS
}

fn find_sites(function: &Function, shape: &Shape, facts: &Facts) -> Vec<Site> {
    let only_reads =
        AliasAnalysis::new(function, shape, facts).summarize(function, shape).only_reads();
    // A null pointer must not stop the program ahead of a division by zero deeper down.
    let could_divide = |instruction: &Instruction| match instruction.call() {
        Some(call) => call.direct() != Some(function.symbol) && facts.effects(call).may_not_return,
        None => instruction.operation().is_some() && !instruction.is_pure(),
    };
    let loads_may_move = only_reads && !function.instructions().any(could_divide);
    // An accumulator is work to do after every other tail call, which then uses stack. That adds
    // up only if the callee comes back here, and then its effects cannot be known yet.
    let may_accumulate = function.tail_calls().all(|call| {
        call.direct() == Some(function.symbol)
            || facts.effects(call).writes != Footprint::EVERYTHING
    });
    let sites =
        function.blocks.indices().filter_map(|block| Site::find(function, block, loads_may_move));
    sites.filter(|site| may_accumulate || site.pending.is_empty()).collect()
}

/// No edge may lead to the entry, so its code moves to `header`, which is the next new block.
fn move_entry_to(function: &mut Function, header: Block) {
    let parameters = function.blocks[ENTRY].parameters.clone();
    let start = Edge::new(header, parameters.iter().map(|&parameter| parameter.into()).collect());
    let entry = BasicBlock { parameters, ..BasicBlock::forwarding(start, function.position) };
    let body = std::mem::replace(&mut function.blocks[ENTRY], entry);
    function.blocks.push(body);
}

impl Site {
    /// What follows the call and does not depend on it moves before it. A load may, if the
    /// function changes nothing and can trap in no other way.
    fn find(function: &Function, block: Block, loads_may_move: bool) -> Option<Site> {
        let body = &function.blocks[block];
        let returned = function.returned_after(body)?.pop();
        let index =
            body.instructions.iter().rposition(|instruction| instruction.call().is_some())?;
        let (call, result) = (body.instructions[index].call()?, body.instructions[index].result());
        if call.direct() != Some(function.symbol) || !fits(call, function) {
            return None;
        }
        let mut site = Site {
            block,
            removed: smallvec::smallvec![index],
            arguments: call.arguments.iter().copied().collect(),
            pending: SmallVec::new(),
        };
        let mut chain: SmallVec<[Pseudo; 4]> = result.into_iter().collect();
        for (index, instruction) in body.instructions.iter().enumerate().skip(index + 1) {
            let mut dependences = 0;
            instruction.for_each_use(|pseudo| dependences += usize::from(chain.contains(&pseudo)));
            match dependences {
                0 if instruction.is_pure()
                    || (loads_may_move
                        && matches!(instruction.kind, InstructionKind::Load { .. })) => {}
                1 if site.pending.len() < MOST_PENDING => {
                    site.pending.push(Pending::of(instruction, (*chain.last()?).into())?);
                    site.removed.push(index);
                    chain.extend(instruction.result());
                }
                _ => return None,
            }
        }
        let passes_result = returned.is_none() || returned == chain.last().map(|&last| last.into());
        let is_always_returned =
            || chain.is_empty() && returned.is_some_and(|value| always_returns(function, value));
        (passes_result || is_always_returned()).then_some(site)
    }
}

/// Whether the function has only one constant to return, as a procedure in mini-C has.
fn always_returns(function: &Function, value: Operand) -> bool {
    value.immediate().is_some()
        && function.blocks.iter().all(
            |block| !matches!(block.terminator, Terminator::Return(ref other) if other[..] != [value]),
        )
}

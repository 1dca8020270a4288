//! Loop alignment (Intel's *Optimization Reference Manual*, "Code Alignment"): a tight loop starts
//! at a boundary, so that the processor fetches it in as few pieces as it can.
//!
//!     L1: ...; jne L1    becomes    .p2align 4; L1: ...; jne L1

use index_vec::{IndexVec, index_vec};

use super::code::Line;
use super::copy_tails::is_dispatch;
use crate::back::ertl::Code;
use crate::back::x86::Register;
use crate::base::graph::{Block, Loop, Loops};

/// A loop is aligned if it is estimated to run this often for each call.
const HOT: f32 = 4.0;

/// Aligns the topmost of the blocks that each hot innermost loop jumps back to. Beside a call, the
/// fetching of the loop's own code would not be noticed.
pub fn align_loops(lines: &mut [Line], code: &Code<Register>, loops: &Loops) {
    let mut is_jumped_back_to: IndexVec<Block, bool> = index_vec![false; code.len()];
    let mut tops: IndexVec<Loop, Option<&mut bool>> = loops.all().map(|_| None).collect();
    let calls_often = |block: Block, loop_| {
        code[block].calls() && 2.0 * code[block].frequency > code[loops.header(loop_)].frequency
    };
    // An interpreter's check for signals may lead back to itself, but seldom does.
    let leaves_to_dispatch = |block: Block, loop_| {
        code[block]
            .terminator
            .targets()
            .iter()
            .any(|&to| !loops.contains(loop_, to) && is_dispatch(code, to))
    };
    let is_tight = |loop_| {
        !loops.has_children(loop_)
            && !leaves_to_dispatch(loops.header(loop_), loop_)
            && !loops.blocks(loop_).iter().any(|&block| calls_often(block, loop_))
    };
    for line in lines.iter_mut().rev() {
        match line {
            Line::Jump { target, .. } => is_jumped_back_to[*target] = true,
            Line::Start { block, is_aligned, .. } => {
                let is_top = is_jumped_back_to[*block] && code[*block].frequency >= HOT;
                if let Some(this) = loops.innermost(*block).filter(|_| is_top) {
                    tops[this] = Some(is_aligned);
                }
            }
            _ => {}
        }
    }
    for (loop_, is_aligned) in
        tops.into_iter_enumerated().filter_map(|(loop_, top)| Some((loop_, top?)))
    {
        *is_aligned = is_tight(loop_);
    }
}

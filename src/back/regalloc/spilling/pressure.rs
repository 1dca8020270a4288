//! Pre-spilling: bounds the register pressure before the interference graph is built, since the
//! graph grows with its square. Treats live ranges as plain intervals, as linear scan does (Poletto
//! and Sarkar, TOPLAS 1999).
//!
//! ```text
//! 500 values live at once    become    the 64 most densely used, and 436 in slots
//! ```

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::ops::RangeInclusive;

use index_vec::{IndexVec, index_vec};

use super::history::History;
use super::rewrite::{Placement, rewrite, spill_slot};
use crate::back::ertl::{Function, Temporary};
use crate::back::regalloc::classes::{class_of, classes_of};
use crate::back::regalloc::liveness::Liveness;
use crate::back::x86::RegisterClass;
use crate::base::graph::{Block, Loops, Shape};

/// Several times the number of registers, so that the colouring still has the choice.
const MOST_LIVE: usize = 64;
const MOST_FOR_LIVENESS: usize = 1000;
/// A function with fewer temporaries than this is cheap whatever its pressure.
const LEAST_TEMPORARIES: usize = 1000;

pub fn bound_pressure(function: &mut Function, shape: &Shape, history: &mut History) {
    if function.temporaries.len() < LEAST_TEMPORARIES {
        return;
    }
    let mut intervals = intervals(function, &shape.loops);
    intervals.sort_by_key(|interval| *interval.span.start());
    let of_class = |&class: &RegisterClass| true_excess(function, shape, class, &intervals);
    let excess: Vec<_> = classes_of(function).iter().flat_map(of_class).collect();
    if !excess.is_empty() {
        let mut placements = index_vec![Placement::Register; function.temporaries.len()];
        for temporary in excess {
            placements[temporary] = Placement::Slot(
                function.slots.push(spill_slot(function.temporaries[temporary].type_)),
            );
        }
        rewrite(function, &placements, history);
    }
}

/// Where many paths join, intervals overlap although their values are never live together. So
/// liveness has the last word on the values that cross blocks, as long as it is affordable.
fn true_excess(
    function: &Function,
    shape: &Shape,
    class: RegisterClass,
    intervals: &[Interval],
) -> Vec<Temporary> {
    let of_class =
        || intervals.iter().filter(|interval| class_of(function, interval.temporary) == class);
    let apparent = excess(of_class(), MOST_LIVE);
    if apparent.is_empty() || !excess(of_class(), MOST_FOR_LIVENESS).is_empty() {
        return apparent;
    }
    let liveness = Liveness::new(function, shape, class);
    match shape.loops.order.iter().all(|&block| liveness.at_end(block).len() <= MOST_LIVE) {
        true => excess(of_class().filter(|interval| interval.is_local), MOST_LIVE),
        false => apparent,
    }
}

/// The pseudo-registers to spill at once: those used least for their length.
fn excess<'a>(intervals: impl Iterator<Item = &'a Interval>, most: usize) -> Vec<Temporary> {
    let (mut by_density, mut by_end, mut excess) = (BTreeSet::new(), BinaryHeap::new(), Vec::new());
    for &Interval { temporary, ref span, accesses, .. } in intervals {
        while let Some(&Reverse((end, key))) = by_end.peek()
            && end < *span.start()
        {
            by_density.remove(&key);
            by_end.pop();
        }
        // The bits of a positive float order as it does.
        let key = ((accesses / (span.end() - span.start() + 1) as f32).to_bits(), temporary);
        by_density.insert(key);
        by_end.push(Reverse((*span.end(), key)));
        if by_density.len() > most {
            excess.extend(by_density.pop_first().map(|(_, temporary)| temporary));
        }
    }
    excess
}

#[derive(Clone)]
struct Interval {
    temporary: Temporary,
    span: RangeInclusive<u32>,
    accesses: f32,
    /// Whether it lies in one block.
    is_local: bool,
}

fn intervals(function: &Function, loops: &Loops) -> Vec<Interval> {
    let mut intervals: IndexVec<Temporary, Option<(Interval, [Block; 2])>> =
        index_vec![None; function.temporaries.len()];
    let mut block_ends: IndexVec<Block, u32> = index_vec![0; function.blocks.len()];
    let mut now = 0;
    for &block in &loops.order {
        function.blocks[block].for_each(|temporary, _| {
            now += 1;
            let empty = (
                Interval { temporary, span: now..=now, accesses: 0.0, is_local: true },
                [block; 2],
            );
            let (interval, blocks) = intervals[temporary].get_or_insert(empty);
            interval.span = *interval.span.start()..=now;
            interval.accesses += function.blocks[block].frequency;
            blocks[1] = block;
        });
        block_ends[block] = now;
    }
    // A value that enters a loop is live until the end of it.
    let extended = |(interval, [first, last]): (Interval, [Block; 2])| {
        let entered = loops.around(last).take_while(|&this| !loops.contains(this, first)).last();
        let end = entered
            .and_then(|this| loops.blocks(this).last())
            .map_or(*interval.span.end(), |&block| block_ends[block]);
        Interval { span: *interval.span.start()..=end, is_local: first == last, ..interval }
    };
    intervals
        .into_iter()
        .flatten()
        .filter(|(interval, _)| interval.temporary.is_pseudo())
        .map(extended)
        .collect()
}

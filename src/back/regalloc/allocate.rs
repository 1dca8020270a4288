//! The allocator's loop: build, colour, spill, and again.

use index_vec::IndexVec;

use super::colouring::{Colouring, Graph, Node, colour};
use super::early_exits::split_off_early_exits;
use super::interference::{build_graph, node_of, temporary_of};
use super::liveness::Liveness;
use super::spilling::{Candidates, Census, History, Plan, bound_pressure};
use crate::back::ertl::{Function, Temporary, flow_of};
use crate::back::x86::{Register, RegisterClass, RegisterSet, abi};
use crate::base::graph::Shape;
use crate::base::pass::Pass;
use crate::base::settings::Settings;

pub struct Allocation {
    /// The function with its spill code.
    pub function: Function,
    /// Has a register for each temporary that occurs in `function`.
    pub registers: IndexVec<Temporary, Option<Register>>,
}

/// One attempt at colouring. Node `n` is temporary `n`.
pub struct Round<'a> {
    /// Counts from one.
    pub number: usize,
    pub function: &'a Function,
    pub liveness: &'a Liveness,
    pub graph: &'a Graph,
    pub palette: &'a [Register],
    pub colouring: &'a Colouring,
}

pub fn allocate(
    mut function: Function,
    mut shape: Shape,
    settings: &Settings,
    watcher: Option<&dyn Fn(&Round)>,
) -> Allocation {
    let palette =
        &abi::palette(RegisterClass::General, settings.registers, function.has_frame_pointer)[..];
    let colours: Vec<Node> = palette.iter().map(|&register| node_of(register)).collect();
    let mut history = History::default();
    bound_pressure(&mut function, &shape.loops, &mut history);
    if settings.runs(Pass::ShrinkWrap) {
        split_off_early_exits(&mut function, &shape);
    }
    let mut number = 0;
    loop {
        number += 1;
        if function.blocks.len() > shape.flow.block_count() {
            shape = Shape::new(flow_of(&function.blocks));
        }
        let liveness = Liveness::new(&function, &shape);
        let census = Census::new(&function, settings.runs(Pass::Rematerialize));
        let graph = build_graph(&function, &liveness, |it| census.price(it, &history));
        let watched = watcher.map(|watcher| (watcher, graph.clone()));
        let colouring = &colour(graph, &colours, watcher.is_some());
        if let Some((watcher, graph)) = &watched {
            let (function, liveness) = (&function, &liveness);
            watcher(&Round { number, function, liveness, graph, palette, colouring });
        }
        if colouring.spills.is_empty() {
            let registers =
                colouring.colours.iter().map(|colour| temporary_of((*colour)?).machine()).collect();
            return Allocation { function, registers };
        }
        let mut plan = Plan::new(&function, &colouring.spills, &census, &mut history);
        if settings.runs(Pass::SplitRanges) {
            let candidates =
                Candidates::new(&function, &liveness, &colouring.spills, &census, &history);
            let palette = RegisterSet::of(palette);
            plan.split_ranges(&mut function, candidates, &shape, &liveness, palette, &mut history);
        }
        plan.carry_out(&mut function, &mut history);
    }
}

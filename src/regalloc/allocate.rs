//! The allocator's loop: build, colour, spill, and again.

use index_vec::{IndexVec, index_vec};

use super::bursts::split_bursts;
use super::census::Census;
use super::colouring::{Colouring, Graph, Node, colour};
use super::early_exits::split_off_early_exits;
use super::history::History;
use super::interference::{build_graph, node_of, temporary_of};
use super::liveness::Liveness;
use super::pressure;
use super::rewrite::{Fate, rewrite};
use super::spill::decide_fates;
use super::split::Splitter;
use crate::ertl::{FrameSlot, Function, Temporary, flow_of};
use crate::graph::Shape;
use crate::pass::Pass;
use crate::settings::Settings;
use crate::x86::{Register, RegisterSet, abi};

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
    let palette = abi::palette(settings.registers, settings.keeps_frame_pointer);
    let colours: Vec<Node> = palette.iter().map(|&register| node_of(register)).collect();
    let mut history = History::default();
    bound_pressure(&mut function, &shape, &mut history);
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
        let graph = build_graph(
            &function,
            &liveness,
            settings.runs(Pass::TieLoopVariables).then_some(&shape.loops),
            |temporary| census.price(temporary, &history),
        );
        let watched = watcher.map(|watcher| (watcher, graph.clone()));
        let colouring = colour(graph, &colours, settings.runs(Pass::Bias), watcher.is_some());
        if let Some((watcher, graph)) = &watched {
            watcher(&Round {
                number,
                function: &function,
                liveness: &liveness,
                graph,
                palette: &palette,
                colouring: &colouring,
            });
        }
        if colouring.spills.is_empty() {
            let registers =
                colouring.colours.iter().map(|colour| temporary_of((*colour)?).machine()).collect();
            return Allocation { function, registers };
        }
        let (mut fates, new_slots) = decide_fates(&function, &colouring.spills, &census, &history);
        if settings.runs(Pass::SplitRanges) {
            let mut splitter = Splitter::new(
                &shape,
                &liveness,
                RegisterSet::of(&palette),
                &colouring.spills,
                &history,
            );
            let crossings = splitter.worth_saving(&function, &census, &colouring.spills);
            splitter.save_around_calls(&mut function, &crossings, &mut fates, &mut history);
            splitter.split_around_loops(&mut function, &mut fates, &mut history);
            split_bursts(&mut function, &mut fates, &mut history);
        }
        function.slots.extend(std::iter::repeat_n(FrameSlot::Spill, new_slots));
        rewrite(&mut function, &fates, &mut history);
    }
}

fn bound_pressure(function: &mut Function, shape: &Shape, history: &mut History) {
    let excess = pressure::excess(function, &shape.loops);
    if !excess.is_empty() {
        let mut fates = index_vec![Fate::Stays; function.temporaries.len()];
        for temporary in excess {
            fates[temporary] = Fate::Slot(function.slots.push(FrameSlot::Spill));
        }
        rewrite(function, &fates, history);
    }
}

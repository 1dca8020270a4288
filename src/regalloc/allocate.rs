//! The allocator's loop: build, colour, spill, and again.

use index_vec::{IndexVec, index_vec};

use super::colouring::{Colouring, Graph, Node, colour};
use super::interference::{build_graph, node_of, temporary_of};
use super::liveness::Liveness;
use super::pressure;
use super::rewrite::Fate;
use super::spill::{Census, History, decide_fates};
use crate::ertl::{FrameSlot, Function, Temporary};
use crate::graph::Shape;
use crate::settings::Settings;
use crate::x86::{Register, abi};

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
    shape: Shape,
    settings: &Settings,
    watcher: Option<&dyn Fn(&Round)>,
) -> Allocation {
    let palette = abi::palette(settings.registers, settings.keeps_frame_pointer);
    let colours: Vec<Node> = palette.iter().map(|&register| node_of(register)).collect();
    let mut history = History::default();
    bound_pressure(&mut function, &shape, &mut history);
    let mut number = 0;
    loop {
        number += 1;
        let liveness = Liveness::new(&function, &shape);
        let census = Census::new(&function, true);
        let mut graph = build_graph(&function, &liveness);
        for (node, entry) in graph.nodes.iter_mut_enumerated() {
            entry.price = census.price(temporary_of(node), &history);
        }
        let watched = watcher.map(|watcher| (watcher, graph.clone()));
        let colouring = colour(graph, &colours, true, watcher.is_some());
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
        let mut slots = function.slots.clone();
        let fates = decide_fates(&colouring.spills, &census, &history, &mut slots);
        function.slots = slots;
        history.rewrite(&mut function, &fates);
    }
}

fn bound_pressure(function: &mut Function, shape: &Shape, history: &mut History) {
    let excess = pressure::excess(function, &shape.loops);
    if !excess.is_empty() {
        let mut fates = index_vec![Fate::Stays; function.temporaries.len()];
        for temporary in excess {
            fates[temporary] = Fate::Slot(function.slots.push(FrameSlot::Spill));
        }
        history.rewrite(function, &fates);
    }
}

//! The allocator's loop: build, colour, spill, and again.

use index_vec::IndexVec;

use super::classes::classes_of;
use super::colouring::{Colouring, Graph, Node, colour};
use super::early_exits::split_off_early_exits;
use super::interference::{build_graph, node_of, temporary_of};
use super::liveness::Liveness;
use super::spilling::{Candidates, History, Origin, Plan, SpillCosts, bound_pressure};
use crate::back::ertl::{FrameSlot, Function, Temporary, flow_of};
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

/// One attempt at colouring one class. Node `n` is temporary `n`.
pub struct Round<'a> {
    /// Counts from one, on through the classes.
    pub number: usize,
    pub function: &'a Function,
    pub liveness: &'a Liveness,
    pub graph: &'a Graph,
    pub palette: &'a [Register],
    pub colouring: &'a Colouring,
}

impl Round<'_> {
    pub fn class(&self) -> RegisterClass {
        self.liveness.class
    }

    /// In the first round: how many values were spilled before it, to keep its graph small.
    pub fn early_spills(&self) -> usize {
        let spills = self.function.slots.iter().filter(|slot| matches!(slot, FrameSlot::Spill(_)));
        if self.number == 1 { spills.count() } else { 0 }
    }

    pub fn title(&self) -> String {
        match self.class() {
            RegisterClass::General => format!("round {}", self.number),
            RegisterClass::Sse => format!("round {} (SSE)", self.number),
        }
    }
}

/// The registers that the function's values of this class may be given, the preferred ones first.
pub fn palette(function: &Function, class: RegisterClass, settings: &Settings) -> Vec<Register> {
    abi::palette(class, settings.registers, function.has_frame_pointer)
}

pub fn allocate(
    mut function: Function,
    shape: Shape,
    settings: &Settings,
    watcher: Option<&dyn Fn(&Round)>,
) -> Allocation {
    let mut history = History::default();
    bound_pressure(&mut function, &shape, &mut history);
    if settings.runs(Pass::ShrinkWrap) {
        split_off_early_exits(&mut function, &shape);
    }
    let classes = classes_of(&function);
    let mut allocator = Allocator { function, shape, history, rounds: 0, settings, watcher };
    let mut registers = IndexVec::<Temporary, Option<Register>>::new();
    for &class in classes {
        let colours = allocator.colour_class(class).colours;
        registers.resize(colours.len(), None);
        for (register, colour) in registers.iter_mut().zip(colours) {
            *register = register.or(colour.and_then(|colour| temporary_of(colour).machine()));
        }
    }
    Allocation { function: allocator.function, registers }
}

struct Allocator<'a> {
    function: Function,
    shape: Shape,
    history: History,
    rounds: usize,
    settings: &'a Settings,
    watcher: Option<&'a dyn Fn(&Round)>,
}

impl Allocator<'_> {
    fn colour_class(&mut self, class: RegisterClass) -> Colouring {
        let palette = palette(&self.function, class, self.settings);
        loop {
            if let Some(colouring) = self.round(class, &palette) {
                return colouring;
            }
        }
    }

    /// Gives the colouring if it spills nothing, and else adds the spill code.
    fn round(&mut self, class: RegisterClass, palette: &[Register]) -> Option<Colouring> {
        let Allocator { function, shape, history, rounds, settings, watcher } = self;
        *rounds += 1;
        if function.blocks.len() > shape.flow.block_count() {
            *shape = Shape::new(flow_of(&function.blocks));
        }
        let liveness = &Liveness::new(function, shape, class);
        let costs = SpillCosts::new(function, settings.runs(Pass::Rematerialize));
        // Leaving SSA form joins a variable's parts by moves. If only some of them were spilled,
        // those moves would become loads and stores on the edges between them.
        let splits = settings.runs(Pass::SplitRanges);
        let is_eager = |temporary| {
            splits && history.origin(temporary) == Origin::Program && !costs.is_local(temporary)
        };
        let graph =
            build_graph(function, liveness, |temporary| costs.of(temporary, history), is_eager);
        let watched = watcher.map(|watcher| (watcher, graph.clone()));
        let colours: Vec<Node> = palette.iter().map(|&register| node_of(register)).collect();
        let colouring = colour(graph, &colours, watcher.is_some());
        if let Some((watcher, graph)) = &watched {
            watcher(&Round {
                number: *rounds,
                function,
                liveness,
                graph,
                palette,
                colouring: &colouring,
            });
        }
        let spills = &colouring.spills;
        if spills.is_empty() {
            return Some(colouring);
        }
        let mut plan = Plan::new(function, liveness, spills, &costs, history);
        if splits {
            let candidates = Candidates::new(function, liveness, spills, &costs, history);
            plan.split_ranges(
                function,
                candidates,
                shape,
                liveness,
                RegisterSet::of(palette),
                history,
            );
        }
        plan.carry_out(function, history);
        None
    }
}

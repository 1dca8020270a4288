//! Sparse conditional constant propagation (Wegman and Zadeck, TOPLAS 1991), over intervals. Assumes
//! that no block runs and no value varies until shown otherwise, so it sees through loops.
//!
//!     k = 1; loop { if (k != 1) k = 2; } use(k);    becomes    loop {} use(1);
//!
//! Needs SSA form, and keeps it. Folds constants and branches itself, and leaves the intervals to
//! the next value numbering, where a known sign makes a division cheaper.

use index_vec::{IndexVec, index_vec};

use crate::base::algebra::Interval;
use crate::base::graph::{Block, ENTRY, Shape, Worklist};
use crate::base::ir::{Operation, Test, ValueType, VariableInfo, Width};
use crate::base::support::Lists;
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo, Terminator};

/// A value that comes round a loop may grow this often before it is widened.
const GROWTHS: u8 = 2;
/// Of the branches that test one value, only this many narrow it.
const MOST_GUARDS: usize = 12;
/// The pass gives up after visiting each instruction this often, on average.
const VISITS: usize = 30;

/// All that each pseudo-register can hold; `None` where nothing was found.
#[derive(Default)]
pub struct Ranges(IndexVec<Pseudo, Option<Interval>>);

impl Ranges {
    pub fn of(&self, pseudo: Pseudo) -> Option<Interval> {
        *self.0.get(pseudo)?
    }
}

pub fn run(function: &mut Function, shape: &Shape, ranges: &mut Ranges) -> Outcome {
    let mut solver = Solver::new(function, shape);
    if !solver.solve() {
        return Outcome::Unchanged;
    }
    let decided: Vec<_> = shape
        .loops
        .order
        .iter()
        .filter_map(|&block| Some((block, solver.only_edge(block)?)))
        .collect();
    *ranges = Ranges(solver.ranges);
    let mut has_replaced = false;
    for block in &mut function.blocks {
        has_replaced |= drop_idle_extensions(&mut block.instructions, &function.pseudos, ranges);
        block.replace_uses(|pseudo| {
            let constant =
                ranges.of(pseudo).and_then(|range| Operand::of_constant(range.as_point()?));
            has_replaced |= constant.is_some();
            constant.unwrap_or(pseudo.into())
        });
    }
    decided.iter().for_each(|&(block, edge)| function.blocks[block].terminator.keep_only(edge));
    if decided.is_empty() { Outcome::Changed.provided(has_replaced) } else { Outcome::Reshaped }
}

fn drop_idle_extensions(
    instructions: &mut [Instruction],
    pseudos: &IndexVec<Pseudo, VariableInfo>,
    ranges: &Ranges,
) -> bool {
    let mut has_dropped = false;
    for instruction in instructions {
        if let InstructionKind::Compute {
            result,
            operation: Operation::Extend(extension, Operand::Pseudo(value)),
        } = instruction.kind
            && pseudos[result].type_ == ValueType::I32
            && ranges
                .of(value)
                .is_some_and(|range| range.is_within(Interval::extended(extension, Width::W32)))
        {
            *instruction = Instruction::copy(result, value.into(), instruction.position);
            has_dropped = true;
        }
    }
    has_dropped
}

struct Solver<'a> {
    function: &'a Function,
    shape: &'a Shape,
    ranges: IndexVec<Pseudo, Option<Interval>>,
    growths: IndexVec<Pseudo, u8>,
    is_reached: IndexVec<Block, bool>,
    /// The tests with each pseudo on the left, and the block from which on each holds.
    guards: Lists<Pseudo, (Block, Test<Operand>)>,
    /// The blocks that use each pseudo.
    users: Lists<Pseudo, Block>,
    worklist: Worklist<'a>,
}

impl<'a> Solver<'a> {
    fn new(function: &'a Function, shape: &'a Shape) -> Solver<'a> {
        let (mut guards, mut users) = (Vec::new(), Vec::new());
        let mut last_user: IndexVec<Pseudo, Option<Block>> =
            index_vec![None; function.pseudos.len()];
        for (block, body) in function.blocks.iter_enumerated() {
            body.parameters.iter().for_each(|&parameter| last_user[parameter] = None);
            body.instructions
                .iter()
                .flat_map(Instruction::results)
                .for_each(|&result| last_user[result] = Some(block));
            body.for_each_use(|pseudo| {
                users.extend(
                    (last_user[pseudo].replace(block) != Some(block)).then_some((pseudo, block)),
                )
            });
            let tests = function
                .guard_of(block, shape)
                .into_iter()
                .flat_map(|test| [test, test.mirrored()]);
            guards.extend(tests.filter_map(|test| Some((test.left.pseudo()?, (block, test)))));
        }
        let count = function.pseudos.len();
        Solver {
            function,
            shape,
            ranges: index_vec![None; count],
            growths: index_vec![0; count],
            is_reached: index_vec![false; function.blocks.len()],
            guards: Lists::group(count, guards.iter().copied()),
            users: Lists::group(count, users.iter().copied()),
            worklist: Worklist::new(&shape.loops.order, &shape.loops.ranks),
        }
    }

    fn solve(&mut self) -> bool {
        let function = self.function;
        let cost = |block: Block| {
            function.blocks[block].instructions.len()
                + function.blocks[block].terminator.edges().len()
                + 1
        };
        let mut budget = VISITS * function.blocks.indices().map(cost).sum::<usize>();
        function.parameters().iter().for_each(|&parameter| {
            self.ranges[parameter] = Some(Interval::full(function.width(parameter)))
        });
        self.is_reached[ENTRY] = true;
        self.worklist.push(ENTRY);
        while let Some(block) = self.worklist.pop() {
            let Some(left) = budget.checked_sub(cost(block)) else { return false };
            budget = left;
            self.visit(block);
        }
        true
    }

    /// The operand's interval in `block`, narrowed by the branches that lead there.
    fn range_in(&self, block: Block, operand: Operand) -> Interval {
        let own = |operand: Operand| match operand {
            Operand::Immediate(value) => Interval::point(value.into()),
            Operand::Pseudo(pseudo) => {
                self.ranges[pseudo].unwrap_or(Interval::full(self.function.width(pseudo)))
            }
        };
        let guards = operand
            .pseudo()
            .map_or(&[][..], |pseudo| &self.guards[pseudo])
            .iter()
            .take(MOST_GUARDS);
        let holding = guards.filter(|&&(since, _)| self.shape.dominators.dominates(since, block));
        holding.fold(own(operand), |range, (_, test)| {
            range.such_that(test.condition, own(test.right)).unwrap_or(range)
        })
    }

    fn visit(&mut self, block: Block) {
        let function = self.function;
        let body = &function.blocks[block];
        for (result, instruction) in body.results() {
            let width = function.width(result);
            let range = match instruction.kind {
                InstructionKind::Compute { operation, .. } => {
                    Interval::of_terms(width, operation, |operand| self.range_in(block, operand))
                }
                InstructionKind::Load { load, .. } => Interval::extended(load.extension(), width),
                _ => Interval::full(width),
            };
            self.include(result, range, None);
        }
        let only = self.only_edge(block);
        for (index, edge) in body
            .terminator
            .edges()
            .iter()
            .enumerate()
            .filter(|&(index, _)| only.is_none_or(|taken| taken == index))
        {
            let goes_back = self.shape.loops.ranks[edge.target] <= self.shape.loops.ranks[block];
            for (&parameter, &argument) in
                function.blocks[edge.target].parameters.iter().zip(&edge.arguments)
            {
                let range = self.range_on_edge(block, index, argument);
                self.include(parameter, range, goes_back.then(|| function.width(parameter)));
            }
            if !std::mem::replace(&mut self.is_reached[edge.target], true) {
                self.worklist.push(edge.target);
            }
        }
    }

    fn range_on_edge(&self, block: Block, edge: usize, operand: Operand) -> Interval {
        let range = self.range_in(block, operand);
        let Terminator::Branch(test, _) = self.function.blocks[block].terminator else {
            return range;
        };
        let test = test.negated_unless(edge == 0);
        let guard = [test, test.mirrored()].into_iter().find(|test| test.left == operand);
        guard
            .and_then(|test| range.such_that(test.condition, self.range_in(block, test.right)))
            .unwrap_or(range)
    }

    /// The edge that a reached block's branch or switch always takes, if there is one.
    fn only_edge(&self, block: Block) -> Option<usize> {
        match &self.function.blocks[block].terminator {
            _ if !self.is_reached[block] => None,
            Terminator::Branch(test, _) => {
                Interval::decide(test.map(|operand| self.range_in(block, operand)))
                    .map(|held| usize::from(!held))
            }
            Terminator::Switch(switch) => {
                self.range_in(block, switch.value).as_point().map(|value| switch.choose(value))
            }
            _ => None,
        }
    }

    /// Lets the pseudo hold these values too. Given its width, widens it if it keeps growing.
    fn include(&mut self, pseudo: Pseudo, range: Interval, widening: Option<Width>) {
        let old = self.ranges[pseudo];
        let mut new = old.map_or(range, |old| old.union(range));
        if old == Some(new) {
            return;
        }
        if let Some((width, old)) = widening.zip(old) {
            self.growths[pseudo] = self.growths[pseudo].saturating_add(1);
            if self.growths[pseudo] >= GROWTHS {
                new = widened(old, new, width);
            }
        }
        self.ranges[pseudo] = Some(new);
        // What is compared with this value is narrowed by it, so its users must look again too.
        let is_narrowed = |other: &Pseudo| {
            self.guards[*other]
                .iter()
                .take(MOST_GUARDS)
                .any(|(_, test)| test.right == pseudo.into())
        };
        let compared = self.guards[pseudo]
            .iter()
            .filter_map(|(_, test)| test.right.pseudo())
            .filter(is_narrowed);
        for changed in std::iter::once(pseudo).chain(compared.filter(|_| old.is_some())) {
            for &user in self.users[changed].iter().filter(|&&user| self.is_reached[user]) {
                self.worklist.push(user);
            }
        }
    }
}

/// A falling bound stops at zero first, for the sign is what matters most.
fn widened(old: Interval, new: Interval, width: Width) -> Interval {
    let least = match new.least {
        least if least == old.least => least,
        0.. => 0,
        _ => width.least(),
    };
    Interval::new(least, if new.greatest == old.greatest { new.greatest } else { width.greatest() })
}

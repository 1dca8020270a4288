//! Jump threading (Mueller and Whalley, PLDI 1995): where an edge into a small block decides that
//! block's branch, the edge gets a copy of the block that goes straight on. This removes the test
//! of a flag, or of an inlined function's result.
//!
//!     f = a ? 1 : 0; if (f) yes; else no;    becomes    if (a) yes; else no;
//!
//! Needs SSA form. Leaves loop headers alone, so loops keep their single entry.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::algebra::Interval;
use crate::base::graph::{Block, Shape};
use crate::base::ir::{Base, Condition, Test, Width};
use crate::base::machine::Addressing;
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{
    BasicBlock, Edge, Function, InstructionKind, Operand, Pseudo, Terminator,
};

const MOST_INSTRUCTIONS: usize = 8;
/// How many blocks above an edge are searched for what holds on it.
const LOOK_BACK: usize = 4;

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let incoming = function.incoming_edges();
    let mut threads = Vec::new();
    for (block, body) in function.blocks.iter_enumerated() {
        let is_join = incoming[block].len() > 1 && shape.loops.headed_by(block).is_none();
        if is_join
            && matches!(body.terminator, Terminator::Branch(..) | Terminator::Switch(_))
            && body.size() <= MOST_INSTRUCTIONS
            && !ends_clamp(function, shape, block, &incoming[block])
        {
            // A second way back to the top would hide how the loop counts.
            let goes_back = |choice: &usize| {
                shape.dominators.dominates(body.terminator.edges()[*choice].target, block)
            };
            let settled = |&edge| {
                let choice = PathFacts::on(function, shape, edge).choice(
                    function,
                    body,
                    function.edge(edge),
                );
                Some((edge, block, choice.filter(|choice| !goes_back(choice))?))
            };
            threads.extend(incoming[block].iter().filter_map(settled));
        }
    }
    let mut copies = FxHashMap::default();
    for &(edge, block, choice) in &threads {
        function.edge_mut(edge).target = *copies.entry((block, choice)).or_insert_with(|| {
            let mut copy = function.blocks[block].clone();
            copy.terminator.keep_only(choice);
            function.blocks.push(copy)
        });
    }
    Outcome::COPIED_BLOCKS.provided(!threads.is_empty())
}

/// Whether the join picks the lesser or the greater of two values. If-conversion makes that a select,
/// which a copy of the join would prevent.
fn ends_clamp(function: &Function, shape: &Shape, join: Block, edges: &[(Block, usize)]) -> bool {
    let fork = shape.dominators.parent(join);
    let (Terminator::Branch(test, _), &[first, second]) =
        (&function.blocks[fork].terminator, edges)
    else {
        return false;
    };
    let is_direct = |(from, _)| {
        from == fork
            || shape.sole_predecessor(from) == Some(fork)
                && function.blocks[from].instructions.is_empty()
    };
    let mut choices = function.edge(first).arguments.iter().zip(&function.edge(second).arguments);
    !test.condition.is_equality()
        && is_direct(first)
        && is_direct(second)
        && choices.any(|(&one, &other)| one == test.left || other == test.left)
}

/// The tests that are known to hold on an edge.
struct PathFacts(SmallVec<[Test<Operand>; 8]>);

impl PathFacts {
    fn on(function: &Function, shape: &Shape, (from, edge): (Block, usize)) -> PathFacts {
        let mut tests = SmallVec::new();
        if let Terminator::Branch(test, _) = function.blocks[from].terminator {
            tests.push(test.negated_unless(edge == 0));
        }
        let above =
            std::iter::successors(Some(from), |&block| Some(shape.dominators.parent(block)));
        tests.extend(above.take(LOOK_BACK).filter_map(|block| function.guard_of(block, shape)));
        // A pointer that has just been used is not null.
        let accesses = function.blocks[from]
            .instructions
            .iter()
            .rev()
            .take(2 * LOOK_BACK)
            .filter(|instruction| !matches!(instruction.kind, InstructionKind::Compute { .. }));
        tests.extend(accesses.filter_map(|access| {
            match access.address().filter(|address| address.traps_at_null())?.base {
                Base::Value(pointer) => Some(Test {
                    condition: Condition::NotEqual,
                    width: Width::W64,
                    left: pointer,
                    right: Operand::ZERO,
                }),
                _ => None,
            }
        }));
        PathFacts(tests)
    }

    /// The edge that `block` is bound to leave by when it is entered along `edge`.
    fn choice(&self, function: &Function, block: &BasicBlock, edge: &Edge) -> Option<usize> {
        let mut computed = SmallVec::<[(Pseudo, Interval); MOST_INSTRUCTIONS]>::new();
        // What the block computes is new, whatever is known of it from an earlier iteration.
        let range = |computed: &[(Pseudo, Interval)], operand: Operand| {
            let own = computed.iter().find(|(pseudo, _)| operand == (*pseudo).into());
            own.map_or_else(
                || self.range(function, block.as_passed(operand, edge)),
                |&(_, range)| range,
            )
        };
        for (result, instruction) in block.results() {
            let width = function.width(result);
            computed.push((
                result,
                match instruction.kind {
                    InstructionKind::Compute { operation, .. } => {
                        Interval::of(width, operation.map(|operand| range(&computed, operand)))
                    }
                    _ => Interval::full(width),
                },
            ));
        }
        match &block.terminator {
            Terminator::Branch(test, _) => {
                let is_own = |operand| computed.iter().any(|&(pseudo, _)| operand == pseudo.into());
                let related = || {
                    self.decide(test.map(|operand| block.as_passed(operand, edge)))
                        .filter(|_| !is_own(test.left) && !is_own(test.right))
                };
                Interval::decide(test.map(|operand| range(&computed, operand)))
                    .or_else(related)
                    .map(|held| usize::from(!held))
            }
            Terminator::Switch(switch) => {
                range(&computed, switch.value).as_point().map(|value| switch.choose(value))
            }
            _ => None,
        }
    }

    fn range(&self, function: &Function, operand: Operand) -> Interval {
        let pseudo = match operand {
            Operand::Pseudo(pseudo) => pseudo,
            Operand::Immediate(value) => return Interval::point(value.into()),
        };
        self.0.iter().filter(|test| test.left == operand).fold(
            Interval::full(function.width(pseudo)),
            |range, test| {
                test.right
                    .immediate()
                    .and_then(|bound| range.such_that(test.condition, Interval::point(bound)))
                    .unwrap_or(range)
            },
        )
    }

    fn decide(&self, test: Test<Operand>) -> Option<bool> {
        let known = self.0.iter().flat_map(|&known| [known, known.mirrored()]);
        known
            .filter(|known| (known.left, known.right) == (test.left, test.right))
            .find_map(|known| known.condition.decides(test.condition))
    }
}

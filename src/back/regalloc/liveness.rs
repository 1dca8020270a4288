//! Liveness analysis (Appel, *Modern Compiler Implementation*, chapter 10): finds the temporaries
//! whose value some path will still read. It solves these equations backwards:
//!
//! ```text
//! in(block) = reads(block) ∪ (out(block) − writes(block))    out(block) = ⋃ in(successor)
//! ```

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::classes::class_of;
use crate::back::ertl::{Function, Operation, Temporary};
use crate::back::x86::{RegisterClass, RegisterSet};
use crate::base::graph::dataflow::{self, Analysis, Direction};
use crate::base::graph::{Block, Shape};
use crate::base::support::{Lists, SparseSet};

/// In rising order. A bit set would be as large as the function, for each of its blocks.
type Set = SmallVec<[Temporary; 22]>;

/// The most temporaries that one instruction reads: two values, a base and an index.
const MOST_NAMED: usize = 4;

/// The pseudo-registers of one class that are live between blocks.
pub struct Liveness {
    pub class: RegisterClass,
    summaries: Summaries,
    at_end: IndexVec<Block, Set>,
}

impl Liveness {
    pub fn new(function: &Function, shape: &Shape, class: RegisterClass) -> Liveness {
        let mut summaries = Summaries::new(function, class);
        let nothing = function.blocks.iter().map(|_| Set::new()).collect();
        let at_end = dataflow::solve(&mut summaries, &shape.flow, &shape.loops.order, nothing);
        Liveness { class, summaries, at_end }
    }

    pub fn at_end(&self, block: Block) -> &[Temporary] {
        &self.at_end[block]
    }

    /// In rising order.
    pub fn at_start(&self, block: Block) -> Set {
        self.summaries.before(block, &self.at_end[block])
    }
}

struct Summaries {
    /// Read in the block before any write there.
    reads: Lists<Block, Temporary>,
    writes: Lists<Block, Temporary>,
}

impl Summaries {
    fn new(function: &Function, class: RegisterClass) -> Summaries {
        let lists = || Lists::with_capacity(function.blocks.len(), function.temporaries.len());
        let mut summaries = Summaries { reads: lists(), writes: lists() };
        let mut last_met: IndexVec<Temporary, Option<Block>> =
            index_vec![None; function.temporaries.len()];
        let (mut reads, mut writes) = (Vec::new(), Vec::new());
        for (block, body) in function.blocks.iter_enumerated() {
            body.for_each(|temporary, role| {
                if temporary.is_pseudo()
                    && last_met[temporary].replace(block) != Some(block)
                    && class_of(function, temporary) == class
                {
                    if role.reads() { &mut reads } else { &mut writes }.push(temporary);
                }
            });
            reads.sort_unstable();
            writes.sort_unstable();
            summaries.reads.push(reads.drain(..));
            summaries.writes.push(writes.drain(..));
        }
        summaries
    }

    /// in = reads ∪ (out − writes)
    fn before(&self, block: Block, after: &Set) -> Set {
        let mut writes = self.writes[block].iter().peekable();
        let survivors = after.iter().copied().filter(|live| {
            while writes.next_if(|&written| written < live).is_some() {}
            writes.peek() != Some(&live)
        });
        union(survivors, &self.reads[block])
    }
}

impl Analysis for Summaries {
    type Fact = Set;
    const DIRECTION: Direction = Direction::Backward;

    fn transfer(&mut self, block: Block, after: &Set) -> Set {
        self.before(block, after)
    }

    fn merge(&mut self, known: &mut Set, arriving: &Set) -> bool {
        let count = known.len();
        if known != arriving {
            *known = union(known.iter().copied(), arriving);
        }
        known.len() > count
    }
}

fn union(first: impl Iterator<Item = Temporary>, second: &[Temporary]) -> Set {
    let mut both =
        Set::from_elem(Temporary::new(0), first.size_hint().1.unwrap_or(0) + second.len());
    let (output, mut written, mut taken) = (&mut both[..], 0, 0);
    for member in first {
        while let Some(&next) = second.get(taken).filter(|&&next| next <= member) {
            output[written] = next;
            written += usize::from(next < member);
            taken += 1;
        }
        output[written] = member;
        written += 1;
    }
    output[written..][..second.len() - taken].copy_from_slice(&second[taken..]);
    both.truncate(written + second.len() - taken);
    both
}

/// What is live at one point, as that point moves up through a block.
pub struct Live<'a> {
    function: &'a Function,
    liveness: &'a Liveness,
    /// Only those of the class.
    pub pseudos: SparseSet<Temporary>,
    /// Of every class.
    pub machine: RegisterSet,
}

impl<'a> Live<'a> {
    pub fn new(function: &'a Function, liveness: &'a Liveness) -> Live<'a> {
        let pseudos = SparseSet::new(function.temporaries.len());
        Live { function, liveness, pseudos, machine: RegisterSet::EMPTY }
    }

    /// Moves to just before the block's terminator.
    pub fn start(&mut self, block: Block) {
        let terminator = &self.function.blocks[block].terminator;
        self.pseudos.clear();
        self.pseudos.extend(self.liveness.at_end[block].iter().copied());
        self.machine = terminator.fixed_reads();
        terminator.for_each(|temporary, _| self.insert(temporary));
    }

    /// Moves from just after the operation to just before it.
    #[inline]
    pub fn step(&mut self, operation: &Operation<Temporary>) {
        self.machine = self.machine - operation.fixed_writes();
        let (mut reads, mut count) = ([Temporary::new(0); MOST_NAMED], 0);
        operation.for_each(|temporary, role| match role.reads() {
            true => (reads[count], count) = (temporary, count + 1),
            false => self.remove(temporary),
        });
        reads[..count].iter().for_each(|&temporary| self.insert(temporary));
        self.machine |= operation.fixed_reads();
    }

    #[inline]
    fn insert(&mut self, temporary: Temporary) {
        match temporary.machine() {
            Some(register) => self.machine |= register,
            None if class_of(self.function, temporary) != self.liveness.class => {}
            None => _ = self.pseudos.insert(temporary),
        }
    }

    #[inline]
    fn remove(&mut self, temporary: Temporary) {
        match temporary.machine() {
            Some(register) => self.machine = self.machine - register,
            None => self.pseudos.remove(temporary),
        }
    }

    /// All that is live in the class, machine registers first.
    pub fn all(&self) -> Vec<Temporary> {
        let mut all: Vec<_> = (self.machine & self.liveness.class.registers())
            .iter()
            .map(Temporary::from)
            .chain(self.pseudos.members().iter().copied())
            .collect();
        all.sort_unstable();
        all
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::back::ertl::{BasicBlock, Instruction, Terminator, flow_of};
    use crate::back::x86::Register;
    use crate::base::ir::VariableInfo;
    use crate::base::ir::{Condition, Width};
    use crate::base::source::Position;

    const PSEUDOS: std::ops::Range<usize> = Register::COUNT..Register::COUNT + 6;

    fn random_function(random: &mut Rng) -> Function {
        let (count, position) = (random.usize(2..9), Position::default());
        let block = |_| {
            let targets = [(); 2].map(|()| random.usize(1..count).into());
            let terminator = match random.u8(..5) {
                0 => Terminator::Unreachable,
                1 => Terminator::Jump(targets[0]),
                _ => Terminator::Branch { condition: Condition::Equal, targets, probability: 0.5 },
            };
            let copies = (0..random.usize(..4)).map(|_| {
                Operation::copy(
                    Width::W64,
                    random.usize(PSEUDOS).into(),
                    random.usize(PSEUDOS).into(),
                )
            });
            BasicBlock {
                instructions: copies
                    .map(|operation| Instruction::new(operation, position))
                    .collect(),
                ..BasicBlock::new(terminator, position)
            }
        };
        let temporaries =
            index_vec![VariableInfo { name: None, type_: Width::W64.into() }; PSEUDOS.end];
        Function {
            symbol: 0.into(),
            position,
            blocks: (0..count).map(block).collect(),
            temporaries,
            slots: IndexVec::new(),
            has_frame_pointer: false,
            may_be_resumed: false,
            wants_stack_guard: None,
        }
    }

    fn some_path_reads(
        function: &Function,
        block: Block,
        pseudo: Temporary,
        seen: &mut Vec<Block>,
    ) -> bool {
        let body = &function.blocks[block];
        let mut copies =
            body.instructions.iter().filter_map(|instruction| instruction.operation.as_copy());
        if let Some((from, _)) = copies.find(|&(from, to)| from == pseudo || to == pseudo) {
            return from == pseudo;
        }
        seen.push(block);
        body.terminator
            .targets()
            .iter()
            .any(|&next| !seen.contains(&next) && some_path_reads(function, next, pseudo, seen))
    }

    #[test]
    fn agrees_with_a_search_of_the_paths() {
        for seed in 0..1000 {
            let function = random_function(&mut Rng::with_seed(seed));
            let shape = Shape::new(flow_of(&function.blocks));
            let liveness = Liveness::new(&function, &shape, RegisterClass::General);
            for &block in &shape.loops.order {
                let read = PSEUDOS
                    .map(Temporary::new)
                    .filter(|&pseudo| some_path_reads(&function, block, pseudo, &mut Vec::new()));
                assert_eq!(liveness.at_start(block), read.collect::<Set>(), "seed {seed}");
            }
        }
    }
}

//! Loop-invariant code motion: moves an instruction whose operands are all defined outside a loop
//! to that loop's preheader, and on outwards as far as it can go.
//!
//! Needs SSA form and preheaders, and keeps both.

use index_vec::{IndexVec, index_vec};

use super::contents::{Contents, Trap, contents_of_loops, is_always_there};
use crate::base::graph::{Block, ENTRY, Loop, Shape};
use crate::middle::opt::analysis::{Facts, Oracle, Point};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Pseudo};

/// The index of what is appended to a block. Only its terminator, at `usize::MAX`, comes later.
const AFTER_THE_INSTRUCTIONS: usize = usize::MAX - 1;

pub fn run(function: &mut Function, shape: &Shape, facts: &Facts) -> Outcome {
    let oracle = Oracle::new(function, shape, facts);
    let mut hoister = Hoister {
        shape,
        all_contents: contents_of_loops(function, shape, &oracle),
        oracle,
        homes: index_vec![ENTRY; function.pseudos.len()],
    };
    let mut has_moved = false;
    for &block in &shape.loops.order {
        function.blocks[block].definitions().for_each(|pseudo| hoister.homes[pseudo] = block);
        if shape.loops.depth(block) == 0 {
            continue;
        }
        let instructions = std::mem::take(&mut function.blocks[block].instructions);
        function.blocks[block].instructions.reserve(instructions.len());
        for (index, instruction) in instructions.into_iter().enumerate() {
            let home = hoister.best_home(function, &instruction, Point { block, index });
            instruction.results().iter().for_each(|&result| hoister.homes[result] = home);
            function.blocks[home].instructions.push(instruction);
            has_moved |= home != block;
        }
    }
    Outcome::Changed.provided(has_moved)
}

struct Hoister<'a> {
    shape: &'a Shape,
    oracle: Oracle<'a>,
    all_contents: IndexVec<Loop, Contents>,
    /// The block that defines each pseudo now.
    homes: IndexVec<Pseudo, Block>,
}

impl Hoister<'_> {
    fn best_home(&self, function: &Function, instruction: &Instruction, mut point: Point) -> Block {
        while let Some(this) = self.shape.loops.innermost(point.block)
            && self.is_invariant(instruction, this)
            && self.may_move(function, instruction, &self.all_contents[this], point)
        {
            let block = self.all_contents[this].skeleton.preheader;
            point = Point { block, index: AFTER_THE_INSTRUCTIONS };
        }
        point.block
    }

    fn is_invariant(&self, instruction: &Instruction, this: Loop) -> bool {
        let mut is_invariant = true;
        instruction.for_each_use(|pseudo| {
            is_invariant &= !self.shape.loops.contains(this, self.homes[pseudo])
        });
        is_invariant
    }

    fn may_move(
        &self,
        function: &Function,
        instruction: &Instruction,
        contents: &Contents,
        point: Point,
    ) -> bool {
        // A division, a load or a call may trap, so it moves only if every entry to the loop runs it.
        let is_sure_to_run = |traps: &[Trap]| contents.is_sure_to_reach(self.shape, point, traps);
        match &instruction.kind {
            InstructionKind::Compute { .. } => {
                instruction.is_pure() || is_sure_to_run(&[Trap::Division])
            }
            InstructionKind::Load { load, .. } => {
                let location = self.oracle.location(load.address, load.access);
                let is_safe = is_sure_to_run(&[Trap::NullPointer])
                    || is_always_there(function, &self.oracle, &location);
                is_safe && !load.access.volatile && !contents.may_write(&self.oracle, &location)
            }
            InstructionKind::Store(_) => false,
            InstructionKind::Call { call, .. } => {
                let effects = self.oracle.facts.effects(call);
                effects.only_reads()
                    && !contents.may_leave(&self.oracle, effects.reads)
                    && is_sure_to_run(&Trap::ALL)
            }
        }
    }
}

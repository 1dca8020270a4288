//! Loop-invariant code motion (Appel, *Modern Compiler Implementation*, section 18.2): moves an
//! instruction whose operands are all defined outside a loop to that loop's preheader, and on
//! outwards as far as it can go.
//!
//!     loop { s += a * b; }    becomes    t = a * b; loop { s += t; }
//!
//! Needs SSA form and preheaders, and keeps both.

use index_vec::{IndexVec, index_vec};

use super::effects::{LoopEffects, Trap, effects_of_loops, is_always_there};
use crate::base::graph::{Block, ENTRY, Loop, Shape};
use crate::middle::opt::analysis::{AliasAnalysis, Facts, Point};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Estimate, Function, Instruction, InstructionKind, Pseudo};

/// The index of what is appended to a block. Only its terminator, at `usize::MAX`, comes later.
const AFTER_THE_INSTRUCTIONS: usize = usize::MAX - 1;

pub fn run(function: &mut Function, shape: &Shape, facts: &Facts) -> Outcome {
    let aliases = AliasAnalysis::new(function, shape, facts);
    let mut hoister = Hoister {
        shape,
        all_effects: effects_of_loops(function, shape, &aliases),
        aliases,
        frequencies: Estimate::new(function, shape, facts.symbols).frequencies(shape),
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
    aliases: AliasAnalysis<'a>,
    frequencies: IndexVec<Block, f32>,
    all_effects: IndexVec<Loop, LoopEffects>,
    /// The block that defines each pseudo now.
    homes: IndexVec<Pseudo, Block>,
}

impl Hoister<'_> {
    fn best_home(&self, function: &Function, instruction: &Instruction, mut point: Point) -> Block {
        while let Some(loop_) = self.shape.loops.innermost(point.block)
            && self.runs_more_than_once(point.block, loop_)
            && self.is_invariant(instruction, loop_)
            && self.may_move(function, instruction, &self.all_effects[loop_], point)
        {
            let block = self.all_effects[loop_].canonical.preheader;
            point = Point { block, index: AFTER_THE_INSTRUCTIONS };
        }
        point.block
    }

    /// What a rare path needs would only take a register from the usual ones.
    fn runs_more_than_once(&self, block: Block, loop_: Loop) -> bool {
        let preheader = self.all_effects[loop_].canonical.preheader;
        self.frequencies[block] > self.frequencies[preheader]
    }

    fn is_invariant(&self, instruction: &Instruction, loop_: Loop) -> bool {
        let mut is_invariant = true;
        instruction.for_each_use(|pseudo| {
            is_invariant &= !self.shape.loops.contains(loop_, self.homes[pseudo])
        });
        is_invariant
    }

    fn may_move(
        &self,
        function: &Function,
        instruction: &Instruction,
        loop_effects: &LoopEffects,
        point: Point,
    ) -> bool {
        // A division, a load or a call may trap, so it moves only if every entry to the loop runs it.
        let is_sure_to_run =
            |traps: &[Trap]| loop_effects.is_sure_to_reach(self.shape, point, traps);
        match &instruction.kind {
            InstructionKind::Compute { .. } => {
                instruction.is_pure() || is_sure_to_run(&[Trap::Division])
            }
            InstructionKind::Load { load, .. } => {
                let location = self.aliases.location(load.address, load.access);
                let is_safe = is_sure_to_run(&[Trap::NullPointer])
                    || is_always_there(function, &self.aliases, &location);
                is_safe
                    && !load.access.volatile
                    && !loop_effects.may_write(&self.aliases, &location)
            }
            InstructionKind::Store(_) => false,
            InstructionKind::Call { call, .. } => {
                let effects = self.aliases.facts.effects(call);
                effects.only_reads()
                    && !loop_effects.may_change(effects.reads)
                    && is_sure_to_run(&Trap::ALL)
            }
        }
    }
}

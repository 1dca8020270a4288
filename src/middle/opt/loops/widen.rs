//! Induction variable widening, a form of sign extension elimination (Kawahito, Komatsu and
//! Nakatani, PLDI 2002): gives 64 bits to a 32-bit index that cannot overflow.
//!
//!     loop { use(a[(long)i]); i++; }    becomes    w = i; loop { use(a[w]); w++; }
//!
//! Needs SSA form, and keeps it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::graph::Shape;
use crate::base::ir::Width::W64;
use crate::base::ir::{BinaryOperator, Extension, Operation, Overflow};
use crate::middle::opt::analysis::{CanonicalLoop, Definitions, Induction};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

/// The 64-bit counterpart of a counter, or of its next value.
#[derive(Clone, Copy)]
struct Twin {
    wide: Pseudo,
    /// `None` for a parameter.
    definition: Option<Operation<Operand>>,
}

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let extended: FxHashSet<Pseudo> = function.instructions().filter_map(extended_value).collect();
    if extended.is_empty() {
        return Outcome::Unchanged;
    }
    let definitions = Definitions::new(function);
    let mut counters = Vec::new();
    for canonical in CanonicalLoop::all(shape) {
        let parameters = function.blocks[canonical.header].parameters.iter();
        let inductions = parameters
            .filter_map(|&parameter| canonical.induction(function, shape, &definitions, parameter));
        let is_index = |induction: &Induction| {
            induction.overflow == Overflow::Never
                && (extended.contains(&induction.variable) || extended.contains(&induction.next))
        };
        counters.extend(inductions.filter(is_index).map(|induction| (canonical, induction)));
    }
    let mut twins = FxHashMap::default();
    for &(canonical, Induction { variable, start, step, next, .. }) in &counters {
        let [wide, wide_next] = [(); 2].map(|()| function.new_pseudo(W64));
        function.pseudos[wide].name = function.pseudos[variable].name;
        let [start, step] = [start, step].map(|narrow| {
            function.append(
                canonical.preheader,
                W64,
                Operation::Extend(Extension::SIGNED_LONG, narrow),
            )
        });
        canonical.add_parameter(function, wide, start, wide_next.into());
        let sum = Operation::Binary(BinaryOperator::Add, wide.into(), step, Overflow::Never);
        twins.insert(variable, Twin { wide, definition: None });
        twins.insert(next, Twin { wide: wide_next, definition: Some(sum) });
    }
    if !counters.is_empty() {
        use_twins(function, &twins);
    }
    Outcome::Changed.provided(!counters.is_empty())
}

fn extended_value(instruction: &Instruction) -> Option<Pseudo> {
    match instruction.kind {
        InstructionKind::Compute {
            operation: Operation::Extend(Extension::SIGNED_LONG, value),
            ..
        } => value.pseudo(),
        _ => None,
    }
}

/// Each narrow value becomes the low half of its twin, and its extension the twin itself.
fn use_twins(function: &mut Function, twins: &FxHashMap<Pseudo, Twin>) {
    let twin_of = |pseudo: Option<Pseudo>| twins.get(&pseudo?).copied();
    let low_half = |wide: Pseudo| Operation::Truncate(wide.into());
    for block in function.blocks.indices() {
        let (mut output, position) = (Vec::new(), function.blocks[block].position);
        for index in 0..function.blocks[block].parameters.len() {
            let narrow = function.blocks[block].parameters[index];
            if let Some(twin) = twins.get(&narrow) {
                // The old parameter is left unused, for dead code removal.
                function.blocks[block].parameters[index] = function.twin(narrow);
                output.push(Instruction::compute(narrow, low_half(twin.wide), position));
            }
        }
        for instruction in std::mem::take(&mut function.blocks[block].instructions) {
            let (result, position) = (instruction.result(), instruction.position);
            let compute = |result, operation| Instruction::compute(result, operation, position);
            match (result, twin_of(result), twin_of(extended_value(&instruction))) {
                (Some(narrow), Some(Twin { wide, definition: Some(sum) }), _) => {
                    output.extend([compute(wide, sum), compute(narrow, low_half(wide))])
                }
                (Some(result), _, Some(Twin { wide, .. })) => {
                    output.push(Instruction::copy(result, wide.into(), position))
                }
                _ => output.push(instruction),
            }
        }
        function.blocks[block].instructions = output;
    }
}

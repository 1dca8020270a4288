//! Strength reduction (Allen, Cocke and Kennedy, 1981) of the values that are affine in a loop's
//! induction variables. One that takes a multiplication becomes an induction variable itself.
//!
//!     loop { use(&a[k * n + j]); k++; }    becomes    p = &a[j]; loop { use(p); p += n; }
//!
//! Where an addressing mode can scale the variable, only the invariant terms are added ahead of the
//! loop: `&a[i * n + k]` is `row + k * 4`. Needs SSA form, and keeps it.

use index_vec::IndexVec;

use crate::base::graph::Shape;
use crate::base::ir::BinaryOperator::{Add, Multiply};
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{Extension, Operation, Scale};
use crate::base::machine;
use crate::middle::opt::analysis::{Affine, CanonicalLoop, Definitions, Recurrences};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand, Pseudo};

/// Each takes a register.
const MOST_NEW_COUNTERS: usize = 3;

type Assignments = Vec<(Pseudo, Operation<Operand>)>;

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let (definitions, uses) = (Definitions::new(function), function.use_counts());
    let mut preludes = Vec::new();
    for canonical in
        CanonicalLoop::all(shape).filter(|canonical| !shape.loops.has_children(canonical.loop_))
    {
        let recurrences = Recurrences::new(function, shape, &definitions, canonical);
        let (replacements, prelude) = reduce(function, &recurrences, canonical, &uses);
        preludes.extend((!replacements.is_empty()).then_some((canonical.header, prelude)));
        for (value, operation) in replacements {
            let (block, index) =
                definitions.site(value.into()).expect("an instruction computes it");
            function.blocks[block].instructions[index].kind =
                InstructionKind::Compute { result: value, operation };
        }
    }
    let outcome = Outcome::Changed.provided(!preludes.is_empty());
    // Inserting spoils the definitions' places, so it comes last.
    for (header, prelude) in preludes {
        let header = &mut function.blocks[header];
        let position = header.start();
        let compute = |(result, operation)| Instruction::compute(result, operation, position);
        header.instructions.splice(0..0, prelude.into_iter().map(compute));
    }
    outcome
}

/// Gives new definitions for the values at the ends of the affine chains, and what must be computed
/// for them at the top of the loop.
fn reduce(
    function: &mut Function,
    recurrences: &Recurrences,
    canonical: CanonicalLoop,
    uses: &IndexVec<Pseudo, u32>,
) -> (Assignments, Assignments) {
    let (mut replacements, mut prelude, mut new_counters) = (Vec::new(), Vec::new(), 0);
    for (value, affine) in
        recurrences.computed().filter(|(value, affine)| affine.affine_uses < uses[*value])
    {
        if let Some(index) = as_index(function, value, affine) {
            replacements.push((value, regroup(function, recurrences, value, index, &mut prelude)));
        } else if affine.multiplies && new_counters < MOST_NEW_COUNTERS {
            new_counters += 1;
            replacements.push((value, new_counter(function, recurrences, canonical, value)));
        }
    }
    (replacements, prelude)
}

/// The counter and its scale, if the value takes more work than `base + counter * scale` would.
fn as_index(function: &Function, value: Pseudo, affine: Affine) -> Option<(Pseudo, Scale)> {
    let (counter, factor) = affine.stride.filter(|_| function.width(value) == W64)?;
    let least_operations = 1 + u32::from(factor != 1) + u32::from(function.width(counter) == W32);
    Some((counter, machine::scale(factor)?)).filter(|_| affine.operations > least_operations)
}

fn regroup(
    function: &mut Function,
    recurrences: &Recurrences,
    value: Pseudo,
    (counter, scale): (Pseudo, Scale),
    prelude: &mut Assignments,
) -> Operation<Operand> {
    let [base, _] = recurrences.evaluate(function, value.into(), W64, |_| [Operand::ZERO; 2]);
    let [wide, scaled] = [(); 2].map(|()| function.new_pseudo(W64));
    prelude.push(match function.width(counter) {
        W32 => (wide, Operation::Extend(Extension::SIGNED_LONG, counter.into())),
        _ => (wide, Operation::Copy(counter.into())),
    });
    let factor = Operand::Immediate(scale.factor() as i32);
    prelude.push((scaled, Operation::wrapping(Multiply, wide.into(), factor)));
    Operation::wrapping(Add, base, scaled.into())
}

fn new_counter(
    function: &mut Function,
    recurrences: &Recurrences,
    canonical: CanonicalLoop,
    value: Pseudo,
) -> Operation<Operand> {
    let (width, running) = (function.width(value), function.twin(value));
    let [start, step] = recurrences.first_and_step(function, value);
    let next =
        function.append(canonical.latch, width, Operation::wrapping(Add, running.into(), step));
    canonical.add_parameter(function, running, start, next);
    Operation::Copy(running.into())
}

//! Loop idiom recognition (Pinter and Pinter, POPL 1991): turns a loop that only stores one byte
//! value all over an array into a call of `memset`.
//!
//!     for (i = 0; i < n; i++) a[i] = 0;    becomes    memset(a, 0, n * sizeof *a);
//!
//! Needs SSA form and rotated loops, and keeps the first.

use smallvec::smallvec;

use super::trip_count::CountedLoop;
use crate::base::graph::Shape;
use crate::base::ir::BinaryOperator::{Add, Multiply, Subtract};
use crate::base::ir::Width::{W32, W64};
use crate::base::ir::{
    Base, Call, Callee, Condition, Extension, Operation, Overflow, Signature, Size, Store, Symbol,
    Test,
};
use crate::middle::opt::analysis::{CanonicalLoop, Definitions};
use crate::middle::opt::outcome::Outcome;
use crate::middle::rtl::{Function, Instruction, InstructionKind, Operand};

/// A loop that is known to store fewer bytes than this is quicker than the call.
const LEAST_BYTES: usize = 128;

pub fn run(function: &mut Function, shape: &Shape, memset: Symbol) -> Outcome {
    let (definitions, uses) = (Definitions::new(function), function.use_counts());
    let mut fills = Vec::new();
    for canonical in
        CanonicalLoop::all(shape).filter(|canonical| canonical.header == canonical.latch)
    {
        let block = &function.blocks[canonical.header];
        let mut outside = block.definitions().map(|pseudo| uses[pseudo]).sum::<u32>();
        block.instructions.iter().for_each(|instruction| {
            instruction.for_each_use(|pseudo| {
                outside -= u32::from(definitions.block(pseudo) == canonical.header)
            })
        });
        // The counter's next value is tested and passed round, and nothing else may be left over.
        if block.parameters.len() == 1 && outside == 2 {
            fills.extend(Fill::of(function, shape, &definitions, canonical));
        }
    }
    fills.iter().for_each(|fill| fill.replace(function, memset));
    Outcome::Reshaped.provided(!fills.is_empty())
}

struct Fill {
    canonical: CanonicalLoop,
    counted: CountedLoop,
    /// The index of the store among the loop's instructions.
    index: usize,
    store: Store<Operand>,
}

impl Fill {
    fn of(
        function: &Function,
        shape: &Shape,
        definitions: &Definitions,
        canonical: CanonicalLoop,
    ) -> Option<Fill> {
        let counted = CountedLoop::of(function, shape, definitions, canonical)?;
        let (counter, test) = (counted.counter, counted.goes_on);
        let mut effectful = function.blocks[canonical.header]
            .instructions
            .iter()
            .enumerate()
            .filter(|(_, instruction)| !instruction.is_pure());
        let (Some((index, &Instruction { kind: InstructionKind::Store(store), .. })), None) =
            (effectful.next(), effectful.next())
        else {
            return None;
        };
        let is_invariant =
            |operand| definitions.is_invariant(&shape.loops, canonical.loop_, operand);
        let size = store.access.size();
        let is_uniform = matches!(store.value, Operand::Immediate(0 | -1))
            || (size == Size::Byte && is_invariant(store.value));
        let counts_up = counter.step == Operand::Immediate(1)
            && test.left == counter.next.into()
            && matches!(
                test.condition,
                Condition::Less | Condition::LessOrEqual | Condition::Below
            );
        let is_long =
            counted.trip_count().is_none_or(|count| count * size.bytes() as usize >= LEAST_BYTES);

        let operation = |operand| definitions.operation(function, operand);
        let (Base::Value(pointer), None) = (store.address.base, store.address.index) else {
            return None;
        };
        let Operation::Binary(Add, array, scaled, _) = operation(pointer)? else { return None };
        let subscript = match operation(scaled) {
            Some(Operation::Binary(Multiply, subscript, stride, _))
                if stride.immediate() == Some(size.bytes().into()) =>
            {
                subscript
            }
            _ => (size == Size::Byte).then_some(scaled)?,
        };
        let is_counter = match operation(subscript) {
            Some(Operation::Extend(Extension::SIGNED_LONG, narrow)) => {
                narrow == counter.variable.into()
                    && counter.overflow == Overflow::Never
                    && !test.condition.is_unsigned()
            }
            _ => subscript == counter.variable.into(),
        };
        let is_fill = is_uniform
            && counts_up
            && is_long
            && is_counter
            && is_invariant(array)
            && !store.access.volatile;
        is_fill.then_some(Fill { canonical, counted, index, store })
    }

    /// The block runs once, with the counter at its start, so the store's address is the first.
    fn replace(&self, function: &mut Function, memset: Symbol) {
        let (block, CountedLoop { counter, goes_on }) = (self.canonical.header, &self.counted);
        let position = function.blocks[block].instructions.remove(self.index).position;
        let mut append = |width, operation| function.append(block, width, operation);
        let [first, bound] =
            [counter.variable.into(), goes_on.right].map(|value| match goes_on.width {
                W32 => append(W64, Operation::Extend(Extension::SIGNED_LONG, value)),
                W64 => value,
            });
        let distance = append(W64, Operation::wrapping(Subtract, bound, first));
        let count = append(
            W64,
            Operation::wrapping(
                Add,
                distance,
                Operand::Immediate((goes_on.condition == Condition::LessOrEqual).into()),
            ),
        );
        // The body runs once even if the test would not have let it.
        let count = append(
            W64,
            Operation::Select(
                Test { width: W64, left: first, right: bound, ..*goes_on },
                count,
                Operand::Immediate(1),
            ),
        );
        let bytes = append(
            W64,
            Operation::wrapping(
                Multiply,
                count,
                Operand::Immediate(self.store.access.size().bytes() as i32),
            ),
        );
        let start = append(W64, Operation::Address(self.store.address));
        let size = self.store.access.size();
        let call = Call {
            callee: Callee::Direct(memset),
            arguments: smallvec![start, self.store.value, bytes],
            signature: Signature::of_values(&[W64.into(), size.width().into(), W64.into()], &[]),
        };
        let body = &mut function.blocks[block];
        body.instructions.push(Instruction {
            kind: InstructionKind::Call { results: Default::default(), call: Box::new(call) },
            position,
        });
        body.terminator.keep_only(1 - self.canonical.back_edge().1);
    }
}

//! Tiling by maximal munch (Appel, *Modern Compiler Implementation*, section 9.1): lays the target's
//! tiles, which instruction selection left for later.
//!
//!     t = i * 8; u = p + t; x = M[u];    becomes    x = M[p + i*8];
//!
//! Needs SSA form, and keeps it. Leaves what the tiles cover to dead code elimination.

use index_vec::{IndexVec, index_vec};

use crate::base::algebra::{Interval, Terms};
use crate::base::graph::{Loops, Shape};
use crate::base::ir::{Address, Base, BinaryOperator, Extension, Operation, Width};
use crate::base::machine::{tile, tile_address};
use crate::middle::opt::outcome::Outcome;
use crate::middle::opt::values::Values;
use crate::middle::rtl::{Function, InstructionKind, Operand, Pseudo};

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let is_computed = needed_in_registers(function);
    let mut terms =
        LocalTerms { is_computed, values: Values::new(function, shape), loops: &shape.loops };
    for &block in &shape.dominators.preorder {
        for mut instruction in terms.values.open(function, block) {
            terms.values.position = instruction.position;
            match &mut instruction.kind {
                InstructionKind::Compute { result, operation } => {
                    let width = terms.values.width(*result);
                    *operation = tile(&mut terms, width, *operation)
                        .unwrap_or_else(|| plainer(&terms, *operation));
                }
                InstructionKind::Load { load, .. } => {
                    load.address = tile_address(&terms, load.address)
                }
                InstructionKind::Store(store) => {
                    store.address = tile_address(&terms, store.address)
                }
                InstructionKind::Call { .. } => {}
            }
            terms.values.keep(instruction);
        }
        terms.values.close(function);
    }
    terms.values.finish(function);
    Outcome::Changed
}

/// The values that have a use besides being an address.
fn needed_in_registers(function: &Function) -> IndexVec<Pseudo, bool> {
    let mut is_needed = index_vec![false; function.pseudos.len()];
    let mut note = |pseudo: Pseudo| is_needed[pseudo] = true;
    for block in &function.blocks {
        block.terminator.for_each_use(&mut note);
        for instruction in &block.instructions {
            match instruction.kind {
                InstructionKind::Load { .. } => {}
                InstructionKind::Store(store) => {
                    store.value.pseudo().into_iter().for_each(&mut note)
                }
                _ => instruction.for_each_use(&mut note),
            }
        }
    }
    is_needed
}

/// Where the two extensions agree, the unsigned one is a mere move.
fn plainer(terms: &LocalTerms, operation: Operation<Operand>) -> Operation<Operand> {
    match operation {
        Operation::Extend(Extension::SIGNED_LONG, value)
            if terms.bounds(Width::W32, value).is_natural() =>
        {
            Operation::Extend(Extension::UNSIGNED_LONG, value)
        }
        _ => operation,
    }
}

/// Hides the definitions that a tile should not reach for, since their operands would then have to
/// stay in registers: those outside the loop, and shared sums that are in other blocks or must be
/// computed anyway.
struct LocalTerms<'a> {
    values: Values<'a>,
    loops: &'a Loops,
    is_computed: IndexVec<Pseudo, bool>,
}

impl LocalTerms<'_> {
    /// An invariant and a variable of the loop stay in their registers anyway.
    fn is_row_and_counter(&self, sum: Operation<Operand>) -> bool {
        let (row, counter) = match sum {
            Operation::Address(Address { base: Base::Value(row), index: Some(index), .. }) => {
                (row, index.value)
            }
            Operation::Binary(BinaryOperator::Add, row, scaled, _) => {
                let shift = self.values.split_constant(BinaryOperator::ShiftLeft, scaled);
                (row, shift.map_or(scaled, |(counter, ..)| counter))
            }
            _ => return false,
        };
        let home = |operand: Operand| operand.pseudo().map(|pseudo| self.values.block_of(pseudo));
        self.loops.innermost(self.values.block).is_some_and(|loop_| {
            home(row).is_some_and(|block| !self.loops.contains(loop_, block))
                && home(counter) == Some(self.loops.header(loop_))
                && self.values.is_parameter(counter)
        })
    }
}

impl Terms for LocalTerms<'_> {
    type Term = Operand;

    fn definition(&self, operand: Operand) -> Option<Operation<Operand>> {
        let definition = self.values.definition(operand)?;
        let Some(home) = operand.pseudo().map(|pseudo| self.values.block_of(pseudo)) else {
            return Some(definition);
        };
        let is_near = match definition {
            Operation::Constant(_)
            | Operation::Address(Address { base: Base::Slot(_), index: None, .. }) => true,
            _ if self.loops.innermost(home) != self.loops.innermost(self.values.block) => false,
            _ if self.is_row_and_counter(definition) => true,
            Operation::Binary(BinaryOperator::Add, _, Operand::Pseudo(_), _)
            | Operation::Address(_) => {
                let is_computed =
                    operand.pseudo().is_some_and(|sum| self.is_computed.get(sum) == Some(&true));
                (home == self.values.block && !is_computed) || self.has_one_use(operand)
            }
            _ => true,
        };
        is_near.then_some(definition)
    }

    fn build(&mut self, width: Width, operation: Operation<Operand>) -> Operand {
        self.values.number_of(width, operation, None)
    }

    fn bounds(&self, width: Width, operand: Operand) -> Interval {
        self.values.bounds(width, operand)
    }

    fn is_pure(&self, operand: Operand) -> bool {
        self.values.is_pure(operand)
    }

    fn same(&self, first: Operand, second: Operand) -> bool {
        self.values.same(first, second)
    }

    fn has_one_use(&self, operand: Operand) -> bool {
        self.values.has_one_use(operand)
    }
}

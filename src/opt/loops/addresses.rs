//! Regroups each address in a loop as a sum of terms, with the invariant ones first, so that code
//! motion can take all but the index out of the loop: `p[y * w + x]` becomes `(p + y * w)[x]`.
//!
//! Needs SSA form, and keeps it. Sees through the sign extension of a sum that cannot overflow.

use smallvec::SmallVec;

use crate::algebra::{Operation, Overflow, Terms};
use crate::graph::{Loop, Loops, Shape};
use crate::opt::outcome::Outcome;
use crate::opt::values::Values;
use crate::rtl::{Function, Operand, Pseudo};
use crate::x86::BinaryOperator::{Add, Multiply, ShiftLeft, Subtract};
use crate::x86::Width::W64;
use crate::x86::{Address, Base, Extension, Scale};

/// How many operations deep an address is taken apart.
const DEPTH: u32 = 7;

pub fn run(function: &mut Function, shape: &Shape) -> Outcome {
    let mut values = Values::new(function, &shape.dominators);
    let mut has_regrouped = false;
    for &block in &shape.dominators.preorder {
        let Some(this) = shape.loops.innermost(block) else {
            values.pass_over(function, block);
            continue;
        };
        for mut instruction in values.open(function, block) {
            values.position = instruction.position;
            if instruction.access().is_some()
                && let Some(address) = instruction.address_mut()
                && let Some(better) = regroup(&mut values, &shape.loops, this, *address)
            {
                *address = better;
                has_regrouped = true;
            }
            values.keep(instruction);
        }
        values.close(function);
    }
    values.finish(function);
    Outcome::Changed.provided(has_regrouped)
}

#[derive(Clone, Copy)]
struct Term {
    value: Pseudo,
    factor: i64,
    /// Whether the value has 32 bits, and is sign-extended first.
    is_narrow: bool,
}

struct Sum<'a> {
    values: &'a Values<'a>,
    loops: &'a Loops,
    this: Loop,
    terms: SmallVec<[Term; 8]>,
    constant: i64,
}

fn regroup(
    values: &mut Values,
    loops: &Loops,
    this: Loop,
    address: Address<Operand>,
) -> Option<Address<Operand>> {
    let (Base::Value(base), None) = (address.base, address.index) else { return None };
    let mut sum =
        Sum { values, loops, this, terms: SmallVec::new(), constant: address.offset.into() };
    sum.add(base, 1, false, DEPTH);
    let is_worthwhile = sum.is_worthwhile();
    let Sum { mut terms, constant, .. } = sum;
    let offset = Address::at(base).displaced(constant).filter(|_| is_worthwhile)?.offset;
    // The last term becomes the index of an addressing mode, if it can.
    terms.sort_by_key(|term| {
        let home = values.block_of(term.value);
        (
            loops.contains(this, home),
            loops.depth(home),
            Scale::of(term.factor).is_some(),
            term.factor != 1,
            term.value,
        )
    });
    let total = terms.iter().fold(Operand::ZERO, |total, &Term { value, factor, is_narrow }| {
        let wide = if is_narrow {
            values.build(W64, Operation::Extend(Extension::SIGNED_LONG, value.into()))
        } else {
            value.into()
        };
        let scaled = values.apply_constant(W64, Multiply, wide, factor);
        values.apply(W64, Add, total, scaled)
    });
    Some(Address { offset, ..Address::at(total) })
}

impl Sum<'_> {
    fn varies(&self, value: Pseudo) -> bool {
        self.loops.contains(self.this, self.values.block_of(value))
    }

    fn add(&mut self, operand: Operand, factor: i64, is_narrow: bool, depth: u32) {
        let value = match operand {
            Operand::Pseudo(value) => value,
            Operand::Immediate(constant) => {
                return self.constant =
                    self.constant.wrapping_add(factor.wrapping_mul(constant.into()));
            }
        };
        let is_exact = |overflow| !is_narrow || overflow == Overflow::Never;
        match self.values.definition(operand).filter(|_| depth > 0 && self.varies(value)) {
            Some(Operation::Binary(Add, left, right, overflow)) if is_exact(overflow) => {
                [left, right]
                    .into_iter()
                    .for_each(|part| self.add(part, factor, is_narrow, depth - 1));
            }
            // A 64-bit difference may be one of pointers, which must stay together.
            Some(Operation::Binary(Subtract, left, right, Overflow::Never)) if is_narrow => {
                self.add(left, factor, is_narrow, depth - 1);
                self.add(right, factor.wrapping_neg(), is_narrow, depth - 1);
            }
            Some(Operation::Binary(Multiply, part, Operand::Immediate(scale), overflow))
                if is_exact(overflow) =>
            {
                self.add(part, factor.wrapping_mul(scale.into()), is_narrow, depth - 1);
            }
            Some(Operation::Binary(ShiftLeft, part, Operand::Immediate(count @ 0..32), _))
                if !is_narrow =>
            {
                self.add(part, factor << count, is_narrow, depth - 1);
            }
            Some(Operation::Extend(Extension::SIGNED_LONG, part)) if !is_narrow => {
                self.add(part, factor, true, depth - 1)
            }
            _ => self.terms.push(Term { value, factor, is_narrow }),
        }
    }

    /// It is if work leaves the loop, or if a counter is left bare to be widened.
    fn is_worthwhile(&self) -> bool {
        let varying: SmallVec<[&Term; 8]> =
            self.terms.iter().filter(|term| self.varies(term.value)).collect();
        let is_counter = |term: &Term| {
            self.values.block_of(term.value) == self.loops.header(self.this)
                && self.values.definition(term.value.into()).is_none()
        };
        match (self.terms.len() - varying.len(), &varying[..]) {
            (2.., [_] | [_, _]) => true,
            (1, [only]) => only.is_narrow && is_counter(only),
            _ => false,
        }
    }
}

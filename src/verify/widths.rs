//! The rules on widths and addresses that the selection tree and RTL share.

use super::flaw::{Verdict, check_each, require};
use crate::algebra::{Operation, Test};
use crate::select::{Call, Callee, Load, Store};
use crate::x86::{Address, Base, Size, Width};

pub fn check_address<T>(address: &Address<T>, slot_count: usize) -> Verdict {
    match address.base {
        Base::Symbol(_) => {
            require!(address.index.is_none(), "an address has both a symbol and an index");
        }
        Base::Slot(slot) => {
            require!(slot.index() < slot_count, "slot {} does not exist", slot.index());
        }
        Base::Value(_) => {}
    }
    Ok(())
}

/// The cases of a switch that are out of order would be missed by a binary search.
pub fn check_cases(width: Width, cases: impl Iterator<Item = i64>) -> Verdict {
    let mut previous = None;
    for case in cases {
        require!(width.wrap(case) == case, "case {case} does not fit in {} bits", width.bits());
        require!(previous.replace(case) < Some(case), "case {case} is repeated or out of order");
    }
    Ok(())
}

pub trait Operands<T: Copy> {
    /// Checks that the operand can stand where this width is wanted.
    fn expect(&mut self, operand: T, width: Width) -> Verdict;

    fn operation(&mut self, operation: Operation<T>, width: Width) -> Verdict {
        let bits = width.bits();
        match operation {
            Operation::Constant(value) => {
                require!(width.wrap(value) == value, "{value} does not fit in {bits} bits");
            }
            Operation::Truncate(_) => {
                require!(width == Width::W32, "a truncation gives 32 bits, not {bits}");
            }
            Operation::Extend(extension, _) => {
                require!(extension.from != Size::Quad, "an extension starts from 64 bits");
            }
            _ => {}
        }
        check_each(
            |visit| _ = operation.map_with_width(width, |operand, width| visit((operand, width))),
            |(operand, width)| self.expect(operand, width),
        )
    }

    fn test(&mut self, test: Test<T>) -> Verdict {
        self.expect(test.left, test.width)?;
        self.expect(test.right, test.width)
    }

    fn address(&mut self, address: Address<T>) -> Verdict {
        check_each(|visit| address.for_each(visit), |part| self.expect(part, Width::W64))
    }

    fn load(&mut self, load: &Load<T>, result: Width) -> Verdict {
        let size = load.access.size;
        require!(
            size.width() == result,
            "a load of {} bits gives {}, not {}",
            size.bits(),
            size.width().bits(),
            result.bits()
        );
        self.address(load.address)
    }

    fn store(&mut self, store: &Store<T>) -> Verdict {
        self.address(store.address)?;
        self.expect(store.value, store.access.size.width())
    }

    /// A function may be called without a prototype, so its arguments can have any width.
    fn callee(&mut self, call: &Call<T>) -> Verdict {
        match call.callee {
            Callee::Direct(_) => Ok(()),
            Callee::Indirect(pointer) => self.expect(pointer, Width::W64),
        }
    }
}

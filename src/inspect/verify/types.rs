//! The rules on types and addresses that the selection tree and RTL share.

use super::flaw::{Verdict, check_each, require};
use crate::base::ir::{
    Address, Base, Call, Callee, FloatOperation, Load, Operation, Size, Store, Test, ValueType,
    Width,
};
use crate::base::machine;

pub fn check_address<T>(address: &Address<T>, slot_count: usize) -> Verdict {
    require!(
        address.index.is_none() || machine::takes_index(&address.base),
        "an address has both a symbol and an index"
    );
    if let Base::Slot(slot) = address.base {
        require!(slot.index() < slot_count, "slot {} does not exist", slot.index());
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
    /// Checks that the operand can stand where this type is wanted.
    fn expect(&mut self, operand: T, type_: ValueType) -> Verdict;

    fn operation(&mut self, operation: Operation<T>, type_: ValueType) -> Verdict {
        let (width, bits) = (type_.width(), type_.width().bits());
        if !matches!(operation, Operation::Copy(_)) {
            let given = operation.result_type(width);
            require!(given == type_, "an operation gives {}, not {}", given.name(), type_.name());
        }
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
            Operation::Float(precision, FloatOperation::ToBits(_)) => {
                require!(precision.width() == width, "a number does not have {bits} bits");
            }
            _ => {}
        }
        check_each(
            |visit| _ = operation.map_with_type(type_, |operand, type_| visit((operand, type_))),
            |(operand, type_)| self.expect(operand, type_),
        )
    }

    fn test(&mut self, test: Test<T>) -> Verdict {
        self.expect(test.left, test.width.into())?;
        self.expect(test.right, test.width.into())
    }

    fn address(&mut self, address: Address<T>) -> Verdict {
        check_each(|visit| address.for_each(visit), |part| self.expect(part, ValueType::I64))
    }

    fn load(&mut self, load: &Load<T>, result: ValueType) -> Verdict {
        let (bits, given) = (load.access.size().bits(), load.access.type_());
        require!(
            given == result,
            "a load of {bits} bits gives {}, not {}",
            given.name(),
            result.name()
        );
        self.address(load.address)
    }

    fn store(&mut self, store: &Store<T>) -> Verdict {
        self.address(store.address)?;
        self.expect(store.value, store.access.type_())
    }

    /// `results` are the types that the call's results are taken as, if they are taken.
    fn call(&mut self, call: &Call<T>, results: &[ValueType]) -> Verdict {
        let signature = &call.signature;
        match call.callee {
            Callee::Direct(_) => {}
            Callee::Indirect(pointer) => self.expect(pointer, ValueType::I64)?,
            Callee::Intrinsic(intrinsic) => {
                require!(*signature == intrinsic.signature(), "an intrinsic has a wrong signature");
            }
        }
        require!(
            results.is_empty() || *results == signature.results[..],
            "a call's results are not those of its signature"
        );
        let types = signature.parameters.iter().map(|parameter| parameter.type_());
        self.list("arguments", &call.arguments, types)
    }

    fn list(
        &mut self,
        what: &str,
        operands: &[T],
        types: impl ExactSizeIterator<Item = ValueType>,
    ) -> Verdict {
        let (given, wanted) = (operands.len(), types.len());
        require!(given == wanted, "there are {given} {what}, but the signature has {wanted}");
        operands.iter().zip(types).try_for_each(|(&operand, type_)| self.expect(operand, type_))
    }
}
